//! Gives each node a number, and gathers the edges.

use std::collections::hash_map::Entry;

use epigrowth::description::Weights;
use epigrowth::{ContactGraph, Error, NodeName, Remark};
use epigrowth_table::ids::as_number;
use epigrowth_table::spelling;
use foldhash::HashMap;

const MAX_NODES: u64 = 1_000_000_000;
/// Nodes that a file only declares cost memory but no reading, so there may be only so many.
const MAX_LONE_NODES: u64 = 10_000_000;
/// Ids are looked up this many at a time, so that their reads from memory overlap.
const BATCH: usize = 512;

#[derive(Default)]
pub(super) struct Builder {
    nodes: u64,
    pairs: Vec<[u32; 2]>,
    /// Edges between ids that are numbers, which are still to be looked up.
    waiting: Vec<[u64; 2]>,
    /// One more than the node of each small id, or 0. Files mostly number their nodes densely.
    by_small_number: Vec<u32>,
    by_number: HashMap<u64, u32>,
    by_name: HashMap<Box<str>, u32>,
    remarks: Vec<Remark>,
    are_ids_exact: bool,
    wanted: Weights,
    /// The weight of each pair, if weights are wanted from a column.
    weights: Vec<f64>,
}

impl Builder {
    pub(super) fn new(wanted: Weights) -> Self {
        Self { wanted, ..Self::default() }
    }

    /// The name of the column or the attribute that has the weights, if they are wanted from one.
    pub(super) fn weight_column(&self) -> Option<&str> {
        if let Weights::Column(name) = &self.wanted { Some(name) } else { None }
    }

    pub(super) fn is_weight(&self, name: &str) -> bool {
        self.weight_column().is_some_and(|wanted| wanted.trim().eq_ignore_ascii_case(name))
    }

    /// Gives the last edge its weight.
    pub(super) fn weigh(&mut self, weight: f64) {
        self.weights.push(weight);
    }

    /// Gives the last edge the weight that a file has written for it, if weights are wanted.
    pub(super) fn weigh_as_written(&mut self, text: Option<&str>) -> Result<(), String> {
        let Some(name) = self.weight_column() else { return Ok(()) };
        let text = text.ok_or_else(|| {
            format!("this edge has no {name:?}; give it one, or check weight_column")
        })?;
        match text.trim().parse() {
            Ok(weight @ 0.0..f64::INFINITY) => self.weigh(weight),
            _ => {
                return Err(format!(
                    "a weight must be a finite number, 0 or more, got {text:?}; mend it"
                ));
            }
        }
        Ok(())
    }

    pub(super) fn remark(&mut self, remark: Remark) {
        if !self.remarks.contains(&remark) {
            self.remarks.push(remark);
        }
    }

    /// Keeps 1 and 1.0 apart, as in a format whose ids are text.
    pub(super) fn take_ids_as_written(&mut self) {
        self.are_ids_exact = true;
    }

    #[inline]
    fn as_number(&self, id: &str) -> Option<u64> {
        as_number(id)
            .filter(|_| !self.are_ids_exact || id.bytes().all(|byte| byte.is_ascii_digit()))
    }

    pub(super) fn node_count(&mut self) -> u32 {
        self.look_up_waiting();
        self.nodes as u32
    }

    /// The id that a node was given, for an error.
    pub(super) fn id_of(&self, node: u32) -> String {
        let small =
            || self.by_small_number.iter().position(|&known| known == node + 1).map(|id| id as u64);
        let large = || self.by_number.iter().find(|&(_, &known)| known == node).map(|(&id, _)| id);
        let name = self.by_name.iter().find(|&(_, &known)| known == node);
        match name {
            Some((name, _)) => name.to_string(),
            None => small().or_else(large).unwrap_or_default().to_string(),
        }
    }

    /// Says that there are this many nodes, to be joined by their indices.
    pub(super) fn declare(&mut self, nodes: u64) -> Result<(), String> {
        self.nodes = nodes;
        if nodes <= MAX_NODES {
            Ok(())
        } else {
            Err(format!("a graph may have {MAX_NODES} nodes, and this declares {nodes}"))
        }
    }

    /// Joins two of the declared nodes, counted from 0.
    pub(super) fn join_indices(&mut self, ends: [u64; 2]) {
        self.pairs.push(ends.map(|index| index as u32));
    }

    pub(super) fn join(&mut self, ends: [&str; 2]) {
        // The first edge never waits, so that its ends are nodes 0 and 1.
        if let [Some(first), Some(second)] = ends.map(|id| self.as_number(id))
            && !self.pairs.is_empty()
        {
            self.waiting.push([first, second]);
            if self.waiting.len() == BATCH {
                self.look_up_waiting();
            }
        } else {
            // Weights are in the order of the rows, so the pairs must be too.
            if !self.weights.is_empty() {
                self.look_up_waiting();
            }
            let pair = ends.map(|id| self.node(id));
            self.pairs.push(pair);
        }
    }

