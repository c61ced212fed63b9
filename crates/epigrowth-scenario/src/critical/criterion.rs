//! What a critical value is critical for.

use epigrowth_model::{CurveOptions, Error, LazySolution, Limit, Model, Quantity};

use super::search::Care;
use crate::description::key::Key;

/// A key, and the result that its critical value holds at a limit.
#[derive(Clone, Debug)]
pub struct Criterion {
    /// The key that is changed.
    pub key: Key,
    /// The result and its limit. With none, they are R0 under any intervention, and 1.
    pub limit: Option<Limit>,
}

impl From<Key> for Criterion {
    fn from(key: Key) -> Self {
        Self { key, limit: None }
    }
}

impl From<&Key> for Criterion {
    fn from(key: &Key) -> Self {
        key.clone().into()
    }
}

impl Criterion {
    /// The name of the result that is held.
    pub fn result(&self) -> String {
        self.limit.as_ref().map_or("R0".into(), |limit| limit.result.to_string())
    }

    /// The value that the result is held at.
    pub fn threshold(&self) -> f64 {
        self.limit.as_ref().map_or(1.0, |limit| limit.value)
    }

    /// The columns of a sweep for how near the result comes to its limit, and for which way it goes with the key.
    pub(crate) fn columns(&self) -> [Quantity; 2] {
        match self.limit {
            Some(_) => [Quantity::Nearest, Quantity::Trend],
            None => [Quantity::NearestR0, Quantity::R0Trend],
        }
    }

    /// 1 if the result can only rise with the key, and -1 if it can only fall.
    pub(crate) fn known_trend(&self) -> Option<f64> {
        match self.key.path.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            _ if self.limit.is_some() => None,
            ["intervention", "strength", ..] => Some(1.0),
            ["intervention", "vaccination" | "isolation", "coverage" | "efficacy", ..]
            | ["immune", ..] => Some(-1.0),
            _ => None,
        }
    }

    pub(super) fn care(&self) -> Care {
        let is_of_curve =
            self.limit.as_ref().is_some_and(|own| own.result.quantity().block().is_of_curve());
        if is_of_curve { Care::OF_A_CURVE } else { Care::EXACT }
    }

    /// The result on a scale where its limit is 1, and if it is wanted its standard error, which is 0 if it is exact.
    pub(super) fn level(
        &self,
        model: &Model,
        options: CurveOptions,
        with_error: bool,
    ) -> Result<(f64, Option<f64>), Error> {
        let Some(Limit { result, value: limit }) = &self.limit else {
            return r0_of(model, with_error);
        };
        let mut solution = LazySolution::try_from(model)?;
        solution.set_curve_options(options);
        let value = solution.value(result)?.ok_or_else(|| {
            Error::invalid(format!(
                "the model has no {result} to hold at a limit; name another result"
            ))
        })?;
        let error = match with_error {
            true if solution.is_exact() => Some(0.0),
            true => solution.standard_error(result).map(|error| error / self.scale()),
            false => None,
        };
        Ok((1.0 + (value - limit) / self.scale(), error))
    }

    /// The result that has this [`level`](Self::level).
    pub(super) fn at_level(&self, level: f64) -> f64 {
        self.limit.as_ref().map_or(level, |limit| limit.value + (level - 1.0) * self.scale())
    }

    fn scale(&self) -> f64 {
        Some(self.threshold().abs()).filter(|&scale| scale > 0.0).unwrap_or(1.0)
    }
}

/// R0 under any intervention, and if it is wanted its standard error, which is 0 if it is exact.
fn r0_of(model: &Model, with_error: bool) -> Result<(f64, Option<f64>), Error> {
    let intervened = model.intervened()?;
    let mut solution = LazySolution::try_from(intervened.unwrap_or(model))?;
    let r0 = solution.value(solution.own(Quantity::REffective))?.unwrap_or(f64::INFINITY);
    let error =
        with_error.then(|| LazySolution::try_from(model).map(|mut own| own.error_of_final_r0()));
    Ok((r0, error.transpose()?.flatten()))
}
