//! Lines, bands and markers.

use super::axis::Axis;
use super::canvas::Canvas;
use crate::series::Style;
use crate::{Dash, Marker, Series};

const SHADE: Option<f64> = Some(0.18);

/// Each unbroken run of a series, in pixels.
fn runs<'a>(
    series: &'a Series,
    [across, up]: &'a [Axis; 2],
) -> impl Iterator<Item = Vec<[f64; 2]>> + 'a {
    let runs = series
        .points
        .split(|point| !point.iter().all(|value| value.is_finite()))
        .filter(|run| !run.is_empty());
    runs.map(|run| run.iter().map(|&[x, y]| [across.pixel(x), up.pixel(y)]).collect())
}

pub(super) fn draw_path(canvas: &mut Canvas, series: &Series, axes: &[Axis; 2]) {
    for run in runs(series, axes) {
        match run[..] {
            // A line through one point would not show.
            [only] if series.style.dash.is_some() => {
                canvas.disc(only, 1.5, series.style.colour.hex());
            }
            _ => path(canvas, &thinned(&run), series.style, if series.is_data { 1.9 } else { 1.1 }),
        }
    }
}

/// Markers are drawn whole, even on the edge of the panel.
pub(super) fn draw_markers(canvas: &mut Canvas, series: &Series, [across, up]: &[Axis; 2]) {
    let in_view = |axis: &Axis, value| (-1e-6..1.0 + 1e-6).contains(&axis.share(value));
    for &[x, y] in series.points.iter().filter(|&&[x, y]| in_view(across, x) && in_view(up, y)) {
        marker(canvas, [across.pixel(x), up.pixel(y)], series.style);
    }
}

pub(super) fn draw_swatch(canvas: &mut Canvas, style: Style, [x, y]: [f64; 2], length: f64) {
    if style.is_filled {
        path(
            canvas,
            &[[x, y - 6.0], [x + length, y - 6.0], [x + length, y + 6.0], [x, y + 6.0]],
            style,
            0.0,
        );
    } else {
        path(canvas, &[[x, y], [x + length, y]], style, 1.9);
    }
    marker(canvas, [x + length / 2.0, y], style);
}

fn path(canvas: &mut Canvas, points: &[[f64; 2]], style: Style, width: f64) {
    if style.is_filled {
        canvas.fill(points, style.colour.hex(), SHADE);
    }
    let dashes = match style.dash {
        None => return,
        Some(Dash::Solid) => None,
        Some(Dash::Dashed) => Some("7 4"),
        Some(Dash::Dotted) => Some("2 3"),
        Some(Dash::DashDot) => Some("9 3 2 3"),
    };
    let alpha = if style.is_faint { "20" } else { "" };
    canvas.stroke(points, &format!("{}{alpha}", style.colour.hex()), width, dashes);
}

fn marker(canvas: &mut Canvas, [x, y]: [f64; 2], style: Style) {
    let colour = style.colour.hex();
    let corners: &[[f64; 2]] = match style.marker {
        None => return,
        Some(Marker::Circle) => return canvas.disc([x, y], 3.6, colour),
        Some(Marker::Square) => &[[-3.2, -3.2], [3.2, -3.2], [3.2, 3.2], [-3.2, 3.2]],
        Some(Marker::Triangle) => &[[0.0, -4.6], [4.2, 3.0], [-4.2, 3.0]],
        Some(Marker::Diamond) => &[[0.0, -4.6], [4.0, 0.0], [0.0, 4.6], [-4.0, 0.0]],
        Some(Marker::Cross) => {
            return [3.4, -3.4].into_iter().for_each(|rise| {
                canvas.stroke(&[[x - 3.4, y - rise], [x + 3.4, y + rise]], colour, 1.6, None);
            });
        }
    };
    canvas.fill(&corners.iter().map(|[dx, dy]| [x + dx, y + dy]).collect::<Vec<_>>(), colour, None);
}

/// The same line with at most four points in each third of a pixel: its ends and its extremes.
fn thinned(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let sliver = |point: &[f64; 2]| (3.0 * point[0]).floor();
    let essentials = |run: &[[f64; 2]]| {
        let by_height = |a: &usize, b: &usize| run[*a][1].total_cmp(&run[*b][1]);
        let extremes = [(0..run.len()).min_by(by_height), (0..run.len()).max_by(by_height)];
        let mut kept: Vec<usize> =
            extremes.into_iter().flatten().chain([0, run.len() - 1]).collect();
        kept.sort_unstable();
        kept.dedup();
        kept.into_iter().map(|index| run[index]).collect::<Vec<_>>()
    };
    points.chunk_by(|a, b| sliver(a) == sliver(b)).flat_map(essentials).collect()
}
