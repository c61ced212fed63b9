//! Cuts a sweep into runs of rows, in a way that depends on nothing but the sweep.

use std::iter::{self, Peekable};
use std::ops::Range;
use std::sync::Arc;

use epigrowth_model::Error;

use super::{Draws, Input};

/// Rows that follow one another. Each part is one draw, at some points of the grid.
pub(super) struct Chunk {
    pub(super) is_first: bool,
    pub(super) parts: Vec<(Arc<[Input]>, Range<u64>)>,
}

pub(super) struct Chunks {
    draws: Peekable<Box<dyn Iterator<Item = Result<Vec<Input>, Error>>>>,
    draw: Arc<[Input]>,
    points: u64,
    rows: u64,
}

/// Enough rows to hide the cost of handing a chunk to another thread.
const MAX_ROWS: u64 = 2048;

impl Chunks {
    pub(super) fn new(draws: Option<Draws>, points: u64) -> Self {
        let draws: Box<dyn Iterator<Item = _>> = match draws {
            Some(draws) => Box::new(draws.into_rows().fuse()),
            None => Box::new(iter::once(Ok(Vec::new()))),
        };
        Self { draws: draws.peekable(), draw: Arc::new([]), points, rows: 0 }
    }
}

impl Iterator for Chunks {
    type Item = Result<Chunk, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        // Chunks start short, so that a few slow rows are shared among the threads too.
        let end = self.rows + (self.rows / 16).clamp(1, MAX_ROWS);
        let mut chunk = Chunk { is_first: self.rows == 0, parts: Vec::new() };
        while self.rows < end {
            let point = self.rows % self.points;
            if point == 0 {
                // An error waits until the rows before it have gone out.
                match self.draws.next_if(|draw| draw.is_ok() || chunk.parts.is_empty()) {
                    Some(Ok(draw)) => self.draw = draw.into(),
                    Some(Err(error)) => return Some(Err(error)),
                    None => break,
                }
            }
            let count = (self.points - point).min(end - self.rows);
            chunk.parts.push((Arc::clone(&self.draw), point..point + count));
            self.rows += count;
        }
        (!chunk.parts.is_empty()).then_some(Ok(chunk))
    }
}
