//! A number for each two groups, such as their contacts: as a square with or without labels, or in long form.

mod long;

use epigrowth::description::{Origin, Selection};
use epigrowth::{AgeBand, Error, Matrix, Note, Participants};
use epigrowth_table::words::{has_word, is_total, is_unknown};
use epigrowth_table::{Document, Frame, Grid, Reading, Row};
use epigrowth_text::counted;

use crate::selected::{self, dated_ages, note};

/// Well above the most groups that a model may have.
const MAX_ROWS: usize = 600;
/// Words for the people who were asked, and for those whom they met.
const ASKED: &str = "participant participants part respondent ego contactor from";
const MET: &str = "contact contacts contacted contactee cotactee cnt alter to";

#[derive(Clone)]
struct Cell {
    text: String,
    reading: Reading,
}

struct Line {
    cells: Vec<Cell>,
    origin: Origin,
}

/// The cells of a matrix, which may still have rows and columns that are no groups.
struct Square {
    body: Vec<Line>,
    row_labels: Option<Vec<String>>,
    column_labels: Option<Vec<String>>,
    top: Origin,
    participants: Option<Participants>,
}

pub(crate) fn read(
    document: &Document,
    selection: &Selection,
    notes: &mut Vec<Note>,
) -> Result<Matrix, Error> {
    let grid = Grid::new(selected::open(document, selection, &|_| false)?, &selection.conditions)?;
    let mut square = match long::square(&grid, selection.column.as_deref())? {
        Some(square) => square,
        None if selection.column.is_some() => {
            return Err(grid.fault(
                0,
                "column is for a matrix with a row for each pair of groups; leave it out",
            ));
        }
        None => {
            let mut lines = lines(&grid)?;
            notes.extend(put_labels_first(&mut lines).iter().map(|remark| note(document, remark)));
            Square::of(lines, grid.frame())
        }
    };
    for labels in square.row_labels.iter().chain(&square.column_labels) {
        if let Some((_, problem)) = dated_ages(labels) {
            return Err(Error::invalid(problem).at(&square.top));
        }
    }
    notes.extend(square.trim()?.iter().map(|remark| note(document, remark)));
    square.check_shape().map_err(|problem| Error::invalid(problem).at(&square.top))?;
    let rows =
        (0..square.body.len()).map(|row| square.numbers(row)).collect::<Result<Vec<_>, _>>()?;
    let mut matrix = Matrix::from(rows).labelled(square.row_labels, square.column_labels);
    matrix.participants = square.participants;
    Ok(matrix)
}

impl Square {
    fn of(mut lines: Vec<Line>, frame: Option<&Frame>) -> Self {
        let (has_header, has_row_labels) = labelling(&lines, frame);
        let top = lines[0].origin.clone();
        let row_labels = has_row_labels
            .then(|| lines.iter_mut().map(|line| line.cells.remove(0).text).collect::<Vec<_>>());
        let column_labels =
            has_header.then(|| lines.remove(0).cells.into_iter().map(|cell| cell.text).collect());
        let participants = row_labels
            .as_ref()
            .filter(|_| has_header)
            .and_then(|labels| participants_by_corner(&labels[0]));
        let row_labels = row_labels.map(|labels| labels[usize::from(has_header)..].to_vec());
        Self { body: lines, row_labels, column_labels, top, participants }
    }

