//! The main results of a model's scenarios, side by side.

use epigrowth::{Error, Model, Output, Quantity, Solution};

use crate::intervals::INTERVENTION;
use crate::series::point;
use crate::{Colour, Dash, Figure, Marker, Panel, Scale, Series};

/// The colour and the dash of the scenario at an index. The model as it is written comes first.
pub(crate) fn style(index: usize) -> (Colour, Dash) {
    const DASHES: [Dash; 4] = [Dash::Solid, Dash::Dashed, Dash::DashDot, Dash::Dotted];
    const HUES: usize = 6;
    match index.checked_sub(1) {
        None => (Colour::Black, Dash::Solid),
        Some(index) => (Colour::ALL[index % HUES], DASHES[index / HUES % DASHES.len()]),
    }
}

/// The growth rate, R and the final size of some named solutions. With only one, this is [`solution`](crate::solution).
///
/// # Errors
///
/// As for that, with the first solution's `model`.
pub fn solutions(model: &Model, named: &[(&str, &Solution)]) -> Result<Figure, Error> {
    if let [(_, only)] = named {
        return crate::solution(model, only);
    }
    let has_intervention = named.iter().any(|(_, own)| own.intervention.is_some());
    let panel = |(quantity, intervened, threshold): (Quantity, Quantity, Option<f64>)| {
        let (factor, label) = match quantity {
            Quantity::FinalSize => (100.0, "final size (%)".into()),
            Quantity::REffective => (1.0, "R at time 0".into()),
            _ => (1.0, quantity.label(model.time_unit())),
        };
        let marks = |colour, marker, output: &dyn Fn(&Solution) -> Output| {
            let points = (0..).zip(named).map(|(x, (_, own))| {
                point(f64::from(x), own.value(output(own)).map(|y| factor * y))
            });
            Series::markers(colour, marker, points)
        };
        let without = marks(Colour::Blue, Marker::Circle, &|own| own.own(quantity).into());
        let series = if has_intervention {
            let with = marks(INTERVENTION, Marker::Diamond, &|_| Output::intervened(intervened));
            vec![without.label("without the intervention"), with.label("with the intervention")]
        } else {
            vec![without]
        };
        let x = Scale {
            categories: named.iter().map(|(name, _)| (*name).into()).collect(),
            ..Scale::new("scenario")
        };
        let y = if quantity == Quantity::GrowthRate {
            Scale::new(label)
        } else {
            Scale::new(label).from(0.0)
        };
        let title = if model.note_on_schedule().is_some() { "With no schedule" } else { "" };
        Panel::new(x, y).title(title).with(threshold.map(Series::level)).with(series)
    };
    let shown = [
        (Quantity::GrowthRate, Quantity::GrowthRate, Some(0.0)),
        (Quantity::REffective, Quantity::R0, Some(1.0)),
        (Quantity::FinalSize, Quantity::FinalSize, None),
    ];
    Ok(Figure::new(shown.map(panel), 3).title(model.name()))
}
