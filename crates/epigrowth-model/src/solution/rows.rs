//! The table of a [`Solution`], with a row for each result that it has.

use std::fmt::{self, Formatter};

use epigrowth_system::TimeUnit;
use epigrowth_text::{DIGITS, number, printable, write_table};

use super::Solution;
use super::table::Section;
use crate::estimate::Estimate;
use crate::quantity::{Block, Quantity, Unit};

/// A label and its cells. An empty row separates two groups.
pub(super) type Row = Vec<String>;

/// The results that lead their groups of rows, in order. The other results follow.
const LEADING: [Quantity; 9] = [
    Quantity::GrowthRate,
    Quantity::DoublingTime,
    Quantity::R0,
    Quantity::REffective,
    Quantity::GenerationTime,
    Quantity::MeanDegree,
    Quantity::ExcessDegree,
    Quantity::Transmissibility,
    Quantity::NaiveR0,
];

/// The results that say little in a model with layers, and are left out there.
const OF_ONE_NETWORK: [Quantity; 3] =
    [Quantity::MeanDegree, Quantity::ExcessDegree, Quantity::Transmissibility];

/// The quantities of the whole population, in the order of their rows.
pub(super) fn in_order() -> impl Iterator<Item = Quantity> {
    LEADING.into_iter().chain(Quantity::overall().filter(|each| !LEADING.contains(each)))
}

pub(super) fn of(solution: &Solution) -> Vec<Row> {
    // The naive R0 answers the question that a reader would take the apparent one for.
    let results = in_order().filter(|&each| {
        each != Quantity::ApparentR0 && (solution.has_immunity || !each.is_of_immunity())
    });
    let results =
        results.filter(|each| solution.layers.is_empty() || !OF_ONE_NETWORK.contains(each));
    let (compared, alone): (Vec<_>, Vec<_>) = results.partition(|each| each.twin().is_some());

    let headings = columns(solution, Quantity::R0).into_iter().flatten();
    let headings = headings
        .flat_map(|quantity| word(solution.sampled.is_some(), heading(solution, quantity.block())));
    let has_intervention = solution.intervention.is_some()
        || solution.simulated.is_some_and(|own| own.intervention.is_some());
    let corner = if has_intervention { "without the intervention" } else { "" };
    let mut rows = vec![[corner.into()].into_iter().chain(headings).collect()];
    for (index, quantity) in compared.iter().enumerate() {
        if compared[..index].iter().all(|earlier| earlier.twin() != quantity.twin()) {
            rows.extend(rows_in(solution, *quantity, &columns(solution, *quantity)));
        }
    }

    let groups = [
        solution.network.map(|_| Block::Network),
        solution.calibration.map(|_| Block::Calibration),
    ];
    for block in groups.into_iter().flatten() {
        rows.push(Row::new());
        for &quantity in alone.iter().filter(|quantity| quantity.block() == block) {
            rows.extend(rows_in(solution, quantity, &[Some(quantity)]));
        }
    }
    rows
}

/// The heading of a block's column. The homogeneous block keeps any groups, and any differences in activity.
fn heading(solution: &Solution, block: Block) -> &'static str {
    match block {
        Block::Homogeneous if solution.network.is_some() => "no repeats",
        Block::Homogeneous if solution.groups.len() > 1 => "random mixing",
        Block::Network if solution.is_by_degrees() => "random graph",
        _ => block.name(),
    }
}

/// What the network's column has of a result, if there is that column, and what the homogeneous one has.
fn columns(solution: &Solution, quantity: Quantity) -> Vec<Option<Quantity>> {
    let on_network = Some(quantity).filter(|quantity| quantity.block() == Block::Network);
    solution.network.map(|_| on_network).into_iter().chain([quantity.twin()]).collect()
}

/// The rows of a result of this solution.
fn rows_in(solution: &Solution, quantity: Quantity, columns: &[Option<Quantity>]) -> Vec<Row> {
    let cells: Vec<_> =
        columns.iter().map(|column| column.map(|own| solution.estimate(own))).collect();
    rows_of(quantity, &cells, solution.time_unit, solution.sampled.is_some())
}

