use epigrowth::fit::Fit;
use epigrowth::text::significant;

use crate::{Colour, Figure, Marker, Panel, Scale, Series};

/// Where a count of 0 is drawn, since a log scale has no 0.
const NONE: f64 = 0.5;

/// The counts on a log scale, with the window, the fit and its band.
pub fn fit(fit: &Fit) -> Figure {
    let (chart, length) = (fit.chart(), fit.chart().window.len());
    // A long series would squeeze the window into a sliver.
    let shown = chart.window.start.saturating_sub(2 * length.max(15))
        ..chart.counts.len().min(chart.window.end + 4 * length.max(15));
    let counts = |is_inside: bool| {
        shown
            .clone()
            .filter(move |place| chart.window.contains(place) == is_inside)
            .map(|place| chart.counts[place])
    };
    let lowest =
        chart.counts.iter().map(|point| point[1]).filter(|&cases| cases > 0.0).fold(1.0, f64::min);
    let marks = |colour, is_inside, label: &str| {
        let (some, none): (Vec<_>, Vec<_>) = counts(is_inside).partition(|&[_, cases]| cases > 0.0);
        let none: Vec<_> = none.into_iter().map(|[time, _]| [time, NONE * lowest]).collect();
        let some =
            (!some.is_empty()).then(|| Series::markers(colour, Marker::Circle, some).label(label));
        let none = (!none.is_empty()).then(|| {
            Series::markers(colour, Marker::Cross, none).label(format!("no case, {label}"))
        });
        some.into_iter().chain(none)
    };
    let edge =
        |which: usize| chart.band.iter().map(move |point| [point[0], point[which].max(1e-30)]);
    let per = fit.time_unit.map(|unit| format!(" per {unit}")).unwrap_or_default();
    let rate = significant(fit.growth_rate.estimate, 3).replace('-', "−");
    let across = match (fit.time_unit, &chart.origin) {
        (Some(unit), Some(origin)) => format!("{unit}s since {origin}"),
        (Some(unit), None) => format!("time ({unit}s)"),
        (None, _) => "time".into(),
    };
    let ends = [chart.band.first(), chart.band.last()].into_iter().flatten();
    let (up, floor) = (Scale::new("new cases").log(true), 0.5 * NONE * lowest);
    let up = if edge(2).any(|[_, cases]| cases < floor) { up.from(floor) } else { up };
    let panel = Panel::new(Scale::new(across), up)
        .with(ends.map(|end| Series::upright(end[0])))
        .with([Series::area(Colour::Vermilion, edge(2).chain(edge(3).rev())).label(format!(
            "{}% band",
            significant(100.0 * fit.level, 4).trim_end_matches('0').trim_end_matches('.')
        ))])
        .with(marks(Colour::Grey, false, "outside"))
        .with(marks(Colour::Blue, true, "in the window"))
        .with([Series::line(Colour::Vermilion, edge(1)).label(format!("r = {rate}{per}"))]);
    Figure::new([panel], 1)
        .title(Some(&format!("Growth from {} to {}", fit.window.from, fit.window.to)))
}
