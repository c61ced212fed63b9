//! GML: keys, each with a value or with a list of further keys in square brackets.

use epigrowth::{Error, Remark};
use epigrowth_table::lines::Lines;

use super::builder::Builder;
use super::declared::Declared;

pub(super) fn read(mut lines: Lines, builder: &mut Builder) -> Result<(), Error> {
    let mut line = String::new();
    let mut parser = Parser::default();
    while lines.next_filled(&mut line, &[])? {
        parser.line(&line, builder).map_err(|problem| lines.fault(&line, &problem))?;
    }
    if parser.depth > 0 || parser.is_in_quotes {
        return Err(Error::invalid(format!(
            "{} ends inside a list or a quote; get the whole file",
            lines.name()
        )));
    }
    let checked = parser.declared.check(builder);
    checked.map_err(|problem| Error::invalid(format!("{}: {problem}", lines.name())))
}

#[derive(Default)]
struct Parser {
    depth: usize,
    /// The keys of the two outermost open lists. Nothing deeper matters.
    outer_list: String,
    inner_list: String,
    key: Option<String>,
    is_in_quotes: bool,
    has_graph: bool,
    declared: Declared,
    /// A node's id, or an edge's source.
    id: Option<String>,
    target: Option<String>,
    weight: Option<String>,
}

impl Parser {
    fn line(&mut self, mut rest: &str, builder: &mut Builder) -> Result<(), String> {
        if self.is_in_quotes {
            let Some((_, after)) = rest.split_once('"') else { return Ok(()) };
            self.is_in_quotes = false;
            rest = after;
        }
        loop {
            rest = rest.trim_start();
            let (word, after) = match rest.as_bytes() {
                [] | [b'#', ..] => return Ok(()),
                [b'[', ..] => (self.open().map(|()| None)?, &rest[1..]),
                [b']', ..] => (self.close(builder).map(|()| None)?, &rest[1..]),
                [b'"', ..] => {
                    let closed = rest[1..].split_once('"');
                    self.is_in_quotes = closed.is_none();
                    closed.map_or((Some(&rest[1..]), ""), |(word, after)| (Some(word), after))
                }
                _ => {
                    let ends_word = |c: char| c.is_whitespace() || matches!(c, '[' | ']' | '"');
                    let (word, after) = rest.split_at(rest.find(ends_word).unwrap_or(rest.len()));
                    (Some(word), after)
                }
            };
            if let Some(word) = word {
                self.word(word, builder);
            }
            rest = after;
        }
    }

    fn word(&mut self, word: &str, builder: &mut Builder) {
        let Some(key) = self.key.take() else {
            self.key = Some(word.to_ascii_lowercase());
            return;
        };
        match (self.depth, &*self.outer_list, &*self.inner_list, &*key) {
            (1, "graph", _, "directed") if word == "1" => builder.remark(Remark::Directed),
            (2, "graph", "node", "id") | (2, "graph", "edge", "source") => {
                self.id = Some(word.into());
            }
            (2, "graph", "edge", "target") => self.target = Some(word.into()),
            (2, "graph", "edge", key) if builder.is_weight(key) => self.weight = Some(word.into()),
            (2, "graph", "edge", "value" | "weight") => builder.remark(Remark::Weighted),
            _ => {}
        }
    }

    fn open(&mut self) -> Result<(), &'static str> {
        let key =
            self.key.take().ok_or("a list opens here with no key before it; mend the line")?;
        if self.depth == 0 && key == "graph" && std::mem::replace(&mut self.has_graph, true) {
            return Err("a second graph starts here; save each in its own file");
        }
        match self.depth {
            0 => self.outer_list = key,
            1 => self.inner_list = key,
            _ => {}
        }
        self.depth += 1;
        Ok(())
    }

    fn close(&mut self, builder: &mut Builder) -> Result<(), String> {
        self.depth =
            self.depth.checked_sub(1).filter(|_| self.key.is_none()).ok_or(
                "this bracket closes nothing, or follows a key with no value; mend the line",
            )?;
        if self.depth == 1 && self.outer_list == "graph" {
            match (&*self.inner_list, [self.id.take(), self.target.take()]) {
                ("node", [Some(id), _]) => self.declared.add(&id, builder)?,
                ("edge", [Some(source), Some(target)]) => {
                    builder.join([&source, &target]);
                    builder.weigh_as_written(self.weight.take().as_deref())?;
                }
                ("node", _) => return Err("the node that ends here has no id; give it one".into()),
                ("edge", _) => {
                    return Err(
                        "the edge that ends here lacks a source or a target; give it both".into()
                    );
                }
                _ => {}
            }
        }
        Ok(())
    }
}
