//! The chance of infection from outside a clique, for each blend, up to the span in hand.

use epigrowth_renewal::scheduled::{Polynomial, Row, Span};

use super::sample::{Elsewhere, Nodes};

#[derive(Debug, Default)]
pub(super) struct History {
    /// The chance of being a first case.
    seeds: Vec<f64>,
    is_in_steps: bool,
    spans: Vec<(Span, Vec<Chance>)>,
}

/// The chance over one span.
#[derive(Debug)]
struct Chance {
    value: Polynomial,
    /// The slope, or at an instant, the jump.
    rate: Polynomial,
}

impl History {
    pub(super) fn new(seeds: Vec<f64>, is_in_steps: bool) -> Self {
        Self { seeds, is_in_steps, spans: Vec::new() }
    }

    /// Adds a span, over which each chance has this rise.
    pub(super) fn push(&mut self, span: &Span, rises: &[Row]) {
        let chance = |(blend, rise): (usize, &Row)| {
            let before =
                self.spans.last().map_or(self.seeds[blend], |(_, last)| last[blend].value.at(1.0));
            let mut value = Polynomial::through(rise);
            let rate = match span.width() {
                0.0 if span.start() == 0.0 => Polynomial::through(&rise.map(|rise| before + rise)),
                0.0 => value,
                width => Polynomial(value.derivative().0.map(|term| 2.0 * term / width)),
            };
            value.0[0] += before;
            Chance { value, rate }
        };
        self.spans.push((*span, rises.iter().enumerate().map(chance).collect()));
    }

    pub(super) fn pop(&mut self) {
        self.spans.pop();
    }

    /// For each blend and within that each of some rising `lags`, what holds that long before each of the `times`.
    pub(super) fn table(&self, times: Nodes, lags: &[f64]) -> Vec<Elsewhere> {
        let mut table = vec![Elsewhere::NOT_YET; self.seeds.len() * lags.len()];
        for (node, time) in times.into_iter().enumerate() {
            for (index, lag) in lags.iter().enumerate() {
                let then = time * (1.0 + 1e-12) - lag;
                let Some(last) =
                    self.spans.partition_point(|(span, _)| span.start() <= then).checked_sub(1)
                else {
                    break;
                };
                let (span, chances) = &self.spans[last];
                let x = if self.is_in_steps { 0.0 } else { span.position(then) };
                for (own, chance) in table[index..].iter_mut().step_by(lags.len()).zip(chances) {
                    own.rate[node] = chance.rate.at(x).max(0.0);
                    own.escape[node] = (1.0 - chance.value.at(x)).max(0.0);
                    own.earlier_escape[node] =
                        own.escape[node] + if self.is_in_steps { own.rate[node] } else { 0.0 };
                }
            }
            // The first cases came at one instant. The two lags around it share them, as they share the paths between.
            let later = lags.partition_point(|&lag| lag <= time);
            if !self.is_in_steps && (1..lags.len()).contains(&later) {
                let along = (time - lags[later - 1]) / (lags[later] - lags[later - 1]);
                for (index, share) in [(later - 1, 1.0 - along), (later, along)] {
                    let width = (lags[(index + 1).min(lags.len() - 1)]
                        - lags[index.saturating_sub(1)])
                        / 2.0;
                    let rows = table[index..].iter_mut().step_by(lags.len());
                    rows.zip(&self.seeds)
                        .for_each(|(own, seed)| own.rate[node] += seed * share / width);
                }
            }
        }
        table
    }
}
