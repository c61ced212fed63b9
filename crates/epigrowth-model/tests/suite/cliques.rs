//! Households and cliques: each route against the others, and the honesty of sampled growth rates.

use std::num::NonZeroUsize;

use epigrowth_degree::{NegativeBinomial, Poisson, Regular};
use epigrowth_model::{
    Group, Layer, Makeup, Method, Model, Output, Pattern, Population, Quantity, Sampling, Solution,
    Target,
};
use epigrowth_monte_carlo::Formula;
use epigrowth_phase_type::{Compartments, State};
use epigrowth_profile::{
    Discrete, Gamma, Latent, LogNormal, Profile, Sir, Stage, Stages, TimeVarying, Weibull,
};

fn british() -> Makeup {
    Makeup::sizes((1..).zip([29.0, 35.0, 16.0, 14.0, 4.0, 2.0]))
}

fn street(contacts: f64) -> Layer {
    Layer::casual("street", Pattern::contacts(contacts))
}

fn ages() -> Vec<Group> {
    vec![
        Group::new("child").size(1.0).susceptibility(0.6).infectivity(1.3),
        Group::new("adult").size(3.0),
    ]
}

fn model(groups: Vec<Group>, layers: Vec<Layer>, profile: impl Profile + 'static) -> Model {
    Model::in_population(&Population::new(groups, layers).unwrap(), profile).unwrap()
}

/// With a `shape` that is whole, it has a Markov chain.
fn seir(rate: f64, shape: f64) -> Latent<Sir> {
    let period = Sir::new(rate, Gamma::from_shape_mean(2.0, 4.0).unwrap()).unwrap();
    Latent::new(Gamma::from_shape_mean(shape, 3.0).unwrap(), period)
}

fn all_results(model: &Model, solution: &Solution) -> Vec<(String, Option<f64>, Option<f64>)> {
    let of_parts = Output::of_parts(model.population().unwrap());
    let all = Quantity::overall().map(Output::from).chain(of_parts);
    all.map(|each| (each.to_string(), solution.value(&each), solution.standard_error(&each)))
        .collect()
}

fn route(solution: &Solution) -> &str {
    solution.notes.iter().find(|note| note.code() == "clique-route").unwrap().message()
}

#[test]
fn cliques_of_two_are_edges() {
    let degrees = || NegativeBinomial::from_mean_dispersion(3.0, 2.0).unwrap();
    let profile = || {
        TimeVarying::new(0.4, Weibull::from_shape_scale(2.8, 5.7).unwrap())
            .unwrap()
            .with_dispersion(0.7)
            .unwrap()
    };
    let twins = [
        (
            Layer::households("own", Makeup::size(2)),
            Layer::edges("own", Pattern::degrees(Regular::new(1).unwrap())),
        ),
        (
            Layer::cliques("own", Makeup::size(2), degrees()),
            Layer::edges("own", Pattern::degrees(degrees())),
        ),
    ];
    for (cliques, edges) in twins {
        let [cliques, edges] = [cliques, edges]
            .map(|own| model(ages(), vec![own.strength(2.0), street(3.0)], profile()));
        let found = all_results(&cliques, &cliques.solve().unwrap());
        for (name, wanted, _) in all_results(&edges, &edges.solve().unwrap()) {
            let (_, value, _) = found.iter().find(|(own, ..)| *own == name).unwrap();
            // Homogeneous mixing forgets which clique a case came from, and cliques have no generation time.
            if let Some(wanted) =
                wanted.filter(|_| !name.starts_with("homog") && !name.ends_with("generation_time"))
            {
                assert!((value.unwrap() / wanted - 1.0).abs() < 1e-9, "{name}: {value:?} {wanted}");
            }
        }
    }
}

