use std::sync::Arc;

use epigrowth_phase_type::totals_from_transform;
use epigrowth_profile::{Delay, InvalidProfile, Isolated, Profile};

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
    /// Whether the delay runs from the end of the latent period, and not from infection.
    pub is_after_latent: bool,
    /// The names of the layers on which contacts go on.
    pub except: Vec<String>,
}

const EXCEPT: [&str; 2] = ["isolation", "except"];

impl Isolation {
    /// Every case is isolated from everyone, this long after infection.
    pub fn new(delay: impl Into<Delay>) -> Self {
        Self { delay: delay.into(), coverage: 1.0, is_after_latent: false, except: Vec::new() }
    }

    /// Isolates only this share of cases.
    pub fn coverage(self, coverage: f64) -> Self {
        Self { coverage, ..self }
    }

    /// Counts the delay from the end of the profile's latent period.
    pub fn after_latent(self) -> Self {
        Self { is_after_latent: true, ..self }
    }

    /// Lets contacts go on in this layer, as they do at home.
    pub fn except(mut self, layer: impl Into<String>) -> Self {
        self.except.push(layer.into());
        self
    }

    pub(super) fn apply(&self, system: &mut System) -> Result<(), Error> {
        let refusal = |error: InvalidProfile| {
            let key = error.parameter();
            let problem = error.to_string().split_off(key.len() + 1);
            fault(&["isolation", key], problem)
        };
        let isolated = self.wrapped(system.unrounded()).map_err(refusal)?;
        let names = system.population.layers();
        let mut is_excepted = vec![false; names.len().max(1)];
        for name in &self.except {
            is_excepted[index_of(name, names, "layer", &EXCEPT)?] = true;
        }
        if self.coverage == 0.0 || !is_excepted.contains(&false) {
            return Ok(());
        } else if !system.other_profiles.is_empty() {
            let problem = "cannot be added to another that has exceptions; give the two as one";
            return Err(fault(&["isolation"], problem));
        }

        if is_excepted.contains(&true) {
            let divided = (system.population)
                .with_layers(|index, layer| layer.profile = usize::from(is_excepted[index]));
            system.population =
                divided.map_err(|cause| fault(&EXCEPT, format!("fails: {cause}")))?;
            system.other_profiles.push(Arc::clone(&system.profile));
        }
        system.set_profile(isolated, system.time_step()).map_err(refusal)?;
        system.is_changed = true;
        Ok(())
    }

    fn wrapped(&self, profile: &Arc<dyn Profile>) -> Result<Arc<dyn Profile>, InvalidProfile> {
        let isolated = Isolated::new(Arc::clone(profile), self.coverage, self.delay.clone())?;
        let isolated = isolated.with_totals(totals_from_transform);
        Ok(if self.is_after_latent {
            Arc::new(isolated.after_latent()?)
        } else {
            Arc::new(isolated)
        })
    }
}
