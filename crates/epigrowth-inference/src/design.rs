//! From the values of a model's uncertain keys to the counts that it expects.

use std::collections::HashMap;
use std::num::NonZeroUsize;

use epigrowth_counts::{Clock, Report, Reported};
use epigrowth_model::{Error, ErrorKind, Model, Observable, Search, TimeUnit};
use epigrowth_scenario::description::{Description, Prior};
use serde::{Deserialize, Serialize};

/// The stretches of time in which each series is predicted. It is plain data, so that other processes can predict too.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Design {
    gauges: Vec<Gauge>,
}

/// The logarithm of each count that a model expects, or why there is none.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Prediction {
    /// The logarithms.
    Found(Vec<f64>),
    /// The values make no model, for this reason.
    Invalid(String),
    /// The model's curve cannot be followed, for this reason.
    OutOfReach(String),
}

/// What is read off a curve for one series.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Gauge {
    observable: Observable,
    /// In order, on the counts' own clock.
    times: Vec<f64>,
    /// The model's units of time in one of the counts', unless those are dates.
    scale: Option<f64>,
    /// For each prediction, the indices of its first and its last time, and the level of its weekday.
    periods: Vec<([usize; 2], f64)>,
}

/// Where the predictions of one series lie among them all.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// Those of the counts that are fitted.
    pub(crate) counts: std::ops::Range<usize>,
    /// That of each step.
    pub(crate) steps: Vec<usize>,
}

/// What every expected count has added to it, so that a case where the curve has none is unlikely and not impossible.
pub(crate) const BACKGROUND: f64 = 1e-3;

impl Design {
    /// Adds a series, for a model in this `unit`.
    pub(crate) fn add(
        &mut self,
        observable: &Observable,
        reported: &Reported,
        unit: TimeUnit,
    ) -> Layout {
        let ends = |report: &Report| [report.count.time - report.count.span, report.count.time];
        let mut times: Vec<f64> =
            reported.counts.iter().chain(&reported.steps).flat_map(ends).collect();
        times.sort_by(f64::total_cmp);
        times.dedup();
        let period = |report: &Report| {
            (ends(report).map(|end| times.partition_point(|&time| time < end)), report.level)
        };
        let mut periods: Vec<_> = reported.counts.iter().map(period).collect();
        let mut indices: HashMap<[usize; 2], usize> =
            periods.iter().map(|(ends, _)| *ends).zip(0..).collect();
        let first: usize = self.gauges.iter().map(|gauge| gauge.periods.len()).sum();
        let index = |step: &Report| {
            let add = || {
                periods.push(period(step));
                periods.len() - 1
            };
            first + *indices.entry(period(step).0).or_insert_with(add)
        };
        let layout = Layout {
            counts: first..first + reported.counts.len(),
            steps: reported.steps.iter().map(index).collect(),
        };
        self.gauges.push(Gauge {
            observable: observable.clone(),
            times,
            scale: scale(reported.clock, unit),
            periods,
        });
        layout
    }

    /// What a `model` predicts with each of some rows of values for the keys of its `priors`.
    pub fn predict(
        &self,
        model: &Description,
        priors: &[Prior],
        rows: &[Vec<f64>],
        threads: Option<NonZeroUsize>,
    ) -> Vec<Prediction> {
        let new_worker = || {
            let mut bound =
                model.bind(priors.iter().map(|prior| prior.key.clone())).with_search(Search::Quick);
            move |row: &Vec<f64>| {
                let inputs = priors.iter().zip(row).map(|(prior, &value)| prior.input(value));
                match bound.set_inputs(inputs).and_then(|model| self.ln_means(&model)) {
                    Ok(ln_means) => Prediction::Found(ln_means),
                    Err(error) if error.kind() == ErrorKind::Invalid => {
                        Prediction::Invalid(error.message().into())
                    }
                    Err(error) => Prediction::OutOfReach(error.message().into()),
                }
            }
        };
        epigrowth_parallel::map_with(
            if rows.len() > 1 { threads } else { Some(NonZeroUsize::MIN) },
            rows.iter(),
            new_worker,
        )
    }

    pub(crate) fn ln_means(&self, model: &Model) -> Result<Vec<f64>, Error> {
        let clock = model.system().clock();
        let times = |gauge: &Gauge| {
            let (origin, scale) = gauge
                .scale
                .map_or((clock.start.unwrap_or(0.0), clock.unit.days().recip()), |scale| {
                    (0.0, scale)
                });
            gauge.times.iter().map(|time| (time - origin) * scale).collect()
        };
        let wanted: Vec<_> =
            self.gauges.iter().map(|gauge| (&gauge.observable, times(gauge))).collect();
        let mut ln_means = Vec::new();
        for (gauge, people) in self.gauges.iter().zip(model.observe(&wanted)?) {
            let ln_mean = |&([from, to], level): &([usize; 2], f64)| {
                let before = if gauge.observable.is_occupancy { 0.0 } else { people[from] };
                (level * (people[to] - before).max(0.0) + BACKGROUND).ln()
            };
            ln_means.extend(gauge.periods.iter().map(ln_mean));
        }
        Ok(ln_means)
    }
}

/// The model's units of time in one of the counts', unless those are dates. Plain numbers are in the model's own.
pub(crate) fn scale(clock: Clock, unit: TimeUnit) -> Option<f64> {
    if let Clock::Numbers(own) = clock {
        Some(own.map_or(1.0, |own| own.days() / unit.days()))
    } else {
        None
    }
}
