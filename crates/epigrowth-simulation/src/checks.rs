//! Holds the early phases of a log's runs against a model.

mod bars;
mod bounds;
mod cohort;
mod departure;
mod intervals;
mod offspring;
mod premises;

use epigrowth_lotka_euler::Error;
use epigrowth_profile::Sampler;

pub use self::bars::{Bar, Views};
use self::cohort::Cohort;
pub use self::departure::Departure;
use self::departure::{MIN_INFECTIONS, threshold};
pub use self::intervals::Intervals;
pub use self::premises::Premises;
use crate::phase::Parent;
use crate::{Case, Growth, Phase, Pooled, Random, Theory};

/// What the early phases show. A check is missing where the log has too little for it.
#[derive(Clone, Debug, Default)]
pub struct Comparison {
    /// How many infections the early phases have.
    pub infections: usize,
    /// The check of the infections made by all cases, which lean to the early ages as growth does.
    pub growth: Option<Departure>,
    /// The check of the infections made by cases that have had time to make most of theirs.
    pub offspring_mean: Option<Departure>,
    /// The check of E\[X (X - 1)\] / E\[X\]², which a wrong level of transmission leaves much as it is.
    pub offspring_pairs: Option<Departure>,
    /// The check of the generation intervals.
    pub intervals: Option<Intervals>,
    /// Observed and expected counts, in bins that can be drawn.
    pub views: Views,
}

/// A case is mature once it should have made this share of its infections.
const MATURE: f64 = 0.75;

/// Compares `runs` with the model whose curves `sampler` draws.
///
/// # Errors
///
/// If a curve cannot be drawn.
pub fn compare(
    theory: &Theory,
    premises: Premises,
    runs: &[Vec<Case>],
    sampler: &mut dyn Sampler,
    random: Random,
) -> Result<Comparison, Error> {
    let phases = bounds::phases(theory, premises, runs);
    let infections = phases.iter().map(Phase::count).sum();
    let parents: Vec<Vec<Parent>> =
        phases.iter().map(|phase| phase.parents(premises.are_linked).collect()).collect();
    let all = parents.concat();
    let views = Views { over_time: bars::over_time(theory, &phases), ..Views::default() };
    if all.is_empty() {
        return Ok(Comparison { infections, views, ..Comparison::default() });
    }
    let cohort = Cohort::draw(theory, &all, sampler, random)?;
    let doubt = systematic_error(theory, premises, &all);
    let judge = |growth: Vec<Growth>, variance: f64, bias: f64| {
        let pooled = Pooled::of(&growth).at_least(variance);
        let has_enough =
            pooled.expected > 0.0 && pooled.expected.max(pooled.observed) >= MIN_INFECTIONS;
        let error = pooled.error_in_a_check().hypot(doubt).hypot(bias / pooled.expected);
        has_enough.then(|| Departure::new(pooled.ratio(), error))
    };

    if !premises.are_linked {
        // One hub's burst looks like a fault, unless its infections can be traced to it.
        let theta = all.iter().map(|parent| parent.theta).fold(1.0, f64::min);
        let hub = theory.depletion.largest_hub(theta, runs.len(), premises.level / 2.0);
        let burst = (hub * theory.transmissibility).max(cohort.max_children());
        let variance = cohort.variance(0.0) + (burst / threshold(premises.level)).powi(2);
        let growth = judge(phases.iter().map(Phase::growth_from_times).collect(), variance, 0.0);
        return Ok(Comparison { infections, growth, views, ..Comparison::default() });
    }
    let cuts = phases.iter().filter(|phase| phase.is_cut).count() as f64;
    let growth_from = |age: f64| -> Vec<Growth> {
        let of_run = |(phase, parents): (&Phase<'_>, &Vec<Parent>)| {
            phase.growth_of(parents.iter().copied().filter(|parent| parent.age >= age))
        };
        phases.iter().zip(&parents).map(of_run).collect()
    };
    let from_age = |age: f64, bias: f64| judge(growth_from(age), cohort.variance(age), bias);
    // The cases that a cut robs of offspring are the most infectious ones.
    let pooled = Pooled::of(&growth_from(f64::NEG_INFINITY));
    let lost_at_cuts = pooled.cut_bias_in_a_check().max(cuts / all.len() as f64);
    Ok(Comparison {
        infections,
        growth: from_age(0.0, 0.0),
        // A slow start makes a run's cases older at its cut, so the mature ones lean to few offspring.
        offspring_mean: from_age(theory.generation.quantile(MATURE), cuts * premises.r0),
        offspring_pairs: offspring::pairs(&all, &cohort, doubt.hypot(lost_at_cuts)),
        intervals: intervals::compare(theory, &phases, premises),
        views: Views {
            by_age: bars::by_age(theory, &phases, &all),
            by_offspring: bars::by_offspring(&all, &cohort),
            ..views
        },
    })
}

/// The relative error in the expected infections that more runs would not shrink.
///
/// The runs may all share one graph, whose degrees are only a sample of the model's.
fn systematic_error(theory: &Theory, premises: Premises, parents: &[Parent]) -> f64 {
    let mean = |of: fn(&Parent) -> f64| parents.iter().map(of).sum::<f64>() / parents.len() as f64;
    let theta = mean(|parent| parent.theta);
    let used_up = 1.0 - mean(|parent| parent.open);
    let parts = [
        premises.doubt,
        premises.depletion_doubt * used_up,
        theory.depletion.sampling_error(theta * theta, 4.0 * premises.level),
        theory.depletion.repeats(theta),
    ];
    parts.into_iter().fold(0.0, f64::hypot)
}
