//! Lines, bands and markers.

use super::axis::Axes;
use super::canvas::{Canvas, Stroke};
use super::geometry::Point;
use crate::series::{Dash, Marker, Series, Style};

const DATA_WIDTH: f64 = 1.9;
/// The width of a line that only marks a value, such as a threshold.
const GUIDE_WIDTH: f64 = 1.1;
const BAND_OPACITY: f64 = 0.18;
const FAINT_OPACITY: f64 = 0.125;

/// The line or the band of a series, which breaks at each point that is not finite.
pub(super) fn draw_path(canvas: &mut Canvas, series: &Series, axes: &Axes) {
    let width = if series.is_data { DATA_WIDTH } else { GUIDE_WIDTH };
    for stretch in series.points.split(|[x, y]| !(x.is_finite() && y.is_finite())) {
        let pixels: Vec<Point> = stretch.iter().map(|&point| axes.pixel(point)).collect();
        match pixels[..] {
            [] => {}
            // A line through one point would not show.
            [only] if series.style.dash.is_some() => {
                canvas.circle(only, 1.5, series.style.colour.hex());
            }
            _ => path(canvas, &thinned(&pixels), series.style, width),
        }
    }
}

/// Markers are drawn whole, even on the edge of the panel.
pub(super) fn draw_markers(canvas: &mut Canvas, series: &Series, axes: &Axes) {
    let Some(shape) = series.style.marker else { return };
    for &point in series.points.iter().filter(|&&point| axes.contains(point)) {
        marker(canvas, axes.pixel(point), shape, series.style);
    }
}

/// A sample of a style for the legend, from `start` to the right.
pub(super) fn draw_swatch(canvas: &mut Canvas, style: Style, start: Point, width: f64) {
    if style.is_filled {
        let corners = [[0.0, -6.0], [width, -6.0], [width, 6.0], [0.0, 6.0]];
        path(canvas, &corners.map(|[right, down]| start.shifted(right, down)), style, 0.0);
    } else {
        path(canvas, &[start, start.shifted(width, 0.0)], style, DATA_WIDTH);
    }
    if let Some(shape) = style.marker {
        marker(canvas, start.shifted(width / 2.0, 0.0), shape, style);
    }
}

fn path(canvas: &mut Canvas, points: &[Point], style: Style, width: f64) {
    let colour = style.colour.hex();
    if style.is_filled {
        canvas.polygon(points, colour, Some(BAND_OPACITY));
    }
    let dashes = match style.dash {
        None => return,
        Some(Dash::Solid) => None,
        Some(Dash::Dashed) => Some("7 4"),
        Some(Dash::Dotted) => Some("2 3"),
        Some(Dash::DashDot) => Some("9 3 2 3"),
    };
    let opacity = style.is_faint.then_some(FAINT_OPACITY);
    canvas.line(points, Stroke { colour, width, dashes, opacity });
}

fn marker(canvas: &mut Canvas, centre: Point, shape: Marker, style: Style) {
    let colour = style.colour.hex();
    let size = if style.is_crowd { 0.65 } else { 1.0 };
    let offsets: &[[f64; 2]] = match shape {
        Marker::Square => &[[-3.2, -3.2], [3.2, -3.2], [3.2, 3.2], [-3.2, 3.2]],
        Marker::Triangle => &[[0.0, -4.6], [4.2, 3.0], [-4.2, 3.0]],
        Marker::Diamond => &[[0.0, -4.6], [4.0, 0.0], [0.0, 4.6], [-4.0, 0.0]],
        Marker::Circle => return canvas.circle(centre, 3.6 * size, colour),
        Marker::Cross => {
            let reach = 3.4 * size;
            for rise in [reach, -reach] {
                let ends = [centre.shifted(-reach, -rise), centre.shifted(reach, rise)];
                canvas.line(&ends, Stroke::solid(colour, 1.6 * size));
            }
            return;
        }
    };
    let corners: Vec<Point> =
        offsets.iter().map(|&[right, down]| centre.shifted(size * right, size * down)).collect();
    canvas.polygon(&corners, colour, None);
}

/// Thins a line to at most four points in each third of a pixel: its ends and its extremes.
fn thinned(points: &[Point]) -> Vec<Point> {
    let column = |point: &Point| (3.0 * point.x).floor();
    let mut kept = Vec::new();
    for group in points.chunk_by(|point, next| column(point) == column(next)) {
        let by_height = |&one: &usize, &other: &usize| group[one].y.total_cmp(&group[other].y);
        let highest = (0..group.len()).min_by(by_height);
        let lowest = (0..group.len()).max_by(by_height);
        let is_kept = |&index: &usize| {
            index == 0 || index == group.len() - 1 || [highest, lowest].contains(&Some(index))
        };
        kept.extend((0..group.len()).filter(is_kept).map(|index| group[index]));
    }
    kept
}
