//! Who is infected while an epidemic is exponential, on which layer, and from household to household.

use epigrowth_clique::Transmissions;
use epigrowth_linalg::Lu;
use epigrowth_lotka_euler::{Argument, Error, Outcome};
use nalgebra::{DMatrix, DVector};

use super::{Repeats, Structure};
use crate::block::{self, Term};
use crate::infection::{Infection, Yields};
use crate::routes::{Distinct, TransformSpec};

/// Shares of the early infections.
#[derive(Clone, Debug, PartialEq)]
pub struct Shares {
    /// Each group's share of the early infections.
    pub groups: Vec<f64>,
    /// Each layer's share of the early infections.
    pub layers: Vec<f64>,
}

/// How far above the radius the shift of the inverse iteration lies. Blocks that tie within it share the cases.
const MARGIN: f64 = 1e-9;
const MAX_SOLVES: usize = 60;

impl Structure {
    /// The left Perron vector of the kernel at its `root`, summed in both ways.
    ///
    /// Where separate parts of the population grow equally fast, they count as first cases fall in them.
    /// There is none if a decline is faster than some route can follow.
    ///
    /// # Errors
    ///
    /// If a transform cannot be found accurately.
    pub fn shares(&self, infection: Infection<'_>, root: Outcome) -> Result<Option<Shares>, Error> {
        let Outcome::Root(z) = root else { return Ok(None) };
        let flows = self.discounted_flows(infection, z)?;
        let Some(cases) = self.settled_cases(&flows) else { return Ok(None) };

        let mut shares =
            Shares { groups: vec![0.0; self.groups.len()], layers: vec![0.0; self.layers.len()] };
        let total: f64 = flows.iter().map(|flow| cases[flow.from] * flow.size).sum();
        for flow in flows {
            let share = cases[flow.from] * flow.size / total;
            shares.groups[self.types[flow.to].group] += share;
            shares.layers[flow.layer] += share;
        }
        Ok(total.is_normal().then_some(shares))
    }

    /// The transmissions of the cases in an epidemic that grows at the rate `z`, once for each sample of outbreaks.
    ///
    /// A sample has, for each shape and pair, what the other members of a clique add to the direct transmissions.
    /// There are none if the epidemic has no settled mix of cases.
    ///
    /// # Errors
    ///
    /// If a transform cannot be found accurately.
    pub fn early_transmissions(
        &self,
        infection: Infection<'_>,
        z: Argument,
        samples: &[Vec<Vec<Transmissions>>],
    ) -> Result<Option<Vec<Transmissions>>, Error> {
        // The radius is 1 only at a root, which a decline with a heavy tail lacks.
        let radius = self.kernel(infection, Repeats::Wasted).radius(z.value())?;
        let mut flows = self.discounted_flows(infection, z)?;
        flows.iter_mut().for_each(|flow| flow.size /= radius);
        let Some(cases) = self.settled_cases(&flows) else { return Ok(None) };

        let yields = Yields::new(infection, self.shapes(), 1.0);
        let mut distinct = Distinct::default();
        let mut exposures: Vec<f64> = Vec::new();
        for (_, route) in self.routes_by_layer(Repeats::Wasted) {
            let (spec_index, factor) = distinct.index_of(route.spec);
            exposures.resize(distinct.specs.len(), 0.0);
            exposures[spec_index] += cases[route.from] * route.stubs * factor;
        }
        let specs =
            || distinct.specs.iter().zip(&exposures).filter(|&(_, &exposure)| exposure > 0.0);
        let direct = specs().map(|(spec, exposure)| {
            let origin = yields.direct(spec)?.at(Argument::ZERO)?;
            Ok(Transmissions::new(exposure * origin.value(), origin.mean()))
        });
        let direct: Transmissions = direct.sum::<Result<_, Error>>()?;
        let with = |sample: &Vec<Vec<Transmissions>>| {
            let indirect = specs().filter_map(|(spec, &exposure)| {
                spec.pair.map(|pair| sample[pair.shape][pair.index] * exposure)
            });
            direct + indirect.sum()
        };
        Ok(Some(samples.iter().map(with).collect()))
    }

