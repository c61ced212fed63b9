mod applied;
mod intervening;

use std::sync::{Arc, OnceLock};

use epigrowth_lotka_euler::Outcome;
use epigrowth_profile::{Contacts, Profile};

pub(crate) use self::applied::Applied;
use crate::calibrate::{
    IntervalSample, Refusal, Request, Search, Target, by_intervals_in_cliques, by_sampling,
    exactly, with_draws_for,
};
use crate::calibration::Calibration;
use crate::error::Error;
use crate::intervals::Intervals;
use crate::network::Network;
use crate::note::Note;
use crate::population::Population;
use crate::process::{Process, Spread};
use crate::sampling::{Aims, Estimate, SampleSource, Sampling};
use crate::time_unit::TimeUnit;

/// An infection, and the way that people mix.
#[derive(Clone, Debug)]
pub struct Model {
    source: SampleSource,
    name: Option<String>,
    time_unit: TimeUnit,
    notes: Vec<Note>,
    /// The sample, once something has needed it.
    estimate: OnceLock<Result<Arc<Estimate>, Error>>,
    /// The outbreaks that were drawn to calibrate a model with cliques to a generation time.
    interval_sample: Option<Arc<IntervalSample>>,
    intervention: Option<Arc<Applied>>,
}

/// The parts of a [`Model`], which it can share with other models. It converts into one.
#[derive(Clone, Debug)]
pub struct Draft {
    /// The network, unless mixing is homogeneous.
    pub network: Option<Network>,
    /// The groups and layers, in place of a network. Any attack rates must be pinned for the profile.
    pub population: Option<Population>,
    /// The profile.
    pub profile: Arc<dyn Profile>,
    /// The model's name, if it has one.
    pub name: Option<String>,
    /// The unit of the model's times.
    pub time_unit: TimeUnit,
    /// Whether and how the profile is sampled.
    pub sampling: Sampling,
    /// What every solution should say about the way that the model was described.
    pub notes: Vec<Note>,
}

impl Model {
    /// An infection on a network. The profile's rates are per edge.
    pub fn on_network(network: impl Into<Network>, profile: impl Profile + 'static) -> Self {
        Self::new(Some(network.into()), profile)
    }

    /// An infection in which every contact is with a new person. The profile's rates are per person.
    pub fn homogeneous(profile: impl Profile + 'static) -> Self {
        Self::new(None, profile)
    }

    /// An infection on a network if there is one, and otherwise under homogeneous mixing.
    pub fn new(network: Option<Network>, profile: impl Profile + 'static) -> Self {
        Self::from(Draft { network, ..Draft::of(profile) })
    }

    /// An infection among groups and layers. The profile's rates are per edge, or per unit of activity.
    ///
    /// # Errors
    ///
    /// If no strength gives a layer its secondary attack rate.
    pub fn in_population(
        population: &Population,
        profile: impl Profile + 'static,
    ) -> Result<Self, Error> {
        let mut draft = Draft::of(profile);
        draft.population = Some(population.pinned_for(&*draft.profile, &mut draft.notes)??);
        Ok(draft.into())
    }

    /// Says what unit the profile's times are in. It labels the results and changes no number.
    #[must_use]
    pub fn with_time_unit(self, time_unit: TimeUnit) -> Self {
        Self { time_unit, ..self }
    }

    /// Makes time go in steps: each contact's time since infection is rounded up to a multiple of `step`.
    ///
    /// Calibrate after this, not before.
    ///
    /// # Errors
    ///
    /// Unless `step` is finite and positive.
    pub fn with_time_step(mut self, step: f64) -> Result<Self, Error> {
        let profile = Arc::clone(self.process().unrounded());
        self.source.process.set_profile(profile, Some(step))?;
        let sampling = self.source.sampling.clone();
        Ok(self.with_sampling(sampling))
    }

    /// The length of the model's time steps, unless time is continuous.
    pub fn time_step(&self) -> Option<f64> {
        self.process().time_step()
    }

    /// Says whether and how to sample the profile. Calibrate after this, not before.
    #[must_use]
    pub fn with_sampling(self, sampling: Sampling) -> Self {
        let intervention = self.afresh();
        let source = SampleSource { sampling, ..self.source }.with_new_timings();
        Self { source, estimate: OnceLock::new(), intervention, ..self }
    }

