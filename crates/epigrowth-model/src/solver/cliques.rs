//! The results of households and cliques, and notes on how those were solved.

use epigrowth_clique::Route;
use epigrowth_system::{Code, Note};
use epigrowth_text::{list, significant};

use super::{Solver, notes};
use crate::mixing::Mixing;

/// An interpolated clique takes its chances of transmission from the law of totals, which is good to this.
const TOTALS_ERROR: f64 = 1e-6;

impl Solver<'_> {
    pub(crate) fn household_r0(&mut self, layer: usize) -> Option<f64> {
        let found = self.view.population.structure().household_r0(self.view.infection, layer);
        found.map_err(|cause| self.note(notes::out_of_reach("The household R0", cause))).ok()?
    }

    pub(super) fn note_cliques(&mut self) {
        let population = self.view.population;
        let layers = population.layers().iter().zip(population.structure().layers());
        for (index, (name, layer)) in layers.enumerate() {
            let Some(cliques) = &layer.cliques else { continue };
            if self.roots[Mixing::Network].is_some() {
                let own = self.view.routes().filter(|(shape, _)| shape.layer == index);
                let routes = own.map(|(shape, route)| (route, shape.clique.size()));
                self.notes.extend(by_route(name, routes.collect()));
            }
            let mut chances = self.view.infection.chances_at(layer.profile);
            let error = cliques.interpolation_error(layer.strength, &mut chances);
            self.notes.extend(error.ok().flatten().map(|error| interpolated(name, error)));
        }
    }
}

/// A note on how the times in a layer's cliques are found. `routes` has the route of each shape, with its size.
fn by_route(layer: &str, mut routes: Vec<(Route, usize)>) -> Option<Note> {
    routes.sort_unstable();
    // Pairs are always exact, and are worth a word only if there is nothing else.
    let (hardest, _) = *routes.last()?;
    routes.retain(|&(route, _)| route != Route::Edge || hardest == Route::Edge);
    let is_mixed = routes[0].0 != hardest;
    let clause = |alike: &[(Route, usize)]| {
        let (route, smallest) = alike[0];
        let (_, largest) = alike[alike.len() - 1];
        let how = match route {
            Route::Edge => "exact, since a clique of two is an edge",
            Route::Generations => {
                "exact, since a constant timing makes every generation equally long"
            }
            Route::Chain => "exact, from the Markov chain of each clique",
            Route::Draws => "sampled, by Monte Carlo draws of outbreaks in each clique",
        };
        match (is_mixed, smallest == largest) {
            (false, _) => how.into(),
            (true, true) => format!("{how} of {smallest}"),
            (true, false) => format!("{how} of {smallest} to {largest}"),
        }
    };
    let clauses = routes.chunk_by(|one, other| one.0 == other.0).map(clause);
    let message = format!(
        "In layer {layer:?}, the times behind the growth rate are {}.",
        list(clauses, "and")
    );
    Some(Note::new(Code::CliqueRoute, message))
}

fn interpolated(layer: &str, error: f64) -> Note {
    let message = format!(
        "The larger cliques of layer {layer:?} have too many mixes of susceptibilities to count one by one, so \
         those are interpolated. A member's chance of infection there is good to about {}.",
        significant(error.max(TOTALS_ERROR), 1)
    );
    Note::new(Code::Interpolated, message)
}
