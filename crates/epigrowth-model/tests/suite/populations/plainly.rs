//! A town's results from the definitions, by plain iteration, for an exponential period of mean 1.

use super::town::{Town, TownLayer};

pub(super) struct Plainly<'a> {
    pub(super) town: &'a Town,
    pub(super) rate: f64,
}

/// A value for each layer and group.
type Table = Vec<Vec<f64>>;

impl Plainly<'_> {
    fn scale(&self, layer: &TownLayer, from: usize, to: usize) -> f64 {
        self.rate
            * layer.strength
            * self.town.groups[from].infectivity
            * self.town.groups[to].susceptibility
    }

    fn transform(&self, layer: &TownLayer, from: usize, to: usize, z: f64) -> f64 {
        let scale = self.scale(layer, from, to);
        scale / (1.0 + z + if layer.lasts { scale } else { 0.0 })
    }

    fn table(&self, entry: impl Fn(usize, usize) -> f64) -> Table {
        (0..self.town.layers.len())
            .map(|k| (0..self.town.groups.len()).map(|g| entry(k, g)).collect())
            .collect()
    }

    fn sum_over_groups(&self, term: impl Fn(usize) -> f64) -> f64 {
        (0..self.town.groups.len()).map(term).sum()
    }

    /// The radius of M(z), from the size of a huge power of it.
    pub(super) fn radius(&self, z: f64) -> f64 {
        let Town { groups, layers } = self.town;
        let types: Vec<(usize, usize)> =
            (0..layers.len()).flat_map(|k| (0..groups.len()).map(move |g| (k, g))).collect();
        let entry = |&(l, g): &(usize, usize), &(k, h): &(usize, usize)| {
            let layer = &layers[k];
            let mean = self.town.mean(layer, g);
            let excess =
                |dispersion: f64| mean * (1.0 + 1.0 / dispersion) + f64::from(!layer.lasts);
            let stubs = layer.dispersion.filter(|_| k == l).map_or(mean, excess);
            stubs * self.town.mixing(layer, g, h) * self.transform(layer, g, h, z)
        };
        let mut power: Table =
            types.iter().map(|from| types.iter().map(|to| entry(from, to)).collect()).collect();
        let mut ln_radius = 0.0;
        for squarings in 0..60 {
            let norm: f64 = power.concat().iter().sum();
            ln_radius += norm.ln() / 2.0_f64.powi(squarings);
            let square = |i: usize, j: usize| {
                (0..types.len()).map(|k| power[i][k] / norm * power[k][j] / norm).sum()
            };
            power = (0..types.len())
                .map(|i| (0..types.len()).map(|j| square(i, j)).collect())
                .collect();
        }
        ln_radius.exp()
    }

    /// The chance that none of a person's stubs does anything, if one on layer k does with `exposure(k)`.
    fn escape(
        &self,
        group: usize,
        reached_by: Option<usize>,
        exposure: impl Fn(usize) -> f64,
    ) -> f64 {
        let on_layer = |(k, layer): (usize, &TownLayer)| {
            let mean = self.town.mean(layer, group);
            let Some(dispersion) = layer.dispersion else { return (-mean * exposure(k)).exp() };
            let theta = if layer.lasts { 1.0 - exposure(k) } else { (-exposure(k)).exp() };
            let base = 1.0 + mean * (1.0 - theta) / dispersion;
            match (reached_by == Some(k), layer.lasts) {
                (false, _) => base.powf(-dispersion),
                (true, true) => base.powf(-dispersion - 1.0),
                (true, false) => theta * base.powf(-dispersion - 1.0),
            }
        };
        self.town.layers.iter().enumerate().map(on_layer).product()
    }

    /// Iterates `escape` from 0, and gives the complement for a person of each group.
    fn settle(&self, escape: impl Fn(&Table, usize, Option<usize>) -> f64) -> Option<Vec<f64>> {
        let mut known = self.table(|_, _| 0.0);
        for _ in 0..400 {
            let next = self.table(|k, g| escape(&known, g, Some(k)));
            if next.concat().iter().zip(known.concat()).all(|(new, old)| (new - old).abs() < 1e-13)
            {
                return Some(
                    (0..self.town.groups.len()).map(|g| 1.0 - escape(&next, g, None)).collect(),
                );
            }
            known = next;
        }
        None
    }

    /// There are none if iteration is too slow to settle.
    pub(super) fn final_sizes(&self) -> Option<Vec<f64>> {
        self.settle(|escapes, g, reached_by| {
            self.escape(g, reached_by, |k| {
                let layer = &self.town.layers[k];
                self.sum_over_groups(|h| {
                    self.town.mixing(layer, g, h)
                        * self.transform(layer, h, g, 0.0)
                        * (1.0 - escapes[k][h])
                })
            })
        })
    }

    pub(super) fn outbreak_probabilities(&self) -> Option<Vec<f64>> {
        const STEP: f64 = 0.3;
        self.settle(|extinctions, g, reached_by| {
            let given = |period: f64| {
                self.escape(g, reached_by, |k| {
                    let layer = &self.town.layers[k];
                    let reach =
                        |hazard: f64| if layer.lasts { -(-hazard).exp_m1() } else { hazard };
                    let lead =
                        |h| reach(self.scale(layer, g, h) * period) * (1.0 - extinctions[k][h]);
                    self.sum_over_groups(|h| self.town.mixing(layer, g, h) * lead(h))
                })
            };
            // The trapezium rule, in the logarithm of the period.
            let periods = (-80..13).map(|node| (STEP * f64::from(node)).exp());
            1.0 - periods
                .map(|period| STEP * period * (-period).exp() * (1.0 - given(period)))
                .sum::<f64>()
        })
    }
}
