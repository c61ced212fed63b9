//! Time in steps, against closed forms, samples and simulation.

use epigrowth_model::{Intervention, Isolation, Model, Quantity, Target};
use epigrowth_profile::{Delay, Discrete, Gamma, LogNormal, Rounding, Sir, TimeVarying};

use crate::{assert_close, on};

/// Each day a case infects along each edge with one chance, and then recovers with another.
fn daily(degree: f64, chance: f64, recovery: f64) -> Model {
    let profile = Sir::new(-(-chance).ln_1p(), Delay::geometric(recovery).unwrap()).unwrap();
    on(degree, profile).with_time_step(1.0).unwrap()
}

#[test]
fn daily_chances_grow_and_decline_as_their_difference_equation() {
    for degree in [9.0, 3.0, 2.0, 1.0, 0.4] {
        let solution = daily(degree, 0.1, 0.2).solve().unwrap();
        assert_close(solution.value(Quantity::GrowthRate), (0.1 * degree + 0.9 * 0.8).ln(), 1e-8);
        assert_close(solution.value(Quantity::GenerationTime), 1.0 / 0.28, 1e-9);
    }
}

#[test]
fn an_exponential_timing_in_steps_is_a_geometric_one() {
    for total in [3.0, 0.7, 0.1] {
        let timing = TimeVarying::new(total, Gamma::exponential_from_rate(0.3).unwrap()).unwrap();
        let rate = Model::homogeneous(timing).with_time_step(0.5).unwrap().growth_rate().unwrap();
        let stay = (-0.15_f64).exp();
        assert_close(rate, (total * (1.0 - stay) + stay).ln() / 0.5, 1e-8);
    }
}

#[test]
fn a_timing_in_steps_is_the_timing_rounded_up() {
    let timing = Delay::from(Gamma::from_mean_sd(4.0, 2.5).unwrap());
    for total in [0.5, 0.1] {
        let stepped =
            on(6.0, TimeVarying::new(total, timing.clone()).unwrap()).with_time_step(1.0).unwrap();
        let rounded =
            on(6.0, TimeVarying::new(total, timing.rounded(Rounding::Up).unwrap()).unwrap());
        assert_close(stepped.growth_rate().unwrap(), rounded.growth_rate().unwrap().unwrap(), 1e-8);
    }
}

#[test]
fn a_rounded_heavy_tail_still_has_no_rate_of_decline() {
    let timing =
        Delay::from(LogNormal::from_mean_sd(4.0, 2.0).unwrap()).rounded(Rounding::Nearest).unwrap();
    assert_eq!(
        Model::homogeneous(TimeVarying::new(0.5, timing).unwrap()).growth_rate().unwrap(),
        None
    );
}

#[test]
fn isolation_comes_before_the_rounding() {
    let sir = |days| {
        on(9.0, Sir::new(0.1, Discrete::constant(days).unwrap()).unwrap())
            .with_time_step(1.0)
            .unwrap()
    };
    let isolation =
        Intervention::default().isolation(Isolation::new(Discrete::constant(2.5).unwrap()));
    let isolated = sir(6.0).under(&isolation).unwrap().growth_rate().unwrap();
    assert_close(isolated, sir(2.5).growth_rate().unwrap().unwrap(), 1e-9);
}

#[test]
fn no_time_scale_is_calibrated_in_steps() {
    let model = daily(6.0, 0.1, 0.2);
    assert!(
        model.calibrate([Target::GenerationTime(4.0)]).unwrap_err().message().contains("time_step")
    );
    assert_close(
        model.calibrate([Target::GrowthRate(0.2)]).unwrap().growth_rate().unwrap(),
        0.2,
        1e-9,
    );
}
