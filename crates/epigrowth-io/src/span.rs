//! Keys and values as arguments give them: TOML, a bare word, or a call such as `gamma(mean=5, sd=2)`.

use std::ops::Range;

use epigrowth::description::{Node, Origin, Source};
use epigrowth::{Error, Formula};

use crate::toml_tree;

/// Calls nest two deep at most in a real model.
const MAX_CALL_DEPTH: usize = 8;

/// A stretch of a source, without space at either end.
#[derive(Clone)]
pub(crate) struct Span<'a> {
    source: &'a Source,
    bytes: Range<usize>,
}

impl<'a> Span<'a> {
    pub(crate) fn whole(source: &'a Source) -> Self {
        let bytes = 0..source.contents().len();
        Self { source, bytes: bytes.clone() }.part(bytes)
    }

    pub(crate) fn text(&self) -> &'a str {
        &self.source.contents()[self.bytes.clone()]
    }

    /// The span of these `bytes` of this span's text, trimmed.
    fn part(&self, bytes: Range<usize>) -> Self {
        let text = &self.text()[bytes.clone()];
        let start = self.bytes.start + bytes.end - text.trim_start().len();
        Self { source: self.source, bytes: start..start + text.trim().len() }
    }

    pub(crate) fn origin(&self) -> Origin {
        self.source.origin(self.bytes.clone())
    }

    pub(crate) fn fault(&self, message: impl Into<String>) -> Error {
        Error::invalid(message).at(&self.origin())
    }

    /// Where `separator` stands outside all quotes and brackets.
    fn separators(&self, separator: char) -> impl Iterator<Item = usize> {
        let mut depth = 0_usize;
        let mut quote = None;
        let mut escaped = false;
        self.text().char_indices().filter_map(move |(offset, c)| {
            match (quote, c) {
                (Some(_), _) if escaped => escaped = false,
                (Some('"'), '\\') => escaped = true,
                (Some(open), _) => quote = Some(open).filter(|&open| open != c),
                (None, '"' | '\'') => quote = Some(c),
                (None, '(' | '[' | '{') => depth += 1,
                (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
                (None, _) => return (c == separator && depth == 0).then_some(offset),
            }
            None
        })
    }

    pub(crate) fn split(&self, separator: char) -> impl Iterator<Item = Self> {
        let mut start = 0;
        let ends = self.separators(separator).chain([self.bytes.len()]);
        ends.map(move |end| self.part(std::mem::replace(&mut start, end + 1)..end))
    }

    pub(crate) fn assignment(&self, example: &str) -> Result<(Self, Self), Error> {
        match self.separators('=').next() {
            Some(offset) if offset > 0 => {
                Ok((self.part(0..offset), self.part(offset + 1..self.bytes.len())))
            }
            _ => {
                Err(self
                    .fault(format!("expected KEY=VALUE, such as {example}, got {:?}", self.text())))
            }
        }
    }

    fn unquoted(&self) -> &'a str {
        let within = |quote: char| self.text().strip_prefix(quote)?.strip_suffix(quote);
        within('"').or_else(|| within('\'')).unwrap_or(self.text())
    }

    pub(crate) fn path(&self) -> Result<Vec<&'a str>, Error> {
        let path: Vec<&str> = self.split('.').map(|key| key.unquoted()).collect();
        if path.contains(&"") || path.len() > MAX_CALL_DEPTH {
            return Err(
                self.fault("a key is a few names joined by single dots, such as network.mean")
            );
        }
        Ok(path)
    }

    pub(crate) fn node(&self) -> Result<Node, Error> {
        self.nested_node(0)
    }

    fn nested_node(&self, depth: usize) -> Result<Node, Error> {
        let text = self.text();
        let is_word = |word: &str| {
            let is_formula = word.split('-').any(Formula::is_function)
                || word.starts_with('-')
                || word.ends_with('-');
            !is_formula && word.chars().all(|c| c.is_ascii_alphabetic() || c == '-' || c == '_')
        };
        let node = if text.is_empty() {
            return Err(self.fault("a value is missing here"));
        } else if let Ok(number) = text.parse::<f64>() {
            Node::from(number)
        } else if text.starts_with(['[', '{', '"', '\'']) {
            return toml_tree::parse_value(self.source, self.bytes.clone());
        } else if let Some(open) =
            text.find('(').filter(|&open| open > 0 && is_word(text[..open].trim_end()))
        {
            self.call(open, depth)?
        } else {
            // TOML has numbers that Rust lacks, such as 1_000.
            toml_tree::parse_value(self.source, self.bytes.clone()).unwrap_or(Node::from(text))
        };
        Ok(node.at(self.origin()))
    }

    /// `kind(key=value, ...)`, whose bracket opens at `open`, as a table with that kind.
    fn call(&self, open: usize, depth: usize) -> Result<Node, Error> {
        if !self.text().ends_with(')') {
            return Err(self.fault(
                "this call does not end in \")\"; close it, or put plain text in double quotes",
            ));
        } else if depth == MAX_CALL_DEPTH {
            return Err(self.fault("these calls are nested too deeply to be part of a model"));
        }
        let kind = self.part(0..open);
        let mut entries =
            vec![("kind".into(), kind.origin(), Node::from(kind.text()).at(kind.origin()))];
        let arguments = self.part(open + 1..self.bytes.len() - 1);
        for argument in arguments.split(',').filter(|argument| !argument.bytes.is_empty()) {
            let (key, value) = argument.assignment("mean=5.2")?;
            entries.push((key.unquoted().into(), key.origin(), value.nested_node(depth + 1)?));
        }
        Ok(Node::table(entries))
    }
}
