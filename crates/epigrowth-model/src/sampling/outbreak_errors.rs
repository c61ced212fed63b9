//! The standard errors that come from drawing outbreaks in cliques.
//!
//! Only the growth rate and what follows from it rest on those draws. But if the infectivity was calibrated to
//! that rate, other draws would have given another infectivity, and every result would have moved with it.

use epigrowth_branching::Shape;
use epigrowth_monte_carlo::REPLICATES;
use epigrowth_profile::Contacts;
use epigrowth_system::{Calibration, Error, Note};

use super::assessment::spread_of;
use super::slopes::NUDGE;
use crate::detail::{Detail, Kind};
use crate::mixing::Mixing;
use crate::problem::Problem;
use crate::quantity::Quantity;
use crate::solver::Solver;
use crate::view::SystemView;

/// Any one result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    Quantity(Quantity),
    Detail(Detail),
}

/// The standard errors from drawn outbreaks that have been found so far. One that cannot be vouched for is NaN.
#[derive(Debug, Default)]
pub(crate) struct OutbreakErrors {
    known: Vec<(Item, f64)>,
}

const RATE: Item = Item::Quantity(Quantity::GrowthRate);

impl Item {
    pub(crate) fn find(&self, solver: &mut Solver<'_>) -> Result<Option<f64>, Error> {
        match self {
            Self::Quantity(quantity) => quantity.find(solver),
            Self::Detail(detail) => detail.find(solver),
        }
    }

    fn number(&self, solver: &mut Solver<'_>) -> f64 {
        self.find(solver).ok().flatten().unwrap_or(f64::NAN)
    }

    fn needs_times(&self) -> bool {
        match self {
            Self::Quantity(quantity) => {
                let discounts = quantity.rate().unwrap_or(*quantity).discounts();
                discounts.iter().any(|&(mixing, _)| mixing == Mixing::Network)
            }
            Self::Detail(detail) => matches!(detail.kind, Kind::GroupShare | Kind::LayerShare),
        }
    }

    fn is_further(&self) -> bool {
        !matches!(self, Self::Quantity(quantity) if !quantity.is_further())
    }
}

impl OutbreakErrors {
    /// The standard error of one result of a model whose outbreaks are drawn. The `solver` is the model's own.
    pub(crate) fn of(
        &mut self,
        item: &Item,
        problem: &Problem,
        solver: &mut Solver<'_>,
    ) -> Option<f64> {
        let is_moved = |item: &Item| item.needs_times() || problem.is_set_by_draws;
        let is_new = |item: &Item| self.known.iter().all(|(known, _)| known != item);
        if !is_moved(item) {
            return Some(0.0);
        } else if is_new(item) {
            // Results share much of their work, so all that cost no more than this one are found with it.
            let details = solver.view.population.named().map(Detail::all).unwrap_or_default();
            let all =
                Quantity::all().map(Item::Quantity).chain(details.into_iter().map(Item::Detail));
            let cheap = all.filter(|other| item.is_further() || !other.is_further());
            let items: Vec<Item> = cheap.filter(|other| is_moved(other) && is_new(other)).collect();
            let errors = standard_errors(problem, solver, &items);
            self.known.extend(items.into_iter().zip(errors));
        }
        let (_, error) = self.known.iter().find(|(known, _)| known == item)?;
        error.is_finite().then_some(*error)
    }

    /// A note on the standard errors that were withheld.
    pub(crate) fn note(&self, solver: &mut Solver<'_>) -> Option<Note> {
        let is_withheld =
            |(item, error): &(Item, f64)| error.is_nan() && item.number(solver).is_finite();
        self.known.iter().any(is_withheld).then(|| {
            Note::new(
                "infinite-variance",
                "A decline magnifies the latest contacts in a clique, of which a sample has too few. The values \
                 that have no standard error may be far off.",
            )
        })
    }
}

fn standard_errors(problem: &Problem, solver: &mut Solver<'_>, items: &[Item]) -> Vec<f64> {
    let items: Vec<&Item> = [&RATE].into_iter().chain(items).collect();
    let (values, mut deviations) = if problem.is_sampled() {
        problem.roughly(|view| deviations(&mut Solver::new(view), &items))
    } else {
        deviations(solver, &items)
    };
    if problem.is_set_by_draws {
        let scales = Calibration::new(NUDGE.exp(), 1.0);
        let Ok(above) = problem.rescaled(scales) else { return Vec::new() };
        let above = above.roughly(|view| numbers(&mut Solver::new(view), &items));
        let rises: Vec<f64> = above.iter().zip(&values).map(|(above, here)| above - here).collect();
        for deviations in &mut deviations {
            let nudges = -deviations[0] / rises[0];
            deviations.iter_mut().zip(&rises).for_each(|(own, rise)| *own += nudges * rise);
        }
    }
    let error = |index: usize| spread_of(deviations.iter().map(|deviations| deviations[index]));
    (1..items.len()).map(error).collect()
}

fn numbers(solver: &mut Solver<'_>, items: &[&Item]) -> Vec<f64> {
    solver.quietly(|solver| items.iter().map(|item| item.number(solver)).collect())
}

/// The values of the items, of which the first is the rate, and how they move as each replicate counts twice.
fn deviations(solver: &mut Solver<'_>, items: &[&Item]) -> (Vec<f64>, Vec<Vec<f64>>) {
    let view = solver.view;
    let values = numbers(solver, items);
    let is_wild = has_infinite_variance(view, values[0]);
    let of_replicate = |replicate| {
        let mut solver = Solver::new(view.with_replicate_doubled(replicate));
        let deviation = |(item, value): (&&Item, &f64)| match item.needs_times() {
            true if is_wild => f64::NAN,
            true => item.number(&mut solver) - value,
            false => 0.0,
        };
        items.iter().zip(&values).map(deviation).collect()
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
    let (values, deviations) = deviations(&mut Solver::new(view), &[&RATE]);
    let time = Item::Quantity(Quantity::HomogeneousGenerationTime).number(&mut Solver::new(view));
    let error = spread_of(deviations.iter().map(|deviations| deviations[0]));
    Some(error / values[0].abs().max(0.1 / time)).filter(|error| error.is_finite())
}
