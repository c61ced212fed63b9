//! Sampled answers against exact ones. Each bound on a false alarm holds for a seed taken at random.

use std::num::NonZeroUsize;

use epigrowth_model::{ErrorKind, Method, Model, Quantity, Sampling, Solution, Target};
use epigrowth_monte_carlo::{Closure, Formula, Parameter, Trajectories};
use epigrowth_profile::curve::Piece;
use epigrowth_profile::{
    Chance, Curve, Discrete, Fineness, Gamma, Histogram, Latent, LogNormal, Profile, Sampler, Sir,
    TimeVarying,
};
use proptest::prelude::*;

use crate::generate::{self, log_uniform};
use crate::on;

const RESULTS: [Quantity; 9] = [
    Quantity::R0,
    Quantity::GrowthRate,
    Quantity::GenerationTime,
    Quantity::ApparentR0,
    Quantity::ApproximateGrowthRate,
    Quantity::FinalSize,
    Quantity::HomogeneousR0,
    Quantity::HomogeneousGrowthRate,
    Quantity::HomogeneousGenerationTime,
];

fn sampled(model: &Model, method: Method, samples: u64, seed: u64) -> Model {
    model.clone().with_sampling(
        Sampling::new(method).samples(samples).unwrap().seed(seed).threads(NonZeroUsize::new(1)),
    )
}

/// The estimate's error, in its own standard errors.
fn score(estimate: &Solution, exact: &Solution, quantity: Quantity) -> Option<f64> {
    let value = estimate.value(quantity)?;
    let error = estimate.standard_error(quantity)?;
    let expected = exact
        .value(quantity)
        .unwrap_or_else(|| panic!("{quantity:?} has an error, but no true value"));
    Some((value - expected).abs() / (error + 1e-9 * expected.abs()).max(1e-300))
}

#[track_caller]
fn assert_agrees(estimate: &Model, exact: &Model) {
    let estimate = estimate.solve().unwrap();
    let exact = exact.solve().unwrap();
    assert!(
        estimate
            .standard_error(Quantity::R0)
            .is_some_and(|error| error < 0.02 * estimate.network.unwrap().r0)
    );
    for quantity in RESULTS {
        // Student's t passes 7 less than once in ten million times.
        assert!(
            score(&estimate, &exact, quantity).is_none_or(|score| score < 7.0),
            "{quantity:?}\n{estimate}\n{exact}"
        );
    }
}

/// The benchmark's formula, and the exact profile that it spells out.
fn smooth() -> [Model; 2] {
    let total = Gamma::exponential_from_mean(0.8).unwrap();
    let exact = TimeVarying::new(0.8, Gamma::from_shape_rate(2.0, 2.0).unwrap())
        .unwrap()
        .with_dispersion(1.0)
        .unwrap();
    [
        on(3.0, Formula::new("a * 4 * t * exp(-2 * t)", "25", [("a", total.into())]).unwrap()),
        on(3.0, exact),
    ]
}

fn jumping() -> [Model; 2] {
    let latent = Gamma::from_shape_mean(4.0, 2.0).unwrap();
    let period = LogNormal::from_mean_sd(3.0, 1.0).unwrap();
    let formula =
        Formula::new("if(t < L, 0, 0.5)", "L + I", [("L", latent.into()), ("I", period.into())]);
    [on(3.0, formula.unwrap()), on(3.0, Latent::new(latent, Sir::new(0.5, period).unwrap()))]
}

/// In how many of 200 seeds the 95% interval of `quantity` holds the exact value.
fn coverage(estimate: impl Fn(u64) -> Model, exact: &Model, quantity: Quantity) -> usize {
    let exact = exact.solve().unwrap();
    let count = (0..200)
        .filter(|&seed| score(&estimate(seed).solve().unwrap(), &exact, quantity).unwrap() < 1.96)
        .count();
    println!("{quantity:?} is covered in {count} of 200");
    count
}

/// With a true coverage of 94%, each count leaves this range about once in a hundred times.
const COVERED: std::ops::RangeInclusive<usize> = 180..=198;

#[test]
fn intervals_for_the_growth_rate_cover_it() {
    for [formula, exact] in [smooth(), jumping()] {
        for method in [Method::MonteCarlo, Method::Thinning] {
            let count = coverage(
                |seed| sampled(&formula, method, 4096, seed),
                &exact,
                Quantity::GrowthRate,
            );
            assert!(COVERED.contains(&count), "{method:?}: {count}");
        }
    }
}

