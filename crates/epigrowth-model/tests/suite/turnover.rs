//! Partners that change.

use epigrowth_degree::{NegativeBinomial, Regular};
use epigrowth_model::{
    Intervention, Isolation, Layer, Model, Pattern, Population, Quantity, Target,
};
use epigrowth_phase_type::{Compartments, State};
use epigrowth_profile::{
    Delay, Discrete, Gamma, Histogram, Latent, LogNormal, Profile, Sir, Stage, Stages, TimeVarying,
    Weibull,
};

use crate::{assert_close, assert_same_solution};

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

fn growth_rate(model: &Model) -> f64 {
    model.growth_rate().unwrap().unwrap()
}

#[test]
fn no_turnover_is_a_network_and_a_huge_one_is_a_casual_layer() {
    let network =
        Model::on_network(NegativeBinomial::from_mean_dispersion(1.5, 2.0).unwrap(), seir(0.05));
    assert_same_solution(&changing(0.0, seir(0.05)), &network);
    assert_close(growth_rate(&changing(1e-10, seir(0.05))), growth_rate(&network), 1e-7);
    let casual = on(Layer::casual("partners", degrees()), seir(0.05));
    assert_close(growth_rate(&changing(1e8, seir(0.05))), growth_rate(&casual), 1e-8);
}

/// Stages carry the stub's state by formulas, and compartments by a chain of twice the size.
#[test]
fn stages_and_compartments_agree_in_growth_and_in_decline() {
    let days = |mean| Gamma::exponential_from_mean(mean).unwrap();
    for (scale, turnover) in [(1.0, 0.02), (1.0, 5.0), (0.1, 0.3), (40.0, 1e-4)] {
        let stages = Stages::new([
            Stage::new("early", days(2.0)).rate(0.4 * scale).next("quiet", 0.7).next("late", 0.2),
            Stage::new("quiet", days(20.0)).next("late", 1.0),
            Stage::new("late", days(5.0)).rate(0.1 * scale),
        ]);
        let states = Compartments::new([
            State::new("latent").to("early", 0.25),
            State::new("early").rate(0.4 * scale).to("quiet", 0.35).to("late", 0.1).recovery(0.05),
            State::new("quiet").to("late", 0.05),
            State::new("late").rate(0.1 * scale).recovery(0.2),
        ]);
        let stages = Latent::new(days(4.0), stages.unwrap());
        assert_same_solution(&changing(turnover, stages), &changing(turnover, states.unwrap()));
    }
}

#[test]
fn a_timing_agrees_with_the_same_curve_as_a_period() {
    for turnover in [0.01, 0.5, 300.0] {
        let timing = TimeVarying::new(2.0, Histogram::uniform(0.0, 10.0).unwrap()).unwrap();
        let period = Sir::new(0.2, Discrete::constant(10.0).unwrap()).unwrap();
        assert_close(
            growth_rate(&changing(turnover, timing)),
            growth_rate(&changing(turnover, period)),
            1e-10,
        );
    }
}

/// As turnover vanishes or grows without bound, the quadrature must meet others that share nothing with it.
#[test]
fn any_timing_lies_between_a_network_and_a_casual_layer() {
    let timings: [Delay; 4] = [
        Gamma::from_shape_mean(0.3, 5.0).unwrap().into(),
        Weibull::from_mean_sd(5.0, 2.0).unwrap().into(),
        LogNormal::from_mean_sd(5.0, 4.0).unwrap().into(),
        Discrete::new(&[1.0, 4.0], &[1.0, 2.0]).unwrap().into(),
    ];
    for (index, timing) in timings.into_iter().enumerate() {
        for (total, dispersion) in [(3.0, f64::INFINITY), (3.0, 0.4), (0.3, 20.0)] {
            let profile = || {
                TimeVarying::new(total, timing.clone())
                    .unwrap()
                    .with_dispersion(dispersion)
                    .unwrap()
            };
            let casual = on(Layer::casual("partners", degrees()), profile());
            for (turnover, limit) in [(1e-13, changing(0.0, profile())), (1e40, casual)] {
                // At one moment, even the fastest turnover leaves only one partner.
                let limit = limit.growth_rate().unwrap().filter(|_| index < 3 || turnover < 1.0);
                limit.into_iter().for_each(|rate| {
                    assert_close(growth_rate(&changing(turnover, profile())), rate, 1e-8);
                });
            }
        }
    }
}

#[test]
fn with_one_partner_and_one_moment_only_a_new_partner_can_be_infected() {
    let layer = Layer::edges("partners", Pattern::degrees(Regular::new(1).unwrap())).turnover(0.3);
    let model = on(layer, TimeVarying::new(2.0, Discrete::constant(4.0).unwrap()).unwrap());
    assert_close(
        model.solve().unwrap().network.unwrap().r0,
        f64::exp_m1(-1.2) * f64::exp_m1(-2.0),
        1e-12,
    );
}

#[test]
fn a_time_scale_does_not_stretch_the_turnover() {
    let targets = [Target::GrowthRate(0.2), Target::GenerationTime(8.0)];
    let model = changing(0.1, seir(0.05)).calibrate(targets).unwrap();
    let scales = model.calibration().unwrap();
    let time = scales.time_scale;
    let period = Weibull::from_mean_sd(30.0 * time, 20.0 * time).unwrap();
    let sir = Sir::new(0.05 * scales.infectivity_scale / time, period).unwrap();
    let by_hand =
        changing(0.1, Latent::new(Gamma::from_mean_sd(5.0 * time, 3.0 * time).unwrap(), sir));
    let found = by_hand.solve().unwrap().network.unwrap();
    assert_close(found.growth_rate, 0.2, 1e-8);
    assert_close(found.generation_time, 8.0, 1e-8);
}

#[test]
fn isolation_is_exact_after_an_exponential_delay_and_otherwise_sampled() {
    let sir = |mean| Sir::new(0.1, Gamma::exponential_from_mean(mean).unwrap()).unwrap();
    let isolated = |shape| {
        let isolation = Isolation::new(Gamma::from_shape_mean(shape, 20.0).unwrap());
        changing(0.1, sir(20.0)).under(&Intervention::default().isolation(isolation)).unwrap()
    };
    assert_same_solution(&isolated(1.0), &changing(0.1, sir(10.0)));
    let sampled = isolated(1.0 + 1e-9).solve().unwrap();
    let error = sampled.standard_error(Quantity::GrowthRate).unwrap();
    let gap = sampled.network.unwrap().growth_rate.unwrap() - growth_rate(&isolated(1.0));
    assert!(gap.abs() < 4.0 * error && error < 1e-3, "{gap} {error}");
}

#[test]
fn the_intervals_have_the_generation_time_as_their_mean() {
    let model = changing(0.05, seir(0.05));
    let bins = model.intervals().unwrap().bins(0.05, None).unwrap().bins;
    let mean: f64 = bins.iter().map(|bin| bin.generation * bin.from.midpoint(bin.to)).sum();
    assert_close(model.solve().unwrap().network.unwrap().generation_time, mean, 3e-3);
}
