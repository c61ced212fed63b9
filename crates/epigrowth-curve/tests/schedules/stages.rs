//! Isolation from the entry into a stage, as an intervention.

use std::sync::Arc;

use epigrowth_lotka_euler::Argument;
use epigrowth_phase_type::{Compartments, State};
use epigrowth_profile::{
    Contacts, Discrete, Isolated, Latent, Onset, Profile, Rescaled, Sir, Stage, Stages,
};
use epigrowth_system::{Intervention, Isolation};

use crate::{FOR_GOOD, assert_close, entry, gamma, on_network, scheduled};

#[track_caller]
fn assert_same_contacts(ours: &dyn Profile, theirs: &dyn Profile) {
    assert!(ours.is_exact());
    for of in [Contacts::All, Contacts::First] {
        for z in [-0.05, 0.0, 0.3] {
            let [ours, theirs] = [ours, theirs]
                .map(|own| own.transform(of, 1.7).unwrap().at(Argument::from(z)).unwrap());
            assert_close(ours.value(), theirs.value(), 1e-8);
            assert_close(ours.mean(), theirs.mean(), 1e-7);
        }
        let [ours, theirs] = [ours, theirs].map(|own| own.intervals(of, 1.7).unwrap());
        [1.0, 3.0, 8.0]
            .into_iter()
            .for_each(|time| assert_close(ours.at(time), theirs.at(time), 1e-6));
    }
}

fn isolated(profile: impl Profile + 'static, stage: &str) -> Isolated {
    Isolated::new(Arc::new(profile), 1.0, gamma(1.0, 2.0)).unwrap().after_stage(stage).unwrap()
}

#[test]
fn an_exponential_delay_is_one_more_way_out_of_every_later_state() {
    let written_out = Compartments::new([
        State::new("E").start(0.9).rate(0.02).to("P", 0.35).to("I", 0.15),
        State::new("P").start(0.1).rate(0.3).to("I after", 0.8).recovery(0.5),
        State::new("I").rate(0.1).recovery(0.25),
        State::new("I after").rate(0.1).recovery(0.75),
    ]);
    let states = Compartments::new([
        State::new("E").start(0.9).rate(0.02).to("P", 0.35).to("I", 0.15),
        State::new("P").start(0.1).rate(0.3).to("I", 0.8),
        State::new("I").rate(0.1).recovery(0.25),
    ]);
    let twice_as_fast = Stages::new([
        Stage::new("E", gamma(1.0, 1.0)).start(0.9).rate(0.02).next("P", 0.7).next("I", 0.3),
        Stage::new("P", gamma(1.0, 0.625)).start(0.1).rate(0.3).next("I", 1.0),
        Stage::new("I", gamma(1.0, 2.0)).rate(0.1),
    ]);
    let written_out = written_out.unwrap();
    assert_same_contacts(&isolated(states.unwrap(), "P"), &written_out);
    assert_same_contacts(
        &isolated(Rescaled::new(twice_as_fast.unwrap(), 2.0, 2.0).unwrap(), "P"),
        &written_out,
    );
}

#[test]
fn only_the_first_entry_into_a_state_starts_the_delay() {
    let looped =
        [State::new("E").to("I", 0.5), State::new("I").rate(0.2).to("E", 0.1).recovery(0.2)];
    let written_out = [
        State::new("E").to("I", 0.5),
        State::new("I").rate(0.2).to("E again", 0.1).recovery(0.7),
        State::new("E again").to("I", 0.5).recovery(0.5),
    ];
    assert_same_contacts(
        &isolated(Compartments::new(looped).unwrap(), "I"),
        &Compartments::new(written_out).unwrap(),
    );
}

#[test]
fn stages_in_a_series_are_a_latent_period_and_what_follows_it() {
    let stages = Stages::new([
        Stage::new("latent", gamma(2.5, 3.0)),
        Stage::new("ill", gamma(3.5, 4.0)).rate(0.2),
        Stage::new("resting", gamma(1.0, 9.0)),
    ]);
    let stages = Arc::new(stages.unwrap());
    let latent = Arc::new(Latent::new(gamma(2.5, 3.0), Sir::new(0.2, gamma(3.5, 4.0)).unwrap()));
    let after_two_days = |profile: Arc<dyn Profile>| {
        Isolated::new(profile, 0.7, Discrete::constant(2.0).unwrap()).unwrap()
    };
    let from = |stage| after_two_days(stages.clone()).after_stage(stage).unwrap();
    assert_same_contacts(&from("ill"), &after_two_days(latent.clone()).after_latent().unwrap());
    assert_same_contacts(&from("latent"), &after_two_days(latent.clone()));
    assert_same_contacts(&from("resting"), &*latent);
}

#[test]
fn a_stage_that_the_profile_lacks_is_refused() {
    let isolation = Intervention::default()
        .isolation(Isolation::new(gamma(1.0, 2.0)).after(Onset::Stage("ill".into())));
    let staged = on_network(Stages::new([Stage::new("sick", gamma(1.0, 4.0)).rate(0.1)]).unwrap());
    for system in [staged, on_network(Sir::new(0.1, gamma(1.0, 4.0)).unwrap())] {
        let standing = isolation.applied_to(&system).unwrap_err();
        let dated =
            scheduled(&system, [entry(5.0, FOR_GOOD, isolation.clone())]).timeline().unwrap_err();
        assert!([standing, dated].iter().all(|error| {
            error.to_string().contains("isolation.after is \"ill\", which is no stage")
        }));
    }
}
