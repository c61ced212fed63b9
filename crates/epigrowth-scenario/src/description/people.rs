//! Who meets whom: everyone alike, one network, or groups and layers.

use epigrowth_model::{Error, Layer, Pattern, Population};

use super::{Node, groups, layers, networks};

pub(super) fn build(root: &Node) -> Result<Population, Error> {
    let network = root.get("network").map(networks::build).transpose()?;

    let layers = root.get("layers").map(layers::build).transpose()?.unwrap_or_default();
    let groups = root.get("groups").map(|node| groups::build(node, &layers)).transpose();
    let groups = groups.map_err(|error| placed(error, root))?.unwrap_or_default();
    if groups.is_empty() && layers.is_empty() {
        return Ok(Population::of_network(network));
    }
    let first = network.map(|own| Layer::edges(Population::NETWORK, Pattern::degrees(own)));
    Population::new(groups, first.into_iter().chain(layers)).map_err(|error| placed(error, root))
}

/// Points an error at the key of a group or a layer that it blames, or failing that at the nearest table.
pub(super) fn placed(error: Error, root: &Node) -> Error {
    let network = root.get("network");
    let (table, path) = match error.key() {
        [] => return error,
        [table, name, path @ ..]
            if table == "layers"
                && name == Population::NETWORK
                && root.find(&error.key()[..2]).is_none() =>
        {
            (network, path)
        }
        [table, path @ ..] => (root.get(table).or(root.get("layers")), path),
    };
    let nearest = table.unwrap_or(root).nearest(path);
    error.at(nearest.get("file").unwrap_or(nearest).origin())
}
