use std::hint::black_box;
use std::ops::Range;

/// A simple undirected graph, in 8 bytes for each edge and 8 for each node.
#[derive(Clone, Debug)]
pub struct Graph {
    /// Where each node's neighbours begin, and where the last one's end.
    starts: Vec<usize>,
    /// Each node's neighbours, rising.
    neighbours: Vec<u32>,
    /// The weight of the edge to each of those, if edges have weights.
    weights: Option<Vec<f64>>,
}

/// The pairs that did not become edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dropped {
    /// How many pairs joined a node with itself.
    pub self_loops: u64,
    /// How many pairs repeated an earlier one, in either order.
    pub duplicates: u64,
}

const BLOCK: usize = 1 << 14;

impl Graph {
    /// The graph with an edge for each of `pairs`. Its nodes run from 0, and are at least `nodes`.
    pub fn new(nodes: u32, mut pairs: Vec<[u32; 2]>) -> (Self, Dropped) {
        let nodes = pairs
            .as_flattened()
            .iter()
            .map(|&node| node as usize + 1)
            .fold(nodes as usize, usize::max);
        let listed = pairs.len();
        pairs.retain(|[a, b]| a != b);

        let proper = pairs.len();

        // Sorting arcs into blocks first keeps each later step within the processor's cache.
        let mut sizes = vec![0; nodes.div_ceil(BLOCK)];
        pairs.as_flattened().iter().for_each(|&node| sizes[node as usize / BLOCK] += 1);
        let mut blocks: Vec<Vec<[u32; 2]>> = sizes.into_iter().map(Vec::with_capacity).collect();
        for [a, b] in pairs {
            blocks[a as usize / BLOCK].push([a, b]);
            blocks[b as usize / BLOCK].push([b, a]);
        }
        let mut graph = Self {
            starts: Vec::with_capacity(nodes + 1),
            neighbours: Vec::with_capacity(2 * proper),
            weights: None,
        };
        graph.starts.push(0);
        for arcs in blocks {
            graph.append(BLOCK.min(nodes - graph.nodes()), &arcs);
        }
        graph.neighbours.shrink_to_fit();
        let dropped = Dropped {
            self_loops: (listed - proper) as u64,
            duplicates: (proper - graph.edges()) as u64,
        };
        (graph, dropped)
    }

    /// The weighted graph in which each of `pairs` adds its weight to that of its edge. A pair of weight 0 is left out.
    pub fn weighted(nodes: u32, pairs: &[[u32; 2]], weights: &[f64]) -> (Self, Dropped) {
        let nodes =
            pairs.as_flattened().iter().map(|node| node.saturating_add(1)).fold(nodes, u32::max);
        let rows = || pairs.iter().copied().zip(weights).filter(|&(_, &weight)| weight > 0.0);
        let (graph, dropped) = Self::new(nodes, rows().map(|(pair, _)| pair).collect());
        let mut sums = vec![0.0; graph.neighbours.len()];
        for ([a, b], weight) in rows() {
            for [from, to] in [[a, b], [b, a]] {
                if let Ok(index) = graph.neighbours(from).binary_search(&to) {
                    sums[graph.starts[from as usize] + index] += weight;
                }
            }
        }
        (Self { weights: Some(sums), ..graph }, dropped)
    }

    /// The graph whose nodes have these `degrees`, where `neighbours` has whom each of their ends reaches, in turn.
    pub(crate) fn of_ends(
        nodes: u32,
        degrees: impl Iterator<Item = usize>,
        mut neighbours: Vec<u32>,
    ) -> (Self, Dropped) {
        let mut starts = Vec::with_capacity(nodes as usize + 1);
        starts.push(0);
        let mut start = 0;
        let mut looped = 0;
        degrees.enumerate().for_each(|(node, degree)| {
            let ends = start..start + degree;
            looped +=
                neighbours[ends.clone()].iter().filter(|&&other| other == node as u32).count();
            starts.push(tidy(&mut neighbours, ends, starts[node], node as u32));
            start += degree;
        });
        let kept = starts[nodes as usize];
        let repeated = neighbours.len() - looped - kept;
        neighbours.truncate(kept);
        let dropped = Dropped { self_loops: looped as u64 / 2, duplicates: repeated as u64 / 2 };
        (Self { starts, neighbours, weights: None }, dropped)
    }

