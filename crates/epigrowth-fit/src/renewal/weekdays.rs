//! The level of each day of the week, which may change slowly, as habits of reporting do.

use super::noise::Noise;
use super::{Report, Window, summed_nearby};

/// For each week, the level of each of its days and the variance of that level's logarithm. With no week, all are 1.
#[derive(Clone, Debug, Default)]
pub(super) struct Weekdays {
    weeks: Vec<[Level; 7]>,
    /// Whether the days differ by far more than chance would make them.
    pub(super) is_clear: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    pub(super) value: f64,
    /// The variance of the level's logarithm.
    pub(super) variance: f64,
}

/// What a week counts for in the next one's levels. Habits may be fixed, or change within months or weeks.
const DECAYS: [f64; 3] = [1.0, 0.85, 0.6];
/// The variance of the levels' logarithms that is expected before any counts, and the days that it counts for.
const EXPECTED_VARIANCE: f64 = 0.003;
const PRIOR_WEIGHT: f64 = 1.0;
/// The days clearly differ once their variance is this many times that by chance.
const CLEAR: f64 = 3.0;

impl Weekdays {
    /// The level of a window, which for one beyond the reports is that of their last week.
    pub(super) fn level(&self, window: Window) -> Level {
        let week = |day: u32| {
            self.weeks
                .get(day as usize / 7)
                .or(self.weeks.last())
                .map(|week| week[day as usize % 7])
        };
        window.day.and_then(week).unwrap_or(Level { value: 1.0, variance: 0.0 })
    }

    /// The levels that suit some reports, which would have these `means` on an average day.
    pub(super) fn fitted(&self, reports: &[Report], means: &[f64], noise: &Noise) -> Self {
        let Some(weeks) = reports
            .iter()
            .filter_map(|report| report.window.day)
            .max()
            .map(|last| last as usize / 7 + 1)
        else {
            return Self::default();
        };
        // For each day and week: its count over its mean, times the weight of that; the weight; and the time covered.
        let mut days = [(); 7].map(|()| [(); 3].map(|()| vec![0.0; weeks]));
        for (index, (report, mean)) in reports.iter().zip(means).enumerate() {
            let Some(day) = report.window.day.map(|day| day as usize) else { continue };
            let level = self.level(report.window).value;
            let weight = noise.information(index, mean * level) / level;
            let own = [
                weight * noise.cases(index) / mean,
                weight,
                report.window.end - report.window.start,
            ];
            days[day % 7].iter_mut().zip(own).for_each(|(sums, own)| sums[day / 7] += own);
        }
        let nearby = |decay: f64| {
            days.each_ref().map(|day| day.each_ref().map(|own| summed_nearby(own, decay)))
        };
        let [variance, by_chance] = variances(&nearby(DECAYS[1]));
        let prior = (PRIOR_WEIGHT * EXPECTED_VARIANCE + 6.0 * (variance - by_chance).max(0.0))
            / (PRIOR_WEIGHT + 6.0);
        let prior = prior.recip();
        // The decay that predicts each count best from the others.
        let missed = |sums: &[[Vec<f64>; 3]; 7]| -> f64 {
            let of_day = |([cases, weights, _], [all_cases, all_weights, _]): (
                &[Vec<f64>; 3],
                &[Vec<f64>; 3],
            )|
             -> f64 {
                let of_week = |week: usize| {
                    let others = (all_cases[week] - cases[week] + prior)
                        / (all_weights[week] - weights[week] + prior);
                    weights[week] * others - cases[week] * others.max(1e-9).ln()
                };
                (0..weeks).map(of_week).sum()
            };
            days.iter().zip(sums).map(of_day).sum()
        };
        let candidates = DECAYS.map(nearby).map(|sums| (missed(&sums), sums));
        let best = candidates.iter().map(|(missed, _)| *missed).fold(f64::INFINITY, f64::min);
        let sums = &candidates
            .iter()
            .find(|(missed, _)| *missed <= best + 1.0)
            .unwrap_or(&candidates[0])
            .1;
        let week = |week: usize| {
            let levels = sums.each_ref().map(|[cases, weights, _]| Level {
                value: (cases[week] + prior) / (weights[week] + prior),
                variance: (cases[week] + prior).recip(),
            });
            // Reporting moves cases between the days of a week, and keeps their number.
            let covered = sums.each_ref().map(|[.., covered]| covered[week] + 1e-300);
            let mean = levels
                .iter()
                .zip(covered)
                .map(|(level, covered)| level.value * covered)
                .sum::<f64>()
                / covered.iter().sum::<f64>();
            levels.map(|level| Level { value: level.value / mean, ..level })
        };
        Self { weeks: (0..weeks).map(week).collect(), is_clear: variance > CLEAR * by_chance }
    }
}

/// The variance of the days' raw levels, and the part of it that chance explains.
fn variances(days: &[[Vec<f64>; 3]; 7]) -> [f64; 2] {
    let (mut squares, mut by_chance, mut all) = (0.0, 0.0, 1e-300);
    for week in 0..days[0][0].len() {
        let [cases, weights] =
            [0, 1].map(|part| days.iter().map(|day| day[part][week]).sum::<f64>());
        for [own_cases, own_weights, _] in days.iter().filter(|day| day[1][week] > 0.0) {
            squares +=
                own_weights[week] * (own_cases[week] / own_weights[week] - cases / weights).powi(2);
            // Weighted sums have less noise than their weights alone would suggest.
            by_chance += 0.6;
        }
        all += weights;
    }
    [squares / all, by_chance / all]
}
