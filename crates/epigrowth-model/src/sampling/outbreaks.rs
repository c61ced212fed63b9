//! Draws outbreaks in those of a model's cliques whose times are not exact.

use std::ops::Range;
use std::sync::Arc;

use epigrowth_branching::{Drawn, Shape, Timings};
use epigrowth_clique::{Curves, Draws, Route, Tally};
use epigrowth_curve::CliqueSampling;
use epigrowth_lotka_euler::Error;
use epigrowth_monte_carlo::{Chunk, Estimator, Grid, REPLICATES, SamplingPlan};
use epigrowth_profile::{Fineness, Sampler};
use epigrowth_system::Calibration;
use epigrowth_text::significant;

use super::outbreak_errors;
use super::pilot::Pilot;
use super::settings::{Goal, Sampling};
use crate::problem::Problem;
use crate::view::SystemView;

/// The curves in each replicate, unless more are asked for, and the most that a precision may ask for.
const USUAL_POINTS: u64 = 128;
const MAX_POINTS: f64 = 1e6;
/// So few give three digits with an exact profile, in cliques of up to so many members.
const FEW_POINTS: u64 = 8;
const SMALL_CLIQUE: usize = 10;
/// How many ordered pairs of members are drawn for each curve, over all cliques.
const PAIRS: f64 = 1000.0;

impl Problem {
    /// Gives the model timings of its own, if it has cliques. Nothing is drawn until it is needed.
    #[inline]
    pub(crate) fn with_new_timings(mut self) -> Self {
        if self.system.population.has_cliques() {
            self.is_set_by_draws = false;
            self.timings = Some(self.new_timings());
        }
        self
    }

    pub(crate) fn new_timings(&self) -> Arc<Timings> {
        // Exact routes can be told from the others before anything is drawn.
        let problem = self.with_timings(Arc::new(Timings::new(|| Ok(Drawn::default()))));
        Arc::new(Timings::new(move || draw(&problem)))
    }

    /// Timings from a few draws at a multiple of the infectivity, if that changes any cliques whose times are drawn.
    pub(crate) fn rough_timings_at(&self, infectivity: f64) -> Option<Arc<Timings>> {
        self.view().drawn_shapes().find(|shape| !shape.is_pinned)?;
        let mut problem = self.rescaled(Calibration::new(infectivity, 1.0)).ok()?;
        problem.sampling.goal = Goal::Points(FEW_POINTS);
        Some(problem.new_timings())
    }

    /// How the cliques of a curve are drawn: in proportion to the curves that are drawn for its growth.
    pub(crate) fn clique_sampling(&self) -> CliqueSampling {
        let Sampling { seed, goal, threads, .. } = self.sampling;
        let is_fixed = matches!(goal, Goal::Points(_) | Goal::Rough);
        let effort = is_fixed.then(|| first_points(self) as f64 / USUAL_POINTS as f64);
        CliqueSampling { seed, effort, threads }
    }

    pub(crate) fn with_timings(&self, timings: Arc<Timings>) -> Self {
        Self { timings: Some(timings), ..self.clone() }
    }

