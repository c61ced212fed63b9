//! Simulated epidemics in steps of time.

use epigrowth_ensemble::simulation::Simulation;
use epigrowth_model::{Method, Quantity, Sampling};
use epigrowth_profile::{Gamma, Latent, Sir};

use crate::{assert_close, on};

#[test]
fn samples_simulations_and_the_curve_agree_in_steps() {
    let period = Sir::new(0.12, Gamma::from_mean_sd(4.0, 2.0).unwrap()).unwrap();
    let model = on(6.0, Latent::new(Gamma::from_mean_sd(1.5, 1.0).unwrap(), period))
        .with_time_step(2.0)
        .unwrap();
    let exact = model.growth_rate().unwrap().unwrap();

    let sampled = model.clone().with_sampling(Sampling::new(Method::MonteCarlo)).solve().unwrap();
    let miss = sampled.value(Quantity::GrowthRate).unwrap() - exact;
    assert!(miss.abs() < 5.0 * sampled.standard_error(Quantity::GrowthRate).unwrap());

    let simulated = Simulation::new(&model)
        .nodes(100_000)
        .initial(20)
        .runs(8)
        .run()
        .unwrap()
        .summary
        .growth_rate;
    let error = simulated.standard_error.unwrap();
    assert!((simulated.estimate.unwrap() - exact).abs() < 4.0 * error && error < 0.02 * exact);

    let wave = model.curve_from(1e-14).unwrap().everyone;
    assert_close((wave.at(80.0).cumulative / wave.at(70.0).cumulative).ln() / 10.0, exact, 1e-4);
}
