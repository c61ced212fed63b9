//! The main results of an answer, by which scenarios and draws are compared.

use epigrowth_model::{Clock, TimeUnit};
use epigrowth_text::{DIGITS, number, people, significant};

/// One main result.
#[derive(Clone, Debug)]
pub struct Headline {
    pub(crate) label: String,
    /// The names that lead to it in the answer's JSON.
    pub(crate) path: Vec<String>,
    pub(crate) style: Style,
    /// Its value at the model's own values, with any standard error.
    pub(crate) text: String,
}

/// How a number is written.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Style {
    Plain,
    Share,
    People,
    Time(Clock),
}

impl Headline {
    pub(crate) fn new(
        label: impl Into<String>,
        path: &[&str],
        style: Style,
        value: Option<f64>,
    ) -> Self {
        Self {
            label: label.into(),
            path: path.iter().map(|&name| name.into()).collect(),
            style,
            text: style.written(value, DIGITS),
        }
    }

    /// Those of an outcome: its total, and any highest incidence and occupancy.
    pub(crate) fn of_outcome(
        name: &str,
        unit: TimeUnit,
        total: f64,
        peak: Option<f64>,
        fullest: Option<f64>,
    ) -> impl Iterator<Item = Self> {
        let all: [(String, &[&str], _); 3] = [
            ("in all".into(), &["total"], Some(total)),
            (format!("most in a {unit}"), &["peak", "incidence"], peak),
            ("most at once".into(), &["peak_occupancy", "people"], fullest),
        ];
        all.into_iter().filter(|(.., count)| count.is_some()).map(move |(what, path, count)| {
            Self::new(
                format!("{name}, {what}"),
                &[&["outcomes", name], path].concat(),
                Style::People,
                count,
            )
        })
    }
}

impl Style {
    pub(crate) fn written(self, value: Option<f64>, digits: usize) -> String {
        let Some(value) = value else { return number(None) };
        match self {
            Self::Plain => significant(value, digits),
            Self::Share => significant(100.0 * value, digits) + "%",
            Self::People if value.abs() < 1e3 => significant(value, digits),
            Self::People => {
                let unit = 10_f64.powi(value.abs().log10() as i32 + 1 - digits as i32);
                format!(
                    "{}{}",
                    if value < 0.0 { "-" } else { "" },
                    people((value.abs() / unit).round() * unit)
                )
            }
            Self::Time(clock) => clock.name(value),
        }
    }
}
