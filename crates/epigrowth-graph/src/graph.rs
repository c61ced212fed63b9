/// A simple undirected graph, in 8 bytes for each edge and 8 for each node.
#[derive(Clone, Debug)]
pub struct Graph {
    /// Where each node's neighbours begin, and where the last one's end.
    starts: Vec<usize>,
    /// Each node's neighbours, rising.
    neighbours: Vec<u32>,
}

/// The pairs that did not become edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dropped {
    /// Those of a node with itself.
    pub self_loops: u64,
    /// Those that repeat an earlier pair, in either order.
    pub duplicates: u64,
}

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

        // Each start counts down from its node's end as the neighbours are filled in.
        let mut starts = vec![0; nodes + 1];
        pairs.as_flattened().iter().for_each(|&node| starts[node as usize] += 1);
        (1..=nodes).for_each(|node| starts[node] += starts[node - 1]);
        let mut neighbours = vec![0; 2 * pairs.len()];
        for [from, to] in pairs.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
            starts[from as usize] -= 1;
            neighbours[starts[from as usize]] = to;
        }
        let proper = pairs.len();
        drop(pairs);

        let mut kept = 0;
        for node in 0..nodes {
            let own = std::mem::replace(&mut starts[node], kept)..starts[node + 1];
            neighbours[own.clone()].sort_unstable();
            for place in own {
                if kept == starts[node] || neighbours[kept - 1] != neighbours[place] {
                    neighbours[kept] = neighbours[place];
                    kept += 1;
                }
            }
        }
        starts[nodes] = kept;
        neighbours.truncate(kept);
        neighbours.shrink_to_fit();
        let dropped = Dropped {
            self_loops: (listed - proper) as u64,
            duplicates: (proper - kept / 2) as u64,
        };
        (Self { starts, neighbours }, dropped)
    }

    /// How many nodes it has.
    pub fn nodes(&self) -> usize {
        self.starts.len() - 1
    }

    /// How many edges it has.
    pub fn edges(&self) -> usize {
        self.neighbours.len() / 2
    }

    /// Each node's neighbours in turn, rising.
    pub fn neighbourhoods(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.starts.array_windows().map(|&[start, end]| &self.neighbours[start..end])
    }

    pub(crate) fn neighbours(&self, node: u32) -> &[u32] {
        &self.neighbours[self.starts[node as usize]..self.starts[node as usize + 1]]
    }

    pub(crate) fn degrees(&self) -> Vec<u32> {
        self.neighbourhoods().map(|neighbours| neighbours.len() as u32).collect()
    }
}
