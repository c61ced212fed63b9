use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use epigrowth_lotka_euler::Error;
use epigrowth_profile::Turnover;

/// A scale of infectivity, in a stub whose partner may change. A number converts into one.
///
/// With turnover, curves are cut down to the contacts that infect, so all of what is left count.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Scale {
    pub(super) factor: f64,
    pub(super) turnover: Option<Turnover>,
}

impl Scale {
    pub(super) fn with_turnover(factor: f64, turnover: Turnover) -> Self {
        Self { factor, turnover: Some(turnover) }
    }
}

impl From<f64> for Scale {
    fn from(factor: f64) -> Self {
        Self { factor, turnover: None }
    }
}

/// Something for each scale of infectivity that has been asked for, which is made only once.
#[derive(Debug)]
pub(super) struct ByScale<T>(Mutex<Vec<(Scale, Arc<T>)>>);

impl<T> ByScale<T> {
    pub(super) fn new() -> Self {
        Self(Mutex::default())
    }

    pub(super) fn get_or_make(
        &self,
        scale: Scale,
        make: impl FnOnce() -> Result<T, Error>,
    ) -> Result<Arc<T>, Error> {
        if let Some((_, known)) = self.known().iter().find(|(known, _)| *known == scale) {
            return Ok(Arc::clone(known));
        }
        let made = Arc::new(make()?);
        self.known().push((scale, Arc::clone(&made)));
        Ok(made)
    }

    /// What has been made so far, in that order.
    pub(super) fn known(&self) -> MutexGuard<'_, Vec<(Scale, Arc<T>)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
