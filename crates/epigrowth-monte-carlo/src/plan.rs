use std::ops::Range;

use epigrowth_lotka_euler::Error;
use epigrowth_profile::curve::Piece;
use epigrowth_profile::{Chance, Curve, Sampler};
use serde::{Deserialize, Serialize};

use crate::points::{Points, Spacing};
use crate::thinning::Edge;
use crate::{Cdfs, Grid, Measure};

/// How many independent replicates make a sample. Their spread gives its standard error.
pub const REPLICATES: usize = 32;
/// How many curves a sampler is told of in advance.
const PREPARED_DRAWS: u64 = 256;

/// Everything that decides an estimate, apart from the profile and the number of curves.
///
/// ```
/// use epigrowth_monte_carlo::{Chunk, Estimator, Formula, Grid, SamplingPlan};
/// use epigrowth_profile::{Contacts, Gamma, Profile};
///
/// // An edge escapes an exponential total of mean 1 half of the time.
/// let total = Gamma::exponential_from_mean(1.0)?;
/// let profile = Formula::new("a * exp(-t)", "40", [("a", total.into())])?;
/// let plan = SamplingPlan { estimator: Estimator::Integration, seed: 1, scale: 1.0, grid: Grid::default() };
/// let mut sampler = profile.sampler(plan.grid.fineness)?;
/// let measure = plan.run(&mut *sampler, &Chunk { replicate: 0, points: 0..1024 })?;
/// assert!((measure.mass(Contacts::First) - 0.5).abs() < 1e-3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct SamplingPlan {
    /// How first contacts are counted.
    pub estimator: Estimator,
    /// The seed of every replicate.
    pub seed: u64,
    /// The scale of infectivity. The same curves are drawn at every scale.
    pub scale: f64,
    /// How finely time is divided.
    pub grid: Grid,
}

/// A way to count first contacts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Estimator {
    /// Integrates Λ e^(-H) along each curve, over scrambled Sobol points.
    Integration,
    /// Draws one first contact for each curve, over independent points.
    Thinning,
}

/// Some of one replicate's curves.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Chunk {
    /// Which replicate, from 0.
    pub replicate: usize,
    /// The indices of the curves.
    pub points: Range<u64>,
}

impl Chunk {
    /// The chunks that give every replicate these points, in the order in which to add them.
    pub fn cover(points: Range<u64>) -> impl Iterator<Item = Self> {
        const LONGEST: u64 = 2048;
        let blocks = points.start / LONGEST..points.end.div_ceil(LONGEST);
        let blocks = blocks.map(move |block| {
            points.start.max(block * LONGEST)..points.end.min((block + 1) * LONGEST)
        });
        blocks.flat_map(|points| {
            (0..REPLICATES).map(move |replicate| Self { replicate, points: points.clone() })
        })
    }
}

impl SamplingPlan {
    /// The measure of one chunk. `sampler` must have the grid's fineness.
    ///
    /// # Errors
    ///
    /// If a curve cannot be drawn, or has no end.
    pub fn run(&self, sampler: &mut dyn Sampler, chunk: &Chunk) -> Result<Measure, Error> {
        let mut measure = Measure::new(self.grid.fineness);
        self.each_curve(sampler, chunk, |curve, chance| self.add(curve, chance, &mut measure))?;
        Ok(measure)
    }

    /// How many contacts the curves of one chunk have made by each of `times`, which rise.
    ///
    /// # Errors
    ///
    /// If a curve cannot be drawn.
    pub fn cdfs(
        &self,
        sampler: &mut dyn Sampler,
        chunk: &Chunk,
        times: &[f64],
    ) -> Result<Cdfs, Error> {
        let mut cdfs = Cdfs::new(times.len());
        self.each_curve(sampler, chunk, |curve, _| {
            cdfs.include(curve, times);
            Ok(())
        })?;
        Ok(cdfs)
    }

    /// Draws one person, and adds their contacts to `measure`.
    pub(crate) fn add_person(
        &self,
        sampler: &mut dyn Sampler,
        chance: &mut dyn Chance,
        measure: &mut Measure,
    ) -> Result<(), Error> {
        self.add(sampler.draw(chance)?.rescaled(self.scale, 1.0), chance, measure)
    }

    fn add(
        &self,
        curve: Curve<'_>,
        chance: &mut dyn Chance,
        measure: &mut Measure,
    ) -> Result<(), Error> {
        match self.estimator {
            Estimator::Integration => integrate(curve, self.grid, measure),
            Estimator::Thinning => {
                let mut edge = Edge::new(chance);
                let mass = walk(curve, self.grid, |piece, _| edge.pass(piece, chance, measure))?;
                measure.count(mass);
                Ok(())
            }
        }
    }

    /// Visits each curve of one chunk, with the uniforms of its point that it did not use.
    ///
    /// # Errors
    ///
    /// If a curve cannot be drawn, or `visit` gives one.
    pub fn each_curve(
        &self,
        sampler: &mut dyn Sampler,
        chunk: &Chunk,
        mut visit: impl FnMut(Curve<'_>, &mut dyn Chance) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let spacing = match self.estimator {
            Estimator::Thinning => Spacing::Random,
            Estimator::Integration if sampler.is_smooth() => Spacing::Even,
            Estimator::Integration => Spacing::Turned,
        };
        let points = Points::new(self.seed, chunk.replicate, chunk.points.start, spacing);
        chunk.points.clone().try_for_each(|index| {
            if (index - chunk.points.start).is_multiple_of(PREPARED_DRAWS) {
                let next = index..chunk.points.end.min(index + PREPARED_DRAWS);
                sampler.prepare_draws(&mut next.map(|index| Box::new(points.at(index)) as _))?;
            }
            let mut uniform = points.at(index);
            visit(sampler.draw(&mut uniform)?.rescaled(self.scale, 1.0), &mut uniform)
        })
    }
}

/// Adds a whole curve to `measure`.
pub(crate) fn integrate(curve: Curve<'_>, grid: Grid, measure: &mut Measure) -> Result<(), Error> {
    let mass = walk(curve, grid, |piece, before| measure.integrate(&piece.nodes(), before))?;
    measure.count(mass);
    Ok(())
}

/// Visits the parts of a curve on a grid, and returns its mass.
fn walk(curve: Curve<'_>, grid: Grid, mut visit: impl FnMut(&Piece, f64)) -> Result<f64, Error> {
    curve.pieces().try_fold(0.0, |before, piece| {
        if piece.width() == f64::INFINITY {
            let problem = "some cases never stop making contacts, so they cannot be sampled; \
                           let every case recover, or solve exactly";
            return Err(Error::Invalid(problem.into()));
        } else if !(piece.start() >= 0.0 && piece.width() >= 0.0 && piece.mass() >= 0.0) {
            return Err(Error::Invalid(
                "a sampler drew a negative or undefined time or rate".into(),
            ));
        } else if piece.start() + piece.width() > 1e300 || piece.mass() > 1e280 {
            return Err(Error::OutOfRange);
        }
        grid.split(&piece, before, &mut visit);
        Ok(before + piece.mass())
    })
}
