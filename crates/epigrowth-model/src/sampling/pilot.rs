//! Small samples, which choose a grid and start a calibration.

use std::sync::Arc;

use epigrowth_lotka_euler::{Error, Transform};
use epigrowth_monte_carlo::{Estimator, Grid, SamplingPlan};
use epigrowth_profile::{Contacts, Fineness, Profile, Sampler, Totals, WithTurnover};

use super::by_scale::{ByScale, Scale};
use super::sample::{Integrals, Sample};
use super::source::SampleSource;
use crate::process::{Mixing, StandIn};

/// A profile at any infectivity, from one small set of curves, on a grid that suits each.
///
/// The same curves make its transforms smooth in the infectivity, so calibration can search on it.
#[derive(Debug)]
pub(crate) struct Pilot {
    source: SampleSource,
    /// How many curves each replicate has.
    points: u64,
    drawn: ByScale<Integrals>,
    exempt: Option<Box<Self>>,
}

const POINTS: u64 = 32;
/// With more contacts than this every edge transmits at once, and curves take long to integrate.
const SATURATED: f64 = 1e9;

impl Pilot {
    pub(crate) fn new(source: &SampleSource) -> Self {
        Self::of(source, POINTS)
    }

    /// One that is large enough to give a bound to three digits, and too slow for an ordinary search.
    pub(crate) fn large(source: &SampleSource) -> Self {
        Self::of(source, 16 * POINTS)
    }

    fn of(source: &SampleSource, points: u64) -> Self {
        let exempt = source.exempt().map(|source| Box::new(Self::of(&source, points)));
        Self { source: source.clone(), points, drawn: ByScale::new(), exempt }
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
        let (source, plan) =
            self.source.at(SamplingPlan { scale: 1.0, ..plan(&self.source, scale.factor)? }, scale);
        Integrals::draw(&source, plan, self.points)
    }
}

impl StandIn for Pilot {
    fn exempt(&self) -> Option<&Self> {
        self.exempt.as_deref()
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
        self.source.process.profile.sampler(fineness)
    }

    fn totals(&self) -> Option<Totals> {
        Some(self.at(1.0.into()).ok()?.pooled.totals())
    }
}

/// A plan to integrate curves at this scale, on a grid that a few of them show to suit the growth rates.
pub(super) fn plan(source: &SampleSource, scale: f64) -> Result<SamplingPlan, Error> {
    let grid = Grid { fineness: source.sampling.fineness, ..Grid::default() };
    let mut plan =
        SamplingPlan { estimator: Estimator::Integration, seed: source.sampling.seed, scale, grid };
    loop {
        // Too coarse a grid understates a fast rate, so this may take several rounds.
        let rate = fastest_rate(&Sample::draw(source, plan, 2)?);
        let is_near = plan.grid.early_width * rate < 40.0;
        plan.grid = plan.grid.for_rate(rate);
        if is_near || rate == 0.0 {
            return Ok(plan);
        }
    }
}

/// The largest size of any growth rate that `sample` gives.
pub(super) fn fastest_rate(sample: &Sample) -> f64 {
    let spread = sample.spread();
    let rate = |mixing| spread.kernel(mixing).root().ok()?.rate();
    [Mixing::Homogeneous, spread.own()]
        .into_iter()
        .filter_map(rate)
        .map(f64::abs)
        .fold(0.0, f64::max)
}
