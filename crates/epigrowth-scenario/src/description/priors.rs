//! The table `[priors]`, which gives numbers and dates of a model a distribution.

mod distribution;

use epigrowth_model::{Clock, Error, ErrorKind, Search, TimeUnit};
use epigrowth_text::{Message, Setting, significant};

pub use self::distribution::Distribution;
use super::builder::Builder;
use super::fields::Fields;
use super::interventions::leaves;
use super::key::Key;
use super::node::{Rank, Value};
use super::{Description, Input, Node, Part, calendar, top};
use crate::sweep::{Column, StoredDraws};

pub(super) const KEY: &str = "priors";

/// The priors of a model, which are independent.
#[derive(Clone, Debug, Default)]
pub struct Priors(pub Vec<Prior>);

/// What is believed of one key before any data.
#[derive(Clone, Debug)]
pub struct Prior {
    /// The key.
    pub key: Key,
    /// The distribution of its value. A date is a time since 1970 began.
    pub distribution: Distribution,
    /// The unit of that time, if the value is a date.
    date_unit: Option<TimeUnit>,
}

/// A model must be valid but for this share of each end of a prior.
const TAIL: f64 = 1e-3;

impl Description {
    /// The model's priors.
    ///
    /// # Errors
    ///
    /// If one is no distribution, or is on a key that is no number or date, or reaches outside what its key allows.
    pub fn priors(&self) -> Result<Priors, Error> {
        let priors = read(&self.root)?;
        let check = |description: &Description| Builder::new(Search::Quick).check(description);
        // A model that is wrong at its own values is left for its command to refuse, or to complete.
        if priors.is_empty() || check(self).is_err() {
            return Ok(Priors(priors));
        }
        for (prior, share) in priors.iter().flat_map(|prior| [(prior, TAIL), (prior, 1.0 - TAIL)]) {
            let (mut drawn, value) = (self.clone(), prior.distribution.quantile(share));
            drawn.set_drawn(&prior.key, &prior.input(value))?;
            check(&drawn).map_err(|cause| prior.too_wide(value, &cause))?;
        }
        Ok(Priors(priors))
    }

    /// Whether a key has no value of its own, and so stands at its prior's median.
    pub fn is_at_median(&self, key: &Key) -> bool {
        self.rank_of(key) == Some(Rank::Median)
    }

    /// Whether a key has its value from an override.
    pub fn is_overridden(&self, key: &Key) -> bool {
        self.rank_of(key) == Some(Rank::Overridden)
    }

    fn rank_of(&self, key: &Key) -> Option<Rank> {
        key.path.split_last().and_then(|(name, table)| self.root.find(table)?.rank(name))
    }

    /// Gives each key that has a prior, and no value of its own, the prior's median.
    pub(super) fn fill_in_medians(&mut self) {
        if self.root.get(KEY).is_none() {
            return;
        }
        self.root.remove_rank(Rank::Median);
        // Priors that cannot be read are refused when the model is built.
        for prior in read(&self.root).unwrap_or_default() {
            let Key { path, origin, .. } = &prior.key;
            if let (None, Some(median)) = (self.root.find(path), prior.median().node())
                && let Ok(node) = self.node_mut(path, origin, Rank::Median)
            {
                *node = median.at(origin.clone());
            }
        }
    }
}

impl Priors {
    /// The most draws that can be made.
    pub const MAX_DRAWS: usize = 1 << 16;
    const MAX_PRIORS: usize = 256;

    /// So many draws, as scrambled Sobol' points, which cover the priors more evenly than random ones.
    ///
    /// # Errors
    ///
    /// If they are too many.
    pub fn draws(&self, count: usize, seed: u64) -> Result<StoredDraws, Error> {
        /// Half the gap between two of the points' values, so that none is 0.
        const OFFSET: f64 = 0.5 / (1 << 23) as f64;
        if count > Self::MAX_DRAWS {
            let rule = format!(" may be at most {}; got {count}", Self::MAX_DRAWS);
            return Err(Error::new(ErrorKind::Invalid, Message::from(Setting::DrawCount) + rule));
        }
        let row = |index: u32| {
            let input = |(dimension, prior): (u32, &Prior)| {
                let share = sobol_burley::sample(index, dimension, (seed ^ (seed >> 32)) as u32);
                prior.input(prior.distribution.quantile(f64::from(share) + OFFSET))
            };
            (0..).zip(&self.0).map(input).collect()
        };
        let columns = self.0.iter().map(|prior| Column::Key(prior.key.clone())).collect();
        Ok(StoredDraws::of_sequence(columns, (0..count as u32).map(row).collect()))
    }
}

impl Prior {
    /// What the key is set to, for a value of the distribution.
    pub fn input(&self, value: f64) -> Input {
        match self.days(value).and_then(Clock::moment) {
            Some(moment) => Input::new(&moment, Node::from(&*moment)),
            None => value.into(),
        }
    }

    /// The days from the start of 1970 to a value of the distribution, if that is a date.
    pub fn days(&self, value: f64) -> Option<f64> {
        Some(value * self.date_unit?.days())
    }

    /// Whether the key is a moment in time.
    pub fn is_a_time(&self) -> bool {
        is_a_time(&self.key)
    }

