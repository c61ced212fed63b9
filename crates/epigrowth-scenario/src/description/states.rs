//! The profiles that are lists of named tables: compartments and stages.

use std::sync::Arc;

use epigrowth_model::Error;
use epigrowth_phase_type::{Compartments, State};
use epigrowth_profile::{InvalidState, Profile, Stage, Stages};

use super::fields::Fields;
use super::kind::{Key, Kind, Unit, names};
use super::{Node, delays};

pub(super) const COMPARTMENTS: Kind<Arc<dyn Profile>> =
    Kind::new("compartments", &[("states", Unit::Tables(STATE))], |fields| {
        Ok(Arc::new(compartments(fields)?))
    });

pub(super) const STAGES: Kind<Arc<dyn Profile>> =
    Kind::new("stages", &[("stages", Unit::Tables(STAGE))], |fields| Ok(Arc::new(stages(fields)?)));

const STATE: &[Key] = &[
    ("name", Unit::Plain),
    ("start", Unit::Plain),
    ("rate", Unit::ContactRate),
    ("recovery", Unit::PerTime),
    ("to", Unit::PerTime),
];

const STAGE: &[Key] = &[
    ("name", Unit::Plain),
    ("start", Unit::Plain),
    ("rate", Unit::ContactRate),
    ("duration", Unit::Delay),
    ("next", Unit::Plain),
];

fn compartments(fields: &Fields<'_>) -> Result<Compartments, Error> {
    let nodes = fields.list("states", "tables, each under [[profile.states]]")?;
    let states = nodes.iter().map(state).collect::<Result<Vec<_>, _>>()?;
    Compartments::new(states).map_err(|error| locate(&error, fields, nodes))
}

fn stages(fields: &Fields<'_>) -> Result<Stages, Error> {
    let nodes = fields.list("stages", "tables, each under [[profile.stages]]")?;
    let stages = nodes.iter().map(stage).collect::<Result<Vec<_>, _>>()?;
    Stages::new(stages).map_err(|error| locate(&error, fields, nodes))
}

fn state(node: &Node) -> Result<State, Error> {
    let fields = Fields::of(node, "profile.states")?;
    fields.allow(names(STATE))?;
    let or_zero = |key| fields.optional_number(key).map(Option::unwrap_or_default);
    let mut state =
        State::new(fields.text("name")?).rate(or_zero("rate")?).recovery(or_zero("recovery")?);
    if let Some(probability) = fields.optional_number("start")? {
        state = state.start(probability);
    }
    Ok(fields.named_numbers("to")?.into_iter().fold(state, |state, (to, rate)| state.to(to, rate)))
}

fn stage(node: &Node) -> Result<Stage, Error> {
    let fields = Fields::of(node, "profile.stages")?;
    fields.allow(names(STAGE))?;
    let name = fields.text("name")?;
    let duration =
        delays::build(fields.required("duration")?, &format!("profile.stages.{name}.duration"))?;
    let mut stage =
        Stage::new(name, duration).rate(fields.optional_number("rate")?.unwrap_or_default());
    if let Some(probability) = fields.optional_number("start")? {
        stage = stage.start(probability);
    }
    if node.get("next").is_some() {
        stage = stage.last();
    }
    Ok(fields
        .named_numbers("next")?
        .into_iter()
        .fold(stage, |stage, (to, chance)| stage.next(to, chance)))
}

/// Points an error at the key that it blames, or failing that at the nearest table.
fn locate(error: &InvalidState, profile: &Fields<'_>, nodes: &[Node]) -> Error {
    let Some(state) = nodes.get(error.index()) else { return profile.fault(error.to_string()) };
    let key = state.get(error.key()).unwrap_or(state);
    error.target().and_then(|target| key.get(target)).unwrap_or(key).fault(error.to_string())
}
