//! Small samples, which choose a grid and start a calibration.

use std::sync::Arc;

use epigrowth_lotka_euler::{Error, Transform};
use epigrowth_monte_carlo::{Estimator, Grid, SamplingPlan};
use epigrowth_profile::{Contacts, Fineness, Profile, Sampler, Totals, WithTurnover};

use super::by_scale::{ByScale, Scale};
use super::sample::{Integrals, Sample};
use crate::mixing::Mixing;
use crate::problem::{Problem, StandIn};

/// A profile at any infectivity, from one small set of curves, on a grid that suits each.
///
/// The same curves make its transforms smooth in the infectivity, so calibration can search on it.
#[derive(Debug)]
pub(crate) struct Pilot {
    problem: Problem,
    /// How many curves each replicate has.
    points: u64,
    drawn: ByScale<Integrals>,
    others: Vec<Self>,
}

const POINTS: u64 = 32;
/// With more contacts than this every edge transmits at once, and curves take long to integrate.
const SATURATED: f64 = 1e9;

impl Pilot {
    pub(crate) fn new(problem: &Problem) -> Self {
        Self::of(problem, POINTS)
    }

    /// One that is large enough to give a bound to three digits, and too slow for an ordinary search.
    pub(crate) fn large(problem: &Problem) -> Self {
        Self::of(problem, 16 * POINTS)
    }

    fn of(problem: &Problem, points: u64) -> Self {
        let others = problem.others().map(|other| Self::of(&other, points)).collect();
        Self { problem: problem.clone(), points, drawn: ByScale::new(), others }
    }

    fn at(&self, scale: Scale) -> Result<Arc<Integrals>, Error> {
        self.drawn.get_or_make(scale, || self.draw(scale))
    }

    fn draw(&self, scale: Scale) -> Result<Integrals, Error> {
        if let Some((earlier, integrals)) = self.drawn.known().first()
            && integrals.pooled.mass(Contacts::All) * scale.factor / earlier.factor > SATURATED
        {
            return Err(Error::OutOfRange);
        }
        let (problem, plan) = self
            .problem
            .at(SamplingPlan { scale: 1.0, ..plan(&self.problem, scale.factor)? }, scale);
        Integrals::draw(&problem, plan, self.points)
    }
}

impl StandIn for Pilot {
    fn others(&self) -> &Vec<Self> {
        &self.others
    }
}

impl Profile for Pilot {
    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        Ok(self.at(scale.into())?.transform(of))
    }

    fn with_turnover(&self) -> Option<WithTurnover<'_>> {
        Some(Box::new(|scale, turnover| {
            Ok(self.at(Scale::with_turnover(scale, turnover))?.transform(Contacts::All))
        }))
    }

    fn sampler(&self, fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        self.problem.system.profile.sampler(fineness)
    }

    fn totals(&self) -> Option<Totals> {
        Some(self.at(1.0.into()).ok()?.pooled.totals())
    }
}

/// A plan to integrate curves at this scale, on a grid that a few of them show to suit the growth rates.
pub(super) fn plan(problem: &Problem, scale: f64) -> Result<SamplingPlan, Error> {
    let grid = Grid { fineness: problem.sampling.fineness, ..Grid::default() };
    let mut plan = SamplingPlan {
        estimator: Estimator::Integration,
        seed: problem.sampling.seed,
        scale,
        grid,
    };
    loop {
        // Too coarse a grid understates a fast rate, so this may take several rounds.
        let rate = fastest_rate(&Sample::draw(problem, plan, 2)?);
        let is_near = plan.grid.early_width * rate < 40.0;
        plan.grid = plan.grid.for_rate(rate);
        if is_near || rate == 0.0 {
            return Ok(plan);
        }
    }
}

/// The largest size of any growth rate that `sample` gives.
pub(super) fn fastest_rate(sample: &Sample) -> f64 {
    let view = sample.view();
    let rate = |mixing| view.kernel(mixing).root().ok()?.rate();
    [Mixing::Homogeneous, view.own()].into_iter().filter_map(rate).map(f64::abs).fold(0.0, f64::max)
}
