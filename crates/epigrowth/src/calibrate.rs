//! Scales a profile to meet what was observed.
//!
//! Stretching time by s leaves R0 alone, multiplies Tg by s and divides r by s. So the infectivity
//! can always be found first, by a search in one variable, and the time scale follows from it.

mod infectivity;
mod sampled;
mod scan;
mod target;

use std::sync::Arc;

use epigrowth_lotka_euler as lotka_euler;
use epigrowth_profile::Rescaled;
use serde::{Deserialize, Serialize};

use self::infectivity::{Clock, Infectivity, origin};
use self::target::Demand;
pub use self::target::Target;
pub(crate) use self::target::Variant;
use crate::{Contacts, Error, Model, Note};

/// How calibration changed a profile, from Λ(t) to c Λ(t / s) / s.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Calibration {
    /// c. Each total is multiplied by c, and each rate of contact by c / s.
    pub infectivity_scale: f64,
    /// s. Each delay is multiplied by it.
    pub time_scale: f64,
}

impl Calibration {
    pub(crate) const UNCHANGED: Self = Self { infectivity_scale: 1.0, time_scale: 1.0 };
}

/// Whether to go on past the first solution, in order to note a second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Search {
    Quick,
    Thorough,
}

/// An error, with the target that it is about, if it is about one.
pub(crate) struct Refusal {
    pub(crate) target: Option<Target>,
    pub(crate) error: Error,
}

pub(crate) fn calibrate(
    model: &Model,
    targets: impl IntoIterator<Item = Target>,
    search: Search,
) -> Result<Model, Refusal> {
    let targets: Vec<Target> = targets.into_iter().collect();
    if model.profile.is_exact() {
        exactly(model, &targets, search)
    } else {
        sampled::calibrate(model, &targets, search)
    }
}

fn exactly(model: &Model, targets: &[Target], search: Search) -> Result<Model, Refusal> {
    let blame = |target| move |error| Refusal { target: Some(target), error };
    let mut aims = [None, None];
    for &target in targets {
        let demand = target.demand(model).map_err(blame(target))?;
        if let Some((other, _)) = aims[usize::from(target.sets_time())].replace((target, demand)) {
            return Err(blame(target)(Error::invalid(format!(
                "{other} and {target} set the same thing; keep one"
            ))));
        }
    }
    let [infectivity, time] = aims;
    let time = time.map(|(target, _)| target);
    let time_scale = |scale| {
        time.map_or(Ok(1.0), |target| time_scale(model, target, scale).map_err(blame(target)))
    };

    let Some(target) = infectivity.map(|(target, _)| target).or(time) else {
        return Ok(model.clone());
    };
    let all_contacts = origin(model, Contacts::All, 1.0)
        .map_err(|cause| blame(target)(Error::out_of_reach("R0", &cause)))?;
    if all_contacts.is_zero() {
        let why = "the profile makes no contacts to scale; give it a positive rate or total";
        return Err(blame(target)(target.impossible(why)));
    }
    let finder = Infectivity { model, target, search, all_contacts };
    let scales = match (infectivity, time) {
        (Some((_, Demand::Mass(mass))), _) => finder.for_mass(mass),
        (Some((_, Demand::Root(rate))), Some(Target::GenerationTime(time)))
            if model.network.is_some() =>
        {
            finder.for_root(rate, Clock::GenerationTime(time))
        }
        (Some((_, Demand::Root(rate))), _) => finder.for_root(rate, Clock::Scale(time_scale(1.0)?)),
        _ => Ok(vec![1.0]),
    };
    let scales = scales.map_err(blame(target))?;

    let mut calibrated =
        rescaled(model, scales[0], time_scale(scales[0])?).map_err(blame(target))?;
    calibrated.notes.retain(|note| note.code() != "second-solution");
    if let Some(&infectivity_scale) = scales.get(1)
        && let (Ok(first), Ok(time_scale)) =
            (origin(model, model.contacts(), infectivity_scale), time_scale(infectivity_scale))
    {
        let scales = compose(model, infectivity_scale, time_scale);
        calibrated.notes.push(Note::second_solution(model.edges() * first.value(), scales));
    }
    Ok(calibrated)
}

/// The time scale that meets `target` at this scale of infectivity.
fn time_scale(model: &Model, target: Target, infectivity_scale: f64) -> Result<f64, Error> {
    let lost = |cause| Error::out_of_reach("the time scale", &cause);
    let of = target.contacts(model);
    // The times of all contacts do not depend on how many there are.
    let origin = origin(model, of, if of == Contacts::All { 1.0 } else { infectivity_scale })
        .map_err(lost)?;
    let why = if origin.is_zero() {
        "nothing is transmitted, so there is no generation time; ask for a positive R0"
    } else if origin.is_infinite() {
        "some cases never stop making contacts, so their mean time is infinite; let every case recover"
    } else if origin.mean() == 0.0 {
        "every contact is at time 0, so the generation time is 0; give a delay some length"
    } else {
        let scale = target.entry().1 / origin.mean();
        return Some(scale)
            .filter(|scale| scale.is_normal())
            .ok_or_else(|| lost(lotka_euler::Error::OutOfRange));
    };
    Err(target.impossible(why))
}

fn rescaled(model: &Model, infectivity_scale: f64, time_scale: f64) -> Result<Model, Error> {
    let profile =
        Arc::new(Rescaled::new(Arc::clone(&model.profile), infectivity_scale, time_scale)?);
    Ok(Model {
        profile,
        calibration: Some(compose(model, infectivity_scale, time_scale)),
        sampled_targets: [None; 2],
        ..model.clone().with_sampling(model.sampling.clone())
    })
}

/// The scales from the profile as first written, which may have been calibrated before.
fn compose(model: &Model, infectivity_scale: f64, time_scale: f64) -> Calibration {
    let Calibration { infectivity_scale: c, time_scale: s } =
        model.calibration.unwrap_or(Calibration::UNCHANGED);
    Calibration { infectivity_scale: c * infectivity_scale, time_scale: s * time_scale }
}