/// Some 150 comparisons at 4.5 standard errors raise a false alarm less than once in 100 times.
#[test]
fn draws_agree_with_every_exact_route() {
    let relapse = || {
        let acute = State::new("acute").rate(0.1).recovery(0.2).to("quiet", 0.1);
        Compartments::new([acute, State::new("quiet").rate(0.01).recovery(0.1).to("acute", 0.05)])
            .unwrap()
    };
    let days = |shape, mean| Gamma::from_shape_mean(shape, mean).unwrap();
    let branching = Stages::new([
        Stage::new("latent", days(2.0, 3.0)).next("ill", 0.6).next("silent", 0.3),
        Stage::new("ill", days(1.0, 4.0)).rate(0.2).last(),
        Stage::new("silent", days(1.0, 6.0)).rate(0.03),
    ]);
    let constant =
        TimeVarying::new(0.4, Discrete::constant(4.0).unwrap()).unwrap().with_dispersion(0.5);
    let families = Makeup::compositions([
        (vec![("adult", 2)], 4.0),
        (vec![("adult", 2), ("child", 2)], 3.0),
        (vec![("adult", 1), ("child", 2)], 1.0),
    ]);
    let home = |makeup| vec![Layer::households("home", makeup).strength(2.0), street(3.0)];
    let class = Layer::cliques("class", Makeup::size(40), Poisson::new(1.0).unwrap()).strength(0.1);
    let models = [
        ("Markov chain", model(vec![], home(british().size_exponent(0.5)), relapse())),
        ("Markov chain", model(vec![], home(british()), branching.unwrap())),
        ("Markov chain", model(ages(), home(families), seir(0.1, 1.0))),
        ("Markov chain", model(ages(), home(Makeup::size(4)), seir(0.1, 1.0))),
        ("Markov chain", model(vec![], vec![class], Sir::new(0.1, days(1.0, 4.0)).unwrap())),
        ("constant timing", model(ages(), home(british()), constant.unwrap())),
    ];
    for (words, model) in models {
        let exact = model.solve().unwrap();
        assert!(route(&exact).contains(words) && exact.sampled.is_none(), "{}", route(&exact));
        let sampling = Sampling::new(Method::MonteCarlo).samples(8192).unwrap();
        let drawn = model.clone().with_sampling(sampling).solve().unwrap();
        assert!(route(&drawn).contains("sampled"));
        for ((name, wanted, _), (_, value, error)) in
            all_results(&model, &exact).into_iter().zip(all_results(&model, &drawn))
        {
            let Some(wanted) = wanted else { continue };
            let error = error.unwrap_or_else(|| panic!("{name} has no error in {drawn}"));
            assert!(error < 0.02 * wanted.abs(), "{name} ± {error}");
            assert!(
                (value.unwrap() - wanted).abs() <= 4.5 * error + 1e-6,
                "{name}: {value:?} ± {error}, not {wanted}"
            );
        }
    }
}

/// Of 200 intervals that each cover 95% of the time, fewer than 179 do so less than once in 1,000 times.
#[test]
fn intervals_of_a_drawn_growth_rate_cover() {
    let cases = [
        ("growth", 2.0, 3.0, None),
        ("a decline", 2.0, 0.7, None),
        ("a strong household", 40.0, 2.0, None),
        ("a calibrated R0", 2.0, 3.0, Some(Target::DoublingTime(4.0))),
    ];
    for (name, strength, contacts, target) in cases {
        let quantity = if target.is_some() { Quantity::R0 } else { Quantity::GrowthRate };
        let solve = |shape: f64, seed: u64| {
            let layers =
                vec![Layer::households("home", british()).strength(strength), street(contacts)];
            let sampling =
                Sampling::default().samples(512).unwrap().seed(seed).threads(NonZeroUsize::new(1));
            let model = model(vec![], layers, seir(0.1, shape)).with_sampling(sampling);
            model.calibrate(target).unwrap().solve().unwrap()
        };
        let exact = solve(2.0, 0).value(quantity).unwrap();
        let errors: Vec<f64> = (0..200)
            .map(|seed| solve(2.0 + 1e-9, seed))
            .map(|drawn| {
                (drawn.value(quantity).unwrap() - exact) / drawn.standard_error(quantity).unwrap()
            })
            .collect();
        let covered = errors.iter().filter(|error| error.abs() <= 1.96).count();
        let spread = (errors.iter().map(|error| error * error).sum::<f64>() / 200.0).sqrt();
        println!("{name}: {covered} of 200, {spread}");
        assert!(
            covered >= 179 && spread > 0.7,
            "{name}: {covered} of 200 cover, with a spread of {spread}"
        );
    }
}

#[test]
fn only_what_needs_times_has_an_error_and_threads_change_nothing() {
    let profile = Sir::new(0.1, LogNormal::from_mean_sd(4.0, 2.0).unwrap()).unwrap();
    let model = model(ages(), vec![Layer::households("home", british()), street(3.0)], profile);
    let on = |threads| {
        model
            .clone()
            .with_sampling(Sampling::default().threads(NonZeroUsize::new(threads)))
            .solve()
            .unwrap()
    };
    let solution = on(1);
    assert_eq!(solution, on(3));
    for (name, _, error) in
        all_results(&model, &solution).into_iter().filter(|(_, value, _)| value.is_some())
    {
        let needs_times = [
            "network.growth_rate",
            "network.doubling_time",
            "network.apparent_r0",
            "network.naive_r0",
        ]
        .contains(&&*name);
        assert_eq!(error.unwrap() > 0.0, needs_times || name.ends_with(".share"), "{name}");
    }
}

