//! Sets up the equations of one model's curve, solves them, and sees how far the answer can be trusted.

use epigrowth_branching::{FinalSizeError, Infection, RenewalEquations, Structure, TransformSpec};
use epigrowth_lotka_euler::{self as lotka_euler, Argument};
use epigrowth_profile::{Cumulative, Measure};
use epigrowth_renewal::{self as renewal, CumulativeIncidence, Form};
use epigrowth_system::{Error, ErrorKind, Note};
use epigrowth_text::{Message, Setting, significant};

use crate::{BATCHES, Care, CurveErrors, Epidemic, Peak, Wave, notes};

/// The epidemic among everyone and in each named group.
pub(crate) struct Waves {
    pub(crate) everyone: Wave,
    pub(crate) groups: Vec<Wave>,
    pub(crate) notes: Vec<Note>,
}

/// What a panel may leave out, in turn. A looser tolerance is tried only if the work would be too much.
const TOLERANCES: [f64; 3] = [1e-6, 1e-4, 1e-2];
/// The cdf of a sample is not smooth enough for the first.
const FOR_A_SAMPLE: usize = 1;
/// The second grid's tolerance is this many times the first's.
const LOOSER: f64 = 10.0;
const FOUR_DIGITS: f64 = 1e-4;
const MIN_SHARE: f64 = 1e-20;

pub(crate) fn waves(
    epidemic: Epidemic<'_>,
    initial_share: f64,
    care: Care,
) -> Result<Waves, Error> {
    let Epidemic { system, infection, sample } = epidemic;
    let people = &system.population;
    let structure = people.structure();
    require_share(initial_share, structure)?;

    let names = people.groups();
    let parts = (0..structure.groups().len()).filter(|_| !names.is_empty());
    let owners: Vec<usize> = parts.map(|part| people.owner(part)).collect();
    let equations =
        structure.renewal_equations(infection, initial_share, &owners).map_err(equations_error)?;
    let mut notes = Vec::new();
    let waves = if let Some(kernels) = sample {
        notes.push(notes::sampled());
        from_a_sample(&equations, &kernels(equations.specs())?)?
    } else {
        let kernels = equations.specs().iter().map(|spec| kernel(infection, spec));
        let kernels = kernels.collect::<Result<Vec<_>, _>>()?;
        let (waves, tolerance) = follow(&equations, &kernels, &TOLERANCES)?;
        if care == Care::Checked || tolerance > TOLERANCES[0] {
            let (others, _) = follow(&equations, &kernels, &[LOOSER * tolerance])?;
            let error =
                waves.iter().zip(&others).map(|(own, other)| gap(own, other)).fold(0.0, f64::max);
            notes.extend((error > FOUR_DIGITS).then(|| notes::fewer_digits(error)));
        }
        waves
    };

    let mut waves = waves.into_iter();
    let everyone = waves.next().ok_or_else(|| Error::invalid("the model has no people"))?;
    notes.extend(notes::on_form(&everyone, system.time_unit));
    Ok(Waves { everyone, groups: waves.collect(), notes })
}

fn require_share(share: f64, structure: &Structure) -> Result<(), Error> {
    let max_share = structure.unevenness_of_seeds().max(1.0).recip();
    let problem = match share {
        _ if (MIN_SHARE..max_share).contains(&share) => return Ok(()),
        MIN_SHARE..1.0 => format!(
            " must be below {}, or the most susceptible would all be first cases; got {share}",
            significant(max_share, 3)
        ),
        _ => format!(" must be at least {MIN_SHARE:e} and below 1, such as 1e-4; got {share}"),
    };
    Err(Error::new(ErrorKind::Invalid, Message::from(Setting::InitialShare) + problem))
}

fn equations_error(cause: FinalSizeError) -> Error {
    match cause {
        FinalSizeError::OnlyMoments => Error::invalid(
            "a curve needs the whole degree distribution, not only its mean and variance; use \
             \"negative-binomial\" with the same two, or a \"table\"",
        ),
        cause => to_error(cause),
    }
}

fn to_error(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::OutOfReach, format!("the curve cannot be found accurately: {cause}"))
}

/// The contacts of one transform spec, by each time.
fn kernel(infection: Infection<'_>, spec: &TransformSpec) -> Result<Measure, Error> {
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
                    series.into_iter().zip(equations.final_sizes()).map(wave).collect(),
                    tolerance,
                ));
            }
            Err(own) => cause = own,
        }
    }
    let remedy = Message::from("; take a smoother profile, or a larger ") + Setting::InitialShare;
    Err(Error::new(ErrorKind::OutOfReach, Message::from(to_error(cause)) + remedy))
}

fn wave((cumulative, &final_size): (CumulativeIncidence, &f64)) -> Wave {
    let peak = cumulative.peak().map(|top| Peak { time: top.time, incidence: top.slope });
    Wave { peak, final_size, standard_error: None, cumulative }
}

/// The most that two solutions differ by: in their peaks, and in each twentieth of their infections.
fn gap(own: &Wave, other: &Wave) -> f64 {
    let Some((peak, other_peak)) = own
        .peak
        .zip(other.peak)
        .filter(|_| matches!(own.cumulative.form(), Form::Smooth | Form::Spiked))
    else {
        return 0.0;
    };
    let at = |time: f64| {
        let [own, other] = [own, other].map(|wave| wave.at(time));
        let in_incidence =
            own.incidence.zip(other.incidence).map_or(0.0, |(own, other)| own - other);
        (in_incidence.abs() / peak.incidence.max(own.incidence.unwrap_or(0.0)))
            .max((other.cumulative / own.cumulative - 1.0).abs())
    };
    let in_time = (peak.time - other_peak.time).abs() / peak.time.max(own.time_of(0.5));
    let times = (1..20).map(|part| own.time_of(f64::from(part) / 20.0));
    times.map(at).fold(in_time, f64::max).max((other_peak.incidence / peak.incidence - 1.0).abs())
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
    for (index, wave) in waves.iter_mut().enumerate() {
        let error = |of: &dyn Fn(&CumulativeIncidence) -> Option<f64>| {
            let values =
                batches.iter().map(|batch| of(&batch[index])).collect::<Option<Vec<f64>>>()?;
            Some(standard_error(of(&wave.cumulative)?, &values))
        };
        let time = error(&|cumulative| Some(cumulative.peak()?.time));
        let incidence = error(&|cumulative| Some(cumulative.peak()?.slope));
        wave.standard_error = Some(CurveErrors {
            peak: time.zip(incidence).map(|(time, incidence)| Peak { time, incidence }),
            final_size: error(&|cumulative| Some(cumulative.at(f64::MAX).value)).unwrap_or(0.0),
        });
    }
    Ok(waves)
}

/// The standard error of the mean of the batches, widened by Student's factor, so that 1.96 of it covers 95%.
///
/// The gap between that mean and the `whole` adds the error of the grid, which no mean reduces.
fn standard_error(whole: f64, values: &[f64]) -> f64 {
    const WIDENING: f64 = 2.365 / 1.96;
    let mean = values.iter().sum::<f64>() / BATCHES as f64;
    let scatter = values.iter().map(|value| value - mean).fold(0.0, f64::hypot);
    (WIDENING * scatter / ((BATCHES * (BATCHES - 1)) as f64).sqrt()).hypot(whole - mean)
}
