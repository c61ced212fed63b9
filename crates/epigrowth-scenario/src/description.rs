//! A model as a plain tree of keys and values, which remembers where each was written.
//!
//! Files and overrides all become a [`Model`] through [`Description::build`]. Overrides act on the
//! tree because a built delay no longer knows whether its mean came with an sd or with a shape.

mod bound;
mod builder;
mod calendar;
mod cliques;
mod delays;
mod fields;
mod files;
mod formulas;
mod groups;
mod inlined;
mod input;
mod interventions;
pub(crate) mod key;
mod kind;
mod layer_keys;
mod layers;
mod matrices;
mod networks;
mod node;
mod observed;
mod origin;
mod outline;
mod people;
mod per_group;
mod priors;
mod profiles;
mod rescale;
mod review;
mod scenarios;
mod schedule;
mod states;
mod targets;
mod tidy;
mod top;
mod trajectories;
mod units;

use std::borrow::Borrow;

use epigrowth_model::{
    Clock, Error, Job, Method, Model, Network, Note, Population, Sampling, Search, TimeUnit,
};
use epigrowth_monte_carlo::Measure;
use epigrowth_profile::Delay;

use self::builder::Builder;
use self::key::Key;
use self::node::{Rank, Value};
pub use epigrowth_text::Place;

pub use self::bound::Bound;
pub(crate) use self::calendar::is_a_time;
pub use self::files::{
    Files, HouseholdReading, Households, PointMasses, Selection, Series, Weights,
};
pub use self::input::Input;
pub use self::node::Node;
pub use self::origin::{Origin, Source};
pub use self::priors::{Distribution, Prior, Priors};
pub use self::top::Part;
pub(crate) use self::units::unit_of;

/// The contents of a model file, not yet checked.
#[derive(Clone, Debug, serde::Serialize)]
#[serde(transparent)]
pub struct Description {
    root: Node,
    #[serde(skip)]
    pub(crate) sampling: Sampling,
    /// The unit that the numbers were written in, if an override has named one since.
    #[serde(skip)]
    written_unit: Option<TimeUnit>,
}

impl Default for Description {
    fn default() -> Self {
        Self::new(Node::table([]))
    }
}

impl Description {
    /// The description whose top level is the table `root`.
    pub fn new(root: Node) -> Self {
        let mut description = Self { root, sampling: Sampling::default(), written_unit: None };
        description.fill_in_medians();
        description
    }

    /// Says whether and how the description's models are sampled, which is no part of the file.
    #[must_use]
    pub fn with_sampling(self, sampling: Sampling) -> Self {
        Self { sampling, ..self }
    }

    /// The description for work that solves many of its models side by side, and so has the threads and shows the progress.
    #[must_use]
    pub fn on_one_thread(self) -> Self {
        let sampling = self.sampling.clone().threads(std::num::NonZeroUsize::new(1));
        self.with_sampling(sampling.on_progress(|_, _| {}))
    }

    /// The description for work on many draws, [side by side](Self::on_one_thread). Each needs only a [rough](Sampling::rough) sample.
    #[must_use]
    pub fn for_draws(self) -> Self {
        let sampling = self.sampling.clone().rough();
        self.with_sampling(sampling).on_one_thread()
    }

    /// Overrides the value at `path`, making any tables on the way.
    ///
    /// An entry of a list, such as a state, goes by its `name`. When the model is built, the new
    /// key replaces its one alternative: a gamma's `shape` replaces its `sd`. Setting a `timing`
    /// or a `period` in a profile with no `kind` implies the kind.
    ///
    /// # Errors
    ///
    /// If the path leads through something that is not a table, or to a name that no entry has.
    pub fn set(&mut self, path: &[&str], value: Node) -> Result<(), Error> {
        self.set_with_rank(path, value, Rank::Overridden)
    }

    /// Gives a key its value in one draw, which outranks every override but a scenario's.
    pub(crate) fn set_drawn(&mut self, key: &Key, value: &Input) -> Result<(), Error> {
        let node = value
            .node()
            .ok_or_else(|| Error::invalid(format!("{key} has no value in this row")))?;
        *self.node_mut(&key.path, &key.origin, Rank::Drawn)? = node;
        Ok(())
    }

