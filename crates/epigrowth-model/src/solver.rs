//! Derives each result from a model's kernels, doing only the work that it needs.

mod cliques;
mod final_size;
mod graph;
mod notes;
mod population;
mod shortcuts;

use std::f64::consts::LN_2;

use epigrowth_branching::{ByGroup, Shares};
use epigrowth_lotka_euler::{self as lotka_euler, NoRootError, Outcome, Point};
use epigrowth_profile::Totals;
use epigrowth_system::{Calibration, Error, Note};

use crate::mixing::{Mixing, PerMixing};
use crate::view::SystemView;

/// The rounding error to expect in the logarithm of a transform.
const NOISE: f64 = 5e-15;

/// A model, with what has been found of it so far.
#[derive(Debug)]
pub(crate) struct Solver<'a> {
    pub(crate) view: SystemView<'a>,
    origins: PerMixing<Option<Point>>,
    roots: PerMixing<Option<Option<Outcome>>>,
    /// `None` until it is asked for, and then `Some(None)` if it does not exist.
    apparent_r0: Option<Option<f64>>,
    /// Boxed, since most rows of a sweep need none of it.
    further: Option<Box<Further>>,
    notes: Vec<Note>,
}

/// Each is `None` until it is asked for, and then `Some(None)` if it does not exist.
#[derive(Debug, Default)]
struct Further {
    totals: Option<Option<Totals>>,
    shares: Option<Option<Shares>>,
    final_sizes: PerMixing<Option<Option<ByGroup>>>,
    outbreaks: PerMixing<Option<Option<ByGroup>>>,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(view: SystemView<'a>) -> Self {
        Self {
            view,
            origins: PerMixing::default(),
            roots: PerMixing::default(),
            apparent_r0: None,
            further: None,
            notes: Vec::new(),
        }
    }

    /// The notes on the values that were asked for.
    pub(crate) fn into_notes(mut self) -> Vec<Note> {
        if self.view.population.has_cliques() {
            self.note_cliques();
        }
        self.notes
    }

