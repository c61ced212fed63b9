//! What a figure shows, apart from how it is drawn.

use serde::{Deserialize, Serialize};

use crate::panel::{Panel, Scale};
use crate::render;

/// Panels in rows, over one legend.
///
/// Each function of this crate makes one from a result. You can also build your own:
///
/// ```
/// use epigrowth_plot::{Colour, Figure, Panel, Scale, Series};
///
/// let cases = Series::line(Colour::Blue, [[0.0, 1.0], [7.0, 4.0], [14.0, 16.0]]).label("cases");
/// let panel = Panel::new(Scale::new("time (days)"), Scale::new("new cases").log(true));
/// let figure = Figure::new([panel.with([cases])], 1).title(Some("An outbreak"));
/// assert!(figure.svg().contains(">An outbreak<"));
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct Figure {
    title: Option<String>,
    panels: Vec<Panel>,
    columns: usize,
    /// The width and the height of a panel, over the usual ones.
    size: [f64; 2],
}

/// What to write on a figure in place of its own words.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Labels {
    /// The heading above all the panels.
    pub title: Option<String>,
    /// The x label of the first panel, and of any other panel that shares its x label.
    pub x_label: Option<String>,
    /// The y label of the first panel, and of any other panel that shares its y label.
    pub y_label: Option<String>,
}

impl Figure {
    /// A figure of `panels`, with `columns` to a row.
    pub fn new(panels: impl IntoIterator<Item = Panel>, columns: usize) -> Self {
        let panels: Vec<Panel> = panels.into_iter().collect();
        let size = [if panels.len() == 1 { 1.25 } else { 1.0 }; 2];
        Self { title: None, size, columns: columns.min(panels.len()).max(1), panels }
    }

    /// Sets the heading above all the panels.
    pub fn title(self, title: Option<&str>) -> Self {
        Self { title: title.map(str::to_owned), ..self }
    }

    /// Replaces the figure's labels with whichever of `labels` are given.
    pub fn labelled(mut self, labels: &Labels) -> Self {
        relabel(self.panels.iter_mut().map(|panel| &mut panel.x), labels.x_label.as_deref());
        relabel(self.panels.iter_mut().map(|panel| &mut panel.y), labels.y_label.as_deref());
        Self { title: labels.title.clone().or(self.title), ..self }
    }

    /// Gives the incidences and the occupancies of an epidemic curve log scales, or not. Other panels stay as they are.
    pub fn log_scale(mut self, is_log: bool) -> Self {
        for Panel { y, .. } in
            self.panels.iter_mut().filter(|panel| is_log && panel.y.log_floor.is_some())
        {
            (y.is_log, y.start, y.end) = (true, y.log_floor, None);
        }
        self
    }

    /// Makes the panels up to three times as large, for crowded curves. Text and lines stay as they are.
    #[doc(hidden)]
    pub fn enlarged(self, factor: f64) -> Self {
        Self {
            size: self.size.map(|own| if factor > 1.0 { own * factor.min(3.0) } else { own }),
            ..self
        }
    }

    /// Makes the panels small, so that many fit on a page.
    pub(crate) fn small(self) -> Self {
        Self { size: [0.62; 2], ..self }
    }

    /// Makes the panels wide, for a long stretch of time.
    pub(crate) fn wide(self) -> Self {
        Self { size: [2.2, 0.9], ..self }
    }

    /// The figure as an SVG document, whose text can be edited.
    pub fn svg(&self) -> String {
        render::svg(self.title.as_deref(), &self.panels, self.columns, self.size)
    }

    /// The figure as a PNG image, fine enough to print. This needs the feature `png`.
    ///
    /// # Errors
    ///
    /// If it is too large to draw.
    #[cfg(feature = "png")]
    pub fn png(&self) -> Result<Vec<u8>, epigrowth::Error> {
        crate::png::png_from_svg(&self.svg())
    }

    /// The width of the [`png`](Self::png) image, and the red, green, blue and alpha of each pixel, row by row.
    ///
    /// # Errors
    ///
    /// If the figure is too large to draw.
    #[cfg(feature = "png")]
    pub fn pixels(&self) -> Result<(u32, Vec<u8>), epigrowth::Error> {
        crate::png::image(&self.svg()).map(|image| (image.width(), image.take()))
    }
}

fn relabel<'a>(scales: impl Iterator<Item = &'a mut Scale>, label: Option<&str>) {
    let Some(label) = label else { return };
    let mut first = None;
    for scale in scales {
        if *first.get_or_insert_with(|| scale.label.clone()) == scale.label {
            scale.label = label.into();
        }
    }
}