#[test]
fn a_precision_is_reached_or_refused() {
    let model =
        model(vec![], vec![Layer::households("home", british()), street(3.0)], seir(0.1, 2.5));
    let to = |precision| {
        model.clone().with_sampling(Sampling::default().precision(precision).unwrap()).solve()
    };
    let solution = to(3e-5).unwrap();
    let rate = Quantity::GrowthRate;
    assert!(solution.standard_error(rate).unwrap() <= 3e-5 * solution.value(rate).unwrap());
    assert!(solution.sampled.unwrap().samples > 4096);
    assert!(to(1e-8).unwrap_err().message().starts_with("a precision of 1e-8 is out of reach"));
}

#[test]
fn calibration_meets_its_target_where_cliques_carry_everything() {
    // Every edge of a class is soon used up, so the draws move the growth rate more than what is exact does.
    let layers = || vec![Layer::cliques("class", Makeup::size(12), Poisson::new(1.5).unwrap())];
    let targets = [Target::GrowthRate(1.2), Target::HomogeneousGenerationTime(4.0)];
    let solve = |shape| {
        model(vec![], layers(), seir(1.0, shape)).calibrate(targets).unwrap().solve().unwrap()
    };
    let [exact, drawn] = [1.0, 1.0 + 1e-9].map(solve);
    assert!((drawn.value(Quantity::GrowthRate).unwrap() / 1.2 - 1.0).abs() < 1e-9);
    for quantity in [Quantity::R0, Quantity::InfectivityScale] {
        let miss = drawn.value(quantity).unwrap() - exact.value(quantity).unwrap();
        assert!(
            miss.abs() < 4.0 * drawn.standard_error(quantity).unwrap(),
            "{quantity:?} is out by {miss}"
        );
    }
}

#[test]
fn a_formula_calibrates_as_its_exact_twin_does() {
    let layers =
        || vec![Layer::households("home", british()).secondary_attack_rate(0.3), street(3.0)];
    let period = || Gamma::from_shape_mean(2.0, 4.0).unwrap();
    let formula = Formula::new("0.1", "d", [("d", period().into())]).unwrap();
    let models = [
        model(vec![], layers(), Sir::new(0.1, period()).unwrap()),
        model(vec![], layers(), formula),
    ];
    let [exact, drawn] =
        models.map(|model| model.calibrate([Target::DoublingTime(3.0)]).unwrap().solve().unwrap());
    for quantity in [Quantity::R0, Quantity::FinalSize, Quantity::OutbreakProbability] {
        let miss = drawn.value(quantity).unwrap() - exact.value(quantity).unwrap();
        assert!(
            miss.abs() < 4.0 * drawn.standard_error(quantity).unwrap(),
            "{quantity:?} is out by {miss}"
        );
    }
}

#[test]
fn near_the_threshold_the_final_size_goes_as_r0_does() {
    let model =
        model(ages(), vec![Layer::households("home", british()), street(3.0)], seir(0.1, 2.5));
    let slopes = [1e-4, 1e-7].map(|excess| {
        let network =
            model.calibrate([Target::R0(1.0 + excess)]).unwrap().solve().unwrap().network.unwrap();
        [network.final_size, network.growth_rate].map(|own| own.unwrap() / excess)
    });
    for (far, near) in slopes[0].iter().zip(slopes[1]) {
        assert!((near / far - 1.0).abs() < 2e-3, "{far} {near}");
    }
}

/// With a fixed total, the three edges are independent, and the transform is a double integral.
#[test]
fn a_triangle_has_no_bias_at_five_digits() {
    let profile = TimeVarying::new(0.6, Gamma::from_shape_mean(2.0, 1.0).unwrap()).unwrap();
    let friends = Layer::cliques("friends", Makeup::size(3), Regular::new(3).unwrap());
    let sampling = Sampling::default().samples(200_000).unwrap();
    let solution = model(vec![], vec![friends], profile).with_sampling(sampling).solve().unwrap();
    let rate = solution.value(Quantity::GrowthRate).unwrap();

    let step = 0.005;
    let cdf = |time: f64| -(-0.6 * (1.0 - (1.0 + 2.0 * time) * (-2.0 * time).exp())).exp_m1();
    let at = |position: f64| cdf(step * position);
    let infected_by = |end: u32| {
        let first_step = |start: u32| {
            (at(f64::from(start + 1)) - at(f64::from(start))) * at(f64::from(end - start) - 0.5)
        };
        1.0 - (1.0 - at(f64::from(end))) * (1.0 - (0..end).map(first_step).sum::<f64>())
    };
    let discounted = (1..4000).map(|end| infected_by(end) * (-rate * step * f64::from(end)).exp());
    let offspring = 4.0 * rate * step * discounted.sum::<f64>();
    // The kernel falls by about 0.7 for each unit of the rate.
    let error = solution.standard_error(Quantity::GrowthRate).unwrap();
    assert!(error < 5e-5 && (offspring - 1.0).abs() < 3.0 * error, "{offspring} ± {error}");
}
