//! Groups of people and the layers on which they meet, by name.

mod attack_rate;
mod fault;
mod group;
mod layer;
mod makeup;
mod matrix;
mod parts;
mod pattern;
mod sizes;

use std::sync::Arc;

use epigrowth_branching::{self as branching, Structure};
use epigrowth_profile::Contacts;

pub use self::fault::{Culprit, InvalidPopulation};
pub use self::group::Group;
pub use self::layer::Layer;
pub use self::makeup::Makeup;
pub use self::matrix::Matrix;
pub use self::pattern::Pattern;
use crate::error::Error;
use crate::note::Note;

/// Groups, such as ages or sexes, and layers, each of which is one way of meeting people.
///
/// ```
/// use epigrowth_model::{Group, Layer, Model, Pattern, Population};
/// use epigrowth_profile::{Gamma, TimeVarying};
///
/// // Each sex meets only the other, and men are four times as infectious.
/// let groups = [Group::new("women"), Group::new("men").infectivity(4.0)];
/// let partners = Layer::casual("partners", Pattern::matrix(vec![vec![0.0, 3.0], vec![3.0, 0.0]]));
/// let profile = TimeVarying::new(0.5, Gamma::from_mean_sd(5.0, 2.0)?)?;
/// let solution = Model::in_population(&Population::new(groups, [partners])?, profile)?.solve()?;
///
/// assert!((solution.network.unwrap().r0 - 3.0).abs() < 1e-12);
/// assert!((solution.group("women").unwrap().share.unwrap() - 2.0 / 3.0).abs() < 1e-9);
/// # Ok::<(), epigrowth_model::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Population {
    about: Arc<About>,
    structure: Arc<Structure>,
    /// If the groups of the structure are only parts of those that are named, the index of each one's own.
    owners: Option<Arc<[usize]>>,
}

/// All but the numbers that the kernel needs.
#[derive(Debug)]
struct About {
    /// The names of the groups and layers, as they were given. With none, everyone is in one group, or on one casual
    /// layer.
    group_names: Vec<String>,
    layer_names: Vec<String>,
    /// For each layer, the secondary attack rate that pins its strength, if one does.
    attack_rates: Vec<Option<f64>>,
    /// The indices of the layers of households.
    households: Vec<usize>,
    notes: Vec<Note>,
}

const MAX_GROUPS: usize = 500;
const MAX_LAYERS: usize = 20;
/// The work grows with the cube of groups times layers.
const MAX_TYPES: usize = 2000;

impl Population {
    /// With no groups, everyone is alike. With no layers, every contact is with a new person.
    ///
    /// # Errors
    ///
    /// If a name is repeated, a number is out of range, a layer does not fit the groups, or there are
    /// over 500 groups, 20 layers, or 2,000 of the two multiplied.
    pub fn new(
        groups: impl IntoIterator<Item = Group>,
        layers: impl IntoIterator<Item = Layer>,
    ) -> Result<Self, InvalidPopulation> {
        let mut groups: Vec<Group> = groups.into_iter().collect();
        let mut layers: Vec<Layer> = layers.into_iter().collect();
        let group_names: Vec<String> = groups.iter().map(|group| group.name.clone()).collect();
        let layer_names: Vec<String> = layers.iter().map(|layer| layer.name.clone()).collect();
        check_size(groups.len(), layers.len())?;
        check_names(&group_names, "group", Culprit::Group)?;
        check_names(&layer_names, "layer", Culprit::Layer)?;
        if groups.is_empty() {
            groups.push(Group::new("everyone"));
        }
        if layers.is_empty() {
            layers.push(Layer::casual("all", Pattern::contacts(1.0)));
        }

        group::checked(&groups)?;
        let mut notes = Vec::from_iter(sizes::from_compositions(&mut groups, &layers)?);
        let plain_groups = group::checked(&groups)?;
        let layer = |(index, layer): (usize, &Layer)| {
            layer
                .among(&groups, &plain_groups, &mut notes)
                .map_err(|fault| fault.in_layer(index, &layer.name))
        };
        let plain_layers = layers.iter().enumerate().map(layer).collect::<Result<_, _>>()?;
        let structure = Structure::new(plain_groups, plain_layers).map_err(|cause| {
            InvalidPopulation::of_all(format!(
                "the groups and layers have numbers that are too extreme: {cause}"
            ))
        })?;
        let attack_rates = layers.iter().map(|layer| layer.attack_rate).collect();
        let households = (0..layers.len()).filter(|&index| layers[index].is_households()).collect();
        let about = About { group_names, layer_names, attack_rates, households, notes };
        Ok(Self { about: Arc::new(about), structure: Arc::new(structure), owners: None })
    }

