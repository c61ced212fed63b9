/// A set of the nodes of a graph, in one bit each, so that millions fit in the cache.
///
/// Its methods may panic if given a node that the graph does not have.
#[derive(Clone, Debug)]
pub struct NodeSet(Vec<u64>);

impl NodeSet {
    /// The empty set, for a graph with this many nodes.
    pub fn new(nodes: usize) -> Self {
        Self(vec![0; nodes.div_ceil(64)])
    }

    /// Whether `node` is in the set.
    #[inline]
    pub fn has(&self, node: u32) -> bool {
        (self.0[node as usize / 64] >> (node % 64)) & 1 == 1
    }

    /// Adds a node, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, node: u32) -> bool {
        let is_new = !self.has(node);
        self.0[node as usize / 64] |= 1 << (node % 64);
        is_new
    }

    pub(crate) fn flip(&mut self, node: u32) {
        self.0[node as usize / 64] ^= 1 << (node % 64);
    }
}
