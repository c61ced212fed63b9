//! The range of an axis, its ticks, and its place on the page.

use super::LINE;
use super::canvas::{Align, Canvas, INK, LABEL, SMALL, text_width};
use crate::{Panel, Scale};

/// Category names are cut to this width.
const LONGEST_NAME: f64 = 190.0;

pub(super) struct Axis {
    is_log: bool,
    /// The ends, as logarithms if the axis is logarithmic.
    ends: [f64; 2],
    pixels: [f64; 2],
    ticks: Vec<(f64, String)>,
}

impl Axis {
    /// The horizontal (0) or vertical (1) axis of a panel.
    pub(super) fn fit(panel: &Panel, side: usize, length: f64) -> Self {
        let scale = &panel.scales[side];
        let data =
            panel.series.iter().filter(|series| series.is_data).flat_map(|series| &series.points);
        let data = data.filter(|point| side == 0 || point[0].is_finite()).map(|point| point[side]);
        let cells = panel.heat.iter().flat_map(|heat| heat.edges[side].iter().copied());
        let margin = if side == 1 && panel.heat.is_none() { 0.05 } else { 0.0 };
        Self::covering(scale, data.chain(cells), margin, length)
    }

    pub(super) fn covering(
        scale: &Scale,
        data: impl Iterator<Item = f64>,
        margin: f64,
        length: f64,
    ) -> Self {
        let pixels = [0.0, length];
        if !scale.categories.is_empty() {
            let ticks = scale
                .categories
                .iter()
                .enumerate()
                .map(|(place, name)| (place as f64, name.clone()))
                .collect();
            return Self {
                is_log: false,
                ends: [-0.5, scale.categories.len() as f64 - 0.5],
                pixels,
                ticks,
            };
        }
        let along = |value: f64| if scale.is_log { value.log10() } else { value };
        let data = data
            .chain(scale.ends.into_iter().flatten())
            .map(along)
            .filter(|value| value.abs() < 1e300);
        let [low, high] = data
            .map(|value| [value; 2])
            .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
            .unwrap_or([0.0, 1.0]);
        let size = low.abs().max(high.abs());
        let pad = match high - low {
            // Values that agree to nine digits differ only by rounding.
            span if span > 1e-9 * size => margin * span,
            _ if size > 1e-290 => 0.1 * size,
            _ => 1.0,
        };
        let fixed = scale.ends.map(|end| end.map(along).filter(|end| end.is_finite()));
        let ends = match [fixed[0].unwrap_or(low - pad), fixed[1].unwrap_or(high + pad)] {
            ends @ [low, high] if low < high => ends,
            [low, _] => [low, low + 1.0 + low.abs()],
        };
        let ticks = if scale.is_log { log_ticks(ends) } else { linear_ticks(ends, length) };
        Self { is_log: scale.is_log, ends, pixels, ticks }
    }

    pub(super) fn placed(self, start: f64, end: f64) -> Self {
        Self { pixels: [start, end], ..self }
    }

    pub(super) fn pixels(&self) -> [f64; 2] {
        self.pixels
    }

    /// How far along the axis a value lies, from 0 to 1 if it is in view.
    pub(super) fn share(&self, value: f64) -> f64 {
        let value = if self.is_log { value.clamp(0.0, f64::MAX).log10() } else { value };
        ((value - self.ends[0]) / (self.ends[1] - self.ends[0])).clamp(-100.0, 100.0)
    }

    pub(super) fn pixel(&self, value: f64) -> f64 {
        self.pixels[0] + self.share(value) * (self.pixels[1] - self.pixels[0])
    }

    pub(super) fn ticks(&self) -> impl Iterator<Item = (f64, &str)> {
        self.ticks.iter().map(|(value, label)| (self.pixel(*value), label.as_str()))
    }

    pub(super) fn widest_label(&self) -> f64 {
        self.ticks
            .iter()
            .flat_map(|(_, label)| lines(label))
            .map(|line| text_width(line, SMALL))
            .fold(0.0, f64::max)
            .min(LONGEST_NAME)
    }

    /// The room for each label, if it is horizontal.
    fn slot(&self) -> f64 {
        (self.pixels[1] - self.pixels[0]) / self.ticks.len() as f64
    }

    /// Whether its labels, if it is horizontal, would touch even in smaller type, and must slope.
    fn is_crowded(&self) -> bool {
        0.75 * self.widest_label() + 4.0 > self.slot()
    }

    /// The height of its ticks and their labels, if it is horizontal.
    pub(super) fn depth(&self) -> f64 {
        let widest =
            self.ticks.iter().map(|(_, label)| text_width(label, SMALL)).fold(0.0, f64::max);
        let tallest = self.ticks.iter().map(|(_, label)| lines(label).count()).max().unwrap_or(1);
        LINE + if self.is_crowded() {
            0.71 * widest.min(LONGEST_NAME)
        } else {
            14.0 * (tallest.max(1) - 1) as f64
        }
    }
}

/// How long an axis should be, within reason, for the names of its categories to stand level.
pub(super) fn room_for_categories(scale: &Scale) -> f64 {
    let widths = scale
        .categories
        .iter()
        .flat_map(|name| lines(name))
        .map(|line| text_width(line, SMALL) + 4.0);
    (widths.fold(0.0, f64::max) * scale.categories.len() as f64).min(600.0)
}

