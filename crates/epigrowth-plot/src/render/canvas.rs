//! Shapes and text at places on the page.

use std::fmt::Write;

use epigrowth::text::printable;
use kuva::backend::svg::SvgBackend;
pub(super) use kuva::render::render::TextAnchor as Align;
use kuva::render::render::{PathData, Primitive, Scene};

pub(super) const LABEL: u32 = 13;
pub(super) const SMALL: u32 = 12;
pub(super) const INK: &str = "#222222";

pub(super) struct Canvas(Scene);

impl Canvas {
    pub(super) fn new() -> Self {
        let mut scene = Scene::new(0.0, 0.0).with_background(Some("white"));
        scene.font_family = Some("DejaVu Sans, Verdana, sans-serif".into());
        Self(scene)
    }

    pub(super) fn finish(mut self, width: f64, height: f64) -> String {
        (self.0.width, self.0.height) = (width.ceil(), height.ceil());
        SvgBackend::default().render_scene(&self.0)
    }

    /// Text, which is made smaller and then cut short if it is wider than `room`.
    pub(super) fn fitted_text(
        &mut self,
        at: [f64; 2],
        text: &str,
        size: u32,
        align: Align,
        room: f64,
    ) {
        self.turned_text(at, text, size, align, room, None);
    }

    pub(super) fn turned_text(
        &mut self,
        [x, y]: [f64; 2],
        text: &str,
        size: u32,
        anchor: Align,
        room: f64,
        rotate: Option<f64>,
    ) {
        let mut text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "");
        let size =
            (size - 3..=size).rfind(|&size| text_width(&text, size) <= room).unwrap_or(size - 3);
        let mut used = text_width("…", size);
        if text_width(&text, size) > room {
            text = text
                .chars()
                .take_while(|&c| {
                    used += advance(c) * f64::from(size);
                    used <= room
                })
                .chain(['…'])
                .collect();
        }
        if !text.is_empty() {
            // kuva takes what lies between dollar signs for TeX.
            let content = text.replace('$', r"\$");
            self.0.add(Primitive::Text {
                x,
                y,
                content,
                size,
                anchor,
                rotate,
                bold: false,
                color: Some(INK.into()),
            });
        }
    }

    pub(super) fn stroke(
        &mut self,
        points: &[[f64; 2]],
        colour: &str,
        width: f64,
        dashes: Option<&str>,
    ) {
        let stroke_dasharray = dashes.map(str::to_owned);
        let path = PathData {
            d: outline(points),
            fill: None,
            stroke: colour.into(),
            stroke_width: width,
            opacity: None,
            stroke_dasharray,
        };
        self.0.add(Primitive::Path(Box::new(path)));
    }

    pub(super) fn fill(&mut self, points: &[[f64; 2]], colour: &str, opacity: Option<f64>) {
        let path = PathData {
            d: outline(points) + "Z",
            fill: Some(colour.into()),
            stroke: "none".into(),
            stroke_width: 0.0,
            opacity,
            stroke_dasharray: None,
        };
        self.0.add(Primitive::Path(Box::new(path)));
    }

    pub(super) fn disc(&mut self, [cx, cy]: [f64; 2], r: f64, colour: &str) {
        self.0.add(Primitive::Circle {
            cx,
            cy,
            r,
            fill: colour.into(),
            fill_opacity: None,
            stroke: None,
            stroke_width: None,
        });
    }

    pub(super) fn rectangle(&mut self, [x, y]: [f64; 2], [right, bottom]: [f64; 2], colour: &str) {
        let (width, height) = (right - x, bottom - y);
        self.0.add(Primitive::Rect {
            x,
            y,
            width,
            height,
            fill: colour.into(),
            stroke: None,
            stroke_width: None,
            opacity: None,
        });
    }

    pub(super) fn clipped(
        &mut self,
        [x, y]: [f64; 2],
        [right, bottom]: [f64; 2],
        id: usize,
        draw: impl FnOnce(&mut Self),
    ) {
        let (id, width, height) = (format!("panel-{id}"), right - x, bottom - y);
        self.0.defs.push(format!(r#"<clipPath id="{id}"><rect x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}"/></clipPath>"#));
        self.0.add(Primitive::ClipStart { x, y, width, height, id });
        draw(self);
        self.0.add(Primitive::ClipEnd);
    }
}

fn outline(points: &[[f64; 2]]) -> String {
    let mut path = String::new();
    for [x, y] in points {
        let verb = if path.is_empty() { 'M' } else { 'L' };
        // Writing to a string cannot fail.
        let _ = write!(path, "{verb}{x:.2} {y:.2}");
    }
    path
}

/// A slight overestimate, for DejaVu Sans.
pub(super) fn text_width(text: &str, size: u32) -> f64 {
    text.chars().map(advance).sum::<f64>() * f64::from(size)
}

fn advance(c: char) -> f64 {
    match c {
        'i' | 'j' | 'l' | 'I' | ' ' | '.' | ',' | ':' | ';' | '\'' => 0.32,
        'f' | 'r' | 't' | '(' | ')' | '-' => 0.41,
        'm' | 'M' | 'W' | '%' | '@' | '\u{2e80}'.. => 1.0,
        'w' | 'A'..='Z' | '=' | '−' | '+' | '<' | '>' => 0.8,
        _ => 0.63,
    }
}
