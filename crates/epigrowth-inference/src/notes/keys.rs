//! What the counts did and did not tell of each key.

use epigrowth_model::{Code, Note};
use epigrowth_numerics::median_and_bounds;
use epigrowth_text::list;

use crate::KeyEstimate;

/// A key is not informed if its normal scores in the prior keep this spread, and have a mean within that.
const UNINFORMED: [f64; 2] = [0.88, 0.4];
/// Two keys trade off from this correlation on. Only so many pairs are named.
const TRADE_OFF: f64 = 0.8;
const MAX_PAIRS: usize = 6;
/// A posterior presses on a bound if its interval leaves less than this share of the prior that lies beyond its median.
const PRESSING: f64 = 0.15;
/// A median with a normal score beyond this is in conflict with its prior.
const CONFLICT: f64 = 2.5;

/// The draws of one key, as normal scores in its prior.
struct Scores<'a> {
    estimate: &'a KeyEstimate,
    standardised: Vec<f64>,
    mean: f64,
    sd: f64,
}

pub(crate) fn on_keys(estimates: &[KeyEstimate], modes: usize) -> Vec<Note> {
    let all: Vec<Scores<'_>> = estimates.iter().map(Scores::of).collect();
    let several = (modes > 1).then(|| {
        let message = format!(
            "The posterior has {modes} separate modes, and the draws come from each by its mass. A median may lie between them, so look at the plot."
        );
        Note::new(Code::SeveralModes, message)
    });
    several
        .into_iter()
        .chain(all.iter().filter_map(Scores::against_prior))
        .chain(uninformed(&all))
        .chain(trade_offs(&all))
        .collect()
}

impl<'a> Scores<'a> {
    fn of(estimate: &'a KeyEstimate) -> Self {
        let scores = estimate.scores();
        let mean = scores.iter().sum::<f64>() / scores.len() as f64;
        let sd = (scores.iter().map(|own| (own - mean).powi(2)).sum::<f64>() / scores.len() as f64)
            .sqrt();
        Self {
            estimate,
            standardised: scores.iter().map(|own| (own - mean) / sd).collect(),
            mean,
            sd,
        }
    }

    fn key(&self) -> String {
        self.estimate.prior.key.to_string()
    }

    /// A note, if the posterior presses on a bound of the prior, or lies far out in its tail.
    fn against_prior(&self) -> Option<Note> {
        let (key, is_high) = (self.key(), self.mean > 0.0);
        let side = if is_high { "upper" } else { "lower" };
        if !self.estimate.prior.distribution.is_bounded() {
            let message = format!(
                "The counts put {key} far out in the {side} tail of its prior, which holds it back. Check the prior and the model."
            );
            return (self.mean.abs() > CONFLICT).then(|| Note::new(Code::PriorConflict, message));
        }
        let beyond = self
            .estimate
            .scores()
            .into_iter()
            .map(|score| xsf::ndtr(if is_high { -score } else { score }));
        let [median, nearest, _] = median_and_bounds(beyond.collect(), 0.95);
        let message = format!(
            "{key} presses on the {side} bound of its prior, so that bound sets its interval, and may move the other keys. If the key can lie beyond it, widen the prior."
        );
        (median? < 0.3 && nearest? < PRESSING * median?)
            .then(|| Note::new(Code::AtPriorBound, message))
    }
}

fn uninformed(all: &[Scores<'_>]) -> Option<Note> {
    let keys: Vec<String> = all
        .iter()
        .filter(|own| own.sd > UNINFORMED[0] && own.mean.abs() < UNINFORMED[1])
        .map(Scores::key)
        .collect();
    let whose = if keys.len() == 1 {
        "Its posterior is nearly its prior"
    } else {
        "Their posteriors are nearly their priors"
    };
    (!keys.is_empty()).then(|| {
        Note::new(
            Code::NotInformed,
            format!("The counts say little of {}. {whose}.", list(keys, "and")),
        )
    })
}

fn trade_offs(all: &[Scores<'_>]) -> Option<Note> {
    let mut pairs = Vec::new();
    for (one, other) in
        (0..all.len()).flat_map(|later| all[..later].iter().map(move |one| (one, &all[later])))
    {
        let products =
            one.standardised.iter().zip(&other.standardised).map(|(one, other)| one * other);
        let correlation = products.sum::<f64>() / one.standardised.len() as f64;
        pairs.extend((correlation.abs() >= TRADE_OFF).then_some((correlation, one, other)));
    }
    pairs.sort_by(|(one, ..), (other, ..)| other.abs().total_cmp(&one.abs()));
    let named = pairs.iter().take(MAX_PAIRS).map(|(correlation, one, other)| {
        format!("{} with {} ({correlation:.2})", one.key(), other.key())
    });
    let more = (pairs.len() > MAX_PAIRS).then(|| format!("{} more", pairs.len() - MAX_PAIRS));
    let message = format!(
        "Some keys trade off, with these correlations: {}. The counts tell more of each pair than of either key, so use whole draws and not medians.",
        list(named.chain(more), "and")
    );
    (!pairs.is_empty()).then(|| Note::new(Code::TradeOff, message))
}
