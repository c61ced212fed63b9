//! Calibrates a profile that has a transform.

use epigrowth_lotka_euler as lotka_euler;
use epigrowth_system::{Calibration, Code, Error, Note};
use epigrowth_text::significant;

use super::Request;
use super::infectivity::{Infectivity, TimeScaleRule};
use super::search::Search;
use super::target::{Demand, Target};
use super::time_scale::{EXACT, by_contact_time};
use crate::calibrate::PerScale;
use crate::mixing::Mixing;
use crate::view::SystemView;

/// The scales that meet some targets, from the profile as it stands.
pub(crate) struct Found {
    pub(crate) scales: Calibration,
    /// A note on more infectious scales that meet the targets too.
    pub(crate) note: Option<Note>,
}

/// Finds nothing if there are no targets.
pub(crate) fn exactly(view: SystemView<'_>, request: Request<'_>) -> Result<Option<Found>, Error> {
    let people = view.population;
    let time = if people.has_turnover() { demands(view, request.targets)?.time } else { None };
    let Some((time, _)) = time else {
        return with_time_free(view, request);
    };
    // Turnover is in real time, so the time scale must be known before the kernel is.
    let attempt = |targets: &[Target], contact_time: f64, request: Request<'_>| {
        let scale = time_scale(view, Target::HomogeneousGenerationTime(contact_time), 1.0);
        let people = people.in_units_of(scale.map_err(|error| time.refused(error))?)?;
        let found = with_time_free(view.among(&people), Request { targets, ..request })?;
        Ok::<_, Error>((found, people))
    };
    if time.generation_time().is_none() {
        return Ok(attempt(request.targets, time.value(), request)?.0);
    }
    let inner = Request { search: Search::Quick, larger_sample: None, ..request };
    let outcome = |targets: &[Target], contact_time: f64| {
        let (found, people) = attempt(targets, contact_time, inner)?;
        let scales = found.map_or(Calibration::UNCHANGED, |found| found.scales);
        let needed = time_scale(view.among(&people), time, scales.infectivity_scale);
        let needed = needed.map_err(|error| time.refused(error))?;
        Ok((scales, time.value() * scales.time_scale / needed))
    };
    let (noise, search) =
        if view.infection.is_sample { (1e-5, Search::Quick) } else { (EXACT, request.search) };
    let found = by_contact_time(time, Request { search, ..request }, noise, outcome)?;
    let note = found.second.and_then(|second| {
        second_solution(view.among(&people.in_units_of(second.time_scale).ok()?), second)
    });
    Ok(Some(Found { scales: found.first, note }))
}

/// The scales that meet the targets, where a time scale stretches everything.
fn with_time_free(view: SystemView<'_>, request: Request<'_>) -> Result<Option<Found>, Error> {
    let demands = demands(view, request.targets)?;
    let time = demands.time.map(|(target, _)| target);
    let Some(target) = demands.infectivity.map(|(target, _)| target).or(time) else {
        return Ok(None);
    };
    let scales_at = |infectivity_scale| {
        let time_scale = time.map_or(Ok(1.0), |time| {
            time_scale(view, time, infectivity_scale).map_err(|error| time.refused(error))
        });
        time_scale.map(|time_scale| Calibration::new(infectivity_scale, time_scale))
    };

    let all_contacts = target.among(view).kernel(Mixing::Homogeneous).origin();
    let all_contacts =
        all_contacts.map_err(|cause| target.refused(Error::out_of_reach("R0", &cause)))?;
    if all_contacts.is_zero() {
        let why = "the profile makes no contacts to scale; give it a positive rate or total";
        return Err(target.refused(target.impossible(why)));
    }
    let finder = Infectivity { view: target.among(view), request, target, all_contacts };
    let solutions = match (demands.infectivity, time) {
        (Some((_, Demand::Mass(mass))), _) => finder.for_mass(mass),
        (Some((_, Demand::Root(rate))), Some(Target::GenerationTime(time)))
            if view.own() == Mixing::Network =>
        {
            finder.for_root(rate, TimeScaleRule::GenerationTime(time))
        }
        (Some((_, Demand::Root(rate))), _) => {
            finder.for_root(rate, TimeScaleRule::Scale(scales_at(1.0)?.time_scale))
        }
        _ => Ok(vec![1.0]),
    };
    let solutions = solutions.map_err(|error| target.refused(error))?;

    let scales = scales_at(solutions[0])?;
    let note = solutions.get(1).and_then(|&second| second_solution(view, scales_at(second).ok()?));
    Ok(Some(Found { scales, note }))
}

/// The target for each scale, with what it asks of the kernel.
pub(super) fn demands(
    view: SystemView<'_>,
    targets: &[Target],
) -> Result<PerScale<Option<(Target, Demand)>>, Error> {
    let mut demands = PerScale::<Option<(Target, Demand)>>::default();
    for &target in targets {
        let demand = target.demand(target.among(view)).map_err(|error| target.refused(error))?;
        if let Some((other, _)) = target.scale_in(&mut demands).replace((target, demand)) {
            let message = format!("{other} and {target} set the same thing; keep one");
            return Err(target.refused(Error::invalid(message)));
        }
    }
    Ok(demands)
}

/// The time scale that meets `target` at this scale of infectivity.
fn time_scale(view: SystemView<'_>, target: Target, infectivity_scale: f64) -> Result<f64, Error> {
    let to_error = |cause| Error::out_of_reach("the time scale", &cause);
    let kernel = match target.mixing(view) {
        // The times of all contacts do not depend on how many there are.
        Mixing::Homogeneous => view.kernel(Mixing::Homogeneous),
        Mixing::Network => view.kernel(Mixing::Network).with_infectivity(infectivity_scale),
    };
    let origin = kernel.origin().map_err(to_error)?;
    let why = if origin.is_zero() {
        "nothing is transmitted, so there is no generation time; ask for a positive R0"
    } else if origin.is_infinite() {
        "some cases never stop making contacts, so their mean time is infinite; let every case recover"
    } else if origin.mean() == 0.0 {
        "every contact is at time 0, so the generation time is 0; give a delay some length"
    } else {
        let scale = target.value() / origin.mean();
        return if scale.is_normal() {
            Ok(scale)
        } else {
            Err(to_error(lotka_euler::Error::OutOfRange))
        };
    };
    Err(target.impossible(why))
}

fn second_solution(view: SystemView<'_>, scales: Calibration) -> Option<Note> {
    let kernel = view.without_immunity().own_kernel().with_infectivity(scales.infectivity_scale);
    let r0 = kernel.stubs() * kernel.origin().ok()?.value();
    let scales = scales.after(view.calibration);
    let message = format!(
        "A more infectious model meets the targets too: it has R0 = {}, at an infectivity \
         scale of {} and a time scale of {}. To get it, calibrate to that R0.",
        significant(r0, 6),
        significant(scales.infectivity_scale, 6),
        significant(scales.time_scale, 6)
    );
    Some(Note::new(Code::SecondSolution, message))
}
