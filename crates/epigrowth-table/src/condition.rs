use std::cmp::Ordering::{self, Equal, Greater, Less};

use epigrowth::Error;

use crate::date::{DateOrder, Pair, Stamp};
use crate::frame::Cells;
use crate::spelling::are_alike;
use crate::table::{Reading, Row, Table};

/// A test of one column, such as `distance<=4`.
pub struct Condition {
    column: usize,
    accepted: &'static [Ordering],
    text: String,
    number: Option<f64>,
    time: Option<Stamp>,
}

/// The comparison operators. One that begins with another comes before it.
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
    fn parse(condition: &str, table: &Table) -> Result<Self, Error> {
        let (column, rest) = condition.split_at(condition.find(['<', '>', '=', '!']).unwrap_or(0));
        let found = OPERATORS
            .into_iter()
            .find_map(|(symbol, accepted)| Some((rest.strip_prefix(symbol)?.trim(), accepted)));
        let is_value = |value: &str| !value.is_empty() && !value.starts_with(['<', '>', '=']);
        let found = found.filter(|(value, _)| !column.trim().is_empty() && is_value(value));
        let Some((value, accepted)) = found else {
            return Err(Error::invalid(format!(
                "a condition is a column, one of < <= > >= = and !=, and a value, \
                 such as distance<=4; got {condition:?}"
            )));
        };
        let number = value.parse().ok().filter(|number: &f64| !number.is_nan());
        let column = table.column(column)?;
        let mut text = value.trim_matches(['"', '\'']).to_owned();
        if matches!(table.cells(column), Some(Cells::Booleans(_))) {
            text.make_ascii_lowercase();
        }
        let time = iso_time(&text);
        if number.is_none() && is_ordering(accepted) && time.is_none() {
            return Err(Error::invalid(format!(
                "only numbers, such as 4.5, and dates, such as 2020-03-01, \
                 can be put in order; got {value:?}"
            )));
        }
        Ok(Self { column, accepted, text, number, time })
    }

    /// Parses conditions on the columns of `table`.
    pub fn parse_all(conditions: &[String], table: &Table) -> Result<Vec<Self>, Error> {
        conditions.iter().map(|condition| Self::parse(condition, table)).collect()
    }

    /// Whether a row meets every condition.
    #[inline]
    pub fn all_hold(conditions: &[Self], row: Row<'_>) -> Result<bool, Error> {
        conditions.iter().try_fold(true, |so_far, condition| Ok(so_far && condition.holds(row)?))
    }

    /// The name that this asks for, and the row's, if that is only spelt another way.
    pub fn near_miss(&self, row: Row<'_>) -> Option<[String; 2]> {
        let asks_for_name = self.accepted == [Equal] && self.number.is_none();
        let cell = asks_for_name.then(|| row.text(self.column))?;
        (cell != self.text && are_alike(&cell, &self.text))
            .then(|| [self.text.clone(), cell.into_owned()])
    }

    /// A cell with no value is neither more nor less than anything.
    fn holds(&self, row: Row<'_>) -> Result<bool, Error> {
        let is_ordering = is_ordering(self.accepted);
        if is_ordering && row.read(self.column) == Reading::Missing {
            return Ok(false);
        }
        if let Some(time) = self.time
            && let Some(order) =
                iso_time(&row.text(self.column)).and_then(|cell| order_in_time(cell, time))
        {
            return Ok(self.accepted.contains(&order));
        }
        let order = match self.number.map(|number| (row.read(self.column), number)) {
            Some((Reading::Number(cell), number)) => cell.partial_cmp(&number).unwrap_or(Equal),
            Some((Reading::Ambiguous, _)) => return Err(row.ambiguous(self.column)),
            _ if is_ordering => {
                let message = format!(
                    "this cell cannot be put in order with {}; mend it, or delete the row",
                    self.text
                );
                return Err(row.fault(self.column, message));
            }
            _ => (*row.text(self.column)).cmp(&self.text),
        };
        Ok(self.accepted.contains(&order))
    }
}

fn is_ordering(accepted: &[Ordering]) -> bool {
    accepted.contains(&Less) != accepted.contains(&Greater)
}

/// A date that starts with its year, and so cannot be read in two ways.
fn iso_time(text: &str) -> Option<Stamp> {
    let starts_with_year =
        matches!(text.as_bytes(), [b'0'..=b'9', _, _, _, b'-' | b'/', _, _, _, ..]);
    starts_with_year.then(|| Stamp::parse(text, Pair::Month))?.filter(|stamp| stamp.length <= 1)
}

/// A date with no time of day stands for that whole day.
fn order_in_time(cell: Stamp, value: Stamp) -> Option<Ordering> {
    let days = cell.in_zone(value.offset).days(DateOrder::DayFirst)?;
    let days = if value.length == 1 { days.floor() } else { days };
    days.partial_cmp(&value.days(DateOrder::DayFirst)?)
}
