//! The medians and the bands of an epidemic over draws of its model.

use epigrowth::EpidemicCurve;
use epigrowth::fit::Interval;

use super::lines::Line;
use super::timeline::{FADED, Timeline};
use super::{TOWERING, capacity_level, capitalised, of_people, up_to};
use crate::band::{self, banded};
use crate::{Figure, Panel, Scale, Series};

/// The quantiles of the rows of some curves.
#[expect(missing_debug_implementations, reason = "it holds a function")]
pub struct Bands<'a> {
    /// The chance that a band covers the truth.
    pub level: f64,
    /// The time and the interval in each row, for the index of a curve, whether its baseline is meant, and the names that
    /// lead to a number within a row's JSON.
    pub rows: &'a RowsOf<'a>,
    /// Whether the dates of the measures differ from draw to draw, and so cannot be marked.
    pub are_dates_drawn: bool,
}

type RowsOf<'a> = dyn Fn(usize, bool, &[&str]) -> Vec<(f64, Interval)> + 'a;

/// One panel's worth: its title, its axis, where its number lies in a row, and any level to mark.
struct Shown<'a> {
    title: String,
    y: Scale,
    path: Vec<&'a str>,
    capacity: Option<f64>,
}

/// As [`curves`](super::curves), with the median and the band over some draws in place of each line.
pub fn curves_with_bands(
    named: &[(&str, &EpidemicCurve)],
    bands: &Bands<'_>,
    until: Option<f64>,
) -> Figure {
    let Some(&(_, own)) = named.first() else { return Figure::new([], 1) };
    let lines = if named.len() == 1 { Line::with_baseline(own) } else { Line::of_scenarios(named) };
    let first_scenario = lines.len() - named.len();
    let rows = |index: usize, path: &[&str]| {
        (bands.rows)(index.saturating_sub(first_scenario), lines[index].is_baseline, path)
    };
    let shown = shown(own);
    let fading = |rows: Vec<(f64, Interval)>| {
        let top = highest(&rows);
        rows.iter().rfind(|(_, own)| own.upper > Some(FADED * top)).map_or(0.0, |(time, _)| *time)
    };
    let end = shown
        .iter()
        .flat_map(|own| (0..lines.len()).map(|index| fading(rows(index, &own.path))))
        .fold(0.0, f64::max);
    let timeline = Timeline::new(own, &lines, until.or(Some(end)));
    let blank = |y: Scale| {
        if bands.are_dates_drawn {
            Panel { spans: Vec::new(), ..timeline.panel(y) }
        } else {
            timeline.panel(y)
        }
    };
    let drawn = |path: &[&str], factor: f64| {
        let of_line = |(index, line): (usize, &Line<'_>)| {
            let scaled = |own: Interval| {
                Interval::of(
                    [own.estimate, own.lower, own.upper].map(|value| Some(factor * value?)),
                )
            };
            let values: Vec<_> = rows(index, path)
                .into_iter()
                .map(|(time, own)| (timeline.x(line.curve, time), scaled(own)))
                .collect();
            let mut series = banded(line.colour, &values);
            let label = if line.is_baseline {
                format!("{}: the median", line.name)
            } else {
                band::label(&line.name, bands.level)
            };
            let median = series.pop().map(|median| line.series(median.points).label(label));
            // A baseline's band would cover those that matter.
            series.retain(|_| !line.is_baseline);
            series.into_iter().chain(median)
        };
        lines.iter().enumerate().flat_map(of_line).collect::<Vec<Series>>()
    };
    let panel = |Shown { title, y, path, capacity }: &Shown<'_>| {
        let factor = if y.has_people { 1.0 } else { 100.0 };
        let top = |from: usize| {
            (from..lines.len())
                .map(|index| factor * highest(&rows(index, path)))
                .fold(capacity.unwrap_or(0.0), f64::max)
        };
        let top = if top(0) > TOWERING * top(first_scenario) && !own.measures.is_empty() {
            1.2 * top(first_scenario)
        } else {
            top(0)
        };
        blank(up_to(y.clone(), top))
            .title(title)
            .with(drawn(path, factor))
            .with(capacity.map(capacity_level))
    };
    let mut panels: Vec<Panel> = shown.iter().map(panel).collect();
    if named.iter().any(|(_, curve)| !curve.measures.is_empty()) {
        let panel = blank(Scale::new("reproduction number").from(0.0)).title("R over time");
        panels.push(panel.with([Series::level(1.0)]).with(drawn(&["reproduction_number"], 1.0)));
    }
    let columns = if panels.len() == 4 { 2 } else { 3 };
    Figure::new(panels, columns).title(own.name.as_deref())
}

/// The infections, and the incidence and any occupancy of each outcome.
fn shown(curve: &EpidemicCurve) -> Vec<Shown<'_>> {
    let unit = curve.time_unit;
    let mut all = Vec::new();
    for outcome in &curve.outcomes {
        let (title, has_stay) = (capitalised(&outcome.name), outcome.everyone.has_stay());
        let path = |field| vec!["outcomes", &outcome.name, field];
        let staying = has_stay.then(|| Shown {
            title: format!("{title}: occupancy"),
            y: of_people("people at once"),
            path: path("occupancy"),
            capacity: outcome.capacity,
        });
        all.push(Shown {
            title,
            y: of_people(format!("people per {unit}")),
            path: path("incidence"),
            capacity: outcome.capacity.filter(|_| !has_stay),
        });
        all.extend(staying);
    }
    if all.is_empty() {
        let y = Scale::new(format!("infected per {unit} (% of everyone)"));
        all.push(Shown {
            title: curve.caveat().unwrap_or_default().into(),
            y,
            path: vec!["incidence"],
            capacity: None,
        });
    }
    all
}

/// The highest upper bound.
fn highest(rows: &[(f64, Interval)]) -> f64 {
    rows.iter().filter_map(|(_, own)| own.upper).fold(0.0, f64::max)
}
