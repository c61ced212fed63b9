//! The keys of `[intervention]`: its measures, and overrides of the calibrated model.

use std::sync::Arc;

use epigrowth_model::{Error, Intervention, Isolation, Model, Overrides, System, Vaccination};

use super::fields::Fields;
use super::node::{Node, Rank, Value};

use super::review::review_files;
use super::top::Part;
use super::{delays, people, profiles, rescale};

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
    let mut intervention = Intervention::default();
    if is_table(node.get("strength")) {
        for (layer, factor) in fields.named_numbers("strength")? {
            intervention = intervention.strength_on(layer, factor);
        }
    } else if let Some(factor) = fields.optional_number("strength")? {
        intervention = intervention.strength(factor);
    }
    intervention.vaccination = fields.optional("vaccination", vaccination)?;
    intervention.isolation = fields.optional("isolation", isolation)?;
    if overrides(root, &OVERRIDABLE) {
        intervention.overrides = Some(Arc::new(OverriddenTables(root.clone())));
    }
    Ok(Some(intervention))
}

/// Gives `model` the `intervention` that was read from `root`, and points an error at the key that it blames.
pub(super) fn give(intervention: Intervention, model: Model, root: &Node) -> Result<Model, Error> {
    if let Some(isolation) = root.get(KEY).and_then(|node| node.get("isolation")) {
        review_files(isolation, model.time_unit(), &mut Vec::new())?;
    }
    model.with_intervention(intervention).map_err(|error| match error.key() {
        path @ [table, ..] if table == KEY => {
            let culprit = root.nearest(path);
            error.at(culprit.origin())
        }
        _ => error,
    })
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
            override_of(&self.0, part)
                .map_or(Ok(()), |new| merge(&mut tables, &[part.key()], new))?;
        }
        Ok(tables)
    }
}

/// Overrides what `tables` has at `path`, key by key. A table with a kind or a file replaces the old one whole.
fn merge(tables: &mut Node, path: &[&str], new: &Node) -> Result<(), Error> {
    match &new.value {
        Value::Table(entries) if new.get("kind").or(new.get("file")).is_none() => {
            let inner = |key| [path, &[key]].concat();
            entries.iter().try_for_each(|entry| merge(tables, &inner(&*entry.key), &entry.node))
        }
        _ => tables.node_mut(path, new.origin(), Rank::Overridden).map(|old| *old = new.clone()),
    }
}

fn vaccination(node: &Node) -> Result<Vaccination, Error> {
    let fields = Fields::of(node, "intervention.vaccination")?;
    fields.allow(["coverage", "efficacy", "mode", "priority", "layer"].into_iter())?;
    let mut vaccination = if is_table(node.get("coverage")) {
        Vaccination::by_group(fields.named_numbers("coverage")?)
    } else {
        Vaccination::new(fields.number("coverage")?)
    };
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

fn isolation(node: &Node) -> Result<Isolation, Error> {
    let fields = Fields::of(node, "intervention.isolation")?;
    fields.allow(["coverage", "delay", "after", "except"].into_iter())?;
    let delay = delays::build(fields.required("delay")?, "intervention.isolation.delay")?;
    let mut isolation =
        Isolation::new(delay).coverage(fields.optional_number("coverage")?.unwrap_or(1.0));
    if is_second(&fields, "after", ["infection", "latent"])? {
        isolation = isolation.after_latent();
    }
    let layers = match node.get("except") {
        Some(only) if only.as_label().is_some() => std::slice::from_ref(only),
        Some(_) => fields.list("except", "the names of layers")?,
        None => &[],
    };
    let add = |isolation: Isolation, layer: &Node| {
        Ok(isolation.except(layer.label("each of intervention.isolation.except")?))
    };
    layers.iter().try_fold(isolation, add)
}

/// Whether `key` is the second of two words. The first is its default.
fn is_second(fields: &Fields<'_>, key: &str, [first, second]: [&str; 2]) -> Result<bool, Error> {
    Ok(fields.choice(key, &[(first, false), (second, true)])?.unwrap_or(false))
}

fn is_table(node: Option<&Node>) -> bool {
    node.is_some_and(|node| matches!(node.value, Value::Table(_)))
}