/// A call such as `gamma(mean=5, sd=2)` takes a line for its kind and one for each argument.
fn lines(label: &str) -> impl Iterator<Item = &str> {
    label.split(['(', ',', ')']).map(str::trim).filter(|line| !line.is_empty()).take(6)
}

fn linear_ticks([low, high]: [f64; 2], length: f64) -> Vec<(f64, String)> {
    let shortest = (high - low) / (length / 48.0).clamp(6.0, 8.0);
    let power = shortest.log10().floor() as i32;
    let (multiple, power) = match shortest / 10.0_f64.powi(power) {
        ..=1.0 => (1.0, power),
        ..=2.0 => (2.0, power),
        ..=5.0 => (5.0, power),
        _ => (1.0, power + 1),
    };
    let step = multiple * 10.0_f64.powi(power);
    let (first, last) = ((low / step - 1e-6).ceil(), (high / step + 1e-6).floor());
    let values =
        (0..=(last - first).min(20.0) as u32).map(|count| (first + f64::from(count)) * step);
    let size = low.abs().max(high.abs());
    let exponent = if (1e-3..1e6).contains(&size) { 0 } else { size.log10().floor() as i32 };
    let unit = 10.0_f64.powi(exponent);
    let decimals = (exponent - power).max(0) as usize;
    let label = |value: f64| match (value, exponent) {
        (0.0, _) => "0".into(),
        (_, 0) => format!("{value:.decimals$}"),
        _ => format!("{:.decimals$}e{exponent}", value / unit),
    };
    values.map(|value| (value, label(value).replace('-', "−"))).collect()
}

fn log_ticks([low, high]: [f64; 2]) -> Vec<(f64, String)> {
    let multiples: &[u32] = match high - low {
        ..0.8 => return linear_ticks([low, high].map(|end| 10.0_f64.powf(end)), 0.0),
        ..2.4 => &[1, 2, 5],
        _ => &[1],
    };
    let powers = (low.floor() as i32..=high.ceil() as i32)
        .filter(|power| power % (1 + (high - low) as i32 / 7) == 0);
    let tick = |(power, multiple): (i32, &u32)| {
        let value = f64::from(*multiple) * 10.0_f64.powi(power);
        let decimals = power.min(0).unsigned_abs() as usize;
        let label = if (-3..5).contains(&power) {
            format!("{value:.decimals$}")
        } else {
            format!("{multiple}e{power}")
        };
        (low - 1e-9..high + 1e-9).contains(&value.log10()).then(|| (value, label.replace('-', "−")))
    };
    powers
        .flat_map(|power| multiples.iter().map(move |multiple| (power, multiple)))
        .filter_map(tick)
        .collect()
}

pub(super) fn draw_grid(canvas: &mut Canvas, [across, up]: &[Axis; 2]) {
    for (y, _) in up.ticks() {
        canvas.stroke(&across.pixels.map(|x| [x, y]), "#ececec", 0.8, None);
    }
}

pub(super) fn draw_frame(canvas: &mut Canvas, [across, up]: &[Axis; 2], scales: &[Scale; 2]) {
    let ([left, right], [bottom, top]) = (across.pixels, up.pixels);
    canvas.stroke(&[[left, top], [left, bottom], [right, bottom]], INK, 1.0, None);
    for (x, label) in across.ticks() {
        canvas.stroke(&[[x, bottom], [x, bottom + 4.0]], INK, 1.0, None);
        if across.is_crowded() {
            canvas.turned_text(
                [x + 3.0, bottom + 14.0],
                label,
                SMALL,
                Align::End,
                LONGEST_NAME,
                Some(-45.0),
            );
        } else {
            for (number, line) in lines(label).enumerate() {
                canvas.fitted_text(
                    [x, bottom + 18.0 + 14.0 * number as f64],
                    line,
                    SMALL,
                    Align::Middle,
                    across.slot() - 2.0,
                );
            }
        }
    }
    for (y, label) in up.ticks() {
        canvas.stroke(&[[left - 4.0, y], [left, y]], INK, 1.0, None);
        canvas.fitted_text([left - 7.0, y + 4.0], label, SMALL, Align::End, LONGEST_NAME);
    }
    let under = [left.midpoint(right), bottom + across.depth() + 18.0];
    canvas.fitted_text(under, &scales[0].label, LABEL, Align::Middle, right - left + 2.0 * LINE);
    let beside = [left - up.widest_label() - 18.0, top.midpoint(bottom)];
    canvas.turned_text(
        beside,
        &scales[1].label,
        LABEL,
        Align::Middle,
        bottom - top + LINE,
        Some(-90.0),
    );
}

#[test]
fn tick_labels_tell_neighbours_apart_at_any_size() {
    let labels =
        |ends| linear_ticks(ends, 250.0).into_iter().map(|(_, label)| label).collect::<Vec<_>>();
    assert_eq!(labels([-0.1, 0.3]), ["−0.1", "0", "0.1", "0.2", "0.3"]);
    for ends in
        [[1.0, 1.000_001], [0.0, 1e-200], [-3e12, 5e12], [0.0, 1.0], [999_999.0, 1_000_003.0]]
    {
        let labels = labels(ends);
        assert!(
            labels.len() >= 3 && labels.windows(2).all(|pair| pair[0] != pair[1]),
            "{labels:?}"
        );
    }
}
