//! Interventions, against the same model written out by hand, against samples, and against laws.

use std::sync::Arc;

use epigrowth_degree::{DegreeTable, NegativeBinomial};
use epigrowth_model::{
    Group, Intervention, InterventionSolution, Isolation, Layer, Makeup, Method, Model, Output,
    Pattern, Population, Quantity, Sampling, Solution, Target, Vaccination,
};
use epigrowth_monte_carlo::Formula;
use epigrowth_phase_type::{Compartments, State};
use epigrowth_profile::{
    Delay, Discrete, Gamma, Histogram, Latent, LogNormal, Profile, Sir, TimeVarying,
};
use proptest::prelude::*;

use crate::generate::{config, everyday_profile};
use crate::{assert_close, on};

fn vaccines(vaccination: Vaccination) -> Intervention {
    Intervention::default().vaccination(vaccination)
}

fn isolating(isolation: Isolation) -> Intervention {
    Intervention::default().isolation(isolation)
}

fn solved(model: &Model, intervention: Intervention) -> Solution {
    model.clone().with_intervention(intervention).unwrap().solve().unwrap()
}

fn with(model: &Model, intervention: Intervention) -> InterventionSolution {
    solved(model, intervention).intervention.unwrap()
}

fn gamma(shape: f64, mean: f64) -> Gamma {
    Gamma::from_shape_mean(shape, mean).unwrap()
}

fn among(groups: Vec<Group>, layers: Vec<Layer>, profile: impl Profile + 'static) -> Model {
    Model::in_population(&Population::new(groups, layers).unwrap(), profile).unwrap()
}

fn street() -> Layer {
    Layer::casual("street", Pattern::contacts(3.0))
}

fn homes(profile: impl Profile + 'static) -> Model {
    let home = Layer::households("home", Makeup::sizes([(1, 3.0), (2, 4.0), (4, 3.0)]));
    among(vec![], vec![home.strength(2.0), street()], profile)
}

fn numbers(own: &InterventionSolution) -> [Option<f64>; 5] {
    [own.r0, own.growth_rate, own.generation_time, own.final_size, own.outbreak_probability]
}

#[track_caller]
fn assert_same(ours: &InterventionSolution, theirs: &Solution, tolerance: f64) {
    use Quantity::{FinalSize, GenerationTime, GrowthRate, OutbreakProbability, R0};
    let quantities = [R0, GrowthRate, GenerationTime, FinalSize, OutbreakProbability];
    for (ours, quantity) in numbers(ours).into_iter().zip(quantities) {
        let tolerance =
            if quantity == OutbreakProbability { tolerance.max(2e-6) } else { tolerance };
        match theirs.value(theirs.own(quantity)) {
            Some(expected) => assert_close(ours, expected, tolerance),
            None => assert_eq!(ours, None),
        }
    }
}

/// Each sampled result lies within five standard errors of the exact one.
#[track_caller]
fn assert_covers(solution: &Solution, exact: &InterventionSolution) {
    let sampled = solution.intervention.as_ref().unwrap();
    let names = ["r0", "growth_rate", "generation_time", "final_size", "outbreak_probability"];
    for ((ours, theirs), name) in numbers(sampled).into_iter().zip(numbers(exact)).zip(names) {
        let Some(theirs) = theirs else { continue };
        let error = solution
            .standard_error(format!("intervention.{name}").parse::<Output>().unwrap())
            .unwrap();
        let miss = (ours.unwrap() - theirs).abs();
        assert!(
            miss < 5.0 * error + 2e-6 && error < 0.01,
            "{name}: {ours:?} ± {error} for {theirs}"
        );
    }
}

#[test]
fn isolation_after_a_fixed_delay_is_a_shorter_period() {
    let fixed = |time| Discrete::constant(time).unwrap();
    let latent = || LogNormal::from_mean_sd(3.0, 1.0).unwrap();
    let model = on(8.0, Latent::new(latent(), Sir::new(0.1, fixed(9.0)).unwrap()));
    let found = with(&model, isolating(Isolation::new(fixed(2.5)).coverage(0.7).after_latent()));

    let periods = Discrete::new(&[2.5, 9.0], &[0.7, 0.3]).unwrap();
    let by_hand = on(8.0, Latent::new(latent(), Sir::new(0.1, periods).unwrap()));
    assert_same(&found, &by_hand.solve().unwrap(), 1e-9);
}

#[test]
fn isolation_after_two_steps_is_a_model_with_more_compartments() {
    let by_hand = || {
        let early = State::new("early").rate(0.3).recovery(0.25).to("late", 0.4);
        Compartments::new([early, State::new("late").rate(0.3).recovery(0.65)]).unwrap()
    };
    let sir = || Sir::new(0.3, gamma(1.0, 4.0)).unwrap();
    let measure = || isolating(Isolation::new(gamma(2.0, 5.0)));
    // The first grows, and the second declines.
    for degree in [7.0, 1.2] {
        assert_same(
            &with(&on(degree, sir()), measure()),
            &on(degree, by_hand()).solve().unwrap(),
            1e-8,
        );
    }
    let at_home = with(&homes(sir()), measure());
    assert!(at_home.sampled.is_none());
    assert_same(&at_home, &homes(by_hand()).solve().unwrap(), 1e-8);

    let ours = on(7.0, sir()).with_intervention(measure()).unwrap().intervals().unwrap();
    let theirs = on(7.0, by_hand()).intervals().unwrap();
    for time in [0.1, 1.0, 3.0, 12.0] {
        assert_close(ours.generation().at(time), theirs.generation().at(time), 1e-8);
    }
}

