//! The Markov chain of an outbreak in a clique, whose state counts the members in each compartment.
//!
//! To the target, everyone else together is one case with many compartments, and the first contact from
//! that case is what infects. So the chain is a [`Compartments`] profile, and is solved as any other is.

use std::sync::Arc;

use epigrowth_lotka_euler::{Error, Transform};
use epigrowth_phase_type::{Compartments, SharedTransform};
use epigrowth_profile::{Contacts, Cumulative, Phase, Profile};
use foldhash::fast::RandomState;
use indexmap::IndexSet;

use crate::classes::{distinct_positive, ways};
use crate::clique::{Clique, Role};

/// The chains of one clique at one scale: one for each first case, and each pool that the target may be from.
#[derive(Debug)]
pub struct Chains {
    by_case: Vec<Vec<Option<Arc<Compartments>>>>,
    scale: f64,
}

/// The most states, over all pairs.
const MAX_STATES: f64 = 50_000.0;
/// The most that all lead to each other. Solving those costs up to the cube of their number.
const MAX_IN_A_LOOP: f64 = 300.0;

pub(crate) fn is_affordable(clique: &Clique, phases: &[Phase]) -> bool {
    let boxes = infectivities(clique).len() * phases.len();
    let people = clique.size() - 1;
    let susceptible = clique.targets.all.iter().filter(|role| role.value > 0.0).count();
    // Where a pool has one kind of member, its count caps how many can be in its boxes.
    let by_pool =
        clique.pools.iter().map(|pool| ways(pool.count, pool.members.len() * (1 + phases.len())));
    let states = ways(people, susceptible + boxes).min(by_pool.product());
    let goes_back = |(index, phase): (usize, &Phase)| phase.moves.iter().any(|&(to, _)| to > index);
    let has_loops = phases.iter().enumerate().any(goes_back);
    let largest_loop = if has_loops { ways(people, boxes - 1) } else { 1.0 };
    states * clique.pairs() as f64 <= MAX_STATES && largest_loop <= MAX_IN_A_LOOP
}

impl Chains {
    /// The Markov chains of a clique, for a profile with these `phases`, multiplied by `scale`.
    pub fn new(clique: &Clique, phases: &[Phase], scale: f64) -> Self {
        let outbreak = Outbreak { clique, phases, scale, infectivities: infectivities(clique) };
        let of_case = |case: &Role| {
            let chain = |pool: usize| {
                let counts = clique.counts_without(&[case.pool, pool])?;
                Some(Arc::new(Compartments::of_phases(&outbreak.states(case.value, &counts))))
            };
            (0..clique.pools.len()).map(chain).collect()
        };
        Self { by_case: clique.cases.all.iter().map(of_case).collect(), scale }
    }

    /// The transform of the time at which a pair's target is infected.
    ///
    /// # Errors
    ///
    /// If its rates are out of range, or the clique has no such pair.
    pub fn transform(&self, clique: &Clique, pair: usize) -> Result<impl Transform + use<>, Error> {
        let (chain, scale) = self.of_pair(clique, pair)?;
        SharedTransform::new(chain, Contacts::First, scale)
    }

    /// The distribution of the time at which a pair's target is infected, if they are.
    ///
    /// # Errors
    ///
    /// If its rates are too far apart, or the clique has no such pair.
    pub fn intervals(&self, clique: &Clique, pair: usize) -> Result<Cumulative, Error> {
        let (chain, scale) = self.of_pair(clique, pair)?;
        chain.intervals(Contacts::First, scale)
    }

    /// The chain of everyone but a pair's target, and the scale of their contacts with the target.
    fn of_pair(&self, clique: &Clique, pair: usize) -> Result<(Arc<Compartments>, f64), Error> {
        let (_, target) = clique.roles(pair);
        let chain = self.by_case[pair / clique.targets.all.len()][target.pool].clone();
        let chain = chain.ok_or_else(|| Error::Invalid("the clique has no such pair".into()))?;
        Ok((chain, self.scale * target.value))
    }
}

/// The different infectivities above 0 in a clique.
fn infectivities(clique: &Clique) -> Vec<f64> {
    distinct_positive(clique.cases.all.iter().map(|case| case.value))
}

/// How many are still susceptible in each role of a target, and then how many of each infectivity are in each phase.
type State = Vec<u8>;

struct Outbreak<'a> {
    clique: &'a Clique,
    phases: &'a [Phase],
    scale: f64,
    infectivities: Vec<f64>,
}

