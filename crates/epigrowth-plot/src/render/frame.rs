//! Draws a panel's grid and axes, and measures the room that their labels take.

use super::axis::{Axes, Axis};
use super::canvas::{Canvas, Stroke};
use super::geometry::Point;
use super::text::{self, Anchor, LABEL_SIZE, LINE_HEIGHT, SMALL_SIZE, Text};
use crate::panel::{Panel, Scale};

pub(super) const TICK_LENGTH: f64 = 4.0;
/// The names of categories are cut to this width.
const MAX_LABEL_WIDTH: f64 = 190.0;
/// The distance between the lines of one label.
const LEADING: f64 = 14.0;
const GRID: Stroke = Stroke::solid("#ececec", 0.8);

pub(super) fn draw_grid(canvas: &mut Canvas, axes: &Axes) {
    let area = axes.area();
    for tick in axes.y.ticks() {
        let y = axes.y.pixel(tick.value);
        canvas.line(&[Point::new(area.left, y), Point::new(area.right, y)], GRID);
    }
}

pub(super) fn draw_axes(canvas: &mut Canvas, axes: &Axes, panel: &Panel) {
    let area = axes.area();
    let corners = [
        Point::new(area.left, area.top),
        Point::new(area.left, area.bottom),
        Point::new(area.right, area.bottom),
    ];
    canvas.line(&corners, Stroke::AXIS);
    draw_x_ticks(canvas, &axes.x, area.bottom);
    draw_y_ticks(canvas, &axes.y, area.left);

    let x_label = Text::fitted(&panel.x.label, LABEL_SIZE, area.width() + 2.0 * LINE_HEIGHT);
    let below = Point::new(area.centre().x, area.bottom + labels_height(&axes.x) + 18.0);
    canvas.text(below, Anchor::Middle, &x_label);

    let y_label = Text::fitted(&panel.y.label, LABEL_SIZE, area.height() + LINE_HEIGHT);
    let beside = Point::new(area.left - widest_label(&axes.y) - 18.0, area.centre().y);
    canvas.text(beside, Anchor::Middle, &y_label.rotated(-90.0));
}

fn draw_x_ticks(canvas: &mut Canvas, axis: &Axis, y: f64) {
    let must_slope = is_crowded(axis);
    for tick in axis.ticks() {
        let at = Point::new(axis.pixel(tick.value), y);
        canvas.line(&[at, at.shifted(0.0, TICK_LENGTH)], Stroke::AXIS);
        if must_slope {
            let label = Text::fitted(&tick.label, SMALL_SIZE, MAX_LABEL_WIDTH).rotated(-45.0);
            canvas.text(at.shifted(3.0, 14.0), Anchor::End, &label);
            continue;
        }
        for (index, line) in lines(&tick.label).enumerate() {
            let line = Text::fitted(line, SMALL_SIZE, room_per_label(axis) - 2.0);
            canvas.text(at.shifted(0.0, 18.0 + LEADING * index as f64), Anchor::Middle, &line);
        }
    }
}

fn draw_y_ticks(canvas: &mut Canvas, axis: &Axis, x: f64) {
    for tick in axis.ticks() {
        let at = Point::new(x, axis.pixel(tick.value));
        canvas.line(&[at.shifted(-TICK_LENGTH, 0.0), at], Stroke::AXIS);
        let label = Text::fitted(&tick.label, SMALL_SIZE, MAX_LABEL_WIDTH);
        canvas.text(at.shifted(-7.0, 4.0), Anchor::End, &label);
    }
}

/// The width of the longest line in the labels of an axis.
pub(super) fn widest_label(axis: &Axis) -> f64 {
    widest(axis.ticks().iter().flat_map(|tick| lines(&tick.label))).min(MAX_LABEL_WIDTH)
}

/// The height of a horizontal axis's ticks and their labels.
pub(super) fn labels_height(axis: &Axis) -> f64 {
    let labels = axis.ticks().iter().map(|tick| tick.label.as_str());
    if is_crowded(axis) {
        // They slope at 45°.
        LINE_HEIGHT + 0.71 * widest(labels).min(MAX_LABEL_WIDTH)
    } else {
        let max_lines = labels.map(|label| lines(label).count()).fold(1, usize::max);
        LINE_HEIGHT + LEADING * (max_lines - 1) as f64
    }
}

/// How long an axis should be, within reason, for the names of its categories to stand level.
pub(super) fn width_for_categories(scale: &Scale) -> f64 {
    let width = widest(scale.categories.iter().flat_map(|name| lines(name))) + 4.0;
    (width * scale.categories.len() as f64).min(600.0)
}

/// Whether the labels of a horizontal axis would touch even in smaller type.
fn is_crowded(axis: &Axis) -> bool {
    0.75 * widest_label(axis) + 4.0 > room_per_label(axis)
}

fn room_per_label(axis: &Axis) -> f64 {
    axis.length() / axis.ticks().len() as f64
}

fn widest<'a>(texts: impl Iterator<Item = &'a str>) -> f64 {
    texts.map(|text| text::width(text, SMALL_SIZE)).fold(0.0, f64::max)
}

/// A call such as `gamma(mean=5, sd=2)` takes a line for its kind and one for each argument.
fn lines(label: &str) -> impl Iterator<Item = &str> {
    label.split(['(', ',', ')']).map(str::trim).filter(|line| !line.is_empty()).take(6)
}
