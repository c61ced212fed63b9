//! What is kept of the outbreaks in a structure's cliques, from one of its kernels to the next.

use std::fmt::{self, Debug};
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use epigrowth_clique::{Chains, ContactTiming, Draws};
use epigrowth_lotka_euler::Error;

use foldhash::HashMap;

/// The outbreaks of one profile in the cliques of one [`Structure`](crate::Structure).
///
/// Any draws are made when they are first needed, at one scale. Near that scale they still serve, and
/// make the kernel a smooth function of its infectivity.
pub struct Timings {
    drawn: Arc<LazyLock<Result<Drawn, Error>, Draw>>,
    /// What the drawn times are multiplied by.
    pub(crate) stretch: f64,
    /// What is known of the times of contacts under each profile.
    pub(crate) contact_timings: OnceLock<Vec<ContactTiming>>,
    pub(crate) solved: Solved,
}

type Draw = Box<dyn FnOnce() -> Result<Drawn, Error> + Send>;

/// A sample of outbreaks. The default has none, and gives only rough times.
#[derive(Clone, Debug, Default)]
pub struct Drawn {
    /// The outbreaks drawn in each of the structure's shapes.
    pub by_shape: Vec<Draws>,
    /// How many curves the outbreaks were drawn among.
    pub curves: u64,
}

/// For each shape, what is exact at the scale that was last asked for.
#[derive(Default)]
pub(crate) struct Solved(Mutex<HashMap<usize, Arc<Outbreak>>>);

#[derive(Default)]
pub(crate) struct Outbreak {
    pub(crate) scale: f64,
    pub(crate) generations: OnceLock<Result<Vec<Vec<f64>>, Error>>,
    pub(crate) ever_infected: OnceLock<Result<Vec<f64>, Error>>,
    pub(crate) chains: OnceLock<Chains>,
}

impl Timings {
    /// Timings that call `draw` for their outbreaks, if they come to need any.
    pub fn new(draw: impl FnOnce() -> Result<Drawn, Error> + Send + 'static) -> Self {
        let drawn = Arc::new(LazyLock::new(Box::new(draw) as Draw));
        Self { drawn, stretch: 1.0, contact_timings: Default::default(), solved: Solved::default() }
    }

    /// Timings that share these draws, for the profile at nearly the same infectivity, with its times multiplied by
    /// `factor`.
    #[must_use]
    pub fn stretched(&self, factor: f64) -> Self {
        Self {
            drawn: Arc::clone(&self.drawn),
            stretch: self.stretch * factor,
            contact_timings: Default::default(),
            solved: Solved::default(),
        }
    }

    /// The drawn outbreaks, which are drawn now if they have not been.
    ///
    /// # Errors
    ///
    /// If they cannot be.
    pub fn drawn(&self) -> Result<&Drawn, Error> {
        (**self.drawn).as_ref().map_err(Error::clone)
    }
}

impl Debug for Timings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Timings").field("stretch", &self.stretch).finish_non_exhaustive()
    }
}

impl Solved {
    pub(crate) fn outbreak(&self, shape: usize, scale: f64) -> Arc<Outbreak> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let outbreak = known.entry(shape).or_default();
        if outbreak.scale != scale {
            *outbreak = Arc::new(Outbreak { scale, ..Outbreak::default() });
        }
        Arc::clone(outbreak)
    }
}
