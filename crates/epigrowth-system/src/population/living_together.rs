//! Who lives with whom: from a matrix of contacts at home, or from the ages of the members.

use std::sync::{Mutex, PoisonError};

use epigrowth_branching::{Makeup, PoolMakeup};
use epigrowth_clique::{Compositions, Margins};
use epigrowth_text::{list, percent, suggestion};

use super::census::Census;
use super::fault::Fault;
use super::pattern::require_sizes;
use super::reciprocity::reciprocal;
use super::{Group, Matrix};
use crate::ages::AgeBand;
use crate::note::{Code, Note};

/// Larger households have too many mixes to solve one by one, so their members stay independent.
const LARGEST: usize = 8;
/// The work of the fit grows with the sixth power of the groups.
const MAX_GROUPS: usize = 25;
/// Nobody younger than this lives without someone older.
const ADULT: f64 = 15.0;

/// Households of the same sizes as the `independent` ones, whose members meet as `contacts` has it.
pub(super) fn matched(
    independent: Vec<Makeup>,
    contacts: &Matrix,
    groups: &[Group],
    layer: &str,
    notes: &mut Vec<Note>,
) -> Result<Vec<Makeup>, Fault> {
    let fault = |problem: String| Fault::new("contacts", problem);
    require_sizes(groups)?;
    if groups.len() > MAX_GROUPS {
        return Err(fault(format!(
            "can arrange households of up to {MAX_GROUPS} groups, and there are {}; join some with bands",
            groups.len()
        )));
    }
    let people: Vec<f64> = groups.iter().map(Group::people).collect();
    let contacts =
        reciprocal(&contacts.contacts_among(groups, layer, notes).map_err(fault)?, &people);
    if contacts.iter().flatten().all(|&entry| entry == 0.0) {
        return Err(fault("is 0 throughout; give the contacts at home, or leave it out".into()));
    }
    let (small, mut kinds): (Vec<_>, Vec<_>) =
        independent.into_iter().partition(|kind| kind.size() <= LARGEST);
    if small.iter().all(|kind| kind.size() == 1) {
        return Err(fault(format!(
            "needs households of 2 to {LARGEST} people to arrange; give some, or leave it out"
        )));
    }
    let sizes = small.iter().map(|kind| (kind.size(), kind.weight)).collect();
    let fitted = remembered(&Margins { sizes, people, contacts, are_adults: are_adults(groups) }).ok_or_else(|| {
        fault("cannot be met, since households of these sizes cannot hold these groups with an adult in each; check that \
               the sizes and the groups are of one place".into())
    })?;
    let largest = if kinds.is_empty() {
        String::new()
    } else {
        format!(" In those of over {LARGEST} they are drawn independently.")
    };
    let message = format!(
        "The members of the households of layer {layer:?} were chosen to match their sizes and the groups exactly, and \
         {} of the pairs are then between other groups than the matrix has.{largest}",
        percent(fitted.mismatch)
    );
    notes.push(Note::new(Code::CompositionsFitted, message));
    for kind in &small {
        for (members, weight) in
            fitted.households.iter().filter(|(members, _)| members.len() == kind.size())
        {
            let pool =
                |alike: &[usize]| PoolMakeup { count: alike.len(), groups: vec![(alike[0], 1.0)] };
            kinds.push(Makeup {
                weight: *weight,
                dilution: kind.dilution,
                places: members.chunk_by(usize::eq).map(pool).collect(),
            });
        }
    }
    Ok(kinds)
}

/// The compositions for these margins. A sweep over a layer's strength asks for the same ones in each row.
fn remembered(margins: &Margins) -> Option<Compositions> {
    static LAST: Mutex<Option<(Margins, Option<Compositions>)>> = Mutex::new(None);
    let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
    last.take_if(|(known, _)| known != margins);
    last.get_or_insert_with(|| (margins.clone(), margins.compositions())).1.clone()
}

fn are_adults(groups: &[Group]) -> Vec<bool> {
    let is_child = |group: &Group| {
        ["child", "kid", "infant"].iter().any(|word| group.name.to_lowercase().contains(word))
    };
    let adults: Vec<bool> = match Census::of(groups) {
        Some((_, bands)) => {
            bands.iter().map(|band| band.from >= ADULT || band.until > 25.0).collect()
        }
        None => groups.iter().map(|group| !is_child(group)).collect(),
    };
    if adults.contains(&true) { adults } else { vec![true; groups.len()] }
}

/// The index of the group that each name is, or is an age in; or else what is wrong.
pub(super) fn groups_named(names: &[&str], groups: &[Group]) -> Result<Vec<usize>, String> {
    let known = || groups.iter().map(|group| &*group.name);
    let own = match groups {
        [_] => vec![AgeBand { from: 0.0, until: f64::INFINITY }],
        _ => Census::of(groups).map_or(Vec::new(), |(_, bands)| bands),
    };
    let group_of = |(name, band): (&&str, Option<AgeBand>)| {
        let age = name.parse::<f64>().ok().filter(|age| (0.0..150.0).contains(age));
        let ages = age.map(|from| AgeBand { from, until: from.next_up() }).or(band);
        let by_age = || own.iter().position(|own| ages.is_some_and(|ages| own.contains(ages)));
        known().position(|known| known == *name).or_else(by_age).ok_or_else(|| {
            format!(
                "names {name:?}, which is no group{}{}; list it under groups, or name some of {}",
                if ages.is_some() && !own.is_empty() { ", and lies within none" } else { "" },
                suggestion(name, known()),
                list(known().take(8), "and")
            )
        })
    };
    // Plain ages need no neighbours, and there may be thousands of them.
    let labels: Vec<&str> =
        names.iter().map(|&name| if names.len() > 500 { "" } else { name }).collect();
    names.iter().zip(AgeBand::among(&labels)).map(group_of).collect()
}
