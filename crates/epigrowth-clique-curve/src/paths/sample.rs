//! Drawn cliques, as the shortest paths that lead to each member.

use std::array::from_fn;

use epigrowth_branching::Chances;
use epigrowth_clique::{Curves, ShortestPaths};
use epigrowth_lotka_euler::Error;
use epigrowth_profile::Profile;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::rooms::{Pool, Room, Rooms};
use crate::sampling::{BATCHES, CliqueSampling};

/// The number of times that are looked at side by side.
pub(super) const NODES: usize = 4;
pub(super) type Nodes = [f64; NODES];

/// The members whom any path leads to, in each batch.
#[derive(Debug)]
pub(crate) struct Sample(Vec<Targets<Path>>);

/// Some members, each with the paths to them.
#[derive(Debug)]
struct Targets<P> {
    targets: Vec<Target>,
    /// The paths to each target in turn.
    paths: Vec<P>,
}

#[derive(Clone, Copy, Debug)]
struct Target {
    blend: u32,
    paths: u32,
    weight: f64,
}

#[derive(Clone, Copy, Debug)]
struct Path {
    /// The blend of the member whom the path starts from.
    blend: u32,
    time: f64,
}

/// A sample whose times lie between those of a table.
#[derive(Debug)]
pub(super) struct Lagged {
    /// The times of the table, rising.
    pub(super) lags: Vec<f64>,
    /// The targets with several paths. Each path has the row before its time, and how far it lies toward the next.
    contested: Targets<(u32, f32)>,
    /// For each blend of a target, the weight of the lone paths in each row.
    lone: Vec<Vec<f64>>,
}

/// What a member meets outside the clique, some time before each node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Elsewhere {
    /// The rate of infection, or in steps, its chance in that step.
    pub(super) rate: Nodes,
    /// The chance of having escaped by then.
    pub(super) escape: Nodes,
    /// The chance of having escaped until just before.
    pub(super) earlier_escape: Nodes,
}

/// The curves in a batch, and the ordered pairs of members that are drawn among them.
const PEOPLE: f64 = 128.0;
const PAIRS: f64 = 16_000.0;
/// The fewest cliques of one shape that are worth stratifying, and the most strata.
const STRATIFIED: f64 = 64.0;
const STRATA: f64 = 20.0;
/// The most that the pairs are multiplied by, so that each of many groups has enough.
const FOR_GROUPS: f64 = 6.0;
/// The steps from the shortest path to the longest, apart from the tail.
const LAGS: usize = 48;

impl Elsewhere {
    pub(super) const NOT_YET: Self =
        Self { rate: [0.0; NODES], escape: [1.0; NODES], earlier_escape: [1.0; NODES] };
}

