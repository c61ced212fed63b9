//! Labels and numbers, as CSV that another processor's last bit does not unsettle.

use anyhow::Result;

pub(crate) struct Table {
    pub(crate) headers: Vec<&'static str>,
    pub(crate) rows: Vec<Vec<Cell>>,
}

#[derive(Clone)]
pub(crate) enum Cell {
    Text(String),
    Number(f64),
}

const DIGITS: usize = 10;
/// A stored number may differ by its own rounding, and by as much again for the solver.
const TOLERANCE: f64 = 1e-9;

/// What rounding leaves of a growth rate of 0 is 0.
pub(crate) fn rounded(number: f64, digits: usize) -> f64 {
    if number.abs() < 1e-12 {
        0.0
    } else {
        format!("{number:.*e}", digits - 1).parse().unwrap_or(number)
    }
}

impl Cell {
    fn text(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number(number) => rounded(*number, DIGITS).to_string(),
        }
    }

    fn matches(&self, stored: &str) -> bool {
        match self {
            Self::Text(text) => text == stored,
            Self::Number(number) => stored
                .parse::<f64>()
                .is_ok_and(|stored| (stored - number).abs() <= TOLERANCE * number.abs() + 1e-12),
        }
    }
}

impl Table {
    pub(crate) fn csv(&self) -> Result<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(&self.headers)?;
        self.rows.iter().try_for_each(|row| writer.write_record(row.iter().map(Cell::text)))?;
        Ok(writer.into_inner()?)
    }

    /// The first line on which `stored` differs from this table, and what should stand there.
    pub(crate) fn difference(&self, stored: &[u8]) -> Option<(usize, String)> {
        let header: Vec<Cell> =
            self.headers.iter().map(|&header| Cell::Text(header.into())).collect();
        let mut records =
            csv::ReaderBuilder::new().has_headers(false).from_reader(stored).into_records();
        for (row, line) in [&header].into_iter().chain(&self.rows).zip(1..) {
            let is_same = |record: csv::StringRecord| {
                record.len() == row.len()
                    && row.iter().zip(&record).all(|(cell, stored)| cell.matches(stored))
            };
            if !records.next().and_then(Result::ok).is_some_and(is_same) {
                return Some((line, row.iter().map(Cell::text).collect::<Vec<_>>().join(",")));
            }
        }
        records.next().map(|_| (self.rows.len() + 2, "nothing".into()))
    }
}

#[test]
fn a_last_digit_is_no_difference_but_the_eighth_is() {
    let table = Table {
        headers: vec!["name", "r"],
        rows: vec![vec![Cell::Text("a".into()), Cell::Number(1.0 / 3.0)]],
    };
    let line = |stored: &str| table.difference(stored.as_bytes()).map(|(line, _)| line);
    let stored = [
        "name,r\na,0.3333333334\n",
        "name,r\na,0.33333334\n",
        "name,r\n",
        "name,r\na,0.3333333333\nb,1\n",
        "",
    ];
    assert_eq!(stored.map(line), [None, Some(2), Some(2), Some(3), Some(1)]);
}
