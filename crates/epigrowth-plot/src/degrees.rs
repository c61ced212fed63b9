use epigrowth::ContactGraph;
use epigrowth::text::significant;

use crate::series::steps;
use crate::{Colour, Dash, Figure, Marker, Panel, Scale, Series};

/// A graph's degree distribution, beside its tail, with the mean and the excess degree marked.
pub fn degrees(graph: &ContactGraph) -> Figure {
    let summary = graph.summary();
    let shares = || {
        graph
            .degrees()
            .counts()
            .iter()
            .map(|&(degree, count)| [degree as f64, count / summary.nodes as f64])
    };
    let marks = [
        ("mean degree", summary.mean_degree, Colour::Vermilion, Dash::Dashed),
        ("excess degree", summary.excess_degree, Colour::Green, Dash::Dotted),
    ];
    let marks = marks.map(|(name, degree, colour, dash)| {
        Series::upright(degree)
            .colour(colour)
            .dash(dash)
            .label(format!("{name} {}", significant(degree, 3)))
    });

    // Past some dozens, degrees are too sparse for bars. A logarithmic axis has no place for degree 0.
    let is_wide = summary.max_degree > 64;
    let shown = || shares().filter(|&[degree, _]| degree > 0.0 || !is_wide);
    let across = || {
        if is_wide {
            Scale::new("degree").log(true).from(0.8).to(1.3 * summary.max_degree as f64)
        } else {
            Scale::new("degree").from(-0.5).to(summary.max_degree as f64 + 0.5)
        }
    };
    let distribution = if is_wide {
        Panel::new(across(), Scale::new("share of nodes").log(true)).with([Series::markers(
            Colour::Blue,
            Marker::Circle,
            shown(),
        )])
    } else {
        let bars = shown().map(|[degree, share]| steps([[degree - 0.4, degree + 0.4, share]]));
        let bars = bars.flat_map(|bar| {
            [Series::area(Colour::Blue, bar.clone()), Series::line(Colour::Blue, bar)]
        });
        Panel::new(across(), Scale::new("share of nodes").from(0.0)).with(bars)
    };
    let mut beyond = 0.0;
    let tail = shown().rev().map(|[degree, share]| {
        beyond += share;
        [degree, beyond]
    });
    let tail = Panel::new(across(), Scale::new("share with this degree or more").log(true))
        .with([Series::markers(Colour::Blue, Marker::Circle, tail)]);
    let title = format!("The degrees of {} nodes", summary.nodes);
    Figure::new([distribution, tail].map(|panel| panel.with(marks.clone())), 2).title(Some(&title))
}
