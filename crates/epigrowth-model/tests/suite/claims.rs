//! What the paper says of its figures, as laws for time-varying and SIR profiles.

use epigrowth_degree::{NegativeBinomial, Poisson, Regular};
use epigrowth_model::{Model, Network, NetworkSolution, Target};
use epigrowth_profile::{Delay, Discrete, Gamma, Latent, Sir, TimeVarying};
use proptest::prelude::*;

use crate::generate::{self, infection, log_uniform};
use crate::{assert_close, on};

const SHAPES: [f64; 5] = [0.5, 1.0, 2.0, 10.0, f64::INFINITY];

fn gamma(shape: f64) -> Delay {
    Gamma::or_constant(shape, 1.0).unwrap()
}

fn solved(model: &Model, targets: impl IntoIterator<Item = Target>) -> NetworkSolution {
    model.calibrate(targets).unwrap().solve().unwrap().network.unwrap()
}

fn on_degree_three(shape: f64, rate: f64) -> Model {
    Model::on_network(Regular::new(3).unwrap(), Sir::new(rate, gamma(shape)).unwrap())
}

#[track_caller]
fn assert_at_most(a: impl Into<Option<f64>>, b: impl Into<Option<f64>>) {
    let a = a.into().unwrap();
    let b = b.into().unwrap();
    assert!(a <= b + 1e-9 * b.abs(), "{a} exceeds {b}");
}

proptest! {
    #![proptest_config(generate::config())]

    #[test]
    fn a_network_never_lengthens_generations(
        infection in infection(),
        degree in log_uniform(1.1, 100.0),
    ) {
        let solution = infection.on(degree, 1.0).solve()?;
        assert_at_most(
            solution.network.unwrap().generation_time,
            solution.homogeneous.generation_time,
        );
    }

    #[test]
    fn reed_frost_keeps_its_generation_time(
        latent in generate::shape(),
        total in generate::total(),
    ) {
        let profile =
            Latent::new(latent.delay(1.0), TimeVarying::new(total, Discrete::constant(1.0)?)?);
        let solution = on(3.0, profile).solve()?;
        assert_close(
            solution.network.unwrap().generation_time,
            solution.homogeneous.generation_time.unwrap(),
            1e-12,
        );
    }

    #[test]
    fn the_approximation_and_homogeneous_mixing_bracket_growth(
        infection in infection(),
        r0 in log_uniform(1.01, 100.0),
    ) {
        let solution = infection.on(infection.degree_for(r0), 1.0).solve()?;
        let network = solution.network.unwrap();
        assert_at_most(network.approximate_growth_rate, network.growth_rate);
        assert_at_most(network.growth_rate, solution.homogeneous.growth_rate);
    }

    #[test]
    fn at_equal_growth_the_homogeneous_r0_is_the_larger(
        infection in infection(),
        r0 in log_uniform(1.01, 100.0),
    ) {
        let network = infection.on(infection.degree_for(r0), 1.0).solve()?.network.unwrap();
        prop_assume!(network.apparent_r0.is_some());
        let mixed = Model::homogeneous(infection.profile(1.0))
            .calibrate([Target::GrowthRate(network.growth_rate.unwrap())])?;
        let inferred = mixed.solve()?.homogeneous.r0;
        assert_at_most(network.r0, inferred);
        assert_close(network.apparent_r0, inferred.unwrap(), 1e-6);
    }

    #[test]
    fn growth_rises_with_the_variance_of_degrees(
        infection in infection(),
        degree in 3..30_u32,
        r0 in log_uniform(0.3, 20.0),
    ) {
        let mean = f64::from(degree);
        let networks: [Network; 3] = [
            Regular::new(degree.into())?.into(),
            Poisson::new(mean)?.into(),
            NegativeBinomial::from_mean_variance(mean, 5.0 * mean)?.into(),
        ];
        let rates = networks.map(|network| {
            Model::on_network(network, infection.profile(1.0))
                .calibrate([Target::HomogeneousR0(r0)])
                .unwrap()
                .growth_rate()
                .unwrap()
        });
        // A heavy tail leaves a decline with no rate.
        prop_assume!(rates.iter().all(Option::is_some));
        assert_at_most(rates[0], rates[1]);
        assert_at_most(rates[1], rates[2]);
    }
}

#[test]
fn as_r0_nears_the_excess_degree_growth_diverges_only_at_a_fixed_period() {
    for shape in SHAPES {
        for rate in [1e6, 1e10] {
            let free = solved(&on_degree_three(shape, rate), []);
            assert!(
                free.r0 > 1.998
                    && free.growth_rate.unwrap() > 0.99 * rate
                    && free.approximate_growth_rate.unwrap() < 2.0
            );
            // First contacts become exponential, so r tends to (d* - 1) / Tg.
            let held = solved(&on_degree_three(shape, rate), [Target::GenerationTime(1.0)]);
            assert_close(held.growth_rate, 1.0, 1e-2);
            assert!(held.approximate_growth_rate.unwrap() < 1e-5);
        }
    }
}

#[test]
fn what_is_held_fixed_reverses_the_order_of_the_shapes() {
    let rates = |time: Option<Target>| {
        SHAPES.map(|shape| {
            let model = Model::homogeneous(Sir::new(2.0, gamma(shape)).unwrap());
            model.calibrate(time).unwrap().growth_rate().unwrap().unwrap()
        })
    };
    assert!(rates(None).is_sorted_by(|a, b| a < b));
    assert!(rates(Some(Target::GenerationTime(1.0))).is_sorted_by(|a, b| a > b));
}

#[test]
fn erratum_at_equal_r0_the_degrees_still_matter() {
    // For a Markovian SIR, r = (R0 - 1) d* / (d* - R0).
    let model = |degree| on(degree, Sir::new(1.0, gamma(1.0)).unwrap());
    assert_close(solved(&model(3.0), [Target::R0(2.0)]).growth_rate, 3.0, 1e-10);
    assert_close(solved(&model(12.0), [Target::R0(2.0)]).growth_rate, 1.2, 1e-10);
}

#[test]
fn erratum_with_an_observed_generation_time_ignoring_the_network_can_understate_r0() {
    let targets = [Target::GrowthRate(0.9), Target::GenerationTime(1.0)];
    let mixed = Model::homogeneous(Sir::new(1.0, gamma(0.5)).unwrap()).calibrate(targets).unwrap();
    let inferred = mixed.solve().unwrap().homogeneous.r0.unwrap();
    let true_r0 = solved(&on_degree_three(0.5, 1.0), targets).r0;
    assert_close(inferred, 0.6 / (1.0 - 2.2_f64.powf(-0.5)), 1e-10);
    assert_close(true_r0, 1.896_316_263, 1e-9);
}