#[test]
fn intervals_after_calibration_cover_the_calibrated_value() {
    let [formula, exact] = jumping();
    let targets = [Target::DoublingTime(3.0), Target::GenerationTime(4.0)];
    let calibrated = |seed| {
        let model = sampled(&formula, Method::Auto, 1024, seed).calibrate(targets).unwrap();
        assert!((model.growth_rate().unwrap().unwrap() * 3.0 / 2.0_f64.ln() - 1.0).abs() < 1e-7);
        model
    };
    assert!(COVERED.contains(&coverage(
        calibrated,
        &exact.calibrate(targets).unwrap(),
        Quantity::R0
    )));
}

/// 7% of 128 points is all but a whole number, which evenly spaced replicates would all agree on.
#[test]
fn intervals_cover_a_mixture_of_two_kinds_of_people() {
    let formula = Formula::new(
        "if(u < 0.07, 0.1, 1)",
        "2",
        [("u", Histogram::uniform(0.0, 1.0).unwrap().into())],
    );
    let box_of = |rate| [[0.0, rate], [2.0, rate]];
    let exact = on(
        3.0,
        Trajectories::new((0..100).map(|person| box_of(if person < 7 { 0.1 } else { 1.0 })))
            .unwrap(),
    );
    let formula = on(3.0, formula.unwrap());
    assert!(COVERED.contains(&coverage(
        |seed| sampled(&formula, Method::Auto, 4096, seed),
        &exact,
        Quantity::GrowthRate
    )));
}

#[test]
fn a_long_tail_of_infectivity_is_noticed_even_by_a_sample_that_missed_it() {
    let formula =
        Formula::new("10^h * exp(-t)", "30", [("h", Parameter::normal(0.0, 0.75).unwrap())])
            .unwrap();
    for seed in 0..20 {
        let solution =
            sampled(&on(3.0, formula.clone()), Method::Auto, 4096, seed).solve().unwrap();
        assert!(
            solution.standard_error(Quantity::HomogeneousR0).is_none()
                && solution.standard_error(Quantity::R0).is_some()
        );
    }
}

#[test]
fn an_early_peak_is_found_however_late_the_end() {
    let exact =
        on(3.0, TimeVarying::new(1.0, Gamma::from_shape_rate(101.0, 100.0).unwrap()).unwrap());
    let factor = (101.0 * 100.0_f64.ln() - 100.0 - xsf::gammaln(101.0)).exp();
    for shape in ["exp(100 * (ln(t) - t + 1))", "(t * exp(1 - t))^100"] {
        let formula = Formula::new(&format!("{factor} * {shape}"), "1e5", []).unwrap();
        assert_agrees(&sampled(&on(3.0, formula), Method::Auto, 256, 1), &exact);
    }
}

#[test]
fn a_rate_may_be_unbounded_after_a_delay() {
    let onset = Histogram::uniform(1.0, 3.0).unwrap();
    for shape in [0.3, 0.5] {
        let rate =
            format!("if(t > L, (t - L)^({shape} - 1) * exp(L - t) / {}, 0)", xsf::gamma(shape));
        let exact = Latent::new(
            onset.clone(),
            TimeVarying::new(1.0, Gamma::from_shape_rate(shape, 1.0).unwrap()).unwrap(),
        );
        let formula = Formula::new(&rate, "60", [("L", onset.clone().into())]).unwrap();
        assert_agrees(&sampled(&on(3.0, formula), Method::Auto, 256, 1), &on(3.0, exact));
    }
}

#[test]
fn a_sampler_that_is_one_percent_off_is_caught() {
    let [_, exact] = smooth();
    let wrong = Formula::new(
        "a * 4.04 * t * exp(-2 * t)",
        "25",
        [("a", Gamma::exponential_from_mean(0.8).unwrap().into())],
    );
    let estimate = sampled(&on(3.0, wrong.unwrap()), Method::Auto, 4096, 1).solve().unwrap();
    assert!(score(&estimate, &exact.solve().unwrap(), Quantity::GrowthRate).unwrap() > 7.0);
}

