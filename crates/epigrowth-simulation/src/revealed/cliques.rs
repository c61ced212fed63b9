//! Stubs that are seats in cliques.

use epigrowth_profile::Chance;

use super::stubs::Stubs;
use super::{Blocks, CliqueKind, apportion};
use crate::Random;
use crate::shuffle::Shuffle;

/// The few stubs that are left over have no seat, and the few seats are empty.
#[derive(Debug)]
pub(super) struct Cliques {
    pub(super) pools: Vec<Pool>,
    /// For each part, a block of its shuffled stubs for each pool.
    seated: Vec<Blocks>,
}

/// The seats of one pool, in all the cliques of one kind. They are numbered clique by clique.
#[derive(Debug)]
pub(super) struct Pool {
    /// The indices of all the pools of its kind of clique.
    pub(super) fellows: std::ops::Range<usize>,
    pub(super) in_each: u64,
    pub(super) dilution: f64,
    /// A block for each part, and a shuffle from those to the seats.
    sitters: Blocks,
    seats: Shuffle,
}

impl Cliques {
    pub(super) fn draw(stubs: &[Stubs], rooms: &[CliqueKind], random: &mut Random) -> Self {
        let size =
            |room: &CliqueKind| room.pools.iter().map(|(count, _)| *count as f64).sum::<f64>();
        let weights: Vec<f64> = rooms.iter().map(|room| room.weight).collect();
        let mean_size = rooms.iter().map(|room| room.weight * size(room)).sum::<f64>()
            / weights.iter().sum::<f64>();
        let all: u64 = stubs.iter().map(Stubs::count).sum();
        let counts = apportion((all as f64 / mean_size).round() as u64, &weights, random.uniform());

        let mut left: Vec<u64> = stubs.iter().map(Stubs::count).collect();
        let mut pools = Vec::new();
        for (room, cliques) in rooms.iter().zip(counts).filter(|&(_, cliques)| cliques > 0) {
            let fellows = pools.len()..pools.len() + room.pools.len();
            for (in_each, chances) in &room.pools {
                let seats = cliques * *in_each as u64;
                let mut shares = vec![0.0; stubs.len()];
                chances.iter().for_each(|&(part, chance)| shares[part] += chance);
                let wanted = apportion(seats, &shares, random.uniform());
                let take = |(wanted, left): (u64, &mut u64)| {
                    let taken = wanted.min(*left);
                    *left -= taken;
                    taken
                };
                pools.push(Pool {
                    fellows: fellows.clone(),
                    in_each: *in_each as u64,
                    dilution: room.dilution,
                    sitters: Blocks::new(wanted.into_iter().zip(&mut left).map(take)),
                    seats: Shuffle::new(seats, random),
                });
            }
        }
        let seated =
            |part: usize| Blocks::new(pools.iter().map(|pool: &Pool| pool.sitters.size(part)));
        Self { seated: (0..stubs.len()).map(seated).collect(), pools }
    }

    /// The pool and the seat of a stub of a person in `part`.
    #[inline]
    pub(super) fn seat(&self, stubs: &[Stubs], part: usize, stub: u64) -> Option<(usize, u64)> {
        let (index, offset) = self.seated[part].find(stubs[part].order.index_of(stub))?;
        let pool = &self.pools[index];
        Some((index, pool.seats.index_of(pool.sitters.number(part, offset))))
    }

    /// The part and the person in a seat.
    #[inline]
    pub(super) fn sitter(&self, stubs: &[Stubs], index: usize, seat: u64) -> Option<(usize, u32)> {
        let pool = &self.pools[index];
        let (part, offset) = pool.sitters.find(pool.seats.number_at(seat))?;
        Some((part, stubs[part].at(self.seated[part].number(index, offset))))
    }
}
