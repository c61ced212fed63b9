//! Case counts, as health agencies publish them.

mod breaks;
mod calendar;
mod cells;
mod form;
mod imported;
mod layout;
mod options;
mod places;
mod readings;
mod repeats;
mod times;

use epigrowth::fit::{Counted, Counts};
use epigrowth::{Code, Error, Note};
use epigrowth_table::{Condition, Document, Expected, Row, Table, spelling};

use self::calendar::Calendar;
use self::cells::{Cases, Cells};
use self::imported::Imported;
use self::layout::Layout;
pub use self::options::CountsOptions;
use self::places::Places;
use self::readings::Readings;
use self::repeats::Repeats;

/// Counts, with the way that their file writes times.
#[derive(Clone, Debug)]
pub struct CountsFile {
    /// There is at least one.
    places: Vec<(String, Counts)>,
    calendar: Calendar,
    /// Two spellings that were kept apart, and may be of one place.
    twins: Option<[String; 2]>,
}

impl CountsFile {
    /// The counts. If the file was split by a column, they are those of its first value.
    pub fn counts(&self) -> &Counts {
        let (_, counts) = &self.places[0];
        counts
    }

    /// Each value of the column that the file was split by, in its order, with the counts of its rows.
    pub fn places(&self) -> &[(String, Counts)] {
        &self.places
    }

    /// The notes on how the file's times and names were read.
    pub fn notes(&self) -> Vec<Note> {
        let twins = self.twins.as_ref().map(|[first, second]| {
            let message = format!(
                "The names {first:?} and {second:?} differ only in case, accents or spacing, \
                 and their rows were kept apart. If they are one, spell them alike."
            );
            Note::new(Code::SimilarNames, message)
        });
        self.calendar.note().into_iter().chain(twins).collect()
    }

    /// Reads the ends of a window, written as ISO dates or as the file writes its times.
    ///
    /// # Errors
    ///
    /// If one is not such a time.
    pub fn window(&self, from: Option<&str>, to: Option<&str>) -> Result<[Option<f64>; 2], Error> {
        let end = |text: Option<&str>, is_last| {
            text.map(|text| self.calendar.end(text, is_last)).transpose()
        };
        Ok([end(from, false)?, end(to, true)?])
    }
}

/// Reads a table of counts, or a line list, in memory that does not grow with its rows.
///
/// # Errors
///
/// If it cannot be read, or its columns, dates or numbers could be read in more than one way.
pub fn read_counts(
    document: impl Into<Document>,
    options: &CountsOptions,
) -> Result<CountsFile, Error> {
    let mut files = read_columns(&document.into(), options, |_| Ok(vec![options.clone()]))?;
    Ok(files.remove(0))
}

/// Reads several columns of one table in one pass. `choose` sees the headers, and gives the options for each column.
///
/// # Errors
///
/// If `choose` fails, or for whatever [`read_counts`] refuses.
pub fn read_columns(
    document: &Document,
    options: &CountsOptions,
    choose: impl FnOnce(&[String]) -> Result<Vec<CountsOptions>, Error>,
) -> Result<Vec<CountsFile>, Error> {
    let named = &[options.time.as_deref(), options.count.as_deref()];
    let mut table = Table::open(document, Expected { named, ..Expected::new(&layout::is_usual) })?;
    if layout::is_headed_by_a_case(&table) {
        table.demote_header();
    }
    let headers: Vec<String> = table.headers().map(String::from).collect();
    let chosen = choose(&headers).map_err(|error| error.at(&table.origin(0)))?;
    let conditions = Condition::parse_all(&options.conditions, &table)?;
    let mut readers =
        chosen.iter().map(|own| Reader::new(&table, own)).collect::<Result<Vec<_>, _>>()?;
    while let Some(row) = table.next_row()? {
        if Condition::all_hold(&conditions, row)? {
            readers.iter_mut().try_for_each(|reader| reader.add(row))?;
        } else {
            readers.iter_mut().try_for_each(|reader| reader.pass(row, &conditions))?;
        }
    }
    readers.into_iter().zip(&chosen).map(|(reader, own)| reader.finish(&table, own)).collect()
}

