//! The mixed model and the early phase, on waves whose growth at the start is known.

use epigrowth_fit::reporting::backlogs;
use epigrowth_fit::{
    Count, Family, Generation, GrowthFit, MixedModel, Phase, Regression, Rhythm, Terms,
};
use rand::{RngExt, SeedableRng};
use rand_distr::{Normal, Poisson};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

fn daily(days: u32, mut cases: impl FnMut(f64) -> f64) -> Vec<Count> {
    (0..days).map(f64::from).map(|day| Count::new(day, cases(day).round())).collect()
}

fn phase(counts: &[Count]) -> Option<Phase<'_>> {
    Phase::find(counts, Generation::Guessed(5.0), Some(Rhythm::flat(1.0)))
}

fn rate_at_start(counts: &[Count]) -> f64 {
    phase(counts).unwrap().fit(Family::default(), None).unwrap().fit.rate()
}

/// The incidence of a logistic epidemic, whose growth falls in a straight line with the cases so far.
fn logistic(top: f64, rate: f64, peak: f64) -> impl Fn(f64) -> f64 {
    move |day| top / (rate * (day - peak) / 2.0).cosh().powi(2)
}

#[test]
fn a_logistic_wave_gives_its_rate_at_the_start() {
    for top in [1e2, 1e4, 1e9] {
        let rate = rate_at_start(&daily(260, logistic(top, 0.15, 160.0)));
        assert!((rate / 0.15 - 1.0).abs() < 0.02, "{top}: {rate}");
    }
}

#[test]
fn the_top_of_a_sharp_wave_is_no_backlog() {
    for rate in [0.8, 1.5, 2.0] {
        for peak in [6.0, 6.3, 6.5] {
            assert_eq!(backlogs(&daily(16, logistic(3e4, rate, peak))), [0; 0], "{rate} {peak}");
        }
    }
}

#[test]
fn one_exponential_is_taken_whole_if_it_grows() {
    assert_eq!(phase(&daily(80, |day| 3.0 * (0.1 * day).exp())).unwrap().points(), 0..80);
    assert!(phase(&daily(80, |day| 900.0 * (-0.05 * day).exp())).is_none());
}

#[test]
fn the_phase_lies_between_a_baseline_and_a_plateau() {
    let counts = daily(120, |day| 100.0 * (0.2 * (day.clamp(30.0, 50.0) - 30.0)).exp());
    let points = phase(&counts).unwrap().points();
    assert!(points.start >= 27 && points.end <= 60 && points.len() >= 14, "{points:?}");
    assert!((rate_at_start(&counts) / 0.2 - 1.0).abs() < 0.1, "{}", rate_at_start(&counts));
}

#[test]
fn a_background_beneath_the_wave_hides_little_of_its_growth() {
    let counts = daily(75, |day| 20.0 + 0.1 * (0.15 * day).exp());
    let fit = phase(&counts).unwrap().fit(Family::default(), None).unwrap().fit;
    assert!(
        (fit.rate() / 0.15 - 1.0).abs() < 0.1 && fit.bound(1.96) > Some(0.145),
        "{}",
        fit.rate()
    );
}

#[test]
fn of_two_waves_the_first_is_taken_though_the_second_is_larger() {
    let [first, second] = [logistic(2e3, 0.4, 20.0), logistic(9e3, 0.2, 90.0)];
    let rate = rate_at_start(&daily(120, |day| first(day) + second(day)));
    assert!((rate / 0.4 - 1.0).abs() < 0.05, "{rate}");
}

#[test]
fn a_lockdown_does_not_steepen_the_start() {
    let counts = daily(90, |day| 3.0 * (0.2 * day.min(32.0) - 0.05 * (day - 32.0).max(0.0)).exp());
    assert!((rate_at_start(&counts) / 0.2 - 1.0).abs() < 0.04, "{}", rate_at_start(&counts));
}

#[test]
fn months_of_slow_growth_under_restrictions_are_not_the_start() {
    let counts =
        daily(100, |day| 3.0 * (0.25 * day.min(16.0) + 0.05 * (day - 16.0).max(0.0)).exp());
    assert!(phase(&counts).unwrap().points().end < 35);
    assert!((rate_at_start(&counts) / 0.25 - 1.0).abs() < 0.25, "{}", rate_at_start(&counts));
}

/// Plain regression takes the counts as independent, and covers far less often.
#[test]
fn counts_that_drift_are_seen_to_and_their_interval_covers_the_trend() {
    let mut random = Random::seed_from_u64(1);
    let mut trial = |step: f64| {
        let mut walk = 0.0;
        let counts = daily(40, |day| {
            walk += random.sample(Normal::new(0.0, step).unwrap());
            random.sample(Poisson::new((6.0 + 0.05 * day + walk).exp()).unwrap())
        });
        let fit = MixedModel::new(&counts, Terms::default()).unwrap();
        let plain = Regression::new(&counts, Family::NegativeBinomial).unwrap();
        let covers =
            |fit: &dyn GrowthFit| fit.bound(-1.96) < Some(0.05) && fit.bound(1.96) > Some(0.05);
        [fit.drifts(), covers(&fit), covers(&plain)]
    };
    let mut shares = |step: f64| {
        let trials: Vec<_> = (0..300).map(|_| trial(step)).collect();
        [0, 1, 2].map(|index| trials.iter().filter(|trial| trial[index]).count() as f64 / 300.0)
    };
    let [drifts, covers, _] = shares(0.0);
    assert!(drifts < 0.02 && covers > 0.9, "{drifts} {covers}");
    let [drifts, covers, plain_covers] = shares(0.08);
    assert!(
        drifts > 0.9 && covers > 0.85 && plain_covers < 0.5,
        "{drifts} {covers} {plain_covers}"
    );
}

#[test]
fn wild_counts_give_finite_answers_in_order() {
    let mut random = Random::seed_from_u64(1);
    for _ in 0..300 {
        let days = random.random_range(3..40);
        let most = random.random_range(0.0..30.0);
        let counts = daily(days, |_| f64::exp(random.random_range(-2.0..most)).floor());
        let week = Some(Rhythm::flat(1.0));
        let steady = MixedModel::new(&counts, Terms { rhythm: week, ..Terms::default() }).ok();
        let slowing = phase(&counts).and_then(|phase| phase.fit(Family::default(), week).ok());
        for fit in steady.into_iter().chain(slowing.map(|found| found.fit)) {
            let [lower, upper] = [-1.96, 1.96].map(|score| fit.bound(score).unwrap());
            assert!(lower < fit.rate() && fit.rate() < upper && upper.is_finite(), "{counts:?}");
            assert!(fit.band(1.96).iter().flatten().all(|mean| !mean.is_nan()), "{counts:?}");
        }
    }
}
