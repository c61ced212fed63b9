//! Simulated epidemics against the curve.

use epigrowth_degree::NegativeBinomial;
use epigrowth_ensemble::simulation::{Event, Simulation};
use epigrowth_model::{Error, Model};
use epigrowth_profile::{Gamma, Latent, Sir, Weibull};
use std::collections::BTreeMap;

#[test]
fn a_curve_is_the_mean_of_large_simulations() {
    let profile = Latent::new(
        Gamma::from_shape_mean(3.0, 2.0).unwrap(),
        Sir::new(0.15, Weibull::from_mean_sd(4.0, 1.0).unwrap()).unwrap(),
    );
    let model =
        Model::on_network(NegativeBinomial::from_mean_variance(5.0, 12.0).unwrap(), profile);
    let curve = model.curve_from(0.005).unwrap();
    let mut runs = BTreeMap::<u64, Vec<f64>>::new();
    let simulation = Simulation::new(&model).nodes(100_000).initial(500).runs(16).log(true);
    let keep = |event: Event<'_>| {
        if let Event::Infected { run, infections, .. } = event {
            runs.entry(run).or_default().extend(infections.iter().map(|infection| infection.time));
        }
        Ok::<(), Error>(())
    };
    simulation.run_with(keep).unwrap();
    for time in [3.0, 10.0, 17.0, 22.0, 30.0, 60.0] {
        let share =
            |times: &Vec<f64>| times.iter().filter(|&&own| own <= time).count() as f64 / 1e5;
        let misses = runs.values().map(|times| share(times) - curve.everyone.at(time).cumulative);
        let mean = misses.clone().sum::<f64>() / 16.0;
        let error = misses.map(|miss| miss - mean).fold(0.0, f64::hypot) / 240_f64.sqrt();
        assert!(mean.abs() < 4.5 * error && error < 0.005, "{mean} ± {error} at {time}");
    }
}
