//! A square of numbers, such as a contact matrix, with labels above it, beside it, both or neither.

use epigrowth::description::Origin;
use epigrowth::{Error, Matrix};
use epigrowth_table::words::is_total;
use epigrowth_table::{Document, Expected, Frame, Reading, Table};
use epigrowth_text::counted;

/// Well above the most groups that a model may have.
const MAX_ROWS: usize = 600;

struct Cell {
    text: String,
    reading: Reading,
}

struct Line {
    cells: Vec<Cell>,
    origin: Origin,
}

pub(crate) fn read(document: &Document) -> Result<Matrix, Error> {
    let mut table = Table::open(document, Expected::new(&|_| false))?;
    let lines = lines(&mut table)?;
    let (has_header, has_row_labels) = labelling(&lines, table.frame());
    let body = &lines[usize::from(has_header)..];
    let skipped = usize::from(has_row_labels);
    let column_labels = has_header
        .then(|| lines[0].cells[skipped..].iter().map(|cell| cell.text.clone()).collect());
    let row_labels =
        has_row_labels.then(|| body.iter().map(|line| line.cells[0].text.clone()).collect());
    let labelled = Matrix::from(Vec::new()).labelled(row_labels, column_labels);
    require_square(&labelled, body.len(), lines[0].cells.len() - skipped)
        .map_err(|error| error.at(&lines[0].origin))?;

    let mut matrix = labelled;
    for (row, line) in body.iter().enumerate() {
        let number = |(column, cell): (usize, &Cell)| {
            cell.number().map_err(|problem| {
                let row = name("row", matrix.row_labels.as_deref(), row);
                let column = name("column", matrix.column_labels.as_deref(), column);
                Error::invalid(format!("the cell in {row} and {column} {problem}")).at(&line.origin)
            })
        };
        let numbers =
            line.cells[skipped..].iter().enumerate().map(number).collect::<Result<_, _>>()?;
        matrix.rows.push(numbers);
    }
    Ok(matrix)
}

/// Every line, and first any header. Labels may be numbers, so only the whole shows which is which.
fn lines(table: &mut Table) -> Result<Vec<Line>, Error> {
    table.demote_header();
    let columns: Vec<usize> = table.columns().collect();
    let mut lines = Vec::new();
    if let Some(frame) = table.frame() {
        let name =
            |&own: &usize| Cell { text: frame.columns()[own].name.clone(), reading: Reading::Text };
        lines.push(Line { cells: columns.iter().map(name).collect(), origin: table.origin(0) });
    }
    while let Some(row) = table.next_row()? {
        if lines.len() == MAX_ROWS {
            return Err(
                row.fault(0, "there are too many rows for a matrix with one for each group")
            );
        }
        let cell =
            |&column: &usize| Cell { text: row.text(column).into(), reading: row.read(column) };
        lines.push(Line { cells: columns.iter().map(cell).collect(), origin: row.origin(0) });
    }
    Ok(lines)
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

fn require_square(labelled: &Matrix, rows: usize, columns: usize) -> Result<(), Error> {
    let mut labels = labelled.row_labels.iter().chain(&labelled.column_labels).flatten();
    if let Some(total) = labels.find(|label| is_total(label)) {
        return Err(Error::invalid(format!(
            "{total:?} looks like a total, not a group; delete its row or column"
        )));
    } else if rows == columns {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "the matrix has {} and {}, apart from labels; give it a row and a column for each group",
        counted(rows as u64, "row"),
        counted(columns as u64, "column")
    )))
}

fn name(what: &str, labels: Option<&[String]>, index: usize) -> String {
    match labels {
        Some(labels) => format!("the {what} of {:?}", labels[index]),
        None => format!("{what} {}", index + 1),
    }
}

impl Cell {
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
