//! What a model makes of a ratio of new infections to past ones: a growth rate, and R.

use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, OnceLock};

use epigrowth_model::{Code, Error, LazySolution, Note, Quantity, Search};
use epigrowth_profile::Cumulative;
use epigrowth_scenario::description::Description;
use epigrowth_scenario::sweep::{Key, StoredDraws};
use epigrowth_text::{Message, Setting, counted};

use super::table::Table;
use super::weights::Tail;
use crate::places;
use crate::settings::TARGET;

/// A model, or some draws of one. With none, a generation is one step, and there is no R.
pub(super) struct Transmission {
    models: Arc<[Draw]>,
    /// From a rate of the counts to one of the model.
    scale: f64,
    tail: Tail,
    threads: Option<NonZeroUsize>,
    /// One for each length of step that has been asked for, which places mostly share.
    tables: Mutex<Vec<Arc<Table>>>,
    generation_time: OnceLock<Option<f64>>,
    pub(super) notes: Vec<Note>,
}

pub(super) struct Draw {
    description: Description,
    pub(super) timing: Cumulative,
    /// Whether every contact is with a new person and has that timing, so that R is the ratio itself.
    pub(super) is_homogeneous: bool,
}

/// The most draws that are used, and the most if each needs solves.
const MAX_DRAWS: [usize; 2] = [500, 60];

impl Transmission {
    pub(super) fn none() -> Self {
        Self {
            models: Arc::default(),
            scale: 1.0,
            tail: Tail { share: 0.0, long: 0 },
            threads: None,
            tables: Mutex::default(),
            generation_time: OnceLock::new(),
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
        *self.generation_time.get_or_init(|| {
            (!some.is_empty())
                .then(|| self.scale * some.iter().map(mean).sum::<f64>() / some.len() as f64)
        })
    }

    /// The table for a `step` in the unit of the counts' rate.
    pub(super) fn table(&self, step: f64) -> Result<Arc<Table>, Error> {
        let mut tables = self.tables.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        if let Some(table) = tables.iter().find(|table| table.step == step) {
            return Ok(Arc::clone(table));
        }
        let table =
            Arc::new(Table::new(&self.models, step, step / self.scale, self.tail, self.threads)?);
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
    pub(super) fn reproduction(&self, rate: f64) -> Option<f64> {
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
