//! Compiles a schedule to the numbers that solvers and simulators read.

use epigrowth_profile::Delay;
use epigrowth_schedule::{Imports, IsolationProgramme, Period, Rollout, Strength, Timeline};
use epigrowth_text::significant;

use super::DatedMeasure;
use crate::error::Error;
use crate::intervention::{Isolation, Priority, Vaccination, fault, index_of, require_factor};
use crate::per_group::require_share;
use crate::system::System;

/// The most times at which strengths may change. That is 55 years of days.
const MAX_CHANGES: usize = 20_000;

impl System {
    /// The system's schedule and imports, by the indices of its layers and of the groups of its structure.
    ///
    /// # Errors
    ///
    /// If an entry has a number that is out of range, or names what the system lacks.
    pub fn timeline(&self) -> Result<Timeline, Error> {
        let calendar = self.calendar();
        let from_the_start = |own: Imports| Imports {
            period: Period { from: own.period.from.max(0.0), ..own.period },
            ..own
        };
        let imports = calendar
            .imports
            .map(from_the_start)
            .filter(|own| own.rate > 0.0 && own.period.from < own.period.until);
        let mut timeline = Timeline {
            imports,
            strengths: self.strengths()?,
            rollouts: self.rollouts()?,
            ..Timeline::default()
        };
        for entry in &calendar.schedule {
            if let Some(isolation) = &entry.measures.isolation {
                self.add_isolation(entry, isolation, &mut timeline.isolations)?;
            }
        }
        Ok(timeline)
    }

    fn strengths(&self) -> Result<Vec<Strength>, Error> {
        let names = self.population.layers();
        let mut factors = vec![Vec::new(); names.len().max(1)];
        for DatedMeasure { name, period, measures, series } in &self.calendar().schedule {
            self.clock().check(*period, &["schedule", name])?;
            let steady = measures
                .strengths
                .iter()
                .map(|(layer, factor)| (layer, vec![(period.from, *factor)]));
            for (layer, steps) in
                steady.chain(series.iter().map(|own| (&own.layer, own.steps.clone())))
            {
                let path: Vec<&str> =
                    ["schedule", name, "strength"].into_iter().chain(layer.as_deref()).collect();
                steps
                    .iter()
                    .try_for_each(|&(_, factor)| require_factor(factor, &path).map(drop))?;
                let within = steps
                    .into_iter()
                    .filter(|&(time, _)| time < period.until)
                    .map(|(time, factor)| (time.max(period.from), factor));
                let strength = Strength::of_steps(within.chain([(period.until, 1.0)]));
                match layer {
                    Some(layer) => factors[index_of(layer, names, "layer", &path)?].push(strength),
                    None => factors.iter_mut().for_each(|own| own.push(strength.clone())),
                }
            }
        }
        let strengths: Vec<Strength> = factors.iter().map(|own| product(own)).collect();
        if strengths.iter().any(|own| own.changes().len() > MAX_CHANGES) {
            return Err(fault(
                &["schedule"],
                format!("may change a layer's strength {MAX_CHANGES} times; take longer steps"),
            ));
        } else if strengths
            .iter()
            .flat_map(|own| own.steps_from(0.0))
            .any(|(_, factor)| factor > 1e6)
        {
            return Err(fault(
                &["schedule"],
                "multiplies a hazard by over a million; check its strengths",
            ));
        }
        Ok(if strengths.iter().all(|own| *own == Strength::default()) {
            Vec::new()
        } else {
            strengths
        })
    }

