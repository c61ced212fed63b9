//! The states that matter, in the order in which they can be solved.

use std::ops::Range;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, GraphRef, IntoNeighbors, Reversed, VisitMap, Visitable};

/// A state, with the others known by their places.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) start: f64,
    pub(crate) rate: f64,
    /// The rate of leaving for good.
    pub(crate) exit: f64,
    pub(crate) moves: Vec<(usize, f64)>,
}

/// States in blocks. Those of a block all reach each other, and otherwise only earlier blocks.
#[derive(Clone, Debug)]
pub(crate) struct Chain {
    pub(crate) nodes: Vec<Node>,
    pub(crate) blocks: Vec<Range<usize>>,
    /// Where each state stood before pruning.
    pub(crate) written_places: Vec<usize>,
}

impl Chain {
    /// Keeps the states that a case can reach and then still transmit.
    ///
    /// Otherwise a slow idle state would put the abscissa right of the root, and a recovered state
    /// would make the generator singular.
    pub(crate) fn pruned(nodes: &[Node]) -> Self {
        let mut graph = DiGraph::<(), (), usize>::default();
        for _ in nodes {
            graph.add_node(());
        }
        for (from, node) in nodes.iter().enumerate() {
            let moves = node.moves.iter().filter(|&&(_, rate)| rate > 0.0);
            graph.extend_with_edges(moves.map(|&(to, _)| (from, to)));
        }
        let reached = spread(&graph, nodes, |node| node.start > 0.0);
        let transmits = spread(Reversed(&graph), nodes, |node| node.rate > 0.0);

        let mut order = Vec::new();
        let mut blocks = Vec::new();
        for block in kosaraju_scc(&graph) {
            if reached.is_visited(&block[0]) && transmits.is_visited(&block[0]) {
                blocks.push(order.len()..order.len() + block.len());
                order.extend(block.iter().map(|node| node.index()));
            }
        }
        let mut places = vec![None; nodes.len()];
        for (place, &old) in order.iter().enumerate() {
            places[old] = Some(place);
        }
        let nodes = order.iter().map(|&old| nodes[old].renumbered(&places)).collect();
        Self { nodes, blocks, written_places: order }
    }
}

impl Node {
    /// The same state among those that have `places`. A move to any other is an exit.
    fn renumbered(&self, places: &[Option<usize>]) -> Self {
        let mut node = Self { moves: Vec::new(), ..*self };
        for &(to, rate) in self.moves.iter().filter(|&&(_, rate)| rate > 0.0) {
            match places[to] {
                Some(place) => node.moves.push((place, rate)),
                None => node.exit += rate,
            }
        }
        node
    }
}

/// The states that `graph` leads to from those that are sources.
fn spread<G>(graph: G, nodes: &[Node], is_source: impl Fn(&Node) -> bool) -> G::Map
where
    G: GraphRef + IntoNeighbors + Visitable<NodeId = NodeIndex<usize>>,
{
    let mut search = Dfs::empty(graph);
    search.stack.extend((0..nodes.len()).filter(|&i| is_source(&nodes[i])).map(NodeIndex::new));
    while search.next(graph).is_some() {}
    search.discovered
}
