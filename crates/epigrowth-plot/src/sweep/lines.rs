//! Results against one key, with a series for each setting of the others.

use epigrowth::sweep::{Axis, Output};

use super::grid::{Estimate, Grid, GridAxis};
use super::style::{Appearance, axis_label, threshold};
use super::words;
use crate::series::point;
use crate::{Colour, Marker, Panel, Scale, Series};

/// With no more values than this, each is marked.
const SPARSE: usize = 12;
const MARKERS: [Marker; 3] = [Marker::Circle, Marker::Square, Marker::Triangle];

pub(super) fn panel(grid: &Grid<'_>, along: usize, shown: &[Output]) -> Panel {
    let layout = grid.layout();
    let axis = grid.axis(along);
    let is_categorical = !axis.scale.categories.is_empty();
    // The first point of the grid in each series.
    let starts: Vec<usize> = (0..layout.points() as usize)
        .filter(|point| (point / axis.stride).is_multiple_of(axis.values.len()))
        .collect();
    let has_several_series = starts.len() > 1;

    let frame = frame_of_open_intervals(grid, shown);
    let mut bands = Vec::new();
    let mut lines = Vec::new();
    let mut legend = Vec::new();
    for (index, output) in shown.iter().enumerate() {
        let appearance = Appearance::of(output, layout);
        let marker = (axis.values.len() <= SPARSE).then_some(MARKERS[index % MARKERS.len()]);
        let styled = |colour, points: Vec<[f64; 2]>| match marker {
            Some(marker) if is_categorical => Series::markers(colour, marker, points),
            _ => Series::line(colour, points).dash(appearance.dash(layout)).marked(marker),
        };
        // Categories stand side by side, so that their intervals do not hide each other.
        let middle = (shown.len() - 1) as f64 / 2.0;
        let shift = if is_categorical { 0.08 * (index as f64 - middle) } else { 0.0 };
        let estimates = grid.estimates(output);
        for (&start, &colour) in starts.iter().zip(Colour::ALL) {
            let colour = if has_several_series { colour } else { appearance.colour };
            let curve: Vec<(f64, Estimate)> = curve(&axis, &estimates, start)
                .map(|(x, estimate)| (x + shift, estimate))
                .collect();
            // Bands that overlap turn to mud, so only the first result has one.
            if is_categorical || index == 0 {
                bands.extend(intervals(&curve, colour, is_categorical, frame));
            }
            let points = curve.iter().map(|&(x, estimate)| point(x, estimate.value));
            lines.push(styled(colour, points.collect()));
            if has_several_series && index == 0 {
                legend.push(Series::line(colour, []).label(setting(grid, along, start)));
            }
        }
        let colour = if has_several_series { Colour::Black } else { appearance.colour };
        legend.push(styled(colour, Vec::new()).label(appearance.name));
    }

    let coincides = |output: &Output| coincide(&axis, &grid.estimates(output), &starts);
    let title = if has_several_series && shown.iter().all(coincides) {
        let others: Vec<String> =
            other_axes(grid, along).map(|(_, axis)| words::name(axis.key())).collect();
        format!("The same for every {}", others.join(" and "))
    } else if !layout.has_draws() {
        String::new()
    } else if frame.is_some() {
        "Median, and central 95%, open where draws have no value".into()
    } else if is_categorical || shown.len() == 1 {
        "Median of draws, and central 95%".into()
    } else {
        format!("Median; 95% for {}", Appearance::of(&shown[0], layout).name)
    };
    let y = Scale::new(axis_label(&shown[0], layout));
    let y = match frame {
        Some([low, high]) => y.from(low).to(high),
        None => y.log(needs_log_scale(&lines)),
    };
    Panel::new(axis.scale, y)
        .title(title)
        .with(threshold(&shown[0]).map(Series::level))
        .with(bands)
        .with(lines)
        .with(legend)
}

