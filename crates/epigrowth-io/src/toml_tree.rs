//! TOML as a tree of nodes.

use std::ops::Range;

use epigrowth::Error;
use epigrowth::description::{Node, Source};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// Parses a whole document.
pub(crate) fn parse(source: &Source) -> Result<Node, Error> {
    let reader = Reader { source, offset: 0 };
    let table = DeTable::parse(source.contents()).map_err(|error| reader.syntax_error(&error))?;
    Ok(reader.table(table.get_ref()).at(source.origin(0..0)))
}

/// Parses the single value that these bytes of `source` hold.
pub(crate) fn parse_value(source: &Source, bytes: Range<usize>) -> Result<Node, Error> {
    let reader = Reader { source, offset: bytes.start };
    let value = DeValue::parse(&source.contents()[bytes]);
    Ok(reader.node(&value.map_err(|error| reader.syntax_error(&error))?))
}

struct Reader<'a> {
    source: &'a Source,
    offset: usize,
}

impl Reader<'_> {
    fn shift(&self, span: Range<usize>) -> Range<usize> {
        self.offset + span.start..self.offset + span.end
    }

    fn table(&self, table: &DeTable<'_>) -> Node {
        Node::table(table.iter().map(|(key, value)| {
            (
                key.get_ref().to_string(),
                self.source.origin(self.shift(key.span())),
                self.node(value),
            )
        }))
    }

    fn node(&self, value: &Spanned<DeValue<'_>>) -> Node {
        let number = |number: Option<f64>| {
            number.map_or(Node::unsupported("an unreadable number"), Node::from)
        };
        let node = match value.get_ref() {
            DeValue::String(text) => Node::from(&**text),
            DeValue::Integer(integer) => number(
                i128::from_str_radix(integer.as_str(), integer.radix()).ok().map(|n| n as f64),
            ),
            DeValue::Float(float) => number(float.as_str().parse().ok()),
            DeValue::Boolean(flag) => Node::from(*flag),
            DeValue::Datetime(date) => Node::from(&*date.to_string()),
            DeValue::Array(items) => Node::list(items.iter().map(|item| self.node(item))),
            DeValue::Table(table) => self.table(table),
        };
        node.at(self.source.origin(self.shift(value.span())))
    }

    fn syntax_error(&self, error: &toml::de::Error) -> Error {
        let span = self.shift(error.span().unwrap_or(0..0));
        let error = |hint: &str| {
            let message = format!("this is not valid TOML: {}{hint}", error.message().trim_end());
            Error::invalid(message).at(&self.source.origin(span.clone()))
        };
        let hint = error("").place().map_or("", |place| likely_cause(&place.excerpt().concat()));
        error(hint)
    }
}

/// What an editor or a habit has probably done to a line that does not parse.
pub(crate) fn likely_cause(line: &str) -> &'static str {
    let has_decimal_comma = !line.contains('[')
        && line
            .as_bytes()
            .array_windows()
            .any(|[a, b, c]| a.is_ascii_digit() && *b == b',' && c.is_ascii_digit());
    if line.starts_with("```") {
        "; the line is a Markdown fence, so delete it"
    } else if line.contains(['“', '”', '„', '‘', '’']) {
        "; the line has curly quotes, so retype them as straight ones (\")"
    } else if line.contains(['\u{a0}', '\u{202f}', '\u{200b}', '\u{feff}']) {
        "; the line has a non-breaking or invisible space, so retype its spaces"
    } else if line.contains(['−', '–']) {
        "; the line has a typographic minus or dash, so retype it as -"
    } else if has_decimal_comma {
        "; write numbers with a decimal point, not a comma"
    } else {
        ""
    }
}
