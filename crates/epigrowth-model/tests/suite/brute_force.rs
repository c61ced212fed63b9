//! Random models against slow integrals that share neither formula nor rule with the library.
//!
//! The library integrates densities. Here only the tail Q(t), the mass that comes after t, is used:
//! K(z) = Q(0) - z ∫ Q(t) e^(-zt) dt, by Gauss's rule on thousands of panels in ln t.

use epigrowth_degree::Poisson;
use epigrowth_model::Model;
use epigrowth_profile::{Sir, TimeVarying};
use proptest::prelude::*;

use crate::assert_close;
use crate::generate::{self, Shape, log_uniform};

/// F(t) and 1 - F(t), each to its own relative accuracy.
fn cdf(shape: &Shape, y: f64) -> (f64, f64) {
    match shape {
        Shape::Gamma(k) => (xsf::gammainc(*k, k * y.exp()), xsf::gammaincc(*k, k * y.exp())),
        Shape::Weibull(k) => (-(-(k * y).exp()).exp_m1(), (-(k * y).exp()).exp()),
        Shape::LogNormal(sdlog) => (xsf::ndtr(y / sdlog), xsf::ndtr(-y / sdlog)),
        Shape::Histogram(_, bins) => {
            let sum: f64 = bins.iter().map(|bin| bin.1).sum();
            let mut before = 0.0;
            let mut after = 0.0;
            for ((width, weight), edge) in bins.iter().zip(shape.edges()) {
                before += weight / sum * ((y.exp() - edge) / width).clamp(0.0, 1.0);
                after += weight / sum * ((edge + width - y.exp()) / width).clamp(0.0, 1.0);
            }
            (before, after)
        }
        Shape::Discrete(_) => unreachable!("atoms need no integral"),
    }
}

/// ∫ g dt, given g(y = ln t), on panels that close in on every place where g can turn sharply.
fn integrate(shape: &Shape, g: impl Fn(f64) -> f64) -> f64 {
    const GAUSS: [(f64, f64); 4] = [
        (0.183_434_642_495_649_8, 0.362_683_783_378_362),
        (0.525_532_409_916_329, 0.313_706_645_877_887_3),
        (0.796_666_477_413_626_7, 0.222_381_034_453_374_5),
        (0.960_289_856_497_536_3, 0.101_228_536_290_376_3),
    ];
    let mut cuts: Vec<f64> = (-2600..600).map(|i| f64::from(i) / 4.0).collect();
    for sharp in shape.edges().into_iter().filter(|&edge| edge > 0.0).map(f64::ln).chain([0.0]) {
        let distances = (-450..60).map(|i| (f64::from(i) / 25.0).exp());
        cuts.extend(distances.flat_map(|distance| [sharp - distance, sharp, sharp + distance]));
    }
    cuts.sort_by(f64::total_cmp);
    cuts.dedup();
    let panel = |&[left, right]: &[f64; 2]| {
        let centre = left.midpoint(right);
        let radius = (right - left) / 2.0;
        let term = |y: f64| g(y) * y.exp();
        GAUSS
            .iter()
            .map(|(x, w)| radius * w * (term(centre - radius * x) + term(centre + radius * x)))
            .sum::<f64>()
    };
    cuts.array_windows().map(panel).sum()
}

/// `mass` e^(-zt), which is zero where the mass is, even if the exponential overflows.
fn tilted(mass: f64, z: f64, y: f64) -> f64 {
    if mass > 0.0 { (mass.ln() - z * y.exp()).exp() } else { 0.0 }
}

/// Asserts that `excess`, which falls with z, changes sign within ten digits of `root`.
#[track_caller]
fn assert_brackets(root: f64, generation_time: f64, excess: impl Fn(f64) -> f64) {
    let margin = 1e-10 * root.abs().max(1.0 / generation_time);
    let before = excess(root - margin);
    let after = excess(root + margin);
    assert!(
        before > 0.0 && after < 0.0,
        "at {root:e} the residual goes from {before:e} to {after:e}"
    );
}

/// Whether the integrals converge about z before the tail's probability underflows.
fn is_within_reach(shape: &Shape, z: f64, margin: f64) -> bool {
    match shape {
        Shape::Gamma(k) => z > -0.7 * k,
        Shape::Weibull(k) if *k > 1.0 => {
            z > 0.0 || (-z / k).powf(k / (k - 1.0)) < 30.0 && z > -0.9 * k
        }
        Shape::Weibull(_) | Shape::LogNormal(_) => z > margin,
        _ => true,
    }
}

proptest! {
    #![proptest_config(generate::config())]

    #[test]
    fn a_timing_matches_brute_force(
        shape in generate::continuous_shape(),
        total in generate::total(),
        dispersion in generate::dispersion(),
        r0 in generate::r0(),
    ) {
        let ln_escape = |x: f64, total: f64| match dispersion {
            f64::INFINITY => -total * x,
            k => -k * (total * x / k).ln_1p(),
        };
        let transmissibility = -ln_escape(1.0, total).exp_m1();
        let so_far = |y: f64| -ln_escape(cdf(&shape, y).0, total).exp_m1();
        let to_come = |y: f64| {
            let (spent, left) = cdf(&shape, y);
            let survivors_total = total / (1.0 + total * spent / dispersion);
            -ln_escape(spent, total).exp() * ln_escape(left, survivors_total).exp_m1()
        };
        let degree = r0 / transmissibility;
        let profile = TimeVarying::new(total, shape.delay(1.0))?.with_dispersion(dispersion)?;
        let network = Model::on_network(Poisson::new(degree)?, profile).solve()?.network.unwrap();

        let generation_time = integrate(&shape, to_come) / transmissibility;
        assert_close(network.generation_time, generation_time, 1e-11);
        if let Some(root) = network.growth_rate.filter(|&r| is_within_reach(&shape, r, 2e-10 / generation_time)) {
            assert_brackets(root, generation_time, |z| match r0 {
                2.0.. => degree * z * integrate(&shape, |y| tilted(so_far(y), z, y)) - 1.0,
                _ => (r0 - 1.0) - degree * z * integrate(&shape, |y| tilted(to_come(y), z, y)),
            });
        }
    }

    #[test]
    fn a_period_matches_brute_force(
        shape in generate::continuous_shape(),
        rate in log_uniform(1e-6, 1e4),
        r0 in generate::r0(),
    ) {
        let open = |z: f64, y: f64| rate * tilted(cdf(&shape, y).1, z + rate, y);
        let transmissibility = integrate(&shape, |y| open(0.0, y));
        let degree = r0 / transmissibility;
        let profile = Sir::new(rate, shape.delay(1.0))?;
        let network = Model::on_network(Poisson::new(degree)?, profile).solve()?.network.unwrap();

        let generation_time = integrate(&shape, |y| y.exp() * open(0.0, y)) / transmissibility;
        assert_close(network.transmissibility, transmissibility, 1e-11);
        assert_close(network.generation_time, generation_time, 1e-11);
        let margin = 2e-10 * rate.max(1.0 / generation_time);
        match network.growth_rate {
            Some(root) if is_within_reach(&shape, root + rate, margin) => {
                assert_brackets(root, generation_time, |z| degree * integrate(&shape, |y| open(z, y)) - 1.0);
            }
            Some(_) => {}
            None => assert!(degree * rate * shape.delay(1.0).mean() < 1.0),
        }
    }
}
