//! The keys of `[intervention]`: its measures, and overrides of the calibrated model.

use std::sync::Arc;

use epigrowth_model::{Error, Intervention, Isolation, Model, Overrides, System, Vaccination};

use epigrowth_profile::Onset;

use super::fields::Fields;
use super::node::{Node, Rank, Value};

use super::review::review_files;
use super::top::Part;
use super::{delays, people, per_group, profiles, rescale};

/// The description whose `[intervention]` overrides some of its own tables.
#[derive(Debug)]
struct OverriddenTables(Node);

const KEY: &str = "intervention";
const OVERRIDABLE: [Part; 4] = [Part::Groups, Part::Network, Part::Layers, Part::Profile];

/// The intervention of the description at `root`, if it has one.
pub(super) fn read(root: &Node) -> Result<Option<Intervention>, Error> {
    let Some(node) = root.get(KEY) else { return Ok(None) };
    let fields = Fields::of(node, KEY)?;
    fields.allow(
        ["strength", "vaccination", "isolation"].into_iter().chain(OVERRIDABLE.map(Part::key)),
    )?;
    let mut intervention = with_measures(strengths(&fields)?, &fields)?;
    if overrides(root, &OVERRIDABLE) {
        intervention.overrides = Some(Arc::new(OverriddenTables(root.clone())));
    }
    Ok(Some(intervention))
}

/// The intervention that has only the `strength` of a table.
pub(super) fn strengths(fields: &Fields<'_>) -> Result<Intervention, Error> {
    let none = Intervention::default();
    if fields.required("strength").is_ok_and(|node| matches!(node.value, Value::Table(_))) {
        return Ok(fields
            .named_numbers("strength")?
            .into_iter()
            .fold(none, |own, (layer, factor)| own.strength_on(layer, factor)));
    }
    Ok(fields.optional_number("strength")?.into_iter().fold(none, Intervention::strength))
}

/// Gives an intervention the `vaccination` and the `isolation` of a table.
pub(super) fn with_measures(
    mut intervention: Intervention,
    fields: &Fields<'_>,
) -> Result<Intervention, Error> {
    let path = |key| fields.path_of(key).to_string();
    intervention.vaccination =
        fields.optional("vaccination", |node| vaccination(node, &path("vaccination")))?;
    intervention.isolation =
        fields.optional("isolation", |node| isolation(node, &path("isolation")))?;
    Ok(intervention)
}

/// Gives `model` the `intervention` that was read from `root`, and points an error at the key that it blames.
pub(super) fn give(intervention: Intervention, model: Model, root: &Node) -> Result<Model, Error> {
    if let Some(isolation) = root.get(KEY).and_then(|node| node.get("isolation")) {
        review_files(isolation, model.time_unit(), &mut Vec::new())?;
    }
    model.with_intervention(intervention).map_err(|error| root.placed(error))
}

/// The intervention's own table for one part of the description at `root`, if it has one.
fn override_of(root: &Node, part: Part) -> Option<&Node> {
    root.get(KEY)?.get(part.key())
}

fn overrides(root: &Node, parts: &[Part]) -> bool {
    parts.iter().any(|&part| override_of(root, part).is_some())
}

impl Overrides for OverriddenTables {
    fn apply(&self, system: &mut System) -> Result<(), Error> {
        if overrides(&self.0, &[Part::Profile]) {
            let tables = self.merged(&[Part::Profile], system)?;
            let profile = profiles::node(&tables)?;
            profiles::require_infectivity(profile)?;
            system
                .set_profile(profiles::build(profile, system.time_step())?, system.time_step())?;
            review_files(profile, system.time_unit, &mut system.notes)?;
        }
        if overrides(&self.0, &Part::PEOPLE) {
            let tables = self.merged(&Part::PEOPLE, system)?;
            system.population = people::build(&tables)?;
            system.pin_attack_rates().map_err(|error| people::placed(error, &tables))?;
            review_files(&tables, system.time_unit, &mut system.notes)?;
        }
        Ok(())
    }
}