impl Sample {
    pub(crate) fn draw(
        rooms: &Rooms<'_>,
        profile: &dyn Profile,
        chances: &mut Chances<'_>,
        sampling: CliqueSampling,
    ) -> Result<Self, Error> {
        let edges = rooms.shapes.iter().map(|shape| shape.clique.size() - 1).max().unwrap_or(0);
        let mut curves: [Curves; BATCHES] = Default::default();
        let people = ((PEOPLE * sampling.effort().min(64.0)) as u64).next_power_of_two();
        sampling.each_curve(profile, 0..BATCHES, people, |batch, curve, chance| {
            curves[batch].push(curve, (0..edges).map(|_| chance.uniform()).collect());
        })?;
        let pairs = PAIRS
            * sampling.effort().min(64.0)
            * (rooms.blends.len() as f64).sqrt().min(FOR_GROUPS);
        let importance: f64 = rooms.shapes.iter().map(|shape| Rooms::importance(shape)).sum();
        let mut batches: Vec<_> =
            (0..BATCHES).map(|_| Targets { targets: Vec::new(), paths: Vec::new() }).collect();
        for (index, shape) in
            rooms.shapes.iter().enumerate().filter(|(_, shape)| shape.clique.size() > 2)
        {
            let size = shape.clique.size() as f64;
            // The members of a large clique share one fate, so that their pairs say less.
            let count = pairs * Rooms::importance(shape) / importance * (size / 4.0).max(1.0)
                / (size * (size - 1.0));
            let count = count.log2().round().exp2().max(8.0);
            let own: Vec<&Room<'_>> =
                rooms.rooms.iter().filter(|room| room.shape == index).collect();
            let all: f64 = own.iter().map(|room| room.weight).sum();
            let by_sources =
                || shape.clique.members_by_sources(&mut chances.within(&shape.clique, shape.scale));
            let by_sources = (count >= STRATIFIED).then(by_sources).transpose()?;
            for (batch, (found, curves)) in batches.iter_mut().zip(&mut curves).enumerate() {
                let seed = sampling.seed_for([rooms.layer, batch, index]);
                let first = found.targets.len();
                // The rooms take their turns, each as often as its weight asks.
                let mut ahead =
                    all / count * Xoshiro256PlusPlus::seed_from_u64(!seed).random::<f64>();
                let (mut room, mut places) = (0, places(own[0]));
                shape.clique.shortest_paths(curves, shape.scale, count as usize, seed, |paths| {
                    while ahead >= own[room].weight && room + 1 < own.len() {
                        ahead -= own[room].weight;
                        room += 1;
                        places = self::places(own[room]);
                    }
                    ahead += all / count;
                    found.add(rooms, &places, paths, all / count);
                });
                by_sources
                    .iter()
                    .for_each(|exact| stratify(&mut found.targets[first..], exact, all));
            }
        }
        Ok(Self(batches))
    }

    /// One batch or the whole sample, for a table with rows for so many `blends`.
    pub(super) fn lagged(&self, batch: Option<usize>, blends: usize) -> Lagged {
        let batches = batch.map_or(&self.0[..], |batch| &self.0[batch..=batch]);
        let lags = lags(&batches[0].paths);
        let placed = |path: &Path| {
            let later = lags.partition_point(|&lag| lag <= path.time).clamp(1, lags.len() - 1);
            let along =
                ((path.time - lags[later - 1]) / (lags[later] - lags[later - 1])).clamp(0.0, 1.0);
            (path.blend * lags.len() as u32 + later as u32 - 1, along as f32)
        };
        let mut contested = Targets { targets: Vec::new(), paths: Vec::new() };
        let mut lone = vec![vec![0.0; blends * lags.len()]; blends];
        for (target, paths) in batches.iter().flat_map(Targets::each) {
            if let [only] = paths {
                let (row, along) = placed(only);
                let weights = &mut lone[target.blend as usize][row as usize..];
                weights[0] += target.weight * f64::from(1.0 - along);
                weights[1] += target.weight * f64::from(along);
            } else {
                contested.targets.push(*target);
                contested.paths.extend(paths.iter().map(placed));
            }
        }
        Lagged { lags, contested, lone }
    }
}

