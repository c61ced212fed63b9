//! Picks the sheet of a workbook that holds the table.

use std::io::Cursor;

use epigrowth::Error;
use epigrowth_text::suggestion;

use super::separator::Separator;
#[cfg(feature = "xlsx")]
use super::workbook::sheets_as_csv;
use super::{Expected, Table};
use crate::Document;
use crate::document::WantedSheet;
use crate::lines::Lines;

/// The sheet that the user named, or the only one with anything on it, or else the only one with a known header.
pub(super) fn choose(
    document: &Document,
    name: &str,
    bytes: Vec<u8>,
    expected: Expected<'_>,
) -> Result<Table, Error> {
    let mut sheets = sheets_as_csv(name, bytes)?;
    if let WantedSheet::Named(wanted) = &document.wanted_sheet {
        let (title, text) = sheets.swap_remove(index_of(wanted, name, &sheets)?);
        return open(name, &title, text, expected);
    } else if sheets.len() <= 1 {
        let empty = || Error::invalid(format!("{name} is empty; check that it was saved whole"));
        let (title, text) = sheets.pop().ok_or_else(empty)?;
        return open(name, &title, text, expected);
    }
    let titles = titles(&sheets);
    let with_known_header = |(title, text): (String, String)| {
        let table = open(name, &title, text, expected).ok()?;
        let is_known = table.headers().any(|header| expected.knows(&header));
        is_known.then_some((title, table))
    };
    let mut known = sheets.into_iter().filter_map(with_known_header);
    let (Some((title, table)), None) = (known.next(), known.next()) else {
        let remedy = match document.wanted_sheet {
            WantedSheet::Unnameable => "save the right one by itself",
            _ => "name the right one with sheet",
        };
        return Err(Error::invalid(format!(
            "{name} has several sheets that could be meant ({titles}); {remedy}"
        )));
    };
    document.record_sheet(title);
    Ok(table)
}

fn index_of(wanted: &str, name: &str, sheets: &[(String, String)]) -> Result<usize, Error> {
    let known = || sheets.iter().map(|(title, _)| title.as_str());
    known()
        .position(|title| title.trim().to_lowercase() == wanted.trim().to_lowercase())
        .ok_or_else(|| {
            let hint = suggestion(wanted, known());
            Error::invalid(format!(
                "{name} has no sheet {wanted:?}{hint}; name one of {}",
                titles(sheets)
            ))
        })
}

fn titles(sheets: &[(String, String)]) -> String {
    const SHOWN: usize = 8;
    let rest = (sheets.len() > SHOWN).then(|| format!("and {} more", sheets.len() - SHOWN));
    let shown = sheets.iter().take(SHOWN).map(|(title, _)| format!("{title:?}"));
    shown.chain(rest).collect::<Vec<_>>().join(", ")
}

fn open(name: &str, title: &str, text: String, expected: Expected<'_>) -> Result<Table, Error> {
    let lines = Lines::new(format!("{name}[{title}]"), Box::new(Cursor::new(text)));
    let table = Table::of_lines(lines, Separator::Byte(b','), expected)?;
    // A sheet leaves out the empty cells at the end of a row.
    Ok(Table { fewest_cells: 0, has_margin: table.header.is_some(), ..table })
}

#[cfg(not(feature = "xlsx"))]
fn sheets_as_csv(name: &str, _: Vec<u8>) -> Result<Vec<(String, String)>, Error> {
    Err(Error::invalid(format!(
        "{name} is a workbook, which this build cannot read; save the table as CSV, \
         or build epigrowth-io with its feature \"xlsx\""
    )))
}
