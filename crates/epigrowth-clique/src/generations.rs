//! Who is infected, and after how many steps from the first case, counting the fewest.

use epigrowth_lotka_euler::{Abscissa, Error, ExponentialSum, FromFn, Method, Transform};

use crate::classes::Class;
use crate::clique::Clique;
use crate::pool::Seat;
use crate::sets::{Sets, Stage, Steps, Table};

/// The chance that a case ever makes a contact along an edge whose hazard is multiplied by some number.
pub type Transmissibility<'a> = dyn FnMut(f64) -> Result<f64, Error> + 'a;

impl Clique {
    /// For each pair, the chance that the target is infected in generation 1, in generation 2, and so on.
    ///
    /// # Errors
    ///
    /// If `chance` gives one.
    pub fn generations(&self, chance: &mut Transmissibility<'_>) -> Result<Vec<Vec<f64>>, Error> {
        self.infections(Steps::Counted, chance)
    }

    /// For each pair, the chance that the target is ever infected, which takes far less work than each generation does.
    ///
    /// # Errors
    ///
    /// If `chance` gives one.
    pub fn ever_infected(&self, chance: &mut Transmissibility<'_>) -> Result<Vec<f64>, Error> {
        Ok(self.infections(Steps::Ignored, chance)?.concat())
    }

    fn infections(
        &self,
        steps: Steps,
        chance: &mut Transmissibility<'_>,
    ) -> Result<Vec<Vec<f64>>, Error> {
        let width = if steps == Steps::Counted { self.size() - 1 } else { 1 };
        let mut infections = vec![vec![0.0; width]; self.pairs()];
        let pools = 0..self.pools.len();
        for (of_case, of_target) in
            pools.clone().flat_map(|one| pools.clone().map(move |other| (one, other)))
        {
            let Some(counts) = self.counts_without(&[of_case, of_target]) else { continue };
            let sets = Sets::new(&self.classes, &counts);
            let cases: Vec<usize> = self.cases.in_pool(of_case).collect();
            for target in self.targets.in_pool(of_target) {
                let contacts = self.contacts(&sets, self.targets.all[target].value, chance)?;
                let joined = self.joined(&contacts, |_| 1.0);
                let joined_by_pool = sets.by_pool(&joined);
                sets.grow(&joined, steps, |Stage { earlier, now, weights }| {
                    let rest = sets.all[now].leaves_out(joined_by_pool.row(earlier));
                    for &case in &cases {
                        let joins_next =
                            rest * (contacts.row(Some(now))[case] - contacts.row(earlier)[case]);
                        let terms = infections[self.pair_of(case, target)].iter_mut().zip(weights);
                        terms.for_each(|(sum, weight)| *sum += joins_next * weight);
                    }
                });
            }
        }
        infections.iter_mut().flatten().for_each(|chance| *chance = chance.max(0.0));
        Ok(infections)
    }

    /// For each set and each role of a case, the chance of a contact with the set or with a target.
    pub(crate) fn contacts(
        &self,
        sets: &Sets,
        susceptibility: f64,
        chance: &mut Transmissibility<'_>,
    ) -> Result<Table, Error> {
        sets.table(&self.cases.all, |case, sum| chance(case.value * (susceptibility + sum)))
    }

    /// For each set and class, the chance that a place holds one of them who has such a contact.
    ///
    /// Each member counts for `weight`.
    pub(crate) fn joined(&self, contacts: &Table, weight: impl Fn(Seat) -> f64) -> Table {
        let by_role = |class: &Class| {
            let mut weights = vec![0.0; self.cases.all.len()];
            for &(member, share) in &class.shares {
                let seat = Seat { pool: class.pool, member };
                weights[self.cases.index(seat)] += share * weight(seat);
            }
            weights.into_iter().enumerate().filter(|&(_, weight)| weight != 0.0).collect()
        };
        contacts.combined(&self.classes.iter().map(by_role).collect::<Vec<_>>())
    }
}

/// The transform of a target's time of infection, if every generation takes the same `time`.
pub fn by_generation(generations: &[f64], time: f64) -> impl Transform + use<> {
    let terms = generations.iter().enumerate();
    let terms = terms.map(|(earlier, chance)| (time * (earlier + 1) as f64, chance.ln()));
    let sum = ExponentialSum::from_ln_weights(terms);
    let at_once = if time == 0.0 { generations.iter().sum() } else { 0.0 };
    FromFn::new(Abscissa::None, Method::ClosedForm, move |z| Ok(sum.at(z.value()).point()))
        .with_atom(at_once)
}
