//! The file of a `survey` network.

use std::collections::BTreeMap;
use std::path::Path;

use epigrowth::{Error, Survey};

use crate::table::{Expected, Reading, Table};

const TOTALS: [&str; 5] = ["total", "totals", "grand total", "sum", "mean"];
const USUAL: [&str; 4] = ["degree", "degrees", "contacts", "partners"];

/// A row is a person, or with a column of weights, all who have one degree.
pub(crate) fn read(
    path: &Path,
    column: Option<&str>,
    weights: Option<&str>,
) -> Result<Survey, Error> {
    let names: Vec<String> = column
        .into_iter()
        .chain(weights)
        .filter(|name| name.parse::<usize>().is_err())
        .map(|name| name.trim().to_lowercase())
        .collect();
    let knows = |header: &str| USUAL.contains(&header) || names.iter().any(|name| name == header);
    let mut table = Table::open(path, Expected { are_rows_names: false, knows: &knows })?;
    let weights = weights.map(|name| table.column(name)).transpose()?;
    let is_row_number =
        |column: usize| table.headers().nth(column).is_some_and(|header| header.is_empty());
    let others: Vec<usize> =
        table.columns().filter(|&other| Some(other) != weights && !is_row_number(other)).collect();
    let degrees = match (column, &others[..]) {
        (Some(name), _) => table.column(name)?,
        (None, &[only]) => only,
        (None, _) => {
            let message = format!(
                "say which column has the degrees, with column; there are {}",
                table.labels()
            );
            return Err(Error::invalid(message).at(&table.origin(0)));
        }
    };

    let (mut counts, mut unanswered) = (BTreeMap::<u64, f64>::new(), 0);
    while let Some(row) = table.next_row()? {
        if let Some(&column) = others
            .iter()
            .find(|&&column| TOTALS.iter().any(|word| row.text(column).eq_ignore_ascii_case(word)))
        {
            return Err(
                row.fault(column, "this row looks like a total, not a person; delete it".into())
            );
        }
        let may_be_thousands = [".000", ",000"].iter().any(|end| row.text(degrees).ends_with(end));
        match row.read(degrees) {
            Reading::Missing => unanswered += 1,
            Reading::Number(degree @ 0.0..=1e15) if degree.fract() == 0.0 && !may_be_thousands => {
                *counts.entry(degree as u64).or_default() +=
                    weights.map_or(Ok(1.0), |column| row.non_negative(column, "weight"))?;
            }
            _ => {
                let message = format!(
                    "a degree must be a whole number, 0 or more, in plain digits, got {:?}; mend it, or write NA for no answer",
                    row.text(degrees)
                );
                return Err(row.fault(degrees, message));
            }
        }
    }
    Ok(Survey::new(counts)?.with_unanswered(unanswered))
}
