//! Calibrating to what a model gives must lead back to a model that gives it.

use epigrowth_degree::{Poisson, Regular};
use epigrowth_model::{ErrorKind, Model, Solution, Target};
use epigrowth_phase_type::Compartments;
use epigrowth_profile::{Discrete, Gamma, LogNormal, Profile, Rescaled, Sir, Stages, TimeVarying};
use proptest::prelude::*;

use crate::assert_close;
use crate::generate::{self, log_uniform};

type Observe = fn(&Solution) -> Option<f64>;
type Kind = (fn(f64) -> Target, Observe);

/// A value on the network if there is one, and otherwise under homogeneous mixing.
macro_rules! own {
    ($field:ident) => {
        |solution| {
            solution.network.map_or(solution.homogeneous.$field, |network| network.$field.into())
        }
    };
}

const INFECTIVITY: [Kind; 6] = [
    (Target::R0, own!(r0)),
    (Target::GrowthRate, own!(growth_rate)),
    (Target::DoublingTime, own!(doubling_time)),
    (Target::Transmissibility, |solution| Some(solution.network?.transmissibility)),
    (Target::HomogeneousR0, |solution| solution.homogeneous.r0),
    (Target::HomogeneousGrowthRate, |solution| solution.homogeneous.growth_rate),
];
const TIME: [Kind; 2] = [
    (Target::GenerationTime, own!(generation_time)),
    (Target::HomogeneousGenerationTime, |solution| solution.homogeneous.generation_time),
];

fn on(degree: Option<f64>, profile: impl Profile + 'static) -> Model {
    Model::new(degree.map(|mean| Poisson::new(mean).unwrap().into()), profile)
}

proptest! {
    #![proptest_config(generate::config())]

    #[test]
    fn every_target_and_pair_is_met(
        profile in generate::everyday_profile(),
        degree in prop::option::weighted(0.8, log_uniform(1.5, 50.0)),
        infectivity in prop::option::weighted(0.9, (0..INFECTIVITY.len(), log_uniform(0.03, 3.0))),
        time in prop::option::of((0..TIME.len(), log_uniform(1e-3, 1e3))),
    ) {
        let scale = |choice: Option<(usize, f64)>| choice.map_or(1.0, |(_, scale)| scale);
        let truth =
            on(degree, Rescaled::new(profile.clone(), scale(infectivity), scale(time)).unwrap())
                .solve()
                .unwrap();
        let kinds = infectivity
            .map(|(kind, _)| INFECTIVITY[kind])
            .into_iter()
            .chain(time.map(|(kind, _)| TIME[kind]));
        let observed: Option<Vec<_>> =
            kinds.map(|(target, observe)| Some((target, observe, observe(&truth)?))).collect();
        prop_assume!(
            observed.is_some()
                && truth.network.is_none_or(|network| network.transmissibility < 0.999)
        );
        let observed = observed.unwrap();

        let calibrated =
            on(degree, profile).calibrate(observed.iter().map(|&(target, _, value)| target(value)));
        let solution = calibrated.unwrap().solve().unwrap();
        for (_, observe, value) in observed {
            assert_close(observe(&solution), value, 1e-8);
        }
        let found = solution.calibration.map_or(1.0, |scales| scales.infectivity_scale);
        prop_assert!(found <= scale(infectivity) * 1.001, "a less infectious solution exists");
    }
}

#[test]
fn with_no_network_r_and_r0_convert_both_ways() {
    let shape = 2.7;
    let mean = 15.3;
    let model = Model::homogeneous(
        TimeVarying::new(1.0, Gamma::from_shape_mean(shape, mean).unwrap()).unwrap(),
    );
    for rate in [-0.17, -0.01, 0.03, 2.0] {
        let r0 = (1.0_f64 + rate * mean / shape).powf(shape);
        let solve = |target| model.calibrate([target]).unwrap().solve().unwrap().homogeneous;
        assert_close(solve(Target::GrowthRate(rate)).r0, r0, 1e-12);
        assert_close(solve(Target::R0(r0)).growth_rate, rate, 1e-12);
    }
}

#[test]
fn an_impossible_target_gives_its_bound() {
    let refusal = |model: Model, target| {
        let error = model.calibrate([target]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Invalid);
        error.to_string()
    };
    let regular = || Regular::new(5).unwrap();
    let recovery = || Gamma::exponential_from_rate(0.25).unwrap();
    let reed_frost = || TimeVarying::new(1.0, Discrete::constant(2.0).unwrap()).unwrap();
    let cases = [
        (
            Model::on_network(regular(), reed_frost()),
            Target::R0(4.5),
            "below the excess degree, 4;",
        ),
        // Even if every edge transmits, four cases follow each one in two days.
        (
            Model::on_network(regular(), reed_frost()),
            Target::GrowthRate(1.0),
            "above 0.69315 per day",
        ),
        (
            Model::homogeneous(Sir::new(1.0, recovery()).unwrap()),
            Target::GrowthRate(-0.3),
            "below -0.25 per day",
        ),
        (
            Model::on_network(regular(), Sir::new(1.0, recovery()).unwrap()),
            Target::GrowthRate(-0.3),
            "below -0.25 per day",
        ),
        (
            Model::homogeneous(
                TimeVarying::new(1.0, LogNormal::from_mean_sd(5.0, 2.0).unwrap()).unwrap(),
            ),
            Target::DoublingTime(-30.0),
            "heavy tail",
        ),
    ];
    let peaked = Sir::new(1.0, Gamma::from_shape_rate(20.0, 1.25).unwrap()).unwrap();
    let slow_approach =
        (Model::on_network(regular(), peaked), Target::GrowthRate(-9.0), "below -1.25 per day");
    for (model, target, bound) in cases.into_iter().chain([slow_approach]) {
        let message = refusal(model, target);
        assert!(message.contains(bound), "{message}");
    }
}

#[test]
fn a_bound_does_not_depend_on_how_far_off_the_target_is() {
    let bound = |model: &Model, target| model.calibrate([target]).unwrap_err().to_string();
    let period = || Gamma::exponential_from_mean(3.0).unwrap();
    // Here r = -1/3 - 0.2 λ.
    let sparse = on(Some(0.8), Sir::new(1.0, period()).unwrap());
    for rate in [-0.1, 0.1, 1.0] {
        assert!(bound(&sparse, Target::GrowthRate(rate)).contains("above -0.33333 per day"));
    }
    let stage = |name| epigrowth_profile::Stage::new(name, period()).last();
    let some_silent = on(
        Some(3.0),
        Stages::new([stage("ill").start(0.9).rate(1.0), stage("silent").start(0.1)]).unwrap(),
    );
    for r0 in [2.8, 4.0] {
        assert!(bound(&some_silent, Target::R0(r0)).contains("above 2.7;"));
    }
}

#[test]
fn a_profile_with_no_contacts_cannot_be_scaled() {
    let quiet = Compartments::new([epigrowth_phase_type::State::new("I").recovery(1.0)]).unwrap();
    let silent =
        Stages::new([epigrowth_profile::Stage::new("I", Discrete::constant(1.0).unwrap())])
            .unwrap();
    for model in [Model::homogeneous(quiet), Model::homogeneous(silent)] {
        assert!(
            model
                .calibrate([Target::R0(2.0)])
                .unwrap_err()
                .message()
                .contains("no contacts to scale")
        );
    }
}
