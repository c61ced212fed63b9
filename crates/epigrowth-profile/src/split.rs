use std::fmt::Debug;
use std::sync::Arc;

use epigrowth_lotka_euler::{Error, Transform};

use crate::{Contacts, Cumulative, Profile};

/// A profile taken apart at the first entry into one of its stages or states.
#[derive(Clone, Debug)]
pub struct Split {
    /// The contacts that come before the entry, with all those of cases who never come to it.
    pub before: Arc<dyn Profile>,
    /// The chance that a case starts in the stage.
    pub start: f64,
    /// When the other cases enter it.
    pub arrivals: Arc<dyn Arrivals>,
    /// The contacts from the entry on.
    pub rest: Arc<dyn Profile>,
    /// The scale of infectivity by which the parts together are [`Rescaled`](crate::Rescaled) to give the profile.
    pub infectivity: f64,
    /// The scale of time by which the parts together are rescaled to give the profile.
    pub time: f64,
}

/// The first entries into a stage from another. For first contacts, only those count that find the edge still open.
pub trait Arrivals: Debug + Send + Sync {
    /// The Laplace transform of the entries, at a scale of infectivity.
    ///
    /// # Errors
    ///
    /// If the scaled profile is out of range.
    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error>;

    /// The distribution of the entries' times, on any scale of mass. It is asked for only if there are some.
    ///
    /// # Errors
    ///
    /// If it cannot be found accurately.
    fn times(&self, of: Contacts, scale: f64) -> Result<Cumulative, Error>;
}
