//! The way from a model to the model under its intervention.

use std::fmt::{self, Debug};
use std::sync::{Arc, OnceLock};

use super::Model;
use crate::calibration::Calibration;
use crate::error::Error;

type Change = dyn Fn(&Model) -> Result<Model, Error> + Send + Sync;

/// A change, with what it makes of one model once that has been needed.
pub(crate) struct Applied {
    change: Arc<Change>,
    model: OnceLock<Result<Model, Error>>,
    /// What the change makes of the model if either scale of its calibration were a little larger.
    nudged: [OnceLock<Result<Model, Error>>; 2],
}

impl Applied {
    /// The step in the logarithm of a scale. It is long, so that a sample's own noise is small beside it.
    pub(crate) const NUDGE: f64 = 0.01;

    pub(crate) fn new(change: Arc<Change>) -> Self {
        Self { change, model: OnceLock::new(), nudged: Default::default() }
    }

    /// This change, ready to be applied to another model.
    pub(crate) fn afresh(&self) -> Self {
        Self::new(Arc::clone(&self.change))
    }

    pub(crate) fn to(&self, baseline: &Model) -> Result<&Model, Error> {
        self.model.get_or_init(|| (self.change)(baseline)).as_ref().map_err(Error::clone)
    }

    /// `scale` is 0 for the infectivity, and 1 for time.
    pub(crate) fn to_nudged(&self, baseline: &Model, scale: usize) -> Option<&Model> {
        let mut scales = [1.0; 2];
        scales[scale] = Self::NUDGE.exp();
        let [infectivity_scale, time_scale] = scales;
        let make =
            || (self.change)(&baseline.rescaled(Calibration { infectivity_scale, time_scale })?);
        self.nudged[scale].get_or_init(make).as_ref().ok()
    }
}

impl Debug for Applied {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Applied").field("model", &self.model).finish_non_exhaustive()
    }
}
