//! A situation report, with a line for each of several places.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use epigrowth_model::{Error, Note, choice, write_notes};
use epigrowth_text::{counted, interval_header, printable, significant, write_table};
use serde::Serialize;

use super::report::{cells, count, units};
use super::{Latest, Rt, Trend};
use crate::places;
use crate::report::{exactness_mark, per, write_exactness};

/// What [`RtEstimation::run_each`](crate::RtEstimation::run_each) found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RtByPlace {
    /// One for each place, in order.
    pub series: Vec<NamedRt>,
    /// What a reader should know about all of them.
    pub notes: Vec<Note>,
}

/// The estimates for one place, or why it has none.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct NamedRt {
    /// The name of the place.
    pub name: String,
    /// Its estimates. In JSON those stand beside the name, or else an `error` does.
    #[serde(flatten, serialize_with = "places::result_or_error")]
    pub rt: Result<Rt, Error>,
}

/// An order of places.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// As they were given.
    #[default]
    File,
    /// By the latest growth rate, and so by R, from the highest.
    Growth,
    /// By the chance of growing, from the highest.
    Probability,
    /// By the latest fitted count, from the highest.
    Cases,
    /// By name.
    Name,
}

impl FromStr for Order {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self, Error> {
        let words = [
            ("file", Self::File),
            ("growth", Self::Growth),
            ("probability", Self::Probability),
            ("cases", Self::Cases),
            ("name", Self::Name),
        ];
        choice("sort", word, &words)
    }
}

impl RtByPlace {
    /// The places that have estimates.
    pub fn estimated(&self) -> impl Iterator<Item = (&str, &Rt)> {
        self.series.iter().filter_map(|named| Some((&*named.name, named.rt.as_ref().ok()?)))
    }

    /// Puts the places in an `order`. Those that lack its value come last.
    pub fn sort(&mut self, order: Order) {
        let of_latest: fn(&Latest) -> Option<f64> = match order {
            Order::File => return,
            Order::Name => {
                return self.series.sort_by_cached_key(|named| named.name.to_lowercase());
            }
            Order::Growth => |latest| latest.row.growth_rate?.estimate,
            Order::Probability => |latest| latest.probability_growing,
            Order::Cases => |latest| latest.row.fitted?.estimate,
        };
        let value = |named: &NamedRt| {
            named.rt.as_ref().ok().and_then(|rt| of_latest(&rt.latest)).unwrap_or(f64::MIN)
        };
        self.series.sort_by(|one, other| value(other).total_cmp(&value(one)));
    }
}

impl Display for RtByPlace {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some((_, first)) = self.estimated().next() else { return Ok(()) };
        let [growing, falling, unsure] = [Trend::Growing, Trend::Falling, Trend::Unsure]
            .map(|trend| self.estimated().filter(|(_, rt)| rt.latest.trend == trend).count());
        let all = counted(self.series.len() as u64, "place");
        writeln!(f, "Of {all}: {growing} growing, {falling} falling and {unsure} unsure.\n")?;

        let measure =
            if first.has_model { "R".into() } else { format!("r {}", per(first.time_unit)) };
        let doubling = format!("{} to double or halve", units(first.time_unit));
        let headers = [
            "".into(),
            "time".into(),
            "count".into(),
            measure,
            interval_header(first.level) + exactness_mark(first.is_model_exact),
            doubling,
            "trend".into(),
        ];
        let line = |(name, rt): (&str, &Rt)| {
            let Latest { row, doubling_time, trend, .. } = &rt.latest;
            let [estimate, bounds] = if rt.has_model {
                cells(row.reproduction_number, 2)
            } else {
                cells(row.growth_rate, 3)
            };
            let doubling = doubling_time.map(|time| {
                format!(
                    "{} in {}",
                    if time < 0.0 { "halves" } else { "doubles" },
                    significant(time.abs(), 2)
                )
            });
            vec![
                printable(name),
                row.time.to_string(),
                count(row.count),
                estimate,
                bounds,
                doubling.unwrap_or_default(),
                trend.to_string(),
            ]
        };
        write_table(
            f,
            &[headers.into()].into_iter().chain(self.estimated().map(line)).collect::<Vec<_>>(),
        )?;
        write_exactness(f, first.is_model_exact)?;
        let remarks =
            self.series.iter().map(|own| (&*own.name, own.rt.as_ref().map(|rt| &*rt.notes)));
        places::write_remarks(f, "No estimate", &remarks.collect::<Vec<_>>())?;
        write_notes(f, &self.notes)
    }
}