impl Targets<Path> {
    /// Adds each member of one clique, whose `places` are filled from these pools.
    fn add(
        &mut self,
        rooms: &Rooms<'_>,
        places: &[&Pool<'_>],
        paths: ShortestPaths<'_>,
        weight: f64,
    ) {
        let blend = |(place, pool): (usize, &&Pool<'_>)| {
            let occupant =
                pool.occupants.iter().find(|own| own.seat.member == paths.member(place))?;
            (rooms.susceptibility(occupant.blend) > 0.0).then_some((place, occupant.blend as u32))
        };
        let members: Vec<(usize, u32)> = places.iter().enumerate().filter_map(blend).collect();
        for &(to, blend) in &members {
            let before = self.paths.len();
            let others = members.iter().filter(|&&(from, _)| from != to);
            let all = others.map(|&(from, blend)| Path { blend, time: paths.time(from, to) });
            self.paths.extend(all.filter(|path| path.time.is_finite()));
            let paths = (self.paths.len() - before) as u32;
            self.targets.extend((paths > 0).then_some(Target { blend, paths, weight }));
        }
    }
}

impl<P> Targets<P> {
    fn each(&self) -> impl Iterator<Item = (&Target, &[P])> {
        let mut paths = &self.paths[..];
        self.targets.iter().map(move |target| {
            let own;
            (own, paths) = paths.split_at(target.paths as usize);
            (target, own)
        })
    }
}

impl Lagged {
    /// For each blend, the rate at which infection first arrives, and that at which it arrives at all, on any scale.
    pub(super) fn arrivals(&self, table: &[Elsewhere]) -> Vec<[Nodes; 2]> {
        let alone = |weights: &Vec<f64>| {
            let add = |sum: Nodes, (weight, row): (&f64, &Elsewhere)| {
                from_fn(|node| sum[node] + weight * row.rate[node])
            };
            [weights.iter().zip(table).fold([0.0; NODES], add); 2]
        };
        let mut sums: Vec<[Nodes; 2]> = self.lone.iter().map(alone).collect();
        for (target, paths) in self.contested.each() {
            let (mut first, mut all, mut escape) = ([0.0; NODES], [0.0; NODES], [1.0; NODES]);
            for &(row, along) in paths {
                let (earlier, later) = (&table[row as usize], &table[row as usize + 1]);
                let between =
                    |earlier: f64, later: f64| earlier + f64::from(along) * (later - earlier);
                for node in 0..NODES {
                    let rate = between(earlier.rate[node], later.rate[node]);
                    first[node] = first[node]
                        * between(earlier.earlier_escape[node], later.earlier_escape[node])
                        + escape[node] * rate;
                    escape[node] *= between(earlier.escape[node], later.escape[node]);
                    all[node] += rate;
                }
            }
            let sums = sums[target.blend as usize].as_flattened_mut();
            sums.iter_mut()
                .zip([first, all].as_flattened())
                .for_each(|(sum, own)| *sum += target.weight * own);
        }
        sums
    }
}

/// Weights the `targets` of one shape so that as many have each number of paths as do `exact`ly, in so many `cliques`.
///
/// Most of the variance lies in that number. Rare numbers are pooled, so that no stratum is left to a few draws.
fn stratify(targets: &mut [Target], exact: &[f64], cliques: f64) {
    let enough = exact[1..].iter().sum::<f64>() / STRATA;
    // The stratum of each number, and the exact and the drawn weight of each stratum.
    let (mut strata, mut weights) = (vec![0; exact.len()], vec![[0.0; 2]]);
    for paths in 1..exact.len() {
        if weights[weights.len() - 1][0] >= enough && exact[paths..].iter().sum::<f64>() >= enough {
            weights.push([0.0; 2]);
        }
        strata[paths] = weights.len() - 1;
        weights[strata[paths]][0] += exact[paths];
    }
    targets.iter().for_each(|target| weights[strata[target.paths as usize]][1] += target.weight);
    for target in targets {
        let [exact, drawn] = weights[strata[target.paths as usize]];
        target.weight *= cliques * exact / drawn;
    }
}

/// The pool of a room that each place in the clique of its shape is filled from.
fn places<'a>(room: &'a Room<'a>) -> Vec<&'a Pool<'a>> {
    let mut places: Vec<_> =
        room.pools.iter().flat_map(|pool| std::iter::repeat_n(pool, pool.count)).collect();
    places.sort_by_key(|pool| pool.occupants[0].seat.pool);
    places
}

/// At least two times, with about as many paths between each two, and fewer in the tail.
fn lags(paths: &[Path]) -> Vec<f64> {
    let mut times: Vec<f64> = paths.iter().map(|path| path.time).chain([0.0]).collect();
    times.sort_unstable_by(f64::total_cmp);
    let last = times.len() - 1;
    let even = (0..LAGS).map(|step| step * last / LAGS);
    let tail = std::iter::successors(Some(last / LAGS), |&left| (left > 0).then_some(2 * left / 3))
        .map(|left| last - left);
    let mut lags: Vec<f64> =
        even.chain([last.min(1)]).chain(tail).map(|rank| times[rank]).collect();
    lags.push(2.0 * times[last] + f64::MIN_POSITIVE);
    lags.sort_unstable_by(f64::total_cmp);
    lags.dedup_by(|later, earlier| *later - *earlier <= 1e-9 * *later);
    lags
}
