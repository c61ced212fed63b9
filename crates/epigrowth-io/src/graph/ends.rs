//! Guesses which two columns of an edge list are the ends of an edge.

use std::borrow::Cow;
use std::collections::HashSet;

use epigrowth::{Error, ErrorKind};
use epigrowth_table::{Column, Table};
use epigrowth_text::{Message, Setting};

use super::shape;

const PAIRS: [[&str; 2]; 10] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["tail", "head"],
    ["ego", "alter"],
    ["fromnodeid", "tonodeid"],
    ["sender", "receiver"],
    ["infector", "infectee"],
    ["person", "contact"],
    ["case", "contact"],
];
/// Words that make a pair of headers with 1 and 2, or with a and b.
const STEMS: [&str; 6] = ["node", "id", "person", "user", "vertex", "name"];
/// Headers of a first column that is a time or a row number. In an index, the first two may well be nodes.
const NOT_NODES: [&str; 16] = [
    "id",
    "x",
    "row",
    "index",
    "unnamed0",
    "t",
    "time",
    "timestamp",
    "timestep",
    "date",
    "datetime",
    "day",
    "step",
    "onset",
    "start",
    "begin",
];

/// A header without its punctuation, or a last "id".
fn normalised(header: &str) -> String {
    let letters: String =
        header.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect();
    match letters.strip_suffix("id") {
        Some(rest) if rest.len() > 1 && !rest.ends_with("node") => rest.into(),
        _ => letters,
    }
}

fn pairs() -> impl Iterator<Item = [String; 2]> {
    let stemmed = STEMS.into_iter().flat_map(|stem| {
        [['1', '2'], ['a', 'b']].map(|pair| pair.map(|end| format!("{stem}{end}")))
    });
    PAIRS.into_iter().map(|pair| pair.map(String::from)).chain(stemmed)
}

/// Whether a cell is sure to be a header. A node might well be called node1, but hardly source.
pub(super) fn is_known(header: &str) -> bool {
    PAIRS.as_flattened().contains(&&*normalised(header))
}

pub(super) fn guess(table: &Table) -> Result<[usize; 2], Error> {
    let headers: Vec<String> = table.headers().map(|header| normalised(&header)).collect();
    let headed = |name: &String| headers.iter().position(|header| header == name);
    if let Some(ends) =
        pairs().find_map(|[first, second]| Some([headed(&first)?, headed(&second)?]))
    {
        return Ok(ends);
    }
    if is_from_konect(table) {
        return Ok([0, 1]);
    }
    // R and pandas put row numbers under an empty header.
    let columns: Vec<usize> = table
        .columns()
        .filter(|&column| headers.get(column).is_none_or(|header| !header.is_empty()))
        .collect();
    refuse_index_of_nodes(table)?;
    let is_all =
        |column, test: &dyn Fn(&str) -> bool| table.preview(column).all(|cell| test(&cell));
    let is_one_word = |column| {
        let first = table.preview(column).next().filter(|word| word.parse::<f64>().is_err());
        table.preview(column).nth(1).is_some()
            && first.is_some_and(|word| is_all(column, &|cell| cell == word))
    };
    let starts_with_time = |columns: [usize; 3]| match headers.get(columns[0]) {
        Some(header) => NOT_NODES.contains(&&**header),
        None => is_time(table, columns),
    };
    let problem = match columns[..] {
        [] | [_] => Problem::OneColumn,
        _ if shape::is_matrix(table) => Problem::Matrix,
        _ if shape::is_adjacency_list(table) => Problem::AdjacencyList,
        [_, _, _, .., last] if is_all(last, &|cell| cell.starts_with('{')) => Problem::Spaces,
        [_, second, _] if is_one_word(second) => Problem::WordBetween,
        [first, second, third, ..] if starts_with_time([first, second, third]) => {
            Problem::TimeFirst
        }
        [first, second, ..] => return Ok([first, second]),
    };
    let error =
        Error::new(ErrorKind::Invalid, Message::from("this edge list ") + problem.message());
    Err(error.at(&table.origin(columns.first().copied().unwrap_or(0))))
}