impl OverriddenTables {
    /// A table of these parts, as the calibrated `system` would be saved, and then overridden.
    fn merged(&self, parts: &[Part], system: &System) -> Result<Node, Error> {
        let mut saved = Vec::new();
        for &part in parts {
            // A census keeps its own ages, by which any new matrix is averaged.
            let save = |node: &Node| {
                if part == Part::Groups {
                    Ok(node.clone())
                } else {
                    rescale::part(node, part, system)
                }
            };
            let node = self.0.get(part.key()).map(save);
            saved.extend(node.transpose()?.map(|node| (part.key(), node)));
        }
        let mut tables = Node::of_entries(saved);
        for &part in parts {
            for (path, new) in
                override_of(&self.0, part).into_iter().flat_map(|new| leaves(vec![part.key()], new))
            {
                *tables.node_mut(&path, new.origin(), Rank::Intervened)? = new.clone();
            }
        }
        Ok(tables)
    }
}

/// Each value under `path` that overrides another, with its own path. A table with a kind or a file is one value.
pub(super) fn leaves<'a>(path: Vec<&'a str>, node: &'a Node) -> Vec<(Vec<&'a str>, &'a Node)> {
    match &node.value {
        Value::Table(entries) if node.get("kind").or(node.get("file")).is_none() => entries
            .iter()
            .flat_map(|entry| leaves([&path[..], &[&*entry.key]].concat(), &entry.node))
            .collect(),
        _ => vec![(path, node)],
    }
}

fn vaccination(node: &Node, path: &str) -> Result<Vaccination, Error> {
    let fields = Fields::of(node, path)?;
    fields.allow(["coverage", "efficacy", "mode", "priority", "layer"].into_iter())?;
    let mut vaccination = Vaccination::new(per_group::read(
        fields.required("coverage")?,
        &format!("{path}.coverage"),
    )?);
    if let Some(efficacy) = fields.optional_number("efficacy")? {
        vaccination = vaccination.efficacy(efficacy);
    }
    if is_second(&fields, "mode", ["all-or-nothing", "leaky"])? {
        vaccination = vaccination.leaky();
    }
    // A sweep may set the priority to random and keep the layer, which then does nothing.
    match (is_second(&fields, "priority", ["random", "degree"])?, fields.optional_label("layer")?) {
        (true, layer) => Ok(vaccination.by_degree(layer.as_deref())),
        (false, Some(_)) if node.get("priority").is_none() => {
            let problem = "layer says whose contacts count for priority = \"degree\"; add that, or leave it out";
            Err(fields.blame("layer", problem))
        }
        (false, _) => Ok(vaccination),
    }
}

fn isolation(node: &Node, path: &str) -> Result<Isolation, Error> {
    let fields = Fields::of(node, path)?;
    fields.allow(["coverage", "delay", "after", "except"].into_iter())?;
    let delay = delays::build(fields.required("delay")?, &format!("{path}.delay"))?;
    let isolation =
        Isolation::new(delay).coverage(fields.optional_number("coverage")?.unwrap_or(1.0));
    let isolation = isolation.after(match fields.optional_label("after")?.as_deref() {
        None | Some("infection") => Onset::Infection,
        Some("latent") => Onset::Latent,
        Some(stage) => Onset::Stage(stage.into()),
    });
    let layers = match node.get("except") {
        Some(only) if only.as_label().is_some() => std::slice::from_ref(only),
        Some(_) => fields.list("except", "the names of layers")?,
        None => &[],
    };
    let add = |isolation: Isolation, layer: &Node| {
        Ok(isolation.except(layer.label(format_args!("each of {path}.except"))?))
    };
    layers.iter().try_fold(isolation, add)
}

/// Whether `key` is the second of two words. The first is its default.
fn is_second(fields: &Fields<'_>, key: &str, [first, second]: [&str; 2]) -> Result<bool, Error> {
    Ok(fields.choice(key, &[(first, false), (second, true)])?.unwrap_or(false))
}
