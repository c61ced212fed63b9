//! How some results are distributed over draws of a model.

use epigrowth::fit::Interval;

use crate::series::{Bar, steps};
use crate::{Colour, Dash, Figure, Marker, Panel, Scale, Series, scenarios};

/// The values of one result in one scenario.
#[derive(Clone, Debug)]
pub struct DrawnValues {
    /// The scenario's name.
    pub name: String,
    /// The value in each draw, which may be infinite.
    pub values: Vec<f64>,
    /// Their median and their bounds.
    pub interval: Interval,
}

const BINS: u32 = 30;

/// A histogram of each labelled result that varies, for each scenario, over a bar for its interval at this `level`.
pub fn distributions(results: &[(String, Vec<DrawnValues>)], level: f64) -> Figure {
    let varies = |all: &[DrawnValues]| range(all).is_some_and(is_wide);
    let is_any_varied = results.iter().any(|(_, all)| varies(all));
    let panels: Vec<Panel> = results
        .iter()
        .filter(|(_, all)| varies(all) || !is_any_varied)
        .filter_map(|(label, scenarios)| panel(label, scenarios, level))
        .collect();
    let columns = if panels.len() == 4 { 2 } else { 3 };
    Figure::new(panels, columns)
}

/// The least and the most of the values that are finite, if any is.
fn range(all: &[DrawnValues]) -> Option<[f64; 2]> {
    let finite = || all.iter().flat_map(|own| &own.values).copied().filter(|own| own.is_finite());
    Some([finite().reduce(f64::min)?, finite().reduce(f64::max)?])
}

fn is_wide([low, high]: [f64; 2]) -> bool {
    high - low > 1e-6 * high.abs()
}

fn panel(label: &str, all: &[DrawnValues], level: f64) -> Option<Panel> {
    let [low, high] = range(all)?;
    // A result that no draw moves gets a bar of some width all the same.
    let margin = if is_wide([low, high]) { 0.0 } else { 0.1 * high.abs().max(0.1) };
    let edge = |bin: u32| {
        low - margin + (high - low + 2.0 * margin) * 1.000_001 * f64::from(bin) / f64::from(BINS)
    };
    let mut panel = Panel::new(Scale::new(label), Scale::new("share of the draws (%)"));
    for (index, DrawnValues { name, values, interval }) in all.iter().enumerate() {
        let (colour, dash) =
            if all.len() == 1 { (Colour::Blue, Dash::Solid) } else { scenarios::style(index) };
        let bar = |bin: u32| {
            let (from, to) = (edge(bin), edge(bin + 1));
            Bar {
                from,
                to,
                height: 100.0 * values.iter().filter(|own| (from..to).contains(own)).count() as f64
                    / values.len() as f64,
            }
        };
        let outline = steps((0..BINS).map(bar));
        let below = -0.5 * (1 + index) as f64;
        let bounds = [interval.lower.unwrap_or(low), interval.upper.unwrap_or(high)]
            .map(|bound| [bound, below]);
        let entry = format!("median and {} interval", epigrowth::text::level(level));
        let median = Series::markers(
            colour,
            Marker::Circle,
            interval.estimate.map(|median| [median, below]),
        );
        panel = panel.with([
            Series::area(colour, outline.clone()),
            Series::line(colour, outline).dash(dash),
            Series::line(colour, bounds),
            median.label(if all.len() == 1 { entry } else { format!("{name}: {entry}") }),
        ]);
    }
    Some(panel)
}