impl Outbreak<'_> {
    /// Every state that a first case with this infectivity leads to, among `counts` others from each pool.
    fn states(&self, infectivity: f64, counts: &[usize]) -> Vec<Phase> {
        let mut met = IndexSet::<State, RandomState>::default();
        let mut starts = Vec::new();
        for (susceptible, chance) in self.susceptible_at_first(counts) {
            for (state, start) in self.with_new_case(&susceptible, infectivity) {
                starts.push((met.insert_full(state).0, chance * start));
            }
        }
        let mut phases = Vec::new();
        while let Some(state) = met.get_index(phases.len()).cloned() {
            let rate = self.hazard(&state);
            let changes = self.progress(&state).chain(self.infections(&state, rate));
            let moves = changes.filter(|&(_, rate)| rate > 0.0);
            let moves = moves.map(|(next, rate)| (met.insert_full(next).0, rate)).collect();
            phases.push(Phase { start: 0.0, rate, exit: 0.0, moves });
        }
        starts.into_iter().for_each(|(index, chance)| phases[index].start += chance);
        phases
    }

    /// Each way that the places may be filled, with its chance.
    fn susceptible_at_first(&self, counts: &[usize]) -> Vec<(State, f64)> {
        let Clique { targets, pools, .. } = self.clique;
        let nobody = vec![0; targets.all.len() + self.infectivities.len() * self.phases.len()];
        let mut law = vec![(nobody, 1.0)];
        let pool_of_each =
            (0..pools.len()).flat_map(|pool| std::iter::repeat_n(pool, counts[pool]));
        for pool in pool_of_each {
            let mut next: Vec<(State, f64)> = Vec::new();
            for (state, chance) in &law {
                for seat in self.clique.seats().filter(|seat| seat.pool == pool) {
                    let member = self.clique.member(seat);
                    let mut state = state.clone();
                    state[targets.index(seat)] += u8::from(member.susceptibility > 0.0);
                    next.push((state, chance * member.share));
                }
            }
            next.sort_by(|(one, _), (other, _)| one.cmp(other));
            let equal = next.chunk_by(|(one, _), (other, _)| one == other);
            law =
                equal.map(|all| (all[0].0.clone(), all.iter().map(|each| each.1).sum())).collect();
        }
        law
    }

    /// Each index in a state that counts cases, with their infectivity and the index of their phase.
    fn boxes(&self) -> impl Iterator<Item = (usize, f64, usize)> {
        let kinds = self.infectivities.iter();
        let kinds = kinds.flat_map(|&own| (0..self.phases.len()).map(move |phase| (own, phase)));
        (self.clique.targets.all.len()..)
            .zip(kinds)
            .map(|(index, (own, phase))| (index, own, phase))
    }

    /// The rate of contacts with one person, at a scale and a susceptibility of 1.
    fn hazard(&self, state: &State) -> f64 {
        let of_box = |(index, infectivity, phase): (usize, f64, usize)| {
            f64::from(state[index]) * infectivity * self.phases[phase].rate
        };
        self.boxes().map(of_box).sum()
    }

    /// The states that follow when someone is infected, with their chances. A case may never be infectious.
    fn with_new_case(&self, state: &State, infectivity: f64) -> Vec<(State, f64)> {
        let mut next = Vec::new();
        for (index, _, phase) in self.boxes().filter(|&(_, own, _)| own == infectivity) {
            if self.phases[phase].start > 0.0 {
                let mut state = state.clone();
                state[index] += 1;
                next.push((state, self.phases[phase].start));
            }
        }
        let idle = 1.0 - next.iter().map(|(_, chance)| chance).sum::<f64>();
        next.extend((idle > 1e-15).then(|| (state.clone(), idle)));
        next
    }

    /// The states that follow when a case moves on or recovers, with their rates.
    fn progress(&self, state: &State) -> impl Iterator<Item = (State, f64)> {
        let occupied = self.boxes().filter(|&(index, ..)| state[index] > 0);
        occupied.flat_map(move |(index, _, phase)| {
            let Phase { exit, moves, .. } = &self.phases[phase];
            let moves = moves.iter().map(|&(to, rate)| (Some(to), rate));
            moves.chain([(None, *exit)]).map(move |(to, rate)| {
                let mut next = state.clone();
                next[index] -= 1;
                to.into_iter().for_each(|to| next[index - phase + to] += 1);
                (next, f64::from(state[index]) * rate)
            })
        })
    }

    /// The states that follow when someone other than the target is infected, with their rates.
    fn infections(&self, state: &State, hazard: f64) -> impl Iterator<Item = (State, f64)> {
        let clique = self.clique;
        let role_of = |seat| clique.targets.index(seat);
        let at_risk = clique.seats().filter(move |&seat| hazard > 0.0 && state[role_of(seat)] > 0);
        at_risk.flat_map(move |seat| {
            let role = role_of(seat);
            let member = clique.member(seat);
            let alike = clique.seats().filter(|&other| role_of(other) == role);
            let share = member.share / alike.map(|other| clique.member(other).share).sum::<f64>();
            let rate = f64::from(state[role]) * share * self.scale * member.susceptibility * hazard;
            let mut fewer = state.clone();
            fewer[role] -= 1;
            let next = self.with_new_case(&fewer, member.infectivity).into_iter();
            next.map(move |(next, chance)| (next, rate * chance))
        })
    }
}