    /// Adds the next block of `count` nodes, given every arc that leaves them.
    fn append(&mut self, count: usize, arcs: &[[u32; 2]]) {
        // Each start counts down from its node's end as the neighbours are filled in.
        let mut starts = vec![0; count + 1];
        arcs.iter().for_each(|&[from, _]| starts[from as usize % BLOCK] += 1);
        (1..=count).for_each(|node| starts[node] += starts[node - 1]);
        let mut neighbours = vec![0; arcs.len()];
        for &[from, to] in arcs {
            starts[from as usize % BLOCK] -= 1;
            neighbours[starts[from as usize % BLOCK]] = to;
        }
        let mut kept = 0;
        let before = self.neighbours.len();
        for &[start, end] in starts.array_windows() {
            kept = tidy(&mut neighbours, start..end, kept, self.nodes() as u32);
            self.starts.push(before + kept);
        }
        self.neighbours.extend_from_slice(&neighbours[..kept]);
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of edges.
    pub fn edges(&self) -> usize {
        self.neighbours.len() / 2
    }

    /// Each node's neighbours in turn, rising.
    pub fn neighbourhoods(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.starts.array_windows().map(|&[start, end]| &self.neighbours[start..end])
    }

    /// One node's neighbours, rising.
    #[inline]
    pub fn neighbours(&self, node: u32) -> &[u32] {
        &self.neighbours[self.starts[node as usize]..self.starts[node as usize + 1]]
    }

    /// The weights of the edges to the [`neighbours`](Self::neighbours) of `node`, if the graph has weights.
    #[inline]
    pub fn weights(&self, node: u32) -> Option<&[f64]> {
        Some(&self.weights.as_ref()?[self.arcs_from(node as usize..node as usize + 1)])
    }

    /// Brings the neighbours of `nodes` into the cache, in loops that wait for none of them.
    #[inline]
    pub fn prefetch(&self, nodes: impl Iterator<Item = u32> + Clone) {
        let ends = |node: u32| [0, 1].map(|end| self.starts[node as usize + end]);
        black_box(nodes.clone().fold(0, |all, node| all ^ ends(node)[0] ^ ends(node)[1]));
        let at = |index: usize| self.neighbours.get(index).copied().unwrap_or(0);
        black_box(nodes.map(ends).fold(0, |all, [start, end]| all ^ at(start) ^ at(end)));
    }

    /// d*: the mean number of other edges of a node that is reached along one.
    pub fn excess_degree(&self) -> f64 {
        let squares: u64 = self.neighbourhoods().map(|others| (others.len() as u64).pow(2)).sum();
        (squares as f64 - self.neighbours.len() as f64) / self.neighbours.len().max(1) as f64
    }

    /// Visits each node with its neighbours, and with their entries in `values`.
    ///
    /// Those are fetched for many nodes in one straight loop, so that the reads from memory overlap.
    pub(crate) fn gather(&self, values: &[u32], mut visit: impl FnMut(usize, &[u32], &[u32])) {
        const NODES: usize = 256;
        let mut fetched = Vec::new();
        for first in (0..self.nodes()).step_by(NODES) {
            let starts = &self.starts[first..=self.nodes().min(first + NODES)];
            fetched.clear();
            fetched.extend(
                self.neighbours[starts[0]..starts[starts.len() - 1]]
                    .iter()
                    .map(|&other| values[other as usize]),
            );
            for (node, &[start, end]) in (first..).zip(starts.array_windows()) {
                visit(
                    node,
                    &self.neighbours[start..end],
                    &fetched[start - starts[0]..end - starts[0]],
                );
            }
        }
    }

    /// Each edge as one arc, towards its end of higher degree. No node then has many neighbours.
    pub(crate) fn oriented_by_degree(&self) -> Self {
        let mut kept =
            Self { starts: vec![0], neighbours: Vec::with_capacity(self.edges()), weights: None };
        self.gather(&self.degrees(), |node, neighbours, degrees| {
            let own = (neighbours.len() as u32, node as u32);
            let others = degrees.iter().copied().zip(neighbours.iter().copied());
            kept.neighbours.extend(others.filter(|&other| other > own).map(|(_, other)| other));
            kept.starts.push(kept.neighbours.len());
        });
        kept
    }

    /// The indices of the arcs that leave these nodes, among all arcs in order of node.
    pub(crate) fn arcs_from(&self, nodes: Range<usize>) -> Range<usize> {
        self.starts[nodes.start]..self.starts[nodes.end]
    }

    pub(crate) fn degrees(&self) -> Vec<u32> {
        self.neighbourhoods().map(|neighbours| neighbours.len() as u32).collect()
    }
}

/// Sorts the `own` neighbours of `node`, and moves them down to `kept` without itself or repeats. Gives their new end.
#[inline]
fn tidy(neighbours: &mut [u32], own: Range<usize>, mut kept: usize, node: u32) -> usize {
    sort(&mut neighbours[own.clone()]);
    let mut last = node;
    for index in own {
        let neighbour = neighbours[index];
        neighbours[kept] = neighbour;
        kept += usize::from((neighbour != last) & (neighbour != node));
        last = neighbour;
    }
    kept
}

/// Short lists are sorted with no branch on their values, which would be as good as random.
#[inline]
fn sort(list: &mut [u32]) {
    if list.len() > 12 {
        return list.sort_unstable();
    }
    for sorted in 1..list.len() {
        let mut moving = list[sorted];
        for settled in &mut list[..sorted] {
            let larger = moving.max(*settled);
            *settled = moving.min(*settled);
            moving = larger;
        }
        list[sorted] = moving;
    }
}
