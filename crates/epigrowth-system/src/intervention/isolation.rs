use std::sync::Arc;

use epigrowth_phase_type::totals_from_transform;
use epigrowth_profile::{Delay, InvalidProfile, Isolated, Onset, Profile};

use super::{fault, index_of};
use crate::error::Error;
use crate::system::System;

/// Cases who make no contact once a delay is over. No calibration stretches that delay.
#[derive(Clone, Debug)]
#[must_use]
#[non_exhaustive]
pub struct Isolation {
    /// The time until a case is isolated.
    pub delay: Delay,
    /// The share of cases who are isolated.
    pub coverage: f64,
    /// What the delay runs from.
    pub after: Onset,
    /// The names of the layers on which contacts go on.
    pub except: Vec<String>,
}

const EXCEPT: [&str; 3] = ["intervention", "isolation", "except"];

impl Isolation {
    /// Every case is isolated from everyone, this long after infection.
    pub fn new(delay: impl Into<Delay>) -> Self {
        Self { delay: delay.into(), coverage: 1.0, after: Onset::Infection, except: Vec::new() }
    }

    /// Isolates only this share of cases.
    pub fn coverage(self, coverage: f64) -> Self {
        Self { coverage, ..self }
    }

    /// Counts the delay from the end of the profile's latent period.
    pub fn after_latent(self) -> Self {
        self.after(Onset::Latent)
    }

    /// Counts the delay from this moment.
    pub fn after(self, after: Onset) -> Self {
        Self { after, ..self }
    }

    /// Lets contacts go on in this layer, as they do at home.
    pub fn except(mut self, layer: impl Into<String>) -> Self {
        self.except.push(layer.into());
        self
    }

    pub(super) fn apply(&self, system: &mut System) -> Result<(), Error> {
        let isolated = self.isolating(system, &EXCEPT[..2])?;
        let is_excepted = self.exceptions(system, &EXCEPT)?;
        if self.coverage == 0.0 || !is_excepted.contains(&false) {
            return Ok(());
        } else if !system.other_profiles.is_empty() {
            let problem = "cannot be added to another that has exceptions; give the two as one";
            return Err(fault(&["intervention", "isolation"], problem));
        }

        if is_excepted.contains(&true) {
            let divided = (system.population)
                .with_layers(|index, layer| layer.profile = usize::from(is_excepted[index]));
            system.population =
                divided.map_err(|cause| fault(&EXCEPT, format!("fails: {cause}")))?;
            system.keep_profile();
        }
        system
            .set_profile(isolated, system.time_step())
            .map_err(|error| refusal(&error, &EXCEPT[..2]))?;
        system.is_changed = true;
        Ok(())
    }

    /// For each layer, whether contacts go on there. `path` is that of the key that names them.
    pub(crate) fn exceptions(&self, system: &System, path: &[&str]) -> Result<Vec<bool>, Error> {
        let names = system.population.layers();
        let mut is_excepted = vec![false; names.len().max(1)];
        for name in &self.except {
            is_excepted[index_of(name, names, "layer", path)?] = true;
        }
        Ok(is_excepted)
    }

    /// The system's first profile under this isolation, from the start. `path` is that of its table, for any error.
    fn isolating(&self, system: &System, path: &[&str]) -> Result<Arc<dyn Profile>, Error> {
        self.wrapped(system.unrounded()).map_err(|error| refusal(&error, path))
    }

    /// Checks that this isolation could be scheduled in a system, whatever other isolation that has.
    pub(crate) fn check(&self, system: &System, path: &[&str]) -> Result<(), Error> {
        let has_onset = system.unrounded().course().is_some_and(|course| course.has(&self.after));
        let after = if has_onset { Onset::Infection } else { self.after.clone() };
        self.clone().after(after).isolating(system, path).map(drop)
    }

    fn wrapped(&self, profile: &Arc<dyn Profile>) -> Result<Arc<dyn Profile>, InvalidProfile> {
        let isolated = Isolated::new(Arc::clone(profile), self.coverage, self.delay.clone())?;
        let isolated = isolated.with_totals(totals_from_transform);
        Ok(match &self.after {
            Onset::Infection => Arc::new(isolated),
            Onset::Latent => Arc::new(isolated.after_latent()?),
            Onset::Stage(name) => Arc::new(isolated.after_stage(name)?),
        })
    }
}

fn refusal(error: &InvalidProfile, path: &[&str]) -> Error {
    let key = error.parameter();
    fault(&[path, &[key]].concat(), error.to_string().split_off(key.len() + 1))
}
