//! The contact and the generation interval, side by side.

use epigrowth::{Bins, Cumulative, Intervals, Model};

use crate::series::steps;
use crate::{Colour, Dash, Figure, Panel, Scale, Series};

pub(crate) const FIRST: Colour = Colour::Blue;
pub(crate) const ALL: Colour = Colour::Vermilion;

/// The probability of each bin, as bars.
pub fn bins(model: &Model, bins: &Bins) -> Figure {
    // Bins run on until next to nothing is left, and the end of that would be a flat line.
    let tallest = |bin: &epigrowth::Bin| bin.generation.max(bin.contact.unwrap_or(0.0));
    let peak = bins.bins.iter().map(tallest).fold(0.0, f64::max);
    let shown = &bins.bins
        [..bins.bins.iter().rposition(|bin| tallest(bin) > 1e-3 * peak).map_or(0, |last| last + 1)];
    let generation = steps(shown.iter().map(|bin| [bin.from, bin.to, bin.generation]));
    let contact = steps(shown.iter().filter_map(|bin| Some([bin.from, bin.to, bin.contact?])));
    let panel = Panel::new(time_scale(model), Scale::new("probability in each bin").from(0.0));
    Figure::new(
        [panel
            .with([Series::area(FIRST, generation.clone())])
            .with(pair(model, generation, contact))],
        1,
    )
    .title(model.name())
}

/// Both densities, or both cdfs if a point mass or a spike would flatten all the rest.
pub(crate) fn panel(model: &Model, intervals: &Intervals) -> Panel {
    const STEPS: u32 = 400;
    let cdfs = || intervals.contact().into_iter().chain([intervals.generation()]);
    let reach =
        |cdf: &Cumulative| cdf.quantile(0.997).min(4.0 * cdf.quantile(0.8)).max(cdf.quantile(0.9));
    let end =
        Some(1.08 * cdfs().map(reach).fold(0.0, f64::max)).filter(|&end| end > 0.0).unwrap_or(1.0);
    let is_spiky = |cdf: &Cumulative| {
        let shares = (0..50).map(|i| cdf.quantile(f64::from(i) / 50.0));
        let widths: Vec<f64> =
            shares.clone().zip(shares.skip(1)).map(|(from, to)| to - from).collect();
        let spread = cdf.quantile(0.75) - cdf.quantile(0.25);
        widths.iter().any(|&width| width <= spread / 250.0)
    };
    let is_cumulative = cdfs().any(is_spiky);

    let curve = |cdf: &Cumulative| -> Vec<[f64; 2]> {
        // A network can make first contacts far earlier than the rest, so each curve has its own grid.
        let own = Some(cdf.quantile(0.997))
            .filter(|&own| own > 0.0 && own < end && !is_cumulative)
            .unwrap_or(end);
        let width = own / f64::from(STEPS);
        let starts = (0..STEPS).map(|i| f64::from(i) * width);
        if is_cumulative {
            let mut times: Vec<f64> = starts
                .chain((1..STEPS).map(|i| cdf.quantile(f64::from(i) / f64::from(STEPS))))
                .chain([end])
                .collect();
            times.sort_by(f64::total_cmp);
            times.dedup();
            times.into_iter().flat_map(|t| [[t, cdf.before(t)], [t, cdf.at(t)]]).collect()
        } else {
            let tail =
                (1..=STEPS).map(|i| own + (end - own) * f64::from(i) / f64::from(STEPS) - width);
            starts
                .chain(tail)
                .map(|t| [t + width / 2.0, (cdf.at(t + width) - cdf.at(t)) / width])
                .collect()
        }
    };
    let (generation, contact) =
        (curve(intervals.generation()), intervals.contact().map(curve).unwrap_or_default());
    let up = Scale::new(if is_cumulative {
        "cumulative probability".into()
    } else {
        format!("density (per {})", model.time_unit())
    });
    Panel::new(time_scale(model).to(end), up.from(0.0)).with(pair(model, generation, contact))
}

fn time_scale(model: &Model) -> Scale {
    Scale::new(format!("time since infection ({}s)", model.time_unit())).from(0.0)
}

/// Lines for the contacts that infect and for all contacts, which are the same with no network.
pub(crate) fn pair(model: &Model, first: Vec<[f64; 2]>, all: Vec<[f64; 2]>) -> Vec<Series> {
    if model.network().is_none() {
        return vec![Series::line(FIRST, first)];
    }
    let all = (!all.is_empty()).then(|| {
        Series::line(ALL, all).dash(Dash::Dashed).label("all contacts (homogeneous mixing)")
    });
    [Series::line(FIRST, first).label("first contacts (generation intervals on the network)")]
        .into_iter()
        .chain(all)
        .collect()
}
