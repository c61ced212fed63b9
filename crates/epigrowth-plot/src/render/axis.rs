//! Fits an axis to its data, and maps values to pixels.

use super::dates;
use super::geometry::{Point, Rect};
use super::ticks::{self, Tick};
use crate::panel::{Panel, Scale};

/// The share of the data's range that is left free above and below it.
const HEADROOM: f64 = 0.05;

/// The two axes of a panel.
pub(super) struct Axes {
    pub(super) x: Axis,
    pub(super) y: Axis,
}

impl Axes {
    /// Axes of these lengths that cover the panel's data.
    pub(super) fn fit(panel: &Panel, width: f64, height: f64) -> Self {
        let data = panel.series.iter().filter(|series| series.is_data);
        let points = data.flat_map(|series| &series.points).filter(|[x, _]| x.is_finite());
        let x_edges = panel.heat_map.iter().flat_map(|heat_map| &heat_map.x_edges);
        let y_edges = panel.heat_map.iter().flat_map(|heat_map| &heat_map.y_edges);
        let xs = points.clone().map(|[x, _]| x).chain(x_edges);
        // What lies below a scale's fixed start leaves no more room at its other end.
        let is_in_view = |&&y: &&f64| panel.y.start.is_none_or(|start| y >= start);
        let ys = points.map(|[_, y]| y).filter(is_in_view).chain(y_edges);
        let headroom = if panel.heat_map.is_some() { 0.0 } else { HEADROOM };
        Self {
            x: Axis::covering(&panel.x, xs.copied(), 0.0, width),
            y: Axis::covering(&panel.y, ys.copied(), headroom, height),
        }
    }

    pub(super) fn placed(self, area: Rect) -> Self {
        Self { x: self.x.placed(area.left, area.right), y: self.y.placed(area.bottom, area.top) }
    }

    pub(super) fn area(&self) -> Rect {
        Rect { left: self.x.start, top: self.y.end, right: self.x.end, bottom: self.y.start }
    }

    pub(super) fn pixel(&self, [x, y]: [f64; 2]) -> Point {
        Point::new(self.x.pixel(x), self.y.pixel(y))
    }

    pub(super) fn contains(&self, [x, y]: [f64; 2]) -> bool {
        self.x.contains(x) && self.y.contains(y)
    }
}

pub(super) struct Axis {
    is_log: bool,
    /// The least and the greatest value in view, as logarithms if the axis is logarithmic.
    low: f64,
    high: f64,
    /// The pixels of `low` and `high`.
    start: f64,
    end: f64,
    ticks: Vec<Tick>,
}

impl Axis {
    /// An axis of `length` pixels. An end that `scale` leaves free lies `headroom` beyond the data.
    pub(super) fn covering(
        scale: &Scale,
        data: impl Iterator<Item = f64>,
        headroom: f64,
        length: f64,
    ) -> Self {
        if !scale.categories.is_empty() {
            let high = scale.categories.len() as f64 - 0.5;
            let ticks = ticks::categorical(&scale.categories);
            return Self { is_log: false, low: -0.5, high, start: 0.0, end: length, ticks };
        }
        let [low, high] = limits(scale, data, headroom);
        let ticks = if scale.is_log {
            ticks::logarithmic(low, high)
        } else if scale.has_dates {
            dates::ticks(low, high, length)
        } else {
            ticks::linear(low, high, length)
        };
        let ticks =
            if scale.has_people { ticks.into_iter().map(Tick::in_people).collect() } else { ticks };
        Self { is_log: scale.is_log, low, high, start: 0.0, end: length, ticks }
    }

    pub(super) fn placed(self, start: f64, end: f64) -> Self {
        Self { start, end, ..self }
    }

    pub(super) fn length(&self) -> f64 {
        (self.end - self.start).abs()
    }

    pub(super) fn ticks(&self) -> &[Tick] {
        &self.ticks
    }

    /// How far along the axis a value lies, from 0 to 1 if it is in view.
    pub(super) fn fraction(&self, value: f64) -> f64 {
        let value = if self.is_log { value.clamp(0.0, f64::MAX).log10() } else { value };
        ((value - self.low) / (self.high - self.low)).clamp(-100.0, 100.0)
    }

    pub(super) fn pixel(&self, value: f64) -> f64 {
        self.start + self.fraction(value) * (self.end - self.start)
    }

    fn contains(&self, value: f64) -> bool {
        (-1e-6..1.0 + 1e-6).contains(&self.fraction(value))
    }
}

/// The lower and the upper end of a numeric axis, which are finite and differ.
fn limits(scale: &Scale, data: impl Iterator<Item = f64>, headroom: f64) -> [f64; 2] {
    let transformed = |value: f64| if scale.is_log { value.log10() } else { value };
    // The difference of any two such values is finite.
    let is_drawable = |value: &f64| value.abs() < 1e300;
    let values = data.chain(scale.start).chain(scale.end).map(transformed);
    let [min, max] = values
        .filter(is_drawable)
        .map(|value| [value; 2])
        .reduce(|[min, max], [value, _]| [min.min(value), max.max(value)])
        .unwrap_or([0.0, 1.0]);

    let magnitude = min.abs().max(max.abs());
    let padding = match max - min {
        // Values that agree to nine digits differ only by rounding.
        span if span > 1e-9 * magnitude => headroom * span,
        _ if magnitude > 1e-290 => 0.1 * magnitude,
        _ => 1.0,
    };
    let fixed = |end: Option<f64>| end.map(transformed).filter(is_drawable);
    let low = fixed(scale.start).unwrap_or(min - padding);
    let high = fixed(scale.end).unwrap_or(max + padding);
    if low < high { [low, high] } else { [low, low + 1.0 + low.abs()] }
}