struct Reader {
    layout: Layout,
    cells: Cells,
    imported: Option<Imported>,
    places: Places,
    repeats: Repeats,
    readings: Readings,
    near_miss: Option<[String; 2]>,
}

impl Reader {
    fn new(table: &Table, options: &CountsOptions) -> Result<Self, Error> {
        let by = options.by.as_deref().map(|name| table.column(name)).transpose()?;
        let imported = options.imported.as_deref().map(|name| table.column(name)).transpose()?;
        let layout = Layout::of(table, options, by, imported)?;
        let mut others = layout.other_columns(table);
        others.retain(|&column| Some(column) != imported);
        let is_line_list = options.counted == Some(Counted::Rows);
        Ok(Self {
            cells: Cells::of(table, &layout.count_columns()),
            imported: imported.map(|column| Imported::new(table, column, &layout.count_columns())),
            places: Places::new(by),
            repeats: Repeats::among(if is_line_list { Vec::new() } else { others }),
            readings: Readings::new(layout.empty_counts(table, options), options),
            layout,
            near_miss: None,
        })
    }

    fn add(&mut self, row: Row<'_>) -> Result<(), Error> {
        let found = self.places.of(row)?;
        if found.is_new {
            self.readings.add_place();
        }
        let place = found.index;
        match &mut self.layout {
            Layout::Wide { columns, .. } => {
                self.repeats.see(place, None, row);
                for &(column, moment) in &*columns {
                    let cases = self.cells.cases(row, column)?;
                    self.readings.add(Some(place), moment, cases, || row.origin(column))?;
                }
            }
            Layout::Long { times, count } => match times.read(row)? {
                None => self.readings.add_undated(place),
                Some(moment) => {
                    self.repeats.see(place, Some(moment), row);
                    let one = Ok(Cases::Known(1.0));
                    let cases = count.map_or(one, |column| self.cells.cases(row, column))?;
                    let split =
                        self.imported.map(|own| own.split(&self.cells, row, cases)).transpose()?;
                    let (cases, imported) =
                        split.map_or((cases, None), |[all, imported]| (all, Some(imported)));
                    for cases in [cases].into_iter().chain(imported) {
                        self.readings
                            .add(Some(place), moment, cases, || row.origin(times.column))?;
                    }
                }
            },
        }
        Ok(())
    }

    /// Takes note of a row that fails the conditions.
    fn pass(&mut self, row: Row<'_>, conditions: &[Condition]) -> Result<(), Error> {
        if self.near_miss.is_none() {
            self.near_miss = conditions.iter().find_map(|condition| condition.near_miss(row));
        }
        // The other rows of a line list show how long cases were being recorded.
        if let Layout::Long { times, count: None } = &mut self.layout
            && let Ok(Some(moment)) = times.read(row)
        {
            self.readings.add(None, moment, Cases::Missing, || row.origin(times.column))?;
        }
        Ok(())
    }

    fn finish(self, table: &Table, options: &CountsOptions) -> Result<CountsFile, Error> {
        let names = self.places.into_names();
        if names.is_empty() {
            let conditions = options.conditions.join(" and ");
            let remedy = match self.near_miss {
                Some([_, found]) => format!("the file spells it {found:?}"),
                None => "check the spelling and the letter case".into(),
            };
            let message = format!("no row has {conditions}; {remedy}");
            return Err(Error::invalid(message).at(&table.origin(0)));
        }
        let mut read = self.readings.finish()?;
        let calendar =
            Calendar::new(read.counts[0].clock(), read.convention, self.layout.pair(), read.zone);
        let covered = read.extent.filter(|_| options.counted == Some(Counted::Rows));
        for counts in &mut read.counts {
            covered.iter().flatten().try_for_each(|&time| counts.add(time, None))?;
        }
        let differing = self.repeats.label(table);
        let counts = read.counts.into_iter().map(|counts| counts.differing_in(differing.clone()));
        let twins = self.near_miss.or_else(|| spelling::twins(names.iter().map(String::as_str)));
        Ok(CountsFile { places: names.into_iter().zip(counts).collect(), calendar, twins })
    }
}
