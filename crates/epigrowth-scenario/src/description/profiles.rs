//! The kinds of `[profile]`.

use std::sync::Arc;

use epigrowth_model::Error;
use epigrowth_profile::{Latent, Profile, Rescaled, Sir, TimeVarying};

use super::fields::Fields;
use super::kind::Unit::{Chance, ContactRate, Delay, Plain, Total};
use super::kind::{self, Fault, Kind};
use super::{Node, delays, formulas, states, trajectories};

/// The profile of the description at `root`.
pub(super) fn node(root: &Node) -> Result<&Node, Error> {
    root.get("profile").ok_or_else(|| {
        let advice = "add a [profile] table, or give a timing or a period";
        root.fault(format!("the model has no profile; {advice}")).structural()
    })
}

pub(super) fn build(node: &Node, time_step: Option<f64>) -> Result<Arc<dyn Profile>, Error> {
    let profile =
        kind::build(node, "profile", KINDS, r#"{ kind = "sir", rate = 0.1, period = ... }"#)?;
    if node.get(PROBABILITY).is_none()
        || infectivity_key(&Fields::of(node, "profile")?)? != Some(PROBABILITY)
    {
        return Ok(profile);
    }
    let Some(step) = time_step else {
        let problem = "probability is that of a contact in one step, and the model has no time_step; add one at \
            the top of the file, such as time_step = 1, or give a rate";
        return Err(Fields::of(node, "profile")?.blame(PROBABILITY, problem).structural());
    };
    Ok(Arc::new(Rescaled::new(profile, step.recip(), 1.0)?))
}

const PROBABILITY: &str = "probability";
/// The key which says that a timing is an observed generation interval.
pub(super) const OBSERVED: &str = "observed";

/// The key that sets the infectivity of an `sir`, if one does. An override displaces the other.
fn infectivity_key(fields: &Fields<'_>) -> Result<Option<&'static str>, Error> {
    let keys = ["rate", PROBABILITY];
    Ok(fields.at_most_one(&keys.into_iter(), "the infectivity")?.map(|index| keys[index]))
}

/// Whichever of the rate and the probability of transmission an `sir` does not go by.
pub(super) fn idle_key(node: &Node) -> Option<&'static str> {
    let fields = Fields::of(node, "").ok().filter(|_| node.kind() == Some("sir"))?;
    Some(if infectivity_key(&fields).ok()? == Some(PROBABILITY) { "rate" } else { PROBABILITY })
}

pub(super) const KINDS: &[Kind<Arc<dyn Profile>>] = &[
    Kind::new(
        "time-varying",
        &[
            ("timing", Delay),
            (OBSERVED, Plain),
            ("total", Total),
            ("dispersion", Plain),
            ("latent", Delay),
        ],
        time_varying,
    ),
    Kind::new(
        "sir",
        &[("period", Delay), ("rate", ContactRate), (PROBABILITY, Chance), ("latent", Delay)],
        sir,
    ),
    states::COMPARTMENTS,
    states::STAGES,
    formulas::KIND,
    trajectories::KIND,
];

/// Refuses a profile that leaves its infectivity for calibration to set.
pub(super) fn require_infectivity(profile: &Node) -> Result<(), Error> {
    let name = profile.kind().filter(|_| profile.get(PROBABILITY).is_none());
    let mut keys = KINDS.iter().filter(|kind| Some(kind.name) == name).flat_map(|kind| kind.keys);
    match keys.find(|(key, unit)| matches!(unit, Total | ContactRate) && profile.get(key).is_none())
    {
        Some((key, _)) => {
            let remedy = "give it, or an observation to calibrate to, such as r0 or doubling_time";
            Err(profile.fault(format!("profile.{key} is missing; {remedy}")).structural())
        }
        None => Ok(()),
    }
}

/// The kind of profile that has this delay.
pub(super) fn implied_by(key: &str) -> Option<&'static str> {
    match key {
        "timing" => Some("time-varying"),
        "period" => Some("sir"),
        _ => None,
    }
}

/// The mean of the profile's timing, with the timing itself, if that is an observed generation interval.
pub(super) fn observed_mean(profile: &Node) -> Result<Option<(f64, &Node)>, Error> {
    let Some((flag, timing)) = profile.get(OBSERVED).zip(profile.get("timing")) else {
        return Ok(None);
    };
    if !flag.flag("profile.observed")? {
        return Ok(None);
    }
    Ok(Some((delays::build(timing, "profile.timing")?.mean(), timing)))
}

/// Whether the profile has a timing other than a constant, which a network would shorten.
pub(super) fn has_spread_timing(profile: &Node) -> bool {
    profile.get("timing").and_then(Node::kind).is_some_and(|kind| kind != "constant")
}

/// The profile, if it is a valid timing with no latent delay.
pub(super) fn plain_timing(node: &Node) -> Option<TimeVarying> {
    let is_plain = node.kind() == Some("time-varying") && node.get("latent").is_none();
    timed(&Fields::of(node, "profile").ok().filter(|_| is_plain)?).ok()
}

fn time_varying(fields: &Fields<'_>) -> Result<Arc<dyn Profile>, Fault> {
    after_latent(fields, timed(fields)?)
}

fn timed(fields: &Fields<'_>) -> Result<TimeVarying, Fault> {
    let timing = delays::build(fields.required("timing")?, "profile.timing")?;
    let profile = TimeVarying::new(fields.optional_number("total")?.unwrap_or(1.0), timing)?;
    let dispersion = fields.optional_number("dispersion")?.unwrap_or(f64::INFINITY);
    Ok(profile.with_dispersion(dispersion)?)
}

fn sir(fields: &Fields<'_>) -> Result<Arc<dyn Profile>, Fault> {
    let period = delays::build(fields.required("period")?, "profile.period")?;
    // From a probability, this is the hazard in one step.
    let rate = match infectivity_key(fields)? {
        Some(PROBABILITY) => match fields.number(PROBABILITY)? {
            chance @ 0.0..1.0 => -(-chance).ln_1p(),
            chance => {
                let problem = format!(
                    "probability must be 0 or more and below 1, such as 0.05; got {chance}"
                );
                return Err(fields.blame(PROBABILITY, &problem).into());
            }
        },
        _ => fields.optional_number("rate")?.unwrap_or(1.0),
    };
    after_latent(fields, Sir::new(rate, period)?)
}

fn after_latent(
    fields: &Fields<'_>,
    profile: impl Profile + 'static,
) -> Result<Arc<dyn Profile>, Fault> {
    Ok(match fields.optional("latent", |node| delays::build(node, "profile.latent"))? {
        Some(delay) => Arc::new(Latent::new(delay, profile)),
        None => Arc::new(profile),
    })
}
