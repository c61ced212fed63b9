//! How many cases the runs had, and where an outbreak begins.

use epigrowth::simulation::Ensemble;

use crate::series::{Bar, steps};
use crate::{Colour, Dash, Panel, Scale, Series};

/// A histogram. Its axis is logarithmic if the sizes span more than a factor of ten.
pub(super) fn panel(ensemble: &Ensemble) -> Panel {
    let mut sizes: Vec<f64> = ensemble.runs.iter().map(|run| run.infections as f64).collect();
    sizes.sort_unstable_by(f64::total_cmp);
    let [min, max] = [ensemble.summary.size.min, ensemble.summary.size.max].map(|own| own as f64);
    let is_log = max > 10.0 * min;
    let edges = edges(min, max, sizes.len(), is_log);
    let below = |edge: f64| sizes.partition_point(|&size| size < edge);
    let bar = |&[from, to]: &[f64; 2]| Bar {
        from,
        to,
        height: 100.0 * (below(to) - below(from)) as f64 / sizes.len() as f64,
    };
    let outline = steps(edges.array_windows().map(bar));

    let threshold = ensemble.summary.outbreak_size;
    let line = threshold as f64 - 0.5;
    let line = (min < line && line < max).then(|| {
        let label = format!("a run takes off at {threshold} cases");
        Series::upright(line).colour(Colour::Black).dash(Dash::Dotted).label(label)
    });
    let is_stopped = ensemble.runs.iter().any(|run| run.stopped);
    let x =
        Scale::new(if is_stopped { "cases in a run, until it stopped" } else { "cases in a run" });
    let y = Scale::new(format!("share of the {} runs (%)", sizes.len())).from(0.0);
    Panel::new(x.log(is_log), y)
        .with([Series::area(Colour::Green, outline.clone()), Series::line(Colour::Green, outline)])
        .with(line)
}

/// The edges of the bins, each halfway between two whole numbers.
fn edges(min: f64, max: f64, runs: usize, is_log: bool) -> Vec<f64> {
    let bins = (2.5 * (runs as f64).cbrt()).clamp(8.0, 40.0) as u32;
    let width = ((max + 1.0 - min) / f64::from(bins)).ceil();
    let edge = |bin: u32| match is_log {
        true => (min * ((max + 1.0) / min).powf(f64::from(bin) / f64::from(bins))).round(),
        false => min + width * f64::from(bin),
    };
    let mut edges: Vec<f64> = (0..=bins).map(edge).filter(|&edge| edge <= max + width).collect();
    edges.dedup();
    edges.into_iter().map(|edge| edge - 0.5).collect()
}
