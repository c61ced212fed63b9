//! The mean of large simulations, against differential equations and against the curve.

use epigrowth_model::{Group, Initial, Isolation, Vaccination};
use epigrowth_profile::{Latent, Onset, Sir, Stage, Stages, TimeVarying, Weibull};

use super::*;
use crate::on;

const NODES: f64 = 50_000.0;
const SEEDED: f64 = 0.01;
const TIMES: [f64; 6] = [5.0, 12.0, 20.0, 32.0, 50.0, 100.0];

fn runs(model: &Model) -> Vec<Vec<Infection>> {
    logs(Simulation::new(model).runs(16))
}

fn among_people(model: &Model, calendar: Calendar) -> Model {
    model
        .clone()
        .with_calendar(Calendar {
            people: Some(NODES),
            initial: Some(Initial::Share(SEEDED)),
            ..calendar
        })
        .unwrap()
}

/// The state at a time, by the midpoint rule in steps that fall on every change.
fn solved<const N: usize>(
    mut state: [f64; N],
    until: f64,
    slope: impl Fn(f64, [f64; N]) -> [f64; N],
) -> [f64; N] {
    const STEP: f64 = 0.01;
    let moved = |state: [f64; N], slope: [f64; N], step: f64| {
        std::array::from_fn(|i| state[i] + step * slope[i])
    };
    for index in 0..(until / STEP).round() as u32 {
        let time = (f64::from(index) + 0.5) * STEP;
        state = moved(state, slope(time, moved(state, slope(time, state), STEP / 2.0)), STEP);
    }
    state
}

fn during(time: f64, from: f64, until: f64) -> f64 {
    f64::from((from..until).contains(&time))
}

#[test]
fn casual_contacts_follow_their_differential_equations() {
    let profile = || Sir::new(0.5, exponential(4.0)).unwrap();
    let isolation = isolating(Isolation::new(exponential(2.0)).coverage(0.4));
    let entries = [(6.0, 16.0, strength(0.4)), (10.0, 40.0, vaccine(0.3)), (14.0, 30.0, isolation)];
    // Those who have escaped, cases whose delay has not ended, those who were not then isolated, and all the infected.
    let slope = |time: f64, [escaped, waiting, free, _]: [f64; 4]| {
        let force = 0.5 * (1.0 - 0.6 * during(time, 6.0, 16.0)) * (waiting + free)
            + 20.0 / NODES * during(time, 3.0, 60.0);
        let infections = force * escaped * (1.0 - 0.3 * ((time - 10.0) / 30.0).clamp(0.0, 1.0));
        let freed = 0.5 * waiting * (1.0 - 0.4 * during(time, 14.0, 30.0));
        [-force * escaped, infections - 0.75 * waiting, freed - 0.25 * free, infections]
    };
    for model in [Model::homogeneous(profile()), on_layers([street(1.0)], profile())] {
        let runs = runs(&among_people(
            &model,
            Calendar { imports: imports(3.0, 60.0, 20.0), ..calendar(&entries) },
        ));
        for time in TIMES {
            let expected = solved([1.0 - SEEDED, SEEDED, 0.0, SEEDED], time, slope)[3];
            assert_near(cases_by(&runs, time), NODES * expected, 0.02);
        }
    }
}

#[test]
fn a_network_follows_its_differential_equations() {
    let profile = || Sir::new(0.15, exponential(5.0)).unwrap();
    let entries = [(6.0, 12.0, strength(0.0)), (12.0, 25.0, strength(1.4))];
    let escaped = |theta: f64| (1.0 - SEEDED) * (4.0 * (theta - 1.0)).exp();
    // The chances that an edge has not transmitted, and that it has not and leads to someone infectious.
    let slope = |time: f64, [theta, infectious]: [f64; 2]| {
        let flow =
            0.15 * (1.0 - during(time, 6.0, 12.0) + 0.4 * during(time, 12.0, 25.0)) * infectious;
        [-flow, 4.0 * escaped(theta) * flow - flow - 0.2 * infectious]
    };
    for model in [on(4.0, profile()), on_layers([edges(4.0)], profile())] {
        let runs = runs(&among_people(&model, calendar(&entries)));
        for time in TIMES {
            assert_near(
                cases_by(&runs, time),
                NODES * (1.0 - escaped(solved([1.0, SEEDED], time, slope)[0])),
                0.02,
            );
        }
    }
}

