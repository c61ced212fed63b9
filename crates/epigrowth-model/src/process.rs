//! Compiles a network or a population, and a profile, to kernels. Nothing else knows how a kernel is filled.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use epigrowth_branching::{
    Group, Infection, Kernel, Layer, Repeats, Shape, Structure, Stubs, Timings,
};
use epigrowth_clique::Route;
use epigrowth_degree::Selection;
use epigrowth_lotka_euler as lotka_euler;
use epigrowth_profile::{Contacts, InvalidProfile, Profile, Rescaled, Stepped};

use crate::calibrate::Target;
use crate::calibration::Calibration;
use crate::error::{Error, ErrorKind};
use crate::network::Network;
use crate::population::Population;

/// All of a model that bears on its numbers.
#[derive(Clone, Debug)]
pub(crate) struct Process {
    pub(crate) network: Option<Network>,
    /// The groups and layers, if there are any. Any network is then one of those layers.
    pub(crate) population: Option<Population>,
    /// The graph whose nodes were vaccinated, if any were. The theory then goes by its degrees.
    pub(crate) vaccinated: Option<Arc<VaccinatedGraph>>,
    /// With any calibration applied.
    pub(crate) profile: Arc<dyn Profile>,
    /// The profile on the layers that are exempt from isolation, if any is.
    pub(crate) exempt: Option<Arc<dyn Profile>>,
    /// The steps that time goes in, unless it is continuous. The profiles then go in those steps too.
    pub(crate) steps: Option<Steps>,
    pub(crate) calibration: Option<Calibration>,
    /// The mean time from infector to infectee, if the time scale was calibrated to one.
    pub(crate) observed_generation_time: Option<f64>,
    /// Whether an intervention has changed the model from what its description says.
    pub(crate) is_changed: bool,
    /// What is known of the outbreaks in cliques, if there are any.
    pub(crate) timings: Option<Arc<Timings>>,
    /// Whether the infectivity was calibrated to a growth rate that rests on outbreaks drawn in cliques.
    pub(crate) is_set_by_draws: bool,
}

/// A vaccine as it falls on the nodes of a given graph, for a simulator.
#[derive(Debug)]
pub struct VaccinatedGraph {
    pub(crate) network: Network,
    /// The chance that a node is protected, by its degree.
    pub protected: Selection,
    /// What the susceptibility of a protected node is multiplied by.
    pub susceptibility: f64,
}

/// A step of time, with the profile as it is before its contacts are rounded to that.
#[derive(Clone, Debug)]
pub(crate) struct Steps {
    pub(crate) length: f64,
    unrounded: Arc<dyn Profile>,
}

/// A process whose profile is borrowed, so that a sample can take its place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spread<'a> {
    pub(crate) network: Option<&'a Network>,
    pub(crate) population: Option<&'a Population>,
    pub(crate) infection: Infection<'a>,
    pub(crate) calibration: Option<Calibration>,
    /// The mean time from infector to infectee, if the time scale was calibrated to one.
    pub(crate) observed_generation_time: Option<f64>,
    onward_edges: f64,
}

/// A sample that takes the place of a profile.
pub(crate) trait StandIn: Profile {
    /// The sample's people as they are on exempt layers, if there are any.
    fn exempt(&self) -> Option<&Self>;
}

/// Which of a model's two epidemics is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mixing {
    /// Only the first contact along an edge infects.
    Network,
    /// The infectivity is the same, but every contact is with a new person.
    Homogeneous,
}

/// Something for each of the two.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PerMixing<T> {
    network: T,
    homogeneous: T,
}

impl Process {
    /// One that is not calibrated, and has no timings yet.
    #[inline]
    pub(crate) fn new(
        network: Option<Network>,
        population: Option<Population>,
        profile: Arc<dyn Profile>,
    ) -> Self {
        Self {
            network,
            population,
            profile,
            vaccinated: None,
            exempt: None,
            steps: None,
            calibration: None,
            observed_generation_time: None,
            is_changed: false,
            timings: None,
            is_set_by_draws: false,
        }
    }

