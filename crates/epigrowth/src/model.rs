use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use epigrowth_lotka_euler::{self as lotka_euler, Outcome, Transform};

use crate::calibrate::{self, Search};
use crate::sampling::Estimate;
use crate::{
    Calibration, Contacts, Error, Intervals, Method, Network, Note, Profile, Quantity, Sampling,
    Solution, Target, TimeUnit,
};

/// An infection, and the way that people mix.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) network: Option<Network>,
    pub(crate) profile: Arc<dyn Profile>,
    pub(crate) name: Option<String>,
    pub(crate) time_unit: TimeUnit,
    pub(crate) calibration: Option<Calibration>,
    /// What every solution should say about the way that the model was described.
    pub(crate) notes: Vec<Note>,
    pub(crate) sampling: Sampling,
    /// The targets for the two scales, if a sample was calibrated to them.
    pub(crate) sampled_targets: [Option<(Quantity, f64)>; 2],
    /// The sample, once something has needed it.
    pub(crate) estimate: OnceLock<Result<Arc<Estimate>, Error>>,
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
        Self::sharing(network, Arc::new(profile))
    }

    pub(crate) fn sharing(network: Option<Network>, profile: Arc<dyn Profile>) -> Self {
        Self {
            network,
            profile,
            name: None,
            time_unit: TimeUnit::default(),
            calibration: None,
            notes: Vec::new(),
            sampling: Sampling::default(),
            sampled_targets: [None; 2],
            estimate: OnceLock::new(),
        }
    }

    /// Names the model, for the heading of its results.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Says what unit the profile's times are in. It labels the results and changes no number.
    #[must_use]
    pub fn with_time_unit(self, time_unit: TimeUnit) -> Self {
        Self { time_unit, ..self }
    }

    /// Says whether and how to sample the profile. Calibrate after this, not before.
    #[must_use]
    pub fn with_sampling(self, sampling: Sampling) -> Self {
        Self { sampling, estimate: OnceLock::new(), ..self }
    }

    /// The network, unless mixing is homogeneous.
    pub fn network(&self) -> Option<&Network> {
        self.network.as_ref()
    }

    /// The model's name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The unit of the model's times.
    pub fn time_unit(&self) -> TimeUnit {
        self.time_unit
    }

    /// The growth rate r alone: on the network, if there is one.
    ///
    /// It is `None` where the epidemic has no exponential rate; [`solve`](Self::solve) says why.
    ///
    /// # Errors
    ///
    /// If r exists, but cannot be found to ten digits of max(|r|, 1 / generation time).
    pub fn growth_rate(&self) -> Result<Option<f64>, Error> {
        let root = self.solvable()?.root(self.contacts());
        root.map(Outcome::rate).map_err(|cause| Error::out_of_reach("the growth rate", &cause))
    }

    /// Every quantity, on the network and under homogeneous mixing.
    ///
    /// # Errors
    ///
    /// If the model's own R0, generation time or growth rate cannot be found to ten digits. A value
    /// that only serves as a comparison is left out instead, with a note.
    pub fn solve(&self) -> Result<Solution, Error> {
        crate::solve::solve(self)
    }

    /// The model with its infectivity, its time scale or both changed to meet `targets`.
    ///
    /// Where two models meet them, it is the less infectious, and a note in its solution gives
    /// the other.
    ///
    /// ```
    /// use epigrowth::{Gamma, Model, Target, TimeVarying};
    ///
    /// // With an exponential generation interval, R0 = 1 + r Tg.
    /// let model = Model::homogeneous(TimeVarying::new(1.0, Gamma::exponential_from_mean(1.0)?)?);
    /// let matched = model.calibrate([Target::GrowthRate(0.2), Target::GenerationTime(5.0)])?;
    /// assert!((matched.solve()?.homogeneous.r0.unwrap() - 2.0).abs() < 1e-12);
    /// # Ok::<(), epigrowth::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If two targets set the same thing, or one cannot be met; the message then gives the bound.
    pub fn calibrate(&self, targets: impl IntoIterator<Item = Target>) -> Result<Self, Error> {
        calibrate::calibrate(self, targets, Search::Thorough).map_err(|refusal| refusal.error)
    }

    /// The distributions of the contact interval and the generation interval.
    ///
    /// # Errors
    ///
    /// If nothing is ever transmitted, or they cannot be found accurately.
    pub fn intervals(&self) -> Result<Intervals, Error> {
        Intervals::of(self)
    }

    /// d* K(`rate`): a case's contacts, each discounted by e^(-rate × its time), or `None` where
    /// that diverges. It is R0 at a rate of 0, and 1 at the growth rate.
    ///
    /// # Errors
    ///
    /// If it cannot be found accurately.
    pub fn discounted_r0(&self, of: Contacts, rate: f64) -> Result<Option<f64>, Error> {
        if !rate.is_finite() {
            return Err(Error::invalid(format!("a rate of discount must be finite, got {rate}")));
        }
        let ln_value = self.solvable()?.ln_transform_at(of, rate);
        let ln_value = ln_value.map_err(|cause| Error::out_of_reach("the transform", &cause))?;
        Ok(Some(self.edges() * ln_value.exp()).filter(|value| value.is_finite()))
    }

    pub(crate) fn is_sampled(&self) -> bool {
        self.sampling.method != Method::Auto || !self.profile.is_exact()
    }

    pub(crate) fn estimate(&self) -> Result<&Estimate, Error> {
        self.estimate
            .get_or_init(|| Estimate::of(self).map(Arc::new))
            .as_deref()
            .map_err(Error::clone)
    }

    /// The model itself, or one with its sample for a profile.
    pub(crate) fn solvable(&self) -> Result<Cow<'_, Self>, Error> {
        Ok(if self.is_sampled() {
            Cow::Owned(self.estimate()?.stand_in(self))
        } else {
            Cow::Borrowed(self)
        })
    }

    pub(crate) fn with_exact_profile(&self, profile: Arc<dyn Profile>) -> Self {
        Self {
            profile,
            sampled_targets: [None; 2],
            ..self.clone().with_sampling(Sampling::default())
        }
    }

    /// ln K(z), which is infinite where K diverges.
    pub(crate) fn ln_transform_at(&self, of: Contacts, z: f64) -> Result<f64, lotka_euler::Error> {
        let mut transform = self.transform(of)?;
        if z < 0.0 && !transform.abscissa().admits(z.into()) {
            return Ok(f64::INFINITY);
        }
        Ok(transform.at(z.into())?.ln_value())
    }

    /// The contacts that infect in this model.
    pub(crate) fn contacts(&self) -> Contacts {
        if self.network.is_some() { Contacts::First } else { Contacts::All }
    }

    /// How many edges the profile acts on: d*, or 1 with no network.
    pub(crate) fn edges(&self) -> f64 {
        self.network.as_ref().map_or(1.0, |network| network.degrees().excess_degree())
    }

    pub(crate) fn transform(
        &self,
        of: Contacts,
    ) -> Result<Box<dyn Transform + '_>, lotka_euler::Error> {
        self.profile.transform(of, 1.0)
    }

    pub(crate) fn root(&self, of: Contacts) -> Result<Outcome, lotka_euler::Error> {
        lotka_euler::solve(&mut *self.transform(of)?, self.edges())
    }
}