proptest! {
    #![proptest_config(generate::config())]

    #[test]
    fn every_exact_profile_agrees_with_its_own_curves(
        profile in generate::everyday_profile(),
        degree in log_uniform(0.5, 30.0),
        is_thinning: bool,
    ) {
        let exact = on(degree, profile);
        let method = if is_thinning { Method::Thinning } else { Method::MonteCarlo };
        let solution = exact.solve().unwrap();
        // A sample must see some contacts, and the final size has a corner at the threshold.
        let is_clear = |r0: f64| (r0 - 1.0).abs() > 0.1;
        let network = solution.network.unwrap();
        prop_assume!(network.transmissibility > 0.1);
        prop_assume!(is_clear(network.r0) && is_clear(solution.homogeneous.r0.unwrap()));
        assert_agrees(&sampled(&exact, method, 32768, 1), &exact);
    }
}

#[test]
fn narrow_windows_and_peaks_are_not_missed() {
    let onset = || Histogram::uniform(1.0, 3.0).unwrap();
    let pulse = on(
        3.0,
        Latent::new(
            onset(),
            TimeVarying::new(1.0, Histogram::uniform(0.0, 1e-3).unwrap()).unwrap(),
        ),
    );
    // So narrow a lognormal is a normal, here about a time of 1.
    let bell = TimeVarying::new(1.0, LogNormal::from_mean_sd(1.0, 1e-6 / 2.0_f64.sqrt()).unwrap())
        .unwrap();
    let spike = on(3.0, Latent::new(Histogram::uniform(0.0, 2.0).unwrap(), bell));
    let cases = [
        ("1000 * (t > L) * (t < L + 0.001)", &pulse),
        ("1000 * (abs(t - L - 0.0005) < 0.0005)", &pulse),
        ("if((t - L - 0.0005)^2 < 2.5e-7, 1000, 0)", &pulse),
        ("1000 / (1 + exp(1e8 * (L - t))) / (1 + exp(1e8 * (t - L - 0.001)))", &pulse),
        ("exp(-((t - L) / 1e-6)^2) / 1.772453850905516e-6", &spike),
    ];
    for (rate, exact) in cases {
        let formula = Formula::new(rate, "500", [("L", onset().into())]).unwrap();
        assert_agrees(&sampled(&on(3.0, formula), Method::Auto, 1024, 1), exact);
    }
}

#[test]
fn a_rate_may_be_unbounded_at_the_start() {
    let formula =
        on(3.0, Formula::new("exp(-t) / sqrt(3.141592653589793 * t)", "100", []).unwrap());
    let exact = on(3.0, TimeVarying::new(1.0, Gamma::from_shape_rate(0.5, 1.0).unwrap()).unwrap());
    for method in [Method::MonteCarlo, Method::Thinning] {
        assert_agrees(&sampled(&formula, method, 4096, 1), &exact);
    }
    let error = on(3.0, Formula::new("1 / t", "1", []).unwrap()).solve().unwrap_err();
    assert!(
        error.kind() == ErrorKind::Invalid && error.message().contains("too fast to be integrated"),
        "{error}"
    );
}

#[test]
fn fast_growth_on_a_long_curve_is_resolved() {
    let exact = on(50.0, Sir::new(20.0, Discrete::constant(1e6).unwrap()).unwrap());
    assert_agrees(
        &sampled(&on(50.0, Formula::new("20", "1e6", []).unwrap()), Method::Auto, 256, 1),
        &exact,
    );
}

#[test]
fn a_decline_that_rests_on_the_tail_gets_no_standard_error() {
    let period = Gamma::exponential_from_mean(1.0).unwrap();
    let error = |model: Model| {
        let solution = sampled(&model, Method::MonteCarlo, 1 << 16, 1).solve().unwrap();
        let error = solution.standard_error(Quantity::HomogeneousGrowthRate);
        assert_eq!(
            error.is_none(),
            solution.notes.iter().any(|note| note.code() == "infinite-variance")
        );
        error
    };
    // Here r = R0 - 1, and the variance is finite only for r above -1/2.
    for (rate, is_finite) in [(0.8, true), (0.3, false)] {
        let formula = Formula::new(&rate.to_string(), "I", [("I", period.into())]).unwrap();
        assert_eq!(error(Model::homogeneous(formula)).is_some(), is_finite);
        assert_eq!(error(Model::homogeneous(Sir::new(rate, period).unwrap())).is_some(), is_finite);
    }
    let heavy =
        Formula::new("0.9", "I", [("I", LogNormal::from_mean_sd(1.0, 0.3).unwrap().into())])
            .unwrap();
    assert_eq!(error(Model::homogeneous(heavy)), None);
}

