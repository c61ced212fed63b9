//! The columns of the mixed model.

use nalgebra::{DMatrix, DVector, MatrixXx2};

use super::Terms;
use crate::Count;
use crate::count::by_count;
use crate::rhythm::{HARMONICS, Rhythm};

/// The index of the logarithm of the first incidence, among the coefficients.
pub(super) const LEVEL: usize = 0;
/// The index of r.
pub(super) const RATE: usize = 1;
/// The index of the growth that is lost gradually by the last count, which is the first random coefficient.
pub(super) const LOSS: usize = 2;
/// The index of the bulge in that loss.
pub(super) const BULGE: usize = 3;
/// The index of the growth that is lost suddenly, at the first of the times at which it may be.
pub(super) const SUDDEN_LOSS: usize = 4;

/// The shares of the window at which growth may drop suddenly, as it does under a lockdown.
const SUDDEN_TIMES: [f64; 5] = [0.5, 0.6, 0.7, 0.8, 0.9];
/// The share of the window over which such a drop is spread.
const SUDDEN_LENGTH: f64 = 0.1;
/// The bulge to expect for each unit of loss. Growth falls fastest at first, since the best connected
/// people are infected first, and since incidence has the share still susceptible as a factor.
const SAG: f64 = 0.15;
pub(super) struct Design {
    pub(super) terms: Terms,
    /// A row for each count.
    pub(super) columns: DMatrix<f64>,
    /// How many columns come before those of the rhythm.
    pub(super) trend_columns: usize,
    /// What the length of each count adds to the logarithm of its mean.
    pub(super) ln_spans: DVector<f64>,
    /// What its length and the expected rhythm add together.
    pub(super) offsets: DVector<f64>,
    /// The length of a typical count.
    pub(super) step: f64,
    /// The time that the counts cover.
    pub(super) length: f64,
    /// The rate of a straight line through them.
    pub(super) rough_rate: f64,
}

impl Terms {
    /// The shares of the window at which growth may drop suddenly.
    pub(super) fn sudden_times(self) -> &'static [f64] {
        if self.slowing.is_some_and(|slowing| slowing.may_be_sudden) { &SUDDEN_TIMES } else { &[] }
    }
}

impl Design {
    pub(super) fn new(counts: &[Count], terms: Terms, rough_rate: f64) -> Self {
        let origin = counts[0].middle();
        let mut columns =
            vec![by_count(counts, |_| 1.0), by_count(counts, |count| count.middle() - origin)];
        if let Some(slowing) = terms.slowing {
            let shares = shares_so_far(counts, slowing.earlier_cases);
            let bulge = integral(counts, shares.iter().map(|share| share * (1.0 - share)));
            columns.push(-integral(counts, shares.iter().copied()) - SAG * &bulge);
            columns.push(bulge);
            let length = counts[counts.len() - 1].middle() - origin;
            columns.extend(terms.sudden_times().iter().map(|time| {
                let dropped = |count: &Count| {
                    let since = (count.middle() - origin) / length - time;
                    (since / SUDDEN_LENGTH + 0.5).clamp(0.0, 1.0)
                };
                -integral(counts, counts.iter().map(dropped))
            }));
        }
        let trend_columns = columns.len();
        let ln_spans = by_count(counts, |count| count.ln_growth(rough_rate, count.middle()).value);
        let mut offsets = ln_spans.clone();
        if let Some(rhythm) = terms.rhythm {
            let waves: Vec<_> = counts.iter().map(|&count| rhythm.harmonics(count)).collect();
            let column = |wave| DVector::from_fn(counts.len(), |index, _| waves[index][wave]);
            columns.extend((0..HARMONICS).map(column));
            offsets += by_count(counts, |&count| rhythm.ln_level(count));
        }
        let length = Count::time_covered(counts);
        let columns = DMatrix::from_columns(&columns);
        let step = length / counts.len() as f64;
        Self { terms, columns, trend_columns, ln_spans, offsets, step, length, rough_rate }
    }

    /// The weights of the coefficients in r, and in all the growth that is lost by the last count.
    pub(super) fn rate_and_loss(&self) -> MatrixXx2<f64> {
        MatrixXx2::from_fn(self.columns.ncols(), |index, column| match column {
            0 => f64::from(index == RATE),
            _ => f64::from((LOSS..self.trend_columns).contains(&index) && index != BULGE),
        })
    }

    /// The rhythm to expect, with the departures from it that these `coefficients` have.
    pub(super) fn rhythm(&self, coefficients: &DVector<f64>) -> Rhythm {
        let departures = coefficients.iter().skip(self.trend_columns);
        self.terms.rhythm.unwrap_or_default().plus(departures.copied())
    }
}

/// The cases up to the middle of each count, as a share of those up to the last. Gaps are bridged.
fn shares_so_far(counts: &[Count], earlier_cases: f64) -> DVector<f64> {
    let before = earlier_cases + counts[0].cases / 2.0;
    let so_far = integral(counts, counts.iter().map(|count| count.incidence())).add_scalar(before);
    &so_far / so_far[counts.len() - 1]
}

/// The integral up to the middle of each count, from that of the first, of what has these `values` there.
fn integral(counts: &[Count], values: impl Iterator<Item = f64>) -> DVector<f64> {
    let points: Vec<(f64, f64)> = counts.iter().map(|count| count.middle()).zip(values).collect();
    let mut sum = 0.0;
    let sums = points.array_windows().map(|[(start, first), (end, last)]| {
        sum += (end - start) * first.midpoint(*last);
        sum
    });
    DVector::from_iterator(counts.len(), [0.0].into_iter().chain(sums))
}