#[test]
fn no_calibration_stretches_the_delay_to_isolation() {
    let seir = |stretch: f64| {
        let period = Sir::new(0.2 / stretch, gamma(2.5, 4.0 * stretch)).unwrap();
        on(9.0, Latent::new(gamma(3.0, 2.0 * stretch), period))
    };
    for isolation in
        [Isolation::new(gamma(3.0, 6.0)), Isolation::new(gamma(3.5, 2.0)).after_latent()]
    {
        let planned = seir(1.0).with_intervention(isolating(isolation.clone())).unwrap();
        let calibrated = planned.calibrate([Target::GenerationTime(7.0)]).unwrap();
        let by_hand =
            with(&seir(calibrated.calibration().unwrap().time_scale), isolating(isolation));
        let found = calibrated.solve().unwrap().intervention.unwrap();
        assert_close(found.growth_rate, by_hand.growth_rate.unwrap(), 1e-8);
    }
}

#[test]
fn isolation_at_the_instant_of_a_contact_prevents_it() {
    let model =
        on(8.0, TimeVarying::new(0.5, Discrete::new(&[2.0, 3.0], &[1.0, 1.0]).unwrap()).unwrap());
    let r0_at =
        |time| with(&model, isolating(Isolation::new(Discrete::constant(time).unwrap()))).r0;
    assert_close(r0_at(3.0), 8.0 * -(-0.25_f64).exp_m1(), 1e-12);
    assert_close(r0_at(3.001), 8.0 * -(-0.5_f64).exp_m1(), 1e-12);
    assert_eq!(r0_at(0.0), Some(0.0));
}

#[test]
fn a_sample_of_isolated_curves_agrees_with_the_quadrature() {
    let timing = TimeVarying::new(0.4, LogNormal::from_mean_sd(5.0, 2.5).unwrap()).unwrap();
    let profile = || Latent::new(gamma(2.5, 1.0), timing.clone().with_dispersion(2.0).unwrap());
    let layers = vec![Layer::edges("home", Pattern::contacts(4.0)), street().strength(1.5)];
    let delays: [Delay; 3] = [
        LogNormal::from_mean_sd(6.0, 3.0).unwrap().into(),
        Histogram::uniform(3.0, 7.0).unwrap().into(),
        gamma(0.5, 9.0).into(),
    ];
    for delay in delays {
        let isolation = Isolation::new(delay).coverage(0.8);
        let cases = [
            (on(9.0, profile()), isolation.clone()),
            (among(vec![], layers.clone(), profile()), isolation.except("home")),
        ];
        for (model, isolation) in cases {
            let sampled = model.clone().with_sampling(Sampling::new(Method::MonteCarlo));
            assert_covers(
                &solved(&sampled, isolating(isolation.clone())),
                &with(&model, isolating(isolation)),
            );
        }
    }
}

#[test]
fn drawn_households_agree_with_their_chain_whether_or_not_home_is_excepted() {
    let isolation = || Isolation::new(gamma(2.0, 3.0)).coverage(0.6);
    let model = homes(Sir::new(0.25, gamma(2.0, 4.0)).unwrap());
    let sampled = model.clone().with_sampling(Sampling::new(Method::MonteCarlo));
    for isolation in [isolation(), isolation().except("home"), isolation().except("street")] {
        let exact = with(&model, isolating(isolation.clone()));
        assert!(exact.sampled.is_none());
        assert_covers(&solved(&sampled, isolating(isolation)), &exact);
    }
}

#[test]
fn the_error_of_a_calibration_is_carried_into_the_intervention() {
    let formula = || {
        let period = [("period", Delay::from(gamma(2.0, 4.0)).into())];
        Formula::new("0.1", "period", period).unwrap()
    };
    let measure = || Intervention::default().strength(0.7).vaccination(Vaccination::new(0.2));
    let target = [Target::GrowthRate(0.3)];
    let exact = on(8.0, Sir::new(0.1, gamma(2.0, 4.0)).unwrap()).calibrate(target).unwrap();
    let exact = with(&exact, measure()).r0.unwrap();
    let covers = |&seed: &u64| {
        let sampling = Sampling::default().samples(512).unwrap().seed(seed);
        let model = on(8.0, formula()).with_sampling(sampling).calibrate(target).unwrap();
        let solution = solved(&model, measure());
        let found = solution.estimate(Output::intervened(Quantity::R0));
        let error = found.standard_error.unwrap();
        assert!(error < 0.02);
        (found.value.unwrap() - exact).abs() < 1.96 * error
    };
    assert!((0..40).filter(covers).count() >= 35);
}