    /// The median, which for `start` is at a midnight, so that a curve's rows are too.
    fn median(&self) -> Input {
        let median = self.distribution.quantile(0.5);
        match self.date_unit.filter(|_| self.key.part == Part::Start) {
            Some(unit) => self.input((median * unit.days()).floor() / unit.days()),
            None => self.input(median),
        }
    }

    fn too_wide(&self, value: f64, cause: &Error) -> Error {
        let key = &self.key;
        let value = self
            .days(value)
            .and_then(|days| Clock::date_of(days as i32))
            .unwrap_or_else(|| significant(value, 3));
        let cause = cause.message().split(';').next().unwrap_or_default();
        key.fault(format!(
            "the prior of {key} reaches {value}, where {cause}; narrow it, or take a kind that stays in range, such as \
             \"lognormal\" for a positive number or \"beta\" for a share"
        ))
        .structural()
    }
}

fn is_a_time(key: &Key) -> bool {
    key.part == Part::Start || calendar::is_a_time(&key.path)
}

/// The priors of the description at `root`, without a look at what their keys allow.
pub(super) fn read(root: &Node) -> Result<Vec<Prior>, Error> {
    let Some(table) = root.get(KEY) else { return Ok(Vec::new()) };
    let mut priors: Vec<Prior> = Vec::new();
    // JSON, Python and R write a whole path as one key.
    for (path, node) in Fields::of(table, KEY)?
        .entries()
        .flat_map(|(key, node)| leaves(key.split('.').collect(), node))
    {
        let prior = prior(root, &path, node).map_err(Error::structural)?;
        if let Some(twin) = priors.iter().position(|earlier| earlier.key.path == prior.key.path) {
            // An override, which comes later, may spell the path in another way than the file does.
            priors.remove(twin);
        } else if priors.len() == Priors::MAX_PRIORS {
            return Err(node.fault(format!(
                "a model may have {} priors; give some keys fixed values",
                Priors::MAX_PRIORS
            )));
        }
        priors.push(prior);
    }
    Ok(priors)
}

fn prior(root: &Node, path: &[&str], node: &Node) -> Result<Prior, Error> {
    let name = format!("{KEY}.{}", path.join("."));
    if node.get("kind").is_none() {
        let example = r#"{ kind = "normal", mean = 5, sd = 0.4 }"#;
        return Err(node.fault(format!("{name} is not a distribution; give the key's prior as a table with a kind, such as {example}")));
    }
    let key = match Key::new(path.iter().copied()) {
        Ok(key) => key.at(node.origin().clone()),
        Err(_) if ["name", "time_unit"].contains(&path[0]) => return Err(not_a_number(node, path)),
        Err(error) => {
            return Err(error.after(format!("{name} is on no key of a model: ")).at(node.origin()));
        }
    };
    let is_number =
        |own: &Node| own.as_number().is_some() || own.as_text().is_some() && is_a_time(&key);
    match root.find(&key.path) {
        Some(own) if !is_number(own) => return Err(not_a_number(node, path)),
        Some(_) => {}
        None => root.clone().node_mut(path, node.origin(), Rank::Median).map(|_| ())?,
    }
    let unit = top::time_unit(root)?;
    let in_times =
        is_a_time(&key).then(|| with_dates_as_times(node, &name, unit)).transpose()?.flatten();
    if key.part == Part::Start && in_times.is_none() {
        return Err(node.fault(format!("{name} needs dates, such as {{ kind = \"uniform\", min = 2020-01-15, max = 2020-02-15 }}")));
    }
    let distribution = Distribution::read(in_times.as_ref().unwrap_or(node), &name)?;
    Ok(Prior { key, distribution, date_unit: in_times.map(|_| unit) })
}

fn not_a_number(prior: &Node, path: &[&str]) -> Error {
    prior.fault(format!(
        "{} is not a number or a date, so it can have no prior; give one to a number, such as profile.timing.mean",
        path.join(".")
    ))
}

/// A prior with its dates as times since 1970 began, if it has any.
fn with_dates_as_times(prior: &Node, name: &str, unit: TimeUnit) -> Result<Option<Node>, Error> {
    let moment = |node: &Node| Clock::moment_of(node.as_text()?);
    if !prior.children().any(|node| moment(node).is_some()) {
        return Ok(None);
    }
    let keys: &[&str] = match prior.kind() {
        Some("uniform") => &["min", "max"],
        Some("normal") => &["mean"],
        _ => {
            return Err(prior.fault(format!(
                "{name} has dates, so its kind must be \"uniform\" or \"normal\""
            )));
        }
    };
    let mut converted = prior.clone();
    for key in keys {
        if let Some(node) = converted.get_mut(key) {
            let days = moment(node).ok_or_else(|| {
                node.mistyped(format_args!("{name}.{key}"), "a date, as the other is")
            })?;
            node.value = Value::Number(days / unit.days());
        }
    }
    Ok(Some(converted))
}

/// The priors that keep their meaning once a calibration has been written into the model's numbers.
pub(super) fn after_calibration(priors: &Node) -> Node {
    let mut kept = priors.clone();
    let is_undone = |part: Part| part == Part::Calibrate || part.precedes_calibration();
    kept.retain(|key| !key.split('.').next().and_then(Part::with_key).is_some_and(is_undone));
    kept
}
