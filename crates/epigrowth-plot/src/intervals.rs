//! The contact and the generation interval, side by side.

use epigrowth::fit::Interval;
use epigrowth::{Bin, Bins, Cumulative, Intervals, Model};

use crate::band::with_band;
use crate::series::{Bar, steps};
use crate::{Colour, Dash, Figure, Panel, Scale, Series};

pub(crate) const FIRST_CONTACTS: Colour = Colour::Blue;
pub(crate) const ALL_CONTACTS: Colour = Colour::Vermilion;
pub(crate) const INTERVENTION: Colour = Colour::Green;

const STEPS: u32 = 400;

/// The probability of each bin, as bars.
pub fn bins(model: &Model, bins: &Bins) -> Figure {
    // Bins run on until next to nothing is left, and the end of that would be a flat line.
    let tallest = |bin: &Bin| bin.generation.max(bin.contact.unwrap_or(0.0));
    let peak = bins.bins.iter().map(tallest).fold(0.0, f64::max);
    let last = bins.bins.iter().rposition(|bin| tallest(bin) > 1e-3 * peak);
    let shown = &bins.bins[..last.map_or(0, |last| last + 1)];

    let bar = |bin: &Bin, height| Bar { from: bin.from, to: bin.to, height };
    let generation = steps(shown.iter().map(|bin| bar(bin, bin.generation)));
    let contact = steps(shown.iter().filter_map(|bin| Some(bar(bin, bin.contact?))));
    let panel = Panel::new(time_scale(model), Scale::new("probability in each bin").from(0.0))
        .with([Series::area(FIRST_CONTACTS, generation.clone())])
        .with(contact_lines(model, generation, contact));
    Figure::new([panel], 1).title(model.name())
}

/// The median probability of each bin over some draws, inside its band: for the generation interval, and for the contact interval.
pub fn bins_with_bands(
    model: &Model,
    bins: &Bins,
    intervals: &[Vec<Interval>; 2],
    level: f64,
) -> Figure {
    let uppers = |bin: usize| intervals.iter().filter_map(move |own| own[bin].upper);
    let peak = (0..bins.bins.len()).flat_map(uppers).fold(0.0, f64::max);
    let count = (0..bins.bins.len())
        .rposition(|bin| uppers(bin).any(|own| own > 1e-3 * peak))
        .map_or(0, |last| last + 1);
    let drawn = |colour, name, intervals: &[Interval]| {
        let edges = bins.bins[..count]
            .iter()
            .zip(intervals)
            .flat_map(|(bin, &own)| [(bin.from, Some(own)), (bin.to, Some(own))]);
        with_band(colour, name, level, &edges.collect::<Vec<_>>())
    };
    let contact = if has_edges(model) {
        drawn(ALL_CONTACTS, "contact interval", &intervals[1])
    } else {
        Vec::new()
    };
    let panel = Panel::new(time_scale(model), Scale::new("probability in each bin").from(0.0));
    Figure::new(
        [panel.with(drawn(FIRST_CONTACTS, "generation interval", &intervals[0])).with(contact)],
        1,
    )
    .title(model.name())
}

/// Both densities, or both cdfs if a point mass or a spike would flatten all the rest.
pub(crate) fn panel(model: &Model, intervals: &Intervals) -> Panel {
    let cdfs = || intervals.contact().into_iter().chain([intervals.generation()]);
    let latest = cdfs().map(last_time_shown).fold(0.0, f64::max);
    let end = if latest > 0.0 { 1.08 * latest } else { 1.0 };
    let is_cumulative = cdfs().any(has_spike);

    let curve = if is_cumulative { cumulative_curve } else { density_curve };
    let generation = curve(intervals.generation(), end);
    let contact = intervals.contact().map(|cdf| curve(cdf, end)).unwrap_or_default();
    let y = if is_cumulative {
        Scale::new("cumulative probability")
    } else {
        Scale::new(format!("density (per {})", model.time_unit()))
    };
    let lines = contact_lines(model, generation, contact);
    Panel::new(time_scale(model).to(end), y.from(0.0)).with(lines)
}

/// Nearly all of a distribution is shown, unless its tail is long.
fn last_time_shown(cdf: &Cumulative) -> f64 {
    cdf.quantile(0.997).min(4.0 * cdf.quantile(0.8)).max(cdf.quantile(0.9))
}

/// Whether a fiftieth of the probability lies in a tiny part of the interquartile range.
fn has_spike(cdf: &Cumulative) -> bool {
    let quantiles: Vec<f64> = (0..50).map(|step| cdf.quantile(f64::from(step) / 50.0)).collect();
    let spread = cdf.quantile(0.75) - cdf.quantile(0.25);
    quantiles.array_windows().any(|[from, to]| to - from <= spread / 250.0)
}

fn cumulative_curve(cdf: &Cumulative, end: f64) -> Vec<[f64; 2]> {
    let width = end / f64::from(STEPS);
    let even = (0..STEPS).map(|step| f64::from(step) * width);
    let quantiles = (1..STEPS).map(|step| cdf.quantile(f64::from(step) / f64::from(STEPS)));
    let mut times: Vec<f64> = even.chain(quantiles).chain([end]).collect();
    times.sort_by(f64::total_cmp);
    times.dedup();
    times.into_iter().flat_map(|time| [[time, cdf.before(time)], [time, cdf.at(time)]]).collect()
}

fn density_curve(cdf: &Cumulative, end: f64) -> Vec<[f64; 2]> {
    // A network can make first contacts far earlier than the rest, so each curve has its own grid.
    let bulk_end =
        Some(cdf.quantile(0.997)).filter(|&time| time > 0.0 && time < end).unwrap_or(end);
    let width = bulk_end / f64::from(STEPS);
    let bulk = (0..STEPS).map(|step| f64::from(step) * width);
    let tail = (1..=STEPS)
        .map(|step| bulk_end + (end - bulk_end) * f64::from(step) / f64::from(STEPS) - width);
    let density = |start: f64| (cdf.at(start + width) - cdf.at(start)) / width;
    bulk.chain(tail).map(|start| [start + width / 2.0, density(start)]).collect()
}

fn time_scale(model: &Model) -> Scale {
    Scale::new(format!("time since infection ({}s)", model.time_unit())).from(0.0)
}

/// Lines for the contacts that infect and for all contacts, which are the same with no network.
pub(crate) fn contact_lines(
    model: &Model,
    first: Vec<[f64; 2]>,
    all: Vec<[f64; 2]>,
) -> Vec<Series> {
    let first = Series::line(FIRST_CONTACTS, first);
    if !has_edges(model) {
        return vec![first];
    }
    let label = if model.system().population.has_cliques() {
        "infections, with all those in each clique"
    } else {
        "first contacts (generation intervals on the network)"
    };
    let mut lines = vec![first.label(label)];
    if !all.is_empty() {
        let all = Series::line(ALL_CONTACTS, all).dash(Dash::Dashed);
        lines.push(all.label("all contacts (if none were repeated)"));
    }
    lines
}

/// Whether any contacts last, so that first contacts differ from all contacts.
pub(crate) fn has_edges(model: &Model) -> bool {
    model.system().population.has_edges()
}
