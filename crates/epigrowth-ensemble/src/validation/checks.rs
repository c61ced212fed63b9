//! Each departure, in the units of the quantity that it bears on.

use epigrowth_simulation::{Comparison, Departure};

use super::Check;
use crate::early::Observed;

/// What the model has.
#[derive(Clone, Copy)]
pub(super) struct Values {
    pub(super) growth_rate: Option<f64>,
    /// E\[X\] and E\[X (X - 1)\] for the offspring X of an early case.
    pub(super) offspring: f64,
    pub(super) pairs: Option<f64>,
    pub(super) interval: Option<f64>,
}

/// The checks of the whole population. `growth_at` turns a ratio of infections into a growth rate.
pub(super) fn overall(
    found: &Comparison,
    values: Values,
    level: f64,
    growth_at: impl Fn(Observed) -> Option<Observed>,
) -> Vec<Check> {
    let Values { growth_rate, offspring, pairs, interval } = values;
    let growth = |growth: Departure| {
        let observed = growth_at(Observed { value: growth.ratio, error: growth.error });
        check(Check::GROWTH, growth, growth_rate, observed, level)
    };
    let mean = |found| scaled(Check::OFFSPRING_MEAN, found, [0.0, offspring], level);
    let variance = |(found, pairs)| {
        scaled(Check::OFFSPRING_VARIANCE, found, [offspring - offspring * offspring, pairs], level)
    };
    let length = |(found, time)| scaled(Check::GENERATION_INTERVAL, found, [0.0, time], level);
    let checks = [
        found.growth.map(growth),
        found.offspring_mean.map(mean),
        found.offspring_pairs.zip(pairs).map(variance),
        found.intervals.map(|found| found.mean).zip(interval).map(length),
    ];
    checks.into_iter().flatten().collect()
}

/// One that gives the ratio itself.
pub(super) fn of_ratio(name: &'static str, departure: Departure, level: f64) -> Check {
    scaled(name, departure, [0.0, 1.0], level)
}

/// One whose quantity is `base` + `factor` × the ratio.
fn scaled(name: &'static str, departure: Departure, [base, factor]: [f64; 2], level: f64) -> Check {
    let observed =
        Observed { value: base + factor * departure.ratio, error: factor * departure.error };
    let observed = Some(observed).filter(|observed| observed.value >= 0.0);
    check(name, departure, Some(base + factor), observed, level)
}

fn check(
    name: &'static str,
    departure: Departure,
    expected: Option<f64>,
    observed: Option<Observed>,
    level: f64,
) -> Check {
    Check {
        name,
        expected,
        observed: observed.map(|observed| observed.value),
        standard_error: observed.map(|observed| observed.error),
        p_value: departure.p_value,
        passed: departure.p_value >= level,
    }
}
