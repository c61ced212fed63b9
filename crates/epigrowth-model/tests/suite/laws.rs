//! Laws that hold for every model.

use epigrowth_degree::Poisson;
use epigrowth_model::{ErrorKind, Model, NetworkSolution, Solution};
use epigrowth_phase_type::{Compartments, State};
use epigrowth_profile::{Gamma, Sir, TimeVarying};
use proptest::prelude::*;

use crate::generate::{self, Infection, Shape, infection, log_uniform};
use crate::{assert_close, assert_rate};

/// With one onward edge that is sure to transmit, r can hang on the degree's last digit.
fn is_knife_edge(degree: f64) -> bool {
    (degree - 1.0).abs() < 1e-4
}

fn on_network(solution: &Solution) -> NetworkSolution {
    solution.network.unwrap()
}

#[track_caller]
fn assert_same_epidemic(a: &Model, b: &Model) {
    let a = a.solve().unwrap();
    let b = b.solve().unwrap();
    let x = on_network(&a);
    let y = on_network(&b);
    assert_close(x.r0, y.r0, 1e-11);
    assert_close(x.generation_time, y.generation_time.unwrap(), 1e-11);
    assert_rate(x.growth_rate, y.growth_rate, y.generation_time);
    assert_rate(
        x.approximate_growth_rate,
        y.approximate_growth_rate,
        b.homogeneous.generation_time,
    );
    assert_rate(
        a.homogeneous.growth_rate,
        b.homogeneous.growth_rate,
        b.homogeneous.generation_time,
    );
}

proptest! {
    #![proptest_config(generate::config())]

    #[test]
    fn growth_has_the_sign_of_r0_minus_one(infection in infection(), r0 in generate::r0()) {
        let degree = infection.degree_for(r0);
        prop_assume!(!is_knife_edge(degree));
        let model = infection.on(degree, 1.0);
        let solution = model.solve()?;
        let network = on_network(&solution);
        assert_eq!(model.growth_rate()?, network.growth_rate);
        if let Some(rate) = network.growth_rate {
            assert_eq!(rate > 0.0, r0 > 1.0);
            // Jensen's inequality.
            assert!(rate * network.generation_time.unwrap() >= r0.ln() - 1e-10);
        } else {
            assert!(r0 < 1.0 && solution.notes.iter().any(|note| note.code() == "heavy-tail"));
        }
        assert_eq!(network.final_size.unwrap() > 0.0, r0 > 1.0);
    }

    #[test]
    fn rescaling_time_rescales_growth(
        infection in infection(),
        r0 in generate::r0(),
        unit in log_uniform(1e-30, 1e30),
    ) {
        let degree = infection.degree_for(r0);
        prop_assume!(!is_knife_edge(degree));
        let plain = on_network(&infection.on(degree, 1.0).solve().unwrap());
        let scaled = on_network(&infection.on(degree, unit).solve().unwrap());
        assert_close(scaled.r0, plain.r0, 1e-11);
        assert_close(scaled.generation_time, plain.generation_time.unwrap() * unit, 1e-11);
        assert_rate(scaled.growth_rate.map(|rate| rate * unit), plain.growth_rate, plain.generation_time);
    }

    #[test]
    fn a_huge_degree_gives_the_homogeneous_answer(infection in infection(), r0 in log_uniform(1.01, 20.0)) {
        let solution = Infection { total: r0 * 1e-40, ..infection }.on(1e40, 1.0).solve()?;
        let network = on_network(&solution);
        let twin = solution.homogeneous;
        assert_close(network.r0, r0, 1e-11);
        assert_close(network.generation_time, twin.generation_time.unwrap(), 1e-11);
        assert_rate(network.growth_rate, twin.growth_rate, twin.generation_time);
        assert_close(network.apparent_r0, r0, 1e-9);
        assert_close(network.final_size, twin.final_size.unwrap(), 1e-9);
    }

    #[test]
    fn an_erlang_period_equals_its_compartments(
        stages in 1..60_u32,
        rate in log_uniform(1e-6, 1e4),
        degree in log_uniform(0.1, 1e4),
    ) {
        let speed = f64::from(stages);
        let chain = (1..=stages).map(|i| {
            let state = State::new(i.to_string()).rate(rate);
            if i < stages { state.to((i + 1).to_string(), speed) } else { state.recovery(speed) }
        });
        let network = Poisson::new(degree)?;
        assert_same_epidemic(
            &Model::on_network(network, Compartments::new(chain)?),
            &Model::on_network(network, Sir::new(rate, Gamma::from_shape_mean(speed, 1.0)?)?),
        );
    }

    #[test]
    fn a_loop_between_like_states_changes_nothing_however_fast(
        there in log_uniform(1e-9, 1e12),
        back in log_uniform(1e-9, 1e12),
        rate in log_uniform(1e-3, 1e3),
        degree in log_uniform(0.1, 100.0),
    ) {
        let state = |name: &str| State::new(name).rate(rate).recovery(1.0);
        let looping = Compartments::new([state("a").to("b", there), state("b").to("a", back)])?;
        let network = Poisson::new(degree)?;
        assert_same_epidemic(
            &Model::on_network(network, looping),
            &Model::on_network(network, Sir::new(rate, Gamma::exponential_from_rate(1.0)?)?),
        );
    }

    #[test]
    fn a_very_narrow_timing_is_nearly_reed_frost(
        shape in log_uniform(1e8, 1e24),
        total in generate::total(),
        r0 in generate::r0(),
    ) {
        let profile = TimeVarying::new(total, Gamma::from_shape_mean(shape, 1.0)?)?;
        let model = Model::on_network(Poisson::new(-r0 / (-total).exp_m1())?, profile);
        // The first of 200 contacts comes under three standard deviations early.
        let slack = 3.0 / shape.sqrt() * r0.ln().abs() + 1e-10;
        assert!((model.growth_rate()?.unwrap() - r0.ln()).abs() <= slack);
    }
}

