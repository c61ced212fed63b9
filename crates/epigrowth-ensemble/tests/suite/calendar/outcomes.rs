//! Outcomes that are drawn for each case.

use epigrowth_model::{Group, Initial, Outcome, PerGroup};
use epigrowth_profile::{Delay, Sir, TimeVarying};

use super::*;

fn beds(probability: PerGroup, delay: impl Into<Delay>, stay: impl Into<Delay>) -> Vec<Outcome> {
    vec![Outcome {
        name: "beds".into(),
        probability,
        delay: delay.into(),
        stay: Some(stay.into()),
        capacity: None,
    }]
}

#[test]
fn fixed_delays_give_exact_counts_and_peaks() {
    // One seed infects the other 99 people a day later.
    let model = Model::homogeneous(TimeVarying::new(5000.0, exactly(1.0)).unwrap());
    let outcomes = beds(1.0.into(), exactly(2.0), exactly(1.5));
    let model = model
        .with_calendar(Calendar { people: Some(100.0), outcomes, ..Calendar::default() })
        .unwrap();
    let mut columns = Vec::new();
    let keep = |event: Event<'_>| {
        if let Event::Ended { incidence: Some(incidence), .. } = event {
            columns = incidence.further().to_vec();
        }
        Ok::<(), Error>(())
    };
    let ensemble = Simulation::new(&model).step(1.0).run_with(keep).unwrap();
    assert_eq!(columns, [[0, 0, 1, 99, 0, 0], [0, 0, 1, 100, 99, 0]]);
    let [infections, beds] = &ensemble.outcomes[..] else { panic!("{ensemble}") };
    let (peak, fullest) =
        (infections.peak.as_ref().unwrap(), beds.peak_occupancy.as_ref().unwrap());
    assert_eq!((infections.total, peak.time, peak.incidence), (100.0, 1.0, 99.0));
    assert_eq!((beds.total, fullest.time, fullest.people), (100.0, 3.0, 100.0));
    assert_eq!(Simulation::new(&model).until(2.5).run().unwrap().outcomes[1].total, 1.0);
}

#[test]
fn their_means_are_those_of_the_curve() {
    let groups = [Group::new("young").size(0.7), Group::new("old").size(0.3)];
    let model = Model::in_population(
        &Population::new(groups, [street(1.0)]).unwrap(),
        Sir::new(0.5, exponential(4.0)).unwrap(),
    )
    .unwrap();
    let probability = PerGroup::Named(vec![("young".into(), 0.1), ("old".into(), 0.6)]);
    let outcomes = beds(
        probability,
        Gamma::from_mean_sd(6.0, 2.0).unwrap(),
        Gamma::from_mean_sd(9.0, 5.0).unwrap(),
    );
    let calendar = Calendar {
        people: Some(2e5),
        initial: Some(Initial::People(1000.0)),
        outcomes,
        ..Calendar::default()
    };
    let model = model.with_calendar(calendar).unwrap();
    let mut curve = model.curve().unwrap();
    let ensemble = Simulation::new(&model).runs(12).run().unwrap();
    assert_eq!(ensemble.outcomes.len(), 2);
    for (outcome, in_old) in ensemble.outcomes.iter().zip(&ensemble.groups[1].outcomes) {
        curve.add_outcome(model.system(), &outcome.name, true).unwrap();
        let exact = curve.outcome(&outcome.name).unwrap();
        for (own, exact) in [(outcome, &exact.everyone), (in_old, exact.group("old").unwrap())] {
            assert_near(
                (own.total, own.standard_error.as_ref().unwrap().total),
                exact.total,
                0.005,
            );
            // The largest of several counts lies above their mean, by less than two of a count's standard deviations.
            let is_near =
                |found: f64, expected: f64| (found - expected).abs() < 2.0 * expected.sqrt();
            let (peak, expected) = (own.peak.as_ref().unwrap(), exact.peak.unwrap());
            assert!(
                is_near(peak.incidence, expected.incidence)
                    && (peak.time - expected.time).abs() < 1.0,
                "{peak:?} {expected:?}"
            );
            assert_eq!(own.peak_occupancy.is_some(), exact.has_stay());
            if let (Some(peak), Some(expected)) = (&own.peak_occupancy, exact.peak_occupancy) {
                assert!(
                    is_near(peak.people, expected.people)
                        && (peak.time - expected.time).abs() < 1.0,
                    "{peak:?} {expected:?}"
                );
            }
        }
    }
}
