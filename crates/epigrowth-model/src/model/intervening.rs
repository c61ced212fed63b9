//! A [`Model`] with an intervention, and the model that it becomes under that.

use std::sync::{Arc, OnceLock};

use super::{Applied, Draft, Model};
use crate::calibration::Calibration;
use crate::error::Error;
use crate::intervention::{Intervention, InvalidIntervention};
use crate::process::Process;
use crate::sampling::{Aims, SampleSource};

impl Model {
    /// Gives the model an intervention, in place of any other. It acts after any calibration, earlier or later.
    ///
    /// The model's own results stay as they are, and its solution has those under the intervention beside them.
    ///
    /// # Errors
    ///
    /// If the intervention does not fit the model.
    pub fn with_intervention(self, intervention: Intervention) -> Result<Self, Error> {
        self.with_change(move |model| Ok(model.under(&intervention)?))
    }

    /// Gives the model an intervention that is any `change` to the calibrated model.
    ///
    /// # Errors
    ///
    /// Any error that `change` returns.
    pub fn with_change(
        self,
        change: impl Fn(&Self) -> Result<Self, Error> + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        let model = Self { intervention: Some(Arc::new(Applied::new(Arc::new(change)))), ..self };
        model.intervened()?;
        Ok(model)
    }

    /// The ordinary model that this one becomes under its intervention, if it has one.
    ///
    /// # Errors
    ///
    /// If the intervention does not fit the model as it was last calibrated.
    pub fn intervened(&self) -> Result<Option<&Self>, Error> {
        self.applied().map(|applied| applied.to(self)).transpose()
    }

    /// The ordinary model that this one becomes under these measures.
    ///
    /// # Errors
    ///
    /// If a number is out of range, or they name what the model lacks.
    pub fn under(&self, intervention: &Intervention) -> Result<Self, InvalidIntervention> {
        let process = intervention.applied_to(self.process())?;
        if !process.is_changed {
            return Ok(Self { intervention: None, ..self.clone() });
        }
        Ok(self.becoming(Process { calibration: None, ..process }))
    }

    /// The ordinary model with some of this one's parts changed by `edit`.
    ///
    /// # Errors
    ///
    /// Any error that `edit` returns.
    pub fn edited(
        &self,
        edit: impl FnOnce(&mut Draft) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let Process { network, population, exempt, vaccinated, .. } = self.process().clone();
        let profile = Arc::clone(self.process().unrounded());
        let mut draft =
            Draft { network, population, notes: self.notes.clone(), ..Draft::of(profile) };
        edit(&mut draft)?;
        let mut process = Process::new(draft.network, draft.population, Arc::clone(&draft.profile));
        process.set_profile(draft.profile, self.time_step())?;
        Ok(Self {
            notes: draft.notes,
            ..self.becoming(Process { exempt, vaccinated, is_changed: true, ..process })
        })
    }

    pub(crate) fn applied(&self) -> Option<&Applied> {
        self.intervention.as_deref()
    }

    /// The model's intervention, ready for a model that differs from this one.
    pub(super) fn afresh(&self) -> Option<Arc<Applied>> {
        self.applied().map(|applied| Arc::new(applied.afresh()))
    }

    /// The model as it would be if calibration had gone further by these scales.
    pub(crate) fn rescaled(&self, scales: Calibration) -> Result<Self, Error> {
        Ok(self.becoming(self.process().rescaled(scales)?))
    }

    /// A model with the same settings, for another process, which has no targets and no intervention.
    fn becoming(&self, process: Process) -> Self {
        let sampling = self.source.sampling.clone();
        let process = Process {
            timings: None,
            is_set_by_draws: false,
            observed_generation_time: None,
            ..process
        };
        Self {
            source: SampleSource { process, sampling, aims: Aims::default() }.with_new_timings(),
            name: self.name.clone(),
            time_unit: self.time_unit,
            notes: self.notes.clone(),
            estimate: OnceLock::new(),
            interval_sample: None,
            intervention: None,
        }
    }
}
