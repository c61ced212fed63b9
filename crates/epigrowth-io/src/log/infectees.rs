//! Finds the column of a log's infectees by what it holds, since simulators call people by many names.

use std::borrow::Cow;
use std::collections::HashMap;

use epigrowth_table::ids::{as_number, names_ids};
use epigrowth_table::words::has_word;
use epigrowth_table::{Table, is_missing};

use super::NOBODY;
use super::columns::Layout;

/// Someone in one run, by that run's label and their own id.
type Person<'a> = (Cow<'a, str>, String);

/// The column that lists most infectors before they infect. Failing that, it is the one with a usual header.
/// Where the first rows cannot tell, as when they are not in order of time, it may be the only one headed as people.
pub(super) fn column(table: &Table, layout: &Layout, infectors: usize) -> Option<usize> {
    let times: Vec<f64> =
        table.preview(layout.time).map(|cell| cell.parse().unwrap_or(0.0)).collect();
    let people = |column: usize| {
        let mut runs = layout.run.into_iter().flat_map(|run| table.preview(run));
        let person = move |(id, &time): (Cow<'_, str>, &f64)| {
            let run = runs.next().unwrap_or_default();
            let is_nobody = is_missing(&id) || NOBODY.contains(&&*id.to_lowercase());
            let id = as_number(&id).map_or_else(|| id.into(), |number| number.to_string());
            (!is_nobody).then_some(((run, id), time))
        };
        table.preview(column).zip(&times).filter_map(person)
    };
    let infectors_listed = |column: usize| {
        let listed: HashMap<Person<'_>, f64> = people(column).collect();
        let is_listed =
            |(person, time): &(Person<'_>, f64)| listed.get(person).is_some_and(|own| own <= time);
        (listed.len() == times.len()).then(|| (people(infectors).filter(is_listed).count(), column))
    };
    let used = [Some(layout.time), layout.run, Some(infectors)];
    let candidates = table.columns().filter(|&column| !used.contains(&Some(column)));
    let candidates: Vec<(usize, usize)> = candidates.filter_map(infectors_listed).collect();
    let is_named = |column: usize| names_ids(&table.name(column));
    let best = candidates.iter().max_by_key(|&&(listed, column)| {
        (listed, Some(column) == layout.infectee, is_named(column))
    });
    let best = best.filter(|&&(listed, _)| 2 * listed > people(infectors).count());
    let could_tell = times.is_sorted() && people(infectors).next().is_some();
    let names_people = |&own: &usize| {
        !could_tell && is_named(own) && !has_word("event row index", &table.name(own))
    };
    let mut named = candidates.iter().map(|&(_, column)| column).filter(names_people);
    let only_named = named.next().filter(|_| named.next().is_none());
    best.map(|&(_, column)| column).or(layout.infectee).or(only_named)
}
