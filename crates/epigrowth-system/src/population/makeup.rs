use std::collections::{BTreeMap, HashMap};

use epigrowth_branching::{self as branching, PoolMakeup};

use super::fault::{Fault, non_negative};
use super::{Group, Matrix, living_together};
use crate::note::Note;

/// Who is in the households or the cliques of a [`Layer`](super::Layer).
///
/// Weights are on any scale, and count cliques, not people.
///
/// ```
/// use epigrowth_system::{Layer, Makeup, Population};
///
/// let home = Layer::households("home", Makeup::sizes([(1, 30.0), (2, 35.0), (4, 35.0)]));
/// assert!(Population::new([], [home.secondary_attack_rate(0.25)])?.has_cliques());
/// # Ok::<(), epigrowth_system::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Makeup {
    members: Members,
    size_exponent: f64,
    pub(super) contacts: Option<Matrix>,
}

#[derive(Clone, Debug, PartialEq)]
enum Members {
    Size(u64),
    Sizes(Vec<(u64, f64)>),
    Compositions(Vec<(Composition, f64)>),
}

type Composition = Vec<(String, u64)>;

const LARGEST: u64 = 100;
const MAX_COMPOSITIONS: usize = 10_000;

impl Makeup {
    /// Every clique has this many people, who are drawn independently from the groups.
    pub fn size(size: u64) -> Self {
        Self::of(Members::Size(size))
    }

    /// Cliques of several sizes, each with its weight, whose people are drawn independently from the groups.
    pub fn sizes(sizes: impl IntoIterator<Item = (u64, f64)>) -> Self {
        Self::of(Members::Sizes(sizes.into_iter().collect()))
    }

    /// Each kind of household has a count for each named group, and a weight. These set the groups' sizes.
    ///
    /// Where the groups are ages, a name may also be an age in one of them.
    pub fn compositions<Name: Into<String>>(
        compositions: impl IntoIterator<Item = (Vec<(Name, u64)>, f64)>,
    ) -> Self {
        let owned = |(counts, weight): (Vec<(Name, u64)>, f64)| {
            (counts.into_iter().map(|(name, count)| (name.into(), count)).collect(), weight)
        };
        Self::of(Members::Compositions(compositions.into_iter().map(owned).collect()))
    }

    fn of(members: Members) -> Self {
        Self { members, size_exponent: 0.0, contacts: None }
    }

    /// Draws who is with whom so as to match the sizes, the groups and this matrix of mean contacts, as nearly as can be.
    ///
    /// Only the pattern of the matrix counts, since the sizes say how many others a person is with.
    pub fn contacts(self, contacts: impl Into<Matrix>) -> Self {
        Self { contacts: Some(contacts.into()), ..self }
    }

    /// Divides the hazard between two members by the number of others in their clique, to this power.
    pub fn size_exponent(self, size_exponent: f64) -> Self {
        Self { size_exponent, ..self }
    }

    pub(super) fn has_compositions(&self) -> bool {
        matches!(self.members, Members::Compositions(_))
    }

