//! A system as the solver sees it, with profiles that are borrowed, so that a sample can take their place.

use epigrowth_branching::{Infection, Kernel, Shape};
use epigrowth_clique::Route;
use epigrowth_lotka_euler as lotka_euler;
use epigrowth_system::{Calibration, Error, ErrorKind, Population};

use crate::mixing::Mixing;

#[derive(Clone, Copy, Debug)]
pub(crate) struct SystemView<'a> {
    pub(crate) population: &'a Population,
    pub(crate) infection: Infection<'a>,
    pub(crate) calibration: Option<Calibration>,
    /// The mean time from infector to infectee, if the time scale was calibrated to one.
    pub(crate) observed_generation_time: Option<f64>,
}

impl<'a> SystemView<'a> {
    /// The epidemic that the model describes. The other is only for comparison.
    pub(crate) fn own(&self) -> Mixing {
        if self.population.layers().is_empty() { Mixing::Homogeneous } else { Mixing::Network }
    }

    pub(crate) fn kernel(&self, mixing: Mixing) -> Kernel<'a> {
        self.population.kernel(self.infection, mixing.repeats())
    }

    pub(crate) fn own_kernel(&self) -> Kernel<'a> {
        self.kernel(self.own())
    }

    /// Whether, even in this epidemic, every contact of some kind can infect.
    pub(crate) fn counts_every_contact(&self, mixing: Mixing) -> bool {
        mixing == Mixing::Homogeneous
            || self.population.has_casual_contacts()
            || self.population.has_turnover()
    }

    /// The cliques of two or more, each with the way that its times are found.
    pub(crate) fn routes(self) -> impl Iterator<Item = (&'a Shape, Route)> + Clone {
        let shapes = self.population.has_cliques().then(|| self.population.structure().shapes());
        shapes.unwrap_or_default().iter().map(move |shape| (shape, self.infection.route(shape)))
    }

    /// The cliques whose times must be drawn.
    pub(crate) fn drawn_shapes(self) -> impl Iterator<Item = &'a Shape> {
        self.routes().filter(|&(_, route)| route == Route::Draws).map(|(shape, _)| shape)
    }

    pub(crate) fn is_drawn(self) -> bool {
        self.drawn_shapes().next().is_some()
    }

    /// The error for a growth rate that could not be found.
    #[cold]
    pub(crate) fn growth_rate_error(self, cause: &lotka_euler::Error) -> Error {
        match cause {
            lotka_euler::Error::Evaluation(why) if self.is_drawn() => {
                Error::new(ErrorKind::OutOfReach, why.clone())
            }
            _ => Error::out_of_reach("the growth rate", cause),
        }
    }

    /// This infection, in another population.
    pub(crate) fn among(self, population: &'a Population) -> Self {
        Self { population, ..self }
    }

    /// This infection, among people with no immunity. It has no times of outbreaks in cliques, which R0 does not need.
    pub(crate) fn without_immunity(self) -> Self {
        if !self.population.has_immunity() {
            return self;
        }
        self.among(self.population.without_immunity())
            .with_infection(Infection { timings: None, ..self.infection })
    }

    /// These people, with another sample or other draws of the infection.
    pub(crate) fn with_infection(self, infection: Infection<'a>) -> Self {
        Self { infection, ..self }
    }

    /// This view, with one replicate of its drawn outbreaks counted twice.
    pub(crate) fn with_replicate_doubled(self, replicate: usize) -> Self {
        self.with_infection(Infection { twice: Some(replicate as u8), ..self.infection })
    }
}
