//! The epidemic on one graph, whose eigenvalue takes the place of the excess degree.

use epigrowth_lotka_euler::Outcome;
use epigrowth_system::{ContactGraph, Error};

use super::{Solver, notes};
use crate::mixing::Mixing;
use crate::solution::GraphSolution;

impl Solver<'_> {
    pub(crate) fn on_graph(&mut self, graph: &ContactGraph) -> Result<GraphSolution, Error> {
        let summary = graph.summary().clone();
        if self.view.population.has_weights() {
            let growth_rate = self.growth_rate(Mixing::Network)?;
            let r0 = Some(self.network_r0()?);
            return Ok(GraphSolution { summary, r0, growth_rate, has_weights: true });
        }
        let transmissibility = self.transmissibility()?;
        let eigenvalue = summary.non_backtracking_eigenvalue;
        let r0 = eigenvalue.map(|eigenvalue| eigenvalue * transmissibility);
        let growth_rate = eigenvalue
            .filter(|&eigenvalue| eigenvalue > 0.0 && transmissibility > 0.0)
            .and_then(|eigenvalue| self.growth_rate_by(eigenvalue));
        Ok(GraphSolution { summary, r0, growth_rate, has_weights: false })
    }

    fn growth_rate_by(&mut self, eigenvalue: f64) -> Option<f64> {
        let note = match self.view.kernel(Mixing::Network).with_stubs(eigenvalue).root() {
            Ok(Outcome::NoRoot(why)) => {
                notes::no_root("By the eigenvalue there is no growth rate", why)
            }
            Ok(root) => return root.rate(),
            Err(cause) => notes::out_of_reach("The growth rate by the eigenvalue", cause),
        };
        self.note(note);
        None
    }
}
