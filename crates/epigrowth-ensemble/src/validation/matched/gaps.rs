//! How far the log's statistics are from those of the reference runs.

use epigrowth_branching::Kernel;
use epigrowth_model::Population;
use epigrowth_profile::{Contacts, Discrete, TimeVarying};
use epigrowth_simulation::{Comparison, Departure, Intervals};

use super::control_variate::ControlVariate;
use super::doubts::Doubts;
use super::sums::{Pair, Sums};
use crate::early::{self, Observed};
use crate::validation::checks::{self, Values};
use crate::validation::{Check, Findings, PartChecks};

pub(super) struct Gaps<'a> {
    pub(super) seen: &'a [Sums],
    pub(super) reference: &'a [Sums],
    pub(super) doubts: &'a Doubts,
}

/// One statistic.
struct Gap {
    /// The log's totals.
    total: Pair,
    /// What the reference runs would have seen, on that basis.
    expected: f64,
    /// The standard error of the difference.
    error: f64,
}

/// With fewer than this, seen or expected, a sum is too far from normal.
const MIN_COUNT: f64 = 100.0;

impl Gaps<'_> {
    /// Adds every check that the log allows to `findings`.
    pub(super) fn judge(
        &self,
        people: &Population,
        control_variate: &ControlVariate,
        growth_rate: Option<f64>,
        findings: &mut Findings,
    ) {
        let known = control_variate.known;
        let parts = known.layers + known.groups * if known.are_linked { 2 } else { 1 };
        let rate = findings.level / if parts > 0 { 2.0 } else { 1.0 };
        findings.level = rate / if known.are_linked { 4.0 } else { 1.0 };
        findings.found = self.comparison();
        let typical = control_variate.typical;
        let values = Values {
            growth_rate,
            offspring: typical.offspring,
            pairs: Some(typical.pairs),
            interval: Some(typical.interval),
        };
        let growth_at = |ratio| observed_growth(control_variate, growth_rate?, ratio);
        findings.checks = checks::overall(&findings.found, values, findings.level, growth_at);

        let check = |name, pair: &dyn Fn(&Sums) -> Option<Pair>, doubt: f64| {
            let departure = self.of_counts(|sums| pair(sums).unwrap_or_default(), doubt)?;
            Some(checks::of_ratio(name, departure, rate / parts as f64))
        };
        let on_layer = |(index, name): (usize, &String)| {
            let pair = |sums: &Sums| sums.layers.get(index).copied();
            let checks = check(Check::INFECTIONS, &pair, self.doubts.layers[index]);
            PartChecks { name: name.clone(), checks: checks.into_iter().collect() }
        };
        let of_group = |(index, name): (usize, &String)| {
            let doubt = self.doubts.groups[index];
            let checks = [
                check(Check::INFECTIONS, &|sums| sums.groups.get(index).copied(), doubt),
                check(Check::OFFSPRING, &|sums| sums.by_groups.get(index).copied(), doubt),
            ];
            PartChecks { name: name.clone(), checks: checks.into_iter().flatten().collect() }
        };

        findings.layers =
            people.layers()[..known.layers].iter().enumerate().map(on_layer).collect();
        findings.groups =
            people.groups()[..known.groups].iter().enumerate().map(of_group).collect();
    }

    fn comparison(&self) -> Comparison {
        let doubt = self.doubts.overall;
        Comparison {
            infections: self.seen.iter().map(|sums| sums.cases).sum(),
            growth: self.of_counts(|sums| sums.growth, doubt),
            offspring_mean: self.of_counts(|sums| sums.offspring, doubt),
            offspring_pairs: self
                .of_counts(|sums| sums.pairs, 2.0 * doubt)
                .filter(|_| self.gap(|sums| sums.offspring).total.seen >= MIN_COUNT),
            intervals: self.intervals(),
            ..Comparison::default()
        }
    }

    fn gap(&self, pair: impl Fn(&Sums) -> Pair) -> Gap {
        let total = |runs: &[Sums]| Pair {
            seen: runs.iter().map(|sums| pair(sums).seen).sum(),
            basis: runs.iter().map(|sums| pair(sums).basis).sum(),
        };
        let theirs = total(self.reference);
        let ratio = if theirs.basis > 0.0 { theirs.seen / theirs.basis } else { 0.0 };
        let residuals = self.reference.iter().map(&pair).map(|own| own.seen - ratio * own.basis);
        let others = self.reference.len() as f64;
        let variance = residuals.map(|residual| residual * residual).sum::<f64>() / (others - 1.0);
        let runs = self.seen.len() as f64;
        let total = total(self.seen);
        // The last factor makes up for a variance that is itself estimated, as Student's t does at three errors.
        let error = (runs * variance * (1.0 + runs / others)).sqrt() * (1.0 + 2.5 / others);
        Gap { total, expected: ratio * total.basis, error }
    }

    /// Counts lean to the right, so their error is that of their square root.
    fn of_counts(&self, pair: impl Fn(&Sums) -> Pair, doubt: f64) -> Option<Departure> {
        let Gap { total, expected, error } = self.gap(pair);
        let ratio = total.seen / expected.max(1.0);
        let error = (error.max(1.0) / expected.max(1.0)).hypot(doubt);
        let has_enough = total.seen.max(expected) >= MIN_COUNT;
        has_enough.then(|| Departure::new(ratio, error * ratio.sqrt().midpoint(1.0)))
    }

    fn intervals(&self) -> Option<Intervals> {
        let doubt = self.doubts.overall;
        // A rank has a variance of 1 / 12, and its square of 1 / 180.
        let score = |Gap { total, expected, error }, variance: f64| {
            (total.seen - expected) / error.hypot(doubt * variance.sqrt() * total.basis)
        };
        let ranks = self.gap(|sums| sums.lateness);
        let length = self.gap(|sums| sums.length);
        if ranks.total.basis < MIN_COUNT || length.expected <= 0.0 {
            return None;
        }
        Some(Intervals::new(
            length.total.seen / length.expected,
            (length.error / length.expected).hypot(doubt / 2.0),
            score(ranks, 1.0 / 12.0),
            score(self.gap(|sums| sums.spread), 1.0 / 180.0),
        ))
    }
}

/// The rate at which a log grows, if it has `ratio` times the infections of runs that grow at `growth_rate`.
fn observed_growth(
    control_variate: &ControlVariate,
    growth_rate: f64,
    ratio: Observed,
) -> Option<Observed> {
    let (ages, shares) = control_variate.ages.points();
    let profile = TimeVarying::new(1.0, Discrete::new(ages, &shares).ok()?).ok()?;
    let kernel = Kernel::of_one_type(&profile, 1.0, Contacts::All);
    early::growth_of(&kernel.with_stubs(kernel.radius(growth_rate).ok()?.recip()), ratio)
}
