//! Chances among two or three people, which are known exactly.

use epigrowth_model::{ContactGraph, Isolation};
use epigrowth_phase_type::{Compartments, State};
use epigrowth_profile::{Latent, Onset, Rescaled, Sir, Stage, Stages, TimeVarying};

use super::*;

/// Two people: on a real graph, which one simulator runs, and in a household, which the other does.
fn pairs(profile: impl Profile + Clone + 'static) -> [Model; 2] {
    [
        Model::on_network(ContactGraph::new(2, vec![[0, 1]]).unwrap(), profile.clone()),
        on_layers([homes(2)], profile),
    ]
}

fn four_days() -> Sir {
    Sir::new(0.3, exactly(4.0)).unwrap()
}

fn of_two(model: &Model) -> Vec<Vec<Infection>> {
    logs(Simulation::new(model).nodes(2).runs(10_000))
}

/// Asserts that the seed has exerted each hazard by the time beside it.
#[track_caller]
fn assert_hazards(model: &Model, hazards: &[(f64, f64)]) {
    let runs = of_two(model);
    for &(time, hazard) in hazards {
        assert_near(cases_by(&runs, time), 2.0 - (-hazard).exp(), 0.005);
    }
}

#[test]
fn an_edge_that_a_lockdown_spared_transmits_afterwards() {
    for model in pairs(four_days()) {
        let model = under(&model, &[(1.0, 3.0, strength(0.0)), (2.0, FOR_GOOD, strength(2.5))]);
        assert_hazards(&model, &[(1.0, 0.3), (3.0, 0.3), (3.5, 0.675), (9.0, 1.05)]);
        assert!(of_two(&model).iter().flatten().all(|own| !(1.0..3.0).contains(&own.time)));
    }
}

#[test]
fn a_case_that_never_recovers_outlasts_a_lockdown() {
    let [graph, _] = pairs(Compartments::new([State::new("I").rate(0.3)]).unwrap());
    assert_hazards(&under(&graph, &[(1.0, 50.0, strength(0.0))]), &[(50.0, 0.3), (52.0, 0.9)]);
    assert_hazards(&under(&graph, &[(1.0, FOR_GOOD, strength(0.0))]), &[(1e9, 0.3)]);
}

#[test]
fn a_contact_just_as_a_measure_begins_is_under_it() {
    for model in pairs(TimeVarying::new(1.0, exactly(0.3)).unwrap()) {
        assert_hazards(&under(&model, &[(0.1 + 0.2, 1.0, strength(0.5))]), &[(1.0, 0.5)]);
        assert_hazards(&under(&model, &[(0.0, 0.1 + 0.2, strength(0.5))]), &[(1.0, 1.0)]);
    }
}

#[test]
fn in_steps_a_contact_has_the_strength_of_its_step() {
    for model in pairs(four_days()) {
        let daily = model.with_time_step(1.0).unwrap();
        assert_hazards(
            &under(&daily, &[(2.0, 4.0, strength(0.0))]),
            &[(1.0, 0.3), (3.0, 0.3), (4.0, 0.6)],
        );
        let isolated = under(&daily, &[(0.0, FOR_GOOD, isolating(Isolation::new(exactly(1.5))))]);
        assert_hazards(&isolated, &[(1.9, 0.3), (2.0, 0.45), (9.0, 0.45)]);
        assert!(of_two(&isolated).iter().flatten().all(|own| own.time.fract() == 0.0));
    }
}

#[test]
fn a_case_is_isolated_only_if_its_delay_ends_in_the_period() {
    for model in pairs(four_days()) {
        let after_a_day = || isolating(Isolation::new(exactly(1.0)));
        assert_hazards(&under(&model, &[(1.0, 2.0, after_a_day())]), &[(9.0, 0.3)]);
        assert_hazards(&under(&model, &[(1.5, 9.0, after_a_day())]), &[(9.0, 1.2)]);
    }
}

