//! An [`Rt`] in words and tables.

use std::fmt::{self, Display, Formatter};

use epigrowth_model::{TimeUnit, write_notes};
use epigrowth_text::{exact, interval_header, significant, write_paragraph, write_table};

use super::{Latest, Rt, RtRow, Trend};
use crate::Interval;
use crate::report::{exactness_mark, per, write_exactness};

/// The most rows that the text shows.
const SHOWN: usize = 12;

impl Display for Trend {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Growing => "growing",
            Self::Falling => "falling",
            Self::Unsure => "unsure",
        })
    }
}

impl Display for Rt {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Latest { row, probability_growing, trend, .. } = &self.latest;
        let verdict = match trend {
            Trend::Unsure => "it is not clear whether the epidemic is growing".into(),
            trend => format!("the epidemic is {trend}"),
        };
        writeln!(f, "At {}, {verdict}.\n", row.time)?;
        let interval = interval_header(self.level);
        let labelled = |label: String, cells: [String; 2]| {
            [label].into_iter().chain(cells).collect::<Vec<_>>()
        };
        let mut latest = vec![labelled(String::new(), ["estimate".into(), interval.clone()])];
        let (mark, [estimate, bounds]) =
            (exactness_mark(self.is_model_exact), cells(row.reproduction_number, 2));
        latest
            .extend(self.has_model.then(|| vec!["R".into(), estimate, bounds, mark.trim().into()]));
        let of_r = interval.clone() + mark;
        latest.push(labelled(
            format!("growth rate ({})", per(self.time_unit)),
            cells(row.growth_rate, 3),
        ));
        latest.extend(self.latest.doubling_time.map(|time| {
            let label = format!(
                "{} time ({})",
                if time < 0.0 { "halving" } else { "doubling" },
                units(self.time_unit)
            );
            let times = row
                .growth_rate
                .filter(|_| *trend != Trend::Unsure)
                .and_then(|rate| rate.lower.zip(rate.upper))
                .map(|(lower, upper)| {
                    let [one, other] =
                        [lower, upper].map(|rate| std::f64::consts::LN_2 / rate.abs());
                    format!(
                        "{} to {}",
                        significant(one.min(other), 3),
                        significant(one.max(other), 3)
                    )
                });
            labelled(label, [significant(time.abs(), 3), times.unwrap_or_default()])
        }));
        latest.push(labelled(
            "chance that it is growing".into(),
            [chance(*probability_growing), String::new()],
        ));
        write_table(f, &latest)?;

        // Rows a week apart have the same weekday, and so can be compared.
        let stride = self.rows.len().div_ceil(SHOWN);
        let stride = if stride > 3 { stride.next_multiple_of(7) } else { stride };
        let mut headers = vec!["time", "count", "fitted", "growth rate", &interval];
        headers.extend(self.has_model.then_some(["R", &of_r]).into_iter().flatten());
        let line = |row: &RtRow| {
            let [fitted, _] = cells(row.fitted, 0);
            let reproduction = self.has_model.then(|| cells(row.reproduction_number, 2));
            [row.time.to_string(), count(row.count), fitted]
                .into_iter()
                .chain(cells(row.growth_rate, 3))
                .chain(reproduction.into_iter().flatten())
                .collect()
        };
        let shown = self.rows.iter().rev().step_by(stride).rev().map(line);
        writeln!(f)?;
        write_table(
            f,
            &[headers.into_iter().map(String::from).collect()]
                .into_iter()
                .chain(shown)
                .collect::<Vec<_>>(),
        )?;
        if stride > 1 {
            write_paragraph(
                f,
                &format!("One row in {stride} is shown. The JSON and the CSV have them all."),
            )?;
        }
        if !self.forecast.is_empty() {
            let lines =
                self.forecast.iter().map(|own| labelled(own.time.to_string(), cells(own.count, 0)));
            writeln!(f)?;
            write_table(
                f,
                &[labelled("time".into(), ["forecast".into(), interval])]
                    .into_iter()
                    .chain(lines)
                    .collect::<Vec<_>>(),
            )?;
        }
        write_exactness(f, self.is_model_exact)?;
        if !self.has_model {
            write_paragraph(f, "For R, give a model of the infection too.")?;
        }
        write_notes(f, &self.notes)
    }
}

/// An estimate and its bounds, with so many `decimals`.
pub(super) fn cells(interval: Option<Interval>, decimals: usize) -> [String; 2] {
    let number =
        |value: Option<f64>| value.map_or("n/a".into(), |value| format!("{value:.decimals$}"));
    let bounds = interval.map(|own| format!("{} to {}", number(own.lower), number(own.upper)));
    [number(interval.and_then(|own| own.estimate)), bounds.unwrap_or_default()]
}

pub(super) fn count(cases: Option<f64>) -> String {
    cases.map_or("n/a".into(), |cases| exact((100.0 * cases).round() / 100.0))
}

pub(super) fn chance(chance: Option<f64>) -> String {
    match chance {
        None => "n/a".into(),
        Some(..0.01) => "under 1%".into(),
        Some(0.99..) => "over 99%".into(),
        Some(chance) => format!("{:.0}%", 100.0 * chance),
    }
}

pub(super) fn units(unit: Option<TimeUnit>) -> String {
    unit.map_or("units".into(), |unit| format!("{unit}s"))
}
