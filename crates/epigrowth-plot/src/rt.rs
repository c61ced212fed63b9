use epigrowth::fit::{Clock, Rt, RtByPlace, RtRow, Trend};

use crate::band::with_band;
use crate::{Colour, Figure, Marker, Panel, Scale, Series, label};

/// The most places that fit on a page.
const MAX_PANELS: usize = 48;
/// The most rows that a small panel shows.
const RECENT: usize = 120;

/// The counts with the fit and the forecast, above R or else the growth rate.
pub fn rt(rt: &Rt) -> Figure {
    let panels = [counts(rt), growth(rt, &rt.rows)];
    let trend = if rt.latest.trend == Trend::Unsure {
        "may be growing or falling".into()
    } else {
        rt.latest.trend.to_string()
    };
    let title = format!(
        "At {}: {}{trend}",
        rt.latest.row.time,
        latest(rt).map(|own| own + ", ").unwrap_or_default()
    );
    Figure::new(panels, 1).wide().title(Some(&title))
}

/// A small panel for each place, with its latest steps of R or else of the growth rate.
pub fn rt_by_place(places: &RtByPlace) -> Figure {
    let small = |(name, rt): (&str, &Rt)| {
        let row = &rt.latest.row;
        let estimate = row
            .reproduction_number
            .or(row.growth_rate.filter(|_| !rt.has_model))
            .and_then(|own| own.estimate);
        let decimals = if rt.has_model { 2 } else { 3 };
        let title = estimate.map_or(format!("{name}: no estimate"), |own| {
            format!("{name}: {own:.decimals$}, {}", rt.latest.trend)
        });
        growth(rt, &rt.rows[rt.rows.len().saturating_sub(RECENT)..]).title(title)
    };
    let panels: Vec<Panel> = places.estimated().take(MAX_PANELS).map(small).collect();
    let title = match places.series.len() {
        all if all > panels.len() => {
            format!("Recent transmission in the first {} of {all} places", panels.len())
        }
        _ => "Recent transmission in each place".into(),
    };
    let columns = (0.7 * panels.len() as f64).sqrt().ceil() as usize;
    Figure::new(panels, columns.clamp(3, 6)).small().title(Some(&title))
}

fn counts(rt: &Rt) -> Panel {
    let markers = |colour, marker, label, points: &[[f64; 2]]| {
        (!points.is_empty())
            .then(|| Series::markers(colour, marker, points.iter().copied()).label(label).crowd())
    };
    let fitted: Vec<_> = rt.rows.iter().map(|row| (row.position, row.fitted)).collect();
    let forecast: Vec<_> = rt.forecast.iter().map(|own| (own.position, own.count)).collect();
    // A far forecast's upper bound must not flatten the counts.
    let estimates = fitted.iter().chain(&forecast).filter_map(|(_, own)| own.as_ref()?.estimate);
    let highest = rt.used.iter().map(|&[_, cases]| cases).chain(estimates).fold(1.0, f64::max);
    let bounds = fitted.iter().chain(&forecast).filter_map(|(_, own)| own.as_ref()?.upper);
    let top = bounds
        .chain(rt.left_out.iter().map(|&[_, cases]| cases))
        .fold(highest, f64::max)
        .min(1.6 * highest);
    let y = Scale { has_people: true, ..Scale::new("new cases").from(0.0).to(1.04 * top) };
    Panel::new(time_axis(rt, &rt.rows, true), y)
        .with(markers(Colour::Grey, Marker::Circle, "counts", &rt.used))
        .with(markers(
            Colour::Orange,
            Marker::Diamond,
            "left out: backlog or incomplete",
            &rt.left_out,
        ))
        .with(with_band(Colour::Blue, "fit", rt.level, &fitted))
        .with(with_band(Colour::Green, "forecast", rt.level, &forecast))
}

fn growth(rt: &Rt, rows: &[RtRow]) -> Panel {
    let of_row = |row: &RtRow| {
        (row.position, if rt.has_model { row.reproduction_number } else { row.growth_rate })
    };
    let values: Vec<_> = rows.iter().map(of_row).collect();
    let estimates = || values.iter().filter_map(|(_, own)| own.as_ref()?.estimate);
    let (name, threshold, y) = if rt.has_model {
        let highest = estimates().fold(1.0, f64::max);
        let top = values
            .iter()
            .filter_map(|(_, own)| own.as_ref()?.upper)
            .fold(1.15, f64::max)
            .min(1.5 * highest);
        (
            if rt.is_model_exact { "R if the model is exact" } else { "R" },
            1.0,
            Scale::new("R").from(0.0).to(1.04 * top.max(highest)),
        )
    } else {
        let per = rt.time_unit.map(|unit| format!(" (per {unit})")).unwrap_or_default();
        ("growth rate", 0.0, Scale::new(format!("growth rate{per}")))
    };
    let is_whole = rows.len() == rt.rows.len();
    Panel::new(time_axis(rt, rows, is_whole), y).with([Series::level(threshold)]).with(with_band(
        Colour::Vermilion,
        name,
        rt.level,
        &values,
    ))
}

/// An axis from the first of some `rows` to the last, or to the end of the forecast.
fn time_axis(rt: &Rt, rows: &[RtRow], has_forecast: bool) -> Scale {
    let label = match (rt.clock, rt.time_unit) {
        (Clock::Dates, _) => String::new(),
        (_, Some(unit)) => format!("time ({unit}s)"),
        (_, None) => "time".into(),
    };
    let end = rt
        .forecast
        .last()
        .filter(|_| has_forecast)
        .map_or(rt.latest.row.position, |last| last.position);
    let start = rows.first().map_or(end, |first| first.position);
    let margin = 0.01 * (end - start);
    Scale {
        has_dates: rt.clock == Clock::Dates,
        ..Scale::new(label).from(start - margin).to(end + margin)
    }
}

fn latest(rt: &Rt) -> Option<String> {
    let row = &rt.latest.row;
    let (symbol, own) =
        if rt.has_model { ("R", row.reproduction_number?) } else { ("r", row.growth_rate?) };
    let [estimate, lower, upper] = [own.estimate?, own.lower?, own.upper?].map(label::number);
    let per = rt
        .time_unit
        .filter(|_| !rt.has_model)
        .map(|unit| format!(" per {unit}"))
        .unwrap_or_default();
    Some(format!("{symbol} = {estimate} ({lower} to {upper}){per}"))
}
