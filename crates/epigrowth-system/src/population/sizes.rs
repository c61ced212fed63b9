//! The sizes of the groups, where the compositions of households set them.

use epigrowth_branching::Cliques;
use epigrowth_text::{percent, significant};

use super::fault::Fault;
use super::{Group, Layer};
use crate::error::Error;
use crate::note::{Code, Note};

/// Two shares of the population are the same if they agree to this share.
const TOLERANCE: f64 = 0.001;

/// Gives the groups the sizes that any compositions imply, with a note if they had others.
pub(super) fn from_compositions(
    groups: &mut [Group],
    layers: &[Layer],
) -> Result<Option<Note>, Error> {
    let mut first: Option<&Layer> = None;
    let mut note = None;
    for layer in layers {
        let Some(makeup) = layer.makeup().filter(|makeup| makeup.has_compositions()) else {
            continue;
        };
        let in_layer = |fault: Fault| fault.in_layer(&layer.name);
        let refuse = |problem: String| Err(in_layer(Fault::new("compositions", problem)));
        let people = Cliques::people(
            groups.len(),
            &makeup.among(groups, &layer.name, &mut Vec::new()).map_err(in_layer)?,
        );
        if let Some(absent) = people.iter().position(|&people| people == 0.0) {
            let name = &groups[absent].name;
            return refuse(format!(
                "has nobody of group {name:?}; add a household with some, or delete the group"
            ));
        }

        let implied = shares(people.into_iter());
        let given = shares(groups.iter().map(Group::people));
        let gap = |&group: &usize| (implied[group] / given[group]).ln().abs();
        let furthest = (0..groups.len()).max_by(|one, other| gap(one).total_cmp(&gap(other)));
        let difference = furthest.filter(|group| gap(group) > TOLERANCE).map(|group| {
            let Group { name, .. } = &groups[group];
            let implied = significant(100.0 * implied[group], 4);
            format!("{name:?} {implied}% of the people, and not {}", percent(given[group]))
        });
        match (first, difference) {
            (Some(first), Some(difference)) => {
                return refuse(format!(
                    "makes {difference} as layer {:?} does; make them agree",
                    first.name
                ));
            }
            (None, Some(difference)) if groups.iter().any(|group| group.size.is_some()) => {
                note = Some(replaced(&layer.name, &difference));
            }
            _ => {}
        }
        if first.is_none() {
            let everyone: f64 = groups.iter().map(Group::people).sum();
            groups
                .iter_mut()
                .zip(implied)
                .for_each(|(group, share)| group.size = Some(share * everyone));
            first = Some(layer);
        }
    }
    Ok(note)
}

fn shares(people: impl Iterator<Item = f64> + Clone) -> Vec<f64> {
    let everyone: f64 = people.clone().sum();
    people.map(|people| people / everyone).collect()
}

fn replaced(layer: &str, difference: &str) -> Note {
    let message = format!(
        "The compositions of layer {layer:?} set the sizes of the groups, in place of those that were given. \
         They make {difference}."
    );
    Note::new(Code::SizesFromCompositions, message)
}
