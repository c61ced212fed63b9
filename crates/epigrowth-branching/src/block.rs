//! The strongly connected blocks of a matrix. Its radius is the largest of theirs.

use epigrowth_lotka_euler::Error;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::perron::{Matrix, Vectors};

/// Types that all lead to each other.
#[derive(Debug)]
pub(crate) struct Block {
    /// The block's terms, whose rows and columns count from 0 within the block.
    pub(crate) terms: Vec<Term>,
    /// The radius and its vectors if every spec were 1, which is where searches start.
    pub(crate) radius_of_weights: f64,
    pub(crate) vectors: Vectors,
}

/// A weight times the value of a spec, which adds to one entry of a matrix.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub(crate) row: usize,
    pub(crate) column: usize,
    pub(crate) spec: usize,
    pub(crate) weight: f64,
}

/// The blocks that have any terms.
pub(crate) fn split(mut terms: Vec<Term>) -> Result<Vec<Block>, Error> {
    #[derive(Clone, Copy, Default)]
    struct Position {
        block: usize,
        within: usize,
    }
    terms.retain(|term| term.weight > 0.0);
    let graph =
        DiGraph::<(), (), usize>::from_edges(terms.iter().map(|term| (term.row, term.column)));
    let members = kosaraju_scc(&graph);
    let mut positions = vec![Position::default(); graph.node_count()];
    for (block, members) in members.iter().enumerate() {
        for (within, member) in members.iter().enumerate() {
            positions[member.index()] = Position { block, within };
        }
    }
    let mut by_block = vec![Vec::new(); members.len()];
    for term in terms {
        let row = positions[term.row];
        let column = positions[term.column];
        if row.block == column.block {
            by_block[row.block].push(Term { row: row.within, column: column.within, ..term });
        }
    }
    let blocks = by_block.into_iter().zip(&members).filter(|(terms, _)| !terms.is_empty());
    blocks.map(|(terms, members)| Block::new(terms, members.len())).collect()
}

impl Block {
    /// The block whose one entry is the first spec.
    pub(crate) fn unit() -> Self {
        let terms = vec![Term { row: 0, column: 0, spec: 0, weight: 1.0 }];
        Self { terms, radius_of_weights: 1.0, vectors: Vectors::even(1) }
    }

    fn new(terms: Vec<Term>, size: usize) -> Result<Self, Error> {
        let mut block = Self { terms, radius_of_weights: 0.0, vectors: Vectors::even(size) };
        block.radius_of_weights = block.matrix(|_| 1.0).radius(&mut block.vectors)?;
        Ok(block)
    }

    /// The matrix in which each spec has this value.
    pub(crate) fn matrix(&self, value: impl Fn(usize) -> f64) -> Matrix {
        let mut matrix = Matrix::zeros(self.vectors.right.len());
        for term in &self.terms {
            matrix.add(term.row, term.column, term.weight * value(term.spec));
        }
        matrix
    }

    /// Adds to `weights` what each spec's value is multiplied by in u M v / u v.
    pub(crate) fn weigh_specs(&self, vectors: &Vectors, weights: &mut [f64]) {
        let Vectors { left, right } = vectors;
        let overlap: f64 = left.iter().zip(right).map(|(left, right)| left * right).sum();
        let per_overlap = overlap.recip();
        for term in &self.terms {
            weights[term.spec] += left[term.row] * per_overlap * term.weight * right[term.column];
        }
    }
}