    /// The names of the groups, if any were given.
    pub fn groups(&self) -> &[String] {
        &self.about.group_names
    }

    /// The names of the layers, if any were given.
    pub fn layers(&self) -> &[String] {
        &self.about.layer_names
    }

    /// What the profile is multiplied by on this layer. In a model, that is what any attack rate came to.
    pub fn strength(&self, layer: &str) -> Option<f64> {
        let index = self.layers().iter().position(|name| name == layer)?;
        Some(self.structure.layers()[index].strength)
    }

    /// Whether any layer has contacts that last.
    pub fn has_edges(&self) -> bool {
        self.structure.layers().iter().any(|layer| layer.contacts == Contacts::First)
    }

    /// Whether any layer is of households or cliques.
    pub fn has_cliques(&self) -> bool {
        self.structure.layers().iter().any(|layer| layer.cliques.is_some())
    }

    /// Whether partners change on any layer.
    pub fn has_turnover(&self) -> bool {
        self.structure.layers().iter().any(|layer| layer.turnover > 0.0)
    }

    /// Whether attack rates set the strength of every layer, so that the profile's own scale is idle.
    pub fn is_all_pinned(&self) -> bool {
        self.about.attack_rates.iter().all(Option::is_some)
    }

    /// Whether the contacts of this layer last.
    pub(crate) fn lasts(&self, layer: &str) -> bool {
        let mut layers = self.layers().iter().zip(self.structure.layers());
        layers.any(|(name, own)| {
            name == layer && own.contacts == Contacts::First && own.turnover == 0.0
        })
    }

    pub(crate) fn is_households(&self, layer: &str) -> bool {
        self.about.households.iter().any(|&index| self.layers()[index] == layer)
    }

    pub(crate) fn has_casual_contacts(&self) -> bool {
        self.structure.layers().iter().any(|layer| layer.contacts == Contacts::All)
    }

    pub(crate) fn has_pins(&self) -> bool {
        self.about.attack_rates.iter().any(Option::is_some)
    }

    pub(crate) fn structure(&self) -> &Structure {
        &self.structure
    }

    pub(crate) fn notes(&self) -> &[Note] {
        &self.about.notes
    }

    /// This population, once the profile is multiplied by `factor`. Pinned layers keep their hazards.
    pub(crate) fn under_scale(&self, factor: f64) -> Result<Self, Error> {
        if !self.has_pins() || factor == 1.0 {
            return Ok(self.clone());
        }
        let kept = |layer: &branching::Layer| {
            if layer.is_pinned { layer.strength / factor } else { layer.strength }
        };
        self.with_strengths(self.structure.layers().iter().map(kept))
    }

    /// This population, in a time whose unit is `time` long.
    pub(crate) fn in_units_of(&self, time: f64) -> Result<Self, Error> {
        let layer = |own: &branching::Layer| branching::Layer {
            turnover: own.turnover * time,
            ..own.clone()
        };
        self.with_layers(self.structure.layers().iter().map(layer).collect())
    }

    fn with_strengths(&self, strengths: impl Iterator<Item = f64>) -> Result<Self, Error> {
        let layers = self.structure.layers().iter().zip(strengths);
        let layers = layers.map(|(layer, strength)| branching::Layer { strength, ..layer.clone() });
        self.with_layers(layers.collect())
    }

    pub(crate) fn with_layers(&self, layers: Vec<branching::Layer>) -> Result<Self, Error> {
        let structure = Structure::new(self.structure.groups().to_vec(), layers)
            .map_err(|cause| Error::out_of_reach("the strength of a layer", &cause))?;
        Ok(Self { structure: Arc::new(structure), ..self.clone() })
    }
}

fn check_size(groups: usize, layers: usize) -> Result<(), InvalidPopulation> {
    if groups <= MAX_GROUPS && layers <= MAX_LAYERS && groups * layers <= MAX_TYPES {
        return Ok(());
    }
    Err(InvalidPopulation::of_all(format!(
        "a model may have {MAX_GROUPS} groups and {MAX_LAYERS} layers, if the two multiplied are at most \
         {MAX_TYPES}; this one has {groups} and {layers}, so merge some"
    )))
}

fn check_names(
    names: &[String],
    what: &str,
    culprit: fn(usize) -> Culprit,
) -> Result<(), InvalidPopulation> {
    for (index, name) in names.iter().enumerate() {
        let problem = if name.trim().is_empty() {
            format!("{what} {} has an empty name; give it one", index + 1)
        } else if names[..index].contains(name) {
            format!("two {what}s are named {name:?}; rename or delete one")
        } else {
            continue;
        };
        return Err(InvalidPopulation::new(culprit(index), "name", problem));
    }
    Ok(())
}
