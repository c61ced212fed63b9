//! Measures text, and fits it into the room that it has.

use epigrowth::text::printable;

pub(super) const TITLE_SIZE: u32 = 15;
pub(super) const LABEL_SIZE: u32 = 13;
pub(super) const SMALL_SIZE: u32 = 12;
pub(super) const LINE_HEIGHT: f64 = 20.0;

/// One line of text, with nothing in it that XML forbids.
pub(super) struct Text {
    pub(super) content: String,
    pub(super) size: u32,
    /// The rotation in degrees, clockwise about the text's anchor.
    pub(super) rotation: Option<f64>,
}

/// Which part of a text stands at its position.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

impl Text {
    /// The text, which is made smaller and then cut short if it is wider than `room`.
    pub(super) fn fitted(text: &str, size: u32, room: f64) -> Self {
        let content = printable(text).replace(['\u{fffe}', '\u{ffff}'], "");
        let smallest = size - 3;
        match (smallest..=size).rfind(|&size| width(&content, size) <= room) {
            Some(size) => Self { content, size, rotation: None },
            None => {
                let content = truncated(&content, smallest, room);
                Self { content, size: smallest, rotation: None }
            }
        }
    }

    pub(super) fn rotated(self, degrees: f64) -> Self {
        Self { rotation: Some(degrees), ..self }
    }
}

/// As much of `text` as fits before an ellipsis.
fn truncated(text: &str, size: u32, room: f64) -> String {
    let mut used = width("…", size);
    let fits = |&letter: &char| {
        used += advance(letter) * f64::from(size);
        used <= room
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// A slight overestimate, for DejaVu Sans.
pub(super) fn width(text: &str, size: u32) -> f64 {
    text.chars().map(advance).sum::<f64>() * f64::from(size)
}

/// The width of a letter, as a share of the font's size.
fn advance(letter: char) -> f64 {
    match letter {
        'i' | 'j' | 'l' | 'I' | ' ' | '.' | ',' | ':' | ';' | '\'' => 0.32,
        'f' | 'r' | 't' | '(' | ')' | '-' => 0.41,
        'm' | 'M' | 'W' | '%' | '@' | '\u{2e80}'.. => 1.0,
        'w' | 'A'..='Z' | '=' | '−' | '+' | '<' | '>' => 0.8,
        _ => 0.63,
    }
}
