//! The table of a [`Solution`], with a row for each result that it has.

use epigrowth_system::TimeUnit;
use epigrowth_text::{DIGITS, number};

use super::Solution;
use crate::quantity::{Block, Quantity, Unit};

/// A label and its cells. An empty row separates two groups.
pub(super) type Row = Vec<String>;

/// A result, with its standard error if it has one.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) value: Option<f64>,
    pub(super) error: Option<f64>,
}

/// The results that lead their groups of rows, in order. The other results follow.
const LEADING: [Quantity; 8] = [
    Quantity::GrowthRate,
    Quantity::DoublingTime,
    Quantity::R0,
    Quantity::GenerationTime,
    Quantity::MeanDegree,
    Quantity::ExcessDegree,
    Quantity::Transmissibility,
    Quantity::NaiveR0,
];

/// The results that say little in a model with layers, and are left out there.
const OF_ONE_NETWORK: [Quantity; 3] =
    [Quantity::MeanDegree, Quantity::ExcessDegree, Quantity::Transmissibility];

pub(super) fn of(solution: &Solution) -> Vec<Row> {
    let results = LEADING.into_iter().chain(Quantity::all().filter(|each| !LEADING.contains(each)));
    // The naive R0 answers the question that a reader would take the apparent one for.
    let results = results.filter(|&each| each != Quantity::ApparentR0);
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
    let cell =
        |own: Quantity| Cell { value: solution.value(own), error: solution.standard_error(own) };
    let cells: Vec<_> = columns.iter().map(|column| column.map(cell)).collect();
    rows_of(quantity, &cells, solution.time_unit, solution.sampled.is_some())
}

/// One row, except that doubling times and halving times each have their own.
pub(super) fn rows_of(
    quantity: Quantity,
    cells: &[Option<Cell>],
    time_unit: TimeUnit,
    has_errors: bool,
) -> Vec<Row> {
    let row = |label: String, cells: &[Option<Cell>]| {
        let texts = cells.iter().flat_map(|cell| match cell {
            Some(cell) => cell.written(quantity.unit(), has_errors),
            None => word(has_errors, "-"),
        });
        [label].into_iter().chain(texts).collect()
    };
    let label = quantity.label(time_unit);
    if quantity.rate().is_none() {
        return vec![row(label, cells)];
    }
    let with_sign = |label: String, sign: f64| {
        let positive = |cell: Cell| {
            let time = Some(sign * cell.value?).filter(|&time| time > 0.0)?;
            Some(Cell { value: Some(time), ..cell })
        };
        let cells: Vec<_> = cells.iter().map(|cell| cell.and_then(positive)).collect();
        cells.iter().any(Option::is_some).then(|| row(label, &cells))
    };
    let halving = Unit::Time.label("halving time", time_unit);
    [with_sign(label, 1.0), with_sign(halving, -1.0)].into_iter().flatten().collect()
}

impl Cell {
    /// The value, and beside it its standard error if the table has those.
    pub(super) fn written(self, unit: Unit, has_errors: bool) -> Vec<String> {
        let Some(value) = self.value else { return word(has_errors, &number(None)) };
        let error = has_errors.then(|| match self.error {
            None => "± ?".into(),
            // A target of calibration, say, has none worth showing.
            Some(error) if error <= 1e-7 * value.abs() => String::new(),
            Some(error) => format!("± {}", unit.written(error, 2)),
        });
        [unit.written(value, DIGITS)].into_iter().chain(error).collect()
    }
}

pub(super) fn word(has_errors: bool, word: &str) -> Vec<String> {
    [word.into()].into_iter().chain(has_errors.then(String::new)).collect()
}