    /// Does `work` on the model as it is solved, but with only a small sample if it needs one.
    pub(crate) fn roughly<T>(&self, work: impl FnOnce(SystemView<'_>) -> T) -> T {
        if self.is_sampled() { work(self.view_of(&Pilot::new(self))) } else { work(self.view()) }
    }
}

fn draw(problem: &Problem) -> Result<Drawn, Error> {
    let shapes =
        problem.roughly(|view| outbreaks_for_each_curve(view, |route| route == Route::Draws));
    let mut tallies = vec![vec![Tally::default(); REPLICATES]; shapes.len()];
    let mut points = 0..first_points(problem);
    loop {
        let tally = |shape: &Shape, curves: &mut Curves, count, seed| {
            shape.clique.draw(curves, shape.scale, count, seed)
        };
        let add = |shape: usize, chunk: &Chunk, found| tallies[shape][chunk.replicate].add(found);
        in_each_shape(problem, &shapes, points.clone(), tally, add)?;
        let by_shape = tallies.iter().cloned().map(Draws::new).collect();
        let drawn = Drawn { by_shape, curves: points.end * REPLICATES as u64 };
        if is_enough(problem, &drawn, points.end)? {
            return Ok(drawn);
        }
        points = points.end..2 * points.end;
    }
}

/// How many curves each replicate has, unless a precision asks for more.
pub(super) fn first_points(problem: &Problem) -> u64 {
    let are_small =
        || problem.view().routes().all(|(shape, _)| shape.clique.size() <= SMALL_CLIQUE);
    match problem.sampling.goal {
        Goal::Points(points) => points,
        Goal::Rough if !problem.is_sampled() && are_small() => FEW_POINTS,
        _ => USUAL_POINTS,
    }
}

/// Each shape, with how many outbreaks it gets. Those that matter most get most, if their route `is_drawn` at all.
pub(super) fn outbreaks_for_each_curve(
    view: SystemView<'_>,
    is_drawn: fn(Route) -> bool,
) -> Vec<(Shape, f64)> {
    let others = |shape: &Shape| (shape.clique.size() - 1) as f64;
    let weight = |(shape, route): (&Shape, Route)| {
        if is_drawn(route) { shape.memberships * others(shape).powf(1.5) } else { 0.0 }
    };
    let total: f64 = view.routes().map(weight).sum();
    let outbreaks = |(shape, route): (&Shape, Route)| {
        let share = if total > 0.0 { weight((shape, route)) / total } else { 0.0 };
        // The members of a large clique share one fate, so that their pairs say less.
        let pairs = PAIRS * share * (others(shape) / 16.0).max(1.0);
        let count = pairs / (others(shape) * (others(shape) + 1.0));
        // With a power of two, each curve and each stratum serves as often as any other.
        (shape.clone(), count.log2().round().exp2())
    };
    view.routes().map(outbreaks).collect()
}

/// Draws the curves at these `points`, a chunk at a time, and has `work` draw outbreaks among them in each shape.
///
/// `work` is given a count of outbreaks and a seed. `take` gets each result with the index of its shape, and its chunk.
pub(super) fn in_each_shape<T: Send>(
    problem: &Problem,
    shapes: &[(Shape, f64)],
    points: Range<u64>,
    work: impl Fn(&Shape, &mut Curves, usize, u64) -> T + Sync,
    mut take: impl FnMut(usize, &Chunk, T),
) -> Result<(), Error> {
    let fineness = Fineness::default().finer().unwrap_or_default();
    let grid = Grid { fineness, ..Grid::default() };
    let plan = SamplingPlan {
        estimator: Estimator::Integration,
        seed: problem.sampling.seed,
        scale: 1.0,
        grid,
    };
    let drawn = shapes.iter().filter(|(_, for_each_curve)| *for_each_curve > 0.0);
    let edges = drawn.map(|(shape, _)| shape.clique.size() - 1).max().unwrap_or(0);
    for (profile, problem) in [problem.clone()].into_iter().chain(problem.others()).enumerate() {
        let in_chunk = |sampler: &mut dyn Sampler, chunk: &Chunk| {
            let mut curves = Curves::default();
            plan.each_curve(sampler, chunk, |curve, chance| {
                curves.push(curve, (0..edges).map(|_| chance.uniform()).collect());
                Ok(())
            })?;
            let people = (chunk.points.end - chunk.points.start) as f64;
            let in_shape = |(index, (shape, for_each_curve)): (usize, &(Shape, f64))| {
                let parts = [chunk.replicate as u64, chunk.points.start, index as u64];
                let seed = parts.into_iter().fold(plan.seed, mixed);
                (index, work(shape, &mut curves, (people * for_each_curve).ceil() as usize, seed))
            };
            let own = shapes.iter().enumerate().filter(|(_, (shape, _))| shape.profile == profile);
            Ok((chunk.clone(), own.map(in_shape).collect::<Vec<_>>()))
        };
        problem.run(plan, points.clone(), in_chunk, |_, (chunk, found)| {
            found.into_iter().for_each(|(index, found)| take(index, &chunk, found));
        })?;
    }
    Ok(())
}

/// A seed that differs for each `part`.
fn mixed(seed: u64, part: u64) -> u64 {
    seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29) ^ part
}

fn is_enough(problem: &Problem, drawn: &Drawn, points: u64) -> Result<bool, Error> {
    let Goal::Precision(wanted) = problem.sampling.goal else { return Ok(true) };
    let so_far = drawn.clone();
    let trial = problem.with_timings(Arc::new(Timings::new(move || Ok(so_far))));
    let reached = trial.roughly(outbreak_errors::relative_error_of_rate).unwrap_or(0.0);
    if points as f64 * (reached / wanted).powi(2) > MAX_POINTS {
        return Err(Error::Evaluation(format!(
            "a precision of {wanted:e} is out of reach: {} samples give {}; ask for less, or set the number of samples",
            drawn.curves,
            significant(reached, 2)
        )));
    }
    Ok(reached <= wanted)
}
