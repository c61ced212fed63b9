//! Meets a generation time that does not simply stretch with the profile, as with turnover or cliques.
//!
//! The mean time of all contacts does stretch with it. So the search is for the mean that gives the generation time,
//! and each trial is a calibration to one such mean.

use epigrowth_lotka_euler as lotka_euler;
use epigrowth_numerics::Precision;
use epigrowth_system::{Error, ErrorKind};

use super::Request;
use super::search::{Miss, Shape, Walk};
use super::target::{Target, stated};

/// How far the logarithm of the mean time of all contacts may lie from that of the generation time.
const REACH: f64 = 12.0;
/// A generation time with more noise than this is from a sample.
pub(super) const EXACT: f64 = 1e-9;

/// The trials that met the generation time, with those that did not.
pub(super) struct Trials<T> {
    /// The trial with the shortest contact time, which is the least infectious.
    pub(super) first: T,
    /// Any second that was sought.
    pub(super) second: Option<T>,
    /// Each of the others, with the logarithm of its generation time over the target.
    pub(super) others: Vec<(T, f64)>,
}

/// Meets `time`, which is the request's generation time, to within the share `noise` or better.
///
/// `trial` calibrates to the targets that it is given, of which one is the contact time that it is also given. It
/// returns the outcome with its generation time.
pub(super) fn by_contact_time<T>(
    time: Target,
    request: Request<'_>,
    noise: f64,
    trial: impl Fn(&[Target], f64) -> Result<(T, f64), Error>,
) -> Result<Trials<T>, Error> {
    let mut trials = Vec::new();
    let ln_ratio = |x: f64| {
        let contact_time = time.value() * x.exp();
        let replaced = |&target: &Target| match target {
            Target::GenerationTime(_) => Target::HomogeneousGenerationTime(contact_time),
            other => other,
        };
        let (outcome, generation_time) =
            trial(&request.targets.iter().map(replaced).collect::<Vec<_>>(), contact_time)?;
        let ln_ratio = (generation_time / time.value()).ln();
        trials.push((x, outcome, ln_ratio));
        Ok::<_, Error>(ln_ratio)
    };
    let mut precision = Precision::of(noise);
    precision.crossing.residual = if noise > EXACT { noise } else { 1e-3 * noise };
    let (shape, search) = (Shape::Proportional, request.search);
    let walk = Walk {
        target: 0.0,
        precision,
        start: 0.0,
        range: [-REACH, REACH],
        shape,
        ceiling: f64::INFINITY,
        search,
    };
    let solutions =
        walk.run(ln_ratio, |_| true).map_err(|miss| refusal(time, miss, noise > EXACT))?;

    let mut take =
        |x: &f64| Some(trials.swap_remove(trials.iter().position(|trial| trial.0 == *x)?).1);
    let first = take(&solutions[0]).ok_or_else(|| refusal(time, Miss::Failed(None), false))?;
    let second = solutions.get(1).and_then(take);
    let others = trials.into_iter().map(|(_, outcome, ln_ratio)| (outcome, ln_ratio)).collect();
    Ok(Trials { first, second, others })
}

fn refusal(time: Target, miss: Miss<Error>, is_sampled: bool) -> Error {
    let bound = match miss {
        Miss::Bounded(bound) => bound,
        Miss::Failed(None) => {
            return time.refused(Error::out_of_reach(
                "the time scale",
                &lotka_euler::Error::NoConvergence,
            ));
        }
        Miss::Failed(Some(error)) => {
            let opening =
                "no time scale serves; where contacts have the generation time as their mean, ";
            return error.after(opening.into());
        }
    };
    let side = if bound.value > 0.0 { "below" } else { "above" };
    let words = format!(
        "the generation time cannot be {side} {}",
        stated(time.value() * bound.value.exp(), is_sampled)
    );
    time.refused(if bound.is_open_below || bound.is_open_above {
        let message = format!("{time} was not met at any time scale that could be tried: among those, {words}; check the targets and their unit");
        Error::new(ErrorKind::OutOfReach, message)
    } else {
        time.impossible(format_args!("whatever the time scale, {words}; change the targets, or the layers or the profile"))
    })
}