#[test]
fn a_growth_rate_on_a_knife_edge_is_refused() {
    let profile = TimeVarying::new(31.0, Shape::Weibull(0.054).delay(1.0)).unwrap();
    let model = Model::on_network(Poisson::new(1.0 + 2e-9).unwrap(), profile);
    assert_eq!(model.solve().unwrap_err().kind(), ErrorKind::OutOfReach);
}

#[test]
fn a_shape_beyond_all_reason_is_refused_promptly() {
    let model =
        Model::homogeneous(TimeVarying::new(2.0, Shape::Weibull(1e200).delay(1.0)).unwrap());
    assert_eq!(model.growth_rate().unwrap_err().kind(), ErrorKind::OutOfReach);
}

#[test]
fn the_threshold_is_found_in_any_unit_of_time() {
    for unit in [1e-27, 3e-10, 1.0 / 365.25, 86_400.0, 7e20] {
        let profile = Sir::new(0.5 / unit, Shape::Gamma(1.0).delay(unit)).unwrap();
        let network =
            on_network(&Model::on_network(Poisson::new(3.0).unwrap(), profile).solve().unwrap());
        assert_eq!((network.growth_rate, network.final_size), (Some(0.0), Some(0.0)), "{unit}");
    }
}

#[test]
fn an_overflow_is_not_taken_for_a_root() {
    let endless = Sir::new(1.0, Shape::Histogram(0.0, vec![(1.7e308, 1.0)]).delay(1.0)).unwrap();
    assert!(Model::on_network(Poisson::new(999.0).unwrap(), endless).growth_rate().is_err());
}

#[test]
fn a_chain_whose_r0_underflows_still_has_a_growth_rate() {
    // Each of 2,000 latent states loses half its cases, and the last state is one more of the same.
    let chain = (0..=2000).map(|i| match State::new(i.to_string()).recovery(1.0) {
        state if i < 2000 => state.to((i + 1).to_string(), 1.0),
        state => state.recovery(2.0).rate(1.0),
    });
    let solution = Model::homogeneous(Compartments::new(chain).unwrap()).solve().unwrap();
    assert_close(solution.homogeneous.growth_rate, -1.0, 1e-12);
    assert_close(solution.homogeneous.generation_time, 2001.0 / 2.0, 1e-12);
}

#[test]
fn the_apparent_r0_survives_a_root_that_rounds_onto_the_abscissa() {
    // The gap is near 10⁻¹¹⁰, and so close to the abscissa K1 is e^-A K0 to eleven digits.
    let profile = TimeVarying::new(1e-6, Gamma::from_shape_rate(0.05, 1.0).unwrap()).unwrap();
    let network =
        on_network(&Model::on_network(Poisson::new(3.0).unwrap(), profile).solve().unwrap());
    assert_eq!(network.growth_rate, Some(-1.0));
    assert_close(network.apparent_r0, 3e-6 * (-1e-6_f64).exp(), 1e-10);
}
