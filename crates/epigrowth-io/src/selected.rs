//! What the readers of censuses, matrices and households share.

use epigrowth::description::Selection;
use epigrowth::{AgeBand, Code, Error, Note};
use epigrowth_table::date::has_month;
use epigrowth_table::{Document, Expected, Grid, Table};

/// Words for a share, which a column may hold beside the count that it is of.
pub(crate) const SHARES: &str = "share proportion prop fraction percent percentage pct";

/// The table on the chosen sheet, before any of its rows is read. A header that `is_usual` marks its top.
pub(crate) fn open(
    document: &Document,
    selection: &Selection,
    is_usual: &dyn Fn(&str) -> bool,
) -> Result<Table, Error> {
    let expected = Expected { named: &[selection.column.as_deref()], ..Expected::new(is_usual) };
    Table::open(&document.on_sheet(selection.sheet.as_deref()), expected)
}

/// A note on how a document was read, whose `remark` follows its name.
pub(crate) fn note(document: &Document, remark: &str) -> Note {
    let name = document.path().file_name().unwrap_or_default().display();
    Note::new(Code::TableRead, format!("In {name}, {remark}."))
}

/// The one column that passes a test, if there is just one.
pub(crate) fn only(columns: &[usize], passes: impl Fn(usize) -> bool) -> Option<usize> {
    let mut found = columns.iter().copied().filter(|&column| passes(column));
    found.next().filter(|_| found.next().is_none())
}

/// Whether a column holds running totals, by its header.
pub(crate) fn is_cumulative(grid: &Grid, column: usize) -> bool {
    grid.says(column, "cum cumul cumsum running cdf") || grid.name(column).contains("cumulat")
}

/// Whether a column holds codes or ids, by its header.
pub(crate) fn is_code(grid: &Grid, column: usize) -> bool {
    grid.says(column, "code id")
}

/// Of columns that are one distribution on several scales, such as counts and percentages, that with the most digits.
pub(crate) fn finest(grid: &Grid, columns: &[usize]) -> Option<usize> {
    let total =
        |column: usize| grid.numbers(column).iter().filter(|own| own.is_finite()).sum::<f64>();
    let largest =
        columns.iter().copied().max_by(|&one, &other| total(one).total_cmp(&total(other)))?;
    let agrees = |&column: &usize| {
        let (own, all) = (total(column), total(largest));
        grid.numbers(column)
            .iter()
            .zip(grid.numbers(largest))
            .all(|(part, count)| part.is_nan() || (part / own - count / all).abs() < 0.006)
    };
    let are_scales = columns.iter().all(|&column| {
        column == largest || grid.says(column, SHARES) || grid.name(column).contains('%')
    });
    (are_scales && columns.iter().all(agrees)).then_some(largest)
}

/// The index of a label among ages that a spreadsheet has turned into a date, as it makes 5-Sep of 5-9, with the problem.
pub(crate) fn dated_ages(labels: &[impl AsRef<str>]) -> Option<(usize, String)> {
    let is_date = |label: &str| {
        let numbers =
            label.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()).count();
        numbers >= 3 || numbers > 0 && has_month(label)
    };
    let (dates, others): (Vec<_>, Vec<_>) =
        labels.iter().map(AsRef::as_ref).enumerate().partition(|(_, label)| is_date(label));
    let others: Vec<&str> = others.into_iter().map(|(_, label)| label).collect();
    let &(index, label) =
        dates.first().filter(|_| AgeBand::among(&others).iter().any(Option::is_some))?;
    let problem = format!(
        "{label:?} looks like a range of ages that a spreadsheet has turned into a date; type the ages again as \
         \"5 to 9\", which it will leave alone"
    );
    Some((index, problem))
}
