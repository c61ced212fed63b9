//! The critical value of a key, at a fitted growth rate.

use std::num::NonZeroUsize;

use epigrowth_model::{Code, Critical, Error, Note};
use epigrowth_numerics::median_and_bounds;
use epigrowth_scenario::description::Description;
use epigrowth_scenario::sweep::{Criterion, Key, StoredDraws};

use crate::settings::TARGET;
use crate::{CriticalFit, Interval};

/// With draws, so many pairs of a draw and a growth rate are solved.
const PAIRS: usize = 1024;

/// What is needed to find a critical value.
pub(super) struct Search<'a> {
    pub(super) model: &'a Description,
    pub(super) criterion: &'a Criterion,
    /// The growth rate in the model's unit, at any normal score of its error.
    pub(super) rate: &'a (dyn Fn(f64) -> Option<f64> + 'a),
}

/// The critical value of a `model` that grows at a `rate`.
fn at(model: &Description, criterion: &Criterion, rate: f64) -> Result<Critical, Error> {
    model.with_draw(&[(Key::new(TARGET)?, rate.into())])?.critical(criterion)
}

impl Search<'_> {
    /// The value at the estimate of r, and at its bounds at this normal `score`.
    pub(super) fn at_bounds(
        &self,
        score: f64,
        notes: &mut Vec<Note>,
    ) -> Result<CriticalFit, Error> {
        let ranked = |score: f64| {
            (self.rate)(score)
                .map(|rate| at(self.model, self.criterion, rate).map(|own| own.ranked()))
        };
        let best = ranked(0.0).transpose()?.unwrap_or(f64::NAN);
        let [slow, fast] =
            [-score, score].map(|score| ranked(score).and_then(Result::ok).unwrap_or(f64::NAN));
        let [lower, upper] = if slow > best || fast < best { [fast, slow] } else { [slow, fast] };
        Ok(self.result([best, lower, upper].map(|own| own.is_finite().then_some(own)), notes))
    }

    /// The median and the bounds at a `level`, with each of some `draws` at its own quantile of r.
    pub(super) fn over_draws(
        &self,
        draws: &StoredDraws,
        level: f64,
        threads: Option<NonZeroUsize>,
        notes: &mut Vec<Note>,
    ) -> Result<CriticalFit, Error> {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let (model, criterion, draws) =
            (self.model.clone().on_one_thread(), self.criterion, draws.thinned(PAIRS));
        let rate = |pair: usize| {
            (self.rate)(epigrowth_fit::score_for(
                2.0 * ((pair as f64 + 0.5) * GOLDEN).fract() - 1.0,
            ))
        };
        let pairs: Vec<(usize, f64)> =
            (0..PAIRS).filter_map(|pair| Some((pair % draws.count(), rate(pair)?))).collect();
        let found = epigrowth_parallel::map(threads, pairs.into_iter(), |(draw, rate)| {
            at(&draws.applied(draw, &model)?, criterion, rate)
        });
        let ranks: Vec<f64> =
            found.iter().flatten().map(Critical::ranked).filter(|own| !own.is_nan()).collect();
        if let Some(Err(error)) =
            found.into_iter().find(|own| own.as_ref().is_err_and(Error::is_structural))
        {
            return Err(error);
        }
        // What failed might lie anywhere, so a few failures leave no bounds.
        let is_whole = (PAIRS - ranks.len()) as f64 <= (1.0 - level) / 10.0 * PAIRS as f64;
        Ok(self.result(median_and_bounds(ranks, level).map(|own| own.filter(|_| is_whole)), notes))
    }

    fn result(&self, values: [Option<f64>; 3], notes: &mut Vec<Note>) -> CriticalFit {
        let key = self.criterion.key.to_string();
        let message = format!(
            "Where a critical value is missing, no value of {key} is enough, or none is needed, or the model cannot grow at that rate."
        );
        notes.extend(values.contains(&None).then(|| Note::new(Code::SomeNotEnough, message)));
        CriticalFit { key, value: Interval::of(values).unwrap_or_default() }
    }
}
