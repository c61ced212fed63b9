use epigrowth_branching::Stubs;
use epigrowth_text::{list, significant, suggestion};

use super::fault::{Fault, non_negative};
use super::reciprocity::{Rows, reciprocal};
use super::{Group, Matrix};
use crate::network::Network;
use crate::note::{Code, Note};

/// Who meets whom on one [`Layer`](super::Layer), and how many.
#[derive(Clone, Debug)]
#[must_use]
pub struct Pattern {
    amount: Amount,
    mixing: Option<Matrix>,
}

#[derive(Clone, Debug)]
enum Amount {
    Mean(f64),
    Matrix(Matrix),
    Degrees(Network),
    DegreesByGroup(Vec<(String, Network)>),
}

/// Shares that are written to three digits, or totals that agree to 0.1%, are out by up to this.
const SHARES_TOLERANCE: f64 = 0.0051;
const EDGES_TOLERANCE: f64 = 0.001;

impl Pattern {
    /// Everyone has this many contacts on average, spread over the groups by their sizes.
    pub fn contacts(mean: f64) -> Self {
        Self { amount: Amount::Mean(mean), mixing: None }
    }

    /// The mean contacts that one person of each row's group has in each column's. It is made reciprocal.
    ///
    /// Every group needs a size, unless the matrix is reciprocal as it stands.
    pub fn matrix(contacts: impl Into<Matrix>) -> Self {
        Self { amount: Amount::Matrix(contacts.into()), mixing: None }
    }

    /// Everyone's number of contacts has this distribution.
    pub fn degrees(degrees: impl Into<Network>) -> Self {
        Self { amount: Amount::Degrees(degrees.into()), mixing: None }
    }

    /// Each named group has its own distribution. A group that is left out has no contacts.
    pub fn degrees_by_group(
        degrees: impl IntoIterator<Item = (impl Into<String>, Network)>,
    ) -> Self {
        let named = degrees.into_iter().map(|(name, degrees)| (name.into(), degrees));
        Self { amount: Amount::DegreesByGroup(named.collect()), mixing: None }
    }

    /// With degrees, the shares of each row's contacts that go to each column's group.
    ///
    /// Without this, contacts go in proportion to size times mean degree.
    pub fn mixing(self, shares: impl Into<Matrix>) -> Self {
        Self { mixing: Some(shares.into()), ..self }
    }

    pub(super) fn contact_matrix(&self) -> Option<&Matrix> {
        if let Amount::Matrix(matrix) = &self.amount { Some(matrix) } else { None }
    }

    fn has_weights(&self) -> bool {
        match &self.amount {
            Amount::Degrees(degrees) => degrees.has_weights(),
            Amount::DegreesByGroup(groups) => {
                groups.iter().any(|(_, degrees)| degrees.has_weights())
            }
            Amount::Mean(_) | Amount::Matrix(_) => false,
        }
    }

    /// The stubs of each group, and its row of mixing.
    pub(super) fn among(
        &self,
        groups: &[Group],
        layer: &str,
        notes: &mut Vec<Note>,
    ) -> Result<(Vec<Stubs>, Rows), Fault> {
        if self.has_weights() {
            let problem = "is a graph with weights, which must stand alone as the network, with no groups or \
                other layers; leave those out, or leave out its weights";
            return Err(Fault::new("degrees", problem));
        }
        let mut varied = |degrees: &Network| {
            notes.extend(
                degrees
                    .notes_on_degrees()
                    .into_iter()
                    .filter(|note| !notes.contains(note))
                    .collect::<Vec<_>>(),
            );
            Stubs::Varied(degrees.shared_degrees())
        };
        let stubs = match (&self.amount, &self.mixing) {
            (Amount::Mean(_) | Amount::Matrix(_), Some(_)) => {
                return Err(Fault::new(
                    "mixing",
                    "goes with degrees, since contacts say who meets whom; leave it out",
                ));
            }
            (Amount::Matrix(matrix), None) => {
                let given = matrix
                    .contacts_among(groups, layer, notes)
                    .map_err(|problem| Fault::new("contacts", problem))?;
                let contacts =
                    reciprocal(&given, &groups.iter().map(Group::people).collect::<Vec<_>>());
                if let Some(note) = largest_change(&given, &contacts, groups, layer) {
                    require_sizes(groups)?;
                    notes.push(note);
                }
                let stubs = contacts.iter().map(|row| Stubs::Even(row.iter().sum())).collect();
                return Ok((stubs, contacts.into_iter().map(as_shares).collect()));
            }
            (Amount::Mean(mean), None) => {
                vec![Stubs::Even(non_negative("contacts", *mean)?); groups.len()]
            }
            (Amount::Degrees(degrees), _) => vec![varied(degrees); groups.len()],
            (Amount::DegreesByGroup(named), _) => {
                require_groups(named.iter().map(|(name, _)| &**name), groups)?;
                let own = |group: &Group| named.iter().find(|(name, _)| *name == group.name);
                groups
                    .iter()
                    .map(|group| {
                        own(group).map_or(Stubs::Even(0.0), |(_, degrees)| varied(degrees))
                    })
                    .collect()
            }
        };
        let ends: Vec<f64> =
            groups.iter().zip(&stubs).map(|(group, stubs)| group.people() * stubs.mean()).collect();
        let mixing = match &self.mixing {
            None => vec![as_shares(ends); groups.len()],
            Some(shares) => checked_mixing(shares, groups, &ends)
                .map_err(|problem| Fault::new("mixing", problem))?,
        };
        Ok((stubs, mixing))
    }
}

