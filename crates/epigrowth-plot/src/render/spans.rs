//! Named stretches of a horizontal axis: shaded in the panel, with their names in lanes above it.

use super::axis::{Axes, Axis};
use super::canvas::{Canvas, Stroke};
use super::geometry::Point;
use super::text::{self, Anchor, Text};
use crate::panel::Span;

const NAME_SIZE: u32 = 11;
const LANE_HEIGHT: f64 = 17.0;
/// Spans that would need more lanes are only shaded.
const MAX_LANES: usize = 5;
const COLOUR: &str = "#8a93a0";
const OPACITY: f64 = 0.13;

/// A span with its lane, and with where its name starts as a distance along the axis.
struct Placed<'a> {
    span: &'a Span,
    lane: usize,
    name_at: f64,
}

/// The room that the names take above the panel.
pub(super) fn height(spans: &[Span], x: &Axis) -> f64 {
    placed(spans, x).iter().map(|own| (own.lane + 1) as f64 * LANE_HEIGHT).fold(0.0, f64::max)
}

pub(super) fn draw(canvas: &mut Canvas, spans: &[Span], axes: &Axes) {
    let area = axes.area();
    for span in spans {
        let [left, right] = [span.from, span.to].map(|end| axes.x.pixel(end));
        // To shade the whole panel would mark nothing.
        if right - left < area.width() - 1.0 {
            let corners =
                [[left, area.top], [right, area.top], [right, area.bottom], [left, area.bottom]];
            canvas.polygon(&corners.map(|[x, y]| Point::new(x, y)), COLOUR, Some(OPACITY));
        }
    }
    for Placed { span, lane, name_at } in placed(spans, &axes.x) {
        let y = area.top - 1.5 - lane as f64 * LANE_HEIGHT;
        let [left, right] = [span.from, span.to].map(|end| axes.x.pixel(end));
        let bar = [left, (right - 1.0).max(left + 2.0)].map(|x| Point::new(x, y));
        canvas.line(&bar, Stroke::solid(COLOUR, 3.0));
        let name = Text::fitted(&span.name, NAME_SIZE, area.width());
        canvas.text(Point::new(area.left + name_at, y - 4.5), Anchor::Start, &name);
    }
}

/// Gives each span the lowest lane in which it and its name meet no other.
fn placed<'a>(spans: &'a [Span], x: &Axis) -> Vec<Placed<'a>> {
    let mut sorted: Vec<&Span> = spans.iter().collect();
    sorted.sort_by(|one, other| one.from.total_cmp(&other.from));
    let mut taken_to = [f64::MIN; MAX_LANES];
    let place = |span: &'a Span| {
        let [left, right] = [span.from, span.to].map(|end| x.fraction(end) * x.length());
        let width = text::width(&span.name, NAME_SIZE);
        let name_at = left.min(x.length() - width).max(0.0);
        let lane = taken_to.iter().position(|&taken| taken <= name_at + 0.5)?;
        taken_to[lane] = right.max(name_at + width + 4.0);
        Some(Placed { span, lane, name_at })
    };
    sorted.into_iter().filter_map(place).collect()
}