/// The ends of the vertical scale, if some interval has no end of its own and must run to the edge of the panel.
fn frame_of_open_intervals(grid: &Grid<'_>, shown: &[Output]) -> Option<[f64; 2]> {
    let estimates: Vec<Estimate> = shown.iter().flat_map(|output| grid.estimates(output)).collect();
    let intervals = estimates.iter().filter_map(|estimate| estimate.interval);
    let ends = intervals.flat_map(|interval| [interval.lower, interval.upper]);
    ends.clone().find(|end| end.is_infinite())?;
    let heights = ends
        .chain(estimates.iter().filter_map(|estimate| estimate.value))
        .filter(|y| y.is_finite());
    let (low, high) = (heights.clone().reduce(f64::min)?, heights.reduce(f64::max)?);
    let margin = 0.15 * (high - low).max(0.1 * high.abs()).max(1e-9);
    Some([low - margin, high + margin])
}

/// Each position along `axis` with its estimate, for the series whose first point is `start`.
fn curve(
    axis: &GridAxis,
    estimates: &[Estimate],
    start: usize,
) -> impl Iterator<Item = (f64, Estimate)> {
    axis.values.iter().map(move |value| (value.position, estimates[start + value.offset]))
}

/// Whether every series differs from the first only by rounding.
fn coincide(axis: &GridAxis, estimates: &[Estimate], starts: &[usize]) -> bool {
    let values = |start| curve(axis, estimates, start).map(|(_, estimate)| estimate.value);
    let agree = |pair: (Option<f64>, Option<f64>)| match pair {
        (Some(one), Some(other)) => (one - other).abs() <= 1e-8 * one.abs(),
        (one, other) => one == other,
    };
    values(0).any(|value| value.is_some())
        && starts.iter().all(|&start| values(start).zip(values(0)).all(agree))
}

fn needs_log_scale(lines: &[Series]) -> bool {
    let points = lines.iter().flat_map(|line| &line.points);
    let heights = points.map(|&[_, y]| y).filter(|y| y.is_finite());
    let low = heights.clone().fold(f64::INFINITY, f64::min);
    let high = heights.fold(0.0, f64::max);
    low > 0.0 && high > 200.0 * low
}

/// A band along each stretch that has intervals, or an upright bar for one that stands alone.
fn intervals(
    curve: &[(f64, Estimate)],
    colour: Colour,
    is_categorical: bool,
    frame: Option<[f64; 2]>,
) -> Vec<Series> {
    let [low, high] = frame.unwrap_or([f64::MIN, f64::MAX]);
    let stretches = curve.chunk_by(|(_, estimate), (_, next)| {
        !is_categorical && estimate.interval.is_some() && next.interval.is_some()
    });
    let band = |stretch: &[(f64, Estimate)]| {
        let intervals = stretch.iter().filter_map(|&(x, estimate)| Some((x, estimate.interval?)));
        let lower = intervals.clone().map(|(x, interval)| [x, interval.lower.max(low)]);
        let upper = intervals.map(|(x, interval)| [x, interval.upper.min(high)]);
        let outline: Vec<_> = lower.chain(upper.rev()).collect();
        match outline.len() {
            0 => None,
            2 => Some(Series::line(colour, outline)),
            _ => Some(Series::area(colour, outline)),
        }
    };
    stretches.filter_map(band).collect()
}

/// The values of the other keys at a point of the grid.
fn setting(grid: &Grid<'_>, along: usize, point: usize) -> String {
    let settings = other_axes(grid, along).filter_map(|(index, axis)| {
        let value = axis.values().nth(point / grid.stride(index) % axis.count() as usize)?;
        Some(format!("{} = {value}", words::name(axis.key())))
    });
    settings.collect::<Vec<_>>().join(", ")
}

/// The axes that set the series apart, each with its index.
fn other_axes<'a>(grid: &Grid<'a>, along: usize) -> impl Iterator<Item = (usize, &'a Axis)> {
    grid.layout()
        .axes()
        .iter()
        .enumerate()
        .filter(move |&(index, axis)| index != along && axis.count() > 1)
}
