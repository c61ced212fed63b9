//! The states that matter, in the order in which they can be solved.

use std::ops::Range;

use epigrowth_profile::Phase;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, GraphRef, IntoNeighbors, Reversed, VisitMap, Visitable};

use crate::pattern::{self, Pattern};

/// States in blocks. Those of a block all reach each other, and otherwise only earlier blocks.
#[derive(Clone, Debug)]
pub(crate) struct Chain {
    pub(crate) nodes: Vec<Phase>,
    pub(crate) blocks: Vec<Range<usize>>,
    /// The states in which a case can start.
    pub(crate) starts: Vec<usize>,
    /// None if the loops are too tangled to solve.
    pub(crate) pattern: Option<Pattern>,
    /// Where each state stood before pruning.
    pub(crate) written_indices: Vec<usize>,
}

impl Chain {
    /// Keeps the states that a case can reach and then still transmit.
    ///
    /// Otherwise a slow idle state would put the abscissa right of the root, and a recovered state
    /// would make the generator singular.
    pub(crate) fn pruned(nodes: &[Phase]) -> Self {
        let mut graph = DiGraph::<(), (), usize>::default();
        for _ in nodes {
            graph.add_node(());
        }
        for (from, node) in nodes.iter().enumerate() {
            let moves = node.moves.iter().filter(|&&(_, rate)| rate > 0.0);
            graph.extend_with_edges(moves.map(|&(to, _)| (from, to)));
        }
        let reached = reachable(&graph, nodes, |node| node.start > 0.0);
        let transmits = reachable(Reversed(&graph), nodes, |node| node.rate > 0.0);

        let mut order = Vec::new();
        let mut blocks = Vec::new();
        let mut indices = vec![None; nodes.len()];
        for states in kosaraju_scc(&graph) {
            if reached.is_visited(&states[0]) && transmits.is_visited(&states[0]) {
                let first = order.len();
                order.extend(states.iter().map(|state| state.index()));
                let block = &mut order[first..];
                number(block, first, &mut indices);
                if block.len() > 2 {
                    pattern::reorder(block, nodes, |state| indices[state]?.checked_sub(first));
                    number(block, first, &mut indices);
                }
                blocks.push(first..order.len());
            }
        }
        let nodes: Vec<Phase> =
            order.iter().map(|&old| renumbered(&nodes[old], &indices)).collect();
        let starts = (0..nodes.len()).filter(|&i| nodes[i].start > 0.0).collect();
        Self {
            pattern: Pattern::new(&nodes, &blocks),
            nodes,
            blocks,
            starts,
            written_indices: order,
        }
    }
}

/// The state `old`, with its moves renumbered by `indices`. A move to a state with no index is an exit.
fn renumbered(old: &Phase, indices: &[Option<usize>]) -> Phase {
    let mut new = Phase { moves: Vec::new(), ..*old };
    for &(to, rate) in old.moves.iter().filter(|&&(_, rate)| rate > 0.0) {
        match indices[to] {
            Some(index) => new.moves.push((index, rate)),
            None => new.exit += rate,
        }
    }
    new
}

/// Gives `states` the indices from `first` on.
fn number(states: &[usize], first: usize, indices: &mut [Option<usize>]) {
    (first..).zip(states).for_each(|(index, &state)| indices[state] = Some(index));
}

/// The states that `graph` leads to from those that are sources.
fn reachable<G>(graph: G, nodes: &[Phase], is_source: impl Fn(&Phase) -> bool) -> G::Map
where
    G: GraphRef + IntoNeighbors + Visitable<NodeId = NodeIndex<usize>>,
{
    let mut search = Dfs::empty(graph);
    search.stack.extend((0..nodes.len()).filter(|&i| is_source(&nodes[i])).map(NodeIndex::new));
    while search.next(graph).is_some() {}
    search.discovered
}
