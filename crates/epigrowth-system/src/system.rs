use std::sync::Arc;

use epigrowth_branching::Infection;
use epigrowth_degree::Selection;
use epigrowth_profile::{InvalidProfile, Profile, Rescaled, Stepped};

use crate::calendar::Calendar;
use crate::calibration::Calibration;
use crate::error::Error;
use crate::intervention::{Vaccination, fault};
use crate::note::Note;
use crate::per_group::PerGroup;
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
    /// The vaccine and the immunity on the nodes of a given graph, if it has either. The theory then goes by the graph's degrees.
    pub node_vaccine: Option<Arc<NodeVaccine>>,
    /// Who is immune at time 0, if anyone is. The population is then divided into them and the rest.
    pub immunity: Option<Arc<PerGroup>>,
    /// The vaccine that an intervention gave before time 0, if it gave one.
    pub vaccination: Option<Arc<Vaccination>>,
    /// The number of people, the dates, the first cases, the schedule and the outcomes, if it has any of those.
    pub calendar: Option<Arc<Calendar>>,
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

/// A vaccine and any immunity, as they fall on the nodes of a given graph.
#[derive(Debug)]
pub struct NodeVaccine {
    /// The chance that a node is protected, by its degree.
    pub protected: Selection,
    /// What the susceptibility of a protected node is multiplied by.
    pub susceptibility: f64,
    /// The chance that a node is immune, whatever the vaccine does for it.
    pub immune: f64,
}

/// A step of time, with the first profile as it is before its contacts are rounded to that.
#[derive(Clone, Debug)]
pub struct Steps {
    length: f64,
    unrounded: Arc<dyn Profile>,
    /// The other profiles, as they are before their contacts are rounded.
    others: Vec<Arc<dyn Profile>>,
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
            immunity: None,
            vaccination: None,
            calendar: None,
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

    /// Every profile in continuous time, in the order in which layers name them.
    pub fn unrounded_profiles(&self) -> impl Iterator<Item = &dyn Profile> {
        let others = self.steps.as_ref().map_or(&self.other_profiles, |steps| &steps.others);
        [self.unrounded()].into_iter().chain(others).map(|profile| &**profile)
    }

    /// The system with its profiles as they are before their contacts are rounded to any steps of time.
    #[must_use]
    pub fn in_continuous_time(&self) -> Self {
        let Some(Steps { unrounded, others, .. }) = self.steps.clone() else { return self.clone() };
        Self {
            profile: unrounded,
            other_profiles: others,
            steps: None,
            is_changed: true,
            ..self.clone()
        }
    }

    /// Adds the first profile to the others, so that some layers can keep it once it is replaced.
    pub(crate) fn keep_profile(&mut self) {
        self.other_profiles.push(Arc::clone(&self.profile));
        if let Some(steps) = &mut self.steps {
            steps.others.push(Arc::clone(&steps.unrounded));
        }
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
        let others =
            self.steps.take().map_or_else(|| self.other_profiles.clone(), |steps| steps.others);
        self.steps = step.map(|length| Steps { length, unrounded: Arc::clone(&profile), others });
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

    /// The system in which these shares are immune at time 0, drawn at random. Any attack rates must have been pinned.
    ///
    /// # Errors
    ///
    /// If a share is out of range or names no group, or the divided population is too large to solve.
    pub fn with_immunity(mut self, immune: Arc<PerGroup>) -> Result<Self, Error> {
        let shares = immune.among(&self.population, &["immune"])?;
        if shares.iter().all(|&share| share == 0.0) {
            return Ok(self);
        }
        if self.population.network().is_some_and(|network| network.graph().is_some()) {
            let (protected, susceptibility) =
                self.node_vaccine.map_or((Selection::at_random(0.0), 1.0), |own| {
                    (own.protected, own.susceptibility)
                });
            self.node_vaccine =
                Some(Arc::new(NodeVaccine { protected, susceptibility, immune: shares[0] }));
        }
        if !self.population.has_weights() {
            let too_large = |cause| {
                fault(
                    &["immune"],
                    format!(
                        "cannot be solved: {cause}; give the groups fewer different susceptibilities"
                    ),
                )
            };
            self.population = self.population.with_immunity(&shares).map_err(too_large)?;
        }
        Ok(Self { immunity: Some(immune), ..self })
    }

    /// The system as it would be if nobody were immune.
    #[must_use]
    pub fn without_immunity(&self) -> Self {
        let is_vaccine = |own: &&Arc<NodeVaccine>| own.susceptibility != 1.0;
        let node_vaccine = self
            .node_vaccine
            .as_ref()
            .filter(is_vaccine)
            .map(|own| Arc::new(NodeVaccine { immune: 0.0, ..**own }));
        Self {
            population: self.population.without_immunity().clone(),
            immunity: None,
            node_vaccine,
            ..self.clone()
        }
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
            let others = steps.others.iter().map(rescaled).collect::<Result<_, _>>()?;
            Ok::<_, Error>(Steps { unrounded: rescaled(&steps.unrounded)?, others, ..*steps })
        };
        Ok(Self {
            population: self.population.under_scale(scales.infectivity_scale)?,
            profile: rescaled(&self.profile)?,
            other_profiles: self.other_profiles.iter().map(rescaled).collect::<Result<_, _>>()?,
            steps: self.steps.as_ref().map(steps).transpose()?,
            node_vaccine: self.node_vaccine.clone(),
            immunity: self.immunity.clone(),
            vaccination: self.vaccination.clone(),
            calendar: self.calendar.clone(),
            calibration: Some(scales.after(self.calibration)),
            name: self.name.clone(),
            notes: self.notes.clone(),
            ..*self
        })
    }
}
