use std::sync::Arc;

use epigrowth_phase_type::totals_from_transform;
use epigrowth_profile::{Delay, InvalidProfile, Isolated, Profile};

use super::{Checked, InvalidIntervention, index_of, layer_names};
use crate::process::Process;

/// Cases who make no contact once a delay is over. No calibration stretches that delay.
#[derive(Clone, Debug)]
#[must_use]
pub struct Isolation {
    delay: Delay,
    coverage: f64,
    is_after_latent: bool,
    except: Vec<String>,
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

    pub(super) fn apply(&self, process: &mut Process) -> Checked<()> {
        let refusal = |error: InvalidProfile| {
            let key = error.parameter();
            let problem = error.to_string().split_off(key.len() + 1);
            InvalidIntervention::new(&["isolation", key], problem)
        };
        let isolated = self.wrapped(process.unrounded()).map_err(refusal)?;
        let names = layer_names(process);
        let mut is_exempt = vec![false; names.len().max(1)];
        for name in &self.except {
            is_exempt[index_of(name, &names, "layer", &EXCEPT)?] = true;
        }
        if self.coverage == 0.0 || !is_exempt.contains(&false) {
            return Ok(());
        } else if process.exempt.is_some() {
            let problem = "cannot be added to another that has exceptions; give the two as one";
            return Err(InvalidIntervention::new(&["isolation"], problem));
        }

        if let Some(population) = process.population.as_ref().filter(|_| is_exempt.contains(&true))
        {
            let mut layers = population.structure().layers().to_vec();
            layers.iter_mut().zip(is_exempt).for_each(|(layer, own)| layer.is_exempt = own);
            let to_error = |cause| InvalidIntervention::new(&EXCEPT, format!("fails: {cause}"));
            process.population = Some(population.with_layers(layers).map_err(to_error)?);
            process.exempt = Some(Arc::clone(&process.profile));
        }
        process.set_profile(isolated, process.time_step()).map_err(refusal)?;
        process.is_changed = true;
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
