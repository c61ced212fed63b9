use crate::count::LnGrowth;
use crate::growth_fit::LnMean;
use crate::likelihood::ProfileLikelihood;
use crate::{Count, Family, GrowthFit, root};

/// Independent counts whose mean grows as e^(rt), fitted by maximum likelihood.
#[derive(Clone, Debug)]
pub struct Regression {
    /// By group, and then by time. A group with no case says nothing of growth, and is left out.
    pub(crate) counts: Vec<Count>,
    /// All of the counts, in the order in which they were given.
    given: Vec<Count>,
    family: Family,
    rate: f64,
    pub(crate) best: ProfileLikelihood,
    /// The points, less the levels and the rate.
    pub(crate) freedom: f64,
    /// By how much errors exceed those of these counts, since some of them are only guesses.
    pub(crate) inflation: f64,
}

/// Why counts have no growth rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FitError {
    /// They are all 0.
    NoCases,
    /// There must be at least this many.
    TooFewPoints(usize),
    /// Every case is at the first time, or every one at the last, so the best rate is infinite.
    OnlyAtOneEnd,
}

impl Regression {
    /// Fits `counts`, whose times differ.
    ///
    /// # Errors
    ///
    /// If they have no finite best rate, or leave nothing over to judge it by.
    pub fn new(counts: &[Count], family: Family) -> Result<Self, FitError> {
        let given = counts.to_vec();
        let mut sorted = given.clone();
        sorted.sort_by(|a, b| a.group.cmp(&b.group).then(a.time.total_cmp(&b.time)));
        let has_cases = |counts: &[Count]| counts.iter().any(|count| count.cases > 0.0);
        let groups: Vec<&[Count]> =
            sorted.chunk_by(|a, b| a.group == b.group).filter(|group| has_cases(group)).collect();
        let counts = groups.concat();
        if counts.is_empty() && !sorted.is_empty() {
            return Err(FitError::NoCases);
        } else if counts.len() < groups.len() + 2 {
            return Err(FitError::TooFewPoints(
                groups.len().max(1) + 2 + sorted.len() - counts.len(),
            ));
        } else if !groups.iter().any(|group| has_cases(&group[1..]))
            || !groups.iter().any(|group| has_cases(&group[..group.len() - 1]))
        {
            return Err(FitError::OnlyAtOneEnd);
        }

        let (step, max) = step_and_max_rate(&counts);
        let best_rate = |family, start| {
            root::of_falling(
                |rate| ProfileLikelihood::at(&counts, family, rate).slope_in_rate(&counts),
                start,
                step,
                [-max, max],
            )
        };
        let mut rate = best_rate(Family::Poisson, 0.0).ok_or(FitError::OnlyAtOneEnd)?;
        if family != Family::Poisson {
            // A few large counts can fit tightly at one rate, and all of them loosely at another.
            let height =
                |rate: &f64| ProfileLikelihood::at(&counts, family, *rate).ln_likelihood(&counts);
            let peaks = [rate, rough_rate(&counts)]
                .into_iter()
                .filter_map(|start| best_rate(family, start));
            rate = peaks
                .max_by(|a, b| height(a).total_cmp(&height(b)))
                .ok_or(FitError::OnlyAtOneEnd)?;
        }
        let best = ProfileLikelihood::at(&counts, family, rate);
        let freedom = (counts.len() - groups.len() - 1) as f64;
        Ok(Self { counts, given, family, rate, best, freedom, inflation: 1.0 })
    }

    /// The logarithm of the probability of the counts, at the best fit.
    pub fn ln_probability(&self) -> f64 {
        let saturated = |count: &Count| match count.cases {
            0.0 => 0.0,
            cases @ ..1e6 => cases * cases.ln() - cases - libm::lgamma(cases + 1.0),
            cases => -0.5 * (std::f64::consts::TAU * cases).ln(),
        };
        self.best.ln_likelihood(&self.counts) + self.counts.iter().map(saturated).sum::<f64>()
    }

