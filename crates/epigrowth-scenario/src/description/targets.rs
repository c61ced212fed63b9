//! The keys of `[calibrate]`, and the generation time that an observed timing implies.

use std::cmp::Ordering;

use epigrowth_model::{Error, Model, Search, Target, TargetKind, calibrate};

use super::fields::Fields;
use super::node::Node;
use super::profiles::{self, OBSERVED};

/// What a model is calibrated to.
#[derive(Default)]
pub(super) struct Targets<'a> {
    infectivity: Option<Chosen<'a>>,
    time_scale: Option<Chosen<'a>>,
    /// Whether the time scale is set by an observed timing, and not by a key of `[calibrate]`.
    pub(super) is_timing_observed: bool,
}

#[derive(Clone, Copy)]
struct Chosen<'a> {
    key: &'static str,
    target: Target,
    /// Where the target was written.
    node: &'a Node,
}

impl<'a> Targets<'a> {
    /// The targets of the description at `root`.
    pub(super) fn of(root: &'a Node) -> Result<Self, Error> {
        let table = root.get("calibrate");
        let written = table.map_or(Ok(Self::default()), Self::read)?;
        let Some(profile) = root.get("profile") else { return Ok(written) };
        let Some((mean, node)) = profiles::observed_mean(profile)? else { return Ok(written) };
        let observed =
            Chosen { key: "generation_time", target: Target::GenerationTime(mean), node };
        if let Some((rival, table)) = written.time_scale.zip(table) {
            match table.rank(rival.key).cmp(&profile.rank(OBSERVED)) {
                Ordering::Less => {}
                Ordering::Greater => return Ok(written),
                Ordering::Equal => {
                    let message = format!(
                        "calibrate.{} and the mean of an observed generation interval both set the time scale; keep one",
                        rival.key
                    );
                    return Err(rival.node.fault(message).structural());
                }
            }
        }
        Ok(Self { time_scale: Some(observed), is_timing_observed: true, ..written })
    }

    fn read(table: &'a Node) -> Result<Self, Error> {
        let fields = Fields::of(table, "calibrate")?;
        fields.allow(TargetKind::all().map(TargetKind::key))?;
        let choose = |kinds: &[TargetKind], what: &str| -> Result<Option<Chosen<'a>>, Error> {
            let keys = kinds.iter().map(|kind| kind.key());
            let Some(index) = fields.at_most_one(&keys, what)? else { return Ok(None) };
            let key = kinds[index].key();
            let target = kinds[index].with_value(fields.number(key)?);
            Ok(Some(Chosen { key, target, node: fields.required(key)? }))
        };
        Ok(Self {
            infectivity: choose(TargetKind::INFECTIVITY, "the infectivity")?,
            time_scale: choose(TargetKind::TIME_SCALE, "the time scale")?,
            is_timing_observed: false,
        })
    }

    /// The keys of `[calibrate]` that no override has displaced.
    pub(super) fn keys(&self) -> Vec<&'static str> {
        let time_scale = self.time_scale.filter(|_| !self.is_timing_observed);
        [self.infectivity, time_scale].into_iter().flatten().map(|chosen| chosen.key).collect()
    }

    pub(super) fn set_infectivity(&self) -> bool {
        self.infectivity.is_some()
    }

    pub(super) fn set_time_scale(&self) -> bool {
        self.time_scale.is_some()
    }

    /// Whether there is any target at all.
    pub(super) fn any(&self) -> bool {
        self.set_infectivity() || self.set_time_scale()
    }

    /// Calibrates `model`, and points an error at the target that it is about.
    pub(super) fn meet(&self, model: &Model, search: Search) -> Result<Model, Error> {
        let chosen = || [self.infectivity, self.time_scale].into_iter().flatten();
        let targets: Vec<Target> = chosen().map(|chosen| chosen.target).collect();
        calibrate(model, &targets, search).map_err(|error| {
            match chosen().find(|chosen| error.key() == ["calibrate", chosen.key]) {
                Some(chosen) => error.at(chosen.node.origin()),
                None => error,
            }
        })
    }
}
