//! Draws the cliques of one cell of time, and sums what an infection from outside adds to the pressure in them.

use epigrowth_lotka_euler::Error;
use epigrowth_numerics::choose as pick;

use super::cells::{Cells, TIE};
use super::outbreak::{Member, Moment, Outbreak, Stage};
use super::people::People;
use super::points::Points;
use super::setting::Setting;
use crate::rooms::Rooms;

/// The chance that a member of one group is reached from outside, within one cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outside {
    /// The chance before the cell.
    pub(super) before: f64,
    pub(super) rise: f64,
    /// How far the rate at the end of the cell is above its mean, as a share of that.
    pub(super) tilt: f64,
}

/// What the infections from outside in one cell add to the pressure, for each unit of their chance.
#[derive(Debug, Default)]
pub(super) struct Response {
    /// For each group that they fall in and within that each blend, the rise in that cell and in each after it.
    rises: Vec<Vec<f64>>,
}

#[derive(Debug)]
pub(super) struct Draws<'a> {
    rooms: &'a Rooms<'a>,
    setting: &'a Setting<'a>,
    people: People,
    sizes: Vec<Size>,
    /// The outbreak without the new infection, and that with it.
    outbreaks: [Outbreak; 2],
    members: Vec<Member>,
    /// The group of each member who is yet to get a threshold.
    unranked: Vec<usize>,
    /// The members who were reached from outside before, each with the moment of that.
    earlier: Vec<(Moment, usize)>,
    spare: Vec<f64>,
}

/// The rooms of one size.
#[derive(Debug)]
struct Size {
    /// Each pair that can be drawn, with the weight of all up to it.
    pairs: Vec<(Pair, f64)>,
    points: Points,
    /// The draws in a generation.
    draws: f64,
}

/// Two people in a room: the target, whose pressure is wanted, and the source, who is infected from outside.
#[derive(Clone, Copy, Debug)]
struct Pair {
    room: usize,
    /// The pools of the target and of the source.
    pools: [usize; 2],
    target_blend: usize,
    source_group: usize,
}

/// What a coordinate of a point decides about one member. The source has the first of each, and the others follow by
/// their thresholds, so that the first few coordinates decide most.
#[derive(Clone, Copy)]
enum Choice {
    Group,
    Total,
    Timing,
    Threshold,
    Earlier,
    Rank,
    Luck,
}

const CHOICES: usize = 7;
/// A hazard that is as good as sure to infect.
const CERTAIN: f64 = 20.0;
/// The members of cliques that are drawn for each generation, in one batch. Setting a clique up costs as much as two more.
const MEMBERS: f64 = 48_000.0;
/// The first cases all come at once, and get the draws of this share of a generation.
const FOR_FIRST_CASES: f64 = 0.5;
/// The cells that one batch may fill, which are some seconds' work.
const MAX_WORK: f64 = 2e9;

impl Response {
    /// Adds the response of a cell to the `rises` of each blend, for each group's chance of infection in it.
    pub(super) fn add_to(&self, rises: &mut [Vec<f64>], cell: usize, chances: &[f64]) {
        let end = cell + self.rises.iter().map(Vec::len).max().unwrap_or(0);
        rises.iter_mut().for_each(|rises| rises.resize(rises.len().max(end), 0.0));
        self.add_within(rises, cell, |group| chances[group]);
    }

    /// As [`add_to`](Self::add_to), only as far as the `rises` go.
    pub(super) fn add_within(
        &self,
        rises: &mut [Vec<f64>],
        cell: usize,
        chance: impl Fn(usize) -> f64,
    ) {
        for (group, by_blend) in self.rises.chunks(rises.len()).enumerate() {
            let chance = chance(group);
            for (rises, own) in rises.iter_mut().zip(by_blend) {
                rises[cell..].iter_mut().zip(own).for_each(|(sum, own)| *sum += chance * own);
            }
        }
    }
}

impl<'a> Draws<'a> {
    pub(super) fn new(
        rooms: &'a Rooms<'a>,
        setting: &'a Setting<'a>,
        batch: usize,
    ) -> Result<Self, Error> {
        let mut sizes: Vec<usize> =
            rooms.shapes.iter().map(|shape| shape.clique.size()).filter(|&size| size > 2).collect();
        sizes.sort_unstable();
        sizes.dedup();
        let cost = |size: usize| size as f64 + 2.0;
        let share = |size: usize| {
            let own = rooms.shapes.iter().filter(|shape| shape.clique.size() == size);
            own.map(|shape| Rooms::importance(shape)).sum::<f64>() / cost(size).sqrt()
        };
        let all: f64 = sizes.iter().map(|&size| share(size) * cost(size)).sum();
        let size = |&size: &usize| Size {
            pairs: pairs(rooms, size),
            points: Points::new(
                CHOICES * size,
                setting.sampling.seed_for([rooms.layer, batch, size]),
            ),
            draws: MEMBERS * setting.sampling.effort() * share(size) / all,
        };
        Ok(Self {
            rooms,
            setting,
            people: People::draw(setting, batch)?,
            sizes: sizes.iter().map(size).filter(|size| !size.pairs.is_empty()).collect(),
            outbreaks: Default::default(),
            members: Vec::new(),
            unranked: Vec::new(),
            earlier: Vec::new(),
            spare: Vec::new(),
        })
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.outbreaks.iter().map(|own| own.work as f64).sum::<f64>()
            > MAX_WORK * self.setting.sampling.effort().max(1.0)
    }

