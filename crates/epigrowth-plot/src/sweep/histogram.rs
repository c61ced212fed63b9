//! The spread of results over draws.

use epigrowth::sweep::{Output, Values};

use super::style::{Appearance, axis_label};
use crate::series::{Bar, steps};
use crate::{Panel, Scale, Series, label};

pub(super) fn panel(values: &Values, shown: &[Output]) -> Panel {
    let samples: Vec<Sample> =
        shown.iter().filter_map(|output| Sample::of(values, output)).collect();
    let bins = Bins::covering(&samples, values.of(&shown[0]).count());
    let varied = samples.iter().filter(|sample| !sample.is_constant());
    let heights = varied.flat_map(|sample| bins.bars(sample)).map(|bar| bar.height);
    let tallest = heights.reduce(f64::max).unwrap_or(100.0);

    let mut series = Vec::new();
    for sample in &samples {
        let appearance = Appearance::of(&sample.output, values.layout());
        // A result that calibration holds fixed is a line, which must not dwarf the others.
        let outline = if sample.is_constant() {
            vec![[sample.min(), 0.0], [sample.min(), tallest]]
        } else {
            steps(bins.bars(sample))
        };
        if sample.output == shown[0] {
            series.push(Series::area(appearance.colour, outline.clone()));
        }
        let line = Series::line(appearance.colour, outline).dash(appearance.dash(values.layout()));
        series.push(line.label(appearance.name));
    }
    let x = Scale::new(axis_label(&shown[0], values.layout()));
    let y = Scale::new("share of draws (%)").from(0.0);
    let title = title(values, &shown[0]).unwrap_or_default();
    Panel::new(x.from(bins.low).to(bins.high), y).title(title).with(series)
}

/// A result's median and its 95% interval, if it has them.
fn title(values: &Values, output: &Output) -> Option<String> {
    let summary = values.summary();
    let entry = summary.columns.iter().find(|entry| entry.column == output.to_string())?;
    let name = Appearance::of(output, values.layout()).name;
    // A quantile that falls among draws with no value is beyond every value.
    let [lower, median, upper] = [entry.lower, entry.median, entry.upper]
        .map(|value| value.map_or("none".into(), label::number));
    let spread = if lower == upper && lower == median {
        String::new()
    } else {
        format!(" (95%: {lower} to {upper})")
    };
    let shortfall = entry.none_enough.filter(|&share| share > 0.0);
    Some(match shortfall {
        Some(share) => {
            format!("{median}{spread}; nothing is enough in {:.0}%", (100.0 * share).max(1.0))
        }
        None => format!("{name}: {median}{spread}"),
    })
}

/// The values that one result takes. There is at least one.
struct Sample {
    output: Output,
    sorted: Vec<f64>,
}

impl Sample {
    fn of(values: &Values, output: &Output) -> Option<Self> {
        let mut sorted: Vec<f64> = values.of(output).flatten().collect();
        sorted.sort_unstable_by(f64::total_cmp);
        (!sorted.is_empty()).then(|| Self { output: output.clone(), sorted })
    }

    fn min(&self) -> f64 {
        self.sorted[0]
    }

    fn max(&self) -> f64 {
        self.sorted[self.sorted.len() - 1]
    }

    fn is_constant(&self) -> bool {
        are_equal(self.min(), self.max())
    }

    fn range_without_outliers(&self) -> [f64; 2] {
        let trimmed = self.sorted.len() / 40;
        let low = self.sorted[trimmed];
        let high = self.sorted[self.sorted.len() - 1 - trimmed];
        let spread = high - low;
        [self.min().max(low - spread), self.max().min(high + spread)]
    }
}

/// Whether `low` and `high` differ only by rounding.
fn are_equal(low: f64, high: f64) -> bool {
    high - low <= 1e-8 * low.abs()
}

/// Bins of one width, which the samples of a panel share.
struct Bins {
    low: f64,
    high: f64,
    count: usize,
    draws: usize,
}

impl Bins {
    fn covering(samples: &[Sample], draws: usize) -> Self {
        let [low, high] = samples
            .iter()
            .map(Sample::range_without_outliers)
            .reduce(|[low, high], [min, max]| [low.min(min), high.max(max)])
            .unwrap_or([0.0, 1.0]);
        let padding =
            if are_equal(low, high) { 0.1 * low.abs().max(1e-3) } else { 0.03 * (high - low) };
        let count = (2.5 * (draws as f64).cbrt()).clamp(8.0, 70.0) as usize;
        Self { low: low - padding, high: high + padding, count, draws }
    }

    /// The percentage of all draws that lies in each bin.
    fn bars(&self, sample: &Sample) -> impl Iterator<Item = Bar> {
        let edge = |bin: usize| self.low + (self.high - self.low) * bin as f64 / self.count as f64;
        let below = |limit: f64| sample.sorted.partition_point(|&value| value < limit);
        (0..self.count).map(move |bin| {
            let from = edge(bin);
            let to = edge(bin + 1);
            Bar { from, to, height: 100.0 * (below(to) - below(from)) as f64 / self.draws as f64 }
        })
    }
}
