//! The people with most edges, and the rest.

use std::sync::Arc;

use crate::{DegreeDistribution, Exposure, Probabilities};

/// A chance of being chosen that goes by a person's degree.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Selection {
    cut: u64,
    /// The chances with fewer edges than the cut, with just as many, and with more.
    below: f64,
    tied: f64,
    above: f64,
}

/// The degrees of those whom a [`Selection`] chooses.
///
/// ```
/// use std::sync::Arc;
///
/// use epigrowth_degree::{DegreeDistribution, DegreeTable, Ranked, Selection};
///
/// // The top half are all who have 9 edges, and as many of those who have 1.
/// let degrees = DegreeTable::new(&[1, 9], &[0.75, 0.25])?;
/// let top = Selection::highest(degrees.probabilities().unwrap(), 0.5).unwrap();
/// assert!((Ranked::new(Arc::new(degrees), top).unwrap().mean() - 5.0).abs() < 1e-12);
/// # Ok::<(), epigrowth_degree::InvalidDegrees>(())
/// ```
#[derive(Clone, Debug)]
pub struct Ranked {
    whole: Arc<dyn DegreeDistribution>,
    selection: Selection,
    /// What each degree up to the cut adds to the whole distribution, once that is multiplied by `above`.
    ///
    /// The tail, which may be very long, then needs no sum.
    corrections: Vec<(f64, f64)>,
    /// The chosen as a share of everyone, and their edges for each person of the whole.
    people: f64,
    edges: f64,
}

const MAX_DEGREES: usize = 1_000_000;

impl Selection {
    /// Everyone has this chance.
    pub fn at_random(chance: f64) -> Self {
        Self { cut: 0, below: chance, tied: chance, above: chance }
    }

    /// Selects this `share` of people, from the highest of the rising `degrees` down. Ties are drawn at random.
    ///
    /// There is none if over a million degrees lie below the cut.
    pub fn highest(degrees: impl Iterator<Item = (u64, f64)>, share: f64) -> Option<Self> {
        let mut selection = Self::at_random(share);
        if share == 0.0 || share == 1.0 {
            return Some(selection);
        }
        let mut to_pass = 1.0 - share;
        for (count, (cut, probability)) in degrees.filter(|&(_, each)| each > 0.0).enumerate() {
            if count > MAX_DEGREES {
                return None;
            }
            let tied = (1.0 - to_pass / probability).max(0.0);
            selection = Self { cut, below: 0.0, tied, above: 1.0 };
            to_pass -= probability;
            if to_pass <= 0.0 {
                break;
            }
        }
        Some(selection)
    }

    /// The selection whose every chance is `change` of this one's.
    #[must_use]
    pub fn map(self, change: impl Fn(f64) -> f64) -> Self {
        let Self { cut, below, tied, above } = self;
        Self { cut, below: change(below), tied: change(tied), above: change(above) }
    }

    /// The chance of someone with this many edges.
    pub fn chance(self, degree: u64) -> f64 {
        match degree.cmp(&self.cut) {
            std::cmp::Ordering::Less => self.below,
            std::cmp::Ordering::Equal => self.tied,
            std::cmp::Ordering::Greater => self.above,
        }
    }
}

impl Ranked {
    /// The degrees of those chosen from `whole`, unless none of them has an edge, or its probabilities are not known.
    pub fn new(whole: Arc<dyn DegreeDistribution>, selection: Selection) -> Option<Self> {
        let correction = |(degree, probability): (u64, f64)| {
            (degree as f64, (selection.chance(degree) - selection.above) * probability)
        };
        let low = whole.probabilities()?.take_while(|&(degree, _)| degree <= selection.cut);
        let corrections = low.map(correction).collect();
        let mut ranked = Self { whole, selection, corrections, people: 1.0, edges: 0.0 };
        ranked.people = ranked.sum(1.0, |_| 1.0);
        ranked.edges = ranked.sum(ranked.whole.mean(), |degree| degree);
        (ranked.people > 0.0 && ranked.edges > 0.0).then_some(ranked)
    }

    /// The sum of `term` over the chosen, for each person of the whole, from its mean over the whole.
    fn sum(&self, over_whole: f64, term: impl Fn(f64) -> f64) -> f64 {
        let corrections = self.corrections.iter().map(|&(degree, weight)| weight * term(degree));
        (self.selection.above * over_whole + corrections.sum::<f64>()).max(0.0)
    }
}

impl DegreeDistribution for Ranked {
    fn mean(&self) -> f64 {
        self.edges / self.people
    }

    fn excess_degree(&self) -> f64 {
        let pairs = self.whole.mean() * self.whole.excess_degree();
        self.sum(pairs, |degree| degree * (degree - 1.0)) / self.edges
    }

    fn exposure(&self, chance: f64) -> Option<Exposure> {
        let whole = self.whole.exposure(chance)?;
        let ln_escape = (-chance).ln_1p();
        let at = |degree: f64| Exposure::at_degree(degree, ln_escape);
        let person = self.sum(whole.person, |degree| at(degree).person);
        let neighbour =
            self.sum(self.whole.mean() * whole.neighbour, |degree| degree * at(degree).neighbour);
        Some(Exposure {
            person: (person / self.people).min(1.0),
            neighbour: (neighbour / self.edges).min(1.0),
        })
    }

    fn probabilities(&self) -> Option<Probabilities<'_>> {
        let chosen = |(degree, probability): (u64, f64)| {
            (degree, self.selection.chance(degree) * probability / self.people)
        };
        Some(Box::new(self.whole.probabilities()?.map(chosen)))
    }
}
