//! The whole epidemic, against differential equations, sums by generation, `solve` and simulation.

use epigrowth_degree::NegativeBinomial;
use epigrowth_model::{
    Calendar, DatedMeasure, Group, Intervention, Isolation, Layer, Model, Pattern, Period,
    Population, Quantity, Sampling, Target, Vaccination,
};
use epigrowth_monte_carlo::Formula;
use epigrowth_profile::{
    Delay, Discrete, Gamma, Histogram, Latent, LogNormal, Sir, TimeVarying, Weibull,
};
use proptest::prelude::*;

use crate::generate::{config, everyday_profile};
use crate::{assert_close, on};

fn gamma(shape: f64, mean: f64) -> Gamma {
    Gamma::from_shape_mean(shape, mean).unwrap()
}

fn timed(total: f64, timing: impl Into<Delay>) -> TimeVarying {
    TimeVarying::new(total, timing).unwrap()
}

#[test]
fn a_markov_curve_is_that_of_the_edge_based_equation() {
    let (rate, recovery) = (0.15, 0.25);
    // A small start, a large one, and a decline.
    for (degree, seeds) in [(6.0, 1e-6), (6.0, 0.2), (2.0, 1e-3)] {
        let curve = on(degree, Sir::new(rate, gamma(1.0, 1.0 / recovery)).unwrap())
            .curve_from(seeds)
            .unwrap();
        // The unknown is the chance that an edge has transmitted.
        let untouched = |x: f64| (1.0 - seeds) * (-degree * x).exp();
        let slope = |x: f64| rate * (1.0 - untouched(x)) - (rate + recovery) * x;
        let peak = curve.everyone.peak.unwrap().incidence;
        let mut x = 0.0;
        let step = 0.01;
        for row in 0..8000 {
            let point = curve.everyone.at(f64::from(row) * step);
            assert_close(point.cumulative, 1.0 - untouched(x), 2e-6);
            let incidence = degree * untouched(x) * slope(x);
            assert!((point.incidence.unwrap() - incidence).abs() < 1e-4 * incidence + 1e-6 * peak);
            assert!(incidence < peak * (1.0 + 1e-5));
            let first = slope(x);
            let second = slope(x + step / 2.0 * first);
            let third = slope(x + step / 2.0 * second);
            x += step / 6.0 * (first + 2.0 * second + 2.0 * third + slope(x + step * third));
        }
    }
}

/// With few first cases nobody is used up, and the k-th generation has a gamma's times, with k times the shape.
#[test]
fn the_early_curve_of_any_gamma_timing_is_a_sum_over_generations() {
    for (shape, latent) in [(0.2, 0.0), (0.5, 1.5), (1.0, 2.0), (2.7, 0.0), (400.0, 0.0)] {
        let profile =
            Latent::new(Discrete::constant(latent).unwrap(), timed(1.3, gamma(shape, 5.0)));
        let curve = Model::homogeneous(profile).curve_from(1e-14).unwrap();
        for time in [0.01, 1.7, 4.0, 5.2, 13.0, 31.0] {
            let generation = |k: i32| {
                let since = (time - f64::from(k) * latent).max(0.0);
                1.3_f64.powi(k) * xsf::gammainc(f64::from(k) * shape, since * shape / 5.0)
            };
            let sum = 1.0 + (1..400).map(generation).sum::<f64>();
            assert_close(curve.everyone.at(time).cumulative, 1e-14 * sum, 1e-5);
        }
    }
}