    fn set_with_rank(&mut self, path: &[&str], value: Node, rank: Rank) -> Result<(), Error> {
        if path == ["time_unit"] && self.root.rank("profile") == Some(Rank::Written) {
            self.written_unit = self.written_unit.or(self.time_unit().ok());
        }
        let origin = value.origin().clone();
        *self.node_mut(path, &origin, rank)? = value;
        self.fill_in_medians();
        Ok(())
    }

    /// Overrides a key that is varied, which outranks every other override.
    pub(crate) fn vary(&mut self, key: &Key, value: Node) -> Result<(), Error> {
        *self.node_mut(&key.path, &key.origin, Rank::Swept)? = value;
        Ok(())
    }

    fn node_mut(
        &mut self,
        path: &[impl Borrow<str>],
        origin: &Origin,
        rank: Rank,
    ) -> Result<&mut Node, Error> {
        if let [table, key, ..] = path
            && table.borrow() == "profile"
            && self.root.get("profile").is_none_or(|profile| profile.get("kind").is_none())
            && let Some(kind) = profiles::implied_by(key.borrow())
        {
            *self.root.node_mut(&["profile", "kind"], origin, rank)? =
                Node::from(kind).at(origin.clone());
        }
        self.root.node_mut(path, origin, rank)
    }

    /// Checks everything, and makes the model, calibrated if it has targets, and with any intervention.
    ///
    /// # Errors
    ///
    /// At the first key that is unknown, missing or in conflict, value that is out of range, or
    /// target that cannot be met.
    pub fn build(&self) -> Result<Model, Error> {
        Builder::new(Search::Thorough).build(self)
    }

    /// Checks each part, though the infectivity may be left for a later target to set.
    ///
    /// # Errors
    ///
    /// At the first key that is unknown, missing or in conflict, or value that is out of range.
    pub fn check(&self) -> Result<(), Error> {
        Builder::new(Search::Quick).check(self)?;
        self.priors().map(drop)
    }

    /// This description without the keys that overrides have displaced, as it should be saved.
    #[must_use]
    pub fn tidied(mut self) -> Self {
        tidy::tidy(&mut self.root);
        self
    }

    /// This description with one of its parts left out.
    #[must_use]
    pub fn without(mut self, part: Part) -> Self {
        self.root.retain(|key| key != part.key());
        self
    }

    /// The network alone, unless mixing is homogeneous.
    ///
    /// # Errors
    ///
    /// For whatever [`build`](Self::build) would refuse in it.
    pub fn network(&self) -> Result<Option<Network>, Error> {
        self.root.get("network").map(networks::build).transpose()
    }

    /// Takes out the delay that an override has [set](Self::set) at a `key` which is no part of a model.
    /// It comes with the notes on how any file of it was read.
    ///
    /// # Errors
    ///
    /// If the value there is not a valid delay.
    pub fn take_delay(&mut self, key: &str) -> Result<Option<(Delay, Vec<Note>)>, Error> {
        let is_override = |_: &&Node| self.root.rank(key) == Some(Rank::Overridden);
        let Some(node) = self.root.get(key).filter(is_override) else { return Ok(None) };
        let (delay, mut notes) = (delays::build(node, key)?, Vec::new());
        review::review_files(node, self.time_unit()?, &mut notes)?;
        self.root.retain(|own| own != key);
        Ok(Some((delay, notes)))
    }

    /// The groups and layers, if they can be built.
    pub(crate) fn population(&self) -> Option<Population> {
        people::build(&self.root).ok()
    }

    /// This description without `[calibrate]`, and with its numbers changed to meet the targets.
    ///
    /// It stands alone: the data of any file that it named is written into it, but for a graph and
    /// any file of its intervention, which it names by their full paths.
    ///
    /// # Errors
    ///
    /// For whatever [`build`](Self::build) refuses, or if a number would leave the range of floats.
    pub fn calibrated(&self) -> Result<Self, Error> {
        let calibrated = Self::new(rescale::whole(&self.root, self.build()?.system())?);
        calibrated.build().map(|_| calibrated)
    }

    /// The full path of each file that it names.
    pub fn files(&self) -> Vec<String> {
        let mut paths = Vec::new();
        let mut nodes = vec![&self.root];
        while let Some(node) = nodes.pop() {
            paths.extend(node.get("file").and_then(Node::located));
            nodes.extend(node.children());
        }
        paths
    }

