use epigrowth::text::significant;
use epigrowth::{Contacts, Error, Model, Solution};

use crate::intervals::{self, ALL, FIRST};
use crate::series::point;
use crate::{Figure, Marker, Panel, Scale, Series};

/// The two interval distributions, beside the transforms that cross 1 at the growth rates.
///
/// # Errors
///
/// If the model has no intervals, or they cannot be found.
pub fn solution(model: &Model, solution: &Solution) -> Result<Figure, Error> {
    let intervals = model.intervals()?;
    let typical_time =
        Some(intervals.generation().quantile(0.75)).filter(|time| time.is_normal()).unwrap_or(1.0);
    let growth_rate =
        solution.network.map_or(solution.homogeneous.growth_rate, |network| network.growth_rate);
    let panels = [
        intervals::panel(model, &intervals).title("When a case transmits"),
        crossings(model, solution, typical_time).title(if growth_rate.is_some() {
            "The growth rate is where this crosses 1"
        } else {
            "No growth rate: this never crosses 1"
        }),
    ];
    Ok(Figure::new(panels, 2).title(model.name()))
}

fn crossings(model: &Model, solution: &Solution, typical_time: f64) -> Panel {
    const STEPS: u32 = 160;
    let twin = &solution.homogeneous;
    let roots = match solution.network {
        Some(network) => vec![
            (FIRST, Marker::Circle, network.growth_rate, " on the network"),
            (ALL, Marker::Square, twin.growth_rate, " homogeneous"),
        ],
        None => vec![(FIRST, Marker::Circle, twin.growth_rate, "")],
    };
    let [low, high] = roots
        .iter()
        .filter_map(|root| root.2)
        .fold([0.0_f64; 2], |[low, high], rate| [low.min(rate), high.max(rate)]);
    let pad = (0.4 * (high - low)).max(0.2 / typical_time);
    let [start, end] = [if low < 0.0 || high == 0.0 { low - pad / 2.0 } else { 0.0 }, high + pad];
    let curve = |of| {
        let rates = (0..=STEPS).map(|i| start + (end - start) * f64::from(i) / f64::from(STEPS));
        rates
            .map(|rate| point(rate, model.discounted_r0(of, rate).ok().flatten()))
            .collect::<Vec<_>>()
    };
    let first = curve(if solution.network.is_some() { Contacts::First } else { Contacts::All });

    let highest =
        solution.network.map(|network| network.r0).into_iter().chain(twin.r0).fold(1.5, f64::max);
    let up = Scale::new("contacts per case, discounted").to(1.08 * highest);
    let up = if highest > 20.0 { up.log(true).from(0.2) } else { up.from(0.0) };
    let unit = model.time_unit();
    let marks =
        roots.into_iter().filter_map(|(colour, marker, rate, whose)| {
            Some(Series::markers(colour, marker, [[rate?, 1.0]]).label(format!(
                "r = {} per {unit}{whose}",
                significant(rate?, 3).replace('-', "−")
            )))
        });
    Panel::new(Scale::new(format!("rate of discount (per {unit})")).from(start).to(end), up)
        .with([Series::level(1.0)])
        .with(intervals::pair(model, first, curve(Contacts::All)))
        .with(marks)
}
