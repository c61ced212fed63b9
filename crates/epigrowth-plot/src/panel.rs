//! What one panel of a figure shows.

use serde::{Deserialize, Serialize};

use crate::series::Series;

/// One pair of axes, and what is drawn between them.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct Panel {
    pub(crate) title: String,
    pub(crate) x: Scale,
    pub(crate) y: Scale,
    pub(crate) series: Vec<Series>,
    pub(crate) heat_map: Option<HeatMap>,
    pub(crate) spans: Vec<Span>,
}

/// A named stretch of the horizontal axis, such as a lockdown.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Span {
    pub(crate) name: String,
    pub(crate) from: f64,
    pub(crate) to: f64,
}

impl Panel {
    /// An empty panel with these axes.
    pub fn new(x: Scale, y: Scale) -> Self {
        Self { title: String::new(), x, y, series: Vec::new(), heat_map: None, spans: Vec::new() }
    }

    /// Sets the heading above this panel.
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Draws `series` over whatever the panel has.
    pub fn with(mut self, series: impl IntoIterator<Item = Series>) -> Self {
        self.series.extend(series);
        self
    }
}

/// An axis. Unless it is told otherwise, it is linear and covers the data.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct Scale {
    pub(crate) label: String,
    pub(crate) is_log: bool,
    pub(crate) start: Option<f64>,
    pub(crate) end: Option<f64>,
    /// Names for 0, 1, 2 and so on.
    pub(crate) categories: Vec<String>,
    /// Whether the scale's values are days since the start of 1970.
    pub(crate) has_dates: bool,
    /// Whether the scale counts people, whose thousands and millions are then written as such.
    pub(crate) has_people: bool,
    /// The lower end that the scale takes if a reader asks for log scales, unless it then stays as it is.
    pub(crate) log_floor: Option<f64>,
}

impl Scale {
    /// An axis with this label, which should give its unit.
    pub fn new(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            is_log: false,
            start: None,
            end: None,
            categories: Vec::new(),
            has_dates: false,
            has_people: false,
            log_floor: None,
        }
    }

    /// Makes the scale logarithmic, or not.
    pub fn log(self, is_log: bool) -> Self {
        Self { is_log, ..self }
    }

    /// Fixes the lower end of the scale.
    pub fn from(self, start: f64) -> Self {
        Self { start: Some(start), ..self }
    }

    /// Fixes the upper end of the scale.
    pub fn to(self, end: f64) -> Self {
        Self { end: Some(end), ..self }
    }
}

/// Coloured cells that fill a panel.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct HeatMap {
    /// The edges of the columns, rising.
    pub(crate) x_edges: Vec<f64>,
    /// The edges of the rows, rising.
    pub(crate) y_edges: Vec<f64>,
    /// Column after column.
    pub(crate) values: Vec<Option<f64>>,
    pub(crate) label: String,
}
