//! The kinds of `[profile]`.

use std::sync::Arc;

use super::fields::{Fault, Fields, Kind};
use super::{Node, delays};
use crate::{Compartments, Error, Latent, Profile, Sir, State, TimeVarying};

pub(super) fn build(node: &Node) -> Result<Arc<dyn Profile>, Error> {
    Fields::dispatch(node, "profile", KINDS, r#"{ kind = "sir", rate = 0.1, period = ... }"#)
}

const KINDS: &[Kind<Arc<dyn Profile>>] = &[
    Kind {
        name: "time-varying",
        keys: &["timing", "total", "dispersion", "latent"],
        build: time_varying,
    },
    Kind { name: "sir", keys: &["period", "rate", "latent"], build: sir },
    Kind { name: "compartments", keys: &["states"], build: compartments },
];

/// The kind of profile that has this delay.
pub(super) fn implied_by(key: &str) -> Option<&'static str> {
    match key {
        "timing" => Some("time-varying"),
        "period" => Some("sir"),
        _ => None,
    }
}

/// Whether the profile has a timing other than a constant, which a network would shorten.
pub(super) fn has_spread_timing(profile: &Node) -> bool {
    let kind = profile.get("timing").and_then(|timing| timing.get("kind"));
    kind.and_then(Node::as_text).is_some_and(|kind| kind != "constant")
}

fn time_varying(fields: &Fields<'_>) -> Result<Arc<dyn Profile>, Fault> {
    let timing = delays::build(fields.required("timing")?, "profile.timing")?;
    let profile = TimeVarying::new(fields.number("total")?, timing)?;
    let dispersion = fields.optional_number("dispersion")?.unwrap_or(f64::INFINITY);
    after_latent(fields, profile.with_dispersion(dispersion)?)
}

fn sir(fields: &Fields<'_>) -> Result<Arc<dyn Profile>, Fault> {
    let period = delays::build(fields.required("period")?, "profile.period")?;
    after_latent(fields, Sir::new(fields.number("rate")?, period)?)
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

fn compartments(fields: &Fields<'_>) -> Result<Arc<dyn Profile>, Fault> {
    let nodes = fields.list("states", "tables, each under [[profile.states]]")?;
    let states = nodes.iter().map(state).collect::<Result<Vec<_>, _>>()?;
    let profile = Compartments::new(states).map_err(|error| {
        let node = nodes.get(error.index()).and_then(|state| state.get(error.key()));
        let node = error.target().map_or(node, |target| node?.get(target));
        node.map_or_else(|| fields.fault(error.to_string()), |node| node.fault(error.to_string()))
    })?;
    Ok(Arc::new(profile))
}

fn state(node: &Node) -> Result<State, Error> {
    let fields = Fields::of(node, "profile.states")?;
    fields.allow(&["name", "start", "rate", "recovery", "to"])?;
    let or_zero = |key| fields.optional_number(key).map(Option::unwrap_or_default);
    let mut state =
        State::new(fields.text("name")?).rate(or_zero("rate")?).recovery(or_zero("recovery")?);
    if let Some(probability) = fields.optional_number("start")? {
        state = state.start(probability);
    }
    Ok(fields.named_numbers("to")?.into_iter().fold(state, |state, (to, rate)| state.to(to, rate)))
}
