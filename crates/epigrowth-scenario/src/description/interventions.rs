//! The keys of `[intervention]`: its measures, and overrides of the calibrated model.

use epigrowth_model::{
    Draft, Error, Intervention, InvalidIntervention, Isolation, Model, Vaccination, choice,
};

use super::fields::Fields;
use super::node::{Node, Rank, Value};
use super::people::People;
use super::review::review_files;
use super::top::Part;
use super::{delays, profiles, rescale};

/// What `[intervention]` asks for.
pub(super) struct InterventionSpec {
    node: Node,
    measures: Intervention,
}

const PEOPLE: [Part; 3] = [Part::Groups, Part::Network, Part::Layers];

impl InterventionSpec {
    pub(super) fn read(node: &Node) -> Result<Self, Error> {
        let fields = Fields::of(node, "intervention")?;
        let parts = PEOPLE.into_iter().chain([Part::Profile]);
        fields.allow(
            ["strength", "vaccination", "isolation"].into_iter().chain(parts.map(Part::key)),
        )?;

        let mut measures = Intervention::default();
        if is_table(node.get("strength")) {
            for (layer, factor) in fields.named_numbers("strength")? {
                measures = measures.strength_on(layer, factor);
            }
        } else if let Some(factor) = fields.optional_number("strength")? {
            measures = measures.strength(factor);
        }
        if let Some(vaccination) = fields.optional("vaccination", vaccination)? {
            measures = measures.vaccination(vaccination);
        }
        if let Some(isolation) = fields.optional("isolation", isolation)? {
            measures = measures.isolation(isolation);
        }
        Ok(Self { node: node.clone(), measures })
    }

    /// The model that the description at `root` makes, with this as its intervention.
    pub(super) fn given_to(self, model: Model, root: &Node) -> Result<Model, Error> {
        if let Some(isolation) = self.node.get("isolation") {
            review_files(isolation, model.time_unit(), &mut Vec::new())?;
        }
        let root =
            (self.overrides(&PEOPLE) || self.overrides(&[Part::Profile])).then(|| root.clone());
        model.with_change(move |model| {
            let edit = |root| model.edited(|draft| self.edit(draft, model, root));
            let edited = root.as_ref().map(edit).transpose();
            let edited = edited.map_err(|error| error.after("in the intervention, ".into()))?;
            edited
                .as_ref()
                .unwrap_or(model)
                .under(&self.measures)
                .map_err(|error| self.placed(&error))
        })
    }

    fn overrides(&self, parts: &[Part]) -> bool {
        parts.iter().any(|part| self.node.get(part.key()).is_some())
    }

    /// Builds anew those parts of the calibrated `model` that the intervention overrides.
    fn edit(&self, draft: &mut Draft, model: &Model, root: &Node) -> Result<(), Error> {
        if self.overrides(&[Part::Profile]) {
            let tables = self.overridden(&[Part::Profile], model, root)?;
            let profile = Fields::of(&tables, "")?.required("profile")?;
            profiles::require_infectivity(profile)?;
            draft.profile = profiles::build(profile, model.time_step())?;
            review_files(profile, model.time_unit(), &mut draft.notes)?;
        }
        if self.overrides(&PEOPLE) {
            let tables = self.overridden(&PEOPLE, model, root)?;
            let people =
                People::build(&tables)?.pinned_for(&*draft.profile, &tables, &mut draft.notes)?;
            draft.network = people.network;
            draft.population = people.population;
            review_files(&tables, model.time_unit(), &mut draft.notes)?;
        }
        Ok(())
    }

    /// A table of these parts, as the calibrated model would be saved, and then overridden.
    fn overridden(&self, parts: &[Part], model: &Model, root: &Node) -> Result<Node, Error> {
        let mut saved = Vec::new();
        for &part in parts {
            let node = root.get(part.key()).map(|node| rescale::part(node, part, model));
            saved.extend(node.transpose()?.map(|node| (part.key(), node)));
        }
        let mut tables = Node::of_entries(saved);
        for key in parts.iter().map(|part| part.key()) {
            self.node.get(key).map_or(Ok(()), |node| merge(&mut tables, &[key], node))?;
        }
        Ok(tables)
    }

    /// Points an error at the key that it blames, or failing that at the nearest table.
    fn placed(&self, error: &InvalidIntervention) -> Error {
        let nearest =
            error.path().iter().fold(&self.node, |node, key| node.get(key).unwrap_or(node));
        nearest.fault(error.to_string())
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
    let read = |node: &Node| {
        let path = fields.path_of(key).to_string();
        let chosen = choice(&path, node.text(&path)?, &[(first, false), (second, true)]);
        chosen.map_err(|error| error.at(node.origin()).structural())
    };
    Ok(fields.optional(key, read)?.unwrap_or(false))
}

fn is_table(node: Option<&Node>) -> bool {
    node.is_some_and(|node| matches!(node.value, Value::Table(_)))
}
