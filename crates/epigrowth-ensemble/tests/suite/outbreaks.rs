//! Which runs take off, and vaccines on a given graph, against sizes that are found without the simulator.

use epigrowth_degree::NegativeBinomial;
use epigrowth_ensemble::simulation::{Ensemble, Measured, Simulation};
use epigrowth_model::{
    ContactGraph, Group, Intervention, Layer, Makeup, Model, Pattern, Population, Vaccination,
};
use epigrowth_profile::{Discrete, Gamma, Sir, TimeVarying};

/// Each case makes a Poisson number of contacts, with this mean on each edge if there are edges.
fn contacts(mean: f64) -> TimeVarying {
    TimeVarying::new(mean, Gamma::from_mean_sd(5.0, 2.0).unwrap()).unwrap()
}

fn under(model: Model, vaccination: Vaccination) -> Model {
    model.with_intervention(Intervention::default().vaccination(vaccination)).unwrap()
}

fn overlaps(ensemble: &Ensemble) -> bool {
    ensemble.notes.iter().any(|note| note.code() == "sizes-overlap")
}

#[track_caller]
fn assert_near(measured: Measured, expected: f64, max_error: f64) {
    let error = measured.standard_error.unwrap();
    let miss = (measured.estimate.unwrap() - expected).abs();
    assert!(miss < 4.0 * error && error < max_error, "{measured:?}, not {expected}");
}

/// The root of P = 1 - e^(-R P), which is both the outbreak probability and the final size.
fn poisson_outbreak(r: f64) -> f64 {
    (0..10_000).fold(1.0, |chance: f64, _| 1.0 - (-r * chance).exp())
}

/// The chance of each size of a Reed-Frost epidemic from one seed, by a sum over its generations.
fn reed_frost(people: usize, escape: f64) -> Vec<f64> {
    // By the number infected so far, and the number in the latest generation.
    let mut chances = vec![vec![0.0; people + 1]; people + 1];
    chances[1][1] = 1.0;
    for (cases, latest) in (1..=people).flat_map(|n| (1..=n).map(move |latest| (n, latest))) {
        let (left, escape) = (people - cases, escape.powi(latest as i32));
        let mut chance = chances[cases][latest] * escape.powi(left as i32);
        for new in 0..=left {
            chances[cases + new][new] += chance;
            chance *= (left - new) as f64 / (new + 1) as f64 * (1.0 - escape) / escape;
        }
    }
    chances.iter().map(|by_latest| by_latest[0]).collect()
}

#[test]
fn measles_in_a_school_has_the_sizes_of_a_chain_binomial() {
    let model = under(Model::homogeneous(contacts(15.0)), Vaccination::new(0.88));
    let chances = reed_frost(60, (-15.0_f64 / 500.0).exp());
    let from = |size: u64| chances[size as usize..].iter().sum::<f64>();
    let simulation = Simulation::new(&model).nodes(500).runs(8000);

    let summary = simulation.run().unwrap().summary;
    assert!((8..=22).contains(&summary.outbreak_size), "{summary:?}");
    assert_near(summary.outbreak_probability, from(summary.outbreak_size), 0.02);
    let mean: f64 = chances.iter().zip(0..).map(|(chance, size)| chance * f64::from(size)).sum();
    assert!((summary.size.mean - mean).abs() < 0.9, "{summary:?}, not {mean}");
    assert!((from(summary.size.median) - 0.5).abs() < 0.06 && summary.size.lower == 1);

    let chosen = simulation.outbreak_size(3).run().unwrap();
    assert_eq!(chosen.summary.outbreak_size, 3);
    assert_near(chosen.summary.outbreak_probability, from(3), 0.006);
    assert!(chosen.runs.iter().all(|run| run.took_off == (run.infections >= 3)));
}

#[test]
fn near_the_threshold_outbreaks_come_as_in_a_branching_process() {
    for (r0, seeds) in [(1.15, 1), (1.15, 3), (1.5, 2)] {
        let model = Model::homogeneous(contacts(r0));
        let runs = Simulation::new(&model).nodes(10_000).initial(seeds).runs(1200).run().unwrap();
        let expected = 1.0 - (1.0 - poisson_outbreak(r0)).powi(seeds as i32);
        assert_near(runs.summary.outbreak_probability, expected, 0.03);
    }
}

#[test]
fn sizes_that_overlap_are_said_to() {
    let run = |r0| {
        Simulation::new(&Model::homogeneous(contacts(r0))).nodes(1000).runs(1000).run().unwrap()
    };
    let [fading, critical, growing] = [0.5, 1.05, 3.0].map(run);
    assert_eq!([&fading, &critical, &growing].map(overlaps), [false, true, false]);
    assert_eq!(fading.summary.outbreaks, 0);
    assert_near(critical.summary.outbreak_probability, poisson_outbreak(1.05), 0.05);
}