    /// The response of a cell, from this `share` of its usual draws.
    ///
    /// `reached` has for each group the chance of having been reached from outside by the end of each earlier cell.
    pub(super) fn response(
        &mut self,
        cells: &mut Cells,
        cell: usize,
        reached: &[Vec<f64>],
        present: &[Outside],
        share: f64,
    ) -> Response {
        let mut response =
            Response { rises: vec![Vec::new(); self.rooms.groups.len() * self.rooms.blends.len()] };
        // Very short steps make each draw dear.
        let per_time =
            (32.0 * cells.width / self.setting.generation).min(1.0) / self.setting.generation;
        let [from, to] = match cell {
            0 => [0.0, FOR_FIRST_CASES * self.setting.generation * per_time],
            _ => cells.bounds(cell).map(|time| 1.0 + time * per_time),
        };
        let sizes = std::mem::take(&mut self.sizes);
        for size in &sizes {
            // A point belongs to a time and not to a cell, so it stays when a date moves the cells.
            let first = (from * size.draws) as u64;
            let count = ((((to * size.draws) as u64 - first) as f64 * share) as u64).max(1);
            let all = size.pairs[size.pairs.len() - 1].1;
            for index in first..first + count {
                let choose = |member: usize, choice: Choice| {
                    size.points.at(index, CHOICES * member + choice as usize)
                };
                let drawn = all * choose(0, Choice::Group);
                let (pair, _) = size.pairs[size.pairs.partition_point(|&(_, sum)| sum < drawn)];
                let along = ((index - first) as f64 + choose(0, Choice::Rank)) / count as f64;
                let rises = &mut response.rises
                    [pair.source_group * self.rooms.blends.len() + pair.target_blend];
                let past = Past { cell, along, reached, present };
                self.add(pair, &choose, cells, past, all / count as f64, rises);
            }
        }
        self.sizes = sizes;
        response
    }

    /// Draws one clique, and adds what its source's infection changes to the `rises`.
    fn add(
        &mut self,
        pair: Pair,
        choose: &impl Fn(usize, Choice) -> f64,
        cells: &mut Cells,
        past: Past<'_>,
        weight: f64,
        rises: &mut Vec<f64>,
    ) {
        let now = past.moment(cells, past.cell, past.along);
        let unprotected =
            self.setting.timeline.unprotected(pair.source_group, now.time * (1.0 + TIE));
        let weight = weight
            * unprotected
            * (1.0 + past.present[pair.source_group].tilt * (2.0 * past.along - 1.0));
        if weight == 0.0 {
            return;
        }
        let source = self.fill(pair, choose, cells, past, unprotected);
        let susceptibility = self.rooms.susceptibility(pair.target_blend);
        let certain = CERTAIN / susceptibility;
        let stage = &mut Stage {
            setting: self.setting,
            people: &self.people,
            cells,
            members: &self.members,
            certain,
        };
        let [without, with] = &mut self.outbreaks;
        with.reset(self.members.len());
        for &(moment, member) in &self.earlier {
            with.run_until(moment, stage);
            with.infect(member, stage);
        }
        with.run_until(now, stage);
        if with.is_infected(source) {
            return;
        }

        if !self.earlier.is_empty() {
            without.copy(with);
            without.finish(stage, susceptibility, -weight, rises, &mut self.spare);
        }
        with.infect(source, stage);
        with.finish(stage, susceptibility, weight, rises, &mut self.spare);
    }

