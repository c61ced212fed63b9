//! A matrix whose ages are in other bands than its groups'.

use super::super::census::{Census, OLD_AGE, in_series};
use super::super::reciprocity::{MatrixValues, Participants, Rows, Survey};
use super::{Group, Matrix, indices_of};
use crate::ages::AgeBand;
use crate::note::{Code, Note};

impl Matrix {
    /// The ages of each row, if the groups are ages that the matrix has under other labels or in other bands.
    pub(in crate::population) fn other_bands(&self, groups: &[Group]) -> Option<Vec<AgeBand>> {
        let (census, _) = Census::of(groups)?;
        let size = self.rows.len();
        let is_named =
            |labels| size == groups.len() && matches!(indices_of(groups, labels), Ok(Some(_)));
        match self.labels() {
            _ if self
                .row_labels
                .iter()
                .chain(&self.column_labels)
                .all(|labels| is_named(labels))
                && self.labels().is_some() =>
            {
                None
            }
            Some(labels) => AgeBand::of_labels(labels).filter(|bands| bands.len() == size),
            None if size == census.bands.len() && groups[0].regrouped.is_some() => {
                Some(census.bands.clone())
            }
            None if size == groups.len() && groups[0].regrouped.is_none() => None,
            None => usual_bands(size),
        }
    }

    /// The mean contacts among the groups, where the rows have these `bands`.
    ///
    /// `mean` reads the entries as mean contacts, given the people in each band.
    pub(super) fn averaged(
        &self,
        bands: &[AgeBand],
        groups: &[Group],
        mean: impl Fn(&Rows, &[f64]) -> Result<Rows, String>,
        layer: &str,
        notes: &mut Vec<Note>,
    ) -> Result<Rows, String> {
        let Some((census, own)) = Census::of(groups) else { return self.in_order_of(groups) };
        let mut sorted = in_series(bands).map_err(|problem| format!("has {problem}"))?;
        let rows = self.in_order_by_age(bands, &sorted)?;
        let mut remarks = Vec::new();
        if self.labels().is_none() && bands != census.bands {
            let [first, second, .., last] = sorted[..] else { return self.in_order_of(groups) };
            remarks.push(format!("has no labels, and its rows were taken for the ages {first}, {second} and so on to {last}"));
        }
        let last = sorted.len() - 1;
        let younger = AgeBand { from: 0.0, until: sorted[0].from };
        let older = AgeBand { from: sorted[last].until, until: f64::INFINITY };
        for ages in [younger, older].into_iter().filter(|&ages| census.people(ages) > 0.0) {
            if ages.from < OLD_AGE {
                return Err(format!(
                    "has no row for the people aged {ages}; add one, or leave them out of the groups"
                ));
            }
            remarks.push(format!(
                "ends at {}, which was taken to hold everyone older too",
                sorted[last]
            ));
            sorted[last].until = f64::INFINITY;
        }
        let note = |remark| {
            Note::new(Code::BandsAssumed, format!("The matrix of layer {layer:?} {remark}."))
        };
        notes.extend(remarks.into_iter().map(note));
        if let Some(divisions) =
            census.divisions(&sorted).filter(|_| census.divisions(&own).is_none())
        {
            notes.push(note(format!(
                "has finer ages than the groups. {}",
                divisions.trim_end_matches('.')
            )));
        }

        let shared = |(group, &ages): (&Group, &AgeBand)| {
            let scale = group.people() / census.people(ages);
            sorted.iter().map(|band| scale * census.people(band.within(ages))).collect()
        };
        let shared: Rows = groups.iter().zip(&own).map(shared).collect();
        let people: Vec<f64> =
            (0..sorted.len()).map(|band| shared.iter().map(|row| row[band]).sum()).collect();
        Ok(regrouped(&mean(&rows, &people)?, &shared, &people))
    }

    /// The entries, with both the rows and the columns in the order of `sorted`.
    fn in_order_by_age(&self, bands: &[AgeBand], sorted: &[AgeBand]) -> Result<Rows, String> {
        let names = |bands: &[AgeBand]| bands.iter().map(ToString::to_string).collect::<Vec<_>>();
        let columns = self.column_labels.as_ref().filter(|labels| !super::only_number_rows(labels));
        let columns = columns.map(|labels| {
            AgeBand::of_labels(labels).map_or_else(|| labels.clone(), |bands| names(&bands))
        });
        let groups: Vec<Group> = names(sorted).into_iter().map(Group::new).collect();
        self.clone().labelled(Some(names(bands)), columns).in_order_of(&groups)
    }

    /// Refuses a matrix with no labels beside ages that are out of order, unless it fits them best as they stand.
    pub(super) fn check_order(
        &self,
        groups: &[Group],
        rows: &Rows,
        people: &[f64],
    ) -> Result<(), String> {
        let Some((_, bands)) = Census::of(groups).filter(|_| self.labels().is_none()) else {
            return Ok(());
        };
        let Some(index) = bands.array_windows().position(|[one, next]| one.from > next.from) else {
            return Ok(());
        };
        let mut by_age: Vec<_> = bands.iter().zip(people).collect();
        by_age.sort_by(|(one, _), (other, _)| one.from.total_cmp(&other.from));
        let by_age: Vec<f64> = by_age.into_iter().map(|(_, &people)| people).collect();
        let participants = self.participants.unwrap_or(Participants::Rows);
        let imbalance = |people| {
            Survey { rows, people }
                .imbalance(participants, self.values.unwrap_or(MatrixValues::Mean))
        };
        if imbalance(people) < imbalance(&by_age) / 2.0
            || groups.iter().all(|group| group.size.is_none())
        {
            return Ok(());
        }
        Err(format!(
            "has no labels, and the ages of the groups are out of order, with {:?} after {:?}; sort the groups by age, \
             or label the matrix",
            groups[index + 1].name,
            groups[index].name
        ))
    }
}

/// The bands of the published matrices that have this many rows and no labels: single years, or five at a time.
fn usual_bands(rows: usize) -> Option<Vec<AgeBand>> {
    let width = match rows {
        15..=21 => 5.0,
        75..=121 => 1.0,
        _ => return None,
    };
    Some(AgeBand::starting_at(&(0..rows).map(|row| width * row as f64).collect::<Vec<_>>()))
}

/// The mean contacts among groups, each of which has the `shared` part of each band's `people`.
///
/// Contacts with a band go to its parts in proportion to their people.
fn regrouped(contacts: &Rows, shared: &Rows, people: &[f64]) -> Rows {
    let row = |own: &Vec<f64>| {
        let size: f64 = own.iter().sum();
        let with_band =
            |band: usize| own.iter().zip(contacts).map(|(part, row)| part / size * row[band]).sum();
        let with_bands: Vec<f64> = (0..people.len()).map(with_band).collect();
        let with_group = |other: &Vec<f64>| {
            let bands = (0..people.len()).filter(|&band| other[band] > 0.0);
            bands.map(|band| with_bands[band] * (other[band] / people[band])).sum()
        };
        shared.iter().map(with_group).collect()
    };
    shared.iter().map(row).collect()
}

/// What else may mend a matrix of the wrong size, if the groups are ages.
pub(super) fn remedy(groups: &[Group]) -> &'static str {
    Census::of(groups).map_or(
        "",
        |_| ", or give the first age of each of the matrix's own bands, as in bands = [0, 18, 65]",
    )
}
