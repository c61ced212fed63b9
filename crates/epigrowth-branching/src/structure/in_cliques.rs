//! The pressure on a stub in a clique, which depends on what each of the others meets outside it.

use epigrowth_clique::Seat;
use epigrowth_lotka_euler::{Error, vector};
use epigrowth_profile::Atom;
use foldhash::HashMap;

use super::cliques::{Cliques, Occupant, Room};
use crate::chances::Chances;

/// The chance that a case with each total has a contact along an edge, at any scale. Each is found once.
pub(super) struct ByTotal<'a> {
    atoms: &'a [Atom],
    known: HashMap<u64, Vec<f64>>,
}

impl<'a> ByTotal<'a> {
    pub(super) fn new(atoms: &'a [Atom]) -> Self {
        Self { atoms, known: HashMap::default() }
    }

    pub(super) fn at(&mut self, scale: f64) -> &[f64] {
        self.known.entry(scale.to_bits()).or_insert_with(|| {
            // Beyond this an escape is below rounding, and an endless total times 0 is no hazard.
            let hazard =
                |atom: &Atom| if scale > 0.0 { (scale * atom.total).min(50.0) } else { 0.0 };
            let mut changes: Vec<f64> = self.atoms.iter().map(|atom| -hazard(atom)).collect();
            vector::exp_m1(&mut changes);
            changes.into_iter().map(|change| -change).collect()
        })
    }
}

impl Cliques {
    /// For each group, the chance that a clique brings infection to one of its people.
    ///
    /// `outside` is the chance that a person of each group is infected elsewhere, as a list of one.
    pub(super) fn inward(
        &self,
        strength: f64,
        chances: &mut Chances<'_>,
        outside: &[&[f64]],
    ) -> Result<Vec<Vec<f64>>, Error> {
        let mut pressures = vec![vec![0.0]; outside.len()];
        for room @ Room { clique, dilution, .. } in &self.rooms {
            let mut chance = chances.within(clique, strength * dilution);
            let exposures =
                clique.exposures(&mut chance, |seat| outside[room.occupant(seat).group][0])?;
            for (seat, exposure) in clique.seats().zip(exposures) {
                let Occupant { group, share } = room.occupant(seat);
                pressures[group][0] += share * exposure;
            }
        }
        Ok(pressures)
    }

    /// For each group and then each total, the chance that a case starts a large outbreak by way of a clique.
    ///
    /// `outside` is the chance, likewise, that a case starts one elsewhere.
    pub(super) fn outward(
        &self,
        strength: f64,
        contacts: &mut ByTotal<'_>,
        outside: &[&[f64]],
    ) -> Vec<Vec<f64>> {
        let atoms = contacts.atoms;
        let mut pressures = vec![vec![0.0; atoms.len()]; outside.len()];
        for room @ Room { clique, dilution, .. } in &self.rooms {
            let scale_of = |seat: Seat| strength * dilution * clique.member(seat).infectivity;
            for pool in 0..clique.pools().len() {
                let leaders = clique.leaders(pool, |seat, sum| {
                    let inside = contacts.at(scale_of(seat) * sum);
                    let totals = atoms.iter().zip(outside[room.occupant(seat).group]).zip(inside);
                    let leads = |((atom, outside), inside): ((&Atom, &f64), &f64)| {
                        atom.weight * (outside + (1.0 - outside) * inside)
                    };
                    totals.map(leads).sum()
                });
                for seat in clique.seats().filter(|seat| seat.pool == pool) {
                    let Occupant { group, share } = room.occupant(seat);
                    for &(sum, chance) in &leaders {
                        let totals =
                            pressures[group].iter_mut().zip(contacts.at(scale_of(seat) * sum));
                        totals
                            .for_each(|(pressure, contact)| *pressure += share * chance * contact);
                    }
                }
            }
        }
        pressures
    }
}
