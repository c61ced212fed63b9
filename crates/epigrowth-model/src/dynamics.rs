use epigrowth_branching::{Kernel, Structure};
use epigrowth_profile::Profile;

use crate::error::Error;
use crate::graph::ContactGraph;
use crate::intervention::is_named;
use crate::model::Model;
use crate::network::Network;
use crate::note::Note;
use crate::population::Population;
use crate::process::VaccinatedGraph;
use crate::sampling::Sampling;

/// A model as a simulator needs it: with its kernel and its profile open, and sampled only if it must be.
#[derive(Clone, Debug)]
pub struct Dynamics {
    model: Model,
    is_intervened: bool,
    has_names: bool,
}

impl Dynamics {
    /// The dynamics of `model`, under its intervention if it has one that fits.
    pub fn of(model: &Model) -> Self {
        let intervened = model.intervened().ok().flatten();
        let own = intervened.unwrap_or(model).clone();
        let has_names = own.population().is_some_and(|people| is_named(people, model.process()));
        let model =
            if own.process().is_exact() { own.with_sampling(Sampling::default()) } else { own };
        Self { model, is_intervened: intervened.is_some(), has_names }
    }

    /// The given graph on which the epidemic spreads, if there is one.
    pub fn graph(&self) -> Option<&ContactGraph> {
        self.network().and_then(Network::graph)
    }

    /// The model's one network, unless mixing is homogeneous or goes by groups and layers.
    pub fn network(&self) -> Option<&Network> {
        self.vaccinated().map(|vaccinated| &vaccinated.network).or(self.model.network())
    }

    /// The vaccine on the nodes of the given graph, if there is one.
    pub fn vaccinated(&self) -> Option<&VaccinatedGraph> {
        self.model.process().vaccinated.as_deref()
    }

    /// The groups and layers that a log names, if it has any.
    pub fn named_population(&self) -> Option<&Population> {
        self.model.population().filter(|_| self.has_names)
    }

    /// The profile on the layers that are exempt from isolation, if any is.
    pub fn exempt_profile(&self) -> Option<&dyn Profile> {
        self.model.process().exempt.as_deref()
    }

    /// The numbers of the model's groups and layers, if it has any, with the index of the named group that each part is
    /// in.
    pub fn structure(&self) -> Option<(&Structure, Vec<usize>)> {
        let people = self.model.population()?;
        Some((
            people.structure(),
            (0..people.structure().groups().len()).map(|part| people.owner(part)).collect(),
        ))
    }

    /// Whether everyone is alike and so is every edge, so that one course of depletion holds for all.
    pub fn is_plain(&self) -> bool {
        self.model.population().is_none() && !self.model.process().spread().has_weights()
    }

    /// The note that says so, if the model is that under an intervention.
    pub fn note_on_intervention(&self) -> Option<Note> {
        self.is_intervened
            .then(|| Note::new("under-intervention", "The model is that with the intervention."))
    }

    /// The note that says so, if a graph among its layers counts by its degrees alone.
    pub fn note_on_degrees(&self) -> Option<Note> {
        let notes = self.model.population().filter(|_| self.vaccinated().is_none())?.notes();
        notes.iter().find(|note| note.code() == "graph-by-degrees").cloned()
    }

    /// The model itself.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The model's profile, as calibrated.
    pub fn profile(&self) -> &dyn Profile {
        &*self.model.process().profile
    }

    /// The model's kernel.
    ///
    /// # Errors
    ///
    /// If it needs a sample, and none can be drawn.
    pub fn kernel(&self) -> Result<Kernel<'_>, Error> {
        Ok(self.model.spread()?.own_kernel())
    }

    /// The stubs of the model's kernel, which need no sample.
    pub fn stubs(&self) -> f64 {
        self.model.process().spread().own_kernel().stubs()
    }

    /// What a reader should know about its network, groups and layers, and about how it was read.
    pub fn input_notes(&self) -> Vec<Note> {
        let on_people = match (self.network(), self.model.population()) {
            (Some(network), _) => network.notes(),
            (None, population) => population.map(Population::notes).unwrap_or_default().to_vec(),
        };
        let on_people = on_people.into_iter().filter(|note| note.code() != "random-graph");
        on_people.chain(self.model.notes().iter().cloned()).collect()
    }
}