#[test]
fn vaccination_by_degree_is_a_group_of_the_best_connected() {
    let profile = || Sir::new(0.15, gamma(2.0, 4.0)).unwrap();
    let table = |degrees: &[u64], weights: &[f64]| DegreeTable::new(degrees, weights).unwrap();
    let model = Model::on_network(table(&[0, 2, 5, 20], &[1.0, 4.0, 4.0, 1.0]), profile());
    let found = with(&model, vaccines(Vaccination::new(0.2).efficacy(0.4).leaky().by_degree(None)));

    let groups =
        vec![Group::new("rest").size(8.0), Group::new("top").size(2.0).susceptibility(0.6)];
    let degrees = [
        ("rest", table(&[0, 2, 5], &[1.0, 4.0, 3.0]).into()),
        ("top", table(&[5, 20], &[1.0, 1.0]).into()),
    ];
    let by_hand =
        among(groups, vec![Layer::edges("all", Pattern::degrees_by_group(degrees))], profile());
    assert_same(&found, &by_hand.solve().unwrap(), 1e-9);
}

#[test]
fn vaccination_by_degree_at_home_starts_with_the_largest_households() {
    let profile = || Sir::new(0.25, gamma(1.0, 4.0)).unwrap();
    let largest = Vaccination::new(12.0 / 23.0).efficacy(0.5).leaky().by_degree(Some("home"));
    let found = with(&homes(profile()), vaccines(largest));

    let groups = vec![Group::new("rest"), Group::new("top").susceptibility(0.5)];
    let makeup = Makeup::compositions([
        (vec![("rest", 1)], 3.0),
        (vec![("rest", 2)], 4.0),
        (vec![("top", 4)], 3.0),
    ]);
    let by_hand =
        among(groups, vec![Layer::households("home", makeup).strength(2.0), street()], profile());
    assert_same(&found, &by_hand.solve().unwrap(), 1e-9);
}

#[test]
fn a_group_that_is_wholly_immune_is_never_infected() {
    let model = among(
        vec![Group::new("young"), Group::new("old")],
        vec![street()],
        Sir::new(0.5, gamma(1.0, 4.0)).unwrap(),
    );
    let found = with(&model, vaccines(Vaccination::by_group([("old", 1.0)])));
    assert_close(found.r0, 3.0, 1e-12);
    assert_eq!((found.groups[1].final_size, found.groups[1].share), (Some(0.0), Some(0.0)));
    assert_close(found.groups[1].outbreak_probability, 2.0 / 3.0, 1e-6);
    assert_eq!(found.groups[1].size, 0.5);
}

/// Each kind of measure, by how much of it there is.
fn measure(kind: usize, amount: f64, layer: &str) -> Intervention {
    let sooner = || Discrete::constant(12.0 * (1.0 - amount)).unwrap();
    match kind {
        0 => Intervention::default().strength_on(layer, 1.0 - amount),
        1 => vaccines(Vaccination::new(amount).efficacy(0.8)),
        2 => vaccines(Vaccination::new(0.6).efficacy(amount).leaky()),
        3 => vaccines(Vaccination::new(amount).by_degree(Some(layer))),
        4 => isolating(Isolation::new(gamma(2.5, 3.0)).coverage(amount)),
        _ => isolating(Isolation::new(sooner()).coverage(0.9)),
    }
}

fn r0_under(model: &Model, intervention: &Intervention) -> f64 {
    let model = model.under(intervention).unwrap();
    let mut solution = epigrowth_model::LazySolution::try_from(&model).unwrap();
    solution.value(Quantity::R0).unwrap().unwrap()
}

fn spread(profile: Arc<dyn Profile>) -> Model {
    Model::on_network(NegativeBinomial::from_mean_variance(6.0, 20.0).unwrap(), profile)
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn an_intervention_that_does_nothing_changes_nothing(profile in everyday_profile()) {
        let model = spread(profile);
        let idle = vaccines(Vaccination::new(0.0)).strength(1.0);
        let idle = idle.isolation(Isolation::new(gamma(2.5, 3.0)).coverage(0.0));
        let without = model.solve().unwrap();
        for intervention in [Intervention::default(), idle] {
            let mut solution = model.clone().with_intervention(intervention).unwrap().solve().unwrap();
            assert_same(&solution.intervention.take().unwrap(), &without, 0.0);
            prop_assert_eq!((solution.network, solution.homogeneous), (without.network, without.homogeneous));
            prop_assert_eq!(solution.to_string(), without.to_string());
        }
    }

    #[test]
    fn more_of_a_measure_never_raises_r0(
        profile in everyday_profile(),
        kind in 0..6_usize,
        less in 0.0..1.0,
        step in 0.0..1.0,
        has_cliques: bool,
    ) {
        let (model, layer) = if has_cliques { (homes(profile), "home") } else { (spread(profile), "network") };
        let [before, after] =
            [less, less + step * (1.0 - less)].map(|amount| r0_under(&model, &measure(kind, amount, layer)));
        prop_assert!(after <= before * (1.0 + 1e-8) || has_cliques && after < 1.0, "{before} to {after}");
    }
}
