//! The curve of a system in which nothing changes with the date.

use epigrowth_branching::{Infection, RenewalEquations, TransformSpec};
use epigrowth_lotka_euler::{self as lotka_euler, Argument};
use epigrowth_profile::{Cumulative, Measure};
use epigrowth_renewal as renewal;
use epigrowth_system::Error;

use super::{
    FOR_A_SAMPLE, FOUR_DIGITS, Found, LOOSER, TOLERANCES, accuracy, equations_error, not_followed,
    to_error, wave,
};
use crate::{Care, Epidemic, Wave};

pub(super) fn find(
    epidemic: Epidemic<'_>,
    initial_share: f64,
    owners: &[usize],
    care: Care,
) -> Result<Found, Error> {
    let Epidemic { system, infection, sample, .. } = epidemic;
    let structure = system.population.structure();
    let equations =
        structure.renewal_equations(infection, initial_share, owners).map_err(equations_error)?;
    let mut notes = Vec::new();
    let waves = if let Some(sample) = sample {
        from_a_sample(&equations, &sample.kernels(equations.specs())?)?
    } else {
        let kernels = equations.specs().iter().map(|spec| kernel(infection, spec));
        let kernels = kernels.collect::<Result<Vec<_>, _>>()?;
        let (waves, tolerance) = follow(&equations, &kernels, &TOLERANCES)?;
        if care == Care::Checked || tolerance > TOLERANCES[0] {
            let (others, _) = follow(&equations, &kernels, &[LOOSER * tolerance])?;
            notes.extend(accuracy::note_on_gap(&waves, &others));
        }
        waves
    };
    Ok(Found { waves, imported: None, by_layer: Vec::new(), notes })
}

/// The contacts of one transform spec, by each time.
pub(super) fn kernel(infection: Infection<'_>, spec: &TransformSpec) -> Result<Measure, Error> {
    let profile = infection.profile_at(spec.profile);
    let find = || -> Result<_, lotka_euler::Error> {
        let total = profile.transform(spec.contacts, spec.scale)?.at(Argument::ZERO)?.value();
        Ok(match total {
            f64::INFINITY => None,
            0.0 => Some(Measure::new(&Cumulative::through(&[0.0], &[1.0])?, 0.0)),
            _ => Some(Measure::new(&profile.intervals(spec.contacts, spec.scale)?, total)),
        })
    };
    find().map_err(to_error)?.ok_or_else(|| {
        Error::invalid("some cases never stop making casual contacts, so there is no end; let every case recover")
    })
}

/// The waves of everyone and of each group, at the first of these tolerances that can be met, and that tolerance.
fn follow(
    equations: &RenewalEquations<'_>,
    kernels: &[Measure],
    tolerances: &[f64],
) -> Result<(Vec<Wave>, f64), Error> {
    let mut cause = renewal::SolveError::TooLong;
    for &tolerance in tolerances {
        match renewal::solve(equations, kernels, tolerance) {
            // The equations must come to the final size, which was found without them.
            Ok(series)
                if (series[0].at(f64::MAX).value / equations.final_sizes()[0] - 1.0).abs()
                    > FOUR_DIGITS => {}
            Ok(series) => {
                return Ok((
                    series
                        .into_iter()
                        .zip(equations.final_sizes())
                        .map(|(own, &size)| wave(own, size))
                        .collect(),
                    tolerance,
                ));
            }
            Err(own) => cause = own,
        }
    }
    Err(not_followed(cause))
}

/// The waves from the whole sample's kernels, with the errors that the spread of its batches shows.
fn from_a_sample(
    equations: &RenewalEquations<'_>,
    kernels: &[Vec<Measure>],
) -> Result<Vec<Wave>, Error> {
    let tolerances = &TOLERANCES[FOR_A_SAMPLE..];
    let (mut waves, _) = follow(equations, &kernels[0], tolerances)?;
    let endless = equations.clone().endless();
    let batch =
        |kernels: &Vec<Measure>| renewal::solve(&endless, kernels, tolerances[0]).map_err(to_error);
    let batches = kernels[1..].iter().map(batch).collect::<Result<Vec<_>, _>>()?;
    accuracy::add_standard_errors(&mut waves, batches, f64::MAX);
    Ok(waves)
}
