//! The rows of a census that are no groups: totals, subtotals, and people of unknown age.

use epigrowth::{AgeBand, Error};
use epigrowth_table::words::{is_total, is_unknown, may_be_total};
use epigrowth_text::{list, significant};

use super::Entry;

/// Whether two counts are the same but for rounding, as offices do it.
pub(super) fn agree(one: f64, other: f64) -> bool {
    (one - other).abs() <= 0.005 * one.max(other)
}

/// The entries that are groups. Any others are named in `remarks`.
pub(super) fn leave_out<'a>(
    entries: Vec<Entry<'a>>,
    remarks: &mut Vec<String>,
) -> Result<Vec<Entry<'a>>, Error> {
    let mut bands =
        AgeBand::among(&entries.iter().map(|entry| &entry.group.name).collect::<Vec<_>>());
    let are_ages = 2 * bands.iter().flatten().count() > bands.len();
    if !are_ages {
        bands.fill(None);
    }
    let mut rows: Vec<_> = entries.into_iter().zip(bands).collect();
    let mut sums = Vec::new();
    while let Some(index) = subtotal(&rows)? {
        sums.push(rows.remove(index).0);
    }
    while let Some(index) = total(&rows, are_ages)? {
        sums.push(rows.remove(index).0);
    }
    let unknown = rows.extract_if(.., |(entry, band)| {
        are_ages && band.is_none() && is_unknown(&entry.group.name)
    });
    let unknown: Vec<_> = unknown.map(|(entry, _)| entry).collect();
    let empty: Vec<_> = rows
        .extract_if(.., |(entry, band)| {
            band.is_some_and(|band| band.from >= 90.0) && entry.people() == 0.0
        })
        .map(|(entry, _)| entry)
        .collect();
    for (entries, why) in [
        (sums, "as the sum of other rows"),
        (unknown, "as being of no known age"),
        (empty, "as having nobody"),
    ] {
        let names = entries.iter().take(6).map(|entry| format!("{:?}", entry.group.name));
        let names = list(names.chain((entries.len() > 6).then(|| "more".into())), "and");
        let verb = if entries.len() == 1 { "was" } else { "were" };
        remarks.extend((!entries.is_empty()).then(|| format!("{names} {verb} left out, {why}")));
    }
    Ok(rows.into_iter().map(|(entry, _)| entry).collect())
}

/// The index of the narrowest band that holds others and is their sum. Bands that overlap in any other way are refused.
fn subtotal(rows: &[(Entry<'_>, Option<AgeBand>)]) -> Result<Option<usize>, Error> {
    let ages: Vec<_> = rows
        .iter()
        .enumerate()
        .filter_map(|(index, (entry, band))| Some((index, entry, (*band)?)))
        .collect();
    let inside = |index: usize, band: AgeBand| {
        ages.iter().filter(move |&&(other, _, own)| other != index && band.contains(own))
    };
    let holders = ages.iter().filter(|&&(index, _, band)| inside(index, band).next().is_some());
    if let Some(&(index, entry, band)) =
        holders.min_by_key(|&&(index, _, band)| inside(index, band).count())
        && inside(index, band).count() > 1
        && agree(entry.people(), inside(index, band).map(|(_, part, _)| part.people()).sum())
    {
        return Ok(Some(index));
    }
    for (position, &(_, entry, band)) in ages.iter().enumerate() {
        if let Some((_, other, _)) = ages[..position].iter().find(|(.., own)| own.overlaps(band)) {
            return Err(entry.fault(format!(
                "the ages {:?} and {:?} overlap, so some people would count twice; delete one of the rows",
                other.group.name, entry.group.name
            )));
        }
    }
    Ok(None)
}

/// The index of a row that is the sum of all the others. One that only says so, or only is so, is refused.
fn total(rows: &[(Entry<'_>, Option<AgeBand>)], are_ages: bool) -> Result<Option<usize>, Error> {
    let everyone: f64 = rows.iter().map(|(entry, _)| entry.people()).sum();
    for (index, (entry, _)) in
        rows.iter().enumerate().filter(|(_, (_, band))| band.is_none() && rows.len() > 1)
    {
        let (name, people) = (&entry.group.name, entry.people());
        let others = everyone - people;
        // Two groups may well be equal, and made-up sizes may be 50, 30 and 20.
        let is_no_accident =
            rows.len() > 3 && people == others && significant(people, 3).parse() != Ok(people);
        if agree(people, others)
            && (is_total(name)
                || may_be_total(name) && rows.len() > 2
                || are_ages && rows.len() > 3)
        {
            return Ok(Some(index));
        } else if is_total(name) || are_ages && may_be_total(name) {
            return Err(entry.fault(format!(
                "this row looks like a total, but the others sum to {}; add any that is missing, or delete this one",
                (others * 1e6).round() / 1e6
            )));
        } else if is_no_accident {
            return Err(entry.fault(format!(
                "{name:?} is exactly the sum of the other rows, as a total is; delete it"
            )));
        }
    }
    Ok(None)
}
