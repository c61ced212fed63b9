//! Multiplies by the adjacency matrix many times, without a read from a random address in memory.
//!
//! Nodes are cut into blocks that fit the processor's cache, and arcs are sorted by the block that
//! they reach. One pass copies each value onto its arcs, and another adds the arcs up.

use std::ops::Range;

use crate::Graph;

const BLOCK: usize = 1 << 15;

pub(crate) struct Adjacency {
    /// The two ends of each arc, by their offsets in their blocks.
    sources: Vec<u16>,
    targets: Vec<u16>,
    /// The value that each arc carries.
    carried: Vec<f32>,
    /// For each block, the runs of arcs that leave it, and the one run that reaches it.
    leaving: Vec<Vec<Range<usize>>>,
    reaching: Vec<Range<usize>>,
}

impl Adjacency {
    pub(crate) fn of(graph: &Graph) -> Self {
        let blocks = || {
            (0..graph.nodes()).step_by(BLOCK).map(|first| first..graph.nodes().min(first + BLOCK))
        };
        // As many arcs reach a node as leave it.
        let reaching: Vec<_> = blocks().map(|nodes| graph.arcs_from(nodes)).collect();
        let mut next: Vec<usize> = reaching.iter().map(|arcs| arcs.start).collect();
        let mut sources = vec![0; 2 * graph.edges()];
        let mut targets = vec![0; 2 * graph.edges()];
        let arrange_arcs = |nodes: Range<usize>| {
            let before = next.clone();
            for node in nodes {
                for &other in graph.neighbours(node as u32) {
                    let arc = &mut next[other as usize / BLOCK];
                    sources[*arc] = (node % BLOCK) as u16;
                    targets[*arc] = (other as usize % BLOCK) as u16;
                    *arc += 1;
                }
            }
            before
                .into_iter()
                .zip(&next)
                .map(|(start, &end)| start..end)
                .filter(|run| !run.is_empty())
                .collect()
        };
        let leaving = blocks().map(arrange_arcs).collect();
        Self { carried: vec![0.0; sources.len()], sources, targets, leaving, reaching }
    }

    /// Sets each of `product` to the sum of its node's neighbours in `vector`.
    pub(crate) fn multiply(&mut self, vector: &[f32], product: &mut [f64]) {
        for (values, runs) in vector.chunks(BLOCK).zip(&self.leaving) {
            for run in runs {
                for (carried, &source) in
                    self.carried[run.clone()].iter_mut().zip(&self.sources[run.clone()])
                {
                    *carried = values[usize::from(source)];
                }
            }
        }
        for (sums, arcs) in product.chunks_mut(BLOCK).zip(&self.reaching) {
            sums.fill(0.0);
            for (&carried, &target) in
                self.carried[arcs.clone()].iter().zip(&self.targets[arcs.clone()])
            {
                sums[usize::from(target)] += f64::from(carried);
            }
        }
    }
}

#[test]
fn the_product_is_the_sum_over_neighbours_across_several_blocks() {
    let nodes = 3 * BLOCK as u32 + 5;
    let (graph, _) =
        Graph::new(nodes, (0..2 * nodes).map(|i| [i % nodes, i * 7919 % (nodes - 9)]).collect());
    let vector: Vec<f32> = (0..nodes).map(|node| (node % 1013) as f32).collect();
    let mut product = vec![f64::NAN; vector.len()];
    Adjacency::of(&graph).multiply(&vector, &mut product);
    let sum =
        |others: &[u32]| others.iter().map(|&other| f64::from(vector[other as usize])).sum::<f64>();
    assert!(graph.neighbourhoods().map(sum).eq(product));
}
