//! Which column of which table counts which outcome.

use epigrowth_inference::{Observables, Observation, Series};
use epigrowth_io::{CountsFile, CountsOptions, Document, read_columns};
use epigrowth_model::{Code, Error, ErrorKind, Note};
use epigrowth_text::{Message, Setting, list};

use super::Request;

/// What a user has said that one column counts.
struct Assignment {
    observation: Observation,
    /// With none, it is the table's only column of counts.
    column: Option<String>,
}

/// Reads the tables of a request one by one.
pub(super) struct Reader<'a> {
    request: &'a Request,
    observables: Observables,
    options: CountsOptions,
    /// The assignments that no table has taken yet.
    waiting: Vec<Assignment>,
    pub(super) series: Vec<Series>,
    pub(super) notes: Vec<Note>,
}

impl<'a> Reader<'a> {
    /// Reads every table, with these `options` for each column.
    pub(super) fn read(
        request: &'a Request,
        observables: Observables,
        options: CountsOptions,
    ) -> Result<Self, Error> {
        let assignment = |text: &String| {
            let (name, column) =
                text.split_once('=').map_or((&**text, options.count.clone()), |(name, column)| {
                    (name, Some(column.trim().into()))
                });
            Ok(Assignment { observation: observables.require(name.trim())?, column })
        };
        let waiting = request.observe.iter().map(assignment).collect::<Result<Vec<_>, Error>>()?;
        if let Some(column) = options.count.as_ref().filter(|_| waiting.is_empty()) {
            let remedy = Setting::Observe.to(format!("OUTCOME={column}"));
            return Err(Error::new(
                ErrorKind::Invalid,
                Message::from("say which outcome that column counts, with ") + remedy,
            ));
        }
        let mut reader =
            Self { request, observables, options, waiting, series: Vec::new(), notes: Vec::new() };
        request.counts.iter().try_for_each(|document| reader.add(document))?;
        match reader.waiting.first() {
            Some(Assignment { observation, column }) => Err(Error::invalid(format!(
                "no table has a column {:?} left for {}; check its spelling",
                column.as_deref().unwrap_or("of counts"),
                observation.observable
            ))),
            None => Ok(reader),
        }
    }

    fn add(&mut self, document: &Document) -> Result<(), Error> {
        let (mut chosen, options) = (Vec::new(), self.options.clone());
        let files = read_columns(document, &options, |headers| {
            chosen = if self.request.observe.is_empty() {
                self.by_name(headers)?
            } else {
                self.assigned(headers)?
            };
            let of_column = |Assignment { observation, column }: &Assignment| CountsOptions {
                count: column.clone(),
                counted: observation.counted.or(options.counted),
                ..options.clone()
            };
            Ok(chosen.iter().map(of_column).collect())
        })?;
        for (Assignment { observation, .. }, file) in chosen.iter().zip(&files) {
            self.add_series(observation, file)?;
        }
        self.notes.extend(
            document.note().into_iter().chain(files.iter().take(1).flat_map(CountsFile::notes)),
        );
        Ok(())
    }

    /// Adds the series of one column: one for everyone, or one for each group that the rows are split by.
    fn add_series(&mut self, observation: &Observation, file: &CountsFile) -> Result<(), Error> {
        let window = file.window(self.request.from.as_deref(), self.request.to.as_deref())?;
        for (group, counts) in file.places() {
            let mut observable = observation.observable.clone();
            if self.options.by.is_some() {
                observable.group = self
                    .observables
                    .require(&format!("{}.{group}", observable.outcome))?
                    .observable
                    .group;
            }
            self.series.push(Series { observable, counts: counts.clone(), window });
        }
        Ok(())
    }

    /// Takes the waiting assignments whose columns a table has. Where tables share a header, they take those in turn.
    fn assigned(&mut self, headers: &[String]) -> Result<Vec<Assignment>, Error> {
        let (is_only_table, mut taken) = (self.request.counts.len() == 1, Vec::new());
        let takes = |Assignment { column, .. }: &mut Assignment| {
            let is_here = column.as_ref().map_or(taken.is_empty(), |column| {
                headers.iter().any(|header| header.eq_ignore_ascii_case(column))
            });
            let is_taken = (is_only_table || is_here) && !taken.contains(column);
            taken.extend(is_taken.then(|| column.clone()));
            is_taken
        };
        let chosen: Vec<Assignment> = self.waiting.extract_if(.., takes).collect();
        if chosen.is_empty() {
            let message = Message::from("no column of this table is named by ")
                + Setting::Observe
                + "; name one, or leave the table out";
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        Ok(chosen)
    }

    /// The columns whose headers are the names of outcomes.
    fn by_name(&mut self, headers: &[String]) -> Result<Vec<Assignment>, Error> {
        let refuse = |cause: String| {
            let remedy = Message::from("; say which column counts what, with ")
                + Setting::Observe.to("OUTCOME=COLUMN");
            Err(Error::new(ErrorKind::Invalid, Message::from(cause) + remedy))
        };
        let (mut chosen, mut others): (Vec<Assignment>, Vec<&str>) = Default::default();
        for header in headers {
            let mut earlier = chosen
                .iter()
                .map(|own| &own.observation.observable)
                .chain(self.series.iter().map(|own| &own.observable));
            match self.observables.find(header) {
                Some(observation) if earlier.any(|own| *own == observation.observable) => {
                    return refuse(format!("two columns count {}", observation.observable));
                }
                Some(observation) => {
                    chosen.push(Assignment { observation, column: Some(header.clone()) });
                }
                None => others.push(header),
            }
        }
        let taken: Vec<&str> =
            chosen.iter().map(|own| &*own.observation.observable.outcome).collect();
        let mut hints =
            others.iter().map(|header| (header, self.observables.suggestion(header, &taken)));
        if let Some((header, hint)) = hints.find(|(_, hint)| !hint.is_empty()) {
            return refuse(format!("the column {header:?} matches no outcome{hint}"));
        } else if chosen.is_empty() {
            return refuse(format!("no column matches an outcome: {}", self.observables.listed()));
        }
        // Everyone's count says nothing that those of all the groups do not.
        let of_groups: Vec<_> = chosen
            .iter()
            .map(|own| own.observation.observable.clone())
            .filter(|own| own.group.is_some())
            .collect();
        chosen.retain(|Assignment { observation: Observation { observable, .. }, .. }| {
            let parts = of_groups.iter().filter(|part| {
                part.outcome == observable.outcome && part.is_occupancy == observable.is_occupancy
            });
            observable.group.is_some() || parts.count() < self.observables.groups().len().max(1)
        });
        // One of the others has the times, and each condition may have one.
        if others.len() > 1 + self.options.conditions.len() + usize::from(self.options.by.is_some())
        {
            let used = list(chosen.iter().filter_map(|own| own.column.as_deref()).take(8), "and");
            let text = format!(
                "Only the columns that are named for outcomes are used, such as {used}. To use others, give "
            );
            self.notes
                .push(Note::new(Code::UnusedColumns, Message::from(text) + Setting::Observe + "."));
        }
        Ok(chosen)
    }
}
