//! One result against two keys.

use epigrowth::{Output, Quantity};

use super::grid::{AxisValue, Grid};
use super::style::{Appearance, axis_label, threshold};
use crate::panel::HeatMap;
use crate::series::GAP;
use crate::{Colour, Panel, Series};

/// A finer grid is thinned to about this many cells along each side.
const MAX_CELLS: usize = 120;

/// The result at the middle of one cell.
#[derive(Clone, Copy)]
struct Cell {
    x: f64,
    y: f64,
    value: Option<f64>,
}

pub(super) fn panel(grid: &Grid<'_>, x_axis: usize, y_axis: usize, shown: &Output) -> Panel {
    let x = grid.axis(x_axis);
    let y = grid.axis(y_axis);
    let columns = thinned(&x.values);
    let rows = thinned(&y.values);
    let estimates = grid.estimates(shown);
    let cell = |column: &AxisValue, row: &AxisValue| Cell {
        x: column.position,
        y: row.position,
        value: estimates[column.offset + row.offset].value,
    };
    let cells: Vec<Vec<Cell>> =
        columns.iter().map(|column| rows.iter().map(|row| cell(column, row)).collect()).collect();

    let contour = threshold(shown)
        .map(|level| contour(&cells, level))
        .filter(|points| !points.is_empty())
        .map(|points| Series::line(Colour::Vermilion, points).label("epidemic threshold"));
    let heat_map = HeatMap {
        x_edges: edges(&columns, x.scale.is_log),
        y_edges: edges(&rows, y.scale.is_log),
        values: cells.iter().flatten().map(|cell| cell.value).collect(),
        label: if shown.quantity() == Quantity::CriticalValue {
            axis_label(shown, grid.layout())
        } else {
            shown.quantity().label(grid.layout().time_unit())
        },
    };
    let mut title = Appearance::of(shown, grid.layout()).name;
    if grid.layout().has_draws() {
        title.push_str(", median of draws");
    }
    if heat_map.values.contains(&None) {
        title.push_str("; blank where there is no value");
    }
    Panel { heat_map: Some(heat_map), ..Panel::new(x.scale, y.scale).title(title).with(contour) }
}

/// Evenly spaced values, with the first and the last.
fn thinned(values: &[AxisValue]) -> Vec<AxisValue> {
    let count = values.len().min(MAX_CELLS);
    (0..count).map(|cell| values[cell * (values.len() - 1) / (count - 1)]).collect()
}

/// Cells meet half way between their values.
fn edges(values: &[AxisValue], is_log: bool) -> Vec<f64> {
    let interpolate = |index: usize, fraction: f64| {
        let from = values[index].position;
        let to = values[index + 1].position;
        if is_log { from * (to / from).powf(fraction) } else { from + (to - from) * fraction }
    };
    let last = values.len() - 2;
    let mut edges = vec![interpolate(0, -0.5)];
    edges.extend((0..=last).map(|index| interpolate(index, 0.5)));
    edges.push(interpolate(last, 1.5));
    edges
}

/// The contour at `level`, by marching squares. Each of its pieces is followed by a gap.
fn contour(columns: &[Vec<Cell>], level: f64) -> Vec<[f64; 2]> {
    let mut points = Vec::new();
    for [left, right] in columns.array_windows() {
        for row in 0..left.len() - 1 {
            let square = [left[row], right[row], right[row + 1], left[row + 1], left[row]];
            let sides = square.array_windows();
            let mut crossings = sides.filter_map(|&[from, to]| crossing(from, to, level));
            while let (Some(from), Some(to)) = (crossings.next(), crossings.next()) {
                points.extend([from, to, GAP]);
            }
        }
    }
    points
}

/// Where the result passes `level` between two neighbours, if it does.
fn crossing(from: Cell, to: Cell, level: f64) -> Option<[f64; 2]> {
    let start = from.value? - level;
    let end = to.value? - level;
    let interpolate = |from: f64, to: f64| from + (to - from) * start / (start - end);
    ((start > 0.0) != (end > 0.0)).then(|| [interpolate(from.x, to.x), interpolate(from.y, to.y)])
}