#[test]
fn a_constant_timing_gives_the_generations_of_reed_and_frost() {
    let curve =
        Model::homogeneous(timed(2.0, Discrete::constant(3.0).unwrap())).curve_from(1e-3).unwrap();
    let mut infected: f64 = 1e-3;
    let mut largest = (0.0, 0.0);
    for generation in (1..20).map(f64::from) {
        assert_close(curve.everyone.at(3.0 * generation - 0.1).cumulative, infected, 1e-12);
        let next = 1.0 - 0.999 * (-2.0 * infected).exp();
        if next - infected > largest.1 {
            largest = (3.0 * generation, next - infected);
        }
        infected = next;
        assert_close(curve.everyone.at(3.0 * generation).cumulative, infected, 1e-12);
    }
    let peak = curve.everyone.peak.unwrap();
    assert_eq!(peak.time, largest.0);
    assert_close(peak.incidence, largest.1 / 3.0, 1e-12);
}

#[test]
fn an_epidemic_goes_on_after_a_time_with_no_infections() {
    let curve = on(6.0, timed(0.4, Histogram::uniform(3.0, 4.0).unwrap())).curve().unwrap();
    assert_eq!(curve.everyone.at(5.0).incidence.map(|own| own < 1e-12), Some(true));
    assert!(curve.everyone.peak.unwrap().time > 30.0 && curve.notes.is_empty());
    assert_close(curve.everyone.at(200.0).cumulative, curve.everyone.final_size, 1e-5);
}

#[test]
fn the_first_cases_own_spike_is_no_peak() {
    let model = |r0| on(6.0, timed(1.0, gamma(0.5, 5.0))).calibrate([Target::R0(r0)]).unwrap();
    let growing = model(2.0).curve().unwrap();
    assert_eq!(growing.everyone.at(0.0).incidence, None);
    assert!(growing.everyone.peak.unwrap().time > 10.0);
    assert_eq!(model(0.8).curve().unwrap().everyone.peak, None);
}

/// Kermack and McKendrick's curve for a weak epidemic is the square of a hyperbolic secant.
#[test]
fn an_epidemic_barely_over_the_threshold_has_its_known_shape() {
    let model = Model::homogeneous(timed(1.002, LogNormal::from_mean_sd(5.0, 3.0).unwrap()));
    let rate = model.growth_rate().unwrap().unwrap();
    let wave = model.curve_from(1e-11).unwrap().everyone;
    assert_close(wave.peak.unwrap().incidence, rate * wave.final_size / 4.0, 3e-3);
    assert!(wave.peak.unwrap().time > 5000.0 * 5.0);
}

#[test]
fn groups_under_an_intervention_start_and_end_as_solve_says() {
    let groups =
        [Group::new("child").susceptibility(0.5), Group::new("adult").size(3.0).infectivity(1.2)];
    let degrees = NegativeBinomial::from_mean_variance(4.0, 10.0).unwrap();
    let layers = [
        Layer::edges("home", Pattern::degrees(degrees)),
        Layer::casual("out", Pattern::matrix(vec![vec![6.0, 3.0], vec![1.0, 4.0]])),
    ];
    let profile = timed(0.3, Weibull::from_mean_sd(5.0, 2.0).unwrap());
    let measures = Intervention::default()
        .vaccination(Vaccination::by_group([("adult", 0.1)]).by_degree(Some("home")))
        .isolation(Isolation::new(Discrete::constant(4.0).unwrap()).coverage(0.3).except("home"));
    let model = Model::in_population(&Population::new(groups, layers).unwrap(), profile).unwrap();
    let model = model.with_intervention(measures).unwrap();
    let solution = model.solve().unwrap();
    let with = solution.intervention.clone().unwrap();
    let curve = model.curve_from(1e-13).unwrap();

    let early = curve.everyone.time_of(1e-6);
    let incidence = |time| curve.everyone.at(time).incidence.unwrap();
    assert_close(
        (incidence(early) / incidence(early - 5.0)).ln() / 5.0,
        with.growth_rate.unwrap(),
        1e-4,
    );
    for group in &with.groups {
        let wave = curve.group(&group.name).unwrap();
        assert_close(wave.at(1e4).cumulative, group.final_size.unwrap(), 1e-5);
        assert_close(
            group.size * wave.at(early).incidence.unwrap() / incidence(early),
            group.share.unwrap(),
            1e-4,
        );
    }
    let baseline = curve.baseline.unwrap();
    assert_close(baseline.everyone.final_size, solution.value(Quantity::FinalSize).unwrap(), 1e-9);
}

