//! The rows of a sweep as a user hands them back, who may have sorted them or left some out.

use std::collections::{BTreeMap, HashMap};

use epigrowth::Error;
use epigrowth::sweep::{Summary, Values};

use super::columns::{is_key, layout};
use crate::{Model, Session, Value};

/// The request of a sweep that was run, with its `columns` as they now stand.
pub(crate) struct Rows {
    request: Value,
    columns: Value,
    /// Each key of the grid, with those of its values that some row still has.
    axes: Vec<(String, Vec<Value>)>,
    /// The rows at each point of that grid, which goes by its index on each axis.
    points: BTreeMap<Vec<usize>, Vec<usize>>,
}

impl Rows {
    pub(crate) fn read(mut request: Value) -> Result<Self, Error> {
        let (columns, vary) = (request.remove("columns"), request.remove("vary"));
        let count = columns.entries().first().map_or(0, |(_, column)| cells(column).len());
        let mut places = vec![Vec::new(); count];
        let mut axes = Vec::new();
        for (key, values) in vary.entries() {
            let values = cells(values);
            let known: HashMap<_, _> = values.iter().map(label).zip(0_usize..).collect();
            let found: Option<Vec<usize>> = cells(columns.get(key))
                .iter()
                .map(|cell| known.get(&label(cell)).copied())
                .collect();
            let found = found.filter(|found| found.len() == count).ok_or_else(|| changed(key))?;
            let mut kept = found.clone();
            kept.sort_unstable();
            kept.dedup();
            for (place, index) in places.iter_mut().zip(found) {
                place.push(kept.partition_point(|&own| own < index));
            }
            axes.push((key.clone(), kept.into_iter().map(|index| values[index].clone()).collect()));
        }
        let mut points = BTreeMap::<_, Vec<_>>::new();
        places
            .into_iter()
            .zip(0..)
            .for_each(|(place, row)| points.entry(place).or_default().push(row));
        if points.is_empty() {
            return Err(Error::invalid("no row of the sweep is left; keep some"));
        }
        Ok(Self { request, columns, axes, points })
    }

    /// The rows in the order of the grid, with no values at any point that has lost its own.
    pub(crate) fn values(&self, model: &Model, session: &Session) -> Result<Values, Error> {
        let size: usize = self.axes.iter().map(|(_, values)| values.len()).product();
        let mut order = vec![None; size * self.depth()];
        for (place, rows) in &self.points {
            let steps = place.iter().zip(&self.axes);
            let point = steps.fold(0, |point, (index, (_, values))| point * values.len() + index);
            rows.iter().zip(0..).for_each(|(&row, draw)| order[draw * size + point] = Some(row));
        }
        self.on_grid(self.axes.clone(), &order, model, session)
    }

    /// The summary of just the rows that are there: at each point if there are draws, and otherwise of them all.
    pub(crate) fn summary(&self, model: &Model, session: &Session) -> Result<Summary, Error> {
        let size: usize = self.axes.iter().map(|(_, values)| values.len()).product();
        let all: Vec<usize> = self.points.values().flatten().copied().collect();
        if all.len() == size * self.depth() {
            return Ok(self.values(model, session)?.summary());
        }
        let at = |place: &[usize], rows: &[usize]| {
            let axes = self.axes.iter().zip(place);
            let axes =
                axes.map(|((key, values), &index)| (key.clone(), vec![values[index].clone()]));
            let order: Vec<_> = rows.iter().copied().map(Some).collect();
            Ok::<_, Error>(self.on_grid(axes.collect(), &order, model, session)?.summary())
        };
        let mut summary = at(&vec![0; self.axes.len()], &all)?;
        if *self.request.get("draws") != Value::Null {
            summary.rows = self.depth();
            summary.columns.clear();
            for (place, rows) in &self.points {
                summary.columns.extend(at(place, rows)?.columns);
            }
        }
        Ok(summary)
    }

    /// The most rows that any point has.
    fn depth(&self) -> usize {
        self.points.values().map(Vec::len).max().unwrap_or(0)
    }

    /// The rows with the indices in `order`, as those of a sweep over these `axes`.
    fn on_grid(
        &self,
        axes: Vec<(String, Vec<Value>)>,
        order: &[Option<usize>],
        model: &Model,
        session: &Session,
    ) -> Result<Values, Error> {
        let vary = Value::record(axes.into_iter().map(|(key, values)| (key, Value::List(values))));
        let request = self.request.entries().iter().cloned().chain([("vary".into(), vary)]);
        let layout = layout(Value::record(request), model, session)?;
        let keys = layout.inputs().iter().filter(|own| is_key(own)).map(ToString::to_string);
        let headers = keys.chain(layout.outputs().iter().map(ToString::to_string));
        let column = |header: String| match self.columns.get(&header) {
            Value::Null => Err(changed(&header)),
            column => Ok(order
                .iter()
                .map(|row| row.and_then(|row| number(column, row)).unwrap_or(f64::NAN))
                .collect()),
        };
        let columns = headers.map(column).collect::<Result<_, _>>()?;
        Values::from_columns(layout, columns)
    }
}

fn changed(header: &str) -> Error {
    Error::invalid(format!(
        "the column {header} is no longer that of the sweep; put it back, or run the sweep again"
    ))
}

fn cells(column: &Value) -> Vec<Value> {
    match column {
        Value::Numbers(numbers) => numbers.iter().copied().map(Value::Number).collect(),
        Value::List(cells) => cells.clone(),
        only => vec![only.clone()],
    }
}

/// The number in one row of a column, if it has one.
fn number(column: &Value, row: usize) -> Option<f64> {
    match column {
        Value::Numbers(numbers) => numbers.get(row).copied(),
        Value::List(cells) => number(cells.get(row)?, 0),
        Value::Number(only) => Some(*only),
        Value::Integer(whole) => Some(*whole as f64),
        Value::Text(text) => text.parse().ok(),
        _ => None,
    }
}

/// What a value of a grid is called in its column.
fn label(value: &Value) -> Option<String> {
    match value {
        Value::Number(number) => Some(number.to_string()),
        Value::Integer(whole) => Some(whole.to_string()),
        Value::Text(text) => Some(text.clone()),
        Value::Record(_) => label(value.get("label")),
        _ => None,
    }
}
