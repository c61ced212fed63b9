//! Draws outbreaks, several side by side, with every member as the first case in turn.
//!
//! In each place of the clique, every curve serves equally often, and so does every stratum of each of
//! its edges. What one person or one edge adds to the variance by itself is then gone.

use std::array::from_fn;

use epigrowth_numerics::choose;
use rand::seq::SliceRandom;
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::curves::{Curves, STRATA, Table};
use super::tally::{Counter, Event, Tally};
use super::transmissions::Transmissions;
use crate::clique::Clique;
use crate::pool::Seat;

const LANES: usize = 8;
type Lanes<T> = [T; LANES];

/// Who is in one place, in each outbreak.
#[derive(Clone, Copy, Debug, Default)]
struct Occupants {
    curves: Lanes<usize>,
    /// The index of each occupant among the members of their pool.
    members: Lanes<usize>,
    /// The pair that each occupant makes with the first target. `as_target` has what each adds to a pair as a target.
    as_case: Lanes<usize>,
    as_target: Lanes<usize>,
}

/// The order in which one edge takes the strata: for each curve, a different one in each round.
struct Order {
    by_round: [u8; STRATA],
    multiplier: u32,
    offset: u32,
}

/// A target whom the infection reached soonest by way of others.
#[derive(Clone, Copy, Default)]
struct Indirect {
    pair: usize,
    soonest: f64,
    direct: f64,
}

struct Outbreaks<'a> {
    clique: &'a Clique,
    curves: &'a Curves,
    scale: f64,
    /// The times along each edge of a case, for each pair, unless too few of them would be used.
    tables: Vec<Vec<Table>>,
    occupants: Vec<Occupants>,
    /// From each place to each: the direct contact, and the soonest way.
    direct: Vec<Lanes<f64>>,
    soonest: Vec<Lanes<f64>>,
    indirect: Vec<Indirect>,
    counter: Counter,
}

/// One drawn clique. Its places are numbered pool by pool.
#[derive(Clone, Copy, Debug)]
pub struct ShortestPaths<'a> {
    occupants: &'a [Occupants],
    soonest: &'a [Lanes<f64>],
    lane: usize,
}

impl ShortestPaths<'_> {
    /// The index of the person in a place, among the members of its pool.
    pub fn member(&self, place: usize) -> usize {
        self.occupants[place].members[self.lane]
    }

    /// The least time in which an infection in one place reaches another, which is infinite if it never does.
    #[inline]
    pub fn time(&self, from: usize, to: usize) -> f64 {
        self.soonest[from * self.occupants.len() + to][self.lane]
    }
}

impl Clique {
    /// Draws about `count` outbreaks among these curves, which have edges enough, with every hazard multiplied by `scale`.
    ///
    /// The seed decides all else, and decides the same at every scale.
    pub fn draw(&self, curves: &mut Curves, scale: f64, count: usize, seed: u64) -> Tally {
        if count == 0 {
            return Tally::default();
        }
        let mut outbreaks = Outbreaks::new(self, curves, scale, count);
        outbreaks.run(count, seed, Outbreaks::count);
        let mut direct_contacts = self.trials(count);
        for (pair, contacts) in direct_contacts.iter_mut().enumerate() {
            *contacts *= outbreaks.curves.transmissibility(scale * self.factor(pair));
        }
        outbreaks.counter.finish(direct_contacts)
    }

    /// For each pair, what the other members add to the transmissions that reach the target along the direct edge.
    ///
    /// A transmission counts for e^(-`rate` t) if its infector was infected a time t after the first case. The
    /// outbreaks are those of [`draw`](Self::draw).
    pub fn indirect_transmissions(
        &self,
        curves: &mut Curves,
        scale: f64,
        count: usize,
        seed: u64,
        rate: f64,
    ) -> Vec<Transmissions> {
        let mut sums = vec![Transmissions::default(); self.pairs()];
        if count > 0 {
            let add = |outbreaks: &mut Outbreaks<'_>| outbreaks.add_transmissions(rate, &mut sums);
            Outbreaks::new(self, curves, scale, count).run(count, seed, add);
        }
        sums.into_iter()
            .zip(self.trials(count))
            .map(|(sum, trials)| sum * trials.max(1e-300).recip())
            .collect()
    }