#[test]
fn the_errors_of_a_sampled_curve_cover_the_exact_one() {
    let exact = on(6.0, Sir::new(0.1, gamma(6.0, 5.0)).unwrap()).curve().unwrap().everyone;
    let mut covered = [0; 3];
    for seed in 0..30 {
        let formula =
            Formula::new("0.1", "period", [("period", Delay::from(gamma(6.0, 5.0)).into())])
                .unwrap();
        let model =
            on(6.0, formula).with_sampling(Sampling::default().samples(2048).unwrap().seed(seed));
        let wave = model.curve().unwrap().everyone;
        let errors = wave.standard_error.unwrap();
        let [own, right, error] = [wave.peak, exact.peak, errors.peak].map(Option::unwrap);
        assert!(error.time < 0.1);
        let misses = [
            (own.time - right.time) / error.time,
            (own.incidence - right.incidence) / error.incidence,
            (wave.final_size - exact.final_size) / errors.final_size,
        ];
        covered
            .iter_mut()
            .zip(misses)
            .for_each(|(count, miss)| *count += u32::from(miss.abs() < 1.96));
    }
    assert!(covered.iter().all(|&count| count >= 25), "{covered:?}");
}

#[test]
fn the_errors_of_a_sampled_curve_under_a_schedule_cover_the_exact_one() {
    let isolation = Isolation::new(gamma(2.0, 4.0)).coverage(0.3);
    let measures = Intervention::default().strength(0.5).isolation(isolation);
    let lockdown = DatedMeasure::new("lockdown", Period { from: 10.0, until: 25.0 }, measures);
    let wave = |model: Model| {
        let calendar = Calendar { schedule: vec![lockdown.clone()], ..Calendar::default() };
        model.with_calendar(calendar).unwrap().curve().unwrap().everyone
    };
    let exact = wave(on(6.0, Sir::new(0.1, gamma(6.0, 5.0)).unwrap()));
    for seed in 0..3 {
        let formula =
            Formula::new("0.1", "period", [("period", Delay::from(gamma(6.0, 5.0)).into())]);
        let sampled = wave(on(6.0, formula.unwrap()).with_sampling(Sampling::default().seed(seed)));
        let errors = sampled.standard_error.unwrap();
        let [own, right, error] = [sampled.peak, exact.peak, errors.peak].map(Option::unwrap);
        assert!(error.time < 0.1 && (own.time - right.time).abs() < 3.0 * error.time);
        assert!((own.incidence - right.incidence).abs() < 3.0 * error.incidence);
        assert!((sampled.final_size - exact.final_size).abs() < 3.0 * errors.final_size);
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_curve_grows_at_the_rate_r_and_ends_at_the_final_size(profile in everyday_profile(), r0 in 1.3..3.5) {
        // In some profiles only three cases in ten ever transmit, so that R0 stays below 3.6.
        // The latent period blurs the generations, which a nearly constant timing would keep apart.
        let model = on(12.0, Latent::new(gamma(1.0, 2.0), profile)).calibrate([Target::R0(r0)]).unwrap();
        let network = model.solve().unwrap().network.unwrap();
        let curve = model.curve_from(1e-20).unwrap();
        assert_close(curve.everyone.at(f64::MAX).cumulative, network.final_size.unwrap(), 1e-5);

        let rate = network.growth_rate.unwrap();
        let [early, late] = [1e-10, 1e-6].map(|share| curve.everyone.time_of(share));
        let growth = (curve.everyone.at(late).cumulative / curve.everyone.at(early).cumulative).ln() / (late - early);
        assert_close(growth, rate, 1e-3);
    }
}
