//! The mean time from infector to infectee in a model with cliques, over the transmissions of its early cases.
//!
//! A transmission straight from the case who brought infection into a clique is exact, as is every one on another
//! layer. Drawn outbreaks give only what the other members add to those, and take from them.

use epigrowth_branching::Shape;
use epigrowth_clique::{Curves, Route, Transmissions};
use epigrowth_lotka_euler::{Argument, Outcome};
use epigrowth_monte_carlo::{Chunk, REPLICATES};
use epigrowth_system::Error;

use super::assessment::spread_of;
use super::outbreaks::{first_points, in_each_shape, outbreaks_for_each_curve};
use crate::problem::Problem;
use crate::view::SystemView;

/// A generation time that was found from a sample.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GenerationTime {
    pub(crate) mean: f64,
    pub(crate) standard_error: f64,
    /// How many curves the outbreaks were drawn among.
    pub(crate) curves: u64,
}

/// The drawn generation time of the model with this `source`, which is solved as `spread`.
pub(crate) fn generation_time(
    problem: &Problem,
    view: SystemView<'_>,
) -> Result<GenerationTime, Error> {
    let undefined = || {
        Error::invalid(
            "the epidemic has no early spread, so there is no generation time; ask for a positive R0",
        )
    };
    let structure = view.population.structure();
    let rate = match view.own_kernel().root().map_err(|cause| view.growth_rate_error(&cause))? {
        Outcome::Root(rate) => rate,
        _ => Argument::ZERO,
    };

    let shapes = outbreaks_for_each_curve(view, |route| route != Route::Edge);
    let none = |(shape, _): &(Shape, f64)| vec![Transmissions::default(); shape.clique.pairs()];
    let mut replicates = vec![shapes.iter().map(none).collect::<Vec<_>>(); REPLICATES];
    let points = first_points(problem);
    let draw = |shape: &Shape, curves: &mut Curves, count, seed| {
        shape.clique.indirect_transmissions(curves, shape.scale, count, seed, rate.value())
    };
    let add = |shape: usize, chunk: &Chunk, found: Vec<Transmissions>| {
        let share = (chunk.points.end - chunk.points.start) as f64 / points as f64;
        let sums = replicates[chunk.replicate][shape].iter_mut();
        sums.zip(found).for_each(|(sum, found)| *sum = *sum + found * share);
    };
    if shapes.iter().any(|&(_, outbreaks)| outbreaks > 0.0) {
        in_each_shape(problem, &shapes, 0..points, draw, add).map_err(Error::of_sampling)?;
    }

    let found = structure.early_transmissions(view.infection, rate, &replicates);
    let found = found
        .map_err(|cause| Error::out_of_reach("the generation time", &cause))?
        .ok_or_else(undefined)?;
    let mean_of = |all: Transmissions| all.time / all.count;
    let whole: Transmissions = found.iter().copied().sum();
    let mean = Some(mean_of(whole)).filter(|mean| mean.is_normal()).ok_or_else(undefined)?;
    let standard_error = spread_of(found.iter().map(|&twice| mean_of(whole + twice) - mean));
    Ok(GenerationTime { mean, standard_error, curves: points * REPLICATES as u64 })
}
