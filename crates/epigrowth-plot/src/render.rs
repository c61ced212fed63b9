//! Lays a figure out. kuva's own panels have no gaps in lines or heat maps, so only its scene is used.

mod axis;
mod canvas;
mod heat;
mod marks;

use self::axis::Axis;
use self::canvas::{Align, Canvas, LABEL, SMALL, text_width};
use crate::{Figure, Panel};

/// The size of the area between a panel's axes.
const INNER: [f64; 2] = [340.0, 250.0];
const EDGE: f64 = 14.0;
const LINE: f64 = 20.0;
const SWATCH: f64 = 30.0;

pub(crate) fn svg(figure: &Figure) -> String {
    let for_names = figure.panels.iter().map(|panel| axis::room_for_categories(&panel.scales[0]));
    let inner = [for_names.fold(INNER[0] * figure.size, f64::max), INNER[1] * figure.size];
    let axes: Vec<[Axis; 2]> = figure
        .panels
        .iter()
        .map(|panel| [0, 1].map(|side| Axis::fit(panel, side, inner[side])))
        .collect();
    let most = |size: &dyn Fn(&Panel, &[Axis; 2]) -> f64| {
        figure.panels.iter().zip(&axes).map(|(panel, axes)| size(panel, axes)).fold(0.0, f64::max)
    };
    let left = most(&|_, [_, y]| y.widest_label()) + 2.0 * LINE;
    let right = most(&|panel, _| panel.heat.as_ref().map_or(LINE, heat::bar_width));
    let top = most(&|panel, _| if panel.title.is_empty() { 0.5 * LINE } else { 1.4 * LINE });
    let bottom = most(&|_, [x, _]| x.depth()) + 1.6 * LINE;
    let cell = [left + inner[0] + right, top + inner[1] + bottom];
    let width = figure.columns as f64 * cell[0] + EDGE;

    let mut canvas = Canvas::new();
    let mut y = EDGE / 2.0;
    if let Some(title) = &figure.title {
        y += 1.3 * LINE;
        canvas.fitted_text([width / 2.0, y - 6.0], title, 15, Align::Middle, width - 2.0 * EDGE);
    }
    for (index, (panel, [across, up])) in figure.panels.iter().zip(axes).enumerate() {
        let (column, row) = ((index % figure.columns) as f64, (index / figure.columns) as f64);
        let corner = [EDGE / 2.0 + column * cell[0] + left, y + row * cell[1] + top];
        let axes = [
            across.placed(corner[0], corner[0] + inner[0]),
            up.placed(corner[1] + inner[1], corner[1]),
        ];
        draw_panel(&mut canvas, panel, &axes, index);
    }
    y += figure.panels.len().div_ceil(figure.columns) as f64 * cell[1];
    y += draw_legend(&mut canvas, figure, y, width);
    canvas.finish(width, y + EDGE / 2.0)
}

fn draw_panel(canvas: &mut Canvas, panel: &Panel, axes: &[Axis; 2], index: usize) {
    let ([left, right], [bottom, top]) = (axes[0].pixels(), axes[1].pixels());
    match &panel.heat {
        Some(heat) => heat::draw(canvas, heat, axes),
        None => axis::draw_grid(canvas, axes),
    }
    canvas.clipped([left, top], [right, bottom], index, |canvas| {
        panel.series.iter().for_each(|series| marks::draw_path(canvas, series, axes));
    });
    axis::draw_frame(canvas, axes, &panel.scales);
    panel.series.iter().for_each(|series| marks::draw_markers(canvas, series, axes));
    canvas.fitted_text([left, top - 8.0], &panel.title, LABEL, Align::Start, right - left + LINE);
}

/// Draws each distinct entry once, in centred rows from `top` down, and returns their height.
fn draw_legend(canvas: &mut Canvas, figure: &Figure, top: f64, width: f64) -> f64 {
    let room = width - 2.0 * EDGE;
    let size = |label: &str| (SWATCH + 6.0 + text_width(label, SMALL) + LINE).min(room);
    let mut rows: Vec<Vec<_>> = Vec::new();
    let mut used = f64::INFINITY;
    for series in figure.panels.iter().flat_map(|panel| &panel.series) {
        let Some(entry) = series.label.as_deref().map(|label| (label, series.style)) else {
            continue;
        };
        if !rows.iter().flatten().any(|&earlier| earlier == entry) {
            used += size(entry.0);
            match rows.last_mut() {
                Some(row) if used <= room => row.push(entry),
                _ => {
                    rows.push(vec![entry]);
                    used = size(entry.0);
                }
            }
        }
    }
    for (number, row) in rows.iter().enumerate() {
        let y = top + (number as f64 + 0.5) * LINE;
        let mut x = (width + LINE - row.iter().map(|(label, _)| size(label)).sum::<f64>()) / 2.0;
        for &(label, style) in row {
            marks::draw_swatch(canvas, style, [x, y], SWATCH);
            canvas.fitted_text(
                [x + SWATCH + 6.0, y + 4.0],
                label,
                SMALL,
                Align::Start,
                room - SWATCH - LINE,
            );
            x += size(label);
        }
    }
    rows.len() as f64 * LINE
}