#[test]
fn a_small_core_group_has_an_epidemic_of_its_own() {
    let groups = [Group::new("core").size(1.0), Group::new("rest").size(49.0)];
    let apart = Layer::casual("all", Pattern::matrix(vec![vec![3.0, 0.0], vec![0.0, 0.2]]));
    let model = Model::in_population(&Population::new(groups, [apart]).unwrap(), contacts(1.0));
    let summary = Simulation::new(&model.unwrap()).nodes(5000).runs(8000).run().unwrap().summary;
    assert_near(summary.outbreak_probability, poisson_outbreak(3.0) / 50.0, 0.002);
    assert_near(summary.final_size, poisson_outbreak(3.0) / 50.0, 0.001);
}

#[test]
fn one_whole_household_is_no_outbreak() {
    let layers = [
        Layer::households("home", Makeup::size(8)).strength(50.0),
        Layer::casual("street", Pattern::contacts(0.25)),
    ];
    let model = Model::in_population(&Population::new([], layers).unwrap(), contacts(1.0));
    let summary = Simulation::new(&model.unwrap()).nodes(800).runs(1500).run().unwrap().summary;
    // Everyone at home is infected, so each household reaches a Poisson number of others with a mean of 2.
    assert_near(summary.outbreak_probability, poisson_outbreak(2.0), 0.02);
}

/// One hub, with twenty others who meet nobody else.
fn star(weight: Option<f64>) -> ContactGraph {
    let edges: Vec<_> = (1..=20).map(|leaf| [0, leaf]).collect();
    match weight {
        Some(weight) => ContactGraph::weighted(21, &edges, &[weight; 20]).unwrap(),
        None => ContactGraph::new(21, edges).unwrap(),
    }
}

#[test]
fn a_vaccine_acts_on_the_nodes_of_the_graph_itself() {
    let transmits = |hazard: f64| 1.0 - (-hazard).exp();
    for weight in [None, Some(2.0)] {
        let hazard = 0.5 * weight.unwrap_or(1.0);
        let t = transmits(hazard);
        let check = |vaccination, expected: f64| {
            let model = under(Model::on_network(star(weight), contacts(0.5)), vaccination);
            let ensemble = Simulation::new(&model).runs(20_000).run().unwrap();
            let squares =
                ensemble.runs.iter().map(|run| (run.infections as f64 - expected).powi(2));
            let error = squares.sum::<f64>().sqrt() / 2e4;
            let mean = ensemble.summary.size.mean;
            assert!((mean - expected).abs() <= 4.0 * error, "{mean}, not {expected}");
        };
        // The seed is the hub, or a leaf. Of the other twenty people, thirteen can be infected.
        let from_a_leaf = 13.0 / 20.0 * t * (1.0 + 12.0 * t);
        check(Vaccination::new(1.0 / 3.0), 1.0 + (13.0 * t + 20.0 * from_a_leaf) / 21.0);
        check(Vaccination::new(0.1).by_degree(None), 1.0);
        // Only the hub is vaccinated, and is a quarter as likely as a leaf to be the seed.
        let from_a_leaf = transmits(hazard / 4.0) * (1.0 + 19.0 * t);
        let leaky = Vaccination::new(1.0 / 21.0).by_degree(None).efficacy(0.75).leaky();
        check(leaky, 1.0 + (0.25 * 20.0 * t + 20.0 * from_a_leaf) / 20.25);
    }
}

#[test]
fn a_weighted_graph_listed_in_both_orders_counts_each_weight_once() {
    let once = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];
    let twice = [once, once.map(|[from, to]| [to, from])].concat();
    let profile = TimeVarying::new(0.25, Discrete::constant(1.0).unwrap()).unwrap();
    let model = Model::on_network(ContactGraph::weighted(4, &twice, &[2.0; 12]).unwrap(), profile);
    let r0 = model.solve().unwrap().network.unwrap().r0;
    assert!((r0 - 2.0 * (1.0 - (-0.5_f64).exp())).abs() < 1e-9, "{r0}");
}

#[test]
fn growth_between_two_sexes_is_unbiased_from_any_number_of_seeds() {
    let degrees =
        |dispersion| NegativeBinomial::from_mean_dispersion(2.0, dispersion).unwrap().into();
    let pattern = Pattern::degrees_by_group([("women", degrees(1.0)), ("men", degrees(0.5))]);
    let partners = Layer::edges("partners", pattern.mixing(vec![vec![0.0, 1.0], vec![1.0, 0.0]]));
    let groups = [Group::new("women"), Group::new("men").infectivity(2.0)];
    let profile = Sir::new(0.04, Gamma::from_shape_mean(2.0, 10.0).unwrap()).unwrap();
    let model =
        Model::in_population(&Population::new(groups, [partners]).unwrap(), profile).unwrap();
    for (seeds, runs) in [(1, 1600), (20, 400)] {
        let simulation = Simulation::new(&model).nodes(100_000).max_infections(3000);
        let growth = simulation.initial(seeds).runs(runs).run().unwrap().summary.growth_rate;
        let ratio = growth.estimate.unwrap() / model.growth_rate().unwrap().unwrap();
        assert!((ratio - 1.0).abs() < 0.03, "{seeds} seeds: {growth:?}");
    }
}
