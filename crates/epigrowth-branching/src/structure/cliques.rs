//! The cliques of one layer, and whom a person of each group meets in them.

use std::collections::BTreeMap;
use std::sync::Arc;

use epigrowth_clique::{Clique, Member, Pool, Seat};
use epigrowth_lotka_euler::Error;

use super::Group;
use crate::chances::Chances;

/// One kind of clique.
#[derive(Clone, Debug, PartialEq)]
pub struct Makeup {
    /// How many cliques are of this kind, on any scale. It is above 0.
    pub weight: f64,
    /// What each hazard in such a clique is multiplied by.
    pub dilution: f64,
    /// Who is in such a clique.
    pub places: Vec<PoolMakeup>,
}

/// Some places in a clique, each of which is filled independently.
#[derive(Clone, Debug, PartialEq)]
pub struct PoolMakeup {
    /// How many there are, which is 1 or more.
    pub count: usize,
    /// The groups that the places are filled from, each with its chance.
    pub groups: Vec<(usize, f64)>,
}

/// The kinds of clique on one layer.
#[derive(Debug)]
pub struct Cliques {
    makeups: Vec<Makeup>,
    pub(super) rooms: Vec<Room>,
    pub(super) kinds: Vec<Kind>,
    /// For each group, who else is in the clique of one of its people.
    pub(super) fellows: Vec<Vec<Fellows>>,
}

/// Why some cliques cannot be solved in a reasonable time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CliqueSizeError {
    /// One clique has too many kinds of people for its size, which is this.
    #[error("a clique of {0} has too many kinds of people to follow an outbreak in it")]
    One(usize),
    /// The cliques together have too many kinds of people.
    #[error("the cliques have too many different mixes of people to follow an outbreak in each")]
    All,
}

/// A makeup, with a kind of member for each of its groups.
#[derive(Debug)]
pub(super) struct Room {
    pub(super) clique: Clique,
    pub(super) dilution: f64,
    /// For each pool and then each member.
    occupants: Vec<Vec<Occupant>>,
    /// The index of the room's kind.
    kind: usize,
    /// For each pool and then each member, their seat in the clique of that kind.
    seats: Vec<Vec<Seat>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Occupant {
    pub(super) group: usize,
    /// The share of that group's memberships that are in this seat.
    pub(super) share: f64,
}

/// The rooms whose members differ only in the names of their groups.
#[derive(Debug)]
pub(super) struct Kind {
    pub(super) clique: Arc<Clique>,
    pub(super) dilution: f64,
    /// The share of all memberships that are in rooms of this kind.
    pub(super) share: f64,
}

/// Other members of a person's clique.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fellows {
    pub(super) group: usize,
    pub(super) kind: usize,
    /// Index of the pair that the person makes with one such member, in the clique of that kind.
    pub(super) pair: usize,
    /// Index of the pair in which that member is the first case, and the person is the target.
    pub(super) inward_pair: usize,
    /// How many such members there are, on average.
    pub(super) count: f64,
}

/// The most steps to follow an outbreak in one room, and in them all.
const MAX_WORK_IN_ONE: f64 = 6e7;
const MAX_WORK: f64 = 2e8;
/// The most pairs of groups in all rooms, and of different hazards in all kinds.
const MAX_PAIRS_OF_GROUPS: usize = 4_000_000;
const MAX_PAIRS: usize = 20_000;

impl Cliques {
    /// Every group must have a place in some makeup.
    ///
    /// # Errors
    ///
    /// If they have too many kinds of people.
    pub fn new(groups: &[Group], makeups: Vec<Makeup>) -> Result<Self, CliqueSizeError> {
        let seats =
            |makeup: &Makeup| makeup.places.iter().map(|own| own.groups.len()).sum::<usize>();
        if makeups.iter().map(|makeup| seats(makeup).pow(2)).sum::<usize>() > MAX_PAIRS_OF_GROUPS {
            return Err(CliqueSizeError::All);
        }
        let people = Self::people(groups.len(), &makeups);
        let shared = makeups.iter().filter(|makeup| makeup.size() > 1);
        let mut rooms: Vec<Room> =
            shared.map(|makeup| Room::new(makeup, groups, &people)).collect();
        // An interpolated clique is checked against its neighbour, though only once.
        let is_too_large = |clique: &Clique| {
            let check = clique.neighbour().map_or(0.0, |neighbour| neighbour.work());
            clique.work().max(check / 20.0) > MAX_WORK_IN_ONE
        };
        if let Some(room) = rooms.iter().find(|room| is_too_large(&room.clique)) {
            return Err(CliqueSizeError::One(room.clique.size()));
        }

        let everyone: f64 = people.iter().sum();
        let mut kinds: Vec<Kind> = Vec::new();
        let mut counts = BTreeMap::new();
        for room in &mut rooms {
            let (pools, seats) = room.clique.simplified();
            let index = room.kind_among(&mut kinds, pools);
            let kind = &mut kinds[index];
            let simplified = |seat: Seat| seats[seat.pool][seat.member];
            for own in room.clique.seats() {
                let Occupant { group, share } = room.occupant(own);
                kind.share += share * people[group] / everyone;
                for (other, count) in room.clique.beside(own) {
                    let pair = kind.clique.pair(simplified(own), simplified(other));
                    let inward_pair = kind.clique.pair(simplified(other), simplified(own));
                    let key = (group, room.occupant(other).group, index, pair, inward_pair);
                    *counts.entry(key).or_insert(0.0) += share * count;
                }
            }
            (room.kind, room.seats) = (index, seats);
        }
        let work: f64 = rooms.iter().map(|room| room.clique.work()).sum();
        if work > MAX_WORK
            || kinds.iter().map(|kind| kind.clique.pairs()).sum::<usize>() > MAX_PAIRS
        {
            return Err(CliqueSizeError::All);
        }

        let mut fellows = vec![Vec::new(); groups.len()];
        for ((own, group, kind, pair, inward_pair), count) in counts {
            fellows[own].push(Fellows { group, kind, pair, inward_pair, count });
        }
        Ok(Self { makeups, rooms, kinds, fellows })
    }

