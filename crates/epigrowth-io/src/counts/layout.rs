//! Where a table keeps its times and its counts.

use std::borrow::Cow;
use std::collections::HashSet;

use epigrowth::Error;
use epigrowth::fit::{Clock, Counted, Counts};

use super::CountsOptions;
use super::times::{Moment, Times, has_dates, unit_in};
use crate::date::{Pair, Stamp};
use crate::table::{Table, could_be_number, is_missing};

pub(super) enum Layout {
    /// A row for each time. A line list has no column of counts.
    Long { times: Times, count: Option<usize> },
    /// A column for each date.
    Wide(Vec<(usize, Moment)>),
}

const TIMES: &str =
    "t time times date dates datum day days week weeks hour month year step period onset";
const COUNTS: &str =
    "cases case count counts n incidence i y value confirmed infections deaths new";
/// Numbers that are never counts of cases.
const OTHERS: &str =
    "id index row run age lat long lon latitude longitude population year month week day";

fn is_among(words: &str, header: &str) -> bool {
    words.split(' ').any(|word| word == header)
}

fn has_word(words: &str, header: &str) -> bool {
    header.split(|c: char| !c.is_alphabetic()).any(|word| is_among(words, word))
}

/// A title may have the same words as a header, but more of them.
pub(super) fn knows(header: &str, options: &CountsOptions) -> bool {
    let mut named =
        [&options.time, &options.count].into_iter().flatten().filter(|name| !could_be_number(name));
    named.any(|name| name.trim().to_lowercase() == header)
        || is_among(TIMES, header)
        || is_among(COUNTS, header)
        || header.contains("date") && !header.contains(' ')
}

impl Layout {
    pub(super) fn of(table: &Table, options: &CountsOptions) -> Result<Self, Error> {
        let dated = |(column, header): (usize, Cow<'_, str>)| {
            Some((column, Moment::Date(Stamp::parse(&header, Pair::Week)?)))
        };
        let dated: Vec<_> = table.headers().enumerate().filter_map(dated).collect();
        if dated.len() > 2 && options.time.is_none() {
            return match options.counted == Some(Counted::Rows) || options.count.is_some() {
                true => Err(Error::invalid("the dates are the headers here, so pick rows with --where, and not a column of counts").at(&table.origin(dated[0].0))),
                false => Ok(Self::Wide(dated)),
            };
        }
        let times = Times::of(
            table,
            options.time.as_ref().map_or_else(|| time_column(table), |name| table.column(name))?,
        )?;
        let count = match (&options.count, options.counted) {
            (Some(_), Some(Counted::Rows)) => {
                return Err(Error::invalid(
                    "in a line list each row is one case, so there is no column of counts; leave --count out",
                ));
            }
            (_, Some(Counted::Rows)) => None,
            (Some(name), _) => Some(table.column(name)?),
            (None, _) => Some(count_column(table, &times)?),
        };
        if count == Some(times.column) {
            return Err(Error::invalid(
                "the times and the counts need different columns; name both",
            )
            .at(&table.origin(times.column)));
        }
        Ok(Self::Long { times, count })
    }

    /// Counts of the right kind, with no rows yet.
    pub(super) fn no_counts(&self, table: &Table, options: &CountsOptions) -> Counts {
        let Self::Long { times, count } = self else {
            return Counts::new(Clock::Dates, options.counted);
        };
        let unit = options.column_unit.or_else(|| unit_in(&table.name(times.column)));
        let counts = Counts::new(
            if times.are_dates() { Clock::Dates } else { Clock::Numbers(unit) },
            options.counted,
        );
        counts.named(&count.map(|column| table.name(column)).unwrap_or_default())
    }

    pub(super) fn count_columns(&self) -> Vec<usize> {
        match self {
            Self::Long { count, .. } => count.iter().copied().collect(),
            Self::Wide(columns) => columns.iter().map(|&(column, _)| column).collect(),
        }
    }

    pub(super) fn pair(&self) -> Pair {
        if let Self::Long { times, .. } = self { times.pair } else { Pair::Week }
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
            || table.name(column).contains("week")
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
            .and_then(|column| Times::of(table, column).ok());
        candidates
            .retain(|column| finest.as_ref().is_none_or(|finest| !finest.parts().contains(column)));
    }
    if let ([], &[first, second]) = (&candidates[..], &unnumbered(table, columns())[..]) {
        return Ok(
            if has_word(COUNTS, &table.name(first)) && !has_word(COUNTS, &table.name(second)) {
                second
            } else {
                first
            },
        );
    }
    the_only(table, &candidates, "times", "--time")
}

fn count_column(table: &Table, times: &Times) -> Result<usize, Error> {
    let has_numbers = |&column: &usize| {
        let cells = || table.preview(column).filter(|cell| !is_missing(cell));
        2 * cells().filter(|cell| could_be_number(cell)).count() > cells().count()
    };
    let is_other = |&column: &usize| {
        is_among(OTHERS, &table.name(column)) || has_word("id code", &table.name(column))
    };
    let others = table
        .columns()
        .filter(|&column| column != times.column && !times.parts().contains(&column));
    let candidates =
        unnumbered(table, others.filter(has_numbers).filter(|column| !is_other(column)));
    let repeats = table.preview(times.column).collect::<HashSet<_>>().len()
        < table.preview(times.column).count();
    // In a line list, the one column of numbers is a weight or a postcode, and no count.
    if let &[only] = &candidates[..]
        && repeats
        && times.parts().is_empty()
        && !has_word(COUNTS, &table.name(only))
        && !table.name(only).contains("cas")
    {
        let message = format!(
            "times repeat, and {} may not be a count; give it with --count if it is, or --counts rows if each row is one case",
            table.label(only)
        );
        return Err(Error::invalid(message).at(&table.origin(only)));
    }
    the_only(table, &candidates, "counts", "--count, or give --counts rows if each row is one case")
}

/// Without the row numbers that R and pandas write under an empty header.
fn unnumbered(table: &Table, columns: impl Iterator<Item = usize>) -> Vec<usize> {
    let has_headers = table.headers().next().is_some();
    columns
        .filter(|&column| {
            !(has_headers && ["", "unnamed: 0", "...1"].contains(&&*table.name(column)))
        })
        .collect()
}

fn the_only(table: &Table, candidates: &[usize], what: &str, flag: &str) -> Result<usize, Error> {
    let found = match candidates {
        &[only] => return Ok(only),
        [] => format!("no column is clearly the {what}, among {}", table.labels()),
        _ => {
            let labels: Vec<String> =
                candidates.iter().take(40).map(|&column| table.label(column)).collect();
            format!("the {what} could be {}", labels.join(", "))
        }
    };
    Err(Error::invalid(format!("{found}; name one with {flag}"))
        .at(&table.origin(candidates.first().copied().unwrap_or(0))))
}
