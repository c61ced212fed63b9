//! A model's groups and layers, among a finite number of people.

use std::sync::Arc;

use epigrowth_branching::{Layer, Stubs};
use epigrowth_degree::Poisson;

use epigrowth_model::{Error, Population};
use epigrowth_profile::Contacts;
use epigrowth_simulation::{CliqueKind, FiniteLayer, FinitePopulation, People, Stub, apportion};

use crate::population::graphs;

pub(crate) fn of(population: &Population, nodes: u32) -> Result<FinitePopulation, Error> {
    let structure = population.structure();
    let sizes: Vec<f64> = structure.groups().iter().map(|group| group.size).collect();
    let counts = apportion(nodes.into(), &sizes, 0.5);
    let part = |index: usize| People {
        count: counts[index] as u32,
        group: population.owner(index) as u16,
        susceptibility: structure.groups()[index].susceptibility,
        infectivity: structure.groups()[index].infectivity,
    };
    let parts: Vec<People> = (0..counts.len()).map(part).collect();
    let is_empty = |&(group, _): &(usize, &String)| {
        parts.iter().all(|part| usize::from(part.group) != group || part.count == 0)
    };
    if let Some((_, name)) = population.groups().iter().enumerate().find(is_empty) {
        return Err(Error::invalid(format!(
            "with {nodes} nodes, group {name:?} would have nobody; take more nodes"
        )));
    }
    let layers = structure
        .layers()
        .iter()
        .map(|layer| finite_layers(layer, nodes))
        .collect::<Result<_, _>>()?;
    Ok(FinitePopulation { parts, layers })
}

fn finite_layers(layer: &Layer, nodes: u32) -> Result<FiniteLayer, Error> {
    let is_casual = layer.contacts == Contacts::All;
    let law = |stubs: &Stubs| -> Result<Vec<(u32, f64)>, Error> {
        Ok(match *stubs {
            Stubs::Varied(ref degrees) => graphs(nodes, &**degrees)?.degrees().to_vec(),
            Stubs::Even(0.0) => vec![(0, 1.0)],
            Stubs::Even(_) if is_casual => vec![(1, 1.0)],
            Stubs::Even(mean) => graphs(nodes, &Poisson::new(mean)?)?.degrees().to_vec(),
        })
    };
    let stub = match &layer.cliques {
        Some(cliques) => Stub::Membership(
            cliques.makeups().iter().map(|makeup| room(makeup, nodes)).collect::<Result<_, _>>()?,
        ),
        None if is_casual => {
            // An activity that is the same for everyone counts as one unit.
            let row = |(stubs, shares): (&Stubs, &Vec<f64>)| {
                let per_unit = if let Stubs::Even(mean) = *stubs { mean } else { 1.0 };
                shares.iter().map(|share| per_unit * share).collect()
            };
            Stub::Activity(layer.stubs.iter().zip(&*layer.mixing).map(row).collect())
        }
        None if layer.turnover > 0.0 => Stub::Partner(Arc::clone(&layer.mixing), layer.turnover),
        None => Stub::Edge(Arc::clone(&layer.mixing)),
    };
    let degrees = layer.stubs.iter().map(law).collect::<Result<_, _>>()?;
    Ok(FiniteLayer { degrees, stub, strength: layer.strength, profile: layer.profile })
}

fn room(makeup: &epigrowth_branching::Makeup, nodes: u32) -> Result<CliqueKind, Error> {
    if makeup.size() > nodes as usize {
        let size = makeup.size();
        return Err(Error::invalid(format!(
            "{nodes} nodes are too few for a clique of {size}; take more nodes"
        )));
    }
    let pools = makeup.places.iter().map(|places| (places.count, places.groups.clone())).collect();
    Ok(CliqueKind { weight: makeup.weight, dilution: makeup.dilution, pools })
}
