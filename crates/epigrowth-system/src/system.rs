use std::sync::Arc;

use epigrowth_branching::Infection;
use epigrowth_degree::Selection;
use epigrowth_profile::{InvalidProfile, Profile, Rescaled, Stepped};

use crate::calibration::Calibration;
use crate::error::Error;
use crate::note::Note;
use crate::population::Population;
use crate::time_unit::TimeUnit;

/// A model in its one compiled form, which the solvers and the simulators read.
#[derive(Clone, Debug)]
pub struct System {
    /// The groups and layers. One network, or homogeneous mixing, is one layer.
    pub population: Population,
    /// The first profile, with any calibration applied. A layer has this one unless it names another.
    pub profile: Arc<dyn Profile>,
    /// The profiles that some layers have instead, as a layer on which isolated cases still make contacts does.
    pub other_profiles: Vec<Arc<dyn Profile>>,
    /// The steps that time goes in, unless it is continuous. The profiles then go in those steps too.
    pub steps: Option<Steps>,
    /// The vaccine on the nodes of a given graph, if there is one. The theory then goes by the graph's degrees.
    pub node_vaccine: Option<Arc<NodeVaccine>>,
    /// How the profiles were scaled, if the model was calibrated.
    pub calibration: Option<Calibration>,
    /// Whether this is what an intervention made of another system.
    pub is_under_intervention: bool,
    /// Whether the numbers differ from those that were described, by more than a calibration.
    pub is_changed: bool,
    /// The model's name, if it has one.
    pub name: Option<String>,
    /// The unit of the model's times.
    pub time_unit: TimeUnit,
    /// What every answer should say about the way that the model was described.
    pub notes: Vec<Note>,
}

/// A vaccine as it falls on the nodes of a given graph.
#[derive(Debug)]
pub struct NodeVaccine {
    /// The chance that a node is protected, by its degree.
    pub protected: Selection,
    /// What the susceptibility of a protected node is multiplied by.
    pub susceptibility: f64,
}

/// A step of time, with the first profile as it is before its contacts are rounded to that.
#[derive(Clone, Debug)]
pub struct Steps {
    length: f64,
    unrounded: Arc<dyn Profile>,
}

impl System {
    /// This profile on every layer, with the strengths that the population has.
    #[inline]
    pub fn new(population: Population, profile: Arc<dyn Profile>) -> Self {
        Self {
            population,
            profile,
            other_profiles: Vec::new(),
            steps: None,
            node_vaccine: None,
            calibration: None,
            is_under_intervention: false,
            is_changed: false,
            name: None,
            time_unit: TimeUnit::default(),
            notes: Vec::new(),
        }
    }

    /// Every profile, in the order in which layers name them.
    pub fn profiles(&self) -> impl Iterator<Item = &dyn Profile> {
        [&self.profile].into_iter().chain(&self.other_profiles).map(|profile| &**profile)
    }

    /// The profiles, as a next-generation matrix takes them.
    #[inline]
    pub fn infection(&self) -> Infection<'_> {
        Infection { others: &self.other_profiles, ..Infection::from(&*self.profile) }
    }

    /// Whether the next-generation matrix can be filled with no sample of curves.
    #[inline]
    pub fn is_exact(&self) -> bool {
        self.profile.is_exact()
            && (!self.population.has_turnover()
                || self.profiles().all(|own| own.with_turnover().is_some()))
    }

    /// The first profile in continuous time.
    pub fn unrounded(&self) -> &Arc<dyn Profile> {
        self.steps.as_ref().map_or(&self.profile, |steps| &steps.unrounded)
    }

    /// The length of the steps of time, unless it is continuous.
    pub fn time_step(&self) -> Option<f64> {
        self.steps.as_ref().map(|steps| steps.length)
    }

    /// Replaces the first profile, and rounds its contacts up to steps of this length if there is one.
    ///
    /// # Errors
    ///
    /// Unless any step is finite and positive.
    pub fn set_profile(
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

    /// Gives each layer that has a secondary attack rate the strength that it comes to under the first profile.
    ///
    /// # Errors
    ///
    /// If no strength gives a layer its attack rate.
    #[inline]
    pub fn pin_attack_rates(&mut self) -> Result<(), Error> {
        if self.population.has_pins() {
            let profile = Arc::clone(self.unrounded());
            self.population = self.population.pinned_for(&*profile, &mut self.notes)?;
        }
        Ok(())
    }

    /// The system with every profile scaled further. A layer with an attack rate keeps its hazards.
    ///
    /// # Errors
    ///
    /// If a scale is out of range.
    pub fn rescaled(&self, scales: Calibration) -> Result<Self, Error> {
        let rescaled = |profile: &Arc<dyn Profile>| -> Result<Arc<dyn Profile>, Error> {
            let profile = Arc::clone(profile);
            Ok(Arc::new(Rescaled::new(profile, scales.infectivity_scale, scales.time_scale)?))
        };
        let steps = |steps: &Steps| {
            Ok::<_, Error>(Steps { unrounded: rescaled(&steps.unrounded)?, ..*steps })
        };
        Ok(Self {
            population: self.population.under_scale(scales.infectivity_scale)?,
            profile: rescaled(&self.profile)?,
            other_profiles: self.other_profiles.iter().map(rescaled).collect::<Result<_, _>>()?,
            steps: self.steps.as_ref().map(steps).transpose()?,
            node_vaccine: self.node_vaccine.clone(),
            calibration: Some(scales.after(self.calibration)),
            name: self.name.clone(),
            notes: self.notes.clone(),
            ..*self
        })
    }
}