    /// Does `work` on results that nobody asked for, and so need no notes.
    pub(crate) fn quietly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let noted = self.notes.len();
        let found = work(self);
        self.notes.truncate(noted);
        found
    }

    /// What `find` gives among people with no immunity.
    #[inline]
    pub(crate) fn without_immunity<T>(&mut self, find: impl FnOnce(&mut Self) -> T) -> T {
        if self.view.population.has_immunity() {
            find(&mut Self::new(self.view.without_immunity()))
        } else {
            find(self)
        }
    }

    pub(crate) fn mean_degree(&self) -> f64 {
        self.view.population.structure().mean_contacts()
    }

    pub(crate) fn excess_degree(&self) -> f64 {
        self.view.kernel(Mixing::Network).stubs()
    }

    pub(crate) fn scales(&self) -> Calibration {
        self.view.calibration.unwrap_or(Calibration::UNCHANGED)
    }

    pub(crate) fn transmissibility(&mut self) -> Result<f64, Error> {
        let per_stub = self.origin(Mixing::Network)?.value();
        if per_stub.is_infinite() {
            return Err(Error::invalid(
                "some cases never stop meeting new people, so R0 is infinite; let every case recover",
            ));
        }
        let is_chance =
            !self.view.counts_every_contact(Mixing::Network) && !self.view.population.has_cliques();
        Ok(if is_chance { per_stub.min(1.0) } else { per_stub })
    }

    pub(crate) fn network_r0(&mut self) -> Result<f64, Error> {
        Ok(self.view.kernel(Mixing::Network).stubs() * self.transmissibility()?)
    }

    pub(crate) fn homogeneous_r0(&mut self) -> Result<Option<f64>, Error> {
        let r0 = self.ln_r0(Mixing::Homogeneous)?.exp();
        if r0.is_infinite() && !self.origin(Mixing::Homogeneous)?.is_infinite() {
            self.note(notes::out_of_reach(
                "R0 with no repeated contacts",
                lotka_euler::Error::OutOfRange,
            ));
        }
        Ok(Some(r0).filter(|r0| r0.is_finite()))
    }

    pub(crate) fn generation_time(&mut self, mixing: Mixing) -> Result<Option<f64>, Error> {
        let origin = self.origin(mixing)?;
        if mixing == Mixing::Network && self.view.population.has_cliques() {
            if self.view.observed_generation_time.is_none() {
                self.note(notes::no_generation_time());
            }
            return Ok(self.view.observed_generation_time);
        }
        Ok(origin.ln_value().is_finite().then(|| origin.mean()))
    }

    pub(crate) fn growth_rate(&mut self, mixing: Mixing) -> Result<Option<f64>, Error> {
        Ok(self.root(mixing)?.and_then(Outcome::rate))
    }

    pub(crate) fn doubling_time(&mut self, mixing: Mixing) -> Result<Option<f64>, Error> {
        let time = self.growth_rate(mixing)?.filter(|&rate| rate != 0.0).map(|rate| LN_2 / rate);
        if time.is_some_and(f64::is_infinite) {
            self.note(notes::out_of_reach("A doubling time", lotka_euler::Error::OutOfRange));
        }
        Ok(time.filter(|time| time.is_finite()))
    }

    /// The kernel at 0, for one stub.
    pub(crate) fn origin(&mut self, mixing: Mixing) -> Result<Point, Error> {
        if let Some(origin) = self.origins[mixing] {
            return Ok(origin);
        }
        let to_error = |cause| Error::out_of_reach("the generation time", &cause);
        let origin = self.view.kernel(mixing).origin().map_err(to_error)?;
        if origin.ln_value().is_nan() || !origin.mean().is_finite() {
            return Err(to_error(lotka_euler::Error::OutOfRange));
        } else if origin.is_zero() && self.view.kernel(mixing).stubs() == 0.0 {
            self.note(notes::no_growth_rate(self.setting(mixing), NoRootError::NoMass));
        } else if origin.is_zero() {
            self.note(notes::no_transmission());
        } else if origin.is_infinite() {
            self.note(notes::infinite_contacts(self.view.own()));
        }
        Ok(*self.origins[mixing].insert(origin))
    }

    fn ln_r0(&mut self, mixing: Mixing) -> Result<f64, Error> {
        let stubs = self.view.kernel(mixing).stubs();
        Ok(self.origin(mixing)?.scaled(stubs.ln()).ln_value())
    }

    /// The kernel's root, or a note on why there is none.
    fn root(&mut self, mixing: Mixing) -> Result<Option<Outcome>, Error> {
        if let Some(root) = self.roots[mixing] {
            return Ok(root);
        }
        let root = match self.view.kernel(mixing).root() {
            Ok(Outcome::NoRoot(NoRootError::NoMass)) if self.origin(mixing)?.is_zero() => None,
            Ok(Outcome::NoRoot(reason)) => {
                self.note(notes::no_growth_rate(self.setting(mixing), reason));
                None
            }
            Ok(root) => {
                self.note_threshold(mixing, root)?;
                Some(root)
            }
            Err(cause) if mixing == self.view.own() => {
                return Err(self.view.growth_rate_error(&cause));
            }
            Err(cause) => {
                self.note(notes::out_of_reach("The growth rate with no repeated contacts", cause));
                None
            }
        };
        Ok(*self.roots[mixing].insert(root))
    }

    fn note_threshold(&mut self, mixing: Mixing, root: Outcome) -> Result<(), Error> {
        if root.rate() == Some(0.0) {
            self.note(notes::at_threshold(self.setting(mixing)));
        } else if self.origins[mixing].is_some() {
            let digits = sure_digits(NOISE / self.ln_r0(mixing)?.abs());
            if digits < 10.0 {
                self.note(notes::near_threshold(self.setting(mixing), digits));
            }
        }
        Ok(())
    }

    /// The words that open a note on one of the model's two epidemics.
    fn setting(&self, mixing: Mixing) -> &'static str {
        match (mixing, self.view.own()) {
            (Mixing::Network, _) => "On the network",
            (Mixing::Homogeneous, Mixing::Network) => "With no repeated contacts",
            (Mixing::Homogeneous, Mixing::Homogeneous) => "Under homogeneous mixing",
        }
    }

    fn note(&mut self, note: Note) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}

fn sure_digits(relative_error: f64) -> f64 {
    (-relative_error.log10()).floor().max(0.0)
}
