//! The part of the equations that comes of cliques of three or more, whose members do not escape independently.

use std::fmt::Debug;

use epigrowth_renewal::scheduled::{Row, Span, add_multiple};
use epigrowth_renewal::{SolveError, Term};
use foldhash::HashMap;

use super::{ScheduledEquations, weighted_sum};
use crate::CliqueLink;
use crate::structure::renewal_equations::pushed;

/// The chance that infection has reached a person from the others in one of their cliques, followed in time.
///
/// Each method that takes `outside` gets, for each group, how far the chance rises over the span that a member has been
/// reached from anywhere but that clique, whether or not a rollout has protected them.
pub trait CliquePressure: Debug {
    /// Prepares for each group's chance of being a first case. Infections come only at multiples of any `step`.
    fn start(&mut self, seeds: &[f64], step: Option<f64>);

    /// Where a span from `start` should end: at or before the `wanted` time, unless no span can be so narrow.
    fn end_for(&mut self, start: f64, wanted: f64) -> f64;

    /// Turns each group's `pressures` from the rise along its links, each taken by itself, into the true rise.
    fn respond(&mut self, span: &Span, outside: &[Row], pressures: &mut [Row]);

    /// Brings up to date whatever costs too much for every response, and says whether the next may differ.
    ///
    /// # Errors
    ///
    /// If that is too much work.
    fn revise(&mut self, span: &Span, outside: &[Row]) -> Result<bool, SolveError>;

    /// Moves on to the end of the span.
    fn advance(&mut self, span: &Span, outside: &[Row]);
}

#[derive(Debug)]
pub(super) struct CliqueLayer<'a> {
    index: usize,
    /// The number of routes that the layer adds.
    routes: usize,
    /// For each group, the terms of its links, each with its weight.
    terms: Vec<Vec<(usize, f64)>>,
    pub(super) pressure: Box<dyn CliquePressure + 'a>,
    /// For each group, how far the chance of being reached from outside a clique rose in the last response.
    pub(super) outside: Vec<Row>,
}

impl CliqueLayer<'_> {
    pub(super) fn advance(&mut self, span: &Span) {
        self.pressure.advance(span, &self.outside);
        self.outside.fill(Row::default());
    }
}

impl<'a> ScheduledEquations<'a> {
    /// Adds the cliques of three or more on a layer. The specs of their `links` number routes, which follow all others.
    ///
    /// The last layer has the last word on where a span ends.
    pub fn add_cliques(
        &mut self,
        layer: usize,
        links: &[CliqueLink],
        pressure: Box<dyn CliquePressure + 'a>,
    ) {
        let groups = self.structure.groups.len();
        let first_route =
            self.routes.len() + self.cliques.iter().map(|own| own.routes).sum::<usize>();
        let mut indices = HashMap::default();
        let mut terms = vec![Vec::new(); groups];
        for link in links {
            let Some(of_type) = self.structure.types_by_layer[layer][link.from] else { continue };
            let term = Term { kernel: first_route + link.spec, series: self.sets.len() + of_type };
            let index =
                *indices.entry(term).or_insert_with(|| pushed(&mut self.terms, (term, layer)));
            terms[link.to].push((index, link.count));
        }
        let routes = links.iter().map(|link| link.spec + 1).max().unwrap_or(0);
        self.cliques.push(CliqueLayer {
            index: layer,
            routes,
            terms,
            pressure,
            outside: vec![Row::default(); groups],
        });
    }

    pub(super) fn add_pressures_in_cliques(&mut self, span: &Span, terms: &[Row]) {
        for layer in &mut self.cliques {
            let mut pressures: Vec<Row> =
                layer.terms.iter().map(|own| weighted_sum(own, terms)).collect();
            layer.pressure.respond(span, &layer.outside, &mut pressures);
            let stubs = self.stubs[layer.index..].iter_mut().step_by(self.structure.layers.len());
            stubs
                .zip(&pressures)
                .for_each(|(stub, pressure)| add_multiple(&mut stub.rise, 1.0, pressure));
        }
    }

    pub(super) fn find_outside_cliques(&mut self, importing_for: &Row) {
        let mut cliques = std::mem::take(&mut self.cliques);
        for layer in &mut cliques {
            for (group, outside) in layer.outside.iter_mut().enumerate() {
                (*outside, _) = self.caught(group, Some(layer.index), importing_for);
            }
        }
        self.cliques = cliques;
    }
}
