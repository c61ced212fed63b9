//! Who may infect whom within the cliques of a layer, as the equations of a curve need it.

use epigrowth_lotka_euler::Error;

use super::{Repeats, Structure};
use crate::infection::{Infection, PathTimes, Yields};
use crate::routes::{Distinct, TransformSpec};

/// The ways in which an infection passes between the members of some cliques.
#[derive(Clone, Debug)]
pub struct CliqueLinks {
    /// Each way.
    pub links: Vec<CliqueLink>,
    /// The different specs of the links.
    pub specs: Vec<TransformSpec>,
}

/// The people of one group who share a clique with a person of another.
#[derive(Clone, Copy, Debug)]
pub struct CliqueLink {
    /// The group of those who may bring the infection in.
    pub from: usize,
    /// The group of the person whom it may reach.
    pub to: usize,
    /// How many such people a clique of that person has, on average.
    pub count: f64,
    /// The index of the spec that says when the infection reaches the person.
    pub spec: usize,
}

impl Structure {
    /// The links within a layer's cliques of three or more. Those of two are edges.
    pub fn clique_links(&self, layer: usize) -> CliqueLinks {
        let mut distinct = Distinct::default();
        let mut links = Vec::new();
        for to in 0..self.groups.len() {
            for (from, count, spec) in
                self.inward_fellows(layer, to).filter(|(.., spec)| spec.pair.is_some())
            {
                links.push(CliqueLink { from, to, count, spec: distinct.index_of(spec).0 });
            }
        }
        CliqueLinks { links, specs: distinct.specs }
    }

    /// The times of the infections of a [`CliqueLinks`] spec, with any draws also in so many `batches`.
    ///
    /// # Errors
    ///
    /// If they cannot be found accurately.
    pub fn path_times(
        &self,
        infection: Infection<'_>,
        specs: &[TransformSpec],
        batches: usize,
    ) -> Result<Vec<PathTimes>, Error> {
        let mut yields = Yields::new(infection, self.shapes(), 1.0);
        specs.iter().map(|spec| yields.path_times(spec, batches)).collect()
    }

    /// Those who can infect a person of a `group` in a clique on this layer: their group, their number and their spec.
    pub(super) fn inward_fellows(
        &self,
        layer: usize,
        group: usize,
    ) -> impl Iterator<Item = (usize, f64, TransformSpec)> {
        let fellows =
            self.layers[layer].cliques.iter().flat_map(move |cliques| &cliques.fellows[group]);
        let links = fellows.map(move |fellows| {
            let direct = self.spec(layer, fellows.group, group, Repeats::Wasted);
            (
                fellows.group,
                fellows.count,
                self.in_clique(layer, direct, fellows.kind, fellows.inward_pair),
            )
        });
        links.filter(move |&(from, _, spec)| {
            spec.scale > 0.0 && self.groups[from].susceptibility > 0.0
        })
    }
}
