//! A [`Posterior`] in words and tables.

use std::fmt::{self, Display, Formatter};

use epigrowth_counts::Interval;
use epigrowth_model::write_notes;
use epigrowth_text::{
    interval_header, number, people, percent, printable, significant, write_paragraph, write_table,
};

use crate::{Diagnostics, KeyEstimate, Posterior, Row, SeriesFit};

/// The most steps of a forecast that the text shows for each series.
const SHOWN: usize = 8;

impl Display for Posterior {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.name.iter().try_for_each(|name| writeln!(f, "{}\n", printable(name)))?;
        let interval = interval_header(self.level);
        let table =
            |headers: &[&str], rows: &mut dyn Iterator<Item = Vec<String>>| -> Vec<Vec<String>> {
                [headers.iter().map(|&own| own.into()).collect()].into_iter().chain(rows).collect()
            };
        write_table(
            f,
            &table(
                &["", "median", &interval, "in the prior"],
                &mut self.estimates.iter().map(|own| key(own, self.level)),
            ),
        )?;
        writeln!(f)?;
        write_table(
            f,
            &table(
                &["series", "counts", "from", "to", "noise", "wandering"],
                &mut self.series.iter().map(|own| self.line(own)),
            ),
        )?;
        if !self.forecast.is_empty() {
            let of_series = self.forecast.chunk_by(|one, next| one.series == next.series);
            let mut shown = of_series
                .flat_map(|rows| rows.iter().rev().step_by(stride(rows.len())).rev())
                .map(forecast);
            writeln!(f)?;
            write_table(f, &table(&["series", "time", "forecast", &interval], &mut shown))?;
        }
        let Diagnostics { draws, effective_draws, .. } = self.diagnostics;
        write_paragraph(
            f,
            &format!(
                "The chains converged. Their {draws} draws are worth {effective_draws} independent ones."
            ),
        )?;
        write_notes(f, &self.notes)
    }
}

impl Posterior {
    fn line(&self, series: &SeriesFit) -> Vec<String> {
        let mut times = self
            .rows
            .iter()
            .filter(|row| row.series == series.name)
            .map(|row| row.time.to_string());
        let share = |share: f64| if share > 0.0 { percent(share) } else { "none".into() };
        vec![
            printable(&series.name),
            series.counts.to_string(),
            times.next().unwrap_or_default(),
            times.next_back().unwrap_or_default(),
            share(series.overdispersion.sqrt()),
            share(series.wandering.unwrap_or(0.0)),
        ]
    }
}

/// How many steps lie between two that are shown. A week apart, they have the same weekday.
fn stride(steps: usize) -> usize {
    if steps > SHOWN { steps.div_ceil(SHOWN).next_multiple_of(7) } else { 1 }
}

fn key(estimate: &KeyEstimate, level: f64) -> Vec<String> {
    let written = |value: f64| match estimate.dates {
        Some(_) => estimate.clock.name(value),
        None if value >= 1e3 => people(value),
        None => significant(value, 3 + usize::from(estimate.sd < 0.02 * estimate.median.abs())),
    };
    let range = |ends: [f64; 2]| ends.map(written).join(" to ");
    let in_prior =
        [0.5 - level / 2.0, 0.5 + level / 2.0].map(|share| estimate.prior_quantile(share));
    vec![
        printable(&estimate.label()),
        written(estimate.median),
        range([estimate.lower, estimate.upper]),
        range(in_prior),
    ]
}

fn forecast(row: &Row) -> Vec<String> {
    let Interval { estimate, lower, upper, .. } = row.predicted;
    let [estimate, lower, upper] =
        [estimate, lower, upper].map(|own| own.map_or(number(None), |own| format!("{own:.0}")));
    vec![printable(&row.series), row.time.to_string(), estimate, format!("{lower} to {upper}")]
}