    /// Shows `visit` each of the outbreaks of [`draw`](Self::draw), whose `count` is rounded up to a multiple of 8.
    pub fn shortest_paths(
        &self,
        curves: &mut Curves,
        scale: f64,
        count: usize,
        seed: u64,
        mut visit: impl FnMut(ShortestPaths<'_>),
    ) {
        Outbreaks::new(self, curves, scale, count).run(
            count,
            seed,
            |Outbreaks { occupants, soonest, .. }| {
                (0..LANES).for_each(|lane| visit(ShortestPaths { occupants, soonest, lane }));
            },
        );
    }

    /// How often each pair is expected to occur in `count` outbreaks.
    fn trials(&self, count: usize) -> Vec<f64> {
        let mut trials = vec![0.0; self.pairs()];
        for case in self.seats() {
            let cases = count.next_multiple_of(LANES) * self.pools[case.pool].count;
            for (target, others) in self.beside(case) {
                trials[self.pair(case, target)] += cases as f64 * self.member(case).share * others;
            }
        }
        trials
    }
}

impl<'a> Outbreaks<'a> {
    fn new(clique: &'a Clique, curves: &'a mut Curves, scale: f64, count: usize) -> Self {
        let size = clique.size();
        let are_tables_used = clique.pairs() * curves.len() * STRATA <= count * size;
        let along = |edge: usize| {
            let pairs = (0..clique.pairs()).filter(|_| are_tables_used);
            pairs.map(|pair| curves.table(edge, scale * clique.factor(pair))).collect()
        };
        Self {
            clique,
            scale,
            tables: (0..size - 1).map(along).collect(),
            curves,
            occupants: vec![Occupants::default(); size],
            direct: vec![[0.0; LANES]; size * size],
            soonest: vec![[0.0; LANES]; size * size],
            counter: Counter::new(),
            indirect: vec![Indirect::default(); size * size * LANES],
        }
    }

    /// Draws `count` outbreaks, and shows each batch to `observe`.
    fn run(&mut self, count: usize, seed: u64, mut observe: impl FnMut(&mut Self)) {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let size = self.occupants.len();
        let people = self.curves.len();
        let in_a_round = people.div_ceil(LANES);
        let mut decks: Vec<Vec<usize>> = vec![(0..people).collect(); size];
        let is_mixed = self.clique.pools.iter().any(|pool| pool.members.len() > 1);
        let mut orders = Vec::new();
        for batch in 0..count.div_ceil(LANES) {
            let round = batch / in_a_round % STRATA;
            let dealt = batch % in_a_round * LANES;
            if dealt == 0 {
                decks.iter_mut().for_each(|deck| deck.shuffle(random));
                if round == 0 {
                    orders = (0..size * size).map(|_| Order::new(random)).collect();
                }
            }
            for (occupants, deck) in self.occupants.iter_mut().zip(&decks) {
                occupants.curves =
                    from_fn(|lane| deck.get(dealt + lane).copied().unwrap_or(deck[lane % people]));
            }
            if batch == 0 || is_mixed {
                self.draw_members(random);
            }
            self.draw_contacts(&orders, round);
            self.find_soonest();
            observe(self);
        }
    }

    fn draw_members(&mut self, random: &mut Xoshiro256PlusPlus) {
        let Clique { pools, cases, targets, .. } = self.clique;
        let pool_of_each =
            pools.iter().enumerate().flat_map(|(pool, own)| std::iter::repeat_n(pool, own.count));
        for (occupants, pool) in self.occupants.iter_mut().zip(pool_of_each) {
            for lane in 0..LANES {
                let member = match &pools[pool].members[..] {
                    [_] => 0,
                    members => {
                        let shares = members.iter().map(|member| member.share).enumerate();
                        choose(shares, 1.0, random.random()).unwrap_or(0)
                    }
                };
                let seat = Seat { pool, member };
                occupants.members[lane] = member;
                occupants.as_case[lane] = self.clique.pair_of(cases.index(seat), 0);
                occupants.as_target[lane] = targets.index(seat);
            }
        }
    }

