//! Chooses what to show of a sweep, and in which form.

mod grid;
mod heat_map;
mod histogram;
mod lines;
mod style;
mod words;

use epigrowth::sweep::{Axis, Layout, Output, Values};
use epigrowth::{Block, Error, Quantity};

use self::grid::{Grid, numbers};
use self::style::{axis_label, measured, of_baseline_overall};
use crate::{Colour, Figure};

/// The plan for a sweep's figure. It is made first, so that a sweep with no figure is not run in vain.
#[derive(Clone, Debug)]
pub struct SweepPlot {
    form: Form,
}

#[derive(Clone, Copy, Debug)]
enum Form {
    Histogram,
    /// Along this axis, with a series for each setting of the others.
    Lines(usize),
    /// A heat map over these two axes.
    HeatMap {
        x: usize,
        y: usize,
    },
}

/// More series than this are shown as a heat map, if they can be.
const FEW: u64 = 5;
const MAX_CATEGORIES: u64 = 20;

impl SweepPlot {
    /// Lines for one key or a few series, a heat map for two keys, or histograms for draws alone.
    ///
    /// It shows the growth rate and R0, unless the sweep computes only a few results, and any critical value.
    ///
    /// # Errors
    ///
    /// If nothing varies, or too much does.
    pub fn new(layout: &Layout) -> Result<Self, Error> {
        let axes = layout.axes();
        let varied: Vec<usize> = (0..axes.len()).filter(|&axis| axes[axis].count() > 1).collect();
        let is_numeric = |axis: &Axis| axis.count() > 100_000 || numbers(axis).is_some();
        let along = varied
            .iter()
            .copied()
            .max_by_key(|&axis| (is_numeric(&axes[axis]), axes[axis].count()));
        let suits_heat_map = |axis: &Axis| axis.count() > FEW && is_numeric(axis);
        let form = match (along, &varied[..]) {
            (None, _) if layout.has_draws() => Form::Histogram,
            (None, _) => {
                return Err(Error::invalid(
                    "a plot of a sweep needs a key with two values or more, or draws",
                ));
            }
            (_, &[y, x]) if suits_heat_map(&axes[y]) && suits_heat_map(&axes[x]) => {
                Form::HeatMap { x, y }
            }
            (Some(along), _) => {
                let series = layout.points() / axes[along].count();
                let max_series = Colour::ALL.len() as u64;
                let has_too_many_names =
                    !is_numeric(&axes[along]) && axes[along].count() > MAX_CATEGORIES;
                if series > max_series || has_too_many_names {
                    return Err(Error::invalid(format!(
                        "this grid is too much for one plot, which takes two numeric keys, or one key \
                         and up to {max_series} series; vary fewer keys, or give them fewer values"
                    )));
                }
                Form::Lines(along)
            }
        };
        Ok(Self { form })
    }

    /// Draws the sweep that this plan was made for.
    pub fn draw(&self, values: &Values) -> Figure {
        let as_rates = values.across_threshold();
        let values = as_rates.as_ref().unwrap_or(values);
        let groups = panels(values.layout(), self.form);
        let panels: Vec<_> = match self.form {
            Form::Histogram => groups.iter().map(|shown| histogram::panel(values, shown)).collect(),
            Form::Lines(along) => {
                let grid = Grid::new(values);
                groups.iter().map(|shown| lines::panel(&grid, along, shown)).collect()
            }
            Form::HeatMap { x, y } => {
                let grid = Grid::new(values);
                groups.iter().flatten().map(|shown| heat_map::panel(&grid, x, y, shown)).collect()
            }
        };
        Figure::new(panels, 2).title(values.layout().name())
    }
}

/// Results that are measured in the same way share a panel.
fn panels(layout: &Layout, form: Form) -> Vec<Vec<Output>> {
    use Quantity::{GrowthRate, HomogeneousGrowthRate, HomogeneousR0, NaiveR0, R0};
    let computed: Vec<Quantity> = layout.outputs().iter().filter_map(of_baseline_overall).collect();
    let usual: &[Quantity] = match form {
        _ if !computed.contains(&R0) => &[HomogeneousGrowthRate, HomogeneousR0],
        Form::HeatMap { .. } => &[GrowthRate, R0],
        Form::Lines(along) if layout.points() > layout.axes()[along].count() => {
            &[GrowthRate, HomogeneousGrowthRate, R0, HomogeneousR0]
        }
        _ => &[GrowthRate, HomogeneousGrowthRate, R0, HomogeneousR0, NaiveR0],
    };
    let has_many = computed.len() > 4 && usual.iter().all(|quantity| computed.contains(quantity));
    let effects: Vec<Output> = layout.outputs().iter().filter(is_usual_effect).cloned().collect();
    let of_curve: Vec<Output> =
        layout.outputs().iter().filter(is_usual_of_curve).cloned().collect();
    let mut shown: Vec<Output> = match form {
        _ if !has_many => layout.outputs().to_vec(),
        _ if !of_curve.is_empty() => of_curve,
        _ if effects.is_empty() => usual.iter().copied().map(Output::from).collect(),
        Form::HeatMap { .. } => effects,
        // The model's own rate and R0, for comparison.
        _ => {
            let own = if computed.contains(&R0) { &[GrowthRate, R0] } else { usual };
            effects.into_iter().chain(own.iter().copied().map(Output::from)).collect()
        }
    };
    shown.retain(|output| output.quantity().block() != Block::Critical);
    shown.splice(..0, layout.critical().map(|_| Quantity::CriticalValue.into()));

    let mut panels: Vec<Vec<Output>> = Vec::new();
    for output in shown {
        let measure = |output: &Output| (axis_label(output, layout), measured(output).is_some());
        match panels.iter_mut().find(|panel| measure(&panel[0]) == measure(&output)) {
            Some(panel) => panel.push(output),
            None => panels.push(vec![output]),
        }
    }
    panels
}

fn is_usual_of_curve(output: &&Output) -> bool {
    use Quantity::{CurveFinalSize, OutcomeTotal, PeakOccupancy};
    matches!(output.quantity(), CurveFinalSize | OutcomeTotal | PeakOccupancy)
}

fn is_usual_effect(output: &&Output) -> bool {
    output.is_intervened() && matches!(output.quantity(), Quantity::GrowthRate | Quantity::R0)
}
