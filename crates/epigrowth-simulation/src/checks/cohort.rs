//! Cases drawn from the model, with the ages of those in a log: what chance alone does.

use epigrowth_lotka_euler::Error;
use epigrowth_profile::{Chance, Sampler};
use rand::RngExt;
use rand_distr::weighted::WeightedIndex;
use rand_distr::{Binomial, Poisson};

use crate::phase::Parent;
use crate::{Random, Theory};

pub(super) struct Cohort {
    pub(super) parents: Vec<Parent>,
    /// How many of the log's cases each stands for.
    pub(super) share: f64,
}

impl Cohort {
    pub(super) fn draw(
        theory: &Theory,
        models: &[Parent],
        sampler: &mut dyn Sampler,
        mut random: Random,
    ) -> Result<Self, Error> {
        let size = (8 * models.len()).clamp(20_000, 400_000);
        let degrees = &theory.depletion.degrees;
        let by_edge = WeightedIndex::new(degrees.iter().map(|(degree, share)| degree * share)).ok();
        let draw_parent = |index: usize| {
            let model = models[(index as u64 * models.len() as u64 / size as u64) as usize];
            let hazard = sampler.draw(&mut random)?.hazard_by(model.age);
            let children = match &by_edge {
                None => {
                    Poisson::new(model.open * hazard).map_or(0.0, |law| random.bits().sample(law))
                }
                Some(by_edge) => {
                    // Only someone whose other edges have brought no infection is left to be reached.
                    let edges = loop {
                        let (degree, _) = degrees[random.bits().sample(by_edge)];
                        let edges = degree.round() - 1.0;
                        if random.uniform() < model.theta.powf(edges) {
                            break edges as u64;
                        }
                    };
                    let chance = (-(-hazard).exp_m1() * model.open / model.theta).min(1.0);
                    Binomial::new(edges, chance).map_or(0, |law| random.bits().sample(law)) as f64
                }
            };
            let weight = children / model.open;
            Ok(Parent { children: children as u32, weight, squares: weight / model.open, ..model })
        };
        let parents = (0..size).map(draw_parent).collect::<Result<_, Error>>()?;
        Ok(Self { parents, share: models.len() as f64 / size as f64 })
    }

    /// The variance of all the offspring of the log's cases of at least this age.
    pub(super) fn variance(&self, age: f64) -> f64 {
        let old = self.parents.iter().filter(|parent| parent.age >= age);
        self.share * old.map(|parent| (parent.weight - parent.expected).powi(2)).sum::<f64>()
    }

    pub(super) fn max_children(&self) -> f64 {
        self.parents.iter().map(|parent| parent.children).max().unwrap_or(0).into()
    }
}