#[test]
fn isolation_runs_from_a_stage_or_a_state() {
    let after = |onset: Onset| isolating(Isolation::new(exactly(1.0)).after(onset));
    let ill = || after(Onset::Stage("ill".into()));
    let stages = Stages::new([
        Stage::new("early", exactly(1.0)).rate(0.2).next("ill", 0.5).next("silent", 0.5),
        Stage::new("ill", exactly(3.0)).rate(0.4).last(),
        Stage::new("silent", exactly(3.0)).rate(0.1),
    ]);
    // Time is stretched twofold, so a day of isolation's delay is half a day of a stage.
    let stages = Rescaled::new(Latent::new(exactly(2.0), stages.unwrap()), 1.0, 2.0).unwrap();
    for model in pairs(stages.clone()) {
        assert_hazards(&under(&model, &[(0.0, FOR_GOOD, after(Onset::Latent))]), &[(99.0, 0.1)]);
    }
    let states = Compartments::new([
        State::new("early").rate(0.5).to("ill", 1.0),
        State::new("ill").rate(0.4).recovery(0.5),
    ])
    .unwrap();
    let [with_states, _] = pairs(states);
    let escapes =
        [(-0.4_f64).exp().midpoint((-0.5_f64).exp()), (0.5 + 0.4 * (-0.9_f64).exp()) / 0.9 / 1.5];
    for (model, escape) in pairs(stages)
        .map(|model| (model, escapes[0]))
        .into_iter()
        .chain([(with_states, escapes[1])])
    {
        assert_hazards(&under(&model, &[(0.0, FOR_GOOD, ill())]), &[(99.0, -escape.ln())]);
        assert_hazards(&model.with_intervention(ill()).unwrap(), &[(99.0, -escape.ln())]);
    }
}

#[test]
fn a_rollout_protects_from_the_moment_of_each_dose() {
    // The other person is unprotected at time t with a chance of 1 - t / 4.
    let chance = 1.0 - (1.0 - (-1.2_f64).exp()) / 1.2;
    for model in pairs(four_days()) {
        assert_near(
            cases_by(&of_two(&under(&model, &[(0.0, 4.0, vaccine(1.0))])), 9.0),
            1.0 + chance,
            0.005,
        );
    }
}

#[test]
fn a_household_of_three_stops_at_a_lockdown() {
    // Each of the two further cases comes at a rate of 0.6.
    let model = under(&on_layers([homes(3)], four_days()), &[(2.0, FOR_GOOD, strength(0.0))]);
    let runs = logs(Simulation::new(&model).nodes(3).runs(10_000));
    assert_near(cases_by(&runs, 99.0), 3.0 - 3.2 * (-1.2_f64).exp(), 0.005);
}

#[test]
fn the_immune_nodes_of_a_graph_are_never_infected() {
    let pairs = (0..10).flat_map(|one| (0..one).map(move |other| [one, other])).collect();
    let model = Model::on_network(
        ContactGraph::new(10, pairs).unwrap(),
        TimeVarying::new(50.0, exactly(1.0)).unwrap(),
    );
    let sizes = |model: &Model| logs(Simulation::new(model).runs(4000));
    let model = with_immunity(&model, 0.3);
    assert!(sizes(&model).iter().all(|run| run.len() == 7));
    assert_near(cases_by(&sizes(&model.with_intervention(vaccine(0.5)).unwrap()), 9.0), 3.5, 0.005);
}

#[test]
fn imports_come_at_their_rate_among_those_who_could_be_infected() {
    let ring =
        ContactGraph::new(100, (0..100).map(|node| [node, (node + 1) % 100]).collect()).unwrap();
    let idle = || Sir::new(0.0, exactly(1.0)).unwrap();
    for model in [Model::on_network(ring, idle()), Model::homogeneous(idle())] {
        let calendar = Calendar {
            imports: imports(50.0, 70.0, 2.0),
            ..calendar(&[(0.0, FOR_GOOD, vaccine(0.5))])
        };
        let model = with_immunity(&model, 0.2).with_calendar(calendar).unwrap();
        let runs = logs(Simulation::new(&model).nodes(100).runs(400));
        assert_eq!(cases_by(&runs, 50.0).0, 0.0);
        assert_near(cases_by(&runs, 99.0), 40.0 * (1.0 - (-1.0_f64).exp()), 0.01);
    }
}