    fn draw_contacts(&mut self, orders: &[Order], round: usize) {
        let size = self.occupants.len();
        for (from, case) in self.occupants.iter().enumerate() {
            for (to, target) in self.occupants.iter().enumerate().filter(|&(to, _)| to != from) {
                let order = &orders[from * size + to];
                let edge = to - usize::from(to > from);
                let tables = &self.tables[edge];
                let strata = case.curves.map(|curve| order.stratum(curve, round));
                let pair = |lane: usize| case.as_case[lane] + target.as_target[lane];
                let curves = &case.curves;
                self.direct[from * size + to] = match &tables[..] {
                    [] => from_fn(|lane| {
                        let scale = self.scale * self.clique.factor(pair(lane));
                        self.curves.time(curves[lane], edge, strata[lane], scale)
                    }),
                    [only] => from_fn(|lane| only[curves[lane]][strata[lane]]),
                    _ => from_fn(|lane| tables[pair(lane)][curves[lane]][strata[lane]]),
                };
            }
        }
    }

    /// Floyd and Warshall's shortest paths.
    fn find_soonest(&mut self) {
        let size = self.occupants.len();
        self.soonest.copy_from_slice(&self.direct);
        for through in 0..size {
            let (before, rest) = self.soonest.split_at_mut(through * size);
            let (onward, after) = rest.split_at_mut(size);
            for row in before.chunks_exact_mut(size).chain(after.chunks_exact_mut(size)) {
                let arrival = row[through];
                for (best, onward) in row.iter_mut().zip(&*onward) {
                    for lane in 0..LANES {
                        let time = arrival[lane] + onward[lane];
                        best[lane] = if time < best[lane] { time } else { best[lane] };
                    }
                }
            }
        }
    }

    /// Adds each transmission that came by way of others to the sum of its pair, less any direct one that it overtook.
    fn add_transmissions(&self, rate: f64, sums: &mut [Transmissions]) {
        let size = self.occupants.len();
        for (from, case) in self.occupants.iter().enumerate() {
            for (to, target) in self.occupants.iter().enumerate().filter(|&(to, _)| to != from) {
                let (direct, soonest) =
                    (&self.direct[from * size + to], &self.soonest[from * size + to]);
                for lane in (0..LANES).filter(|&lane| soonest[lane] < direct[lane]) {
                    let others = (0..size).filter(|&other| other != from && other != to);
                    let ways = others.map(|other| {
                        (
                            self.soonest[from * size + other][lane],
                            self.direct[other * size + to][lane],
                        )
                    });
                    let first =
                        ways.min_by(|one, other| (one.0 + one.1).total_cmp(&(other.0 + other.1)));
                    let indirect = first.map(|(infected, interval)| {
                        Transmissions::new((-rate * infected).exp(), interval)
                    });
                    let overtaken =
                        direct[lane].is_finite().then(|| Transmissions::new(-1.0, direct[lane]));
                    let sum = &mut sums[case.as_case[lane] + target.as_target[lane]];
                    *sum = *sum + indirect.into_iter().chain(overtaken).sum();
                }
            }
        }
    }

    /// Counts the outbreaks without branching on what was drawn, which no processor could foresee.
    fn count(&mut self) {
        let size = self.occupants.len();
        let mut found = 0;
        for (from, case) in self.occupants.iter().enumerate() {
            for (to, target) in self.occupants.iter().enumerate().filter(|&(to, _)| to != from) {
                let direct = &self.direct[from * size + to];
                let soonest = &self.soonest[from * size + to];
                for lane in 0..LANES {
                    let pair = case.as_case[lane] + target.as_target[lane];
                    self.indirect[found] =
                        Indirect { pair, soonest: soonest[lane], direct: direct[lane] };
                    found += usize::from(soonest[lane] < direct[lane]);
                }
            }
        }
        for &Indirect { pair, soonest, direct } in &self.indirect[..found] {
            let event = if direct < f64::INFINITY { Event::Sooner } else { Event::Alone };
            self.counter.count(pair, event, soonest);
            self.counter.count(pair, Event::Overtaken, direct);
        }
    }
}

impl Order {
    fn new(random: &mut Xoshiro256PlusPlus) -> Self {
        let mut by_round = from_fn(|round| round as u8);
        by_round.shuffle(random);
        Self { by_round, multiplier: random.next_u32(), offset: random.next_u32() }
    }

    #[inline]
    fn stratum(&self, curve: usize, round: usize) -> usize {
        let hash = self.multiplier.wrapping_mul(curve as u32).wrapping_add(self.offset);
        (usize::from(self.by_round[round]) ^ (hash >> (u32::BITS - STRATA.ilog2())) as usize)
            % STRATA
    }
}
