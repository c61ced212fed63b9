//! GML: keys, each with a value or with a list of further keys in square brackets.

use epigrowth::{Error, Remark};

use super::builder::Builder;
use crate::lines::Lines;

pub(super) fn read(mut lines: Lines, builder: &mut Builder) -> Result<(), Error> {
    let (mut line, mut parser) = (String::new(), Parser::default());
    while lines.next_filled(&mut line, &[])? {
        parser.line(&line, builder).map_err(|problem| lines.fault(&line, problem))?;
    }
    if parser.depth > 0 || parser.is_in_quotes {
        return Err(Error::invalid(format!(
            "{} ends inside a list or a quote; get the whole file",
            lines.name()
        )));
    }
    Ok(())
}

#[derive(Default)]
struct Parser {
    depth: usize,
    /// The keys of the two outermost open lists. Nothing deeper matters.
    open: [String; 2],
    key: Option<String>,
    is_in_quotes: bool,
    has_graph: bool,
    /// A node's id, or an edge's source and target.
    ids: [Option<String>; 2],
}

impl Parser {
    fn line(&mut self, mut rest: &str, builder: &mut Builder) -> Result<(), &'static str> {
        if self.is_in_quotes {
            let Some((_, after)) = rest.split_once('"') else { return Ok(()) };
            (self.is_in_quotes, rest) = (false, after);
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
                    let (word, after) = rest.split_at(
                        rest.find(|c: char| c.is_whitespace() || matches!(c, '[' | ']' | '"'))
                            .unwrap_or(rest.len()),
                    );
                    (Some(word), after)
                }
            };
            word.into_iter().for_each(|word| self.word(word, builder));
            rest = after;
        }
    }

    fn word(&mut self, word: &str, builder: &mut Builder) {
        let Some(key) = self.key.take() else { return self.key = Some(word.to_ascii_lowercase()) };
        match (self.depth, &*self.open[0], &*self.open[1], &*key) {
            (1, "graph", _, "directed") if word == "1" => builder.remark(Remark::Directed),
            (2, "graph", "node", "id") | (2, "graph", "edge", "source") => {
                self.ids[0] = Some(word.into());
            }
            (2, "graph", "edge", "target") => self.ids[1] = Some(word.into()),
            (2, "graph", "edge", "value" | "weight") => builder.remark(Remark::Weighted),
            _ => {}
        }
    }

    fn open(&mut self) -> Result<(), &'static str> {
        let key =
            self.key.take().ok_or("a list opens here with no key before it; mend the line")?;
        if self.depth == 0 && key == "graph" && std::mem::replace(&mut self.has_graph, true) {
            return Err("a second graph starts here; save each in its own file");
        } else if let Some(open) = self.open.get_mut(self.depth) {
            *open = key;
        }
        self.depth += 1;
        Ok(())
    }

    fn close(&mut self, builder: &mut Builder) -> Result<(), &'static str> {
        self.depth =
            self.depth.checked_sub(1).filter(|_| self.key.is_none()).ok_or(
                "this bracket closes nothing, or follows a key with no value; mend the line",
            )?;
        if self.depth == 1 && self.open[0] == "graph" {
            match (&*self.open[1], std::mem::take(&mut self.ids)) {
                ("node", [Some(id), _]) => drop(builder.node(&id)),
                ("edge", [Some(source), Some(target)]) => builder.join([&source, &target]),
                ("node", _) => return Err("the node that ends here has no id; give it one"),
                ("edge", _) => {
                    return Err("the edge that ends here lacks a source or a target; give it both");
                }
                _ => {}
            }
        }
        Ok(())
    }
}
