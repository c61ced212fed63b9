//! A posterior: each series beside what the model would report, and each key's prior beside its posterior.

use epigrowth::fit::Clock;
use epigrowth::inference::{Histogram, KeyEstimate, Posterior, Row, SeriesFit};

use crate::band::banded;
use crate::series::{Bar, point, steps};
use crate::{Colour, Dash, Figure, Marker, Panel, Scale, Series};

/// The most series that fit on a page.
const MAX_SERIES: usize = 36;

/// A panel for each series with its predictive band and any forecast, and one for each key.
pub fn posterior(posterior: &Posterior) -> Figure {
    let series = posterior.series.iter().take(MAX_SERIES).map(|own| counts(posterior, own));
    let panels: Vec<Panel> = series.chain(posterior.estimates.iter().map(key)).collect();
    let columns = match panels.len() {
        ..=4 => 2,
        5..=12 => 3,
        count => (count as f64).sqrt().ceil() as usize,
    };
    let figure = Figure::new(panels, columns).title(posterior.name.as_deref());
    if columns > 4 { figure.small() } else { figure }
}

fn counts(posterior: &Posterior, series: &SeriesFit) -> Panel {
    let [rows, forecast] = [&posterior.rows, &posterior.forecast]
        .map(|all| all.iter().filter(|row| row.series == series.name).collect::<Vec<_>>());
    // Blank rows at the start show nothing.
    let rows = &rows[rows.iter().position(|row| row.count.is_some()).unwrap_or(0)..];
    let level = epigrowth::text::level(posterior.level);
    let band = |colour, rows: &[&Row], name: &str| {
        let mut parts = banded(
            colour,
            &rows.iter().map(|row| (row.position, Some(row.predicted))).collect::<Vec<_>>(),
        );
        parts.pop();
        parts.into_iter().map(|part| part.label(format!("{level} {name}"))).collect::<Vec<_>>()
    };
    let all = || rows.iter().chain(&forecast);
    let curve =
        Series::line(Colour::Blue, all().map(|row| point(row.position, row.expected.estimate)))
            .label("median curve");
    let counted = rows.iter().filter_map(|row| Some([row.position, row.count?]));
    let highest = |of: fn(&Row) -> Option<f64>| all().filter_map(|row| of(row)).fold(1.0, f64::max);
    let bulk = highest(|row| row.count).max(highest(|row| row.expected.estimate));
    let y = Scale::new(if series.is_occupancy { "people at once" } else { "people in each step" })
        .from(0.0)
        .to(1.04 * highest(|row| row.predicted.upper).clamp(bulk, 1.8 * bulk));
    let x = match series.clock {
        Clock::Numbers(unit) => {
            Scale::new(format!("time ({}s)", unit.unwrap_or(posterior.time_unit)))
        }
        _ => Scale { has_dates: true, ..Scale::new("") },
    };
    Panel::new(x, Scale { has_people: true, ..y })
        .title(&series.name)
        .with(band(Colour::Blue, rows, "predictive band"))
        .with(band(Colour::Green, &forecast, "forecast"))
        .with([
            curve,
            Series::markers(Colour::Black, Marker::Circle, counted).label("counts").crowd(),
        ])
}

fn key(estimate: &KeyEstimate) -> Panel {
    let Histogram { edges, prior, posterior, is_log, .. } = estimate.histogram();
    let bars = edges.array_windows().zip(&posterior).map(|(&[from, to], share)| Bar {
        from,
        to,
        height: 100.0 * share,
    });
    let outline = steps(bars);
    let middles = edges
        .array_windows()
        .map(|&[from, to]| if is_log { (from * to).sqrt() } else { from.midpoint(to) });
    let prior = Series::line(
        Colour::Grey,
        middles.zip(prior).map(|(middle, share)| [middle, 100.0 * share]),
    );
    let x =
        Scale { has_dates: estimate.dates.is_some(), ..Scale::new(estimate.label()).log(is_log) };
    Panel::new(x, Scale::new("share in each bin (%)").from(0.0)).with([
        Series::area(Colour::Vermilion, outline.clone()),
        Series::line(Colour::Vermilion, outline).label("posterior"),
        prior.dash(Dash::Dashed).label("prior"),
    ])
}