#[test]
fn a_precision_is_reached_with_the_same_bits_on_any_number_of_threads() {
    let [formula, _] = jumping();
    for (method, precision) in [(Method::MonteCarlo, 2e-5), (Method::Thinning, 4e-3)] {
        let solve_on = |threads: usize| {
            let sampling = Sampling::new(method)
                .precision(precision)
                .unwrap()
                .threads(NonZeroUsize::new(threads));
            formula.clone().with_sampling(sampling).solve().unwrap()
        };
        let one = solve_on(1);
        let many = solve_on(5);
        assert_eq!(one, many);
        let reached = one.standard_error(Quantity::GrowthRate).unwrap()
            / one.value(Quantity::GrowthRate).unwrap();
        assert!(reached <= precision && one.sampled.unwrap().grid_error < 0.1 * reached, "{one:?}");
    }
}

#[test]
fn sampled_intervals_are_as_good_as_their_note_says() {
    for [formula, exact] in [smooth(), jumping()] {
        let ours = formula.intervals().unwrap();
        let theirs = exact.intervals().unwrap();
        let note =
            ours.bins(1.0, None).unwrap().notes[0].message().trim_end_matches('.').to_owned();
        let claimed: f64 = note.rsplit(' ').next().unwrap().parse().unwrap();
        for time in (0..400).map(|step| 0.037 * f64::from(step)) {
            let errors = [
                ours.generation().at(time) - theirs.generation().at(time),
                ours.contact().unwrap().at(time) - theirs.contact().unwrap().at(time),
            ];
            assert!(
                claimed < 1e-3 && errors.iter().all(|error| error.abs() < 5.0 * claimed),
                "{note}: {errors:?}"
            );
        }
    }
}

#[test]
fn a_closure_s_jumps_are_found_without_being_named() {
    let latent = Gamma::from_shape_mean(4.0, 2.0).unwrap();
    let period = LogNormal::from_mean_sd(3.0, 1.0).unwrap();
    let closure = Closure::new(
        [latent.into(), period.into()],
        |[latent, period]| latent + period,
        |t, [latent, _]| if t < latent { 0.0 } else { 0.5 },
    );
    assert_agrees(&sampled(&on(3.0, closure), Method::Auto, 4096, 1), &jumping()[1]);
}

#[test]
fn a_sampler_of_one_s_own_is_a_profile() {
    #[derive(Debug)]
    struct Markov(Vec<Piece>);

    impl Profile for Markov {
        fn is_exact(&self) -> bool {
            false
        }

        fn sampler(
            &self,
            _: Fineness,
        ) -> Result<Box<dyn Sampler + '_>, epigrowth_lotka_euler::Error> {
            Ok(Box::new(Self(Vec::new())))
        }
    }

    impl Sampler for Markov {
        fn draw(
            &mut self,
            chance: &mut dyn Chance,
        ) -> Result<Curve<'_>, epigrowth_lotka_euler::Error> {
            self.0 = vec![Piece::constant(0.0, -chance.uniform().ln(), 2.0)];
            Ok(Curve::new(&self.0))
        }
    }

    assert_agrees(
        &on(3.0, Markov(Vec::new())),
        &on(3.0, Sir::new(2.0, Gamma::exponential_from_mean(1.0).unwrap()).unwrap()),
    );
}

#[test]
fn a_profile_is_exact_if_it_has_a_transform() {
    use epigrowth_lotka_euler::{Error, Transform};
    use epigrowth_profile::Contacts;

    #[derive(Debug)]
    struct OnlySampler(Sir);

    impl Profile for OnlySampler {
        fn sampler(&self, fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
            self.0.sampler(fineness)
        }
    }

    #[derive(Debug)]
    struct WithTransform(Sir);

    impl Profile for WithTransform {
        fn sampler(&self, fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
            self.0.sampler(fineness)
        }

        fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
            self.0.transform(of, scale)
        }
    }

    let sir = || Sir::new(2.0, Gamma::exponential_from_mean(1.0).unwrap()).unwrap();
    assert!(!OnlySampler(sir()).is_exact() && WithTransform(sir()).is_exact());
    assert_agrees(&on(3.0, OnlySampler(sir())), &on(3.0, sir()));
    let rate = |model: Model| model.solve().unwrap().network.unwrap().growth_rate;
    assert_eq!(rate(on(3.0, WithTransform(sir()))), rate(on(3.0, sir())));
}
