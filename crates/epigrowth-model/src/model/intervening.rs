//! A [`Model`] with an intervention, and the model that it becomes under that.

use std::sync::{Arc, OnceLock};

use epigrowth_system::{Calibration, Error, Intervention, System};

use super::Model;

/// An intervention, with what it makes of one model once that has been needed.
#[derive(Debug)]
pub(crate) struct Applied {
    intervention: Intervention,
    model: OnceLock<Result<Model, Error>>,
    /// What the intervention makes of the model if either scale of its calibration were a little larger.
    nudged: [OnceLock<Result<Model, Error>>; 2],
}

impl Model {
    /// Gives the model an intervention, in place of any other. It acts after any calibration, earlier or later.
    ///
    /// The model's own results stay as they are, and its solution has those under the intervention beside them.
    ///
    /// ```
    /// use epigrowth_degree::Poisson;
    /// use epigrowth_model::{Intervention, Model, Target, Vaccination};
    /// use epigrowth_profile::{Gamma, Sir};
    ///
    /// let model = Model::on_network(Poisson::new(8.0)?, Sir::new(1.0, Gamma::exponential_from_mean(4.0)?)?);
    /// let vaccines = Intervention::default().vaccination(Vaccination::new(0.5).efficacy(0.8));
    /// let solution = model.calibrate([Target::R0(3.0)])?.with_intervention(vaccines)?.solve()?;
    ///
    /// // Two in five are immune.
    /// assert!((solution.intervention.unwrap().r0.unwrap() - 1.8).abs() < 1e-9);
    /// # Ok::<(), epigrowth_model::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the intervention does not fit the model.
    pub fn with_intervention(self, intervention: Intervention) -> Result<Self, Error> {
        let model = Self { intervention: Some(Applied::new(intervention)), ..self };
        if let Some(intervened) = model.intervened()?.filter(|own| own.system().calendar.is_some())
        {
            intervened.system().check_calendar()?;
        }
        Ok(model)
    }

    /// The model with no intervention.
    #[must_use]
    pub fn without_intervention(&self) -> Self {
        Self { intervention: None, ..self.clone() }
    }

    /// The model's intervention, if it has one.
    pub fn intervention(&self) -> Option<&Intervention> {
        self.applied().map(|applied| &applied.intervention)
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
    pub fn under(&self, intervention: &Intervention) -> Result<Self, Error> {
        let system = intervention.applied_to(self.system())?;
        if system.is_changed {
            return Ok(self.becoming(System { calibration: None, ..system }));
        }
        // With the same numbers, any sample and any draws still serve.
        let mut same = self.without_intervention();
        same.problem.system = system;
        Ok(same)
    }

    pub(crate) fn applied(&self) -> Option<&Applied> {
        self.intervention.as_deref()
    }

    /// The model's intervention, ready for a model that differs from this one.
    pub(super) fn afresh(&self) -> Option<Arc<Applied>> {
        self.intervention().cloned().map(Applied::new)
    }

    /// A model of another system, which is sampled as this one is.
    fn becoming(&self, system: System) -> Self {
        Self::of(system, self.problem.sampling.clone())
    }
}

impl Applied {
    /// The step in the logarithm of a scale. It is long, so that a sample's own noise is small beside it.
    pub(crate) const NUDGE: f64 = 0.01;

    fn new(intervention: Intervention) -> Arc<Self> {
        Arc::new(Self { intervention, model: OnceLock::new(), nudged: Default::default() })
    }

    pub(crate) fn to(&self, baseline: &Model) -> Result<&Model, Error> {
        self.model.get_or_init(|| baseline.under(&self.intervention)).as_ref().map_err(Error::clone)
    }

    /// `scale` is 0 for the infectivity, and 1 for time.
    pub(crate) fn to_nudged(&self, baseline: &Model, scale: usize) -> Option<&Model> {
        let mut scales = [1.0; 2];
        scales[scale] = Self::NUDGE.exp();
        let make = || {
            let system = baseline.system().rescaled(Calibration::new(scales[0], scales[1]))?;
            baseline.becoming(system).under(&self.intervention)
        };
        self.nudged[scale].get_or_init(make).as_ref().ok()
    }
}
