//! Simulated partnerships against the exact results.

use epigrowth_degree::{NegativeBinomial, Regular};
use epigrowth_ensemble::simulation::Simulation;
use epigrowth_model::{Group, Intervention, Layer, Model, Pattern, Population, Vaccination};
use epigrowth_profile::{Gamma, Latent, Profile, Sir, Weibull};

fn degrees() -> Pattern {
    Pattern::degrees(NegativeBinomial::from_mean_dispersion(1.5, 2.0).unwrap())
}

fn on(layer: Layer, profile: impl Profile + 'static) -> Model {
    Model::in_population(&Population::new([], [layer]).unwrap(), profile).unwrap()
}

fn changing(turnover: f64, profile: impl Profile + 'static) -> Model {
    on(Layer::edges("partners", degrees()).turnover(turnover), profile)
}

fn seir(rate: f64) -> Latent<Sir> {
    let period = Weibull::from_mean_sd(30.0, 20.0).unwrap();
    Latent::new(Gamma::from_mean_sd(5.0, 3.0).unwrap(), Sir::new(rate, period).unwrap())
}

fn two_groups(layer: impl Fn(Pattern) -> Layer) -> Model {
    let groups =
        [Group::new("core").susceptibility(1.5), Group::new("rest").size(3.0).infectivity(0.7)];
    let pattern = degrees().mixing(vec![vec![0.7, 0.3], vec![0.1, 0.9]]);
    Model::in_population(&Population::new(groups, [layer(pattern)]).unwrap(), seir(0.05)).unwrap()
}

/// Each bound is 4 standard errors.
#[test]
fn simulated_partners_give_the_exact_growth() {
    let one = Layer::edges("partners", Pattern::degrees(Regular::new(1).unwrap())).turnover(0.2);
    let vaccination = Intervention::default().vaccination(Vaccination::new(0.2));
    for model in [
        changing(0.05, seir(0.05)),
        on(one, seir(0.1)),
        two_groups(|pattern| Layer::edges("partners", pattern).turnover(0.03)),
        changing(0.1, seir(0.05))
            .with_time_step(5.0)
            .unwrap()
            .with_intervention(vaccination)
            .unwrap(),
    ] {
        let simulation =
            Simulation::new(&model).nodes(10_000_000).initial(20).runs(30).max_infections(5000);
        let rate = simulation.run().unwrap().summary.growth_rate;
        let error = rate.standard_error.unwrap();
        assert!((rate.estimate.unwrap() - rate.exact.unwrap()).abs() < 4.0 * error, "{rate:?}");
        assert!(error < 0.03 * rate.exact.unwrap(), "{rate:?}");
    }
}

/// No equation gives a final size between these two ends. The slack is for turnover that is neither 0 nor endless.
#[test]
fn simulated_final_sizes_meet_those_of_a_network_and_of_a_casual_layer() {
    type Kind = fn(&'static str, Pattern) -> Layer;
    let ends: [(f64, Kind); 2] = [(1e-6, Layer::edges), (2.0, Layer::casual)];
    for (turnover, limit) in ends {
        let model = two_groups(|pattern| Layer::edges("partners", pattern).turnover(turnover));
        let ensemble = Simulation::new(&model).nodes(30_000).initial(20).runs(4).run().unwrap();
        let exact = two_groups(|pattern| limit("partners", pattern)).solve().unwrap();
        for group in &ensemble.groups {
            let gap = group.final_size.estimate.unwrap()
                - exact.group(&group.name).unwrap().final_size.unwrap();
            assert!(gap.abs() < 0.015, "{turnover} {}: {gap}", group.name);
        }
    }
}
