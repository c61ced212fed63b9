//! Simulated groups, layers, cliques and interventions, against their exact values. Each bound is 4 standard errors.

use std::num::NonZeroUsize;

use epigrowth_degree::{NegativeBinomial, Poisson};
use epigrowth_ensemble::simulation::{Measured, Simulation};
use epigrowth_model::{
    Group, Intervention, Isolation, Layer, Makeup, Model, Pattern, Population, Vaccination,
};
use epigrowth_profile::{Discrete, Gamma, Sir, Weibull};

use crate::on;

fn sir() -> Sir {
    Sir::new(0.1, Weibull::from_mean_sd(4.0, 2.0).unwrap()).unwrap()
}

fn among(groups: Vec<Group>, layers: Vec<Layer>) -> Model {
    Model::in_population(&Population::new(groups, layers).unwrap(), sir()).unwrap()
}

fn each_kind() -> Vec<(&'static str, Model)> {
    let ages = || {
        vec![
            Group::new("child").susceptibility(0.6).infectivity(1.3),
            Group::new("adult").size(2.0),
        ]
    };
    let uneven = || Pattern::degrees(NegativeBinomial::from_mean_variance(4.0, 8.0).unwrap());
    let street = || Layer::casual("street", Pattern::contacts(5.0));
    let homes = || {
        Layer::households("home", Makeup::sizes([(1, 3.0), (2, 4.0), (5, 3.0)]).size_exponent(0.5))
            .strength(3.0)
    };
    let families =
        Makeup::compositions([(vec![("adult", 2), ("child", 2)], 1.0), (vec![("adult", 1)], 2.0)]);
    let matrix = Pattern::matrix(vec![vec![5.0, 4.0], vec![2.0, 5.0]]);
    let measures = Intervention::default()
        .vaccination(Vaccination::new(0.15).efficacy(0.7).leaky().by_degree(Some("home")))
        .isolation(Isolation::new(Discrete::constant(2.0).unwrap()).coverage(0.3).except("home"));
    let hubs_first = Intervention::default().vaccination(Vaccination::new(0.1).by_degree(None));
    vec![
        (
            "two layers",
            among(
                ages(),
                vec![Layer::edges("near", matrix), Layer::casual("far", uneven()).strength(0.3)],
            ),
        ),
        ("families", among(ages(), vec![Layer::households("home", families), street()])),
        (
            "triangles",
            among(
                vec![],
                vec![Layer::cliques("teams", Makeup::size(3), Poisson::new(3.0).unwrap())],
            ),
        ),
        ("measures", among(ages(), vec![homes(), street()]).with_intervention(measures).unwrap()),
        ("hubs first", on(9.0, sir()).with_intervention(hubs_first).unwrap()),
        ("daily homes", among(vec![], vec![homes(), street()]).with_time_step(1.0).unwrap()),
    ]
}

/// `slack` is for the seeds, and for the finite number of people.
#[track_caller]
fn assert_agrees(name: &str, measured: Measured, slack: f64, max_error: f64) {
    let [estimate, error, exact] =
        [measured.estimate, measured.standard_error, measured.exact].map(Option::unwrap);
    assert!(
        (estimate - exact).abs() < 4.0 * error + slack && error < max_error * exact,
        "{name}: {measured:?}"
    );
}

#[test]
fn growth_and_final_sizes_are_those_of_solve() {
    for (name, model) in each_kind() {
        let ensemble = Simulation::new(&model).nodes(150_000).initial(10).runs(12).run().unwrap();
        assert_agrees(name, ensemble.summary.growth_rate, 0.0, 0.06);
        assert_agrees(name, ensemble.summary.final_size, 5e-4, 0.005);
        ensemble.groups.iter().for_each(|group| assert_agrees(name, group.final_size, 5e-4, 0.01));
    }
}

#[test]
fn seeds_do_not_hurry_the_growth_among_few_people() {
    let model = among(vec![], vec![Layer::casual("street", Pattern::contacts(4.5))]);
    let ensemble = Simulation::new(&model).nodes(20_000).initial(10).runs(600).run().unwrap();
    let Measured { estimate, exact, .. } = ensemble.summary.growth_rate;
    assert!((estimate.unwrap() / exact.unwrap() - 1.0).abs() < 0.03, "{estimate:?}, {exact:?}");
}

#[test]
fn outbreaks_come_as_often_as_solve_says() {
    let lone = (
        "one network",
        on(7.0, Sir::new(0.1, Gamma::exponential_from_mean(4.0).unwrap()).unwrap()),
    );
    for (name, model) in
        each_kind().into_iter().filter(|(name, _)| *name != "measures").chain([lone])
    {
        let summary = Simulation::new(&model)
            .nodes(10_000_000)
            .runs(3000)
            .max_infections(80)
            .run()
            .unwrap()
            .summary;
        assert_eq!(summary.undecided, 0);
        assert_agrees(name, summary.outbreak_probability, 0.0, 0.03);
    }
}

#[test]
fn runs_that_stop_too_soon_are_undecided() {
    let summary = Simulation::new(&on(7.0, sir()))
        .nodes(10_000)
        .runs(50)
        .max_infections(3)
        .run()
        .unwrap()
        .summary;
    assert!(summary.undecided > 20 && summary.outbreak_probability.estimate.is_none());
}

#[test]
fn a_population_is_the_same_on_any_number_of_threads() {
    let (_, model) = each_kind().swap_remove(3);
    let run = |threads| {
        Simulation::new(&model)
            .nodes(3000)
            .initial(5)
            .runs(6)
            .threads(NonZeroUsize::new(threads))
            .run()
    };
    assert_eq!(run(1), run(3));
}
