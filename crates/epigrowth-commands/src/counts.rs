//! Reads the counts that a command is given.

use epigrowth_counts::is_set_by_counts;
use epigrowth_io::{CountsFile, CountsOptions, Document};
use epigrowth_model::{Error, Note};
use epigrowth_scenario::description::Description;
use epigrowth_scenario::sweep::{Draws, Key};

use crate::drawing::{Drawing, Drawn};
use crate::front_end::FrontEnd;

/// The parts of a request that say where its counts are.
pub(crate) struct Source<'a> {
    pub(crate) counts: &'a Document,
    pub(crate) reading: &'a CountsOptions,
    /// The first and the last time to use, written as the file writes times.
    pub(crate) ends: [&'a Option<String>; 2],
    pub(crate) drawing: &'a Drawing,
    pub(crate) has_model: bool,
    /// Whether a result of the curve is wanted, so that what follows time 0 matters too.
    pub(crate) has_limit: bool,
}

pub(crate) struct Read {
    pub(crate) file: CountsFile,
    pub(crate) ends: [Option<f64>; 2],
    pub(crate) draws: Option<Draws>,
    /// The notes on how the files were read.
    pub(crate) notes: Vec<Note>,
}

impl Source<'_> {
    pub(crate) fn read(
        self,
        description: &Description,
        front_end: &impl FrontEnd,
    ) -> Result<Read, Error> {
        let options = CountsOptions { time_unit: description.time_unit()?, ..self.reading.clone() };
        let matters = |key: &Key| {
            self.has_model && !is_set_by_counts(key) && (self.has_limit || !key.is_of_calendar())
        };
        let drawn = self.drawing.of(description, matters, front_end)?;
        let (draws, on_draws) =
            drawn.map(|Drawn { draws, note, .. }| (draws.draws(), note)).unzip();
        let file = front_end
            .while_busy("reading", || epigrowth_io::read_counts(self.counts.clone(), &options))?;
        let [from, to] = self.ends.map(Option::as_deref);
        let notes =
            on_draws.flatten().into_iter().chain(self.counts.note()).chain(file.notes()).collect();
        Ok(Read { ends: file.window(from, to)?, file, draws, notes })
    }
}
