//! A test that the rows of a table must pass, such as `distance<=4`.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use epigrowth::Error;

use crate::table::{Reading, Row, Table};

pub(crate) struct Condition {
    column: usize,
    accepted: &'static [Ordering],
    text: String,
    number: Option<f64>,
}

/// Those that begin with another come first.
const OPERATORS: [(&str, &[Ordering]); 7] = [
    ("<=", &[Less, Equal]),
    (">=", &[Greater, Equal]),
    ("!=", &[Less, Greater]),
    ("==", &[Equal]),
    ("=", &[Equal]),
    ("<", &[Less]),
    (">", &[Greater]),
];

impl Condition {
    pub(crate) fn parse(condition: &str, table: &Table) -> Result<Self, Error> {
        let (column, rest) = condition.split_at(condition.find(['<', '>', '=', '!']).unwrap_or(0));
        let found = OPERATORS
            .into_iter()
            .find_map(|(symbol, accepted)| Some((rest.strip_prefix(symbol)?.trim(), accepted)));
        let Some((value, accepted)) = found.filter(|(value, _)| {
            !column.trim().is_empty() && !value.is_empty() && !value.starts_with(['<', '>', '='])
        }) else {
            return Err(Error::invalid(format!(
                "a condition is a column, one of < <= > >= = and !=, and a value, such as distance<=4; got {condition:?}"
            )));
        };
        let number = value.parse().ok().filter(|number: &f64| !number.is_nan());
        let (column, text) = (table.column(column)?, value.trim_matches(['"', '\'']).to_owned());
        // As text, 10 comes before 9.
        let holds_numbers =
            || table.preview(column).any(|cell| cell.replace(',', ".").parse::<f64>().is_ok());
        if number.is_none()
            && accepted.contains(&Less) != accepted.contains(&Greater)
            && holds_numbers()
        {
            return Err(Error::invalid(format!(
                "{} holds numbers, so compare it with one, such as 4.5; got {value:?}",
                table.label(column)
            )));
        }
        Ok(Self { column, accepted, text, number })
    }

    /// Numbers are compared as numbers. Anything else is compared as text, which suits ISO dates.
    pub(crate) fn holds(&self, row: Row<'_>) -> Result<bool, Error> {
        let is_ordering = self.accepted.contains(&Less) != self.accepted.contains(&Greater);
        let order = match self.number.map(|number| (row.read(self.column), number)) {
            Some((Reading::Number(cell), number)) => cell.partial_cmp(&number).unwrap_or(Equal),
            Some((Reading::Ambiguous, _)) => return Err(row.ambiguous(self.column)),
            Some(_) if is_ordering => {
                let message = format!(
                    "this cell is not a number, so it cannot be compared with {}; mend it, or delete the row",
                    self.text
                );
                return Err(row.fault(self.column, message));
            }
            _ => (*row.text(self.column)).cmp(&self.text),
        };
        Ok(self.accepted.contains(&order))
    }
}
