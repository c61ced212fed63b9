//! Logs that do and do not follow a calendar.

use epigrowth_ensemble::validation::{Log, Report, Validation, Verdict};
use epigrowth_profile::Sir;

use super::*;
use crate::on;

const NODES: u64 = 10_000;

fn report(model: &Model, simulation: Simulation) -> Report {
    let mut log = Log::new();
    for (run, infections) in (0..).zip(logs(simulation.nodes(NODES).runs(4))) {
        infections.into_iter().for_each(|infection| log.record(run, infection).unwrap());
    }
    Validation::new(model).nodes(NODES).run(&log).unwrap()
}

fn names(report: &Report) -> Vec<&str> {
    report.checks.iter().map(|check| check.name).collect()
}

#[test]
fn a_lockdown_that_comes_late_is_caught_after_a_sound_start() {
    let model = on(6.0, Sir::new(0.1, exponential(5.0)).unwrap());
    let from = |day| under(&model, &[(day, FOR_GOOD, strength(0.2))]);
    let sound = report(&from(6.0), Simulation::new(&from(6.0)).initial(100));
    assert_eq!(sound.verdict, Verdict::Consistent, "{sound}");
    assert!(names(&sound).contains(&"growth") && names(&sound).contains(&"size"), "{sound}");
    let late = report(&from(6.0), Simulation::new(&from(8.0)).initial(100));
    assert_eq!(
        (late.verdict, late.notes[0].code()),
        (Verdict::Inconsistent, "wrong-course"),
        "{late}"
    );
}

#[test]
fn under_imports_only_the_course_is_checked() {
    let model = on_layers([homes(3), street(1.0)], Sir::new(0.1, exponential(4.0)).unwrap());
    let at = |rate| {
        model
            .clone()
            .with_calendar(Calendar {
                imports: imports(0.0, FOR_GOOD, rate),
                ..Calendar::default()
            })
            .unwrap()
    };
    let sound = report(&at(3.0), Simulation::new(&at(3.0)).until(100.0));
    assert_eq!(
        (sound.verdict, names(&sound)),
        (Verdict::Consistent, vec!["size", "mean_time", "peak_incidence"]),
        "{sound}"
    );
    assert_eq!(
        report(&at(3.0), Simulation::new(&at(5.0)).until(100.0)).verdict,
        Verdict::Inconsistent
    );
}