    fn look_up_waiting(&mut self) {
        let known = |id: u64| self.small(id);
        let found: Vec<[u32; 2]> = self.waiting.iter().map(|ids| ids.map(known)).collect();
        for (index, found) in found.into_iter().enumerate() {
            let pair = [0, 1].map(|end| {
                found[end].checked_sub(1).unwrap_or_else(|| self.numbered(self.waiting[index][end]))
            });
            self.pairs.push(pair);
        }
        self.waiting.clear();
    }

    /// One more than the node that the table of small ids has for `id`, or 0.
    #[inline]
    fn small(&self, id: u64) -> u32 {
        usize::try_from(id).ok().and_then(|id| self.by_small_number.get(id).copied()).unwrap_or(0)
    }

    /// The node with this id, which is made if it is new.
    pub(super) fn node(&mut self, id: &str) -> u32 {
        if let Some(number) = self.as_number(id) {
            return self.numbered(number);
        }
        self.by_name.get(id).copied().unwrap_or_else(|| {
            self.by_name.insert(id.into(), self.nodes as u32);
            new_node(&mut self.nodes)
        })
    }

    #[inline]
    fn numbered(&mut self, id: u64) -> u32 {
        if let known @ 1.. = self.small(id) {
            return known - 1;
        }
        let is_small = id < (1 << 22) + 2 * self.pairs.len() as u64;
        // An id that is small now may have been too large for the table when it was first seen.
        let node = match self.by_number.entry(id) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(_) if is_small => new_node(&mut self.nodes),
            Entry::Vacant(new) => *new.insert(new_node(&mut self.nodes)),
        };
        if is_small {
            self.by_small_number.resize(self.by_small_number.len().max(id as usize + 1), 0);
            self.by_small_number[id as usize] = node.wrapping_add(1);
        }
        node
    }

    /// Whether there are several edges, and neither end of the first has any other.
    pub(super) fn first_edge_stands_alone(&mut self) -> bool {
        self.look_up_waiting();
        self.pairs.len() > 1
            && self.pairs[0] == [0, 1]
            && !self.pairs[1..].as_flattened().iter().any(|&node| node < 2)
    }

    pub(super) fn finish(mut self) -> Result<ContactGraph, Error> {
        self.look_up_waiting();
        if !self.remarks.contains(&Remark::TwoSided) {
            self.remarks.extend(misspelling(&self.by_name, self.nodes - self.by_name.len() as u64));
        }
        let Self {
            nodes,
            pairs,
            mut remarks,
            by_small_number,
            by_number,
            by_name,
            wanted,
            mut weights,
            ..
        } = self;
        if nodes > MAX_NODES.min(MAX_LONE_NODES + 2 * pairs.len() as u64) {
            return Err(Error::invalid(format!(
                "of its {nodes} nodes, over {MAX_LONE_NODES} have no edge; \
                 check the count, or leave those out"
            )));
        }
        // Declared nodes are counted from 1.
        let mut names: Vec<NodeName> = (1..=nodes).map(NodeName::Number).collect();
        let small =
            (0..).zip(by_small_number).filter_map(|(id, node)| Some((id, node.checked_sub(1)?)));
        for (id, node) in small.chain(by_number) {
            names[node as usize] = NodeName::Number(id);
        }
        for (id, node) in by_name {
            let second_side = id.strip_prefix('\0').map(|id| format!("{id}/2").into());
            names[node as usize] = NodeName::Text(second_side.unwrap_or(id));
        }
        if wanted == Weights::None {
            return Ok(ContactGraph::new(nodes as u32, pairs)?
                .with_names(names)
                .with_remarks(remarks));
        }
        weights.resize(pairs.len(), 1.0);
        remarks.retain(|remark| *remark != Remark::Weighted || wanted == Weights::Rows);
        Ok(ContactGraph::weighted(nodes as u32, &pairs, &weights)?
            .with_names(names)
            .with_remarks(remarks))
    }
}

fn new_node(nodes: &mut u64) -> u32 {
    *nodes += 1;
    (*nodes - 1) as u32
}

/// A remark on the `names` of a graph in which `numbered` other nodes have numbers for ids.
fn misspelling(names: &HashMap<Box<str>, u32>, numbered: u64) -> Option<Remark> {
    let is_stray = (1..=2.max(numbered / 100)).contains(&(names.len() as u64))
        && numbered > 2 * names.len() as u64;
    if is_stray {
        return names.keys().min().map(|name| Remark::StrayName(name.to_string()));
    }
    spelling::twins(names.keys().map(|name| &**name)).map(Remark::SimilarNames)
}
