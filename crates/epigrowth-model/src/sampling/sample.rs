//! One set of curves as a profile, which serves every scale of infectivity.
//!
//! The curves are not kept. The seed decides them, so they are drawn again for each new scale.

use std::sync::Arc;

use epigrowth_lotka_euler::{Error, Transform};
use epigrowth_monte_carlo::{Empirical, Measure, REPLICATES, RarePerson, SamplingPlan};
use epigrowth_profile::{Contacts, Fineness, Profile, Sampler, Totals, WithTurnover};

use super::by_scale::{ByScale, Scale};
use crate::problem::{Problem, StandIn};
use crate::view::SystemView;

#[derive(Debug)]
pub(super) struct Sample {
    pub(super) problem: Problem,
    pub(super) plan: SamplingPlan,
    /// How many curves each replicate has.
    pub(super) points: u64,
    /// At the plan's own scale.
    pub(super) as_planned: Arc<Integrals>,
    /// The integrals at multiples of the planned scale.
    rescaled: ByScale<Integrals>,
    others: Vec<Self>,
}

/// The contacts of a sample's curves at one scale.
#[derive(Debug)]
pub(super) struct Integrals {
    pub(super) replicates: Vec<Measure>,
    pub(super) pooled: Measure,
    /// The highest transmissibility that counting one replicate twice can give.
    pub(super) overshoot: f64,
    transforms: Transforms,
}

#[derive(Debug)]
pub(super) struct Transforms {
    all: Empirical,
    first: Empirical,
}

impl Sample {
    pub(super) fn draw(problem: &Problem, plan: SamplingPlan, points: u64) -> Result<Self, Error> {
        let as_planned = Arc::new(Integrals::draw(problem, plan, points)?);
        let others = problem.others().map(|other| Self::draw(&other, plan, points));
        let others = others.collect::<Result<_, _>>()?;
        Ok(Self {
            problem: problem.clone(),
            plan,
            points,
            as_planned,
            rescaled: ByScale::new(),
            others,
        })
    }

    /// A larger sample, with these curves and more, at every scale that has been asked for.
    pub(super) fn grown_to(&self, points: u64) -> Result<Self, Error> {
        let grow = |scale: Scale, integrals: &Integrals| {
            let mut replicates = integrals.replicates.clone();
            let (problem, plan) = self.problem.at(self.plan, scale);
            problem.integrate(plan, self.points..points, &mut replicates)?;
            Ok(Integrals::of(replicates, self.plan))
        };
        let as_planned = Arc::new(grow(1.0.into(), &self.as_planned)?);
        let rescaled = ByScale::new();
        for (scale, integrals) in self.rescaled.known().iter() {
            rescaled.get_or_make(*scale, || grow(*scale, integrals))?;
        }
        let others =
            self.others.iter().map(|other| other.grown_to(points)).collect::<Result<_, _>>()?;
        Ok(Self {
            problem: self.problem.clone(),
            plan: self.plan,
            points,
            as_planned,
            rescaled,
            others,
        })
    }

    /// The model, with this sample for its profile.
    pub(super) fn view(&self) -> SystemView<'_> {
        self.problem.view_of(self)
    }

    /// The sample of the profile at this index.
    pub(super) fn of_profile(&self, index: usize) -> &Self {
        index.checked_sub(1).map_or(self, |index| &self.others[index])
    }

    pub(super) fn curves(&self) -> u64 {
        self.points * REPLICATES as u64
    }

    /// The contacts of one more person at this scale, unless that person's curve is not valid.
    pub(super) fn contacts_of(
        &self,
        person: &RarePerson,
        scale: Scale,
    ) -> Result<Option<Measure>, Error> {
        let (problem, plan) = self.problem.at(self.plan, scale);
        let mut contacts = None;
        let keep = |_, measure| contacts = Some(measure);
        plan.each_rare_person(&mut *problem.sampler(plan)?, std::slice::from_ref(person), keep);
        Ok(contacts)
    }

    pub(super) fn at(&self, scale: impl Into<Scale>) -> Result<Arc<Integrals>, Error> {
        let scale = scale.into();
        if scale == 1.0.into() {
            return Ok(Arc::clone(&self.as_planned));
        }
        self.rescaled.get_or_make(scale, || {
            let (problem, plan) = self.problem.at(self.plan, scale);
            Integrals::draw(&problem, plan, self.points)
        })
    }
}

