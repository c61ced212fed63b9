//! Lays panels out on a page, under a title and over a legend, and draws them as SVG.

mod axis;
mod canvas;
mod dates;
mod frame;
mod geometry;
mod heat_map;
mod legend;
mod marks;
mod spans;
mod text;
mod ticks;

use self::axis::Axes;
use self::canvas::Canvas;
use self::geometry::{Point, Rect};
use self::legend::Legend;
use self::text::{Anchor, LABEL_SIZE, LINE_HEIGHT, TITLE_SIZE, Text};
use crate::panel::Panel;

/// The size of the area between a panel's axes, before it is enlarged.
const PLOT_WIDTH: f64 = 340.0;
const PLOT_HEIGHT: f64 = 250.0;
/// The blank border of the page.
const BORDER: f64 = 7.0;

/// The document for `panels`, with `columns` to a row, each widened and heightened by the factors of `size`.
pub(crate) fn svg(title: Option<&str>, panels: &[Panel], columns: usize, size: [f64; 2]) -> String {
    let widths_for_names = panels.iter().map(|panel| frame::width_for_categories(&panel.x));
    let plot_width = widths_for_names.fold(PLOT_WIDTH * size[0], f64::max);
    let plot_height = PLOT_HEIGHT * size[1];
    let axes: Vec<Axes> =
        panels.iter().map(|panel| Axes::fit(panel, plot_width, plot_height)).collect();

    // Every panel has the same margins, so that their axes line up.
    let margins = panels.iter().zip(&axes).map(|(panel, axes)| Margins::of(panel, axes));
    let margins = margins.fold(Margins::default(), Margins::max);
    let cell_width = margins.left + plot_width + margins.right;
    let cell_height = margins.top + plot_height + margins.bottom;

    let page_width = columns as f64 * cell_width + 2.0 * BORDER;
    let text_width = page_width - 4.0 * BORDER;
    let panels_top = BORDER + if title.is_some() { 1.3 * LINE_HEIGHT } else { 0.0 };
    let legend_top = panels_top + panels.len().div_ceil(columns) as f64 * cell_height;
    let legend = Legend::of(panels, text_width);

    let mut canvas = Canvas::new(page_width, legend_top + legend.height() + BORDER);
    if let Some(title) = title {
        let title = Text::fitted(title, TITLE_SIZE, text_width);
        canvas.text(Point::new(page_width / 2.0, panels_top - 6.0), Anchor::Middle, &title);
    }
    for (index, (panel, axes)) in panels.iter().zip(axes).enumerate() {
        let left = BORDER + (index % columns) as f64 * cell_width + margins.left;
        let top = panels_top + (index / columns) as f64 * cell_height + margins.top;
        let area = Rect { left, top, right: left + plot_width, bottom: top + plot_height };
        draw_panel(&mut canvas, panel, &axes.placed(area));
    }
    legend.draw(&mut canvas, Point::new(page_width / 2.0, legend_top));
    canvas.finish()
}

fn draw_panel(canvas: &mut Canvas, panel: &Panel, axes: &Axes) {
    let area = axes.area();
    match &panel.heat_map {
        Some(heat_map) => heat_map::draw(canvas, heat_map, axes),
        None => frame::draw_grid(canvas, axes),
    }
    spans::draw(canvas, &panel.spans, axes);
    let (crowds, others): (Vec<_>, Vec<_>) =
        panel.series.iter().partition(|series| series.style.is_crowd);
    for series in crowds {
        marks::draw_markers(canvas, series, axes);
    }
    canvas.clipped(area, |canvas| {
        for series in &panel.series {
            marks::draw_path(canvas, series, axes);
        }
    });
    frame::draw_axes(canvas, axes, panel);
    for series in others {
        marks::draw_markers(canvas, series, axes);
    }
    let title = Text::fitted(&panel.title, LABEL_SIZE, area.width() + LINE_HEIGHT);
    let baseline = area.top - 8.0 - spans::height(&panel.spans, &axes.x);
    canvas.text(Point::new(area.left, baseline), Anchor::Start, &title);
}

/// The room around a panel's plot area, for its title, labels and colour bar.
#[derive(Clone, Copy, Default)]
struct Margins {
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
}

impl Margins {
    fn of(panel: &Panel, axes: &Axes) -> Self {
        Self {
            left: frame::widest_label(&axes.y) + 2.0 * LINE_HEIGHT,
            right: panel.heat_map.as_ref().map_or(LINE_HEIGHT, heat_map::colour_bar_width),
            top: spans::height(&panel.spans, &axes.x)
                + LINE_HEIGHT * if panel.title.is_empty() { 0.5 } else { 1.4 },
            bottom: frame::labels_height(&axes.x) + 1.6 * LINE_HEIGHT,
        }
    }

    fn max(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            right: self.right.max(other.right),
            top: self.top.max(other.top),
            bottom: self.bottom.max(other.bottom),
        }
    }
}
