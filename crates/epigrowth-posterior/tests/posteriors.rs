//! Posteriors whose moments a sum over a grid gives.

use epigrowth_posterior::{Method, Sample, SampleError, Settings, Stopped, Target, sample};

/// Standard normal priors, and a prediction whose every entry is observed as 0 with a standard normal error.
struct Observed {
    size: usize,
    model: fn(&[f64]) -> Option<Vec<f64>>,
}

impl Target for Observed {
    fn parameters(&self) -> usize {
        self.size
    }

    fn point(&self, scores: &[f64]) -> Vec<f64> {
        scores.to_vec()
    }

    fn ln_prior(&self, point: &[f64]) -> f64 {
        self.ln_likelihood(point, &[])
    }

    fn predict(&self, points: &[&[f64]]) -> Result<Vec<Option<Vec<f64>>>, Stopped> {
        Ok(points.iter().map(|point| (self.model)(point)).collect())
    }

    fn ln_likelihood(&self, prediction: &[f64], _: &[f64]) -> f64 {
        -prediction.iter().map(|own| own * own).sum::<f64>() / 2.0
    }
}

/// Samples a posterior of two parameters, and holds its means and standard deviations to those on a grid.
fn checked(model: fn(&[f64]) -> Option<Vec<f64>>) -> Sample {
    let target = Observed { size: 2, model };
    let line = || (-1200..=1200).map(|step| f64::from(step) / 240.0);
    let grid = line().flat_map(|x| line().map(move |y| [x, y]));
    let weighted = |point: [f64; 2]| {
        let ln_likelihood = target.ln_likelihood(&model(&point)?, &[]);
        Some((point, (ln_likelihood + target.ln_prior(&point)).exp()))
    };
    let exact = moments(
        &grid.filter_map(weighted).filter(|(_, weight)| *weight > 1e-30).collect::<Vec<_>>(),
    );
    let found = sample(&target, Settings { draws: 2000, ..Settings::default() }).unwrap();
    let drawn = moments(
        &found.draws.iter().map(|draw| ([draw.point[0], draw.point[1]], 1.0)).collect::<Vec<_>>(),
    );
    for ([mean, sd], [drawn_mean, drawn_sd]) in exact.into_iter().zip(drawn) {
        assert!(
            (drawn_mean - mean).abs() < 0.1 * sd && (drawn_sd / sd - 1.0).abs() < 0.1,
            "{exact:?} {drawn:?}"
        );
    }
    found
}

fn moments(points: &[([f64; 2], f64)]) -> [[f64; 2]; 2] {
    [0, 1].map(|index| {
        let [total, first, second] = [0, 1, 2].map(|power| {
            points.iter().map(|(point, weight)| weight * point[index].powi(power)).sum::<f64>()
        });
        [first / total, (second / total - (first / total).powi(2)).sqrt()]
    })
}

#[test]
fn a_narrow_curved_ridge_is_followed_to_its_ends() {
    let found = checked(|point| Some(vec![(point[1] - (0.6 * point[0]).exp() + 1.0) / 0.02]));
    assert!(found.effective_draws(0) > 1000.0);
}

#[test]
fn two_modes_get_their_own_shares() {
    let found =
        checked(|point| Some(vec![((point[0] - 0.3).powi(2) - 1.5) / 0.1, point[1] - point[0]]));
    assert_eq!(found.modes, 2);
}

#[test]
fn no_draw_lies_where_the_model_predicts_nothing() {
    let found = checked(|point| (point[0] < point[1]).then(|| vec![point[0] + point[1]]));
    assert!(found.draws.iter().all(|draw| draw.point[0] < draw.point[1]));
    assert_eq!(found.method, Method::ImportanceSampling);
}

#[test]
fn a_model_too_rough_for_a_polynomial_is_run_itself() {
    let found = checked(rough);
    assert_eq!(found.method, Method::Chains);
}

#[test]
fn forty_parameters_have_their_exact_spreads() {
    // Only the sum is observed, so it has a variance of 1 / (100 + 1 / 40), and a difference keeps its prior's 2.
    let target = Observed { size: 40, model: |point| Some(vec![10.0 * point.iter().sum::<f64>()]) };
    let draws = sample(&target, Settings::default()).unwrap().draws;
    let variance = |of: fn(&[f64]) -> f64| {
        draws.iter().map(|draw| of(&draw.point).powi(2)).sum::<f64>() / draws.len() as f64
    };
    assert!((variance(|point| point.iter().sum()) * 100.025 - 1.0).abs() < 0.15);
    assert!((variance(|point| point[3] - point[17]) / 2.0 - 1.0).abs() < 0.15);
}

#[test]
fn a_posterior_of_countless_modes_gives_no_draws() {
    let target =
        Observed { size: 2, model: |point| Some(vec![30.0 * (1e4 * (point[0] + point[1])).sin()]) };

    assert_eq!(sample(&target, Settings::default()).err(), Some(SampleError::ManyModes));
}

#[test]
fn chains_that_have_not_converged_give_no_draws() {
    let settings = Settings { max_exact_steps: 4, ..Settings::default() };
    assert_eq!(
        sample(&Observed { size: 2, model: rough }, settings).err(),
        Some(SampleError::NotConverged)
    );
}

/// A ridge with a cusp, crossed by many narrow troughs.
fn rough(point: &[f64]) -> Option<Vec<f64>> {
    Some(vec![(point[1] - point[0].abs().sqrt()) / 0.1, 3.0 * (40.0 * point[0]).sin().powi(8)])
}
