use epigrowth_text::{counted, list, suggestion};

use super::Group;

/// Numbers with a row and a column for each group. Rows of numbers convert into one.
///
/// If it has labels, they may be in any order. Otherwise it is in the order of the groups.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
#[non_exhaustive]
pub struct Matrix {
    /// The entries, row by row.
    pub rows: Vec<Vec<f64>>,
    /// The group of each row, if the rows are labelled.
    pub row_labels: Option<Vec<String>>,
    /// The group of each column, if the columns are labelled.
    pub column_labels: Option<Vec<String>>,
}

impl From<Vec<Vec<f64>>> for Matrix {
    fn from(rows: Vec<Vec<f64>>) -> Self {
        Self { rows, row_labels: None, column_labels: None }
    }
}

impl Matrix {
    /// Labels the rows, the columns or both. If only one has labels, the other is in the same order.
    pub fn labelled(
        self,
        row_labels: Option<Vec<String>>,
        column_labels: Option<Vec<String>>,
    ) -> Self {
        Self { row_labels, column_labels, ..self }
    }

    /// Swaps rows and columns, as for a survey whose participants are in the columns.
    pub fn transposed(self) -> Self {
        let width = self.rows.iter().map(Vec::len).max().unwrap_or(0);
        let column =
            |index: usize| self.rows.iter().filter_map(|row| row.get(index).copied()).collect();
        Self {
            rows: (0..width).map(column).collect(),
            row_labels: self.column_labels,
            column_labels: self.row_labels,
        }
    }

    /// The entries in the order of the groups, or else what is wrong, in words that follow the matrix's name.
    pub(super) fn in_order_of(&self, groups: &[Group]) -> Result<Vec<Vec<f64>>, String> {
        let size = groups.len();
        let odd_row = self.rows.iter().find(|row| row.len() != size);
        let labels = || self.row_labels.iter().chain(&self.column_labels);
        if self.rows.len() != size
            || odd_row.is_some()
            || labels().any(|labels| labels.len() != size)
        {
            let shown = groups.iter().take(6).map(|group| format!("{:?}", group.name));
            let names = list(shown.chain((size > 6).then(|| "more".into())), "and");
            return Err(format!(
                "has {} and {}, but the model has {} ({names}); give a row and a column for each",
                counted(self.rows.len() as u64, "row"),
                counted(odd_row.map_or(size, Vec::len) as u64, "column"),
                counted(size as u64, "group"),
            ));
        }
        let indices = |labels: &Option<Vec<String>>| {
            labels.as_deref().map_or(Ok(None), |labels| indices_of(groups, labels))
        };
        let by_row = indices(&self.row_labels)?;
        let by_column = indices(&self.column_labels)?;
        let as_written: Vec<usize> = (0..size).collect();
        let rows = by_row.as_ref().or(by_column.as_ref()).unwrap_or(&as_written);
        let columns = by_column.as_ref().unwrap_or(rows);

        let entry = |own: usize, other: usize| match self.rows[rows[own]][columns[other]] {
            entry @ 0.0..1e100 => Ok(entry),
            entry => Err(format!(
                "has {entry} in the row of {:?} and the column of {:?}; give a finite number, 0 or more",
                groups[own].name, groups[other].name
            )),
        };
        (0..size).map(|own| (0..size).map(|other| entry(own, other)).collect()).collect()
    }
}

/// Where each group is among as many `labels`, unless those only number their positions.
fn indices_of(groups: &[Group], labels: &[String]) -> Result<Option<Vec<usize>>, String> {
    let index_of = |group: &Group| {
        let exact = labels.iter().position(|label| *label == group.name);
        let wanted = plain(&group.name);
        exact.or_else(|| labels.iter().position(|label| plain(label) == wanted))
    };
    let indices: Vec<Option<usize>> = groups.iter().map(index_of).collect();
    let Some(stray) = (0..labels.len()).find(|&index| !indices.contains(&Some(index))) else {
        return Ok(indices.into_iter().collect());
    };
    if only_number_rows(labels) {
        return Ok(None);
    }
    let label = &labels[stray];
    let lacking = groups
        .iter()
        .zip(&indices)
        .filter(|(_, index)| index.is_none())
        .map(|(group, _)| &*group.name);
    let cause = match labels.iter().filter(|other| *other == label).count() {
        1 => format!(
            "has the label {label:?}, which is no group{}",
            suggestion(label, lacking.clone())
        ),
        _ => format!("has the label {label:?} twice"),
    };
    let lacking = list(lacking.take(4).map(|name| format!("{name:?}")), "or");
    Err(format!("{cause}, and none for {lacking}; label it as the groups are named, or not at all"))
}

/// A label without its case and punctuation, or the X that R puts before a digit: X0.4 is 0-4.
fn plain(label: &str) -> Vec<String> {
    let label =
        label.strip_prefix('X').filter(|rest| rest.starts_with(char::is_numeric)).unwrap_or(label);
    let words = label.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

/// Whether `labels` are those that R or pandas gives a matrix with no labels, such as V1, V2 and V3.
fn only_number_rows(labels: &[String]) -> bool {
    let number = |label: &String| label.trim_start_matches(['V', 'X']).parse::<usize>().ok();
    [0, 1]
        .into_iter()
        .any(|first| labels.iter().zip(first..).all(|(label, index)| number(label) == Some(index)))
}
