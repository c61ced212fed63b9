//! Chooses round values along an axis, and writes their labels.

pub(super) struct Tick {
    pub(super) value: f64,
    pub(super) label: String,
}

impl Tick {
    fn of_number(value: f64, label: &str) -> Self {
        Self { value, label: label.replace('-', "−") }
    }

    /// The tick with a label such as 250k or 1.5M, if its value is that large.
    pub(super) fn in_people(self) -> Self {
        let short = |unit: f64, letter: char| {
            format!("{}{letter}", (1e6 * self.value / unit).round() / 1e6)
        };
        match self.value {
            1e6.. => Self { label: short(1e6, 'M'), ..self },
            1e3.. => Self { label: short(1e3, 'k'), ..self },
            1.0.. => Self { label: short(1.0, ' ').trim_end().into(), ..self },
            _ => self,
        }
    }
}

/// A tick for each name, at 0, 1, 2 and so on.
pub(super) fn categorical(names: &[String]) -> Vec<Tick> {
    let tick = |(index, name): (usize, &String)| Tick { value: index as f64, label: name.clone() };
    names.iter().enumerate().map(tick).collect()
}

/// Ticks in steps of 1, 2 or 5 times a power of ten, for an axis that is `length` pixels long.
pub(super) fn linear(low: f64, high: f64, length: f64) -> Vec<Tick> {
    let max_steps = (length / 48.0).clamp(6.0, 8.0);
    let shortest_step = (high - low) / max_steps;
    if !(1e-300..1e300).contains(&shortest_step) {
        // Its power of ten would underflow or overflow.
        return Vec::new();
    }
    let power = shortest_step.log10().floor() as i32;
    let (multiple, power) = match shortest_step / 10.0_f64.powi(power) {
        ..=1.0 => (1.0, power),
        ..=2.0 => (2.0, power),
        ..=5.0 => (5.0, power),
        _ => (1.0, power + 1),
    };
    let step = multiple * 10.0_f64.powi(power);
    let first = (low / step - 1e-6).ceil();
    let last = (high / step + 1e-6).floor();
    let steps = (last - first).min(20.0) as u32;

    // Very large and very small values share one exponent.
    let magnitude = low.abs().max(high.abs());
    let is_plain = (1e-3..1e6).contains(&magnitude);
    let exponent = if is_plain { 0 } else { magnitude.log10().floor() as i32 };
    let decimals = (exponent - power).max(0) as usize;
    let tick = |index: u32| {
        let value = (first + f64::from(index)) * step;
        let label = match (value, exponent) {
            (0.0, _) => "0".into(),
            (_, 0) => format!("{value:.decimals$}"),
            _ => format!("{:.decimals$}e{exponent}", value / 10.0_f64.powi(exponent)),
        };
        Tick::of_number(value, &label)
    };
    (0..=steps).map(tick).collect()
}

/// Ticks for an axis from 10^`low` to 10^`high`.
pub(super) fn logarithmic(low: f64, high: f64) -> Vec<Tick> {
    let decades = high - low;
    let multiples: &[u32] = match decades {
        ..0.8 => return linear(10.0_f64.powf(low), 10.0_f64.powf(high), 0.0),
        ..2.4 => &[1, 2, 5],
        _ => &[1],
    };
    let stride = 1 + decades as i32 / 7;
    let powers = (low.floor() as i32..=high.ceil() as i32).filter(|power| power % stride == 0);
    let mut ticks = Vec::new();
    for power in powers {
        for &multiple in multiples {
            let value = f64::from(multiple) * 10.0_f64.powi(power);
            if !(low - 1e-9..high + 1e-9).contains(&value.log10()) {
                continue;
            }
            let decimals = power.min(0).unsigned_abs() as usize;
            let label = match power {
                -3..5 => format!("{value:.decimals$}"),
                _ => format!("{multiple}e{power}"),
            };
            ticks.push(Tick::of_number(value, &label));
        }
    }
    ticks
}

#[test]
fn tick_labels_tell_neighbours_apart_at_any_size() {
    let ranges =
        [[1.0, 1.000_001], [0.0, 1e-200], [-3e12, 5e12], [0.0, 1.0], [999_999.0, 1_000_003.0]];
    for [low, high] in ranges {
        let labels: Vec<_> = linear(low, high, 250.0).into_iter().map(|tick| tick.label).collect();
        assert!(labels.len() >= 3, "{labels:?}");
        assert!(labels.array_windows().all(|[label, next]| label != next), "{labels:?}");
    }
}
