mod by_age;

use epigrowth_text::{counted, list, suggestion};

use super::Group;
use super::reciprocity::{MatrixValues, Participants, Rows, Survey};
use crate::note::Note;

/// Numbers with a row and a column for each group. Rows of numbers convert into one.
///
/// If it has labels, they may be in any order, and ages may be in other bands than the groups'. Otherwise it is in the
/// order of the groups.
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
    /// Where the people who were asked are, if that is known. If not they are in the rows, unless only the columns fit.
    pub participants: Option<Participants>,
    /// What the numbers are, if that is known. If not they are mean contacts, unless they cannot be.
    pub values: Option<MatrixValues>,
}

impl From<Vec<Vec<f64>>> for Matrix {
    fn from(rows: Vec<Vec<f64>>) -> Self {
        Self { rows, row_labels: None, column_labels: None, participants: None, values: None }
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

    /// The mean contacts of a person in each group with each group, or else what is wrong, in words that follow the
    /// matrix's name. Any note on how it was read is added to `notes`.
    pub(super) fn contacts_among(
        &self,
        groups: &[Group],
        layer: &str,
        notes: &mut Vec<Note>,
    ) -> Result<Rows, String> {
        let mean = |rows: &Rows, people: &[f64]| {
            Survey { rows, people }.mean_contacts(self.participants, self.values)
        };
        if let Some(bands) = self.other_bands(groups) {
            return self.averaged(&bands, groups, mean, layer, notes);
        }
        let rows = self.in_order_of(groups)?;
        let people: Vec<f64> = groups.iter().map(Group::people).collect();
        self.check_order(groups, &rows, &people)?;
        mean(&rows, &people)
    }

    /// The matrix in the bands of groups whose ages were regrouped, which then needs their census no more.
    pub fn regrouped_for(self, groups: &[Group]) -> Self {
        let is_needed = groups.iter().any(|group| group.regrouped.is_some());
        let Some(Ok(rows)) = is_needed.then(|| self.contacts_among(groups, "", &mut Vec::new()))
        else {
            return self;
        };
        let row_labels = Some(groups.iter().map(|group| group.name.clone()).collect());
        let (participants, values) = (Some(Participants::Rows), Some(MatrixValues::Mean));
        Self { rows, row_labels, column_labels: None, participants, values }
    }

    /// The shares of each group's contacts that go to each group, or else what is wrong.
    pub(super) fn shares_among(&self, groups: &[Group]) -> Result<Rows, String> {
        if self.values.is_some() {
            return Err("holds shares; leave values out".into());
        }
        let participants = self.participants.or(Some(Participants::Rows));
        Self { participants, values: Some(MatrixValues::Mean), ..self.clone() }.contacts_among(
            groups,
            "",
            &mut Vec::new(),
        )
    }

    /// The labels of the rows, or else of the columns, unless they only count.
    fn labels(&self) -> Option<&[String]> {
        [&self.row_labels, &self.column_labels]
            .into_iter()
            .flatten()
            .map(Vec::as_slice)
            .find(|labels| !only_number_rows(labels))
    }

    /// The entries in the order of the groups, by their names, or else what is wrong.
    fn in_order_of(&self, groups: &[Group]) -> Result<Rows, String> {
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
                "has {} and {}, but the model has {} ({names}); give a row and a column for each{}",
                counted(self.rows.len() as u64, "row"),
                counted(odd_row.map_or(self.rows.len(), Vec::len) as u64, "column"),
                counted(size as u64, "group"),
                by_age::remedy(groups),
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
