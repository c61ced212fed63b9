//! Where a table keeps its times and its counts.

use std::borrow::Cow;
use std::collections::HashSet;

use epigrowth::fit::{Clock, Counted, Counts};
use epigrowth::{Error, ErrorKind, TimeUnit};
use epigrowth_table::date::{Pair, Stamp};
use epigrowth_table::words::{has_word, is_among, unit_in};
use epigrowth_table::{Table, could_be_number, is_missing};
use epigrowth_text::{Message, Setting};

use super::cells::max_hidden;
use super::form::{NO_YEAR, has_dates, lacks_a_year, pair_of};
use super::options::CountsOptions;
use super::times::{Moment, Times};

pub(super) enum Layout {
    /// A row for each time. A line list has no column of counts.
    Long { times: Times, count: Option<usize> },
    /// A column for each date.
    Wide { columns: Vec<(usize, Moment)>, pair: Pair },
}

const TIMES: &str =
    "t time times date dates datum day days week weeks hour month year step period onset";
const COUNTS: &str =
    "cases case count counts n incidence i y value confirmed infections deaths new";
/// Numbers that are never counts of cases.
const OTHERS: &str =
    "id index row run age lat long lon latitude longitude population year month week day";

/// A title may have the same words as a header, but more of them.
pub(super) fn is_usual(header: &str) -> bool {
    is_among(TIMES, header)
        || is_among(COUNTS, header)
        || header.contains("date") && !header.contains(' ')
}

impl Layout {
    /// `by` is a column whose values each have their own counts, and `imported` is that of imported cases.
    pub(super) fn of(
        table: &Table,
        options: &CountsOptions,
        by: Option<usize>,
        imported: Option<usize>,
    ) -> Result<Self, Error> {
        // What `simulate` writes begins with its times and its infections, whatever other columns follow.
        let is_simulated = table.headers().take(3).eq(["run", "time", "count"]);
        let time = match &options.time {
            Some(name) => table.column(name)?,
            None if is_simulated => 1,
            None => match Self::wide(table, options)? {
                Some(wide) => return Ok(wide),
                None => time_column(table)?,
            },
        };
        let times = Times::of(table, time, options.column_unit)?;
        let count = match (&options.count, options.counted) {
            (Some(_), Some(Counted::Rows)) => {
                let text = "in a line list each row is one case, so there is no column of counts; \
                     leave ";
                return Err(Error::new(
                    ErrorKind::Invalid,
                    Message::from(text) + Setting::Count + " out",
                ));
            }
            (_, Some(Counted::Rows)) => refuse_counts(table, &times).map(|()| None)?,
            (Some(name), _) => Some(table.column(name)?),
            (None, _) if is_simulated && table.headers().count() > 3 => Some(2),
            (None, _) => Some(count_column(table, &times, by, imported)?),
        };
        if count == Some(times.column) {
            return Err(Error::invalid(
                "the times and the counts need different columns; name both",
            )
            .at(&table.origin(times.column)));
        }
        if let Some(column) =
            imported.filter(|&column| column == times.column || Some(column) == count)
        {
            let message =
                Message::from("the imported cases need a column of their own; name it with ")
                    + Setting::Imported;
            return Err(Error::new(ErrorKind::Invalid, message).at(&table.origin(column)));
        }
        Ok(Self::Long { times, count })
    }

