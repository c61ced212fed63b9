//! Interval distributions against closed forms, and against the transforms.

use epigrowth_model::Model;
use epigrowth_phase_type::{Compartments, State};
use epigrowth_profile::{Contacts, Discrete, Gamma, Histogram, Latent, Sir, TimeVarying};
use proptest::prelude::*;

use crate::generate::{self, log_uniform};
use crate::on;

/// The gamma cdf with this shape and a mean of 1.
fn gamma_cdf(shape: f64, time: f64) -> f64 {
    xsf::gammainc(shape, shape * time)
}

proptest! {
    #![proptest_config(generate::config())]

    /// The paper's Proposition 3.
    #[test]
    fn a_gamma_timing_has_its_closed_form(
        shape in log_uniform(0.05, 500.0),
        total in generate::total(),
        time in log_uniform(1e-3, 5.0),
    ) {
        let intervals =
            on(3.0, TimeVarying::new(total, Gamma::from_shape_mean(shape, 1.0).unwrap()).unwrap())
                .intervals()
                .unwrap();
        let share = gamma_cdf(shape, time);
        prop_assert!((intervals.contact().unwrap().at(time) - share).abs() < 1e-9);
        prop_assert!(
            (intervals.generation().at(time) - (-total * share).exp_m1() / (-total).exp_m1()).abs()
                < 1e-9
        );
    }

    #[test]
    fn a_gamma_period_has_its_closed_form(
        shape in log_uniform(0.1, 200.0),
        rate in log_uniform(0.01, 50.0),
        time in log_uniform(1e-3, 5.0),
    ) {
        let intervals =
            on(3.0, Sir::new(rate, Gamma::from_shape_mean(shape, 1.0).unwrap()).unwrap())
                .intervals()
                .unwrap();
        let outlasts = 1.0 - gamma_cdf(shape, time);
        let contact = time * outlasts + xsf::gammainc(shape + 1.0, shape * time);
        let escapes = (shape / (shape + rate)).powf(shape);
        let first = 1.0
            - (-rate * time).exp() * outlasts
            - escapes * xsf::gammainc(shape, (shape + rate) * time);
        prop_assert!((intervals.contact().unwrap().at(time) - contact).abs() < 1e-9);
        prop_assert!((intervals.generation().at(time) - first / (1.0 - escapes)).abs() < 1e-9);
    }

    #[test]
    fn gammas_of_one_rate_convolve_to_a_gamma(
        first in log_uniform(0.1, 50.0),
        second in log_uniform(0.1, 50.0),
        share in log_uniform(0.01, 3.0),
    ) {
        let gamma = |shape| Gamma::from_shape_rate(shape, 1.0).unwrap();
        let model = Model::homogeneous(Latent::new(
            gamma(first),
            TimeVarying::new(2.0, gamma(second)).unwrap(),
        ));
        let cdf = model.intervals().unwrap().generation().at(share * (first + second));
        prop_assert!((cdf - gamma_cdf(first + second, share)).abs() < 1e-7);
    }

    /// K(z) / K(0) is the mean of the cdf at a time drawn from an exponential of rate z.
    #[test]
    fn each_cdf_has_the_transform_that_the_solver_uses(
        profile in generate::everyday_profile(),
        z in log_uniform(0.1, 5.0),
    ) {
        const STEPS: u32 = 1 << 16;
        let model = on(3.0, profile);
        let intervals = model.intervals().unwrap();
        for (of, cdf) in [
            (Contacts::All, intervals.contact().unwrap()),
            (Contacts::First, intervals.generation()),
        ] {
            let at = |step: u32| cdf.at(-(-(f64::from(step) + 0.5) / f64::from(STEPS)).ln_1p() / z);
            let mean = (0..STEPS).map(at).sum::<f64>() / f64::from(STEPS);
            let discounted = model.discounted_r0(of, z).unwrap().unwrap();
            let whole = model.discounted_r0(of, 0.0).unwrap().unwrap();
            // The midpoint rule is good to half a step for any function that rises from 0 to 1.
            prop_assert!((mean - discounted / whole).abs() < 0.5 / f64::from(STEPS) + 1e-6);
        }
    }
}

#[test]
fn rates_far_apart_keep_their_digits() {
    let fast = 1e9;
    let slow = 1e-3;
    let profile = Compartments::new([
        State::new("E").to("I", fast),
        State::new("I").rate(1.0).recovery(slow),
    ])
    .unwrap();
    let intervals = Model::homogeneous(profile).intervals().unwrap();
    for time in [1e-9, 1.0, 500.0, 1e4] {
        let outlasts = (fast * (-slow * time).exp() - slow * (-fast * time).exp()) / (fast - slow);
        assert!((intervals.generation().at(time) - (1.0 - outlasts)).abs() < 1e-10, "{time}");
    }
}

#[test]
fn a_point_mass_on_an_edge_is_in_the_bin_that_starts_there() {
    let timing = Discrete::new(&[0.0, 0.1, 0.2], &[1.0, 1.0, 2.0]).unwrap();
    let model = Model::homogeneous(Latent::new(
        Discrete::constant(0.1).unwrap(),
        TimeVarying::new(2.0, timing).unwrap(),
    ));
    let bins = model.intervals().unwrap().bins(0.1, None).unwrap().bins;
    assert_eq!(bins.iter().map(|bin| bin.from).collect::<Vec<_>>(), [0.0, 0.1, 0.2, 0.3]);
    assert!(
        bins.iter()
            .zip([0.0, 0.25, 0.25, 0.5])
            .all(|(bin, share)| (bin.generation - share).abs() < 1e-12),
        "{bins:?}"
    );
}

#[test]
fn stopping_early_is_noted_and_not_rescaled() {
    let model =
        Model::homogeneous(TimeVarying::new(2.0, Histogram::uniform(0.0, 10.0).unwrap()).unwrap());
    let bins = model.intervals().unwrap().bins(2.0, Some(5.0)).unwrap();
    let last = bins.bins[2];
    assert!(
        (last.from, last.to, bins.bins.len()) == (4.0, 5.0, 3)
            && (last.generation - 0.1).abs() < 1e-12
    );
    assert_eq!(bins.notes[0].code(), "tail-left-out");
}
