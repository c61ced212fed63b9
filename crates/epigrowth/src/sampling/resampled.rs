use std::sync::{Mutex, PoisonError};

use epigrowth_lotka_euler::{Error, Transform};

use super::sample::{Frozen, Sample, pilot};
use crate::{Contacts, Model, Profile};

/// A model's profile at any infectivity, from one small set of curves.
///
/// The same curves make its transforms smooth in the infectivity, so calibration can search on it.
#[derive(Debug)]
pub(crate) struct Resampled {
    model: Model,
    drawn: Mutex<Vec<(f64, Frozen)>>,
}

const POINTS: u64 = 32;
/// With more contacts than this every edge transmits at once, and curves take long to integrate.
const SATURATED: f64 = 1e9;

impl Resampled {
    pub(crate) fn new(model: &Model) -> Self {
        Self { model: model.clone(), drawn: Mutex::default() }
    }
}

impl Profile for Resampled {
    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        let mut drawn = self.drawn.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, frozen)) = drawn.iter().find(|(earlier, _)| *earlier == scale) {
            return Ok(frozen.of(of));
        } else if let Some((earlier, frozen)) = drawn.first()
            && frozen.of(Contacts::All).at(0.0.into())?.value() * scale / earlier > SATURATED
        {
            return Err(Error::OutOfRange);
        }
        let frozen =
            Frozen::new(&Sample::draw(&self.model, pilot(&self.model, scale)?, POINTS)?.pooled());
        let transform = frozen.of(of);
        drawn.push((scale, frozen));
        Ok(transform)
    }
}