    fn wide(table: &Table, options: &CountsOptions) -> Result<Option<Self>, Error> {
        let is_date =
            |(_, header): &(usize, Cow<'_, str>)| Stamp::parse(header, Pair::Week).is_some();
        let (columns, dates): (Vec<_>, Vec<_>) =
            table.headers().enumerate().filter(is_date).unzip();
        let refuse = |error: Error| error.at(&table.origin(columns.first().copied().unwrap_or(0)));
        if table.headers().filter(|header| lacks_a_year(header)).count() > 2 {
            return Err(refuse(Error::invalid(NO_YEAR)));
        } else if dates.len() <= 2 {
            return Ok(None);
        } else if options.counted == Some(Counted::Rows)
            || options.count.is_some()
            || options.imported.is_some()
        {
            let message = Message::from("the dates are the headers here, so pick rows with ")
                + Setting::Conditions
                + ", and not a column of counts";
            return Err(refuse(Error::new(ErrorKind::Invalid, message)));
        }
        let pair = pair_of(&dates, "", options.column_unit).map_err(refuse)?;
        let moment = |(&column, date): (&usize, &Cow<'_, str>)| match Stamp::parse(date, pair) {
            Some(stamp) => Ok((column, Moment::Date(stamp))),
            None => {
                let message =
                    Message::from(format!("{date:?} is not a month; check ")) + Setting::ColumnUnit;
                Err(Error::new(ErrorKind::Invalid, message).at(&table.origin(column)))
            }
        };
        let mut seen = HashSet::new();
        if let Some(index) = dates.iter().position(|date| !seen.insert(Stamp::parse(date, pair))) {
            let message =
                format!("{:?} heads a column twice; mend one, or delete it", dates[index]);
            return Err(Error::invalid(message).at(&table.origin(columns[index])));
        }
        let columns = columns.iter().zip(&dates).map(moment).collect::<Result<_, _>>()?;
        Ok(Some(Self::Wide { columns, pair }))
    }

    /// Counts of the right kind, with no rows yet.
    pub(super) fn empty_counts(&self, table: &Table, options: &CountsOptions) -> Counts {
        let Self::Long { times, count } = self else {
            return Counts::new(Clock::Dates, options.counted);
        };
        let counts = Counts::new(
            if times.are_dates() { Clock::Dates } else { Clock::Numbers(times.unit) },
            options.counted,
        );
        counts
            .timed_by(&table.name(times.column))
            .named(&count.map(|column| table.name(column)).unwrap_or_default())
    }

    pub(super) fn count_columns(&self) -> Vec<usize> {
        match self {
            Self::Long { count, .. } => count.iter().copied().collect(),
            Self::Wide { columns, .. } => columns.iter().map(|&(column, _)| column).collect(),
        }
    }

    /// The columns that are neither times nor counts.
    pub(super) fn other_columns(&self, table: &Table) -> Vec<usize> {
        let mut used = self.count_columns();
        if let Self::Long { times, .. } = self {
            used.extend(times.parts().into_iter().chain([times.column]));
        }
        let used: HashSet<usize> = used.into_iter().collect();
        without_row_numbers(table, table.columns().filter(|column| !used.contains(column)))
    }

    pub(super) fn pair(&self) -> Pair {
        match self {
            Self::Long { times, .. } => times.pair,
            Self::Wide { pair, .. } => *pair,
        }
    }
}

/// A line list may have no header, and no number to show that.
pub(super) fn is_headed_by_a_case(table: &Table) -> bool {
    let is_date = |(column, header): (usize, Cow<'_, str>)| {
        Stamp::parse(&header, Pair::Week).is_some() && has_dates(table, column)
    };
    table.headers().enumerate().any(is_date)
}

fn time_column(table: &Table) -> Result<usize, Error> {
    let columns =
        || table.columns().filter(|&column| table.preview(column).any(|cell| !is_missing(&cell)));
    let is_time = |&column: &usize| {
        has_word(TIMES, &table.name(column)) && !has_word(COUNTS, &table.name(column))
            || unit_in(&table.name(column)) == Some(TimeUnit::Week)
    };
    let mut candidates: Vec<usize> = columns().filter(|&column| has_dates(table, column)).collect();
    if candidates.is_empty() {
        candidates = columns().filter(is_time).collect();
        // A year, a month and a day are one date, which goes by its last part.
        let unit = |&column: &usize| unit_in(&table.name(column)).map(|unit| unit as u8);
        let finest = candidates
            .iter()
            .copied()
            .min_by_key(unit)
            .and_then(|column| Times::of(table, column, None).ok());
        candidates
            .retain(|column| finest.as_ref().is_none_or(|finest| !finest.parts().contains(column)));
    }
    if let ([], pair @ &[_, _]) = (&candidates[..], &without_row_numbers(table, columns())[..]) {
        candidates.extend(pair.iter().find(|&&column| !has_word(COUNTS, &table.name(column))));
    }
    only_candidate(table, &candidates, "times", Setting::Time.into())
}

fn count_column(
    table: &Table,
    times: &Times,
    by: Option<usize>,
    imported: Option<usize>,
) -> Result<usize, Error> {
    let has_numbers = |&column: &usize| {
        let cells = || table.preview(column).filter(|cell| !is_missing(cell));
        let is_count = |cell: &Cow<'_, str>| could_be_number(cell) || max_hidden(cell).is_some();
        2 * cells().filter(is_count).count() > cells().count()
    };
    let is_other = |&column: &usize| {
        is_among(OTHERS, &table.name(column)) || has_word("id code", &table.name(column))
    };
    let others = table.columns().filter(|&column| {
        column != times.column
            && ![by, imported].contains(&Some(column))
            && !times.parts().contains(&column)
    });
    let candidates =
        without_row_numbers(table, others.filter(has_numbers).filter(|column| !is_other(column)));
    let repeats = table.preview(times.column).collect::<HashSet<_>>().len()
        < table.preview(times.column).count();
    // In a line list, the one column of numbers is a weight or a case number, and no count.
    if let &[only] = &candidates[..]
        && repeats
        && by.is_none()
        && times.parts().is_empty()
        && !is_sure_count(table, only)
    {
        let text = format!(
            "times repeat, and {} may not be a count; \
             give it with ",
            table.label(only)
        );
        let message = Message::from(text) + Setting::Count + " if it is, or " + as_line_list();
        return Err(Error::new(ErrorKind::Invalid, message).at(&table.origin(only)));
    }
    only_candidate(
        table,
        &candidates,
        "counts",
        Message::from(Setting::Count) + ", or give " + as_line_list(),
    )
}

fn as_line_list() -> Message {
    Setting::Counted.to("rows") + " if each row is one case"
}

fn is_sure_count(table: &Table, column: usize) -> bool {
    let name = table.name(column);
    let mut numbers: Vec<u64> =
        table.preview(column).filter_map(|cell| cell.parse().ok()).collect();
    numbers.sort_unstable();
    let is_numbering = numbers.len() > 4 && numbers.array_windows().all(|[a, b]| b - a == 1);
    let is_label = has_word("case", &name)
        && !has_word("count counts new daily total", &name)
        && !name.contains("cases");
    (has_word(COUNTS, &name) || name.contains("cas") || has_word("total cumulative", &name))
        && !is_numbering
        && !is_label
}

/// The rows of a line list are one case each, which a column of counts would contradict.
fn refuse_counts(table: &Table, times: &Times) -> Result<(), Error> {
    let has_counts = |&column: &usize| {
        column != times.column
            && is_among("cases new_cases count incidence", &table.name(column))
            && is_sure_count(table, column)
            && table.preview(column).any(|cell| cell.parse().is_ok_and(|cases: f64| cases > 1.0))
    };
    table.columns().find(has_counts).map_or(Ok(()), |column| {
        let text =
            format!("each row would be one case, but {} has counts; leave ", table.label(column));
        let message =
            Message::from(text) + Setting::Counted.to("rows") + " out, or rename that column";
        Err(Error::new(ErrorKind::Invalid, message).at(&table.origin(column)))
    })
}

/// The `columns`, without the row numbers that R and pandas write under an empty header.
fn without_row_numbers(table: &Table, columns: impl Iterator<Item = usize>) -> Vec<usize> {
    let has_headers = table.headers().next().is_some();
    columns
        .filter(|&column| {
            !(has_headers && ["", "unnamed: 0", "...1"].contains(&&*table.name(column)))
        })
        .collect()
}

fn only_candidate(
    table: &Table,
    candidates: &[usize],
    what: &str,
    setting: Message,
) -> Result<usize, Error> {
    let found = match candidates {
        &[only] => return Ok(only),
        [] => format!("no column is clearly the {what}, among {}", table.labels()),
        _ => {
            let labels: Vec<String> =
                candidates.iter().take(40).map(|&column| table.label(column)).collect();
            format!("the {what} could be {}", labels.join(", "))
        }
    };
    Err(Error::new(ErrorKind::Invalid, Message::from(found) + "; name one with " + setting)
        .at(&table.origin(candidates.first().copied().unwrap_or(0))))
}
