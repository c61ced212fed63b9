//! What must hold of any schedule, for every kind of profile.

use std::sync::Arc;

use epigrowth_phase_type::{Compartments, State};
use epigrowth_profile::{
    Delay, Discrete, Histogram, Latent, LogNormal, Onset, Profile, Rescaled, Sir, Stage, Stages,
    TimeVarying, Weibull,
};
use epigrowth_system::{
    Group, Intervention, Isolation, Layer, Pattern, Population, System, Vaccination,
};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::{FOR_GOOD, assert_same, curve, degrees, entry, gamma, scheduled, strength};

fn timed(timing: impl Into<Delay>) -> TimeVarying {
    TimeVarying::new(0.4, timing).unwrap()
}

fn constant(value: f64) -> Discrete {
    Discrete::constant(value).unwrap()
}

/// Two groups on two layers.
fn town(profile: impl Profile + 'static) -> System {
    let groups = [Group::new("child").susceptibility(0.6), Group::new("adult").size(3.0)];
    let layers = [
        Layer::edges("close", Pattern::degrees(degrees())),
        Layer::casual("out", Pattern::matrix(vec![vec![2.0, 1.5], vec![0.5, 1.0]])),
    ];
    System::new(Population::new(groups, layers).unwrap(), Arc::new(profile))
}

/// Holds the laws for some random measures, whose isolation runs from `after`.
fn obeys_the_laws(system: &System, after: &Onset) {
    let delays = prop_oneof![
        (2_u8..6).prop_map(|days| Delay::from(constant(days.into()))),
        (1.0..5.0, 2.0..6.0).prop_map(|(shape, mean)| gamma(shape, mean).into()),
    ];
    let measures = (0.6..1.3, 0.0..0.4, 0.1..0.6, delays, 5.0..20.0, 0.1..0.9);
    let config = ProptestConfig {
        cases: 2,
        rng_seed: RngSeed::Fixed(2020),
        max_shrink_iters: 0,
        failure_persistence: None,
        ..Default::default()
    };
    let check =
        |(factor, vaccinated, isolated, delay, from, part): (f64, f64, f64, Delay, f64, f64)| {
            let isolation = Isolation::new(delay).coverage(isolated).after(after.clone());
            let vaccine = |share: f64| Vaccination::by_group([("adult", share)]).efficacy(0.9);
            let all = |share: f64| {
                strength(factor).isolation(isolation.clone()).vaccination(vaccine(share))
            };
            let same = |ours: &System, theirs: &System| {
                let [ours, theirs] = [ours, theirs].map(|system| curve(system, 1e-3));
                assert_same(&ours.everyone, &theirs.everyone);
                assert_same(&ours.groups[0].1, &theirs.groups[0].1);
            };

            // An entry from 0 for good is the same intervention.
            let standing = all(vaccinated).applied_to(system).unwrap();
            same(&scheduled(system, [entry(0.0, FOR_GOOD, all(vaccinated))]), &standing);

            // An entry after the end changes nothing.
            let late = || entry(2000.0, 2030.0, strength(0.3).isolation(isolation.clone()));
            same(&scheduled(system, [late()]), system);
            let isolating =
                Intervention::default().isolation(isolation.clone()).applied_to(system).unwrap();
            same(&scheduled(&isolating, [late()]), &isolating);

            // Splitting an entry in two changes nothing.
            let middle = from + 20.0 * part;
            let halves = [
                entry(from, middle, all(vaccinated * part)),
                entry(middle, from + 20.0, all(vaccinated * (1.0 - part))),
            ];
            same(
                &scheduled(system, halves),
                &scheduled(system, [entry(from, from + 20.0, all(vaccinated))]),
            );
            Ok(())
        };
    TestRunner::new(config).run(&measures, check).unwrap();
}

#[test]
fn a_weibull_timing() {
    obeys_the_laws(&town(timed(Weibull::from_mean_sd(5.0, 2.0).unwrap())), &Onset::Infection);
}

#[test]
fn a_heavy_tail_with_superspreading() {
    let profile = timed(LogNormal::from_mean_sd(5.0, 3.0).unwrap()).with_dispersion(0.1).unwrap();
    obeys_the_laws(&town(Rescaled::new(profile, 3.0, 1.2).unwrap()), &Onset::Infection);
}

#[test]
fn a_timing_with_a_spike() {
    obeys_the_laws(&town(timed(gamma(0.5, 5.0))), &Onset::Infection);
}

#[test]
fn a_histogram_after_a_constant_latent_period() {
    let profile = Latent::new(constant(1.5), timed(Histogram::uniform(0.5, 6.0).unwrap()));
    obeys_the_laws(&town(profile), &Onset::Latent);
}

#[test]
fn a_constant_period() {
    obeys_the_laws(&town(Sir::new(0.1, constant(4.5)).unwrap()), &Onset::Infection);
}

#[test]
fn isolation_after_a_latent_period() {
    let profile = Latent::new(gamma(2.5, 3.0), Sir::new(0.1, gamma(3.3, 4.0)).unwrap());
    obeys_the_laws(&town(Rescaled::new(profile, 1.1, 0.9).unwrap()), &Onset::Latent);
}

#[test]
fn isolation_from_before_a_latent_period() {
    obeys_the_laws(&town(Latent::new(gamma(2.5, 2.0), timed(gamma(3.3, 4.0)))), &Onset::Infection);
}

#[test]
fn stages_that_branch() {
    let stages = Stages::new([
        Stage::new("latent", gamma(3.0, 2.0)).next("early", 0.7).next("silent", 0.3),
        Stage::new("early", gamma(2.0, 1.5)).rate(0.12).next("ill", 1.0),
        Stage::new("ill", gamma(4.5, 4.0)).rate(0.09).last(),
        Stage::new("silent", gamma(3.0, 5.0)).rate(0.04),
    ]);
    obeys_the_laws(
        &town(Rescaled::new(stages.unwrap(), 1.1, 0.9).unwrap()),
        &Onset::Stage("early".into()),
    );
}

#[test]
fn compartments_with_a_loop() {
    let states = Compartments::new([
        State::new("E").to("I", 0.5),
        State::new("I").rate(0.13).recovery(0.3).to("E", 0.05),
    ]);
    obeys_the_laws(&town(states.unwrap()), &Onset::Stage("I".into()));
}

#[test]
fn exact_times() {
    let timing = Discrete::new(&[0.0, 2.0, 3.0, 5.0], &[0.2, 1.0, 2.0, 1.0]).unwrap();
    obeys_the_laws(&town(timed(timing).with_dispersion(1.0).unwrap()), &Onset::Infection);
}

#[test]
fn steps_of_time() {
    let profile = Arc::new(Latent::new(gamma(2.0, 2.0), Sir::new(0.1, gamma(3.0, 4.0)).unwrap()));
    let mut system = town(timed(constant(1.0)));
    system.set_profile(profile, Some(1.0)).unwrap();
    obeys_the_laws(&system, &Onset::Latent);
}
