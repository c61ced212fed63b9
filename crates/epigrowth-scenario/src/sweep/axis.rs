use epigrowth_model::Error;
use epigrowth_text::Progression;

use super::{Input, Key};

/// A key, and the values that a grid gives it.
#[derive(Clone, Debug)]
pub struct Axis {
    key: Key,
    count: u64,
    values: AxisValues,
}

#[derive(Clone, Debug)]
enum AxisValues {
    List(Vec<Input>),
    Range(Progression),
}

impl Axis {
    /// An axis that gives `key` these values, in this order.
    ///
    /// # Errors
    ///
    /// If there is none, or one is NaN.
    pub fn list(
        key: Key,
        values: impl IntoIterator<Item = impl Into<Input>>,
    ) -> Result<Self, Error> {
        let values: Vec<Input> = values.into_iter().map(Into::into).collect();
        if values.is_empty()
            || values.iter().any(|value| matches!(value, Input::Number(n) if n.is_nan()))
        {
            return Err(key.fault(format!("{key} needs one value or more, and none may be NaN")));
        }
        Ok(Self { key, count: values.len() as u64, values: AxisValues::List(values) })
    }

    /// `count` evenly spaced numbers, with both ends among them.
    ///
    /// # Errors
    ///
    /// Unless the ends are finite, and there are enough numbers to include both.
    pub fn range(key: Key, from: f64, to: f64, count: u64) -> Result<Self, Error> {
        if !(from.abs() < 1e280 && to.abs() < 1e280) {
            Err(key.fault(format!(
                "a range of {key} needs finite ends; to include inf, list the values"
            )))
        } else if count < 2 - u64::from(from == to) {
            Err(key.fault(format!(
                "a range of {key} includes both ends, so its count must be 2 or more"
            )))
        } else {
            Ok(Self {
                key,
                count,
                values: AxisValues::Range(Progression::new(from, to, count - 1)),
            })
        }
    }

    /// The key that the axis sets.
    pub fn key(&self) -> &Key {
        &self.key
    }

    /// How many values the axis has.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The axis's values, in order.
    pub fn values(&self) -> impl Iterator<Item = Input> {
        (0..self.count).map(|index| self.value(index))
    }

    fn value(&self, index: u64) -> Input {
        match &self.values {
            AxisValues::List(values) => values[index as usize].clone(),
            AxisValues::Range(range) => Input::Number(range.at(index)),
        }
    }

    /// The axis's values, unless they are a range.
    pub(super) fn listed(&self) -> &[Input] {
        if let AxisValues::List(values) = &self.values { values } else { &[] }
    }
}

/// Each axis's value at a point of their grid, from the last axis to the first.
pub(super) fn backwards_at(axes: &[Axis], mut point: u64) -> impl Iterator<Item = Input> {
    axes.iter().rev().map(move |axis| {
        let index = point % axis.count;
        point /= axis.count;
        axis.value(index)
    })
}
