//! Random groups and layers, in a form that the tests can compute with themselves.

use epigrowth_degree::NegativeBinomial;
use epigrowth_model::{Group, Layer, Network, Pattern, Population};
use proptest::prelude::*;

use crate::generate::log_uniform;

#[derive(Clone, Debug)]
pub(crate) struct Town {
    pub(crate) groups: Vec<Group>,
    pub(crate) layers: Vec<TownLayer>,
}

#[derive(Clone, Debug)]
pub(crate) struct TownLayer {
    pub(crate) lasts: bool,
    pub(crate) strength: f64,
    /// How many contacts join each two groups in all. It is symmetric.
    pub(crate) totals: Vec<Vec<f64>>,
    /// The dispersion of negative binomial degrees. With none, the layer is given by its matrix of contacts.
    pub(crate) dispersion: Option<f64>,
}

/// Up to four groups on up to three layers. Many contacts are 0, so some towns are periodic, or fall apart.
pub(crate) fn town() -> impl Strategy<Value = Town> {
    let factor = || prop_oneof![Just(1.0), log_uniform(0.05, 20.0)];
    let group = (log_uniform(1e-3, 1.0), factor(), factor());
    let contacts =
        prop::collection::vec(prop_oneof![2 => Just(0.0), 3 => log_uniform(0.3, 20.0)], 16);
    let layer = (any::<bool>(), factor(), contacts, prop::option::of(log_uniform(0.1, 10.0)));
    let town = (prop::collection::vec(group, 1..=4), prop::collection::vec(layer, 1..=3)).prop_map(
        |(groups, layers)| {
            let group = |(index, (size, susceptibility, infectivity)): (usize, (f64, f64, f64))| {
                Group::new(format!("g{index}"))
                    .size(size)
                    .susceptibility(susceptibility)
                    .infectivity(infectivity)
            };
            let groups: Vec<Group> = groups.into_iter().enumerate().map(group).collect();
            let town_layer =
                |(lasts, strength, contacts, dispersion): (bool, f64, Vec<f64>, Option<f64>)| {
                    let total = |g: usize, h: usize| {
                        contacts[4 * g.min(h) + g.max(h)]
                            * groups[g].size.unwrap().min(groups[h].size.unwrap())
                    };
                    let totals = (0..groups.len())
                        .map(|g| (0..groups.len()).map(|h| total(g, h)).collect())
                        .collect();
                    TownLayer { lasts, strength, totals, dispersion }
                };
            Town { layers: layers.into_iter().map(town_layer).collect(), groups }
        },
    );
    town.prop_filter("nobody meets", |town| {
        town.layers.iter().any(|layer| layer.totals.concat().iter().any(|&total| total > 0.0))
    })
}

impl Town {
    pub(crate) fn mean(&self, layer: &TownLayer, group: usize) -> f64 {
        layer.totals[group].iter().sum::<f64>() / self.groups[group].size.unwrap()
    }

    pub(crate) fn mixing(&self, layer: &TownLayer, from: usize, to: usize) -> f64 {
        let total = layer.totals[from][to];
        if total > 0.0 { total / layer.totals[from].iter().sum::<f64>() } else { 0.0 }
    }

    pub(crate) fn population(&self) -> Population {
        Population::new(self.groups.clone(), self.layers()).unwrap()
    }

    pub(crate) fn layers(&self) -> Vec<Layer> {
        let layer = |(index, layer): (usize, &TownLayer)| {
            let of_kind = if layer.lasts { Layer::edges } else { Layer::casual };
            of_kind(format!("l{index}"), self.pattern(layer)).strength(layer.strength)
        };
        self.layers.iter().enumerate().map(layer).collect()
    }

    /// This town, with `share` of its first group made into a last one.
    pub(crate) fn split(&self, share: f64) -> Self {
        let parts: Vec<(usize, f64)> = [(0, 1.0 - share)]
            .into_iter()
            .chain((1..self.groups.len()).map(|group| (group, 1.0)))
            .chain([(0, share)])
            .collect();
        let group = |(index, &(whole, share)): (usize, &(usize, f64))| {
            let mut group = self.groups[whole].clone();
            group.name = format!("g{index}");
            group.size = group.size.map(|size| size * share);
            group
        };
        let layer = |layer: &TownLayer| {
            let row = |&(g, own): &(usize, f64)| {
                parts.iter().map(|&(h, other)| own * other * layer.totals[g][h]).collect()
            };
            TownLayer { totals: parts.iter().map(row).collect(), ..layer.clone() }
        };
        Self {
            groups: parts.iter().enumerate().map(group).collect(),
            layers: self.layers.iter().map(layer).collect(),
        }
    }

    fn pattern(&self, layer: &TownLayer) -> Pattern {
        let groups = || 0..self.groups.len();
        let matrix = |entry: &dyn Fn(usize, usize) -> f64| -> Vec<Vec<f64>> {
            groups().map(|g| groups().map(|h| entry(g, h)).collect()).collect()
        };
        let Some(dispersion) = layer.dispersion else {
            return Pattern::matrix(matrix(&|g, h| {
                layer.totals[g][h] / self.groups[g].size.unwrap()
            }));
        };
        let degrees = |group: usize| {
            let degrees =
                NegativeBinomial::from_mean_dispersion(self.mean(layer, group), dispersion)
                    .unwrap();
            (self.groups[group].name.clone(), Network::from(degrees))
        };
        let by_group = groups().filter(|&group| self.mean(layer, group) > 0.0).map(degrees);
        Pattern::degrees_by_group(by_group).mixing(matrix(&|g, h| self.mixing(layer, g, h)))
    }
}
