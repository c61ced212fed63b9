//! How a clique passes on a large outbreak: in to one member, and out from one.

use std::convert::Infallible;

use epigrowth_lotka_euler::Error;

use crate::classes::Class;
use crate::clique::{Clique, Role};
use crate::generations::Transmissibility;
use crate::pool::Seat;
use crate::sets::{Stage, Steps};

impl Clique {
    /// For each of the [`seats`](Self::seats), the chance that the infection reaches its member from the others.
    ///
    /// Each of those is infected from `outside`, or not, independently.
    ///
    /// # Errors
    ///
    /// If `chance` gives one.
    pub fn exposures(
        &self,
        chance: &mut Transmissibility<'_>,
        outside: impl Fn(Seat) -> f64,
    ) -> Result<Vec<f64>, Error> {
        let exposure = |target: &Role| self.exposure(*target, chance, &outside);
        let by_target = self.targets.all.iter().map(exposure).collect::<Result<Vec<_>, _>>()?;
        Ok(self.seats().map(|seat| by_target[self.targets.index(seat)]).collect())
    }

    /// One target's exposure, summed over the stage at which someone who was infected from outside first joins.
    fn exposure(
        &self,
        target: Role,
        chance: &mut Transmissibility<'_>,
        outside: impl Fn(Seat) -> f64,
    ) -> Result<f64, Error> {
        if target.value == 0.0 {
            return Ok(0.0);
        }
        let sets = self.others(target.pool);
        let contacts = self.contacts(sets, target.value, chance)?;
        let clear = self.joined(&contacts, |seat| 1.0 - outside(seat));
        let clear_by_pool = sets.by_pool(&clear);
        let carriers = sets.by_pool(&self.joined(&contacts, outside));
        let mut exposure = 0.0;
        sets.grow(&clear, Steps::Ignored, |Stage { earlier, now, weights }| {
            let mut rest = weights[0];
            let mut ln_no_carrier = 0.0;
            for (pool, &left) in
                sets.all[now].left.iter().enumerate().filter(|(_, left)| **left > 0)
            {
                let earlier_carriers = carriers.row(earlier)[pool];
                let is_out = 1.0 - clear_by_pool.row(earlier)[pool] - earlier_carriers;
                if is_out <= 0.0 {
                    return;
                }
                let carries_next = (carriers.row(Some(now))[pool] - earlier_carriers) / is_out;
                rest *= is_out.powi(left.into());
                ln_no_carrier += f64::from(left) * (-carries_next.min(1.0)).ln_1p();
            }
            exposure -= rest * ln_no_carrier.exp_m1();
        });
        Ok(exposure.clamp(0.0, 1.0))
    }

    /// The expected number of members whom exactly 0, 1, 2, ... of the others would infect, directly or not, if infected
    /// themselves. Those who cannot be infected count on neither side.
    ///
    /// # Errors
    ///
    /// If `chance` gives one.
    pub fn members_by_sources(&self, chance: &mut Transmissibility<'_>) -> Result<Vec<f64>, Error> {
        let mut members = vec![0.0; self.size()];
        for (role, target) in
            self.targets.all.iter().enumerate().filter(|(_, target)| target.value > 0.0)
        {
            let seats = self.seats().filter(|&seat| self.targets.index(seat) == role);
            let count = self.pools[target.pool].count as f64
                * seats.map(|seat| self.member(seat).share).sum::<f64>();
            let sets = self.others(target.pool);
            let joined = self.joined(&self.contacts(sets, target.value, chance)?, |_| 1.0);
            sets.ends(&joined).for_each(|(set, chance)| members[set.size] += count * chance);
        }
        Ok(members)
    }

    /// The law of the summed susceptibility of those whose infection would start a large outbreak.
    ///
    /// They are among everyone but a first case from this pool. `leads` is the chance that a member starts
    /// one outside the clique, or has a contact with a set of some summed susceptibility. The result has each
    /// sum above 0, with its chance.
    pub fn leaders(&self, pool: usize, mut leads: impl FnMut(Seat, f64) -> f64) -> Vec<(f64, f64)> {
        let sets = self.others(pool);
        let seats: Vec<Seat> = self.seats().collect();
        let Ok(by_seat) = sets.table(&seats, |&seat, sum| Ok::<f64, Infallible>(leads(seat, sum)));
        let members = |class: &Class| {
            let first = seats.partition_point(|seat| seat.pool < class.pool);
            class.shares.iter().map(|&(member, share)| (first + member, share)).collect()
        };
        let joined = by_seat.combined(&self.classes.iter().map(members).collect::<Vec<_>>());
        sets.ends(&joined).skip(1).map(|(set, chance)| (set.susceptibility, chance)).collect()
    }
}
