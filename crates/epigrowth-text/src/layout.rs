//! Tables, paragraphs and lists in a report.

#![expect(clippy::missing_errors_doc, reason = "these fail only if the formatter does")]

use std::fmt::{self, Formatter};

use textwrap::core::display_width;

use crate::words::printable;

const LINE_WIDTH: usize = 80;

/// Writes each row's first cell flush left, and the others flush right. An error stays by its value.
pub fn write_table(f: &mut Formatter<'_>, rows: &[Vec<String>]) -> fmt::Result {
    let widest = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| display_width(cell)).max()
    };
    let widths: Vec<usize> = (0..).map_while(widest).collect();
    for row in rows {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, width))| {
            let pad = " ".repeat(width - display_width(cell));
            match column {
                0 => format!("{cell}{pad}"),
                _ if cell.starts_with('±') => format!(" {cell}{pad}  "),
                _ => format!("   {pad}{cell}"),
            }
        });
        writeln!(f, "{}", cells.collect::<String>().trim_end())?;
    }
    Ok(())
}

/// Writes the items, if there are any, as a list under a heading.
pub fn write_bullets(f: &mut Formatter<'_>, heading: &str, items: &[&str]) -> fmt::Result {
    if !items.is_empty() {
        writeln!(f, "\n{heading}")?;
    }
    let bullet = textwrap::Options::new(LINE_WIDTH)
        .initial_indent("- ")
        .subsequent_indent("  ")
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    items.iter().try_for_each(|item| writeln!(f, "{}", textwrap::fill(&printable(item), &bullet)))
}

/// Writes a paragraph after a blank line.
pub fn write_paragraph(f: &mut Formatter<'_>, text: &str) -> fmt::Result {
    // A date must not be broken at its hyphens.
    let lines =
        textwrap::Options::new(LINE_WIDTH).word_splitter(textwrap::WordSplitter::NoHyphenation);
    writeln!(f, "\n{}", textwrap::fill(text, lines))
}
