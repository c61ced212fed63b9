//! What a model makes of a ratio of new infections to past ones: a growth rate, and R.

use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, OnceLock};

use epigrowth_fit::renewal::Normal;
use epigrowth_model::{Code, Error, ErrorKind, LazySolution, Note, Quantity, Search};
use epigrowth_profile::Cumulative;
use epigrowth_scenario::description::Description;
use epigrowth_scenario::sweep::{Key, StoredDraws};
use epigrowth_text::{Message, Setting, counted};

use super::weights::{MAX_LAG, Tail, Weights};
use crate::settings::TARGET;
use crate::{Interval, places};

/// A model, or some draws of one. With none, a generation is one step, and there is no R.
pub(super) struct Transmission {
    models: Arc<[Draw]>,
    /// From a rate of the counts to one of the model.
    scale: f64,
    tail: Tail,
    threads: Option<NonZeroUsize>,
    /// One for each length of step that has been asked for, which places mostly share.
    tables: Mutex<Vec<Arc<Table>>>,
    pub(super) notes: Vec<Note>,
}

struct Draw {
    description: Description,
    timing: Cumulative,
    /// Whether every contact is with a new person and has that timing, so that R is the ratio itself.
    is_homogeneous: bool,
}

/// The rate and R at evenly spaced logarithms of the ratio, each found when it is first needed.
pub(super) struct Table {
    /// The length of a step in the unit of the counts' rate, and in the model's.
    step: f64,
    model_step: f64,
    models: Arc<[Draw]>,
    /// The generation interval of each model, and their mean.
    intervals: Vec<Weights>,
    pub(super) generation: Weights,
    threads: Option<NonZeroUsize>,
    spacing: f64,
    rates: Vec<OnceLock<Option<f64>>>,
    /// The logarithm of R over the draws.
    ln_reproductions: Vec<OnceLock<Option<Normal>>>,
}

/// The most draws that are used, and the most if each needs solves.
const MAX_DRAWS: [usize; 2] = [500, 60];
/// The table reaches this far to each side.
const LN_REACH: f64 = 6.0;
/// R is given where at least this share of the draws can grow at its rate.
const MOST: f64 = 0.9;

impl Transmission {
    pub(super) fn none() -> Self {
        Self {
            models: Arc::default(),
            scale: 1.0,
            tail: Tail { share: 0.0, long: 0 },
            threads: None,
            tables: Mutex::default(),
            notes: Vec::new(),
        }
    }

    pub(super) fn new(
        model: &Description,
        draws: Option<&StoredDraws>,
        scale: f64,
        tail: Tail,
        threads: Option<NonZeroUsize>,
    ) -> Result<Self, Error> {
        let Some(draws) = draws else {
            let (draw, mut notes) = Draw::of(model.clone())?;
            let text = "The intervals take the model as exact. To add its uncertainty, give it priors, or ";
            notes.push(Note::new(
                Code::ModelTakenAsExact,
                Message::from(text) + Setting::Draws + ".",
            ));
            return Ok(Self {
                models: Arc::new([draw]),
                scale,
                tail,
                threads,
                notes,
                ..Self::none()
            });
        };
        let spread_over = |most: usize| {
            let draws = draws.thinned(most);
            epigrowth_parallel::map(threads, 0..draws.count(), |index| {
                Draw::of(draws.applied(index, model)?)
            })
        };
        let are_homogeneous = spread_over(4).iter().flatten().all(|(draw, _)| draw.is_homogeneous);
        let found = spread_over(MAX_DRAWS[usize::from(!are_homogeneous)]);
        places::check(&found)?;
        let invalid = found.iter().filter(|own| own.is_err()).count();
        let (models, notes): (Vec<Draw>, Vec<Vec<Note>>) = found.into_iter().flatten().unzip();
        let mut notes = notes
            .into_iter()
            .next()
            .ok_or_else(|| Error::invalid("there are no draws; give some rows"))?;
        let mut message = format!(
            "The intervals of R carry {} of the model.",
            counted(models.len() as u64, "draw")
        );
        if invalid > 0 {
            message += &format!(
                " Left out as invalid: {}. A sweep over the draws says why.",
                counted(invalid as u64, "draw")
            );
        }
        notes.push(Note::new(Code::Draws, message));
        Ok(Self { models: models.into(), scale, tail, threads, notes, ..Self::none() })
    }

    /// The mean time from an infection to its contacts, in the unit of the counts' rate, if there is a model.
    pub(super) fn generation_time(&self) -> Option<f64> {
        let mean = |draw: &Draw| {
            (0..50).map(|part| draw.timing.quantile((f64::from(part) + 0.5) / 50.0)).sum::<f64>()
                / 50.0
        };
        let some = &self.models[..self.models.len().min(MAX_DRAWS[1])];
        (!some.is_empty())
            .then(|| self.scale * some.iter().map(mean).sum::<f64>() / some.len() as f64)
    }

