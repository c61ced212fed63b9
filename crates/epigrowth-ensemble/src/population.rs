//! A model's mixing, among a finite number of people.

use epigrowth_degree::DegreeDistribution;
use epigrowth_graph::{ConfigurationError, ConfigurationModel, Graph};
use epigrowth_model::{ContactGraph, Dynamics, Error, ErrorKind, VaccinatedGraph};
use epigrowth_simulation::{Depletion, Mixing, Vaccine};
use epigrowth_text::{Message, Setting, percent};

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
    /// A given graph, some of whose nodes a vaccine protects.
    Vaccinated(&'a ContactGraph, Vaccine),
}

const MAX_NODES: u64 = 4_000_000_000;

impl<'a> Population<'a> {
    pub(crate) fn of(dynamics: &'a Dynamics, nodes: Option<u64>) -> Result<Self, Error> {
        let nodes = count(dynamics, nodes)?;
        let edges = match (dynamics.graph(), dynamics.vaccinated(), dynamics.network()) {
            (Some(graph), Some(&VaccinatedGraph { protected, susceptibility, .. }), _) => {
                let strength =
                    dynamics.structure().map_or(1.0, |(own, _)| own.layers()[0].strength);
                let chance = |degree| protected.chance(degree);
                let hazards = [strength, strength * susceptibility];
                Edges::Vaccinated(graph, Vaccine::new(graph.as_ref(), chance, hazards))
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

/// The number of nodes: the graph's own, or the one that was asked for.
pub(crate) fn count(dynamics: &Dynamics, asked: Option<u64>) -> Result<u32, Error> {
    // An intervention that does not fit is still on the model.
    dynamics.model().intervened()?;
    let own = dynamics.graph().map(|graph| graph.as_ref().nodes() as u64);
    let problem = match (own, asked) {
        (Some(own), Some(asked)) if own != asked => {
            format!("the model's graph has {own} nodes, not {asked}; leave the number of nodes out")
        }
        (Some(nodes), _) | (_, Some(nodes @ 2..=MAX_NODES)) => return Ok(nodes as u32),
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