    /// Takes out totals, and people of unknown age if there are none. Says what it took.
    fn trim(&mut self) -> Result<Vec<String>, Error> {
        let mut remarks = Vec::new();
        let are_ages = |labels: &[String]| {
            AgeBand::among(labels).iter().flatten().count() + 2 >= labels.len().max(4)
        };
        let stray = |labels: &Option<Vec<String>>| {
            let labels = labels.as_deref()?;
            labels.iter().position(|label| is_total(label) || is_unknown(label) && are_ages(labels))
        };
        loop {
            let (what, label, cells) = if let (Some(row), Some(labels)) =
                (stray(&self.row_labels), &mut self.row_labels)
            {
                ("row", labels.remove(row), self.body.remove(row).cells)
            } else if let (Some(column), Some(labels)) =
                (stray(&self.column_labels), &mut self.column_labels)
            {
                (
                    "column",
                    labels.remove(column),
                    self.body.iter_mut().map(|line| line.cells.remove(column)).collect(),
                )
            } else {
                return Ok(remarks);
            };
            let is_empty = cells
                .iter()
                .all(|cell| matches!(cell.reading, Reading::Missing | Reading::Number(0.0)));
            if !is_total(&label) && !is_empty && what == "column" {
                let problem = format!(
                    "the column {label:?} has contacts of unknown age; share them out among the ages, or delete it"
                );
                return Err(Error::invalid(problem).at(&self.top));
            }
            remarks.push(format!("the {what} {label:?} was left out, as it is no group"));
        }
    }

    fn check_shape(&self) -> Result<(), String> {
        let (rows, columns) =
            (self.body.len(), self.body.first().map_or(0, |line| line.cells.len()));
        if rows == columns && rows > 0 {
            return Ok(());
        }
        let lacking = |what: &str, own: &Option<Vec<String>>, other: &Option<Vec<String>>| {
            let (own, other) = (own.as_ref()?, other.as_ref()?);
            let lacking = other
                .iter()
                .find(|label| !own.contains(label))
                .filter(|_| own.iter().all(|label| other.contains(label)))?;
            Some(format!(
                "the {what} for {lacking:?} is missing; add it, or delete that group from the matrix and the groups"
            ))
        };
        let named = lacking("row", &self.row_labels, &self.column_labels)
            .or_else(|| lacking("column", &self.column_labels, &self.row_labels));
        Err(named.unwrap_or_else(|| format!(
            "the matrix has {} and {}, apart from labels; give it a row and a column for each group",
            counted(rows as u64, "row"),
            counted(columns as u64, "column")
        )))
    }

    fn numbers(&self, row: usize) -> Result<Vec<f64>, Error> {
        let Line { cells, origin } = &self.body[row];
        let own = name("row", self.row_labels.as_deref(), row);
        if cells.len() > 1 && cells.iter().all(|cell| cell.reading == Reading::Missing) {
            let problem = format!(
                "every value in {own} is missing, as when nobody of that group was asked; take a matrix in which those \
                 were imputed, or delete the group from the matrix and the groups"
            );
            return Err(Error::invalid(problem).at(origin));
        }
        let number = |(column, cell): (usize, &Cell)| {
            cell.number().map_err(|problem| {
                let column = name("column", self.column_labels.as_deref(), column);
                Error::invalid(format!("the cell in {own} and {column} {problem}")).at(origin)
            })
        };
        cells.iter().enumerate().map(number).collect()
    }
}

/// Where a corner such as `contact\participant` says that the participants are. It names the rows first.
fn participants_by_corner(corner: &str) -> Option<Participants> {
    let corner = corner.to_lowercase();
    let (rows, columns) = corner.split_once(['\\', '/', '|'])?;
    let are = |asked: &str, met: &str| {
        has_word(ASKED, asked) && has_word(MET, met) && !has_word(ASKED, met)
    };
    [(are(rows, columns), Participants::Rows), (are(columns, rows), Participants::Columns)]
        .into_iter()
        .find(|(holds, _)| *holds)
        .map(|(_, own)| own)
}

/// Every line, and first any header. Labels may be numbers, so only the whole shows which is which.
fn lines(grid: &Grid) -> Result<Vec<Line>, Error> {
    let columns = grid.columns();
    if let Some(row) = grid.rows().nth(MAX_ROWS) {
        return Err(row.fault(0, "there are too many rows for a matrix with one for each group"));
    }
    let line = |row: Row<'_>| Line {
        cells: columns.iter().map(|&column| Cell::of(row, column)).collect(),
        origin: row.origin(0),
    };
    let header = match grid.frame() {
        Some(frame) => {
            let name = |&own: &usize| Cell {
                text: frame.columns()[own].name.clone(),
                reading: Reading::Text,
            };
            Some(Line { cells: columns.iter().map(name).collect(), origin: grid.origin(0) })
        }
        None => grid.header_row().map(line),
    };
    Ok(header.into_iter().chain(grid.rows().map(line)).collect())
}