    #[inline]
    pub(crate) fn spread(&self) -> Spread<'_> {
        let network = self.network.as_ref();
        // With no network, the profile is per person.
        let onward_edges = network.map_or(1.0, |network| network.degrees().excess_degree());
        let population = self.population.as_ref();
        let infection = Infection {
            exempt: self.exempt.as_deref(),
            timings: self.timings.as_deref(),
            ..Infection::from(&*self.profile)
        };
        let Self { calibration, observed_generation_time, .. } = *self;
        Spread {
            network,
            population,
            infection,
            calibration,
            observed_generation_time,
            onward_edges,
        }
    }

    /// Whether the kernel can be filled with no sample of curves.
    #[inline]
    pub(crate) fn is_exact(&self) -> bool {
        let has_turnover = self.population.as_ref().is_some_and(Population::has_turnover);
        self.profile.is_exact()
            && (!has_turnover
                || self
                    .exempt
                    .iter()
                    .chain([&self.profile])
                    .all(|own| own.with_turnover().is_some()))
    }

    /// Refuses a process whose kernel would leave out a part of it.
    #[inline]
    pub(crate) fn require_kernel(&self) -> Result<(), Error> {
        if self.vaccinated.is_none() || self.population.is_some() {
            return Ok(());
        }
        Err(Error::new(
            ErrorKind::OutOfReach,
            "no equation is known for vaccination on a graph with weights; simulate runs it on the graph",
        ))
    }

    /// The profile in continuous time.
    pub(crate) fn unrounded(&self) -> &Arc<dyn Profile> {
        self.steps.as_ref().map_or(&self.profile, |steps| &steps.unrounded)
    }

    pub(crate) fn time_step(&self) -> Option<f64> {
        self.steps.as_ref().map(|steps| steps.length)
    }

    /// Gives the process this profile, in steps of this length if there is one.
    pub(crate) fn set_profile(
        &mut self,
        profile: Arc<dyn Profile>,
        step: Option<f64>,
    ) -> Result<(), InvalidProfile> {
        self.steps = step.map(|length| Steps { length, unrounded: Arc::clone(&profile) });
        self.profile = match step {
            Some(length) => Arc::new(Stepped::new(profile, length)?),
            None => profile,
        };
        Ok(())
    }

    /// This process, with a sample in place of the profile.
    pub(crate) fn spread_of<'a>(&'a self, sample: &'a impl StandIn) -> Spread<'a> {
        let spread = self.spread();
        let exempt = sample.exempt().map(|exempt| exempt as &dyn Profile);
        Spread {
            infection: Infection { profile: sample, exempt, is_sample: true, ..spread.infection },
            ..spread
        }
    }

    /// The process at the `scales` that meet these `targets`.
    pub(crate) fn calibrated(
        &self,
        scales: Calibration,
        targets: &[Target],
    ) -> Result<Self, Error> {
        let observed_generation_time = targets.iter().find_map(|target| target.generation_time());
        Ok(Self { observed_generation_time, ..self.rescaled(scales)? })
    }

    /// Any draws of its cliques are kept, so they should have been made near the new infectivity.
    pub(crate) fn rescaled(&self, scales: Calibration) -> Result<Self, Error> {
        let rescaled = |profile: &Arc<dyn Profile>| -> Result<Arc<dyn Profile>, Error> {
            let profile = Arc::clone(profile);
            Ok(Arc::new(Rescaled::new(profile, scales.infectivity_scale, scales.time_scale)?))
        };
        let steps = |steps: &Steps| {
            Ok::<_, Error>(Steps { unrounded: rescaled(&steps.unrounded)?, ..*steps })
        };
        let population =
            self.population.as_ref().map(|people| people.under_scale(scales.infectivity_scale));
        Ok(Self {
            network: self.network.clone(),
            population: population.transpose()?,
            vaccinated: self.vaccinated.clone(),
            profile: rescaled(&self.profile)?,
            exempt: self.exempt.as_ref().map(rescaled).transpose()?,
            steps: self.steps.as_ref().map(steps).transpose()?,
            is_changed: self.is_changed,
            calibration: Some(scales.after(self.calibration)),
            observed_generation_time: self
                .observed_generation_time
                .map(|time| time * scales.time_scale),
            timings: self.timings.as_ref().map(|own| Arc::new(own.stretched(scales.time_scale))),
            is_set_by_draws: self.is_set_by_draws,
        })
    }
}

impl<'a> Spread<'a> {
    /// The epidemic that the model describes. The other is only for comparison.
    pub(crate) fn own(&self) -> Mixing {
        if self.network.is_some() || self.has_layers() {
            Mixing::Network
        } else {
            Mixing::Homogeneous
        }
    }

