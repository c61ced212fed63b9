//! The results of a sample, and their errors: from its replicates, from the people it may lack, and from its grid.

use epigrowth_monte_carlo::{Estimator, REPLICATES, SamplingPlan};
use epigrowth_system::Error;

use super::extremes::{Exchange, Extremes, Shortfall};
use super::numbers::Numbers;
use super::reweighted::{Extra, ReweightedSample};
use super::sample::Sample;
use super::score::Score;
use super::slopes::{Slopes, calibrated};
use crate::quantity::Quantity;

pub(super) struct Assessment {
    pub(super) values: Numbers,
    /// The standard errors at the model's own scales.
    pub(super) raw_errors: Numbers,
    /// The standard errors with any calibration allowed for.
    pub(super) errors: Numbers,
}

/// The results from which all the others follow.
pub(super) const BASIC: [Quantity; 6] = [
    Quantity::R0,
    Quantity::GenerationTime,
    Quantity::GrowthRate,
    Quantity::HomogeneousR0,
    Quantity::HomogeneousGenerationTime,
    Quantity::HomogeneousGrowthRate,
];

/// Student's 97.5% point over the normal one, for 32 replicates. With it, ± 1.96 errors cover 95%.
const WIDENING: f64 = 2.0395 / 1.96;

/// An error that is this share of another adds 4% to it.
const SLIGHT: f64 = 0.3;
/// The search for extremes can miss a kind of person of whom a sample holds this few on average.
const UNDETECTED: f64 = 1e-3;

impl Assessment {
    /// Counts each replicate twice in turn, and sees how far every result moves.
    ///
    /// This is the jackknife with its sign reversed, which keeps every measure positive. For a growth
    /// rate it comes to the error in K(r) over |K'(r)|.
    pub(super) fn of(sample: &Sample, mut slopes: Option<&mut Slopes>) -> Result<Self, Error> {
        let values = Numbers::of(sample.view())?;
        if let Some(slopes) = &mut slopes {
            slopes.move_to(values);
        }
        let with_replicate_doubled = |extra: Extra<'_>| {
            let reweighted = ReweightedSample::new(sample, extra);
            Numbers::of(sample.problem.view_of(&reweighted))
        };
        let upright = with_replicate_doubled(Extra::Nobody)?;
        let deviation = |extra| Ok::<_, Error>(with_replicate_doubled(extra)?.minus(upright));

        let scores = Score::all(sample.view(), values);
        let extremes = Extremes::of_each(&scores, sample).map_err(Error::of_sampling)?;
        let replicates = (0..REPLICATES).map(Extra::Replicate);
        let by_replicate = replicates.map(deviation).collect::<Result<Vec<_>, _>>()?;
        let by_shortfall = |shortfall: Shortfall<'_>| {
            let Exchange { rare, milder, share } = shortfall.exchange(sample)?;
            let with = |person| with_replicate_doubled(Extra::Person(person, share));
            // Someone extreme enough to put a result out of reach has a variance that `tails` refuses.
            Some(with(&rare).ok()?.minus(with(&milder).ok()?))
        };
        let shortfalls = shortfalls(sample, &scores, &extremes).into_iter();
        let mut by_tail: Vec<Numbers> = shortfalls.filter_map(by_shortfall).collect();
        if extremes.iter().any(Extremes::has_people) {
            by_tail.push(deviation(Extra::Idle(UNDETECTED / sample.curves() as f64))?);
        }

        let errors = |slopes: Option<&Slopes>| {
            let respond = |deviations: &[Numbers]| -> Vec<Numbers> {
                deviations.iter().map(|&deviation| calibrated(slopes, deviation)).collect()
            };
            standard_errors(&respond(&by_replicate), &respond(&by_tail))
        };
        Ok(Self { values, raw_errors: errors(None), errors: errors(slopes.as_deref()) })
    }
}

/// The shortfalls of the tails whose error in a score matters beside what the replicates show.
fn shortfalls<'a>(
    sample: &Sample,
    scores: &[Score],
    extremes: &'a [Extremes],
) -> Vec<Shortfall<'a>> {
    let replicates = sample.as_planned.replicates.iter();
    let by_replicate: Vec<Vec<f64>> = replicates.map(|each| Score::means(scores, each)).collect();
    let count = REPLICATES as f64;
    let mut shortfalls = Vec::new();
    for (index, extremes) in extremes.iter().enumerate() {
        let means = by_replicate.iter().map(|means| means[index]);
        let mean = means.clone().sum::<f64>() / count;
        let shown = means.map(|own| own - mean).fold(0.0, f64::hypot) / count;
        // A score that is the same for everyone differs by rounding alone.
        let min = (SLIGHT * shown).max(1e-14 * mean.abs());
        shortfalls.extend(extremes.shortfalls(sample.curves()).filter(|tail| tail.error > min));
    }
    shortfalls
}

/// The error that the replicates show, together with the most that any one tail leaves.
fn standard_errors(by_replicate: &[Numbers], by_tail: &[Numbers]) -> Numbers {
    Numbers::from_fn(|quantity| {
        let shown = spread_of(by_replicate.iter().map(|deviation| deviation[quantity]));
        let left = by_tail.iter().map(|deviation| deviation[quantity].abs()).fold(0.0, f64::max);
        shown.hypot(left)
    })
}

/// The standard error of a result that moves by these amounts as each replicate is counted twice.
pub(super) fn spread_of(deviations: impl Iterator<Item = f64>) -> f64 {
    let count = REPLICATES as f64;
    WIDENING * (count + 1.0) * deviations.fold(0.0, f64::hypot) / (count * (count - 1.0)).sqrt()
}

/// How each result changes when some of the same curves are integrated on the next finer grid.
pub(super) fn grid_errors(sample: &Sample) -> Result<Numbers, Error> {
    let points = (sample.points / 64).clamp(4, 4096);
    let on = |grid| {
        let plan = SamplingPlan { estimator: Estimator::Integration, grid, ..sample.plan };
        let few = Sample::draw(&sample.problem, plan, points).map_err(Error::of_sampling)?;
        Numbers::of(few.view())
    };
    let grid = sample.plan.grid;
    Ok(on(grid)?.minus(on(grid.finer().unwrap_or(grid))?))
}