    /// The score that stands for this normal one, given that the dispersion was fitted too.
    fn widened(&self, score: f64) -> f64 {
        match self.family {
            Family::Poisson => score,
            Family::NegativeBinomial => {
                xsf::stdtri(self.freedom, xsf::ndtr(-score.abs())).copysign(score)
            }
        }
    }

    /// The logarithm of the mean of `count`, averaged over the groups.
    pub(crate) fn ln_mean(&self) -> impl Fn(Count) -> LnMean {
        let growth = |count: Count| count.ln_growth(self.rate, self.counts[0].time);
        let firsts = (0..self.counts.len())
            .filter(|&i| i == 0 || self.counts[i - 1].group != self.counts[i].group);
        let levels: Vec<f64> =
            firsts.map(|i| self.best.means[i].ln() - growth(self.counts[i]).value).collect();
        let top = levels.iter().copied().fold(f64::MIN, f64::max);
        let level = top
            + (levels.iter().map(|level| (level - top).exp()).sum::<f64>() / levels.len() as f64)
                .ln();
        let weight: f64 = self.best.weights().sum();
        let centre =
            self.best.weights().zip(&self.best.slopes).map(|(w, slope)| w * slope).sum::<f64>()
                / weight;
        let error = self.standard_error();
        move |count| {
            let LnGrowth { value, slope } = growth(count);
            let standard_error = weight.sqrt().recip().hypot((slope - centre) * error);
            LnMean { value: level + value, standard_error }
        }
    }
}

impl GrowthFit for Regression {
    fn rate(&self) -> f64 {
        self.rate
    }

    /// The error is that from the information at the best fit.
    fn standard_error(&self) -> f64 {
        let slopes = self.best.centred(&self.counts, self.best.slopes.clone());
        self.inflation / self.best.product(&slopes, &slopes).sqrt()
    }

    /// The bound is that of the profile likelihood.
    ///
    /// With a fitted dispersion, the likelihood may fall by what Student's t allows in normal regression.
    fn bound(&self, score: f64) -> Option<f64> {
        let points = self.counts.len() as f64;
        let widened = self.widened(score);
        let allowed = match self.family {
            Family::Poisson => score * score,
            Family::NegativeBinomial => points * (widened * widened / self.freedom).ln_1p(),
        };
        let top = self.best.ln_likelihood(&self.counts);
        let room = |distance: f64| {
            let height = ProfileLikelihood::at(
                &self.counts,
                self.family,
                self.rate + distance.copysign(score),
            )
            .ln_likelihood(&self.counts);
            self.inflation * allowed.sqrt() - (2.0 * (top - height)).max(0.0).sqrt()
        };
        let (step, max) = step_and_max_rate(&self.counts);
        let distance = root::of_falling(
            room,
            0.0,
            (widened.abs() * self.standard_error()).min(step),
            [0.0, max],
        )?;
        Some(self.rate + distance.copysign(score))
    }

    fn overdispersion(&self) -> f64 {
        self.best.dispersion.recip()
    }

    fn band(&self, score: f64) -> Vec<[f64; 3]> {
        let ln_mean = self.ln_mean();
        self.given.iter().map(|&count| ln_mean(count).with_bounds(self.widened(score))).collect()
    }
}

/// The first step of a search for the rate of these `counts`, and the largest rate that floats can follow.
fn step_and_max_rate(counts: &[Count]) -> (f64, f64) {
    let times = || counts.iter().map(|count| count.time);
    let length = times().fold(f64::MIN, f64::max) - times().fold(f64::MAX, f64::min);
    (0.5 / length, 600.0 / length)
}

/// The slope of a straight line through the logarithms of the counts.
fn rough_rate(counts: &[Count]) -> f64 {
    let centre = counts.iter().map(|count| count.time).sum::<f64>() / counts.len() as f64;
    let sum = |term: &dyn Fn(&Count) -> f64| {
        counts.iter().map(|count| (count.time - centre) * term(count)).sum::<f64>()
    };
    sum(&|count| ((count.cases + 0.5) / count.span).ln()) / sum(&|count| count.time - centre)
}
