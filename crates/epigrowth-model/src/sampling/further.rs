//! The standard errors of the results that are found only when they are asked for.
//!
//! Each is a bounded share that follows from the same curves, so the spread of the replicates gives its
//! error. What the sample may lack is taken to widen that as much as it widens the error of R0.

use epigrowth_monte_carlo::REPLICATES;
use epigrowth_system::Error;

use super::assessment::spread_of;
use super::numbers::Numbers;
use super::reweighted::{Extra, ReweightedSample};
use super::sample::Sample;
use super::slopes::{NUDGE, Slopes, nudged};
use crate::detail::{Detail, Kind};
use crate::mixing::Mixing;
use crate::quantity::Quantity;
use crate::solver::Solver;
use crate::view::SystemView;

#[derive(Debug, Default)]
pub(crate) struct FurtherErrors {
    quantities: Vec<(Quantity, f64)>,
    details: Vec<(Detail, f64)>,
}

/// What the other results of a sample have shown.
pub(super) struct Basis<'a> {
    pub(super) sample: &'a Sample,
    pub(super) slopes: Option<&'a Slopes>,
    /// The standard errors of the other results, with any calibration allowed for.
    pub(super) errors: Numbers,
    /// The standard errors of the other results at the model's own scales.
    pub(super) raw_errors: Numbers,
}

impl FurtherErrors {
    pub(super) fn of(basis: &Basis<'_>) -> Result<Self, Error> {
        let Basis { sample, slopes, .. } = *basis;
        let details = sample.view().population.named().map(Detail::all).unwrap_or_default();
        let with_replicate_doubled = |extra| {
            let reweighted = ReweightedSample::new(sample, extra);
            let view = sample.problem.view_of(&reweighted);
            Ok::<_, Error>((Numbers::of(view)?, further(view, &details)?))
        };
        let (upright, values) = with_replicate_doubled(Extra::Nobody)?;
        let at = |scale| further(nudged(&sample.problem, sample.plan, scale)?.view(), &details);
        let in_infectivity = match slopes {
            Some(_) => at(NUDGE.exp())?
                .iter()
                .zip(at(1.0)?)
                .map(|(above, here)| (above - here) / NUDGE)
                .collect(),
            None => vec![0.0; values.len()],
        };

        let mut of_basics = Vec::new();
        let mut deviations = vec![Vec::new(); values.len()];
        for replicate in 0..REPLICATES {
            let (numbers, reweighted_values) = with_replicate_doubled(Extra::Replicate(replicate))?;
            let deviation = numbers.minus(upright);
            // No share depends on the scale of time.
            let change = slopes.map_or(0.0, |slopes| slopes.correction(deviation).infectivity);
            for (index, own) in deviations.iter_mut().enumerate() {
                own.push(reweighted_values[index] - values[index] + in_infectivity[index] * change);
            }
            of_basics.push(deviation);
        }

        let error = |index: usize, mixing: Mixing, is_reach: bool| {
            let r0 = Quantity::R0.under(mixing);
            let shown = spread_of(of_basics.iter().map(|deviation| deviation[r0]));
            let widening = if shown > 1e-12 * upright[r0] {
                (basis.raw_errors[r0] / shown).max(1.0)
            } else {
                1.0
            };
            // At the threshold, a final size and an outbreak probability have a corner.
            let is_at_corner =
                is_reach && values[index] == 0.0 && 1.0 - upright[r0] < 2.0 * basis.errors[r0];
            let error = widening * spread_of(deviations[index].iter().copied());
            // People whom the sample lacks altogether leave no spread to widen. Each would count as one curve.
            let curves = sample.curves() as f64;
            let lacking =
                (basis.raw_errors[r0].powi(2) - shown.powi(2)).max(0.0).sqrt() / upright[r0];
            let error = error.hypot(lacking.min(1.0 / curves));
            // An outbreak that is all but certain fails only with the mildest cases, whom a sample may lack.
            let is_all_but_certain = is_reach && (1.0 - values[index]) * curves < REPLICATES as f64;
            let error = if is_all_but_certain { error.hypot(1.0 / curves) } else { error };
            Some(error)
                .filter(|error| error.is_finite() && basis.errors[r0].is_finite() && !is_at_corner)
        };
        let own = sample.view().own();
        let of_quantity = |(index, quantity): (usize, Quantity)| {
            Some((quantity, error(index, quantity.mixing(), true)?))
        };
        let of_detail = |(index, detail): (usize, Detail)| {
            let is_share = matches!(detail.kind, Kind::GroupShare | Kind::LayerShare);
            let has_rate = basis.errors[Quantity::GrowthRate.under(own)].is_finite();
            let is_reach = matches!(detail.kind, Kind::FinalSize | Kind::OutbreakProbability);
            Some((detail, error(index, own, is_reach).filter(|_| has_rate || !is_share)?))
        };
        Ok(Self {
            quantities: quantities().enumerate().filter_map(of_quantity).collect(),
            details: (quantities().count()..).zip(details).filter_map(of_detail).collect(),
        })
    }

    pub(super) fn of_quantity(&self, wanted: Quantity) -> Option<f64> {
        self.quantities.iter().find(|(quantity, _)| *quantity == wanted).map(|&(_, error)| error)
    }

    pub(crate) fn of_detail(&self, wanted: &Detail) -> Option<f64> {
        self.details.iter().find(|(detail, _)| detail == wanted).map(|&(_, error)| error)
    }
}

fn quantities() -> impl Iterator<Item = Quantity> {
    Quantity::all().filter(|quantity| quantity.is_further())
}

/// The further quantities, and then the details. One that does not exist is NaN.
fn further(view: SystemView<'_>, details: &[Detail]) -> Result<Vec<f64>, Error> {
    let mut solver = Solver::new(view);
    let mut values: Vec<_> = quantities().map(|quantity| quantity.find(&mut solver)).collect();
    values.extend(details.iter().map(|detail| detail.find(&mut solver)));
    values.into_iter().map(|value| Ok(value?.unwrap_or(f64::NAN))).collect()
}
