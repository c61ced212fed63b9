//! Who meets whom: everyone alike, one network, or groups and layers.

use epigrowth_model::{
    Culprit, Error, InvalidPopulation, Layer, Network, Note, Pattern, Population,
};
use epigrowth_profile::Profile;

use super::{Node, groups, layers, networks};

/// At most one of the two is set.
#[derive(Clone, Default)]
pub(super) struct People {
    pub(super) network: Option<Network>,
    pub(super) population: Option<Population>,
}

impl People {
    pub(super) fn build(root: &Node) -> Result<Self, Error> {
        let network = root.get("network").map(networks::build).transpose()?;
        let groups = root.get("groups").map(groups::build).transpose()?.unwrap_or_default();
        let layers = root.get("layers").map(layers::build).transpose()?.unwrap_or_default();
        if groups.is_empty() && layers.is_empty() {
            return Ok(Self { network, population: None });
        }
        let first = network.map(|network| Layer::edges("network", Pattern::degrees(network)));
        let population = Population::new(groups, first.into_iter().chain(layers));
        Ok(Self {
            network: None,
            population: Some(population.map_err(|error| placed(&error, root))?),
        })
    }

    /// These people, with the strength that each attack rate comes to under this profile.
    pub(super) fn pinned_for(
        &self,
        profile: &dyn Profile,
        root: &Node,
        notes: &mut Vec<Note>,
    ) -> Result<Self, Error> {
        let Some(population) = &self.population else { return Ok(self.clone()) };
        let pinned =
            population.pinned_for(profile, notes)?.map_err(|error| placed(&error, root))?;
        Ok(Self { network: None, population: Some(pinned) })
    }
}

/// Points an error at the key that it blames, or failing that at the nearest table.
fn placed(error: &InvalidPopulation, root: &Node) -> Error {
    let table = match error.culprit() {
        Culprit::Group(index) => root.get("groups").and_then(|groups| match groups.get("file") {
            Some(_) => Some(groups),
            None => groups.children().nth(index),
        }),
        Culprit::Layer(index) => {
            let listed = root.get("layers").into_iter().flat_map(Node::children);
            root.get("network").into_iter().chain(listed).nth(index)
        }
        _ => root.get("groups").or(root.get("layers")),
    };
    let table = table.unwrap_or(root);
    table.get(error.key()).or(table.get("file")).unwrap_or(table).fault(error.to_string())
}