    pub(crate) fn kernel(&self, mixing: Mixing) -> Kernel<'a> {
        let alike = |stubs| Kernel::of_one_type(self.infection.profile, stubs, mixing.contacts());
        match (self.population, self.network.and_then(Network::with_weights), mixing) {
            (Some(population), ..) => {
                population.structure().kernel(self.infection, mixing.repeats())
            }
            (_, Some(graph), Mixing::Network) => Kernel::on_graph(self.infection, graph),
            (_, Some(graph), _) => alike(graph.stubs()).with_infectivity(graph.mean_weight()),
            _ => alike(self.onward_edges),
        }
    }

    /// One network, or none, as a structure.
    pub(crate) fn single_layer(&self) -> Result<Structure, Error> {
        let stubs = self
            .network
            .map_or(Stubs::Even(1.0), |network| Stubs::Varied(network.shared_degrees()));
        let layer = Layer {
            contacts: self.own().contacts(),
            stubs: vec![stubs],
            mixing: Arc::new([vec![1.0]]),
            cliques: None,
            turnover: 0.0,
            strength: 1.0,
            is_pinned: false,
            is_exempt: false,
        };
        Structure::new(vec![Group::PLAIN], vec![layer])
            .map_err(|cause| Error::out_of_reach("R0", &cause))
    }

    pub(crate) fn has_layers(&self) -> bool {
        self.population.is_some_and(|population| !population.layers().is_empty())
    }

    pub(crate) fn has_cliques(&self) -> bool {
        self.population.is_some_and(Population::has_cliques)
    }

    pub(crate) fn has_turnover(&self) -> bool {
        self.population.is_some_and(Population::has_turnover)
    }

    pub(crate) fn has_weights(&self) -> bool {
        self.network.is_some_and(Network::has_weights)
    }

    /// What the model has, if anything, that leaves no equation for the epidemic beyond its early phase.
    pub(crate) fn only_early(&self) -> Option<&'static str> {
        let causes =
            [(self.has_turnover(), "partners change"), (self.has_weights(), "edges have weights")];
        causes.into_iter().find_map(|(holds, cause)| holds.then_some(cause))
    }

    /// The cliques of two or more, each with the way that its times are found.
    pub(crate) fn routes(self) -> impl Iterator<Item = (&'a Shape, Route)> + Clone {
        let shapes = self.population.map_or(&[][..], |people| people.structure().shapes());
        shapes.iter().map(move |shape| (shape, self.infection.route(shape)))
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
        Self { population: Some(population), ..self }
    }

    /// These people, with another sample or other draws of the infection.
    pub(crate) fn with_infection(self, infection: Infection<'a>) -> Self {
        Self { infection, ..self }
    }

    /// This spread, with one replicate of its drawn outbreaks counted twice.
    pub(crate) fn with_replicate_doubled(self, replicate: usize) -> Self {
        Self { infection: Infection { twice: Some(replicate as u8), ..self.infection }, ..self }
    }

    /// Whether some layer's hazards stay as they are when the profile is scaled.
    pub(crate) fn has_pins(&self) -> bool {
        self.population.is_some_and(Population::has_pins)
    }

    /// Whether, even in this epidemic, every contact of some kind can infect.
    pub(crate) fn counts_every_contact(&self, mixing: Mixing) -> bool {
        mixing == Mixing::Homogeneous
            || self.population.is_some_and(Population::has_casual_contacts)
            || self.has_turnover()
    }

    pub(crate) fn own_kernel(&self) -> Kernel<'a> {
        self.kernel(self.own())
    }
}

impl Mixing {
    pub(crate) fn repeats(self) -> Repeats {
        match self {
            Self::Network => Repeats::Wasted,
            Self::Homogeneous => Repeats::Ignored,
        }
    }

    /// The contacts that infect along an edge.
    pub(crate) fn contacts(self) -> Contacts {
        match self {
            Self::Network => Contacts::First,
            Self::Homogeneous => Contacts::All,
        }
    }
}

impl From<Contacts> for Mixing {
    fn from(contacts: Contacts) -> Self {
        match contacts {
            Contacts::First => Self::Network,
            Contacts::All => Self::Homogeneous,
        }
    }
}

impl<T> Index<Mixing> for PerMixing<T> {
    type Output = T;

    fn index(&self, mixing: Mixing) -> &T {
        match mixing {
            Mixing::Network => &self.network,
            Mixing::Homogeneous => &self.homogeneous,
        }
    }
}

impl<T> IndexMut<Mixing> for PerMixing<T> {
    fn index_mut(&mut self, mixing: Mixing) -> &mut T {
        match mixing {
            Mixing::Network => &mut self.network,
            Mixing::Homogeneous => &mut self.homogeneous,
        }
    }
}
