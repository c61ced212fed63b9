//! What a model expects of a log, and how far that can be trusted.

use epigrowth_degree::{DegreeDistribution, DegreeTable, NegativeBinomial, Poisson};
use epigrowth_model::{Code, Error, Model, Note, Quantity};
use epigrowth_profile::Contacts;
use epigrowth_simulation::{Case, Random, Theory};
use epigrowth_text::percent;

use crate::early;
use crate::population::Population;

pub(super) struct Expected {
    pub(super) theory: Theory,
    pub(super) r0: f64,
    pub(super) growth_rate: Option<f64>,
    pub(super) generation_time: Option<f64>,
    /// |r| + 1 / the generation time: the share of infections that one unit of time is worth.
    pub(super) pace: f64,
    /// E\[X (X - 1)\] for the offspring X of an early case.
    pub(super) pairs: f64,
    pub(super) are_pairs_known: bool,
    /// The relative error in the infections that it expects.
    pub(super) doubt: f64,
    pub(super) depletion_doubt: f64,
    pub(super) notes: Vec<Note>,
}

impl Expected {
    pub(super) fn of(
        model: &Model,
        people: u32,
        runs: &[Vec<Case>],
        seed: u64,
    ) -> Result<Self, Error> {
        let degrees = model.network().map(|network| network.degrees());
        let only_moments = degrees.filter(|degrees| degrees.probabilities().is_none());
        let population = match only_moments {
            Some(degrees) => Population::random(people, &*with_same_moments(degrees)?)?,
            None => Population::of(model, Some(people.into()))?,
        };
        // A longer phase has less noise, but leans more on the correction for depletion.
        let outbreaks = runs.iter().filter(|run| run.len() > people as usize / 100).count().max(1);
        let used_up = (400.0 / (f64::from(people) * outbreaks as f64)).cbrt().clamp(0.01, 0.25);
        let theory = early::theory(model, population.depletion(used_up))?;
        let solution = model.solve()?;
        let r0 = early::own(&solution, Quantity::R0).filter(|&r0| r0 > 0.0).ok_or_else(|| {
            Error::invalid(
                "the model has no onward spread to check, since its R0 is 0; check its degrees",
            )
        })?;

        let mut notes = Vec::from_iter(only_moments.map(|_| {
            Note::new(Code::OnlyMoments,
                "The degrees are known only by their mean and variance, so the errors are wider, and the \
                 variance of offspring cannot be checked.",
            )
        }));
        let sampling_error = solution.standard_error(solution.own(Quantity::R0));
        let mut doubt = sampling_error.map_or(0.0, |error| 2.0 * error / r0);
        if let Some(graph) = solution.graph.as_ref().map(|graph| &graph.summary) {
            let eigenvalue = graph.non_backtracking_eigenvalue.unwrap_or(0.0);
            let departure =
                (eigenvalue / graph.excess_degree - 1.0).hypot(graph.clustering.unwrap_or(0.0));
            doubt = doubt.hypot(departure);
            let message = format!(
                "The theory is for a random network with this graph's degrees. Its triangles and correlations \
                 add {} to the errors. For a sharper test, run the simulator on a random graph.",
                percent(departure)
            );
            notes.push(Note::new(Code::ExactByDegrees, message));
        }
        let growth_rate = early::own(&solution, Quantity::GrowthRate);
        let generation_time = early::own(&solution, Quantity::GenerationTime);
        Ok(Self {
            r0,
            growth_rate,
            generation_time,
            pace: growth_rate.map_or(0.0, f64::abs)
                + generation_time.map_or(0.0, f64::recip).min(1e300),
            pairs: theory.depletion.onward_pairs() * both_transmit(model, r0, seed)?,
            are_pairs_known: only_moments.is_none() && solution.graph.is_none(),
            doubt,
            depletion_doubt: if only_moments.is_some() { 0.5 } else { 0.1 },
            theory,
            notes,
        })
    }

    /// The age by which a case has made all but a trace of its infections, as growth weighs them.
    pub(super) fn settling_time(&self) -> f64 {
        const TRACE: f64 = 0.003;
        let rate = self.growth_rate.unwrap_or(0.0).max(0.0);
        let ages = (1..=20)
            .map(|step| TRACE.powf(f64::from(step) / 20.0))
            .map(|left| (left, self.theory.generation.quantile(1.0 - left)));
        ages.filter(|(left, age)| left * (-rate * age).exp() <= 1.001 * TRACE)
            .map(|(_, age)| age)
            .fold(f64::MAX, f64::min)
    }
}

/// E\[(1 - e^-A)²\]: the chance that two edges of one case both transmit. With no network, E\[A²\].
fn both_transmit(model: &Model, r0: f64, seed: u64) -> Result<f64, Error> {
    const CURVES: u32 = 100_000;
    let has_edges = model.system().population.has_edges();
    if !model.system().profile.is_exact() {
        let mut sampler = early::sampler(model)?;
        let mut random = Random::new(seed, 1 << 61);
        let square = |_| {
            let total = sampler.draw(&mut random).map_err(Error::of_sampling)?.total();
            Ok(if has_edges { (-total).exp_m1().powi(2) } else { total * total })
        };
        return Ok((0..CURVES).map(square).sum::<Result<f64, Error>>()? / f64::from(CURVES));
    }
    let transmissibility = |scale| {
        let first = model.system().profile.transform(Contacts::First, scale);
        first
            .and_then(|mut first| first.at(0.0.into()))
            .map(|point| point.value())
            .map_err(|cause| Error::out_of_reach("the variance of offspring", &cause))
    };
    let at_scale = |scale| {
        Ok::<_, Error>(
            (2.0 * transmissibility(scale)? - transmissibility(2.0 * scale)?) / (scale * scale),
        )
    };
    if has_edges {
        return at_scale(1.0);
    }
    // That is its limit at a scale of 0, which two small scales give to second order.
    let small = 1e-5 / r0;
    Ok(2.0 * at_scale(small)? - at_scale(2.0 * small)?)
}

/// A whole distribution with the same mean and excess degree, or as near as whole degrees come.
fn with_same_moments(
    degrees: &dyn DegreeDistribution,
) -> Result<Box<dyn DegreeDistribution>, Error> {
    let mean = degrees.mean();
    let variance = mean * (degrees.excess_degree() + 1.0 - mean);
    if variance > mean {
        return Ok(Box::new(NegativeBinomial::from_mean_variance(mean, variance)?));
    }
    // Mix Poisson degrees with the two that lie nearest to the mean.
    let below = mean.floor() as u64;
    let above = mean.fract();
    let min = above * (1.0 - above);
    let share = ((variance - min) / (mean - min)).clamp(0.0, 1.0);
    let poisson = Poisson::new(mean)?;
    let spread =
        poisson.probabilities().into_iter().flatten().map(|(degree, p)| (degree, share * p));
    let even = [(below, (1.0 - share) * (1.0 - above)), (below + 1, (1.0 - share) * above)];
    let (degrees, weights): (Vec<u64>, Vec<f64>) = spread.take(1 << 22).chain(even).unzip();
    Ok(Box::new(DegreeTable::new(&degrees, &weights)?))
}
