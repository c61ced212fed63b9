//! Reads the counts that a command is given.

use epigrowth_io::{CountsFile, CountsOptions, Document};
use epigrowth_model::{Error, Note};
use epigrowth_scenario::description::Description;
use epigrowth_scenario::sweep::Draws;

use crate::front_end::FrontEnd;

/// The parts of a request that say where its counts are.
pub(crate) struct Source<'a> {
    pub(crate) counts: &'a Document,
    pub(crate) reading: &'a CountsOptions,
    /// The first and the last time to use, written as the file writes times.
    pub(crate) ends: [&'a Option<String>; 2],
    pub(crate) draws: Option<&'a Document>,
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
        let draws = self.draws.cloned().map(epigrowth_io::read_draws).transpose()?;
        let file = front_end
            .while_busy("reading", || epigrowth_io::read_counts(self.counts.clone(), &options))?;
        let [from, to] = self.ends.map(Option::as_deref);
        let documents = self.draws.into_iter().chain([self.counts]);
        let notes = documents.filter_map(Document::note).chain(file.notes()).collect();
        Ok(Read { ends: file.window(from, to)?, file, draws, notes })
    }
}