    /// The network, unless mixing is homogeneous, or there are groups or layers.
    pub fn network(&self) -> Option<&Network> {
        self.process().network.as_ref()
    }

    /// The groups and layers, if the model has any.
    pub fn population(&self) -> Option<&Population> {
        self.process().population.as_ref()
    }

    /// The notes on how the model's files and its unit of time were read, which bear on any answer from it.
    pub fn reading_notes(&self) -> impl Iterator<Item = Note> {
        self.notes.iter().filter(|note| note.is_on_reading()).cloned()
    }

    /// The model's name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The unit of the model's times.
    pub fn time_unit(&self) -> TimeUnit {
        self.time_unit
    }

    /// How the profile was scaled, if the model was calibrated.
    pub fn calibration(&self) -> Option<Calibration> {
        self.process().calibration
    }

    /// The growth rate r alone: on the network, if there is one.
    ///
    /// It is `None` where the epidemic has no exponential rate; [`solve`](Self::solve) says why.
    ///
    /// # Errors
    ///
    /// If r exists, but cannot be found to ten digits of max(|r|, 1 / generation time).
    pub fn growth_rate(&self) -> Result<Option<f64>, Error> {
        let spread = self.spread()?;
        spread
            .own_kernel()
            .root()
            .map(Outcome::rate)
            .map_err(|cause| spread.growth_rate_error(&cause))
    }

    /// The model with its infectivity, its time scale or both changed to meet `targets`.
    ///
    /// Where two models meet them, it is the less infectious, and a note in its solution gives
    /// the other.
    ///
    /// ```
    /// use epigrowth_model::{Model, Target};
    /// use epigrowth_profile::{Gamma, TimeVarying};
    ///
    /// // With an exponential generation interval, R0 = 1 + r Tg.
    /// let model = Model::homogeneous(TimeVarying::new(1.0, Gamma::exponential_from_mean(1.0)?)?);
    /// let matched = model.calibrate([Target::GrowthRate(0.2), Target::GenerationTime(5.0)])?;
    /// assert!((matched.solve()?.homogeneous.r0.unwrap() - 2.0).abs() < 1e-12);
    /// # Ok::<(), epigrowth_model::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If two targets set the same thing, or one cannot be met; the message then gives the bound.
    pub fn calibrate(&self, targets: impl IntoIterator<Item = Target>) -> Result<Self, Error> {
        let targets: Vec<Target> = targets.into_iter().collect();
        calibrate(self, &targets, Search::Thorough).map_err(|refusal| refusal.error)
    }

    /// The distributions of the contact interval and the generation interval, under any intervention.
    ///
    /// # Errors
    ///
    /// If nothing is ever transmitted, there are cliques, or they cannot be found accurately.
    pub fn intervals(&self) -> Result<Intervals, Error> {
        self.process().require_kernel()?;
        if let Some(intervened) = self.intervened()? {
            Ok(intervened.intervals()?.under_intervention())
        } else if self.process().spread().has_cliques() {
            Err(Error::invalid(
                "with households or cliques there is no one generation interval, since members race to infect \
                 each other; for the intervals along one edge, make that layer one of edges",
            ))
        } else if self.process().profile.is_exact() && !self.process().spread().has_turnover() {
            Intervals::exact(self.process().spread(), self.time_unit)
        } else {
            Intervals::sampled(self.estimate()?, self.time_unit)
        }
    }

    /// d* K(`rate`): a case's contacts, each discounted by e^(-rate × its time), or `None` where
    /// that diverges. It is R0 at a rate of 0, and 1 at the growth rate.
    ///
    /// With cliques it counts a whole outbreak in each, so at a rate of 0 it is further from 1 than R0 is.
    ///
    /// # Errors
    ///
    /// If it cannot be found accurately.
    pub fn discounted_r0(&self, of: Contacts, rate: f64) -> Result<Option<f64>, Error> {
        if !rate.is_finite() {
            return Err(Error::invalid(format!("a rate of discount must be finite, got {rate}")));
        }
        let radius = self.spread()?.kernel(of.into()).radius(rate);
        let radius = radius.map_err(|cause| Error::out_of_reach("the transform", &cause))?;
        Ok(Some(radius).filter(|radius| radius.is_finite()))
    }