    /// The key of a model file that says who is in the cliques.
    pub(super) fn key(&self) -> &'static str {
        match self.members {
            Members::Size(_) => "size",
            Members::Sizes(_) => "sizes",
            Members::Compositions(_) => "compositions",
        }
    }

    /// Each kind of clique that has any weight. Any note on how they were made is added to `notes`.
    pub(super) fn among(
        &self,
        groups: &[Group],
        layer: &str,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<branching::Makeup>, Fault> {
        if !(-10.0..=10.0).contains(&self.size_exponent) {
            let problem = format!(
                "must lie between -10 and 10, and is usually 0 to 1; got {}",
                self.size_exponent
            );
            return Err(Fault::new("size_exponent", problem));
        }
        let (kinds, weights) = match &self.members {
            Members::Size(size) => (self.of_sizes(&[(*size, 1.0)], groups)?, "size"),
            Members::Sizes(sizes) => (self.of_sizes(sizes, groups)?, "weights"),
            Members::Compositions(all) => (self.of_compositions(all, groups)?, "compositions"),
        };
        let heaviest = kinds.iter().map(|kind| kind.weight).fold(0.0, f64::max);
        if heaviest == 0.0 {
            return Err(Fault::new(weights, "must have a weight above 0; give one"));
        }
        let relative =
            |kind: branching::Makeup| branching::Makeup { weight: kind.weight / heaviest, ..kind };
        let kinds = kinds.into_iter().map(relative).filter(|kind| kind.weight > 1e-100).collect();
        match &self.contacts {
            None => Ok(kinds),
            Some(_) if self.has_compositions() => Err(Fault::new(
                "contacts",
                "and compositions both say who lives with whom; keep one",
            )),
            Some(contacts) => living_together::matched(kinds, contacts, groups, layer, notes),
        }
    }

    fn of_sizes(
        &self,
        sizes: &[(u64, f64)],
        groups: &[Group],
    ) -> Result<Vec<branching::Makeup>, Fault> {
        let everyone: f64 = groups.iter().map(Group::people).sum();
        let shares: Vec<_> =
            groups.iter().map(|group| group.people() / everyone).enumerate().collect();
        let mut kinds = Vec::new();
        for (index, &(size, weight)) in sizes.iter().enumerate() {
            if non_negative("weights", weight)? == 0.0 {
                continue;
            } else if sizes[..index].iter().any(|&(earlier, _)| earlier == size) {
                return Err(Fault::new(
                    "sizes",
                    format!("has {size} twice; add their weights together"),
                ));
            }
            let count = self.checked_size(size)?;
            kinds.push(self.kind(weight, vec![PoolMakeup { count, groups: shares.clone() }]));
        }
        Ok(kinds)
    }

    fn of_compositions(
        &self,
        compositions: &[(Composition, f64)],
        groups: &[Group],
    ) -> Result<Vec<branching::Makeup>, Fault> {
        let fault = |problem: String| Fault::new("compositions", problem);
        let mut names: Vec<&str> =
            compositions.iter().flat_map(|(counts, _)| counts).map(|(name, _)| &**name).collect();
        names.sort_unstable();
        names.dedup();
        let indices = living_together::groups_named(&names, groups).map_err(fault)?;
        let group_of: HashMap<&str, usize> = names.into_iter().zip(indices).collect();
        let mut kinds: Vec<branching::Makeup> = Vec::new();
        let mut known = HashMap::new();
        for ((counts, weight), number) in compositions.iter().zip(1..) {
            if !(0.0..f64::INFINITY).contains(weight) {
                return Err(fault(format!(
                    "has a weight of {weight} in entry {number}; give a finite one, 0 or more"
                )));
            }
            self.checked_size(
                counts.iter().fold(0, |size, (_, count)| count.saturating_add(size)),
            )?;
            let mut members = BTreeMap::new();
            for (name, count) in counts.iter().filter(|(_, count)| *count > 0) {
                *members.entry(group_of[&**name]).or_insert(0) += *count as usize;
            }
            let index = *known.entry(members).or_insert_with_key(|members| {
                let pool = |(&group, &count)| PoolMakeup { count, groups: vec![(group, 1.0)] };
                kinds.push(self.kind(0.0, members.iter().map(pool).collect()));
                kinds.len() - 1
            });
            kinds[index].weight += weight;
        }
        if kinds.len() > MAX_COMPOSITIONS {
            return Err(fault(format!(
                "has over {MAX_COMPOSITIONS} kinds of household; leave out the rarest, or use fewer groups"
            )));
        }
        Ok(kinds)
    }

    fn checked_size(&self, size: u64) -> Result<usize, Fault> {
        let problem = match size {
            1..=LARGEST => return Ok(size as usize),
            0 => "has a clique of 0 people; leave it out".into(),
            _ => format!(
                "has a clique of {size}, and the largest may have {LARGEST}; use a casual layer for those"
            ),
        };
        Err(Fault::new(self.key(), problem))
    }

    fn kind(&self, weight: f64, places: Vec<PoolMakeup>) -> branching::Makeup {
        let others = places.iter().map(|own| own.count).sum::<usize>() - 1;
        let dilution = (others.max(1) as f64).powf(-self.size_exponent);
        branching::Makeup { weight, dilution, places }
    }
}