    fn rollouts(&self) -> Result<Vec<Rollout>, Error> {
        let population = &self.population;
        let earlier = self.vaccination.as_deref();
        let mut covered = earlier
            .map_or(&0.0.into(), |own| &own.coverage)
            .among(population, &["intervention"])?;
        // Doses go to the unvaccinated, all of whom are among those whom an earlier vaccine has left susceptible.
        let unprotected: Vec<f64> = covered
            .iter()
            .map(|share| 1.0 - share * earlier.map_or(0.0, |own| own.efficacy))
            .collect();
        let mut rollouts = Vec::new();
        for DatedMeasure { name, period, measures, .. } in &self.calendar().schedule {
            let Some(vaccination) = &measures.vaccination else { continue };
            let path = |key| ["schedule", name, "vaccination", key];
            if let Some(key) = unusual(vaccination) {
                return Err(fault(
                    &path(key),
                    "cannot be set in a schedule, whose vaccines protect all or nothing and go at random; leave it out, or move the vaccine to [intervention]",
                ));
            } else if let Some(key) = earlier.and_then(unusual) {
                return Err(fault(
                    &["intervention", "vaccination", key],
                    format!(
                        "cannot go with the vaccine of schedule.{name}; leave it out, or keep one of the two"
                    ),
                ));
            }
            let efficacy = require_share(vaccination.efficacy, &path("efficacy"))?;
            let coverages = vaccination.coverage.among(population, &path("coverage"))?;
            covered.iter_mut().zip(&coverages).for_each(|(sum, own)| *sum += own);
            if let Some(group) = covered.iter().position(|&sum| sum > 1.0 + 1e-9) {
                let whom = population
                    .groups()
                    .get(group)
                    .map_or("everyone".into(), |name| format!("{name:?}"));
                let problem = format!(
                    "brings the coverage of {whom} to {}, and coverages add; lower them to at most 1 in all",
                    significant(covered[group], 4)
                );
                return Err(fault(&path("coverage"), problem));
            }
            let protected = |part: usize| {
                let group = population.owner(part);
                if coverages[group] > 0.0 {
                    (efficacy * coverages[group] / unprotected[group]).min(1.0)
                } else {
                    0.0
                }
            };
            let protected: Vec<f64> =
                (0..population.structure().groups().len()).map(protected).collect();
            let until = if period.until.is_finite() { period.until } else { period.from };
            if protected.iter().any(|&share| share > 0.0) {
                rollouts.push(Rollout { period: Period { until, ..*period }, protected });
            }
        }
        Ok(rollouts)
    }

    /// Adds an entry's isolation to the programme that is like it at other times, or else as a new one.
    fn add_isolation(
        &self,
        entry: &DatedMeasure,
        isolation: &Isolation,
        programmes: &mut Vec<IsolationProgramme>,
    ) -> Result<(), Error> {
        let DatedMeasure { name, period, .. } = entry;
        isolation.check(self, &["schedule", name, "isolation"])?;
        let is_excepted = isolation.exceptions(self, &["schedule", name, "isolation", "except"])?;
        if isolation.coverage == 0.0
            || period.until <= period.from.max(0.0)
            || !is_excepted.contains(&false)
        {
            return Ok(());
        }
        let is_like = |own: &&mut IsolationProgramme| {
            let is_apart = own
                .periods
                .iter()
                .all(|(other, _)| other.until <= period.from || period.until <= other.from);
            is_apart
                && own.after == isolation.after
                && own.is_excepted == is_excepted
                && are_alike(&own.delay, &isolation.delay)
        };
        let periods = vec![(*period, isolation.coverage)];
        match programmes.iter_mut().find(is_like) {
            Some(programme) => programme.periods.extend(periods),
            None => programmes.push(IsolationProgramme {
                delay: isolation.delay.clone(),
                after: isolation.after.clone(),
                is_excepted,
                periods,
            }),
        }
        Ok(())
    }
}

/// By halves, so that many entries take little more than their number of steps.
fn product(factors: &[Strength]) -> Strength {
    match factors {
        [] => Strength::default(),
        [only] => only.clone(),
        _ => {
            let (early, late) = factors.split_at(factors.len() / 2);
            product(early).times(&product(late))
        }
    }
}

/// The key that makes a vaccine leaky or targeted, if one does.
fn unusual(vaccination: &Vaccination) -> Option<&'static str> {
    let is_targeted = vaccination.priority != Priority::Random;
    vaccination.is_leaky.then_some("mode").or(is_targeted.then_some("priority"))
}

fn are_alike(one: &Delay, other: &Delay) -> bool {
    one.mean() == other.mean()
        && [0.1, 0.5, 0.9].iter().all(|&share| one.quantile(share) == other.quantile(share))
}