    /// Each part that the description has.
    pub fn parts(&self) -> impl Iterator<Item = Part> {
        let is_empty_list =
            |node: &Node| matches!(&node.value, Value::List(items) if items.is_empty());
        Part::ALL
            .into_iter()
            .filter(move |part| self.root.get(part.key()).is_some_and(|node| !is_empty_list(node)))
    }

    /// Whether `[calibrate]` has a key that sets the infectivity.
    pub fn has_infectivity_target(&self) -> bool {
        self.targets().is_some_and(|targets| targets.set_infectivity())
    }

    /// Whether the timing is an observed generation interval, whose mean sets the time scale.
    pub(crate) fn is_timing_observed(&self) -> bool {
        self.targets().is_some_and(|targets| targets.is_timing_observed)
    }

    /// Whether the description has a target that sets the time scale.
    pub(crate) fn has_time_target(&self) -> bool {
        self.targets().is_some_and(|targets| targets.set_time_scale())
    }

    fn targets(&self) -> Option<targets::Targets<'_>> {
        targets::Targets::of(&self.root).ok()
    }

    /// The number at `path`, or the time of a date, if it has anything there.
    pub(crate) fn number_at(&self, path: &[String]) -> Result<Option<f64>, Error> {
        self.root
            .find(path)
            .map(|node| {
                if calendar::is_a_time(path) {
                    calendar::time(node, &path.join("."), self.clock()?)
                } else {
                    node.number(path.join("."))
                }
            })
            .transpose()
    }

    /// Whether some of the model's numbers may be sampled, whatever values its keys are given.
    pub fn is_sampled(&self) -> bool {
        let has_cliques = |layer: &Node| matches!(layer.kind(), Some("households" | "cliques"));
        let needs_a_sample = |tables: &Node| {
            let kind = tables.get("profile").and_then(Node::kind);
            tables.get("layers").is_some_and(|layers| layers.children().any(has_cliques))
                || profiles::KINDS.iter().any(|each| each.is_sampled && kind == Some(each.name))
        };
        self.sampling.method() != Method::Auto
            || needs_a_sample(&self.root)
            || self.root.get("intervention").is_some_and(needs_a_sample)
            || self.has_turnover() && !self.is_exact_with_turnover()
    }

    fn has_turnover(&self) -> bool {
        let tables = [Some(&self.root), self.root.get("intervention")].into_iter().flatten();
        let mut layers = tables.filter_map(|tables| tables.get("layers")).flat_map(Node::children);
        layers.any(|layer| layer.get(layers::TURNOVER).is_some())
    }

    fn is_exact_with_turnover(&self) -> bool {
        let kind = self.root.get("profile").and_then(Node::kind);
        let changes = |key| self.root.get("intervention").and_then(|own| own.get(key)).is_some();
        matches!(kind, Some("sir" | "stages" | "compartments" | "time-varying"))
            && !(self.root.get("time_step").is_some() || changes("isolation") || changes("profile"))
    }

    /// The unit of the model's times.
    ///
    /// # Errors
    ///
    /// If it names none that is known.
    pub fn time_unit(&self) -> Result<TimeUnit, Error> {
        top::time_unit(&self.root)
    }

    /// What turns the model's times into dates and back.
    ///
    /// # Errors
    ///
    /// If its start is no date, or its unit is unknown.
    pub fn clock(&self) -> Result<Clock, Error> {
        calendar::clock(&self.root)
    }

    /// The name of each outcome, and whether it has a stay.
    pub(crate) fn outcomes(&self) -> Vec<(String, bool)> {
        calendar::outcome_names(&self.root)
    }

    pub(crate) fn name(&self) -> Result<Option<&str>, Error> {
        top::name(&self.root)
    }
}

/// Does a job of the sample that another process is drawing from the same description.
///
/// # Errors
///
/// If the profile cannot be built, or a curve drawn.
pub fn run_job(description: &Description, job: &Job) -> Result<Vec<Measure>, Error> {
    job.run(profiles::build(
        profiles::node(&description.root)?,
        top::time_step(&description.root)?,
    )?)
}
