//! A simulator's log, with a row for each infection.

mod columns;
mod infectees;

use epigrowth::Error;
use epigrowth::validation::{Infector, Label, Log};
use epigrowth_table::ids::as_number;
use epigrowth_table::{Condition, Document, Expected, Reading, Row, Table};
use foldhash::HashMap;

use self::columns::Layout;
pub use self::columns::LogColumns;

/// Reads logs, each of which is at least one run. Rows must meet all `conditions`.
///
/// # Errors
///
/// If a file cannot be read, its columns cannot be told, or a row cannot be an infection.
pub fn read_logs(
    documents: impl IntoIterator<Item = impl Into<Document>>,
    columns: &LogColumns,
    conditions: &[String],
) -> Result<Log, Error> {
    let mut reader = Reader::default();
    let mut seen = Vec::new();
    for document in documents.into_iter().map(Into::into) {
        let path = document.path();
        let real = path.canonicalize().unwrap_or_else(|_| path.into());
        if seen.contains(&real) {
            let path = path.display();
            return Err(Error::invalid(format!(
                "{path} is named twice, and would count double; name it once"
            )));
        }
        seen.push(real);
        let expected = Expected { named: &columns.named(), ..Expected::new(&columns::is_usual) };
        let table = Table::open(&document, expected)?;
        reader.read(table, columns, conditions)?;
    }
    Ok(reader.log)
}

#[derive(Default)]
struct Reader {
    log: Log,
    /// How many runs the earlier files have.
    runs: u64,
    names: HashMap<Box<str>, u64>,
}

/// What simulators write for the infector of a seed, beside the usual words for a missing value.
const NOBODY: [&str; 7] = ["-1", "-1.0", "seed", "nil", "nothing", "missing", "<na>"];

impl Reader {
    fn read(
        &mut self,
        mut table: Table,
        columns: &LogColumns,
        conditions: &[String],
    ) -> Result<(), Error> {
        let layout = Layout::of(&table, columns)?;
        let conditions = Condition::parse_all(conditions, &table)?;
        if let Some(nodes) = columns::declared_nodes(&table) {
            self.log.declare_nodes(nodes).map_err(|error| error.at(&table.origin(0)))?;
        }
        if layout.is_numbered {
            table.next_row()?;
        }
        let mut runs = HashMap::<Box<str>, u64>::default();
        let mut has_blanks = false;
        let mut restarts = Restarts::default();
        while let Some(row) = table.next_row()? {
            if !layout.is_infection(row) || !Condition::all_hold(&conditions, row)? {
                continue;
            }
            let infector =
                layout.infector.map_or(Infector::Unknown, |column| self.infector(row, column));
            has_blanks |= layout.infector.is_some_and(|column| row.text(column).is_empty());
            let Some(time) = time(row, layout.time, infector)? else {
                self.log.skip_row();
                continue;
            };
            let infectee = layout.infectee.map(|column| {
                let missing = || {
                    row.fault(column, "the infectee is missing here; fill it in, or delete the row")
                };
                // A log that leaves its missing values blank may have somebody called NA.
                let text = row.text(column);
                let is_named = !text.is_empty() && (has_blanks || text != "NA");
                self.id(row, column, is_named).ok_or_else(missing)
            });
            let label = layout.run.map(|column| row.text(column)).unwrap_or_default();
            let run = runs.get(&*label).copied().unwrap_or_else(|| {
                let new = self.runs + runs.len() as u64;
                runs.insert(label.into(), new);
                new
            });
            if layout.run.is_none() {
                restarts.record(row, layout.time, time);
            }
            let added = self.log.add(run, time, infector, infectee.transpose()?);
            added.map_err(|error| error.at(&row.origin(layout.infectee.unwrap_or(layout.time))))?;
            for (label, column) in [(Label::Group, layout.group), (Label::Layer, layout.layer)] {
                if let Some(column) = column {
                    self.log.label(run, label, &row.text(column), || row.origin(column));
                }
            }
        }
        if runs.is_empty() {
            let message = "no row of this log is an infection; check its columns and any condition";
            return Err(Error::invalid(message).at(&table.origin(layout.time)));
        }
        self.runs += runs.len() as u64;
        restarts.into_error().map_or(Ok(()), Err)
    }

    /// A word for nobody is somebody's name once they have been listed as infected.
    fn infector(&mut self, row: Row<'_>, column: usize) -> Infector {
        let text = row.text(column);
        let is_nobody = NOBODY.iter().any(|word| text.eq_ignore_ascii_case(word));
        if is_nobody && !self.names.contains_key(&*text) {
            return Infector::Nobody;
        }
        self.id(row, column, false).map_or(Infector::Nobody, Infector::Person)
    }

    /// Names are numbered down from the top, where no file's own numbers come.
    ///
    /// A word such as Nan is a missing value, unless it `is_named` here or has been before.
    fn id(&mut self, row: Row<'_>, column: usize, is_named: bool) -> Option<u64> {
        let text = row.text(column);
        as_number(&text).or_else(|| self.names.get(&*text).copied()).or_else(|| {
            let new = u64::MAX - self.names.len() as u64;
            (is_named || row.read(column) != Reading::Missing)
                .then(|| *self.names.entry(text.into()).or_insert(new))
        })
    }
}

/// A row with neither a time nor an infector is someone who was never infected.
fn time(row: Row<'_>, column: usize, infector: Infector) -> Result<Option<f64>, Error> {
    match row.read(column) {
        Reading::Number(time) if time.is_finite() => Ok(Some(time)),
        Reading::Number(f64::INFINITY) | Reading::Missing
            if !matches!(infector, Infector::Person(_)) =>
        {
            Ok(None)
        }
        Reading::Ambiguous => Err(row.ambiguous(column)),
        _ => {
            let text = row.text(column);
            let message = format!(
                "a time must be a finite number in the model's unit, got {text:?}; \
                 mend the cell, or delete the row"
            );
            Err(row.fault(column, message))
        }
    }
}

/// Notices runs that follow each other with nothing to tell them apart.
#[derive(Default)]
struct Restarts {
    first_time: Option<f64>,
    last_time: Option<f64>,
    is_unordered: bool,
    first_restart: Option<Error>,
}

impl Restarts {
    fn record(&mut self, row: Row<'_>, column: usize, time: f64) {
        let first = *self.first_time.get_or_insert(time);
        let last = self.last_time.replace(time).unwrap_or(time);
        self.is_unordered |= time < last && time != first;
        if time < last && self.first_restart.is_none() {
            let message = "time starts again here, as if with a new run; \
                name the column that tells runs apart, or put each run in its own file";
            self.first_restart = Some(row.fault(column, message));
        }
    }

    fn into_error(self) -> Option<Error> {
        self.first_restart.filter(|_| !self.is_unordered)
    }
}
