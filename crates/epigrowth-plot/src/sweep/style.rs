//! How each result of a sweep is named and drawn.

use epigrowth::sweep::{Criterion, Layout, Output};
use epigrowth::{Block, Quantity};

use super::words;
use crate::intervals::INTERVENTION;
use crate::{Colour, Dash};

/// What sets a result apart from the others in its panel.
pub(super) struct Appearance {
    pub(super) name: String,
    pub(super) colour: Colour,
    dash: Dash,
}

impl Appearance {
    pub(super) fn of(output: &Output, layout: &Layout) -> Self {
        const DASHES: [Dash; 3] = [Dash::Solid, Dash::Dashed, Dash::Dotted];
        let solid = |name: &str, colour| Self { name: name.into(), colour, dash: Dash::Solid };
        match (output.quantity().block(), output.is_intervened()) {
            (Block::Groups | Block::Layers, _) => {}
            (Block::Critical, _) => {
                let at = |own: &Criterion| format!("where {} is {}", own.result(), own.threshold());
                return solid(&layout.critical().map(at).unwrap_or_default(), Colour::Black);
            }
            (Block::Curve | Block::Outcomes, false) => {
                return solid("without measures", Colour::Blue);
            }
            (Block::Curve | Block::Outcomes, true) if !layout.has_intervention() => {
                return solid("the curve", Colour::Vermilion);
            }
            (_, true) => return solid("with the intervention", INTERVENTION),
            (_, false) => return Self::of_quantity(output.quantity(), layout),
        }
        // Each group or layer has a colour of its own, after the two that quantities take.
        let mut names: Vec<String> =
            layout.outputs().iter().filter(|other| measured(other).is_none()).map(name).collect();
        names.dedup();
        let has_quantity =
            layout.outputs().iter().any(|other| of_baseline_overall(other).is_some());
        let taken = if has_quantity { 2 } else { 0 };
        let index = taken + names.iter().position(|other| *other == name(output)).unwrap_or(0);
        let colours = Colour::ALL.len();
        Self {
            name: if !output.is_intervened() {
                of_baseline(&name(output), layout)
            } else {
                name(output)
            },
            colour: Colour::ALL[index % colours],
            dash: DASHES[index / colours % DASHES.len()],
        }
    }

    fn of_quantity(quantity: Quantity, layout: &Layout) -> Self {
        let new = |name: &str, colour, dash| Self { name: of_baseline(name, layout), colour, dash };
        match (quantity, quantity.block()) {
            (Quantity::NaiveR0, _) => {
                new("if the network is ignored", Colour::Purple, Dash::Dotted)
            }
            (Quantity::ApparentR0, _) => new("apparent R0", Colour::Black, Dash::DashDot),
            (Quantity::ApproximateGrowthRate, _) => {
                new("approximate growth rate", Colour::Purple, Dash::DashDot)
            }
            (_, Block::Network) => new("network", Colour::Blue, Dash::Solid),
            (_, Block::Homogeneous) if layout.has_network() => {
                new("no repeated contacts", Colour::Vermilion, Dash::Dashed)
            }
            (_, Block::Homogeneous) => new("random mixing", Colour::Vermilion, Dash::Dashed),
            _ => new("calibration", Colour::Black, Dash::Solid),
        }
    }

    /// The dash of the result's line. Without a network, there is nothing to set it apart from.
    pub(super) fn dash(&self, layout: &Layout) -> Dash {
        let is_other = |output: &Output| {
            of_baseline_overall(output).is_none_or(|quantity| quantity.block() == Block::Network)
        };
        if layout.outputs().iter().any(is_other) { self.dash } else { Dash::Solid }
    }
}

/// The `name` of a result that leaves out any intervention, which says so if the model has one.
fn of_baseline(name: &str, layout: &Layout) -> String {
    if layout.has_intervention() {
        format!("{name}, without the intervention")
    } else {
        name.into()
    }
}

fn name(output: &Output) -> String {
    match output.owner() {
        Some(owner) if !output.is_intervened() => owner.into(),
        _ => output.to_string().replace(['.', '_'], " "),
    }
}

/// The quantity that `output` measures, if it is of the whole population, with or without an intervention.
pub(super) fn measured(output: &Output) -> Option<Quantity> {
    Some(output.quantity()).filter(|quantity| quantity.block().is_overall())
}

/// The quantity that `output` measures, if it is of the whole population with no intervention.
pub(super) fn of_baseline_overall(output: &Output) -> Option<Quantity> {
    measured(output).filter(|_| !output.is_intervened())
}

pub(super) fn axis_label(output: &Output, layout: &Layout) -> String {
    let time_unit = layout.time_unit();
    if let Some(Criterion { key, .. }) =
        layout.critical().filter(|_| output.quantity() == Quantity::CriticalValue)
    {
        return words::label(key, time_unit);
    }
    if let Some((outcome, group)) = output.outcome() {
        let whose = group.map(|group| format!(" ({group})")).unwrap_or_default();
        return format!("{outcome}{whose}, {}", output.quantity().label(time_unit));
    }
    match output.quantity() {
        Quantity::NaiveR0 | Quantity::ApparentR0 => Quantity::R0.label(time_unit),
        Quantity::ApproximateGrowthRate => Quantity::GrowthRate.label(time_unit),
        quantity => quantity.label(time_unit),
    }
}

/// The value at which an epidemic neither grows nor declines.
pub(super) fn threshold(output: &Output) -> Option<f64> {
    use Quantity::{
        ApparentR0, ApproximateGrowthRate, GrowthRate, HomogeneousGrowthRate, HomogeneousR0,
        NaiveR0, R0,
    };
    match measured(output)? {
        GrowthRate | HomogeneousGrowthRate | ApproximateGrowthRate => Some(0.0),
        R0 | HomogeneousR0 | NaiveR0 | ApparentR0 => Some(1.0),
        _ => None,
    }
}
