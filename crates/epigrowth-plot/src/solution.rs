use epigrowth::{Contacts, Error, Intervention, Model, Solution};

use crate::intervals::{self, ALL_CONTACTS, FIRST_CONTACTS, INTERVENTION};
use crate::series::point;
use crate::{Colour, Dash, Figure, Marker, Panel, Scale, Series, label, population};

/// The two interval distributions, beside the transforms that cross 1 at the growth rates.
///
/// With groups or layers, these come after who is infected early and in the end. Cliques have no intervals.
///
/// # Errors
///
/// If the model has no intervals, or they cannot be found.
pub fn solution(model: &Model, solution: &Solution) -> Result<Figure, Error> {
    let has_cliques = model.system().population.has_cliques();
    let without = model.under(&Intervention::default())?;
    let intervals = (!has_cliques).then(|| without.intervals()).transpose()?;
    let typical_time = match &intervals {
        Some(intervals) => Some(intervals.generation().quantile(0.75)),
        None => solution.homogeneous.generation_time,
    };
    let typical_time = typical_time.filter(|time| time.is_normal()).unwrap_or(1.0);
    let growth_rate =
        solution.network.map_or(solution.homogeneous.growth_rate, |network| network.growth_rate);
    let title = match growth_rate {
        Some(_) => "The growth rate is where this crosses 1",
        None => "No growth rate: this never crosses 1",
    };
    let mut panels = population::panels(solution);
    panels
        .extend(intervals.map(|own| intervals::panel(model, &own).title("When a case transmits")));
    if solution.intervention.is_some() {
        panels.iter_mut().for_each(|panel| panel.title.push_str(", without the intervention"));
    }
    // It is the least needed, so it is left out where it would start a row by itself, unless it shows an intervention.
    if panels.len() % 2 == 1 || panels.is_empty() || solution.intervention.is_some() {
        panels.push(transforms(model, solution, typical_time).title(title));
    }
    Ok(Figure::new(panels, 2).title(model.name()))
}

fn transforms(model: &Model, solution: &Solution, typical_time: f64) -> Panel {
    const STEPS: u32 = 160;
    let roots = roots(solution, intervals::has_edges(model));
    let low = roots.iter().map(|root| root.rate).fold(0.0, f64::min);
    let high = roots.iter().map(|root| root.rate).fold(0.0, f64::max);
    let padding = (0.4 * (high - low)).max(0.2 / typical_time);
    let start = if low < 0.0 || high == 0.0 { low - padding / 2.0 } else { 0.0 };
    let end = high + padding;
    let curve = |model: &Model, contacts| -> Vec<[f64; 2]> {
        let rates =
            (0..=STEPS).map(|step| start + (end - start) * f64::from(step) / f64::from(STEPS));
        rates.map(|rate| point(rate, model.discounted_r0(contacts, rate).ok().flatten())).collect()
    };
    let own = if solution.network.is_some() { Contacts::First } else { Contacts::All };
    let first = curve(model, own);
    let unit = model.time_unit();
    let marks = roots.iter().map(|root| {
        let label = format!("r = {} per {unit}{}", label::number(root.rate), root.suffix);
        Series::markers(root.colour, root.marker, [[root.rate, 1.0]]).label(label)
    });
    let intervened = solution.intervention.as_ref().and(model.intervened().ok().flatten());
    let intervened = intervened.map(|intervened| {
        let line = Series::line(INTERVENTION, curve(intervened, own));
        line.dash(Dash::DashDot).label("with the intervention")
    });
    let undiscounted =
        solution.network.and(model.discounted_r0(Contacts::First, 0.0).ok().flatten());
    let highest =
        undiscounted.into_iter().chain(solution.homogeneous.r_effective).fold(1.5, f64::max);
    let x = Scale::new(format!("trial growth rate, r (per {unit})")).from(start).to(end);
    let y = Scale::new("contacts per case, each weighted by exp(−rt)").to(1.08 * highest);
    let y = if highest > 20.0 { y.log(true).from(0.2) } else { y.from(0.0) };
    Panel::new(x, y)
        .with([Series::level(1.0)])
        .with(intervals::contact_lines(model, first, curve(model, Contacts::All)))
        .with(intervened)
        .with(marks)
}

/// A growth rate, and how it is marked.
struct Root {
    rate: f64,
    colour: Colour,
    marker: Marker,
    /// What the rate's entry in the legend ends with.
    suffix: &'static str,
}

fn roots(solution: &Solution, has_edges: bool) -> Vec<Root> {
    let root = |rate: Option<f64>, colour, marker, suffix| {
        rate.map(|rate| Root { rate, colour, marker, suffix })
    };
    let homogeneous = solution.homogeneous.growth_rate;
    let whose = if solution.is_by_degrees() { " on a random graph" } else { " on the network" };
    let mut roots = match solution.network.filter(|_| has_edges) {
        Some(network) => vec![
            root(network.growth_rate, FIRST_CONTACTS, Marker::Circle, whose),
            root(homogeneous, ALL_CONTACTS, Marker::Square, " with no repeats"),
        ],
        None => vec![root(homogeneous, FIRST_CONTACTS, Marker::Circle, "")],
    };
    let intervened = solution.intervention.as_ref().and_then(|with| with.growth_rate);
    roots.push(root(intervened, INTERVENTION, Marker::Diamond, " with the intervention"));
    let simulated = solution.simulated.and_then(|own| own.baseline.values.growth_rate);
    roots.push(root(simulated, Colour::Black, Marker::Triangle, " simulated on this graph"));
    roots.into_iter().flatten().collect()
}