fn require_groups<'a>(
    mut names: impl Iterator<Item = &'a str>,
    groups: &[Group],
) -> Result<(), Fault> {
    let known = || groups.iter().map(|group| &*group.name);
    names.find(|&name| !known().any(|known| known == name)).map_or(Ok(()), |name| {
        let hint = suggestion(name, known());
        let problem = format!(
            "names {name:?}, which is no group{hint}; name some of {}, or give one distribution with a kind",
            list(known().take(8), "and")
        );
        Err(Fault::new("degrees", problem))
    })
}

/// A matrix that must be made reciprocal means nothing until it is known how many people each row stands for.
pub(super) fn require_sizes(groups: &[Group]) -> Result<(), Fault> {
    groups.iter().find(|group| group.size.is_none()).map_or(Ok(()), |group| {
        let problem = format!(
            "is a matrix that needs the size of each group, and {:?} has none; give every group a size, such as \
             its number of people, or size = 1 if the groups really are equal",
            group.name
        );
        Err(Fault::new("contacts", problem))
    })
}

fn as_shares(row: Vec<f64>) -> Vec<f64> {
    let sum: f64 = row.iter().sum();
    if sum > 0.0 { row.into_iter().map(|entry| entry / sum).collect() } else { row }
}

fn largest_change(given: &Rows, made: &Rows, groups: &[Group], layer: &str) -> Option<Note> {
    let change = |&(row, column): &(usize, usize)| (made[row][column] - given[row][column]).abs();
    let (row, column) = pairs(groups).max_by(|one, other| change(one).total_cmp(&change(other)))?;
    let message = format!(
        "The contacts of layer {layer:?} were made reciprocal, so that two groups agree on how many they \
         have with each other. The largest change is for a person in {:?} with {:?}, from {} to {}.",
        groups[row].name,
        groups[column].name,
        significant(given[row][column], 3),
        significant(made[row][column], 3)
    );
    (change(&(row, column)) > 1e-9 * made[row][column])
        .then(|| Note::new(Code::MadeReciprocal, message))
}

/// `ends` is how many ends of edges each group has in all.
fn checked_mixing(shares: &Matrix, groups: &[Group], ends: &[f64]) -> Result<Rows, String> {
    let rows = shares.shares_among(groups)?;
    for ((row, group), _) in rows.iter().zip(groups).zip(ends).filter(|&(_, &ends)| ends > 0.0) {
        let sum: f64 = row.iter().sum();
        if (sum - 1.0).abs() > SHARES_TOLERANCE {
            return Err(format!(
                "has shares that sum to {} in the row of {:?}; make each row sum to 1",
                significant(sum, 4),
                group.name
            ));
        }
    }
    let rows: Rows = rows.into_iter().map(as_shares).collect();
    let between = |own: usize, other: usize| ends[own] * rows[own][other];
    let disagree = |&(one, other): &(usize, usize)| {
        between(one, other) > (1.0 + EDGES_TOLERANCE) * between(other, one)
    };
    let Some((one, other)) = pairs(groups).find(disagree) else { return Ok(rows) };
    Err(format!(
        "gives {:?} a total of {} contacts with {:?}, who have {} with them; size × mean degree × share must \
         agree to 0.1%, so change one of those, or leave mixing out",
        groups[one].name,
        significant(between(one, other), 4),
        groups[other].name,
        significant(between(other, one), 4)
    ))
}

fn pairs(groups: &[Group]) -> impl Iterator<Item = (usize, usize)> {
    (0..groups.len()).flat_map(|row| (0..groups.len()).map(move |column| (row, column)))
}
