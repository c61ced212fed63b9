mod intervening;

use std::sync::{Arc, OnceLock};

use epigrowth_branching::Kernel;
use epigrowth_lotka_euler::Outcome;
use epigrowth_profile::{Contacts, Cumulative, Profile};
use epigrowth_system::{
    Calendar, Calibration, Code, Error, Network, Note, Population, System, TimeUnit,
};

pub(crate) use self::intervening::Applied;
use crate::calibrate::{
    IntervalSample, Request, Search, Target, by_intervals_in_cliques, by_sampling, exactly,
    with_draws_for,
};
use crate::intervals::{Intervals, contact_timing};
use crate::problem::Problem;
use crate::sampling::{CheckedSample, Sampling};
use crate::view::SystemView;

/// An infection, and the way that people mix.
#[derive(Clone, Debug)]
pub struct Model {
    problem: Problem,

    /// The sample, once something has needed it.
    checked_sample: OnceLock<Result<Arc<CheckedSample>, Error>>,
    /// The outbreaks that were drawn to calibrate a model with cliques to a generation time.
    interval_sample: Option<Arc<IntervalSample>>,
    intervention: Option<Arc<Applied>>,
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
        Self::of(
            System::new(Population::of_network(network), Arc::new(profile)),
            Sampling::default(),
        )
    }

    /// The model of a compiled system, whose attack rates must have been pinned.
    #[inline]
    pub fn of(system: System, sampling: Sampling) -> Self {
        Self::posing(Problem::new(system, sampling))
    }

    #[inline]
    fn posing(problem: Problem) -> Self {
        Self { problem, checked_sample: OnceLock::new(), interval_sample: None, intervention: None }
    }

    /// An infection among groups and layers. The profile's rates are per edge, or per unit of activity.
    ///
    /// ```
    /// use epigrowth_model::{Group, Layer, Model, Pattern, Population};
    /// use epigrowth_profile::{Gamma, TimeVarying};
    ///
    /// // Each sex meets only the other, and men are four times as infectious.
    /// let groups = [Group::new("women"), Group::new("men").infectivity(4.0)];
    /// let partners = Layer::casual("partners", Pattern::matrix(vec![vec![0.0, 3.0], vec![3.0, 0.0]]));
    /// let profile = TimeVarying::new(0.5, Gamma::from_mean_sd(5.0, 2.0)?)?;
    /// let solution = Model::in_population(&Population::new(groups, [partners])?, profile)?.solve()?;
    ///
    /// assert!((solution.network.unwrap().r0 - 3.0).abs() < 1e-12);
    /// assert!((solution.group("women").unwrap().share.unwrap() - 2.0 / 3.0).abs() < 1e-9);
    /// # Ok::<(), epigrowth_model::Error>(())
    /// ```
    ///
    /// Households can be given by their sizes and their secondary attack rate.
    ///
    /// ```
    /// use epigrowth_model::{Layer, Makeup, Model, Pattern, Population};
    /// use epigrowth_profile::{Gamma, Sir};
    ///
    /// let home = Layer::households("home", Makeup::sizes([(1, 30.0), (2, 35.0), (4, 35.0)]));
    /// let street = Layer::casual("street", Pattern::contacts(3.0));
    /// let population = Population::new([], [home.secondary_attack_rate(0.25), street])?;
    /// let profile = Sir::new(0.1, Gamma::exponential_from_mean(4.0)?)?;
    /// let solution = Model::in_population(&population, profile)?.solve()?;
    ///
    /// // Each case makes 1.2 others on the street. The average person lives with 490 / 240 others.
    /// let household_r0 = 1.2 * (1.0 + 0.25 * 490.0 / 240.0);
    /// assert!((solution.layer("home").unwrap().household_r0.unwrap() - household_r0).abs() < 1e-9);
    /// # Ok::<(), epigrowth_model::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If no strength gives a layer its secondary attack rate.
    pub fn in_population(
        population: &Population,
        profile: impl Profile + 'static,
    ) -> Result<Self, Error> {
        let mut system = System::new(population.clone(), Arc::new(profile));
        system.pin_attack_rates()?;
        Ok(Self::of(system, Sampling::default()))
    }

    /// Says what unit the profile's times are in. It labels the results and changes no number.
    #[must_use]
    pub fn with_time_unit(mut self, time_unit: TimeUnit) -> Self {
        self.problem.system.time_unit = time_unit;
        self
    }

    /// Makes time go in steps: each contact's time since infection is rounded up to a multiple of `step`.
    ///
    /// Calibrate after this, not before.
    ///
    /// # Errors
    ///
    /// Unless `step` is finite and positive.
    pub fn with_time_step(mut self, step: f64) -> Result<Self, Error> {
        let profile = Arc::clone(self.system().unrounded());
        self.problem.system.set_profile(profile, Some(step))?;
        let sampling = self.problem.sampling.clone();
        Ok(self.with_sampling(sampling))
    }

    /// The length of the model's time steps, unless time is continuous.
    pub fn time_step(&self) -> Option<f64> {
        self.system().time_step()
    }

    /// Says whether and how to sample the profile. Calibrate after this, not before.
    #[must_use]
    pub fn with_sampling(self, sampling: Sampling) -> Self {
        let intervention = self.afresh();
        let problem = Problem { sampling, ..self.problem }.with_new_timings();
        Self { problem, checked_sample: OnceLock::new(), intervention, ..self }
    }

    /// Gives the model its number of people, its dates, its first cases, its schedule and its outcomes.
    ///
    /// # Errors
    ///
    /// If a number is out of range, or the calendar names what the model lacks.
    pub fn with_calendar(mut self, calendar: impl Into<Arc<Calendar>>) -> Result<Self, Error> {
        self.problem.system.calendar = Some(calendar.into());
        self.system().check_calendar()?;
        Ok(Self { intervention: self.afresh(), ..self })
    }

    /// Adds notes on how the model was described, which its answers pass on.
    #[must_use]
    pub fn with_notes(mut self, notes: &[Note]) -> Self {
        self.problem.system.notes.extend_from_slice(notes);
        self
    }

    /// The note that a result is of time 0, if the model has a schedule.
    pub fn note_on_schedule(&self) -> Option<Note> {
        let message = "Growth, R0 and all that follows from them are for time 0, with no schedule. A curve and a simulation follow the schedule.";
        (!self.system().calendar().schedule.is_empty())
            .then(|| Note::new(Code::BeforeSchedule, message))
    }

    /// The model in its compiled form.
    pub fn system(&self) -> &System {
        &self.problem.system
    }

    /// The network, unless mixing is homogeneous, or there are groups or layers.
    pub fn network(&self) -> Option<&Network> {
        self.system().population.network()
    }

    /// The groups and layers, if the model has any.
    pub fn population(&self) -> Option<&Population> {
        self.system().population.named()
    }

    /// The notes on how the model's files and its unit of time were read, which bear on any answer from it.
    pub fn reading_notes(&self) -> impl Iterator<Item = Note> {
        self.system().notes.iter().filter(|note| note.is_on_reading()).cloned()
    }

    /// The model's name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.system().name.as_deref()
    }

    /// The unit of the model's times.
    pub fn time_unit(&self) -> TimeUnit {
        self.system().time_unit
    }

    /// How the profile was scaled, if the model was calibrated.
    pub fn calibration(&self) -> Option<Calibration> {
        self.system().calibration
    }

    /// The growth rate r alone: on the network, if there is one.
    ///
    /// It is `None` where the epidemic has no exponential rate; [`solve`](Self::solve) says why.
    ///
    /// # Errors
    ///
    /// If r exists, but cannot be found to ten digits of max(|r|, 1 / generation time).
    pub fn growth_rate(&self) -> Result<Option<f64>, Error> {
        let view = self.view()?;
        view.own_kernel().root().map(Outcome::rate).map_err(|cause| view.growth_rate_error(&cause))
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
        calibrate(self, &targets, Search::Thorough)
    }

    /// The distributions of the contact interval and the generation interval, under any intervention.
    ///
    /// # Errors
    ///
    /// If nothing is ever transmitted, there are cliques, or they cannot be found accurately.
    pub fn intervals(&self) -> Result<Intervals, Error> {
        self.problem().require_kernel()?;
        if let Some(intervened) = self.intervened()? {
            Ok(intervened.intervals()?.under_intervention())
        } else if self.problem().view().population.has_cliques() {
            Err(Error::invalid(
                "with households or cliques there is no one generation interval, since members race to infect \
                 each other; for the intervals along one edge, make that layer one of edges",
            ))
        } else if self.system().profile.is_exact()
            && !self.problem().view().population.has_turnover()
        {
            Intervals::exact(self.problem().view(), self.time_unit())
        } else {
            Intervals::sampled(self.checked_sample()?, self.time_unit())
        }
    }

    /// The cdf of the time from an infection to each contact that it leads to, with no intervention.
    ///
    /// # Errors
    ///
    /// If nothing is ever transmitted, contacts never stop, or it cannot be found accurately.
    pub fn contact_timing(&self) -> Result<Cumulative, Error> {
        match self.system().profile.is_exact() {
            true => contact_timing(self.problem().view()),
            false => Ok(crate::sampling::intervals(self.checked_sample()?)?.contact),
        }
    }

    /// The next-generation matrix of the model's own epidemic.
    ///
    /// # Errors
    ///
    /// If it needs a sample, and none can be drawn.
    pub fn kernel(&self) -> Result<Kernel<'_>, Error> {
        Ok(self.view()?.own_kernel())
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
        let radius = self.view()?.kernel(of.into()).radius(rate);
        let radius = radius.map_err(|cause| Error::out_of_reach("the transform", &cause))?;
        Ok(Some(radius).filter(|radius| radius.is_finite()))
    }

    pub(crate) fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The model itself, or one with its sample for a profile.
    pub(crate) fn view(&self) -> Result<SystemView<'_>, Error> {
        self.problem().require_kernel()?;
        Ok(if self.problem.is_sampled() {
            self.checked_sample()?.view()
        } else {
            self.problem().view()
        })
    }

    pub(crate) fn checked_sample(&self) -> Result<&CheckedSample, Error> {
        let checked_sample =
            self.checked_sample.get_or_init(|| CheckedSample::of(&self.problem).map(Arc::new));
        checked_sample.as_deref().map_err(Error::clone)
    }

    pub(crate) fn interval_sample(&self) -> Option<&IntervalSample> {
        self.interval_sample.as_deref()
    }

    /// Records that the model is known to have this observed generation time.
    pub(crate) fn observed_at(mut self, generation_time: f64) -> Self {
        self.problem.observed_generation_time = Some(generation_time);
        self
    }

    /// The model that a calibration made of this one, with its `note` in place of any earlier one.
    fn calibrated_to(&self, mut problem: Problem, note: Option<Note>) -> Self {
        problem.system.notes.retain(|note| note.kind() != Code::SecondSolution);
        problem.system.notes.extend(note);
        Self { intervention: self.afresh(), ..Self::posing(problem) }
    }
}

