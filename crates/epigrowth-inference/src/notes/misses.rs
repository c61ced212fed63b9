//! Where a curve misses its counts, and whether the error model allows for that.

use std::ops::Range;

use epigrowth_fit::Count;
use epigrowth_model::{Code, Error, Note};
use epigrowth_text::{Message, Setting, significant};

use crate::SeriesFit;
use crate::inference::unvouched;
use crate::likelihood::Fitted;

/// A stretch is named if it is off by this factor, and by so many standard deviations of independent counts.
const NOTICEABLE: [f64; 2] = [1.2, 4.5];
/// No posterior is given if the curve has more than this share of a series' cases in the wrong tenth of its time.
const MISPLACED: f64 = 0.5;
/// Fewer cases than this may be misplaced by chance.
const FEW_CASES: f64 = 100.0;
/// Counts are not independent if the sums of their misses have this many times the variance of that.
const TOO_VARIABLE: f64 = 3.5;

/// A series beside the `means` that the curve gives it.
struct Residuals<'a> {
    series: &'a Fitted,
    means: &'a [f64],
    /// Each miss, in standard deviations of an independent count.
    scores: Vec<f64>,
}

/// The notes on how a series misses the typical curve, which gives it these `means`.
pub(crate) fn on_misses(
    series: &Fitted,
    means: &[f64],
    fit: &SeriesFit,
) -> Result<Vec<Note>, Error> {
    let score = |(count, mean): (&Count, &f64)| {
        // The root's noise hardly depends on the mean.
        2.0 * ((nearest(count, *mean) + 0.375).sqrt() - (mean + 0.25).sqrt())
            / (1.0 + fit.overdispersion * mean).sqrt()
    };
    let residuals =
        Residuals { series, means, scores: series.counts.iter().zip(means).map(score).collect() };
    let stretches: Vec<String> = [1.0, -1.0]
        .into_iter()
        .filter_map(|sign| residuals.described(residuals.worst_stretch(sign)))
        .collect();
    let (name, stretches) = (&fit.name, stretches.join(", and "));
    if residuals.misplaced() > MISPLACED {
        let place = if stretches.is_empty() {
            String::new()
        } else {
            format!(", whose counts are {stretches}")
        };
        return Err(unvouched(format!(
            "no curve within the priors comes near {name}{place}; check the population, the outcome's probability and delay, and the schedule, or widen the priors"
        )));
    }
    let missed = (!stretches.is_empty()).then(|| {
        Note::new(
            Code::CurveMisses,
            format!("The counts of {name} are {stretches}. The model may lack something there."),
        )
    });
    let too_narrow = (fit.wandering.is_none() && residuals.variance_of_sums() > TOO_VARIABLE).then(|| {
        let cause = format!("The misses of {name} are too large, or run together too much, for this family, so the intervals are too narrow. Leave ");
        Note::new(Code::IndependentMisses, Message::from(cause) + Setting::Family + " out.")
    });
    Ok(missed.into_iter().chain(too_narrow).collect())
}

/// The cases in a count. A hidden one misses its `mean` only beyond its range.
fn nearest(count: &Count, mean: f64) -> f64 {
    mean.clamp(count.cases - count.slack, count.cases + count.slack)
}

impl Residuals<'_> {
    /// The cases in a stretch, and those that the curve gives it.
    fn totals(&self, stretch: Range<usize>) -> [f64; 2] {
        [
            stretch
                .clone()
                .map(|index| nearest(&self.series.counts[index], self.means[index]))
                .sum(),
            self.means[stretch].iter().sum(),
        ]
    }

    fn tenths(&self) -> impl Iterator<Item = Range<usize>> + Clone {
        let (count, length) = (self.means.len(), self.means.len().div_ceil(10));
        (0..count).step_by(length).map(move |start| start..count.min(start + length))
    }

    fn misplaced(&self) -> f64 {
        let totals = self.tenths().map(|tenth| self.totals(tenth));
        let all = self.totals(0..self.means.len()).iter().sum::<f64>();
        totals.map(|[cases, expected]| (cases - expected).abs()).sum::<f64>()
            / all.max(2.0 * FEW_CASES)
    }

    /// The variance of the sums of the scores over each tenth, as a multiple of that of independent ones.
    fn variance_of_sums(&self) -> f64 {
        self.tenths().map(|tenth| self.scores[tenth].iter().sum::<f64>().powi(2)).sum::<f64>()
            / self.scores.len() as f64
    }

    /// The stretch in which the misses with this sign add up to most, beyond one standard deviation each.
    fn worst_stretch(&self, sign: f64) -> Range<usize> {
        let (mut best, mut start, mut sum) = ((0.0, 0..0), 0, 0.0);
        for (index, score) in self.scores.iter().enumerate() {
            if sum <= 0.0 {
                (start, sum) = (index, 0.0);
            }
            sum += sign * score - 1.0;
            if sum > best.0 {
                best = (sum, start..index + 1);
            }
        }
        best.1
    }

    /// How a stretch misses the curve, if it does so noticeably.
    fn described(&self, stretch: Range<usize>) -> Option<String> {
        let score =
            self.scores[stretch.clone()].iter().sum::<f64>() / (stretch.len() as f64).sqrt();
        let [cases, expected] = self.totals(stretch.clone());
        let size = match cases / expected {
            ratio if !(score.abs() > NOTICEABLE[1] && ratio.max(ratio.recip()) > NOTICEABLE[0]) => {
                return None;
            }
            ratio @ 2.0.. => format!("{} times the curve", significant(ratio, 2)),
            ratio @ 1.0.. => format!("{:.0}% above the curve", 100.0 * (ratio - 1.0)),
            ratio => format!("{:.0}% below the curve", 100.0 * (1.0 - ratio)),
        };
        Some(match &self.series.reported.counts[stretch] {
            [first, .., last] => format!("{size} from {} to {}", first.time, last.time),
            only => format!("{size} at {}", only.first()?.time),
        })
    }
}
