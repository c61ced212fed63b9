//! A curve as text.

use std::fmt::{self, Display, Formatter};

use epigrowth_system::write_notes;
use epigrowth_text::{
    DIGITS, exact, number, people, printable, significant, write_paragraph, write_table,
};

use super::{CurveTable, multiples};
use crate::{Burden, CurvePoint, EpidemicCurve, Wave};

/// Unless a step was asked for, text has at most this many rows.
const ROWS_IN_TEXT: f64 = 15.0;

impl Display for CurveTable {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let curve = &self.curve;
        if let Some(name) = &curve.name {
            writeln!(f, "{}\n", printable(name))?;
        }
        curve.caveat().iter().try_for_each(|caveat| writeln!(f, "{caveat}:\n"))?;
        write_table(f, &summary(curve))?;
        writeln!(f)?;
        if !curve.outcomes.is_empty() {
            write_table(f, &outcomes(curve))?;
            writeln!(f)?;
        }
        if curve.layers.is_some() {
            write_table(f, &layers(curve))?;
            writeln!(f)?;
        }
        write_table(f, &self.rows_in_text())?;
        // If everyone is immune, there are no seeds.
        let seeds = share(curve.initial_share.min(curve.everyone.final_size));
        let opening = match curve.clock().date_at(0.0) {
            Some(date) => format!("At time 0, which is {date}, {seeds} of everyone is infected."),
            None => format!("At time 0, {seeds} of everyone is infected."),
        };
        let rest = if self.has_own_step { "" } else { " JSON and CSV have more rows." };
        write_paragraph(f, &(opening + rest))?;
        write_notes(f, &curve.notes)
    }
}

/// A row for the peak and the final size of each wave, with any baseline's first.
fn summary(curve: &EpidemicCurve) -> Vec<Vec<String>> {
    let unit = curve.time_unit;
    let headers = [
        String::new(),
        if curve.start.is_some() { "peak".into() } else { format!("peak ({unit})") },
        format!("incidence then (per {unit})"),
        "final size".into(),
    ];
    let row = |label: String, wave: &Wave| {
        let errors = wave.standard_error;
        let peak_errors = errors.and_then(|errors| errors.peak);
        let cell =
            |written: fn(f64, usize) -> String, value: Option<f64>, error: Option<f64>| match (
                value, error,
            ) {
                (None, _) => number(None),
                (Some(value), None) => written(value, DIGITS),
                (Some(value), Some(error)) => {
                    format!("{} ± {}", written(value, DIGITS), written(error, 2))
                }
            };
        vec![
            label,
            match (wave.peak.and_then(|peak| curve.clock().date_at(peak.time)), peak_errors) {
                (Some(date), Some(errors)) => {
                    format!("{date} ± {} {unit}s", significant(errors.time, 2))
                }
                (Some(date), None) => date,
                (None, _) => cell(
                    significant,
                    wave.peak.map(|peak| peak.time),
                    peak_errors.map(|peak| peak.time),
                ),
            },
            cell(
                percentage,
                wave.peak.map(|peak| peak.incidence),
                peak_errors.map(|peak| peak.incidence),
            ),
            cell(percentage, Some(wave.final_size), errors.map(|errors| errors.final_size)),
        ]
    };
    let mut rows = vec![headers.to_vec()];
    for (side, own) in sides(curve) {
        let label = side.map_or("everyone".into(), |side| format!("{side} {}", curve.difference()));
        rows.push(row(label, &own.everyone));
        rows.extend(
            own.groups.iter().map(|(name, wave)| row(format!("  {}", printable(name)), wave)),
        );
    }
    rows
}

