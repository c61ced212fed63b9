//! A model's mixing, among a finite number of people.

use epigrowth_degree::DegreeDistribution;
use epigrowth_graph::{ConfigurationError, ConfigurationModel, Graph};
use epigrowth_model::{ContactGraph, Error, ErrorKind, Model, NodeVaccine};
use epigrowth_simulation::{Depletion, Mixing, Vaccine};
use epigrowth_text::{Message, Setting, percent};

use crate::early;

#[derive(Debug)]
pub(crate) struct Population<'a> {
    pub(crate) nodes: u32,
    pub(crate) edges: Edges<'a>,
}

#[derive(Debug)]
pub(crate) enum Edges<'a> {
    /// Each contact is with anyone.
    None,
    Random(ConfigurationModel),
    Given(&'a ContactGraph),
    /// A given graph, some of whose nodes are immune, or protected by a vaccine.
    Vaccinated(&'a ContactGraph, Vaccine),
}

const MAX_NODES: u64 = 4_000_000_000;

impl<'a> Population<'a> {
    pub(crate) fn of(model: &'a Model, nodes: Option<u64>) -> Result<Self, Error> {
        let nodes = count(model, nodes)?;
        let edges =
            match (early::graph(model), model.system().node_vaccine.as_deref(), model.network()) {
                (Some(graph), Some(&NodeVaccine { protected, susceptibility, immune }), _) => {
                    let chance = |degree| protected.chance(degree);
                    Edges::Vaccinated(
                        graph,
                        Vaccine::new(graph.as_ref(), chance, [1.0, susceptibility], immune),
                    )
                }
                (Some(graph), ..) => Edges::Given(graph),
                (.., Some(network)) => Edges::Random(graphs(nodes, network.degrees())?),
                (.., None) => Edges::None,
            };
        Ok(Self { nodes, edges })
    }

    pub(crate) fn random(nodes: u32, degrees: &dyn DegreeDistribution) -> Result<Self, Error> {
        Ok(Self { nodes, edges: Edges::Random(graphs(nodes, degrees)?) })
    }

    /// How the susceptible people are depleted, until a share `used_up` of contacts find nobody susceptible.
    pub(crate) fn depletion(&self, used_up: f64) -> Depletion {
        match &self.edges {
            Edges::None => Depletion::new(self.nodes, None, used_up),
            Edges::Random(graphs) => Depletion::new(self.nodes, Some(graphs.degrees()), used_up),
            Edges::Given(graph) => Depletion::of_graph(graph.as_ref(), used_up),
            Edges::Vaccinated(graph, vaccine) => vaccine.depletion(graph.as_ref(), used_up),
        }
    }

    /// Whom a case can reach, in a run for which any random graph has been `drawn`.
    pub(crate) fn mixing<'b>(&'b self, drawn: Option<&'b Graph>) -> Mixing<'b> {
        match (&self.edges, drawn) {
            (Edges::Given(graph), _) => Mixing::Graph(graph.as_ref()),
            (Edges::Vaccinated(graph, vaccine), _) => Mixing::Vaccinated(graph.as_ref(), vaccine),
            (_, Some(graph)) => Mixing::Graph(graph),
            _ => Mixing::Homogeneous(self.nodes),
        }
    }
}

pub(crate) fn graphs(
    nodes: u32,
    degrees: &dyn DegreeDistribution,
) -> Result<ConfigurationModel, Error> {
    ConfigurationModel::new(nodes, degrees).map_err(|cause| {
        Error::invalid(match cause {
            ConfigurationError::OnlyMoments => {
                "a graph cannot be drawn from a mean and a variance alone; \
                     use \"negative-binomial\" with the same two, or a \"table\""
                    .into()
            }
            ConfigurationError::TooFewNodes(share) => format!(
                "with {nodes} nodes, {} of them would need more neighbours than there are; \
                     take more nodes, or lower degrees",
                percent(share)
            ),
        })
    })
}

/// The number of nodes: the graph's own, or the one that was asked for, or else the model's population.
pub(crate) fn count(model: &Model, asked: Option<u64>) -> Result<u32, Error> {
    // An intervention that does not fit is still on the model.
    model.intervened()?;
    let own = early::graph(model).map(|graph| graph.as_ref().nodes() as u64);
    let people = model.system().calendar().people.filter(|_| own.is_none());
    let problem = match (own, asked.or(people.map(|people| people.round() as u64))) {
        (Some(own), Some(asked)) if own != asked => {
            format!("the model's graph has {own} nodes, not {asked}; leave the number of nodes out")
        }
        (Some(nodes), _) | (_, Some(nodes @ 2..=MAX_NODES)) => return Ok(nodes as u32),
        (None, Some(people)) if asked.is_none() => {
            let cause = format!(
                "a run may have 2 to {MAX_NODES} people, and the population is {people}; give another number with "
            );
            return Err(Error::new(ErrorKind::Invalid, Message::from(cause) + Setting::Nodes));
        }
        (None, Some(asked)) => format!("nodes must lie between 2 and {MAX_NODES}, got {asked}"),
        (None, None) => {
            let cause = Message::from("the number of people is missing; give it with ");
            return Err(Error::new(
                ErrorKind::Invalid,
                cause + Setting::Nodes + ", such as 100000",
            ));
        }
    };
    Err(Error::invalid(problem))
}
