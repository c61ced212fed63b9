//! Generation intervals, each ranked among those that a case of its infector's age can have shown.
//!
//! Under the model such ranks are uniform, whatever the degrees and the level of transmission.

use super::departure::{Departure, MIN_INFECTIONS, both_tails};
use super::premises::Premises;
use crate::phase::TIE;
use crate::{Phase, Theory};

/// How a log's generation intervals differ from the model's.
#[derive(Clone, Copy, Debug)]
pub struct Intervals {
    /// The departure of the mean interval. Its p-value covers both the location and the spread of the intervals.
    pub mean: Departure,
    /// By how many standard errors the intervals come late.
    pub lateness: f64,
    /// By how many standard errors the intervals are too spread out.
    pub spread: f64,
}

impl Intervals {
    /// Intervals whose mean is `ratio` times that expected, with this `error`.
    pub fn new(ratio: f64, error: f64, lateness: f64, spread: f64) -> Self {
        let p_value = (2.0 * both_tails(lateness.abs().max(spread.abs()))).min(1.0);
        Self { mean: Departure { ratio, error, p_value }, lateness, spread }
    }
}

const QUANTILES: usize = 1000;

/// Something that is measured of each interval, and has a mean of 0 under the model.
#[derive(Default)]
struct Statistic {
    sum: f64,
    /// The sum of the squares of each family's total.
    squares: f64,
    /// The variance of the sum, were all intervals independent.
    if_independent: f64,
    /// The total of each infector's family, in the run at hand.
    families: Vec<f64>,
}

impl Statistic {
    fn begin_run(&mut self, cases: usize) {
        self.families.resize(cases, 0.0);
    }

    fn add(&mut self, parent: usize, weight: f64, term: f64, variance: f64) {
        self.families[parent] += weight * term;
        self.if_independent += weight * weight * variance;
    }

    /// Siblings share their infector's curve, so only families are independent.
    fn end_run(&mut self) {
        for family in self.families.drain(..) {
            self.sum += family;
            self.squares += family * family;
        }
    }

    fn variance(&self) -> f64 {
        self.squares.max(self.if_independent)
    }
}

pub(super) fn compare(
    theory: &Theory,
    phases: &[Phase<'_>],
    premises: Premises,
) -> Option<Intervals> {
    let cdf = &theory.generation;
    let Premises { resolution, doubt, .. } = premises;
    let mut integral = vec![0.0];
    for cell in 0..QUANTILES {
        let quantile = cdf.quantile((cell as f64 + 0.5) / QUANTILES as f64);
        integral.push(integral[cell] + quantile / QUANTILES as f64);
    }
    let mean_of_earliest = |share: f64| {
        let position = share * QUANTILES as f64;
        let cell = (position as usize).min(QUANTILES - 1);
        (integral[cell] + (position - cell as f64) * (integral[cell + 1] - integral[cell])) / share
    };

    let mut location = Statistic::default();
    let mut spread = Statistic::default();
    let mut length = Statistic::default();
    let mut count = 0.0;
    let mut expected_length = 0.0;
    for phase in phases {
        for statistic in [&mut location, &mut spread, &mut length] {
            statistic.begin_run(phase.count());
        }
        for [parent, child] in phase.transmissions() {
            let start = phase.cases[parent].time;
            let time = phase.cases[child].time;
            let shown = cdf.at(phase.end - start);
            let weight = 1.0 / phase.states[child].open;
            // The infection that ends a phase always ranks last.
            if shown <= 0.0 || phase.is_cut && child + 1 == phase.count() {
                continue;
            }
            // An interval on an atom stands for all the ranks that the atom spans.
            let slack = resolution + TIE * time.abs();
            let centred_rank = |interval: f64| (cdf.at(interval) / shown).min(1.0) - 0.5;
            let low = centred_rank(time - start - slack);
            let high = centred_rank(time - start + slack);
            let expected = mean_of_earliest(shown);
            location.add(parent, weight, shown * low.midpoint(high), shown.powi(2) / 12.0);
            let mean_square = (low * low + low * high + high * high) / 3.0;
            spread.add(
                parent,
                weight,
                shown * shown * (mean_square - 1.0 / 12.0),
                shown.powi(4) / 180.0,
            );
            length.add(parent, weight, time - start - expected, resolution.powi(2));
            count += 1.0;
            expected_length += weight * expected;
        }
        for statistic in [&mut location, &mut spread, &mut length] {
            statistic.end_run();
        }
    }
    // Late intervals delay a cut, which leans each run by about one term. More runs do not undo that.
    let cuts = 2.0 * phases.iter().filter(|phase| phase.is_cut && phase.count() > 0).count() as f64;
    let inflation = 1.0 + cuts * cuts / count + doubt * doubt * count;
    let error = |statistic: &Statistic| f64::sqrt(statistic.variance() * inflation);
    let score = |statistic: &Statistic| statistic.sum / error(statistic).max(f64::MIN_POSITIVE);
    (count >= MIN_INFECTIONS && expected_length > 0.0).then(|| {
        let ratio = 1.0 + length.sum / expected_length;
        Intervals::new(ratio, error(&length) / expected_length, score(&location), score(&spread))
    })
}