/// A row for the total and the peaks of each outcome, with any baseline's first.
fn outcomes(curve: &EpidemicCurve) -> Vec<Vec<String>> {
    let when = |time: Option<f64>| time.map_or(String::new(), |time| curve.clock().name(time));
    let has_stays = curve.outcomes.iter().any(|own| own.everyone.has_stay());
    let mut headers = vec![
        "people".into(),
        "total".into(),
        format!("most in a {}", curve.time_unit),
        "on".into(),
    ];
    headers.extend(["most at once".into(), "on".into()].into_iter().filter(|_| has_stays));
    let row = |label: String, own: &Burden| {
        let peaks = [
            own.peak.map(|peak| (peak.incidence, peak.time)),
            own.peak_occupancy.map(|peak| (peak.people, peak.time)),
        ];
        let cells = peaks.into_iter().take(1 + usize::from(own.has_stay())).flat_map(|peak| {
            [
                peak.map_or(number(None), |(count, _)| people(count)),
                when(peak.map(|(_, time)| time)),
            ]
        });
        [label, people(own.total)].into_iter().chain(cells).collect()
    };
    let mut rows = vec![headers];
    for (side, own) in sides(curve) {
        rows.extend(side.map(|side| vec![format!("{side} {}", curve.difference())]));
        let indent = if side.is_some() { "  " } else { "" };
        rows.extend(
            own.outcomes
                .iter()
                .map(|own| row(format!("{indent}{}", printable(&own.name)), &own.everyone)),
        );
    }
    rows
}

/// A row for each layer's share of all the infections, with any baseline's first.
fn layers(curve: &EpidemicCurve) -> Vec<Vec<String>> {
    let sides = sides(curve);
    let header = |(side, _): &(Option<&str>, _)| {
        side.map_or("share of infections".into(), |side| format!("share {side}"))
    };
    let shares: Vec<_> = sides.iter().map(|(_, own)| own.layers.as_ref()?.overall()).collect();
    let row = |(layer, name): (usize, &String)| {
        let cells = shares
            .iter()
            .map(|own| own.as_ref().map_or(number(None), |own| percentage(own[layer], 3)));
        [printable(name).to_string()].into_iter().chain(cells).collect()
    };
    let names = curve.layers.iter().flat_map(|own| own.names());
    [["layer".into()].into_iter().chain(sides.iter().map(header)).collect()]
        .into_iter()
        .chain(names.enumerate().map(row))
        .collect()
}

/// The baseline and the curve, as "without" and "with", or else the curve alone.
fn sides(curve: &EpidemicCurve) -> Vec<(Option<&'static str>, &EpidemicCurve)> {
    match &curve.baseline {
        Some(baseline) => vec![(Some("without"), baseline), (Some("with"), curve)],
        None => vec![(None, curve)],
    }
}

fn share(share: f64) -> String {
    percentage(share, DIGITS)
}

fn percentage(share: f64, digits: usize) -> String {
    significant(100.0 * share, digits) + "%"
}

impl CurveTable {
    fn rows_in_text(&self) -> Vec<Vec<String>> {
        let end = self.times[self.times.len() - 1];
        let step = self.curve.usual_step(end, ROWS_IN_TEXT);
        let few = multiples(step, (end / step * (1.0 + 1e-12)).floor());
        let (sides, clock) = (sides(&self.curve), self.curve.clock());
        let has_r = !self.curve.measures.is_empty() || clock.start.is_some();
        let headers = sides.iter().flat_map(|(side, _)| {
            ["incidence", "cumulative"]
                .map(|what| side.map_or(what.into(), |side| format!("{what} {side}")))
        });
        let r = if sides.len() > 1 { "R with" } else { "R" };
        let headers = headers.chain(has_r.then(|| r.into()));
        let row = |&time: &f64| {
            let cells = sides.iter().flat_map(|(_, curve)| {
                let CurvePoint { incidence, cumulative } = curve.everyone.at(time);
                // The incidence is good to four digits of the peak, so less than this is nothing.
                let min = curve.everyone.peak.map_or(0.0, |peak| 1e-5 * peak.incidence);
                let written = |own: f64| if own < min { "0%".into() } else { share(own) };
                [incidence.map_or(number(None), written), share(cumulative)]
            });
            let r = has_r.then(|| number(self.curve.reproduction_number(time)));
            let short = [exact(time), significant(time, 8)].into_iter().min_by_key(String::len);
            clock.date_at(time).into_iter().chain(short).chain(cells).chain(r).collect()
        };
        let date = clock.start.map(|_| "date".into());
        let headers = date.into_iter().chain([clock.unit.to_string()]).chain(headers).collect();
        [headers]
            .into_iter()
            .chain(if self.has_own_step { &self.times } else { &few }.iter().map(row))
            .collect()
    }
}