/// Refuses to pass over the index of a data frame, unless it plainly holds no end of an edge.
fn refuse_index_of_nodes(table: &Table) -> Result<(), Error> {
    let Some(frame) = table.frame() else { return Ok(()) };
    let may_hold_nodes = |column: &Column| match &*normalised(&column.name) {
        "index" => {
            let labels: HashSet<_> = (0..frame.rows()).map(|row| column.text(row)).collect();
            labels.len() < frame.rows()
        }
        "edge" | "contact" => false,
        name => !NOT_NODES[2..].contains(&name),
    };
    // An index that comes first is needed for the ends.
    let mut later = frame.columns().iter().skip(2).filter(|column| column.is_index);
    later.find(|own| may_hold_nodes(own) && !is_date(&own.text(0))).map_or(Ok(()), |index| {
        let cause = format!("the index {:?} may hold one end of each edge; ", index.name);
        let remedy = Message::from("name the two ends with ") + Setting::Columns;
        let message = Message::from(cause) + remedy + format!(", from {}", table.labels());
        Err(Error::new(ErrorKind::Invalid, message))
    })
}

fn is_date(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_ascii_digit())
        && cell.matches(['-', '/', ':']).count() >= 2
        && cell.len() >= 8
}

/// Why the first two columns are not taken for the ends.
enum Problem {
    OneColumn,
    Matrix,
    AdjacencyList,
    Spaces,
    WordBetween,
    TimeFirst,
}

impl Problem {
    fn message(self) -> Message {
        let with_columns =
            |text: &'static str, example| Message::from(text) + Setting::Columns.to(example);
        match self {
            Self::OneColumn => {
                "has one column, but an edge has two ends; put both on each row".into()
            }
            Self::Matrix => with_columns(
                "looks like an adjacency matrix; save it with a row for each edge, or name the two \
                 columns, such as ",
                "1,2",
            ),
            Self::AdjacencyList => with_columns(
                "looks like an adjacency list, with all of a node's neighbours on one row; save it \
                 with a row for each edge, or name the two columns, such as ",
                "1,2",
            ),
            Self::Spaces => Message::from(
                "has spaces in its names, which also separate its cells; save it with commas \
                 between cells",
            ),
            Self::WordBetween => with_columns(
                "has the same word between its other two columns; name the two columns of nodes, \
                 such as ",
                "1,3",
            ),
            Self::TimeFirst => {
                let text = "seems to start with a time or a row number; name the two columns of \
                    nodes, such as ";
                with_columns(text, "2,3") + " (in a model, columns = [2, 3])"
            }
        }
    }
}

/// KONECT's files open with their kind, and have the two ends first.
fn is_from_konect(table: &Table) -> bool {
    let has_kind =
        ["% sym ", "% asym ", "% bip "].iter().any(|kind| table.preamble().starts_with(kind));
    has_kind && table.columns().count() >= 2
}

/// Whether the first of three columns is a date, or never falls while the other two share their ids.
fn is_time(table: &Table, columns: [usize; 3]) -> bool {
    let [first, second, third] = columns.map(|column| Preview::of(table, column));
    let is_date = |cell: &Cow<'_, str>| is_date(cell);
    if first.distinct.iter().all(is_date) && !second.distinct.iter().any(is_date) {
        return true;
    }
    let largest = |numbers: &[f64]| numbers.iter().copied().fold(0.0, f64::max);
    let are_alike = match (&second.numbers, &third.numbers) {
        (Some(second), Some(third)) => {
            (0.5..=2.0).contains(&(largest(second) / largest(third)))
                && third.iter().all(|id| id.fract() == 0.0)
        }
        (second, third) => second.is_none() && third.is_none(),
    };
    let never_falls = first.numbers.as_ref().is_some_and(|times| times.is_sorted());
    // One moment can fill the first rows. A node, unlike a moment, would not meet the same other twice.
    let is_one_moment = first.distinct.len() == 1 && second.distinct.len() < third.distinct.len();
    let first_overlap = first.overlap(&second);
    let shares_ids = are_alike && (second.overlap(&third) > first_overlap || first_overlap == 0.0);
    never_falls && (shares_ids || is_one_moment)
}

/// The first cells of a column.
struct Preview<'a> {
    distinct: HashSet<Cow<'a, str>>,
    /// In order, if all are numbers.
    numbers: Option<Vec<f64>>,
}

impl<'a> Preview<'a> {
    fn of(table: &'a Table, column: usize) -> Self {
        Self {
            distinct: table.preview(column).collect(),
            numbers: table.preview(column).map(|cell| cell.parse().ok()).collect(),
        }
    }

    /// The share of the values in either column that are in both.
    fn overlap(&self, other: &Self) -> f64 {
        let in_both = self.distinct.intersection(&other.distinct).count();
        let in_either = self.distinct.union(&other.distinct).count();
        in_both as f64 / in_either as f64
    }
}