#[test]
fn any_profile_follows_the_curve() {
    let timed = |total| TimeVarying::new(total, Weibull::from_mean_sd(5.0, 2.0).unwrap()).unwrap();
    let latent = Latent::new(
        exponential(1.0),
        Sir::new(0.15, Gamma::from_shape_mean(3.0, 4.0).unwrap()).unwrap(),
    );
    let isolation = || Isolation::new(Gamma::from_shape_mean(2.0, 4.0).unwrap()).coverage(0.5);
    let entries = [
        (8.0, 18.0, strength(0.3)),
        (10.0, 40.0, vaccine(0.3)),
        (14.0, 30.0, isolating(isolation())),
    ];
    let groups = [Group::new("young").size(0.4), Group::new("old").size(0.6).susceptibility(0.7)];
    let ages = Model::in_population(
        &Population::new(groups, [edges(4.0), street(3.0)]).unwrap(),
        timed(0.5),
    )
    .unwrap();
    let by_layer = [
        (8.0, 18.0, Intervention::default().strength_on("street", 0.1).strength_on("friends", 1.3)),
        (10.0, 40.0, Intervention::default().vaccination(Vaccination::by_group([("old", 0.6)]))),
        (14.0, 30.0, isolating(isolation().except("friends"))),
    ];
    let stages = Stages::new([
        Stage::new("early", Gamma::from_shape_mean(2.0, 2.0).unwrap()).rate(0.3).next("ill", 0.7),
        Stage::new("ill", Weibull::from_mean_sd(6.0, 2.0).unwrap()).rate(0.4),
    ]);
    let mut from_a_stage = entries.clone();
    from_a_stage[2].2 = isolating(isolation().after(Onset::Stage("ill".into())));
    let cases = [
        (on(4.0, stages.unwrap()), &from_a_stage),
        (Model::homogeneous(timed(2.5)), &entries),
        (on(6.0, timed(0.6).with_dispersion(1.0).unwrap()), &entries),
        (on(6.0, latent.clone()), &entries),
        (with_immunity(&ages, 0.1), &by_layer),
        (on(6.0, latent).with_time_step(1.0).unwrap(), &entries),
    ];
    for (model, entries) in cases {
        let model = among_people(
            &model,
            Calendar { imports: imports(3.0, 60.0, 20.0), ..calendar(entries) },
        );
        let curve = model.curve().unwrap();
        let runs = runs(&model);
        for time in TIMES {
            assert_near(cases_by(&runs, time), NODES * curve.everyone.at(time).cumulative, 0.02);
        }
    }
}

#[test]
fn growth_is_that_before_the_first_change_and_the_size_is_the_curves() {
    let profile = || Sir::new(0.1, exponential(5.0)).unwrap();
    for model in [on(6.0, profile()), with_immunity(&on(8.0, profile()), 0.25)] {
        let model = under(&model, &[(9.0, 30.0, strength(0.2))]);
        let summary =
            Simulation::new(&model).nodes(100_000).initial(60).runs(16).run().unwrap().summary;
        let [growth, size] = [summary.growth_rate, summary.final_size]
            .map(|own| (own.estimate.unwrap(), own.standard_error.unwrap()));
        assert_near(growth, 0.3, 0.1);
        assert_near(size, summary.final_size.exact.unwrap(), 0.01);
        assert_eq!(summary.outbreak_probability.exact, None);
    }
}

#[test]
fn the_threshold_goes_by_the_effective_reproduction_number() {
    let model = with_immunity(&Model::homogeneous(Sir::new(1.0, exponential(4.0)).unwrap()), 0.8);
    let summary =
        Simulation::new(&model).nodes(100_000).initial(200).runs(20).run().unwrap().summary;
    // Each seed leads to 0.8 / (1 - 0.8) further cases.
    assert_eq!((summary.outbreaks, summary.outbreak_size), (0, 200 + 737 + 2 * 800));
}

#[test]
fn a_curve_that_returns_from_next_to_nobody_is_not_set_beside_runs() {
    let model = under(
        &Model::homogeneous(Sir::new(0.5, exponential(4.0)).unwrap()),
        &[(4.0, 60.0, strength(0.1))],
    );
    let ensemble = Simulation::new(&model).nodes(10_000).initial(100).runs(4).run().unwrap();
    assert!(model.curve_from(0.01).unwrap().everyone.final_size > 0.7);
    assert!(
        ensemble.summary.final_size.estimate.unwrap() < 0.1
            && ensemble.summary.final_size.exact.is_none()
    );
}