    /// R*: how many other households one household infects, where they are the cliques of this layer.
    ///
    /// # Errors
    ///
    /// If it cannot be found accurately.
    pub fn household_r0(
        &self,
        infection: Infection<'_>,
        layer: usize,
    ) -> Result<Option<f64>, Error> {
        let mut yields = Yields::new(infection, self.shapes(), 1.0);
        let flows = self.flows(|spec| yields.infections(spec))?;
        let size = self.types.len();
        // A case who brings the infection home has the offspring of all whom they infect there.
        let mut with_household = DMatrix::<f64>::identity(size, size);
        let mut away = DMatrix::<f64>::zeros(size, size);
        for flow in flows {
            let matrix = if flow.layer == layer { &mut with_household } else { &mut away };
            matrix[(flow.from, flow.to)] += flow.size;
        }
        let next = with_household * away;
        if !next.iter().all(|entry| entry.is_finite()) {
            return Ok(None);
        }
        let term = |(index, &weight): (usize, &f64)| Term {
            row: index % size,
            column: index / size,
            spec: 0,
            weight,
        };
        let blocks = block::split(next.iter().enumerate().map(term).collect())?;
        Ok(Some(blocks.iter().map(|block| block.radius_of_weights).fold(0.0, f64::max)))
    }

    /// The cases along each route, each discounted at the rate `z` for the time that it takes.
    fn discounted_flows(&self, infection: Infection<'_>, z: Argument) -> Result<Vec<Flow>, Error> {
        let mut yields = Yields::new(infection, self.shapes(), 1.0);
        self.flows(|spec| {
            let mut transform = yields.transform(spec)?;
            let is_finite = z.value() >= 0.0 || transform.abscissa().admits(z);
            Ok(if is_finite { transform.at(z)?.value() } else { f64::INFINITY })
        })
    }

    /// The flows along the routes that carry any cases, where each spec has some `value`.
    fn flows(
        &self,
        mut value: impl FnMut(&TransformSpec) -> Result<f64, Error>,
    ) -> Result<Vec<Flow>, Error> {
        let mut distinct = Distinct::default();
        let mut values = Vec::new();
        let mut flows = Vec::new();
        for (layer, route) in self.routes_by_layer(Repeats::Wasted) {
            if route.stubs * route.spec.scale == 0.0 {
                continue;
            }
            let (index, factor) = distinct.index_of(route.spec);
            if index == values.len() {
                values.push(value(&distinct.specs[index])?);
            }
            let size = factor * route.stubs * values[index];
            flows.push(Flow { from: route.from, to: route.to, layer, size });
        }
        Ok(flows)
    }

    /// The shares of each type among cases, once the first cases are long past.
    fn settled_cases(&self, flows: &[Flow]) -> Option<DVector<f64>> {
        let size = self.types.len();
        let mut shifted = DMatrix::from_diagonal_element(size, size, 1.0 + MARGIN);
        flows.iter().for_each(|flow| shifted[(flow.to, flow.from)] -= flow.size);
        let is_finite = shifted.iter().all(|entry| entry.is_finite());
        let factors = is_finite.then(|| Lu::new(size, shifted.data.into(), 0.0))??;

        let mut cases = DVector::zeros(size);
        for (layer, types) in self.layers.iter().zip(&self.types_by_layer) {
            for ((group, stubs), of_type) in self.groups.iter().zip(&layer.stubs).zip(types) {
                of_type
                    .iter()
                    .for_each(|&of_type| cases[of_type] += group.seeding() * stubs.mean());
            }
        }
        for _ in 0..MAX_SOLVES {
            let mut next = DVector::from_vec(factors.solve(cases.as_slice()));
            next /= next.sum();
            // What has faded this far is not part of the growth at all.
            next.apply(|share| *share = if *share < 1e-17 { 0.0 } else { *share });
            let change = (&next - &cases).amax();
            cases = next;
            if change < 1e-12 {
                break;
            }
        }
        Some(cases)
    }
}

/// The discounted cases that one case makes along one route.
struct Flow {
    from: usize,
    to: usize,
    layer: usize,
    size: f64,
}
