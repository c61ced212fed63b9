//! Trajectories against the profiles that can be written as them.

use epigrowth_monte_carlo::Trajectories;
use epigrowth_profile::{Contacts, Discrete, Histogram, Sir, TimeVarying};
use proptest::prelude::*;

use crate::generate::{self, log_uniform};
use crate::{assert_close, assert_same_solution, on};

proptest! {
    #![proptest_config(generate::config())]

    #[test]
    fn boxes_are_a_discrete_period(
        lengths in prop::collection::vec(log_uniform(0.01, 100.0), 1..6),
        rate in log_uniform(1e-3, 100.0),
        degree in log_uniform(0.1, 100.0),
    ) {
        let curves =
            Trajectories::new(lengths.iter().map(|&length| [[0.0, rate], [length, rate]])).unwrap();
        let period = Discrete::new(&lengths, &vec![1.0; lengths.len()]).unwrap();
        assert_same_solution(&on(degree, curves), &on(degree, Sir::new(rate, period).unwrap()));
    }

    #[test]
    fn steps_are_a_histogram(
        start in 0.0..5.0,
        heights in prop::collection::vec(log_uniform(1e-3, 5.0), 1..6),
        degree in log_uniform(0.1, 100.0),
    ) {
        let edges: Vec<f64> = (0..=heights.len()).map(|edge| start + edge as f64).collect();
        let points = edges
            .windows(2)
            .zip(&heights)
            .flat_map(|(bin, &rate)| [[bin[0], rate], [bin[1], rate]]);
        let timing =
            TimeVarying::new(heights.iter().sum(), Histogram::new(&edges, &heights).unwrap())
                .unwrap();
        let ours = on(degree, Trajectories::new([points]).unwrap());
        let theirs = on(degree, timing);
        assert_same_solution(&ours, &theirs);
        let ours = ours.intervals().unwrap().generation().at(start + 0.7);
        let theirs = theirs.intervals().unwrap().generation().at(start + 0.7);
        prop_assert!((ours - theirs).abs() < 1e-9);
    }
}

/// With Λ = t, a first contact has the Rayleigh density t e^(-t²/2).
#[test]
fn a_ramp_has_its_closed_form() {
    let model = on(1.0, Trajectories::new([[[0.0, 0.0], [60.0, 60.0]]]).unwrap());
    for z in [-3.0_f64, -0.2, 0.5, 4.0] {
        let expected = 1.0 - z * std::f64::consts::TAU.sqrt() * (z * z / 2.0).exp() * xsf::ndtr(-z);
        assert_close(model.discounted_r0(Contacts::First, z).unwrap(), expected, 1e-11);
    }
    assert_close(model.intervals().unwrap().generation().at(1.0), 1.0 - (-0.5_f64).exp(), 1e-9);
}
