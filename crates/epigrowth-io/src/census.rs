//! A table with a row for each size of household, as a census prints it.

use epigrowth::{Code, Error, Note};
use epigrowth_table::words::{has_word, is_among, is_total};
use epigrowth_table::{Document, Expected, Reading, Row, Table, could_be_number};

const SIZES: &str = "size sizes hhsize members residents occupants";
const WEIGHTS: &str = "weight weights households dwellings count counts n frequency freq share proportion \
    percent percentage observation value";
/// Words for people, whom a table may count in place of households, or in each household.
const PEOPLE: &str = "people persons person population residents individuals";
const NUMBER_WORDS: [&str; 10] =
    ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
const OPEN_ENDED: &str = "more over above plus larger";
const MAX_ROWS: usize = 1000;

/// The weight of each size.
#[derive(Clone, Debug, Default)]
pub(crate) struct Census {
    pub(crate) weights: Vec<(u64, f64)>,
    /// On a last row that also holds all the larger households.
    pub(crate) note: Option<Note>,
}

/// `weights` names the column of weights, if the user did.
pub(crate) fn read(document: &Document, weights: Option<&str>) -> Result<Census, Error> {
    let knows = |header: &str| {
        is_among(SIZES, header) || is_among(WEIGHTS, header) || header == "household size"
    };
    let mut table = Table::open(document, Expected::new(&knows))?;
    let (size_column, weight_column) = columns(&table, weights)?;
    let mut census = Census::default();
    while let Some(row) = table.next_row()? {
        let label = row.text(size_column);
        if is_total(&label) || ["all", "all households"].contains(&&*label.to_lowercase()) {
            continue;
        }
        let size = size(row, size_column)?;
        let weight = row.non_negative(weight_column, "number of households")?;
        if census.weights.iter().any(|&(earlier, _)| earlier == size) {
            let problem = format!(
                "a second row has the size {size}; keep the rows of one place and one year"
            );
            return Err(row.fault(size_column, problem));
        } else if census.weights.len() == MAX_ROWS {
            return Err(row
                .fault(size_column, "there are too many rows for a table with one for each size"));
        }
        if !could_be_number(&label) && is_open_ended(&label) {
            let message =
                format!("The households in the row {label:?} all count as having {size} people.");
            census.note = Some(Note::new(Code::OpenEndedSize, message));
        }
        // A census may count empty homes, which bear on nobody.
        census.weights.extend((size > 0).then_some((size, weight)));
    }
    census.weights.sort_by_key(|&(size, _)| size);
    Ok(census)
}

fn is_open_ended(label: &str) -> bool {
    label.contains(['+', '≥'])
        || label.contains(">=")
        || has_word(OPEN_ENDED, &label.to_lowercase())
}

/// The size in a cell such as `3`, `3 people`, `Three-person household` or `8 or more`.
fn size(row: Row<'_>, column: usize) -> Result<u64, Error> {
    let text = row.text(column);
    let size = match row.read(column) {
        Reading::Number(number) => {
            (number >= 0.0 && number.fract() == 0.0).then_some(number as u64)
        }
        _ => size_in_words(&text),
    };
    size.ok_or_else(|| {
        let problem = format!(
            r#"a size must be one whole number, such as 3, "3 people" or "8 or more"; got {text:?}"#
        );
        row.fault(column, problem)
    })
}

fn size_in_words(text: &str) -> Option<u64> {
    let text = text.to_lowercase();
    // It may be a bound that the size does not reach, or a spreadsheet's #DIV/0!.
    let is_other = text.contains("than") || text.contains(['<', '>', '#']) && !text.contains(">=");
    let number = |word: &str| {
        let spelt = || NUMBER_WORDS.iter().zip(1..).find(|(known, _)| **known == word);
        word.parse().ok().or_else(|| spelt().map(|(_, number)| number))
    };
    let mut numbers = text.split(|c: char| !c.is_alphanumeric()).filter_map(number);
    numbers.next().filter(|_| numbers.next().is_none() && !is_other)
}

/// The column of sizes, and that of weights.
fn columns(table: &Table, weights: Option<&str>) -> Result<(usize, usize), Error> {
    let says = |words, column: usize| has_word(words, &table.name(column));
    let refusal = |problem: String| Error::invalid(problem).at(&table.origin(0));
    let is_index = |column: usize| {
        table.columns().count() > 2
            && ["", "index", "unnamed: 0", "...1"].contains(&&*table.name(column))
    };
    let columns: Vec<usize> = table.columns().filter(|&column| !is_index(column)).collect();
    let is_numeric = |column: usize| table.preview(column).all(|cell| could_be_number(&cell));
    let headed_as_sizes = |column: usize| says("size sizes hhsize", column);

    let named = weights.map(|name| table.column(name)).transpose()?;
    let mut headed =
        columns.iter().copied().filter(|&own| says(WEIGHTS, own) && !headed_as_sizes(own));
    let headed = headed.next().filter(|_| headed.next().is_none());
    let weight = match (named.or(headed), &columns[..]) {
        (_, [] | [_]) => {
            return Err(refusal(
                "a table of households needs two columns: each size, and how many have it".into(),
            ));
        }
        (Some(column), _) => column,
        (None, &[first, second]) if says(SIZES, second) && !says(SIZES, first) => first,
        (None, &[first, second]) if !is_numeric(second) && is_numeric(first) => first,
        (None, &[_, second]) => second,
        (None, _) => {
            let columns = table.labels();
            return Err(refusal(format!(
                "it is not clear which of {columns} counts the households; name it with column"
            )));
        }
    };
    if named.is_none() && says(PEOPLE, weight) {
        return Err(refusal(format!(
            "{} seems to count people, and weights count households; divide each by its size, or name the \
             column of households with column",
            table.label(weight)
        )));
    }

    let others: Vec<usize> = columns.into_iter().filter(|&column| column != weight).collect();
    let mut headed = others.iter().copied().filter(|&column| says(SIZES, column));
    // Where a size has both a code and a label, the label says more.
    let labelled = headed.clone().find(|&column| !is_numeric(column));
    match (&others[..], labelled.or_else(|| headed.next().filter(|_| headed.next().is_none()))) {
        (&[size], _) | (_, Some(size)) => Ok((size, weight)),
        _ => Err(refusal(
            "it is not clear which column has the sizes of the households; head it \"size\"".into(),
        )),
    }
}