    /// Draws the members beside the target, and those who were reached earlier. Returns the index of the source.
    fn fill(
        &mut self,
        pair: Pair,
        choose: &impl Fn(usize, Choice) -> f64,
        cells: &Cells,
        past: Past<'_>,
        unprotected: f64,
    ) -> usize {
        let Rooms { groups, rooms, shapes, .. } = self.rooms;
        let room = &rooms[pair.room];
        self.unranked.clear();
        let mut place = 0;
        for (index, pool) in room.pools.iter().enumerate() {
            for _ in pair.pools.iter().filter(|&&taken| taken == index).count()..pool.count {
                place += 1;
                let group = match pool.groups {
                    [(only, _)] => *only,
                    all => pick(all.iter().copied(), 1.0, choose(place, Choice::Group))
                        .unwrap_or(all[0].0),
                };
                self.unranked.extend((groups[group].susceptibility > 0.0).then_some(group));
            }
        }
        let has_rollouts = !self.setting.timeline.rollouts.is_empty();
        let member = |rank: usize, group: usize, threshold: f64, unprotected: f64| Member {
            group,
            person: self.people.pick(choose(rank, Choice::Total), choose(rank, Choice::Timing)),
            infectivity: shapes[room.shape].scale * groups[group].infectivity,
            threshold,
            luck: if has_rollouts { unprotected * choose(rank, Choice::Luck) } else { 0.0 },
        };
        self.members.clear();
        self.earlier.clear();
        let mut threshold = 0.0;
        // The gap to the next threshold is exponential, and it is a member's in proportion to their susceptibility.
        for rank in 1..=self.unranked.len() {
            let susceptibilities = self.unranked.iter().map(|&group| groups[group].susceptibility);
            let all = susceptibilities.clone().sum();
            threshold -= choose(rank, Choice::Threshold).ln() / all;
            let group = self.unranked.swap_remove(
                pick(susceptibilities.enumerate(), all, choose(rank, Choice::Rank)).unwrap_or(0),
            );
            let earlier = past.reaching(cells, group, choose(rank, Choice::Earlier));
            self.earlier.extend(earlier.map(|moment| (moment, self.members.len())));
            self.members.push(member(rank, group, threshold, 1.0));
        }
        // The source's own threshold matters only if someone else was infected first.
        let mut source = self.members.len();
        let mut threshold = f64::INFINITY;
        if !self.earlier.is_empty() {
            threshold =
                -choose(0, Choice::Threshold).ln() / groups[pair.source_group].susceptibility;
            source = self.members.partition_point(|member| member.threshold < threshold);
            self.earlier
                .iter_mut()
                .for_each(|(_, member)| *member += usize::from(*member >= source));
            self.earlier.sort_unstable_by(|(one, _), (other, _)| one.time.total_cmp(&other.time));
        }
        self.members.insert(source, member(0, pair.source_group, threshold, unprotected));
        source
    }
}

/// The infections from outside, up to the moment of one draw.
#[derive(Clone, Copy)]
struct Past<'a> {
    cell: usize,
    /// How far through the cell that moment is. Infections at one instant are put in an order too.
    along: f64,
    reached: &'a [Vec<f64>],
    present: &'a [Outside],
}

impl Past<'_> {
    fn moment(self, cells: &Cells, cell: usize, along: f64) -> Moment {
        let [start, end] = cells.bounds(cell);
        Moment { cell, time: if cells.is_in_steps { end } else { start + along * (end - start) } }
    }

    /// When a member of a group who has this `uniform` was reached from outside, if that was earlier.
    #[inline]
    fn reaching(self, cells: &Cells, group: usize, uniform: f64) -> Option<Moment> {
        let Outside { before, rise, tilt } = self.present[group];
        let so_far = rise * self.along * (1.0 + tilt * (self.along - 1.0));
        if uniform >= before + so_far.max(0.0) {
            return None;
        } else if uniform >= before {
            return Some(self.moment(cells, self.cell, self.along * (uniform - before) / so_far));
        }
        let reached = &self.reached[group];
        let cell = reached.partition_point(|&chance| chance <= uniform).min(reached.len() - 1);
        let start = cell.checked_sub(1).map_or(0.0, |earlier| reached[earlier]);
        Some(self.moment(
            cells,
            cell,
            ((uniform - start) / (reached[cell] - start).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0),
        ))
    }
}

/// Each pair that can be drawn in the rooms of a size, with the weight of all up to it.
fn pairs(rooms: &Rooms<'_>, size: usize) -> Vec<(Pair, f64)> {
    let mut pairs = Vec::new();
    for (room, own) in rooms
        .rooms
        .iter()
        .enumerate()
        .filter(|(_, own)| rooms.shapes[own.shape].clique.size() == size)
    {
        let pools = || own.pools.iter().enumerate();
        for (of_target, target) in
            pools().flat_map(|(index, pool)| pool.occupants.iter().map(move |own| (index, own)))
        {
            for (of_source, &(source_group, chance)) in
                pools().flat_map(|(index, pool)| pool.groups.iter().map(move |own| (index, own)))
            {
                let places = own.pools[of_target].count
                    * (own.pools[of_source].count - usize::from(of_source == of_target));
                if places > 0
                    && rooms.susceptibility(target.blend)
                        * rooms.groups[source_group].susceptibility
                        > 0.0
                {
                    let pair = Pair {
                        room,
                        pools: [of_target, of_source],
                        target_blend: target.blend,
                        source_group,
                    };
                    pairs.push((pair, own.weight * places as f64 * target.share * chance));
                }
            }
        }
    }
    // One even coordinate then gives each two groups their due.
    pairs.sort_by_key(|(pair, _)| (pair.target_blend, pair.source_group));
    let mut sum = 0.0;
    for (_, weight) in &mut pairs {
        sum += *weight;
        *weight = sum;
    }
    pairs
}