impl Profile for Sample {
    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        Ok(self.at(scale)?.transform(of))
    }

    fn with_turnover(&self) -> Option<WithTurnover<'_>> {
        Some(Box::new(|scale, turnover| {
            Ok(self.at(Scale::with_turnover(scale, turnover))?.transform(Contacts::All))
        }))
    }

    fn sampler(&self, fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        self.problem.system.profile.sampler(fineness)
    }

    fn totals(&self) -> Option<Totals> {
        Some(self.as_planned.pooled.totals())
    }
}

impl StandIn for Sample {
    fn others(&self) -> &Vec<Self> {
        &self.others
    }
}

impl Integrals {
    pub(super) fn draw(problem: &Problem, plan: SamplingPlan, points: u64) -> Result<Self, Error> {
        let mut replicates = vec![Measure::new(plan.grid.fineness); REPLICATES];
        problem.integrate(plan, 0..points, &mut replicates)?;
        Ok(Self::of(replicates, plan))
    }

    pub(super) fn transform(&self, of: Contacts) -> Box<dyn Transform> {
        self.transforms.get(of)
    }

    fn of(replicates: Vec<Measure>, plan: SamplingPlan) -> Self {
        let mut pooled = Measure::new(plan.grid.fineness);
        replicates.iter().for_each(|replicate| pooled.add(replicate, 1.0));
        let mean = pooled.mass(Contacts::First);
        let highest = replicates.iter().map(|each| each.mass(Contacts::First)).fold(mean, f64::max);
        let overshoot = mean + (highest - mean) / (REPLICATES + 1) as f64;
        Self { transforms: Transforms::of(&pooled), overshoot, replicates, pooled }
    }
}

impl Transforms {
    pub(super) fn of(measure: &Measure) -> Self {
        Self { all: measure.transform(Contacts::All), first: measure.transform(Contacts::First) }
    }

    pub(super) fn get(&self, of: Contacts) -> Box<dyn Transform> {
        Box::new(match of {
            Contacts::All => self.all.clone(),
            Contacts::First => self.first.clone(),
        })
    }
}

#[cfg(test)]
mod tests {
    use epigrowth_branching::{Kernel, Route, Routes};
    use epigrowth_monte_carlo::{Estimator, Grid};
    use epigrowth_profile::{Gamma, Sir};

    use super::*;
    use crate::sampling::reweighted::{Extra, ReweightedSample};
    use epigrowth_system::{Population, System};

    /// Two types that differ in infectivity, neither of which has the scale of the sample.
    fn growth_rate(profile: &dyn Profile) -> f64 {
        let spec = |scale| epigrowth_branching::TransformSpec::new(Contacts::First, scale);
        let route = |from, to, scale| Route { from, to, stubs: 4.0, spec: spec(scale) };
        let routes = Routes::new(&[route(0, 1, 0.4), route(1, 0, 3.0)]).unwrap();
        let kernel = Kernel::new(profile, &routes);
        kernel.root().unwrap().rate().unwrap()
    }

    #[test]
    fn one_sample_serves_every_scale() {
        let exact = Sir::new(0.1, Gamma::from_mean_sd(5.0, 2.0).unwrap()).unwrap();
        let wanted = growth_rate(&exact);
        let system = System::new(Population::of_network(None), Arc::new(exact));
        let problem = Problem::new(system, Default::default());
        let plan = SamplingPlan {
            estimator: Estimator::Integration,
            seed: 1,
            scale: 1.0,
            grid: Grid::default(),
        };

        let small = Sample::draw(&problem, plan, 16).unwrap();
        let rough = growth_rate(&small);
        let grown = small.grown_to(256).unwrap();
        assert!((growth_rate(&grown) / wanted - 1.0).abs() < 1e-3);
        assert_ne!(growth_rate(&grown), rough);

        let fresh = Sample::draw(&problem, plan, 256).unwrap();
        assert!((growth_rate(&grown) / growth_rate(&fresh) - 1.0).abs() < 1e-12);
        let reweighted = ReweightedSample::new(&grown, Extra::Replicate(0));
        let reweight = (growth_rate(&reweighted) / growth_rate(&grown) - 1.0).abs();
        assert!(0.0 < reweight && reweight < 1e-3);
    }
}
