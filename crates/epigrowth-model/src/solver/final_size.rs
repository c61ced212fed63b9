//! The share of people whom a large outbreak infects.

use epigrowth_branching::Stubs;
use epigrowth_degree::{DegreeDistribution, Poisson, final_size};
use epigrowth_system::Error;

use super::{Solver, notes};
use crate::mixing::Mixing;

impl Solver<'_> {
    pub(crate) fn final_size(&mut self, mixing: Mixing) -> Result<Option<f64>, Error> {
        let stubs = self.view.population.structure().one_type();
        match (stubs.filter(|_| self.view.population.only_early().is_none()), mixing) {
            (None, _) => Ok(self.final_sizes(mixing)?.map(|sizes| sizes.overall)),
            (Some(Stubs::Varied(degrees)), Mixing::Network) => {
                let transmissibility = self.transmissibility()?;
                self.percolation(mixing, &**degrees, transmissibility)
            }
            // Contacts that never repeat form a Poisson network on which every edge transmits.
            (Some(_), _) => {
                let r0 = self.ln_r0(mixing)?.exp();
                match Poisson::new(r0) {
                    Ok(contacts) => self.percolation(mixing, &contacts, 1.0),
                    Err(_) => Ok(Some(r0.min(1.0))),
                }
            }
        }
    }

    /// The final size where there is one type of case, which a scalar equation gives.
    fn percolation(
        &mut self,
        mixing: Mixing,
        degrees: &dyn DegreeDistribution,
        transmissibility: f64,
    ) -> Result<Option<f64>, Error> {
        let at_threshold = self.is_at_threshold(mixing)?;
        let size = final_size(degrees, if at_threshold { 0.0 } else { transmissibility });
        Ok(size.map_err(|why| self.note(notes::no_final_size(why))).ok())
    }

    /// There, rounding must not leave a trace of an outbreak.
    pub(super) fn is_at_threshold(&mut self, mixing: Mixing) -> Result<bool, Error> {
        Ok(self.ln_r0(mixing)?.abs() < 1e-9 && self.growth_rate(mixing)? == Some(0.0))
    }
}
