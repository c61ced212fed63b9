//! The distribution of a quantity that rises with r, when the model is one of several draws.

use crate::Interval;

/// Where one draw has some value.
#[derive(Clone, Copy)]
struct Reached {
    score: f64,
    ln_value: f64,
}

/// Normal scores out to at least ±4.5, with 0 and ±`bound` among them.
pub(super) fn scores(bound: f64) -> impl Iterator<Item = f64> {
    let inner = (-4..=4).map(move |step| bound * f64::from(step) / 4.0);
    let outer = (1..=8).map(move |step| bound + f64::from(step) * (4.5 - bound).max(1.0) / 8.0);
    outer.clone().rev().map(|score| -score).chain(inner).chain(outer)
}

/// The median, and the quantiles at ±`bound`. `values` has each draw's value at each of `scores` in turn.
pub(super) fn interval(scores: &[f64], values: &[Option<f64>], bound: f64) -> Interval {
    let reached = |draw: &[Option<f64>]| -> Vec<Reached> {
        scores
            .iter()
            .zip(draw)
            .filter_map(|(&score, value)| Some(Reached { score, ln_value: (*value)?.ln() }))
            .collect()
    };
    let draws: Vec<_> =
        values.chunks(scores.len()).map(reached).filter(|draw| !draw.is_empty()).collect();
    let share_below = |value: f64| {
        draws.iter().map(|draw| normal(score_of(draw, value))).sum::<f64>() / draws.len() as f64
    };
    let all = || draws.iter().flatten().map(|point| point.ln_value);
    let quantile = |score: f64| {
        let mut low = all().fold(f64::MAX, f64::min);
        let mut high = all().fold(f64::MIN, f64::max);
        // What a model cannot reach lies beyond all that it can.
        let is_reached = !draws.is_empty()
            && (share_below(low) - 1e-12..=share_below(high) + 1e-12).contains(&normal(score));
        is_reached.then(|| {
            for _ in 0..60 {
                let middle = low.midpoint(high);
                if share_below(middle) >= normal(score) {
                    high = middle;
                } else {
                    low = middle;
                }
            }
            high.exp()
        })
    };
    Interval { estimate: quantile(0.0), lower: quantile(-bound), upper: quantile(bound) }
}

/// The score at which one draw has this value, or else the nearest that it reaches.
fn score_of(draw: &[Reached], ln_value: f64) -> f64 {
    match draw.iter().position(|point| point.ln_value > ln_value) {
        Some(0) => draw[0].score,
        Some(index) => {
            let below = draw[index - 1];
            let above = draw[index];
            let rise = (above.score - below.score) * (ln_value - below.ln_value);
            below.score + rise / (above.ln_value - below.ln_value)
        }
        None => draw[draw.len() - 1].score,
    }
}

fn normal(score: f64) -> f64 {
    0.5 * libm::erfc(-score / std::f64::consts::SQRT_2)
}

#[test]
fn normal_errors_add_in_squares() {
    let scores: Vec<f64> = scores(1.96).collect();
    let shifts = (0..2000).map(|draw| 4.0 * xsf::ndtri((f64::from(draw) + 0.5) / 2000.0));
    let values: Vec<_> = shifts
        .flat_map(|shift| scores.iter().map(move |score| Some((3.0 * score + shift).exp())))
        .collect();
    let Interval { estimate, lower, upper } = interval(&scores, &values, 1.96);
    for (found, wanted) in [(estimate, 0.0), (lower, -9.8), (upper, 9.8)] {
        assert!((found.unwrap().ln() - wanted).abs() < 0.01);
    }
}