/// As [`Model::calibrate`], with a choice of search.
///
/// # Errors
///
/// If two targets set the same thing, or one cannot be met.
pub fn calibrate(model: &Model, targets: &[Target], search: Search) -> Result<Model, Error> {
    if model.time_step().is_some() && !targets.iter().all(|target| target.sets_infectivity()) {
        return Err(Error::invalid(
            "with a time_step no time scale can be calibrated, since the steps would not stretch with it; \
             set the delays by hand",
        ));
    }
    if !targets.iter().all(|target| target.is_r0()) {
        model.problem.require_kernel()?;
    }
    let request = Request::new(targets, model.time_unit(), search);
    if let Some(&time) = targets.iter().find(|target| target.generation_time().is_some())
        && model.system().population.has_cliques()
    {
        let (model, sample) = by_intervals_in_cliques(model, time, request)?;
        return Ok(Model { interval_sample: sample.map(Arc::new), ..model });
    }
    let problem = with_draws_for(&model.problem, request)?;
    if problem.system.is_exact() {
        let Some(found) = exactly(problem.view(), request)? else { return Ok(model.clone()) };
        return Ok(model.calibrated_to(problem.calibrated(found.scales, targets)?, found.note));
    }
    let Some((found, checked_sample)) = by_sampling(&problem, request)? else {
        return Ok(model.clone());
    };
    let calibrated = model.calibrated_to(checked_sample.problem().clone(), found.note);
    Ok(Model { checked_sample: OnceLock::from(Ok(Arc::new(checked_sample))), ..calibrated })
}
