//! A system, with all that decides how it is solved.

use std::sync::Arc;

use epigrowth_branching::{Infection, Timings};
use epigrowth_profile::Profile;
use epigrowth_system::{Calibration, Error, ErrorKind, System};

use crate::calibrate::{PerScale, Target};
use crate::quantity::Quantity;
use crate::sampling::{Method, Sampling};
use crate::view::SystemView;

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) system: System,
    pub(crate) sampling: Sampling,
    pub(crate) aims: Aims,
    /// The mean time from infector to infectee, if the time scale was calibrated to one.
    pub(crate) observed_generation_time: Option<f64>,
    /// What is known of the outbreaks in cliques, if there are any.
    pub(crate) timings: Option<Arc<Timings>>,
    /// Whether the infectivity was calibrated to a growth rate that rests on outbreaks drawn in cliques.
    pub(crate) is_set_by_draws: bool,
}

/// The target of each scale, if a sample was calibrated to one.
pub(crate) type Aims = PerScale<Option<Aim>>;

/// A result, and the value that calibration is to give it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Aim {
    pub(crate) quantity: Quantity,
    pub(crate) value: f64,
}

/// A sample that takes the place of a system's first profile.
pub(crate) trait StandIn: Profile + Sized {
    /// The same people under each of the other profiles.
    fn others(&self) -> &Vec<Self>;
}

impl Problem {
    #[inline]
    pub(crate) fn new(system: System, sampling: Sampling) -> Self {
        let problem = Self {
            system,
            sampling,
            aims: Aims::default(),
            observed_generation_time: None,
            timings: None,
            is_set_by_draws: false,
        };
        problem.with_new_timings()
    }

    /// The system with its own profiles.
    #[inline]
    pub(crate) fn view(&self) -> SystemView<'_> {
        SystemView {
            population: &self.system.population,
            infection: Infection { timings: self.timings.as_deref(), ..self.system.infection() },
            calibration: self.system.calibration,
            observed_generation_time: self.observed_generation_time,
        }
    }

    /// The system with a sample in place of its profiles.
    pub(crate) fn view_of<'a>(&'a self, sample: &'a impl StandIn) -> SystemView<'a> {
        let view = self.view();
        let (profile, others) = (sample, sample.others());
        view.with_infection(Infection { profile, others, is_sample: true, ..view.infection })
    }

    /// Whether a sample of curves stands in for the profiles.
    #[inline]
    pub(crate) fn is_sampled(&self) -> bool {
        self.sampling.method() != Method::Auto || !self.system.is_exact()
    }

    /// Whether a sample was calibrated, so that its error moves the scales.
    pub(crate) fn has_aims(&self) -> bool {
        self.aims != Aims::default()
    }

    /// Refuses a system whose next-generation matrix would leave out a part of it.
    #[inline]
    pub(crate) fn require_kernel(&self) -> Result<(), Error> {
        if self.system.node_vaccine.is_none() || !self.system.population.has_weights() {
            return Ok(());
        }
        Err(Error::new(
            ErrorKind::OutOfReach,
            "no equation is known for vaccination or immunity on a graph with weights; simulate runs it on the graph",
        ))
    }

    /// The problem at the `scales` that meet these `targets`.
    pub(crate) fn calibrated(
        &self,
        scales: Calibration,
        targets: &[Target],
    ) -> Result<Self, Error> {
        let observed_generation_time = targets.iter().find_map(|target| target.generation_time());
        Ok(Self { observed_generation_time, aims: Aims::default(), ..self.rescaled(scales)? })
    }

    /// Any draws of its cliques are kept, so they should have been made near the new infectivity.
    pub(crate) fn rescaled(&self, scales: Calibration) -> Result<Self, Error> {
        let stretch = scales.time_scale;
        Ok(Self {
            system: self.system.rescaled(scales)?,
            sampling: self.sampling.clone(),
            observed_generation_time: self.observed_generation_time.map(|time| time * stretch),
            timings: self.timings.as_ref().map(|own| Arc::new(own.stretched(stretch))),
            ..*self
        })
    }
}
