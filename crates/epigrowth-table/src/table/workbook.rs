//! The sheets of an xlsx file, as text for the same reader as every other table.

use std::fmt::Write;
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use epigrowth::Error;

use super::merged::{Merged, Position};

/// Several times what a sheet of a million rows comes to.
const MAX_BYTES: usize = 1 << 29;

/// The title and the CSV of each visible sheet that has anything on it. Line n is row n.
pub(super) fn sheets_as_csv(name: &str, bytes: Vec<u8>) -> Result<Vec<(String, String)>, Error> {
    let refuse = |why: &dyn std::fmt::Display| {
        Error::invalid(format!("cannot read {name} as an xlsx file ({why}); save the table as CSV"))
    };
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(|cause| refuse(&cause))?;
    let shown = book.sheets_metadata().iter().filter(|sheet| {
        sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible
    });
    let mut sheets = Vec::new();
    let mut room = MAX_BYTES;
    for title in shown.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        let text = as_csv(&mut book, &title, room).map_err(|cause| refuse(&cause))?;
        room -= text.len();
        if !text.is_empty() {
            sheets.push((title, text));
        }
    }
    Ok(sheets)
}

fn as_csv(book: &mut Xlsx<Cursor<Vec<u8>>>, title: &str, room: usize) -> Result<String, XlsxError> {
    let mut merged = Merged::new(book.merge_cells_by_sheet_name(title)?);
    let mut cells = book.worksheet_cells_reader(title)?;
    let mut sheet = Csv { text: String::new(), end: (0, 0), room };
    while let Some(cell) = cells.next_cell_with_formula_metadata()? {
        let mut text = String::new();
        match (&cell.value, &cell.formula) {
            (DataRef::Empty, None) => continue,
            (DataRef::Empty, Some(_)) => text.push_str(UNCALCULATED),
            // Writing to a string cannot fail.
            (value, _) => _ = write_cell(&mut text, value),
        }
        while let Some((position, repeated)) = merged.next_before(cell.pos) {
            sheet.put(position, &repeated)?;
        }
        sheet.put(cell.pos, &text)?;
        merged.see(cell.pos, text);
    }
    let (last_row, _) = sheet.end;
    while let Some((position, repeated)) = merged.next_before((last_row + 1, 0)) {
        sheet.put(position, &repeated)?;
    }
    Ok(sheet.text)
}

/// What stands for a formula that was saved without its value. It reads as one of a spreadsheet's errors.
const UNCALCULATED: &str = "#NOT-CALCULATED!";

struct Csv {
    text: String,
    /// The position of the last cell.
    end: Position,
    room: usize,
}

impl Csv {
    fn put(&mut self, (row, column): Position, cell: &str) -> Result<(), XlsxError> {
        let (last_row, last_column) = self.end;
        if (row, column) < self.end || row > 1 << 20 || column > 1 << 14 {
            return Err(XlsxError::Unexpected("its cells are out of order"));
        }
        let first_column = if row == last_row { last_column } else { 0 };
        self.text.extend((last_row..row).map(|_| '\n'));
        self.text.extend((first_column..column).map(|_| ','));
        self.text.push_str(cell);
        self.end = (row, column);
        if self.text.len() > self.room {
            return Err(XlsxError::Unexpected("it holds more than 512 MiB"));
        }
        Ok(())
    }
}

fn write_cell(text: &mut String, cell: &DataRef<'_>) -> std::fmt::Result {
    let words = match cell {
        DataRef::Int(number) => return write!(text, "{number}"),
        // The extra zero keeps a number such as 1.234 from being taken for a thousand and more.
        DataRef::Float(number) if number.fract() != 0.0 => return write!(text, "{number}0"),
        DataRef::Float(number) => return write!(text, "{number}"),
        DataRef::Bool(flag) => return write!(text, "{flag}"),
        DataRef::Error(error) => return write!(text, "{error}"),
        DataRef::Empty => return Ok(()),
        // Its number is in days, which need not be the unit that its header names.
        DataRef::DateTime(time) if time.is_duration() => {
            return write!(text, "duration:{}d", time.as_f64());
        }
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            write!(text, "{year:04}-{month:02}-{day:02}")?;
            return if hour | minute | second == 0 {
                Ok(())
            } else {
                write!(text, "T{hour:02}:{minute:02}:{second:02}")
            };
        }
        DataRef::SharedString(words) => *words,
        DataRef::String(words) | DataRef::DateTimeIso(words) | DataRef::DurationIso(words) => words,
    };
    let words = words.replace('"', "\"\"").replace(['\n', '\r', '\0'], " ");
    if super::record::is_comment(&words) && !words.contains(',') {
        text.write_str(&words)
    } else {
        write!(text, "\"{words}\"")
    }
}
