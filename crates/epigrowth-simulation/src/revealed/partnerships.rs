//! Edges that end, and whose ends take new partners. Only the stubs of people who were infected are followed.
//!
//! Each of those takes a stub at random, and so ends any partnership that this one had. That accounts for every time
//! that a susceptible person leaves one case for another. A partnership also ends by itself, when they leave for
//! someone susceptible. Between two cases it matters to nobody, so each of its ends goes its own way.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use rand::RngExt;

use super::stubs::Stubs;
use crate::Random;

#[derive(Debug)]
pub(super) struct Partnerships {
    turnover: f64,
    /// For each part, the shares of its stubs that lead to each part.
    mixing: Arc<[Vec<f64>]>,
    ties: Vec<Tie>,
    /// The index of the tie that each susceptible person's stub is in, if it is in any.
    held: HashMap<End, u32>,
    /// For each part, how many of its stubs lead to each part with both ends susceptible.
    untouched: Vec<Vec<f64>>,
    now: f64,
}

/// One stub of a case.
#[derive(Clone, Copy, Debug)]
struct Tie {
    case: u32,
    part: usize,
    /// The part that the stub leads to.
    toward: usize,
    /// The stub's other end, if that is susceptible.
    partner: Option<End>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct End {
    part: usize,
    stub: u64,
    person: u32,
}

/// All that partnerships need to know of the epidemic.
pub(super) struct People<'a> {
    pub(super) stubs: &'a [Stubs],
    pub(super) infected: &'a FixedBitSet,
    pub(super) random: &'a mut Random,
}

/// After this many changes of each partner, more would make no difference.
const WELL_MIXED: f64 = 30.0;
const MAX_TRIES: usize = 10_000;

impl Partnerships {
    pub(super) fn new(stubs: &[Stubs], mixing: Arc<[Vec<f64>]>, turnover: f64) -> Self {
        let of_part = |(own, shares): (&Stubs, &Vec<f64>)| {
            shares.iter().map(|share| share * own.count() as f64).collect()
        };
        let untouched = stubs.iter().zip(&*mixing).map(of_part).collect();
        Self { turnover, mixing, ties: Vec::new(), held: HashMap::default(), untouched, now: 0.0 }
    }

    /// Lets partners change until `time`.
    pub(super) fn catch_up(&mut self, time: f64, people: &mut People<'_>) {
        let changes = (self.turnover * (time - self.now)).min(WELL_MIXED);
        self.now = time;
        let mut left = changes * self.ties.len() as f64 - people.random.exponential();
        while left > 0.0 {
            self.expire(people.random.bits().random_range(0..self.ties.len()), people);
            left -= people.random.exponential();
        }
    }

    /// Follows one stub of a new case from now on, and gives the index of its tie.
    pub(super) fn follow(
        &mut self,
        person: u32,
        part: usize,
        stub: u64,
        people: &mut People<'_>,
    ) -> u32 {
        let index = self.ties.len();
        let mut tie = Tie { case: person, part, toward: part, partner: None };
        if let Some(other) = self.held.remove(&End { part, stub, person }) {
            let other = &mut self.ties[other as usize];
            other.partner = None;
            tie.toward = other.part;
            self.ties.push(tie);
            return index as u32;
        }
        // No case holds this stub, so its partner is susceptible, and has none either.
        let weights: Vec<f64> = self.untouched[part].iter().map(|count| count.max(0.0)).collect();
        let weights = if weights.iter().sum::<f64>() > 0.0 { &weights } else { &self.mixing[part] };
        tie.toward = people.random.choose(weights).unwrap_or(0);
        let infected = people.infected;
        let ends = std::iter::repeat_with(|| any_stub(tie.toward, people)).take(MAX_TRIES);
        let free = ends
            .flatten()
            .find(|end| !infected.contains(end.person as usize) && !self.held.contains_key(end));
        self.untouched[part][tie.toward] -= 1.0;
        self.ties.push(tie);
        free.into_iter().for_each(|end| _ = self.hold(index, end));
        index as u32
    }

    /// The case of a tie, with the part and the number of its partner, if they are susceptible.
    pub(super) fn ends(&self, tie: u32) -> Option<(u32, usize, u32)> {
        let Tie { case, partner, .. } = self.ties[tie as usize];
        partner.map(|End { part, person, .. }| (case, part, person))
    }

    fn expire(&mut self, mut index: usize, people: &mut People<'_>) {
        if let Some(end) = self.ties[index].partner {
            let next = any_stub(people.random.choose(&self.mixing[end.part]).unwrap_or(0), people);
            if next.is_some_and(|next| people.infected.contains(next.person as usize)) {
                return;
            }
            self.held.remove(&end);
            self.let_go(index);
        }
        // Whoever loses a partner to this tie takes another in turn.
        for _ in 0..MAX_TRIES {
            let Tie { part, toward: before, .. } = self.ties[index];
            let toward = people.random.choose(&self.mixing[part]).unwrap_or(0);
            self.ties[index].toward = toward;
            self.untouched[part][before] += 1.0;
            self.untouched[part][toward] -= 1.0;
            let end = any_stub(toward, people)
                .filter(|end| !people.infected.contains(end.person as usize));
            let Some(displaced) = end.and_then(|end| self.hold(index, end)) else { return };
            index = displaced as usize;
            self.let_go(index);
        }
    }

    /// Gives a tie this partner, and returns the index of any tie that had them.
    fn hold(&mut self, index: usize, end: End) -> Option<u32> {
        self.ties[index].partner = Some(end);
        self.untouched[end.part][self.ties[index].part] -= 1.0;
        self.held.insert(end, index as u32)
    }

    fn let_go(&mut self, index: usize) {
        let tie = &mut self.ties[index];
        tie.partner = None;
        self.untouched[tie.toward][tie.part] += 1.0;
    }
}

fn any_stub(part: usize, people: &mut People<'_>) -> Option<End> {
    let stubs = Some(&people.stubs[part]).filter(|stubs| stubs.count() > 0)?;
    let stub = people.random.bits().random_range(0..stubs.count());
    Some(End { part, stub, person: stubs.owner(stub) })
}