    /// How many people each group has in these makeups, on the scale of their weights.
    pub fn people(groups: usize, makeups: &[Makeup]) -> Vec<f64> {
        let mut people = vec![0.0; groups];
        for makeup in makeups {
            for PoolMakeup { count, groups } in &makeup.places {
                for &(group, chance) in groups {
                    people[group] += makeup.weight * *count as f64 * chance;
                }
            }
        }
        people
    }

    /// The makeups that these cliques were built from.
    pub fn makeups(&self) -> &[Makeup] {
        &self.makeups
    }

    /// Each makeup of two or more, with the index of its shape among the layer's, and for each of its pools and then each
    /// of their groups, the seat in that shape's clique.
    pub fn seatings(&self) -> impl Iterator<Item = (&Makeup, usize, &[Vec<Seat>])> {
        let shared = self.makeups.iter().filter(|makeup| makeup.size() > 1);
        shared.zip(&self.rooms).map(|(makeup, room)| (makeup, room.kind, &room.seats[..]))
    }

    /// For each group, the others of each group in its people's cliques, each counted by their dilution.
    pub fn mixing(&self) -> Vec<Vec<f64>> {
        let row = |fellows: &Vec<Fellows>| {
            let mut row = vec![0.0; self.fellows.len()];
            for each in fellows {
                row[each.group] += each.count * self.kinds[each.kind].dilution;
            }
            row
        };
        self.fellows.iter().map(row).collect()
    }

    /// The mean number of others in the clique of a person in `group`.
    pub(super) fn others(&self, group: usize) -> f64 {
        self.fellows[group].iter().map(|fellows| fellows.count).sum()
    }

    /// For each group, how many of those one of its cases infects, in all generations.
    pub(super) fn infected(
        &self,
        strength: f64,
        chances: &mut Chances<'_>,
    ) -> Result<Vec<f64>, Error> {
        let of_kind = |kind: &Kind| ever_infected(&kind.clique, strength * kind.dilution, chances);
        let by_kind = self.kinds.iter().map(of_kind).collect::<Result<Vec<_>, _>>()?;
        let infected = |each: &Fellows| each.count * by_kind[each.kind][each.pair];
        Ok(self.fellows.iter().map(|fellows| fellows.iter().map(infected).sum()).collect())
    }

    /// The most that a member's chance of infection may be out by, if any clique is interpolated.
    ///
    /// It is twice the change with other points, since those have some error too.
    ///
    /// # Errors
    ///
    /// If a chance of transmission cannot be found.
    pub fn interpolation_error(
        &self,
        strength: f64,
        chances: &mut Chances<'_>,
    ) -> Result<Option<f64>, Error> {
        let mut error = None;
        for Kind { clique, dilution, .. } in &self.kinds {
            let Some(neighbour) = clique.neighbour() else { continue };
            let own = ever_infected(clique, strength * dilution, chances)?;
            let other = ever_infected(&neighbour, strength * dilution, chances)?;
            let changes = own.iter().zip(other).map(|(own, other)| 2.0 * (own - other).abs());
            error = Some(changes.fold(error.unwrap_or(0.0), f64::max));
        }
        Ok(error)
    }
}

fn ever_infected(
    clique: &Clique,
    scale: f64,
    chances: &mut Chances<'_>,
) -> Result<Vec<f64>, Error> {
    clique.ever_infected(&mut chances.within(clique, scale))
}

impl Makeup {
    /// How many people a clique of this makeup has.
    pub fn size(&self) -> usize {
        self.places.iter().map(|places| places.count).sum()
    }
}

impl Room {
    /// `people` is how many each group has in all the makeups.
    fn new(makeup: &Makeup, groups: &[Group], people: &[f64]) -> Self {
        let member = |&(group, share): &(usize, f64)| {
            let Group { susceptibility, infectivity, .. } = groups[group];
            Member { share, susceptibility, infectivity }
        };
        let pool = |own: &PoolMakeup| Pool {
            count: own.count,
            members: own.groups.iter().map(member).collect(),
        };
        let occupants = |own: &PoolMakeup| {
            let places = makeup.weight * own.count as f64;
            let occupant = |&(group, chance): &(usize, f64)| Occupant {
                group,
                share: places * chance / people[group],
            };
            own.groups.iter().map(occupant).collect()
        };
        Self {
            clique: Clique::new(makeup.places.iter().map(pool).collect()),
            dilution: makeup.dilution,
            occupants: makeup.places.iter().map(occupants).collect(),
            kind: 0,
            seats: Vec::new(),
        }
    }

    pub(super) fn occupant(&self, seat: Seat) -> Occupant {
        self.occupants[seat.pool][seat.member]
    }

    /// The index of the room's kind, which has these simplified `pools`, and is added if it is new.
    fn kind_among(&self, kinds: &mut Vec<Kind>, pools: Vec<Pool>) -> usize {
        let is_own = |kind: &Kind| kind.dilution == self.dilution && kind.clique.pools() == pools;
        kinds.iter().position(is_own).unwrap_or_else(|| {
            kinds.push(Kind {
                clique: Arc::new(Clique::new(pools)),
                dilution: self.dilution,
                share: 0.0,
            });
            kinds.len() - 1
        })
    }
}
