//! The standard errors that come from drawing outbreaks in cliques.
//!
//! Only the growth rate and what follows from it rest on those draws. But if the infectivity was calibrated to
//! that rate, other draws would have given another infectivity, and every result would have moved with it.

use epigrowth_branching::Shape;
use epigrowth_monte_carlo::REPLICATES;
use epigrowth_profile::Contacts;
use epigrowth_system::{Calibration, Code, Note};

use super::assessment::spread_of;
use super::slopes::NUDGE;
use crate::mixing::Mixing;
use crate::output::Output;
use crate::problem::Problem;
use crate::quantity::Quantity;
use crate::solver::Solver;
use crate::view::SystemView;

/// The standard errors from drawn outbreaks that have been found so far. One that cannot be vouched for is NaN.
#[derive(Debug, Default)]
pub(crate) struct OutbreakErrors {
    known: Vec<(Output, f64)>,
}

fn number(output: &Output, solver: &mut Solver<'_>) -> f64 {
    output.find(solver).ok().flatten().unwrap_or(f64::NAN)
}

/// Whether a result depends on when the members of a clique infect each other.
fn needs_times(output: &Output) -> bool {
    let quantity = output.quantity();
    quantity
        .rate()
        .unwrap_or(quantity)
        .discounts()
        .iter()
        .any(|&(mixing, _)| mixing == Mixing::Network)
}

impl OutbreakErrors {
    /// The standard error of one result of a model whose outbreaks are drawn. The `solver` is the model's own.
    pub(crate) fn of(
        &mut self,
        output: &Output,
        problem: &Problem,
        solver: &mut Solver<'_>,
    ) -> Option<f64> {
        let is_moved = |output: &Output| needs_times(output) || problem.is_set_by_draws;
        let is_new = |output: &Output| self.known.iter().all(|(known, _)| known != output);
        if !is_moved(output) {
            return Some(0.0);
        } else if is_new(output) {
            // Results share much of their work, so all that cost no more than this one are found with it.
            let of_parts = Output::of_parts(solver.view.population);
            let all = Quantity::overall().map(Output::from).chain(of_parts);
            let cheap = all
                .filter(|other| output.quantity().is_further() || !other.quantity().is_further());
            let outputs: Vec<Output> =
                cheap.filter(|other| is_moved(other) && is_new(other)).collect();
            let errors = standard_errors(problem, solver, &outputs);
            self.known.extend(outputs.into_iter().zip(errors));
        }
        let (_, error) = self.known.iter().find(|(known, _)| known == output)?;
        error.is_finite().then_some(*error)
    }

    /// A note on the standard errors that were withheld.
    pub(crate) fn note(&self, solver: &mut Solver<'_>) -> Option<Note> {
        let is_withheld =
            |(output, error): &(Output, f64)| error.is_nan() && number(output, solver).is_finite();
        self.known.iter().any(is_withheld).then(|| {
            Note::new(Code::InfiniteVariance,
                "A decline magnifies the latest contacts in a clique, of which a sample has too few. The values \
                 that have no standard error may be far off.",
            )
        })
    }
}

fn standard_errors(problem: &Problem, solver: &mut Solver<'_>, outputs: &[Output]) -> Vec<f64> {
    let rate = Quantity::GrowthRate.into();
    let outputs: Vec<&Output> = [&rate].into_iter().chain(outputs).collect();
    let (values, mut deviations) = if problem.is_sampled() {
        problem.roughly(|view| deviations(&mut Solver::new(view), &outputs))
    } else {
        deviations(solver, &outputs)
    };
    if problem.is_set_by_draws {
        let scales = Calibration::new(NUDGE.exp(), 1.0);
        let Ok(above) = problem.rescaled(scales) else { return Vec::new() };
        let above = above.roughly(|view| numbers(&mut Solver::new(view), &outputs));
        let rises: Vec<f64> = above.iter().zip(&values).map(|(above, here)| above - here).collect();
        for deviations in &mut deviations {
            let nudges = -deviations[0] / rises[0];
            deviations.iter_mut().zip(&rises).for_each(|(own, rise)| *own += nudges * rise);
        }
    }
    let error = |index: usize| spread_of(deviations.iter().map(|deviations| deviations[index]));
    (1..outputs.len()).map(error).collect()
}

fn numbers(solver: &mut Solver<'_>, outputs: &[&Output]) -> Vec<f64> {
    solver.quietly(|solver| outputs.iter().map(|output| number(output, solver)).collect())
}

/// The values of the outputs, of which the first is the rate, and how they move as each replicate counts twice.
fn deviations(solver: &mut Solver<'_>, outputs: &[&Output]) -> (Vec<f64>, Vec<Vec<f64>>) {
    let view = solver.view;
    let values = numbers(solver, outputs);
    let is_wild = has_infinite_variance(view, values[0]);
    let of_replicate = |replicate| {
        let mut solver = Solver::new(view.with_replicate_doubled(replicate));
        let deviation = |(output, value): (&&Output, &f64)| match needs_times(output) {
            true if is_wild => f64::NAN,
            true => number(output, &mut solver) - value,
            false => 0.0,
        };
        outputs.iter().zip(&values).map(deviation).collect()
    };
    let deviations = (0..REPLICATES).map(of_replicate).collect();
    (values, deviations)
}

/// The square of a discount is that at twice the rate, which may diverge along the weakest edge of a clique.
fn has_infinite_variance(view: SystemView<'_>, rate: f64) -> bool {
    let diverges = |shape: &Shape| {
        let scales = (0..shape.clique.pairs()).map(|pair| shape.scale * shape.clique.factor(pair));
        scales.filter(|&scale| scale > 0.0).min_by(f64::total_cmp).is_some_and(|weakest| {
            let profile = view.infection.profile_at(shape.profile);
            let transform = profile.transform(Contacts::First, weakest);
            !transform.is_ok_and(|transform| transform.abscissa().admits((2.0 * rate).into()))
        })
    };
    rate < 0.0 && view.drawn_shapes().any(diverges)
}

/// The growth rate's standard error as a share of the rate, which counts as at least 0.1 per generation.
pub(super) fn relative_error_of_rate(view: SystemView<'_>) -> Option<f64> {
    let (values, deviations) = deviations(&mut Solver::new(view), &[&Quantity::GrowthRate.into()]);
    let time = number(&Quantity::HomogeneousGenerationTime.into(), &mut Solver::new(view));
    let error = spread_of(deviations.iter().map(|deviations| deviations[0]));
    Some(error / values[0].abs().max(0.1 / time)).filter(|error| error.is_finite())
}
