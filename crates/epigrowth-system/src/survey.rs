use std::collections::BTreeMap;

use epigrowth_degree::{DegreeDistribution, DegreeTable};
use epigrowth_text::{percent, significant};

use crate::error::Error;
use crate::note::{Code, Note};

/// The degrees of some people who were asked, or of the nodes of a graph.
#[derive(Clone, Debug)]
pub struct Survey {
    counts: Vec<(u64, f64)>,
    table: DegreeTable,
    /// Notes on how the survey was read.
    remarks: Vec<Note>,
}

impl Survey {
    /// A survey of `answers`: degrees, each with how many people have it, or with their weight.
    ///
    /// # Errors
    ///
    /// If a weight is negative or not finite, or nobody has an edge.
    pub fn new(answers: impl IntoIterator<Item = (u64, f64)>) -> Result<Self, Error> {
        let mut counts = BTreeMap::<u64, f64>::new();
        for (degree, weight) in answers {
            if !(0.0..f64::INFINITY).contains(&weight) {
                return Err(Error::invalid(format!(
                    "the weight of degree {degree} must be finite and 0 or more, got {weight}"
                )));
            }
            *counts.entry(degree).or_default() += weight;
        }
        counts.retain(|_, weight| *weight > 0.0);
        if counts.keys().all(|&degree| degree == 0) {
            return Err(Error::invalid("nobody in the survey has a contact; check its column"));
        }
        let (degrees, weights): (Vec<u64>, Vec<f64>) = counts.iter().unzip();
        Ok(Self {
            table: DegreeTable::new(&degrees, &weights)?,
            counts: counts.into_iter().collect(),
            remarks: Vec::new(),
        })
    }

    /// Adds a note that this many rows had no answer.
    #[must_use]
    pub fn with_unanswered(self, unanswered: u64) -> Self {
        if unanswered == 0 {
            return self;
        }
        let message = format!("Rows of the survey left out for having no answer: {unanswered}.");
        self.with_remark(Note::new(Code::Unanswered, message))
    }

    /// Adds a note on how the survey was read.
    #[must_use]
    pub fn with_remark(mut self, note: Note) -> Self {
        self.remarks.push(note);
        self
    }

    /// Each degree that occurs, rising, with its count or weight.
    pub fn counts(&self) -> &[(u64, f64)] {
        &self.counts
    }

    pub(crate) fn table(&self) -> &DegreeTable {
        &self.table
    }

    pub(crate) fn notes(&self) -> impl Iterator<Item = Note> {
        self.hubs().into_iter().chain(self.remarks.iter().cloned())
    }

    /// A note if the excess degree hangs on a handful of people.
    pub(crate) fn hubs(&self) -> Option<Note> {
        let people: f64 = self.counts.iter().map(|&(_, count)| count).sum();
        // Shares say nothing of how many people stand behind them.
        let few = (people / 50.0).floor().min(5.0);
        let mut left = few;
        let mut edges = 0.0;
        let mut pairs = 0.0;
        let mut lowest = 0;
        for &(degree, count) in self.counts.iter().rev() {
            let taken = count.min(left);
            left -= taken;
            lowest = if taken > 0.0 { degree } else { lowest };
            edges += (count - taken) * degree as f64;
            pairs += (count - taken) * degree as f64 * (degree as f64 - 1.0);
        }
        let with = self.table.excess_degree();
        let without = if edges > 0.0 { pairs / edges } else { 0.0 };
        (without < 0.75 * with).then(|| {
            let who = if few == 1.0 {
                format!("the one person of degree {lowest}")
            } else {
                format!("the {few} people of degree {lowest} or more")
            };
            let message = format!(
                "Without {who}, the excess degree falls by {}, from {} to {}. Hubs are infected first and \
                 only once, so growth soon slows. Check that they are real, and solve without them too.",
                percent(1.0 - without / with),
                significant(with, 3),
                significant(without, 3)
            );
            Note::new(Code::FewHubs, message)
        })
    }
}
