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
use crate::output::Output;
use crate::quantity::Quantity;
use crate::solver::Solver;
use crate::view::SystemView;

#[derive(Debug, Default)]
pub(super) struct FurtherErrors(Vec<(Output, f64)>);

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
        let overall =
            Quantity::overall().filter(|quantity| quantity.is_further()).map(Output::from);
        let outputs: Vec<Output> =
            overall.chain(Output::of_parts(sample.view().population)).collect();
        let with_replicate_doubled = |extra| {
            let reweighted = ReweightedSample::new(sample, extra);
            let view = sample.problem.view_of(&reweighted);
            Ok::<_, Error>((Numbers::of(view)?, further(view, &outputs)?))
        };
        let (upright, values) = with_replicate_doubled(Extra::Nobody)?;
        let at = |scale| further(nudged(&sample.problem, sample.plan, scale)?.view(), &outputs);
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

        let error = |index: usize, quantity: Quantity| {
            let mixing = quantity.mixing(sample.view().own());
            let r0 = Quantity::REffective.under(mixing);
            let is_reach = quantity.about().has_corner;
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
            let has_basis =
                |(_, rate): &(_, Quantity)| basis.errors[rate.under(mixing)].is_finite();
            let is_sure =
                basis.errors[r0].is_finite() && quantity.discounts().iter().all(has_basis);
            Some(error).filter(|error| error.is_finite() && is_sure && !is_at_corner)
        };
        let with_error = |(index, output): (usize, Output)| {
            let error = error(index, output.quantity())?;
            Some((output, error))
        };
        Ok(Self(outputs.into_iter().enumerate().filter_map(with_error).collect()))
    }

    pub(super) fn get(&self, wanted: &Output) -> Option<f64> {
        self.0.iter().find(|(output, _)| output == wanted).map(|&(_, error)| error)
    }
}

/// The value of each output. One that does not exist is NaN.
fn further(view: SystemView<'_>, outputs: &[Output]) -> Result<Vec<f64>, Error> {
    let mut solver = Solver::new(view);
    outputs.iter().map(|output| Ok(output.find(&mut solver)?.unwrap_or(f64::NAN))).collect()
}
