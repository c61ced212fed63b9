//! The statistics of a contact graph, and whether the theory applies to it.

use epigrowth_io::Document;
use epigrowth_model::{ContactGraph, Error, GraphSummary, Network};

use crate::answer::Answer;

use crate::front_end::{FrontEnd, spell};

/// How to read an edge list.
#[derive(Debug)]
pub struct Request {
    /// The two columns of nodes, by name or by number from 1.
    pub columns: Vec<String>,
    /// What a row must meet to be kept.
    pub conditions: Vec<String>,
}

/// Describes the graph in a file.
///
/// # Errors
///
/// If it cannot be read as a graph.
pub fn run(
    request: &Request,
    file: &Document,
    front_end: &impl FrontEnd,
) -> Result<Answer<GraphSummary>, Error> {
    let read = || epigrowth_io::read_graph(file.clone(), &request.columns, &request.conditions);
    let mut answer = of_network(Some(front_end.while_busy("reading", read)?.into()), front_end)?;
    answer.value.notes.extend(file.note());
    Ok(answer)
}

pub(crate) fn of_network(
    network: Option<Network>,
    front_end: &impl FrontEnd,
) -> Result<Answer<GraphSummary>, Error> {
    let graph = graph_of(network.as_ref())?;
    let mut summary = front_end.while_busy("measuring", || graph.summary()).clone();
    spell(&mut summary.notes, front_end);
    Ok(Answer::new(summary, move |_| Ok(epigrowth_plot::degrees(graph_of(network.as_ref())?))))
}

fn graph_of(network: Option<&Network>) -> Result<&ContactGraph, Error> {
    network.and_then(Network::graph).ok_or_else(|| Error::invalid("the network is not a graph"))
}
