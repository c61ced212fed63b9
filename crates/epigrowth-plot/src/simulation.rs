mod bins;
mod sizes;

use epigrowth::simulation::Ensemble;

use self::bins::Binned;
use crate::series::point;
use crate::{Colour, Dash, Figure, Marker, Panel, Scale, Series, label};

/// With more runs than this, their median and a band are drawn in their place.
const FEW: usize = 8;

/// The incidence of some runs on a log scale, beside a line of the theory's slope, and the sizes of many runs.
pub fn ensemble(ensemble: &Ensemble) -> Figure {
    let sizes = (ensemble.runs.len() > FEW).then(|| sizes::panel(ensemble));
    Figure::new([incidence(ensemble)].into_iter().chain(sizes), 2).title(ensemble.name.as_deref())
}

/// The median incidence of each of some named ensembles. With only one, this is [`ensemble`].
pub fn ensembles(named: &[(&str, &Ensemble)]) -> Figure {
    let [(_, own), _, ..] = named else {
        return named.first().map_or(Figure::new([], 1), |(_, only)| ensemble(only));
    };
    let median = |(index, (name, ensemble)): (usize, &(&str, &Ensemble))| {
        let binned = Binned::of(ensemble.sketches(), ensemble.runs.iter().any(|run| run.stopped));
        let (colour, dash) = crate::scenarios::style(index);
        Series::line(colour, curve(&binned, &binned.quantile(0.5))).dash(dash).label(*name)
    };
    let panel = axes(own).title("The median run, of those that took off if any did");
    Figure::new([panel.with(named.iter().enumerate().map(median))], 1).title(own.name.as_deref())
}

fn axes(ensemble: &Ensemble) -> Panel {
    let unit = ensemble.time_unit;
    Panel::new(
        Scale::new(format!("time ({unit}s)")).from(0.0),
        Scale::new(format!("infections per {unit}")).log(true),
    )
}

fn incidence(ensemble: &Ensemble) -> Panel {
    let unit = ensemble.time_unit;
    let binned = Binned::of(ensemble.sketches(), ensemble.runs.iter().any(|run| run.stopped));
    let count = binned.runs.len();
    let runs = match ensemble.summary.outbreaks {
        _ if count == 1 => "one run".into(),
        0 => format!("{count} runs"),
        all if all > count as u64 => format!("{count} of the {all} runs that took off"),
        _ => format!("{count} runs that took off"),
    };
    let (band, lines, legend) = if count > FEW {
        (band(&binned), vec![binned.quantile(0.5)], format!("median of {runs}"))
    } else {
        (None, binned.runs.clone(), runs)
    };
    let curves: Vec<Vec<[f64; 2]>> = lines.iter().map(|counts| curve(&binned, counts)).collect();
    let line = |curve: &Vec<[f64; 2]>| {
        Series::line(Colour::Blue, curve.clone())
            .marked((curve.len() < 16).then_some(Marker::Circle))
    };
    let theory = ensemble.summary.growth_rate.exact.and_then(|rate| {
        let line = Series::line(Colour::Vermilion, slope(&curves, rate)?).dash(Dash::Dashed);
        let whose =
            if ensemble.is_on_graph() { "slope for a large random network" } else { "exact slope" };
        Some(line.label(format!("{whose}, r = {} per {unit}", label::number(rate))))
    });

    let legend = Series::line(Colour::Blue, []).label(legend);
    axes(ensemble).with([legend]).with(band).with(curves.iter().map(line)).with(theory)
}

/// Infections per unit of time. An empty bin breaks the line.
fn curve(binned: &Binned, counts: &[f64]) -> Vec<[f64; 2]> {
    let rate = |count: f64| (count > 0.0).then_some(count / binned.width);
    binned.middles().zip(counts).map(|(time, &count)| point(time, rate(count))).collect()
}

fn band(binned: &Binned) -> Option<Series> {
    // A log scale has no zero, so half an infection stands for it.
    let edge = |share| {
        let points = binned.middles().zip(binned.quantile(share));
        points.map(|(time, count)| [time, count.max(0.5) / binned.width]).collect::<Vec<_>>()
    };
    let outline: Vec<_> = edge(0.1).into_iter().chain(edge(0.9).into_iter().rev()).collect();
    (outline.len() > 2).then(|| Series::area(Colour::Blue, outline).label("central 80% of them"))
}

/// The ends of a line that follows the middle run, where that is halfway up the log scale.
fn slope(curves: &[Vec<[f64; 2]>], rate: f64) -> Option<[[f64; 2]; 2]> {
    let points = || curves.iter().flatten().filter(|[_, height]| height.is_finite());
    let latest = points().map(|&[time, _]| time).fold(0.0, f64::max);
    let lowest = points().map(|&[_, height]| height).fold(f64::INFINITY, f64::min);
    let highest = points().map(|&[_, height]| height).fold(0.0, f64::max);

    let level = if rate > 0.0 { (lowest * highest).sqrt() } else { 0.0 };
    let mut anchors: Vec<[f64; 2]> = curves
        .iter()
        .filter_map(|curve| curve.iter().copied().find(|&[_, height]| height >= level))
        .collect();
    let intercept = |&[time, height]: &[f64; 2]| height.ln() - rate * time;
    anchors.sort_by(|one, other| intercept(one).total_cmp(&intercept(other)));
    let [time, height] = *anchors.get(anchors.len() / 2)?;

    let time_at = |level: f64| time + (level / height).ln() / rate;
    let ends = if rate == 0.0 { [0.0, latest] } else { [lowest, 1.5 * highest].map(time_at) };
    let ends = ends.map(|end| end.clamp(0.0, latest));
    Some(ends.map(|end| [end, height * (rate * (end - time)).exp()]))
}