/// Moves to the front the column of words that repeats the header, and takes out other columns of words under a heading.
/// Says what it took.
fn put_labels_first(lines: &mut [Line]) -> Vec<String> {
    let (top, body) = (&lines[0].cells, &lines[1..]);
    let cells = |column: usize| body.iter().map(move |line| &line.cells[column]);
    let is_heading = |text: &str| top.iter().any(|cell| !text.is_empty() && cell.text == text);
    let has_words = |&column: &usize| {
        cells(column).any(|cell| cell.reading == Reading::Text)
            && cells(column).all(|cell| matches!(cell.reading, Reading::Text | Reading::Missing))
    };
    let words: Vec<usize> = (0..top.len()).filter(has_words).collect();
    let repeats_header = |&column: &usize| {
        body.len() < 2 * cells(column).filter(|own| is_heading(&own.text)).count()
    };
    let labels = words.iter().copied().find(repeats_header).unwrap_or(0);
    let is_headed = body.len() > 1 && are_words(top.iter().skip(1));
    let is_remark = |column: &usize| is_headed && *column != labels && words.contains(column);
    let remarks = (0..top.len())
        .filter(is_remark)
        .map(|own| format!("the column {:?} was left out, as it has no numbers", top[own].text))
        .collect();
    let others = (0..top.len()).filter(|own| *own != labels && !is_remark(own));
    let order: Vec<usize> = [labels].into_iter().chain(others).collect();
    for line in lines {
        line.cells = order.iter().map(|&column| line.cells[column].clone()).collect();
    }
    remarks
}

/// Whether the first line, and whether the first column, holds labels.
fn labelling(lines: &[Line], frame: Option<&Frame>) -> (bool, bool) {
    let top = &lines[0].cells;
    let are_words_above = are_words(top.iter().skip(1));
    let are_words_beside = are_words(lines.iter().skip(1).map(|line| &line.cells[0]));
    let has_corner =
        top[0].reading != Reading::Ambiguous && !matches!(top[0].reading, Reading::Number(_));
    let height = lines.len();
    let width = top.len();
    if let Some(frame) = frame {
        return (true, frame.columns()[0].is_index || are_words_beside || width == height);
    } else if has_corner && height == width && height > 1 {
        return (true, true);
    }
    (
        are_words_above || !are_words_beside && height == width + 1,
        are_words_beside || !are_words_above && width == height + 1,
    )
}

/// Whether most are words. One word among numbers is more likely a slip than a label.
fn are_words<'a>(cells: impl ExactSizeIterator<Item = &'a Cell>) -> bool {
    cells.len() < 2 * cells.filter(|cell| cell.reading == Reading::Text).count()
}

fn name(what: &str, labels: Option<&[String]>, index: usize) -> String {
    match labels {
        Some(labels) => format!("the {what} of {:?}", labels[index]),
        None => format!("{what} {}", index + 1),
    }
}

impl Cell {
    fn of(row: Row<'_>, column: usize) -> Self {
        Self { text: row.text(column).into(), reading: row.read(column) }
    }

    /// The cell's number, or else what is wrong with it.
    fn number(&self) -> Result<f64, String> {
        let text = &self.text;
        match self.reading {
            Reading::Number(number @ 0.0..f64::INFINITY) => Ok(number),
            Reading::Missing => {
                Err("is missing; fill it in, with 0 if there are no such contacts".into())
            }
            Reading::Ambiguous => Err(format!(
                "is {text:?}, which could be thousands or decimals; save the file with decimal points"
            )),
            _ => Err(format!("is {text:?}; give a finite number, 0 or more")),
        }
    }
}