/// One row, except that doubling times and halving times each have their own.
pub(super) fn rows_of(
    quantity: Quantity,
    cells: &[Option<Estimate>],
    time_unit: TimeUnit,
    has_errors: bool,
) -> Vec<Row> {
    let row = |label: String, cells: &[Option<Estimate>]| {
        let texts = cells.iter().flat_map(|&own| cell(own, quantity.unit(), has_errors));
        [label].into_iter().chain(texts).collect()
    };
    let label = quantity.label(time_unit);
    if quantity.rate().is_none() {
        return vec![row(label, cells)];
    }
    let with_sign = |label: String, sign: f64| {
        let positive = |cell: Estimate| {
            let time = Some(sign * cell.value?).filter(|&time| time > 0.0)?;
            Some(Estimate { value: Some(time), ..cell })
        };
        let cells: Vec<_> = cells.iter().map(|cell| cell.and_then(positive)).collect();
        cells.iter().any(Option::is_some).then(|| row(label, &cells))
    };
    let halving = Unit::Time.label("halving time", time_unit);
    [with_sign(label, 1.0), with_sign(halving, -1.0)].into_iter().flatten().collect()
}

/// Writes the table of the groups and that of the layers, if there are any. `suffix` ends their headings.
pub(super) fn write_parts(
    f: &mut Formatter<'_>,
    solution: &Solution,
    is_intervened: bool,
    suffix: &str,
) -> fmt::Result {
    let mut groups = of_parts(solution, is_intervened, Block::Groups, format!("group{suffix}"));
    let intervention = solution.intervention.as_ref().filter(|_| is_intervened);
    let sizes = intervention.map_or(&solution.groups, |own| &own.groups).iter();
    let sizes = sizes.map(|group| Unit::Share.written(group.size, DIGITS));
    for (row, cell) in groups.iter_mut().zip(["people".into()].into_iter().chain(sizes)) {
        row.insert(1, cell);
    }
    let layers = of_parts(solution, is_intervened, Block::Layers, format!("layer{suffix}"));
    for table in [groups, layers].iter().filter(|table| table.len() > 1) {
        writeln!(f)?;
        write_table(f, table)?;
    }
    Ok(())
}

/// A row for each group or layer, under headers, with a column for each quantity that any of them has.
fn of_parts(solution: &Solution, is_intervened: bool, block: Block, heading: String) -> Vec<Row> {
    let has_errors = solution.has_errors(is_intervened);
    let sections: Vec<_> = solution.table.sections(is_intervened, block).collect();
    let is_shown = |&quantity: &Quantity| sections.iter().any(|own| own.get(quantity).is_some());
    let columns: Vec<_> = Quantity::DECLARED.into_iter().filter(is_shown).collect();
    let header =
        |own: &Quantity| word(has_errors, own.about().label.trim_start_matches("share of "));
    let row = |section: &Section<'_>| {
        let cells = columns.iter().flat_map(|&own| cell(section.get(own), own.unit(), has_errors));
        [printable(section.owner())].into_iter().chain(cells).collect()
    };
    let headers = [heading].into_iter().chain(columns.iter().flat_map(header)).collect();
    [headers].into_iter().chain(sections.iter().map(row)).collect()
}

/// The value, and beside it its standard error if the table has those. A result that does not apply is a dash.
fn cell(estimate: Option<Estimate>, unit: Unit, has_errors: bool) -> Vec<String> {
    let Some(estimate) = estimate else { return word(has_errors, "-") };

    let Some(value) = estimate.value else { return word(has_errors, &number(None)) };
    let error = has_errors.then(|| match estimate.standard_error {
        None => "± ?".into(),
        // A target of calibration, say, has none worth showing.
        Some(error) if error <= 1e-7 * value.abs() => String::new(),
        Some(error) => format!("± {}", unit.written(error, 2)),
    });
    [unit.written(value, DIGITS)].into_iter().chain(error).collect()
}

pub(super) fn word(has_errors: bool, word: &str) -> Vec<String> {
    [word.into()].into_iter().chain(has_errors.then(String::new)).collect()
}
