//! Schedules that must give the same epidemics.

use epigrowth_model::{ContactGraph, Isolation};
use epigrowth_profile::{Latent, Sir, TimeVarying, Weibull};

use super::*;
use crate::on;

const NODES: u64 = 4000;

/// One model of each kind of structure.
fn models() -> Vec<Model> {
    let timed = |total| TimeVarying::new(total, Weibull::from_mean_sd(5.0, 2.0).unwrap()).unwrap();
    let sir = |rate| {
        Latent::new(
            exponential(1.0),
            Sir::new(rate, Gamma::from_shape_mean(3.0, 4.0).unwrap()).unwrap(),
        )
    };
    let count = NODES as u32;
    let ring: Vec<_> = (0..count)
        .flat_map(|node| [1, 2, 37, 401].map(|gap| [node, (node + gap) % count]))
        .collect();
    let weights: Vec<f64> = (0..ring.len()).map(|edge| [0.5, 1.0, 1.5][edge % 3]).collect();
    vec![
        Model::on_network(ContactGraph::weighted(count, &ring, &weights).unwrap(), timed(0.9)),
        Model::homogeneous(timed(3.0)),
        on(8.0, sir(0.13)),
        on(8.0, sir(0.13)).with_time_step(2.0).unwrap(),
        with_immunity(&Model::on_network(ContactGraph::new(count, ring).unwrap(), timed(0.9)), 0.1),
        on_layers([homes(3), street(4.0)], timed(0.5)),
        on_layers([edges(6.0).turnover(0.1)], sir(0.15)),
    ]
}

fn isolation() -> Isolation {
    Isolation::new(Gamma::from_shape_mean(2.0, 4.0).unwrap()).coverage(0.5)
}

fn runs(model: &Model, count: u64, seed: u64) -> Vec<Vec<Infection>> {
    logs(Simulation::new(model).nodes(NODES).initial(100).runs(count).seed(seed))
}

#[track_caller]
fn assert_alike(one: &Model, other: &Model) {
    let (one, other) = (runs(one, 40, 1), runs(other, 40, 2));
    for time in [0.0, 6.0, 14.0, 1e9] {
        let ((mean, error), (expected, other_error)) =
            (cases_by(&one, time), cases_by(&other, time));
        assert_near((mean, error.hypot(other_error)), expected, 0.03);
    }
}

#[test]
fn an_entry_from_0_for_good_is_the_intervention() {
    for model in models() {
        for measures in [strength(0.7), vaccine(0.25), isolating(isolation())] {
            let standing = model.clone().with_intervention(measures.clone()).unwrap();
            assert_alike(&under(&model, &[(0.0, FOR_GOOD, measures)]), &standing);
        }
    }
}

#[test]
fn so_is_one_that_spares_a_layer() {
    let model = on_layers([homes(3), street(4.0)], Sir::new(0.15, exponential(4.0)).unwrap());
    let measures =
        isolating(isolation().except("home")).strength_on("home", 1.5).strength_on("street", 0.8);
    for model in [model.clone(), model.with_time_step(2.0).unwrap()] {
        let standing = model.clone().with_intervention(measures.clone()).unwrap();
        assert_alike(&under(&model, &[(0.0, FOR_GOOD, measures.clone())]), &standing);
        let idle = (1e6, FOR_GOOD, isolating(isolation()));
        assert_alike(&under(&standing, &[idle]), &standing);
    }
}

#[test]
fn an_entry_after_the_end_changes_nothing() {
    let late = [
        (1e4, 2e4, strength(3.0)),
        (1e4, 2e4, vaccine(0.9)),
        (1e4, FOR_GOOD, isolating(isolation())),
    ];
    for model in models() {
        assert!(runs(&under(&model, &late), 2, 1) == runs(&model, 2, 1));
    }
}

#[test]
fn splitting_an_entry_changes_nothing() {
    let entry = |from, until, coverage| {
        (from, until, vaccine(coverage).strength(0.6).isolation(isolation()))
    };
    for model in models() {
        let whole = runs(&under(&model, &[entry(4.0, 20.0, 0.5)]), 2, 1);
        assert!(
            whole == runs(&under(&model, &[entry(4.0, 8.0, 0.125), entry(8.0, 20.0, 0.375)]), 2, 1)
        );
        assert!(whole != runs(&model, 2, 1));
    }
}

#[test]
fn the_two_simulators_agree() {
    let profile = || TimeVarying::new(0.5, Weibull::from_mean_sd(5.0, 2.0).unwrap()).unwrap();
    let entries = [
        (5.0, 12.0, strength(0.3)),
        (8.0, 30.0, vaccine(0.3)),
        (3.0, 25.0, isolating(isolation())),
    ];
    let dated = |model: Model| {
        model
            .with_calendar(Calendar { imports: imports(2.0, 40.0, 3.0), ..calendar(&entries) })
            .unwrap()
    };
    assert_alike(&dated(on(7.0, profile())), &dated(on_layers([edges(7.0)], profile())));
}
