//! Writes shapes and text as plain SVG 1.1, with no style sheet, so that editors and converters agree on it.

use quick_xml::Writer;
use quick_xml::events::{BytesEnd, BytesStart, BytesText, Event};

use super::geometry::{Point, Rect};
use super::text::{Anchor, Text};

/// The colour of text and axes.
const INK: &str = "#222222";

/// An SVG document. What is drawn later lies on top.
pub(super) struct Canvas {
    writer: Writer<Vec<u8>>,
    clip_paths: usize,
}

/// How a line is drawn.
#[derive(Clone, Copy)]
pub(super) struct Stroke {
    pub(super) colour: &'static str,
    pub(super) width: f64,
    /// The lengths of the stroke's dashes and gaps, in turn.
    pub(super) dashes: Option<&'static str>,
    pub(super) opacity: Option<f64>,
}

impl Stroke {
    pub(super) const AXIS: Self = Self::solid(INK, 1.0);

    pub(super) const fn solid(colour: &'static str, width: f64) -> Self {
        Self { colour, width, dashes: None, opacity: None }
    }
}

impl Canvas {
    /// A white page.
    pub(super) fn new(width: f64, height: f64) -> Self {
        let page = Rect { left: 0.0, top: 0.0, right: width.ceil(), bottom: height.ceil() };
        let root = Element::new("svg")
            .with("xmlns", "http://www.w3.org/2000/svg")
            .with("width", &page.width().to_string())
            .with("height", &page.height().to_string())
            .with("viewBox", &format!("0 0 {} {}", page.width(), page.height()))
            .with("font-family", "DejaVu Sans, Verdana, sans-serif");
        let mut canvas = Self { writer: Writer::new(Vec::new()), clip_paths: 0 };
        canvas.open(root);
        canvas.rectangle(page, "white");
        canvas
    }

    pub(super) fn finish(mut self) -> String {
        self.close("svg");
        String::from_utf8(self.writer.into_inner()).expect("only strings were written")
    }

    /// Text whose baseline passes through `at`.
    pub(super) fn text(&mut self, at: Point, anchor: Anchor, text: &Text) {
        if text.content.is_empty() {
            return;
        }
        let anchor = match anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        let mut element = Element::new("text")
            .with_length("x", at.x)
            .with_length("y", at.y)
            .with("font-size", &text.size.to_string())
            .with("text-anchor", anchor)
            .with("fill", INK);
        if let Some(degrees) = text.rotation {
            let rotation = format!("rotate({degrees} {} {})", rounded(at.x), rounded(at.y));
            element = element.with("transform", &rotation);
        }
        self.open(element);
        self.write(Event::Text(BytesText::new(&text.content)));
        self.close("text");
    }

    pub(super) fn line(&mut self, points: &[Point], stroke: Stroke) {
        let mut element = Element::new("path")
            .with("d", &path_data(points))
            .with("fill", "none")
            .with("stroke", stroke.colour)
            .with_length("stroke-width", stroke.width);
        if let Some(dashes) = stroke.dashes {
            element = element.with("stroke-dasharray", dashes);
        }
        if let Some(opacity) = stroke.opacity {
            element = element.with("stroke-opacity", &opacity.to_string());
        }
        self.add(element);
    }

    pub(super) fn polygon(&mut self, corners: &[Point], colour: &str, opacity: Option<f64>) {
        let outline = path_data(corners) + "Z";
        let mut element = Element::new("path").with("d", &outline).with("fill", colour);
        if let Some(opacity) = opacity {
            element = element.with("fill-opacity", &opacity.to_string());
        }
        self.add(element);
    }

    pub(super) fn circle(&mut self, centre: Point, radius: f64, colour: &str) {
        let element = Element::new("circle")
            .with_length("cx", centre.x)
            .with_length("cy", centre.y)
            .with_length("r", radius)
            .with("fill", colour);
        self.add(element);
    }

    pub(super) fn rectangle(&mut self, area: Rect, colour: &str) {
        self.add(Element::rect(area).with("fill", colour));
    }

    /// Shows only what `draw` puts inside `area`.
    pub(super) fn clipped(&mut self, area: Rect, draw: impl FnOnce(&mut Self)) {
        // A notebook may put several figures in one page, where ids are shared. Then one id is one area.
        let id = format!(
            "panel-{}-{:.0}-{:.0}-{:.0}-{:.0}",
            self.clip_paths, area.left, area.top, area.right, area.bottom
        );
        self.clip_paths += 1;
        self.open(Element::new("clipPath").with("id", &id));
        self.add(Element::rect(area));
        self.close("clipPath");

        self.open(Element::new("g").with("clip-path", &format!("url(#{id})")));
        draw(self);
        self.close("g");
    }

    fn add(&mut self, element: Element) {
        self.write(Event::Empty(element.0));
    }

    fn open(&mut self, element: Element) {
        self.write(Event::Start(element.0));
    }

    fn close(&mut self, name: &str) {
        self.write(Event::End(BytesEnd::new(name)));
    }

    fn write(&mut self, event: Event<'_>) {
        self.writer.write_event(event).expect("writing to memory cannot fail");
    }
}

/// A tag and its attributes.
struct Element(BytesStart<'static>);

impl Element {
    fn new(name: &str) -> Self {
        // Most tags fit, so that a heat map's thousands of cells are each allocated once.
        let mut tag = String::with_capacity(128);
        tag.push_str(name);
        Self(BytesStart::new(tag))
    }

    fn rect(area: Rect) -> Self {
        Self::new("rect")
            .with_length("x", area.left)
            .with_length("y", area.top)
            .with_length("width", area.width())
            .with_length("height", area.height())
    }

    fn with(mut self, name: &str, value: &str) -> Self {
        self.0.push_attribute((name, value));
        self
    }

    fn with_length(self, name: &str, pixels: f64) -> Self {
        self.with(name, zmij::Buffer::new().format(rounded(pixels)))
    }
}

fn path_data(points: &[Point]) -> String {
    let mut data = String::new();
    let mut digits = zmij::Buffer::new();
    for point in points {
        data.push(if data.is_empty() { 'M' } else { 'L' });
        data.push_str(digits.format(rounded(point.x)));
        data.push(' ');
        data.push_str(digits.format(rounded(point.y)));
    }
    data
}

/// To a hundredth of a pixel, which is finer than any printer.
fn rounded(pixels: f64) -> f64 {
    (100.0 * pixels).round() / 100.0
}
