//! A figure's curves, which become both its picture and its table.

use anyhow::Result;
use epigrowth::{Quantity, Solution};
use epigrowth_plot::{Colour, Dash, Figure, Panel, Series};

use super::family::{SHAPES, value};
use crate::table::{Cell, Table};

/// How many points each curve has.
#[derive(Clone, Copy)]
pub(crate) enum Detail {
    Smooth,
    Coarse,
}

impl Detail {
    pub(super) fn between(self, from: f64, to: f64) -> Vec<f64> {
        let steps = if let Self::Smooth = self { 80 } else { 4 };
        (0..=steps).map(|step| from + (to - from) * f64::from(step) / f64::from(steps)).collect()
    }
}

pub(crate) struct Sheet {
    pub(crate) name: &'static str,
    pub(super) title: &'static str,
    pub(super) columns: usize,
    /// How much larger than usual the sheet's panels are.
    pub(super) size: f64,
    pub(super) plots: Vec<Plot>,
}

pub(super) struct Plot {
    title: String,
    /// The axes, with any lines that are only guides.
    frame: Panel,
    curves: Vec<Curve>,
}

/// A kind of line, of which a plot has one for each shape.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) name: &'static str,
    pub(super) dash: Dash,
    pub(super) axes: [Quantity; 2],
}

struct Curve {
    line: Line,
    shape: f64,
    points: Vec<[f64; 2]>,
}

pub(super) fn colour(shape: f64) -> Colour {
    const COLOURS: [Colour; 5] =
        [Colour::Orange, Colour::Vermilion, Colour::Green, Colour::Sky, Colour::Blue];
    COLOURS[SHAPES.iter().take_while(|&&other| other < shape).count()]
}

/// A dotted black line across a panel.
pub(super) fn guide(line: Series) -> Series {
    line.colour(Colour::Black).dash(Dash::Dotted)
}

impl Plot {
    pub(super) fn new(title: impl Into<String>, frame: Panel) -> Self {
        Self { title: title.into(), frame, curves: Vec::new() }
    }

    pub(super) fn trace(&mut self, line: Line, shape: f64, solutions: &[Solution]) -> Result<()> {
        let point = |solution| Ok([value(solution, line.axes[0])?, value(solution, line.axes[1])?]);
        self.curves.push(Curve {
            line,
            shape,
            points: solutions.iter().map(point).collect::<Result<_>>()?,
        });
        Ok(())
    }
}

impl Sheet {
    pub(super) fn figure(&self) -> Figure {
        let shapes = SHAPES.map(|shape| {
            Series::line(colour(shape), []).label(format!("α = {shape}").replace("inf", "∞"))
        });
        let panels = self.plots.iter().zip('a'..).map(|(plot, letter)| {
            let has_kinds = plot.curves.iter().any(|curve| curve.line.dash != Dash::Solid);
            let kinds = plot.curves.iter().filter(|_| has_kinds).map(|Curve { line, .. }| {
                Series::line(Colour::Black, []).dash(line.dash).label(line.name)
            });
            let curves = plot.curves.iter().map(|curve| {
                Series::line(colour(curve.shape), curve.points.clone()).dash(curve.line.dash)
            });
            plot.frame
                .clone()
                .title(if self.plots.len() > 1 {
                    format!("({letter}) {}", plot.title)
                } else {
                    plot.title.clone()
                })
                .with(shapes.clone())
                .with(kinds)
                .with(curves)
                .with(
                    (self.plots.len() > 1).then(|| {
                        guide(Series::line(Colour::Black, [])).label("epidemic threshold")
                    }),
                )
        });
        Figure::new(panels, self.columns).enlarged(self.size).title(Some(self.title))
    }

    pub(crate) fn table(&self) -> Table {
        let rows = self.plots.iter().zip('a'..).flat_map(|(plot, letter)| {
            plot.curves.iter().flat_map(move |Curve { line, shape, points }| {
                let labels = [
                    letter.to_string(),
                    line.name.into(),
                    shape.to_string(),
                    line.axes[0].name().into(),
                    line.axes[1].name().into(),
                ];
                points.iter().map(move |point| {
                    labels
                        .clone()
                        .map(Cell::Text)
                        .into_iter()
                        .chain(point.map(Cell::Number))
                        .collect()
                })
            })
        });
        Table {
            headers: vec!["panel", "line", "shape", "x_name", "y_name", "x", "y"],
            rows: rows.collect(),
        }
    }
}