    /// The table for a `step` in the unit of the counts' rate.
    pub(super) fn table(&self, step: f64) -> Result<Arc<Table>, Error> {
        let mut tables = self.tables.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        if let Some(table) = tables.iter().find(|table| table.step == step) {
            return Ok(Arc::clone(table));
        }
        let model_step = step / self.scale;
        let weights = |draw: &Draw| {
            Weights::of(|steps| draw.timing.at(steps * model_step) / draw.timing.total(), self.tail)
        };
        let intervals: Vec<Weights> = self.models.iter().map(weights).collect::<Option<_>>().ok_or_else(|| {
            let rule = format!("over a thousandth of the model's contacts come more than {MAX_LAG} steps after infection, which is the limit");
            Error::new(ErrorKind::Invalid, rule + "; check its unit of time, or give counts of longer steps")
        })?;
        let spacing =
            if self.models.iter().all(|draw| draw.is_homogeneous) { 1.0 / 16.0 } else { 0.375 };
        let nodes = 0..=(2.0 * LN_REACH / spacing) as usize;
        let table = Arc::new(Table {
            step,
            model_step,
            models: Arc::clone(&self.models),
            generation: if intervals.is_empty() {
                Weights::fixed(1)
            } else {
                Weights::mean_of(&intervals)
            },
            intervals,
            threads: self.threads,
            spacing,
            rates: nodes.clone().map(|_| OnceLock::new()).collect(),
            ln_reproductions: nodes.map(|_| OnceLock::new()).collect(),
        });
        tables.push(Arc::clone(&table));
        Ok(table)
    }
}

impl Draw {
    /// The model at a steady level, with the notes on how it was read.
    fn of(description: Description) -> Result<(Self, Vec<Note>), Error> {
        let level = description.bind([Key::new(TARGET)?]).set(&[0.0])?;
        let system = level.system();
        let is_homogeneous = !(system.population.has_edges() || system.population.has_cliques())
            && system.other_profiles.is_empty();
        Ok((
            Self { timing: level.contact_timing()?, description, is_homogeneous },
            level.reading_notes().collect(),
        ))
    }

    /// The model's R when it grows at this `rate`, if it can.
    fn reproduction(&self, rate: f64) -> Option<f64> {
        let model = self
            .description
            .bind([Key::new(TARGET).ok()?])
            .with_search(Search::Quick)
            .set(&[rate])
            .ok()?;
        let mut solution = LazySolution::try_from(&model).ok()?;
        solution.value(solution.own(Quantity::REffective)).ok()?
    }
}

impl Table {
    pub(super) fn has_model(&self) -> bool {
        !self.models.is_empty()
    }

    /// Whether R is known to be the ratio itself.
    pub(super) fn is_homogeneous(&self) -> bool {
        matches!(&*self.models, [only] if only.is_homogeneous)
    }

    /// The growth rate at the logarithms of a ratio's estimate and bounds.
    pub(super) fn growth_rate(&self, ln_ratios: [f64; 3]) -> Option<Interval> {
        let rate =
            |ln_ratio| Some(self.interpolated(ln_ratio, |node| self.rate_at(node))? / self.step);
        Interval::of(ln_ratios.map(rate))
    }

    /// R at the same, widened by the spread of any draws at this normal `score`.
    pub(super) fn reproduction(&self, ln_ratios: [f64; 3], score: f64) -> Option<Interval> {
        let mean = |ln_ratio| {
            self.interpolated(ln_ratio, |node| Some(self.ln_reproduction_at(node)?.mean))
        };
        let [middle, lower, upper] = ln_ratios.map(mean);
        let variance =
            self.interpolated(ln_ratios[0], |node| Some(self.ln_reproduction_at(node)?.variance));
        let spread = score * variance.unwrap_or(0.0).max(0.0).sqrt();
        let widened = |bound: f64, side: f64| {
            middle.map_or(bound, |middle| middle + side * (bound - middle).hypot(spread))
        };
        let values =
            [middle, lower.map(|own| widened(own, -1.0)), upper.map(|own| widened(own, 1.0))];
        Interval::of(values.map(|value| value.map(f64::exp)))
    }

    /// The cubic through four nodes that have values, around a ratio or else to one side of it.
    fn interpolated(&self, ln_ratio: f64, value: impl Fn(usize) -> Option<f64>) -> Option<f64> {
        let position = Some((ln_ratio + LN_REACH) / self.spacing)
            .filter(|own| (2.0..self.rates.len() as f64 - 4.0).contains(own))?;
        let through = |first: usize| {
            let x = position - first as f64;
            let factors = [
                -(x - 1.0) * (x - 2.0) * (x - 3.0) / 6.0,
                x * (x - 2.0) * (x - 3.0) / 2.0,
                -x * (x - 1.0) * (x - 3.0) / 2.0,
                x * (x - 1.0) * (x - 2.0) / 6.0,
            ];
            factors
                .iter()
                .zip(first..)
                .map(|(factor, node)| Some(factor * value(node)?))
                .sum::<Option<f64>>()
        };
        [1, 0, 2].into_iter().find_map(|back| through(position as usize - back))
    }

    fn rate_at(&self, node: usize) -> Option<f64> {
        *self.rates[node]
            .get_or_init(|| self.generation.rate(node as f64 * self.spacing - LN_REACH))
    }

    fn ln_reproduction_at(&self, node: usize) -> Option<Normal> {
        *self.ln_reproductions[node].get_or_init(|| {
            let rate = self.rate_at(node).filter(|_| self.has_model())?;
            let of_draw = |(draw, weights): (&Draw, &Weights)| match draw.is_homogeneous {
                true => Some(weights.ln_reproduction(rate)),
                false => Some(draw.reproduction(rate / self.model_step)?.ln()),
            };
            let threads = if self.models.len() == 1 || self.models[0].is_homogeneous {
                Some(NonZeroUsize::MIN)
            } else {
                self.threads
            };
            let values =
                epigrowth_parallel::map(threads, self.models.iter().zip(&self.intervals), of_draw);
            let values: Vec<f64> =
                values.into_iter().flatten().filter(|value| value.is_finite()).collect();
            let count = values.len() as f64;
            let mean = values.iter().sum::<f64>() / count;
            let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>()
                / (count - 1.0).max(1.0);
            (count >= MOST * self.models.len() as f64).then_some(Normal { mean, variance })
        })
    }
}
