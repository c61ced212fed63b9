use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

/// A line, some markers or a shaded band. A point that is not finite leaves a gap.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct Series {
    pub(crate) points: Vec<[f64; 2]>,
    pub(crate) style: Style,
    pub(crate) label: Option<String>,
    /// Whether the axes must stretch to show the series.
    pub(crate) is_data: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Style {
    pub(crate) colour: Colour,
    pub(crate) dash: Option<Dash>,
    pub(crate) marker: Option<Marker>,
    pub(crate) is_filled: bool,
    pub(crate) is_faint: bool,
    /// Whether the markers are small, and lie under all lines and bands.
    pub(crate) is_crowd: bool,
}

/// Okabe and Ito's colours, which colour-blind readers can tell apart, and a grey.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Colour {
    Blue,
    Vermilion,
    Green,
    Purple,
    Orange,
    Sky,
    Black,
    Grey,
    /// A shade of viridis, from dark at 0 to light at 255, for things that have an order.
    Shade(u8),
}

/// The pattern of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Dash {
    Solid,
    Dashed,
    Dotted,
    DashDot,
}

/// The shape drawn at each point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Marker {
    Circle,
    Square,
    Triangle,
    Diamond,
    Cross,
}

impl Colour {
    /// Every colour, in the order in which to give them to series.
    pub const ALL: &[Self] = &[
        Self::Blue,
        Self::Vermilion,
        Self::Green,
        Self::Purple,
        Self::Orange,
        Self::Sky,
        Self::Black,
        Self::Grey,
    ];

    /// The shade for the thing with this rank among so many. The lightest would not show on white.
    pub(crate) fn ordered(rank: usize, count: usize) -> Self {
        Self::Shade((235 * rank / (count - 1).max(1)) as u8)
    }

    pub(crate) fn hex(self) -> &'static str {
        static VIRIDIS: LazyLock<[String; 256]> = LazyLock::new(|| {
            std::array::from_fn(|shade| {
                format!("#{:x}", colorous::VIRIDIS.eval_rational(shade, 256))
            })
        });
        match self {
            Self::Blue => "#0072b2",
            Self::Vermilion => "#d55e00",
            Self::Green => "#009e73",
            Self::Purple => "#cc79a7",
            Self::Orange => "#e69f00",
            Self::Sky => "#56b4e9",
            Self::Black => "#000000",
            Self::Grey => "#808080",
            Self::Shade(shade) => &VIRIDIS[usize::from(shade)],
        }
    }
}

impl Series {
    /// A solid line through `points`.
    pub fn line(colour: Colour, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let style = Style {
            colour,
            dash: Some(Dash::Solid),
            marker: None,
            is_filled: false,
            is_faint: false,
            is_crowd: false,
        };
        Self { points: points.into_iter().collect(), style, label: None, is_data: true }
    }

    /// A marker at each of `points`, and no line.
    pub fn markers(
        colour: Colour,
        marker: Marker,
        points: impl IntoIterator<Item = [f64; 2]>,
    ) -> Self {
        let line = Self::line(colour, points);
        Self { style: Style { dash: None, marker: Some(marker), ..line.style }, ..line }
    }

    /// The inside of `outline`, lightly shaded.
    pub fn area(colour: Colour, outline: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let line = Self::line(colour, outline);
        Self { style: Style { dash: None, is_filled: true, ..line.style }, ..line }
    }

    /// A thin grey line across the panel, where it is in view.
    pub fn level(y: f64) -> Self {
        Self { is_data: false, ..Self::line(Colour::Grey, [[f64::MIN, y], [f64::MAX, y]]) }
    }

    /// A thin grey line up the panel, where it is in view.
    pub fn upright(x: f64) -> Self {
        Self { is_data: false, ..Self::line(Colour::Grey, [[x, f64::MIN], [x, f64::MAX]]) }
    }

    /// Sets the colour of the series.
    pub fn colour(self, colour: Colour) -> Self {
        Self { style: Style { colour, ..self.style }, ..self }
    }

    /// Makes the line translucent, so that many such lines are darker where they crowd.
    pub fn faint(self) -> Self {
        Self { style: Style { is_faint: true, ..self.style }, ..self }
    }

    /// Makes the markers small, and puts them under all lines and bands.
    pub(crate) fn crowd(self) -> Self {
        Self { style: Style { is_crowd: true, ..self.style }, ..self }
    }

    /// Sets the dash pattern of the line.
    pub fn dash(self, dash: Dash) -> Self {
        Self { style: Style { dash: Some(dash), ..self.style }, ..self }
    }

    /// Marks each point of the series.
    pub fn marked(self, marker: Option<Marker>) -> Self {
        Self { style: Style { marker, ..self.style }, ..self }
    }

    /// Gives the series an entry in the legend. A series with no points is only that entry.
    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }
}

/// A point that breaks a line.
pub(crate) const GAP: [f64; 2] = [f64::NAN; 2];

/// The point, or a gap.
pub(crate) fn point(x: f64, y: Option<f64>) -> [f64; 2] {
    [x, y.unwrap_or(f64::NAN)]
}

/// One bar of a histogram.
pub(crate) struct Bar {
    pub(crate) from: f64,
    pub(crate) to: f64,
    pub(crate) height: f64,
}

/// The outline of bars that stand side by side on 0.
pub(crate) fn steps(bars: impl IntoIterator<Item = Bar>) -> Vec<[f64; 2]> {
    let top = |bar: Bar| [[bar.from, bar.height], [bar.to, bar.height]];
    let tops: Vec<[f64; 2]> = bars.into_iter().flat_map(top).collect();
    let foot = |top: Option<&[f64; 2]>| top.map(|&[x, _]| [x, 0.0]);
    foot(tops.first()).into_iter().chain(tops.iter().copied()).chain(foot(tops.last())).collect()
}
