//! A census, or any table of groups: their names, their sizes, and perhaps two factors.

mod layout;
mod totals;

use epigrowth::description::Selection;
use epigrowth::{Error, Group, Note};
use epigrowth_table::words::{is_among, may_be_total};
use epigrowth_table::{Document, Grid, Row};
use indexmap::IndexMap;

use self::layout::{FACTORS, Layout, NAMES, SIZES};
use crate::selected::{self, note};

/// Well above the most groups that a model may have.
const MAX_GROUPS: usize = 2000;

/// Some or all of the people in a group, with the cell that names them.
#[derive(Clone)]
struct Entry<'a> {
    group: Group,
    /// Which sex the entry is of, in the table's own words, if it has any.
    sex: String,
    row: Row<'a>,
    column: usize,
}

pub(crate) fn read(
    document: &Document,
    selection: &Selection,
    notes: &mut Vec<Note>,
) -> Result<Vec<Group>, Error> {
    let knows = |header: &str| {
        is_among(NAMES, header)
            || is_among(SIZES, header) && header != "total"
            || FACTORS.contains(&header)
    };
    let mut grid = Grid::new(selected::open(document, selection, &knows)?, &selection.conditions)?;
    let layout = Layout::of(&mut grid, selection.column.as_deref())?;
    let mut by_name: IndexMap<String, Vec<Entry<'_>>> = IndexMap::new();
    for row in grid.rows() {
        for entry in layout.entries(row)? {
            if by_name.len() == MAX_GROUPS {
                return Err(row.fault(
                    entry.column,
                    "there are too many rows for a table with one for each group",
                ));
            }
            let alike = by_name.entry(entry.group.name.clone()).or_default();
            if let Some(first) = alike.iter().find(|other| other.sex == entry.sex) {
                let about = format!("the group {:?}", entry.group.name);
                return Err(grid.repeated([first.row, row], entry.column, &about, &layout.sizes));
            }
            alike.push(entry);
        }
    }
    let mut remarks = Vec::new();
    let entries: Vec<Entry<'_>> =
        by_name.into_values().map(|alike| both_sexes(alike, &mut remarks)).collect();
    remarks.dedup();
    let names: Vec<&str> = entries.iter().map(|entry| &*entry.group.name).collect();
    if let Some((index, problem)) = selected::dated_ages(&names) {
        return Err(entries[index].fault(problem));
    }
    let entries = totals::leave_out(entries, &mut remarks)?;
    notes.extend(remarks.iter().map(|remark| note(document, remark)));
    Ok(entries.into_iter().map(|entry| entry.group).collect())
}

/// A share for each name, such as the chance of admission at each age.
pub(crate) fn read_shares(
    document: &Document,
    selection: &Selection,
) -> Result<Vec<(String, f64)>, Error> {
    let grid = Grid::new(
        selected::open(document, selection, &|header| is_among(NAMES, header))?,
        &selection.conditions,
    )?;
    let (names, column) = layout::names_and_shares(&grid, selection.column.as_deref())?;
    let mut shares: IndexMap<String, (f64, Row<'_>)> = IndexMap::new();
    for row in grid.rows() {
        let (name, at) = names.of(row, 0, column);
        if may_be_total(&name) && grid.rows().len() > 1 {
            continue;
        } else if shares.len() == MAX_GROUPS {
            return Err(
                row.fault(at, "there are too many rows for a table with one for each group")
            );
        }
        let share = row.non_negative(column, &format!("share of {name:?}"))?;
        let share = if grid.name(column).contains('%') && !row.text(column).contains('%') {
            share / 100.0
        } else {
            share
        };
        if share > 1.0 {
            return Err(row.fault(column, format!("a share must be at most 1, got {share}; write a percentage as {share}%, or put % in its header")));
        } else if let Some((_, first)) = shares.insert(name.clone(), (share, row)) {
            return Err(grid.repeated([first, row], at, &format!("the group {name:?}"), &[column]));
        }
    }
    if let Some((index, problem)) = selected::dated_ages(&shares.keys().collect::<Vec<_>>()) {
        return Err(shares[index].1.fault(0, problem));
    }
    Ok(shares.into_iter().map(|(name, (share, _))| (name, share)).collect())
}

impl Entry<'_> {
    fn people(&self) -> f64 {
        self.group.size.unwrap_or(0.0)
    }

    fn fault(&self, problem: String) -> Error {
        self.row.fault(self.column, problem)
    }
}

/// The whole of a group, from an entry for each sex and perhaps one for them all.
fn both_sexes<'a>(mut alike: Vec<Entry<'a>>, remarks: &mut Vec<String>) -> Entry<'a> {
    let everyone: f64 = alike.iter().map(Entry::people).sum();
    let is_total = |entry: &Entry<'_>| {
        may_be_total(&entry.sex)
            || entry.sex.is_empty()
            || alike.len() > 2 && totals::agree(2.0 * entry.people(), everyone)
    };
    if let Some(total) = alike.iter().position(is_total) {
        return alike.swap_remove(total);
    } else if let [only] = &alike[..] {
        remarks.push(format!("only the sex {:?} was counted", only.sex));
        return alike.swap_remove(0);
    }
    remarks.push("the sexes were added together".into());
    let mean = |factor: fn(&Group) -> f64| {
        let first = factor(&alike[0].group);
        let excess: f64 =
            alike.iter().map(|entry| entry.people() * (factor(&entry.group) - first)).sum();
        if excess == 0.0 { first } else { first + excess / everyone }
    };
    let group = alike[0]
        .group
        .clone()
        .size(everyone)
        .susceptibility(mean(|own| own.susceptibility))
        .infectivity(mean(|own| own.infectivity));
    Entry { group, ..alike.swap_remove(0) }
}
