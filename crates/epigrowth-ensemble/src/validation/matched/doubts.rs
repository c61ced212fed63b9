//! The relative errors that more runs would not shrink.
//!
//! The log's runs may all share one population, which is only a sample of the model's. Its seeds may be handpicked.

use epigrowth_model::Solution;
use epigrowth_simulation::{FiniteLayer, People};

use super::extent::Extent;
use crate::simulation::plan::SimulationPlan;
use crate::validation::rounding::Rounding;

pub(super) struct Doubts {
    pub(super) overall: f64,
    pub(super) layers: Vec<f64>,
    pub(super) groups: Vec<f64>,
}

/// By about this share, the children of handpicked seeds may differ from other cases.
const HANDPICKED: f64 = 0.1;

impl Doubts {
    pub(super) fn of(
        plan: &SimulationPlan<'_>,
        solution: Option<&Solution>,
        extent: Extent,
        rounding: Rounding,
    ) -> Self {
        let (parts, finite_layers) = match &plan.finite_population {
            Some(finite_population) => {
                (&finite_population.parts[..], &finite_population.layers[..])
            }
            None => Default::default(),
        };
        let of_seeds = HANDPICKED * extent.seeds as f64 / extent.count as f64;
        let min = f64::from(plan.population.nodes).sqrt().recip();
        let min = min.hypot(of_seeds).hypot(rounding.doubt());

        let of_degrees: Vec<f64> =
            finite_layers.iter().map(|layer| excess_degree(parts, layer)).collect();
        let names = plan.model().system().population.layers();
        let weighted = |(doubt, name): (&f64, &String)| {
            doubt * solution.and_then(|own| own.layer(name)?.share).unwrap_or(1.0)
        };
        let overall = of_degrees.iter().zip(names).map(weighted).fold(min, f64::hypot);

        let mut sizes =
            vec![0.0; parts.iter().map(|part| usize::from(part.group) + 1).max().unwrap_or(0)];
        parts.iter().for_each(|part| sizes[usize::from(part.group)] += f64::from(part.count));
        Self {
            overall,
            layers: of_degrees.iter().map(|doubt| doubt.hypot(min)).collect(),
            groups: sizes.iter().map(|size| overall.hypot(2.0 / size.sqrt())).collect(),
        }
    }
}

/// The relative error in a layer's excess degree, from one population to another.
fn excess_degree(parts: &[People], layer: &FiniteLayer) -> f64 {
    let sum = |term: &dyn Fn(f64) -> f64| {
        let of_part = |(part, law): (&People, &Vec<(u32, f64)>)| {
            let mean: f64 = law.iter().map(|&(degree, share)| share * term(degree.into())).sum();
            f64::from(part.count) * mean
        };
        parts.iter().zip(&layer.degrees).map(of_part).sum::<f64>()
    };
    let pairs = sum(&|degree| degree * (degree - 1.0));
    let excess = pairs / sum(&|degree| degree);
    let variance = sum(&|degree| (degree * (degree - 1.0 - excess)).powi(2));
    if pairs > 0.0 { variance.sqrt() / pairs } else { 0.0 }
}
