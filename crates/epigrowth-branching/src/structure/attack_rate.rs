//! The secondary attack rate of a layer whose contacts last.

use epigrowth_lotka_euler::Error;

use super::{Group, Layer};
use crate::chances::Chances;

impl Layer {
    /// The share of the others in one of a case's stubs whom it infects, directly or not, at this `strength`.
    ///
    /// The case is drawn by size, susceptibility and stubs. There is none if no case has anyone in a stub.
    ///
    /// # Errors
    ///
    /// If a chance of transmission cannot be found.
    pub fn attack_rate(
        &self,
        groups: &[Group],
        strength: f64,
        chances: &mut Chances<'_>,
    ) -> Result<Option<f64>, Error> {
        let by_group = match &self.cliques {
            Some(cliques) => cliques.infected(strength, chances)?,
            None => self.infected_along_an_edge(groups, strength, chances)?,
        };
        let mut infected = 0.0;
        let mut exposed = 0.0;
        for (index, (group, own)) in groups.iter().zip(by_group).enumerate() {
            let weight = group.seeding() * self.stubs[index].mean();
            infected += weight * own;
            exposed += weight * self.others(index);
        }
        Ok((exposed > 0.0).then(|| infected / exposed))
    }

    /// For each group, the chance that one edge of a case in it transmits.
    fn infected_along_an_edge(
        &self,
        groups: &[Group],
        strength: f64,
        chances: &mut Chances<'_>,
    ) -> Result<Vec<f64>, Error> {
        let of_case = |(case, mixing): (&Group, &Vec<f64>)| {
            let mut met = groups.iter().zip(mixing).filter(|&(_, &share)| share > 0.0);
            met.try_fold(0.0, |sum, (other, share)| {
                Ok(sum + share * chances.at(strength * (case.infectivity * other.susceptibility))?)
            })
        };
        groups.iter().zip(&*self.mixing).map(of_case).collect()
    }
}