    pub(crate) fn process(&self) -> &Process {
        &self.source.process
    }

    pub(crate) fn source(&self) -> &SampleSource {
        &self.source
    }

    pub(crate) fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The model itself, or one with its sample for a profile.
    pub(crate) fn spread(&self) -> Result<Spread<'_>, Error> {
        self.process().require_kernel()?;
        Ok(if self.source.is_sampled() {
            self.estimate()?.spread()
        } else {
            self.process().spread()
        })
    }

    pub(crate) fn estimate(&self) -> Result<&Estimate, Error> {
        let estimate = self.estimate.get_or_init(|| Estimate::of(&self.source).map(Arc::new));
        estimate.as_deref().map_err(Error::clone)
    }

    pub(crate) fn interval_sample(&self) -> Option<&IntervalSample> {
        self.interval_sample.as_deref()
    }

    /// Records that the model is known to have this observed generation time.
    pub(crate) fn observed_at(mut self, generation_time: f64) -> Self {
        self.source.process.observed_generation_time = Some(generation_time);
        self
    }

    /// The model that a calibration made of this one, with its `note` in place of any earlier one.
    fn calibrated_to(&self, source: SampleSource, note: Option<Note>) -> Self {
        let kept = self.notes.iter().filter(|note| note.code() != "second-solution");
        Self {
            source,
            name: self.name.clone(),
            time_unit: self.time_unit,
            notes: kept.cloned().chain(note).collect(),
            estimate: OnceLock::new(),
            interval_sample: None,
            intervention: self.afresh(),
        }
    }
}

/// As [`Model::calibrate`], with a choice of search, and a refusal that says which target is at fault.
///
/// # Errors
///
/// If two targets set the same thing, or one cannot be met.
pub fn calibrate(model: &Model, targets: &[Target], search: Search) -> Result<Model, Refusal> {
    if model.time_step().is_some() && !targets.iter().all(|target| target.sets_infectivity()) {
        return Err(Refusal::from(Error::invalid(
            "with a time_step no time scale can be calibrated, since the steps would not stretch with it; \
             set the delays by hand",
        )));
    }
    let request = Request::new(targets, model.time_unit, search);
    if let Some(&time) = targets.iter().find(|target| target.generation_time().is_some())
        && model.population().is_some_and(Population::has_cliques)
    {
        let (model, sample) = by_intervals_in_cliques(model, time, request)?;
        return Ok(Model { interval_sample: sample.map(Arc::new), ..model });
    }
    let source = with_draws_for(&model.source, request)?;
    let process = &source.process;
    if process.is_exact() {
        let Some(found) = exactly(process.spread(), request)? else {
            return Ok(model.clone());
        };
        let process = process.calibrated(found.scales, targets)?;
        let source = SampleSource {
            process,
            sampling: model.source.sampling.clone(),
            aims: Aims::default(),
        };
        return Ok(model.calibrated_to(source, found.note));
    }
    let Some((found, estimate)) = by_sampling(&source, request)? else {
        return Ok(model.clone());
    };
    let calibrated = model.calibrated_to(estimate.source().clone(), found.note);
    Ok(Model { estimate: OnceLock::from(Ok(Arc::new(estimate))), ..calibrated })
}

impl Draft {
    fn of(profile: impl Profile + 'static) -> Self {
        Self {
            network: None,
            population: None,
            profile: Arc::new(profile),
            name: None,
            time_unit: TimeUnit::default(),
            sampling: Sampling::default(),
            notes: Vec::new(),
        }
    }
}

impl From<Draft> for Model {
    #[inline]
    fn from(draft: Draft) -> Self {
        let Draft { network, population, profile, name, time_unit, sampling, notes } = draft;
        let process = Process::new(network, population, profile);
        let source = SampleSource { process, sampling, aims: Aims::default() }.with_new_timings();
        Self {
            source,
            name,
            time_unit,
            notes,
            estimate: OnceLock::new(),
            interval_sample: None,
            intervention: None,
        }
    }
}
