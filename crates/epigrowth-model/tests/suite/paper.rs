//! Each closed form that Pellis, Spencer and House (2015) print, and each erratum in `docs/`.
//!
//! The symbols are the paper's: d* edges, a rate λ on each, and η = d* λ.

use epigrowth_degree::Poisson;
use epigrowth_lotka_euler::Argument;
use epigrowth_model::{HomogeneousSolution, Model, NetworkSolution};
use epigrowth_phase_type::{Compartments, State};
use epigrowth_profile::{
    Contacts, Delay, Discrete, Gamma, Histogram, LogNormal, Profile, Sir, TimeVarying,
};

use crate::assert_close;

const D: f64 = 3.0;
const LAMBDA: f64 = 0.9;
const ETA: f64 = D * LAMBDA;
const A: f64 = 0.8;

fn solve(profile: impl Profile + 'static) -> (NetworkSolution, HomogeneousSolution) {
    let solution = Model::on_network(Poisson::new(D).unwrap(), profile).solve().unwrap();
    (solution.network.unwrap(), solution.homogeneous)
}

fn timed(total: f64, timing: impl Into<Delay>) -> TimeVarying {
    TimeVarying::new(total, timing).unwrap()
}

fn gamma(shape: f64, rate: f64) -> Gamma {
    Gamma::from_shape_rate(shape, rate).unwrap()
}

fn compartments<const N: usize>(states: [State; N]) -> Compartments {
    Compartments::new(states).unwrap()
}

fn first_contacts(profile: &impl Profile, z: f64) -> f64 {
    profile.transform(Contacts::First, 1.0).unwrap().at(Argument::from(z)).unwrap().value()
}

#[track_caller]
fn same(actual: impl Into<Option<f64>>, expected: f64) {
    assert_close(actual, expected, 1e-11);
}

/// Simpson's rule on [0, `end`].
fn integral(end: f64, f: impl Fn(f64) -> f64) -> f64 {
    let h = end / 40_000.0;
    let panel = |t: f64| h / 6.0 * (f(t) + 4.0 * f(t + h / 2.0) + f(t + h));
    (0..40_000).map(|i| panel(f64::from(i) * h)).sum()
}

/// Erratum: γ is the rate, not the scale.
#[test]
fn gamma_timing() {
    let alpha = 2.5;
    let rate = 1.7;
    let (network, twin) = solve(timed(A, gamma(alpha, rate)));
    same(twin.r0, D * A);
    same(twin.generation_time, alpha / rate);
    same(twin.growth_rate, rate * ((D * A).powf(1.0 / alpha) - 1.0));
    same(network.r0, D * (1.0 - (-A).exp()));
}

/// Erratum: the factor γ / (z + γ) is raised to the power α.
#[test]
fn footnote_on_stability() {
    let rate = 1.7_f64;
    let z = 0.6;
    let density = |t: f64| (rate + z).powi(2) * t * (-(rate + z) * t).exp();
    let cdf = |t: f64| 1.0 - (1.0 + rate * t) * (-rate * t).exp();
    let mean_escape = integral(20.0, |t| density(t) * (-A * cdf(t)).exp());
    same(
        first_contacts(&timed(A, gamma(2.0, rate)), z),
        A * (rate / (z + rate)).powi(2) * mean_escape,
    );
}

#[test]
fn reed_frost() {
    let (network, twin) = solve(timed(A, Discrete::constant(4.0).unwrap()));
    same(network.generation_time, 4.0);
    same(twin.generation_time, 4.0);
    same(twin.growth_rate, (D * A).ln() / 4.0);
    same(network.growth_rate, (D * (1.0 - (-A).exp())).ln() / 4.0);
}

/// Erratum: the homogeneous equation has negative exponents, and r (v - u) on its right.
#[test]
fn heaviside() {
    let u = 0.5;
    let v = 2.0;
    let total = LAMBDA * (v - u);
    let (network, twin) = solve(timed(total, Histogram::uniform(u, v).unwrap()));
    let r = network.growth_rate.unwrap();
    let rh = twin.growth_rate.unwrap();
    let escape = (-total).exp();
    same(twin.generation_time, (u + v) / 2.0);
    same(D * total * ((-rh * u).exp() - (-rh * v).exp()), rh * (v - u));
    same(network.generation_time, 1.0 / LAMBDA + (u - v * escape) / (1.0 - escape));
    same(ETA / (LAMBDA + r) * ((-r * u).exp() - (-r * v).exp() * escape), 1.0);
}

#[test]
fn standard_sir_with_any_period() {
    // A period of 1 or 3, as likely as each other: E[I] = 2 and E[I²] = 5.
    let profile = Sir::new(LAMBDA, Discrete::new(&[1.0, 3.0], &[1.0, 1.0]).unwrap()).unwrap();
    let m = |z: f64| ((-z).exp() + (-3.0 * z).exp()) / 2.0;
    let slope = -((-LAMBDA).exp() + 3.0 * (-3.0 * LAMBDA).exp()) / 2.0;
    let interval = |z: f64| first_contacts(&profile, z) / first_contacts(&profile, 0.0);
    same(interval(0.4), LAMBDA / (LAMBDA + 0.4) * (1.0 - m(LAMBDA + 0.4)) / (1.0 - m(LAMBDA)));
    same(interval(-LAMBDA), LAMBDA * 2.0 / (1.0 - m(LAMBDA)));

    let (network, twin) = solve(profile);
    let rh = twin.growth_rate.unwrap();
    same(twin.generation_time, 5.0 / (2.0 * 2.0));
    same(twin.r0.unwrap() * (1.0 - m(rh)) / (rh * 2.0), 1.0);
    same(network.r0, D * (1.0 - m(LAMBDA)));
    same(network.generation_time, 1.0 / LAMBDA + slope / (1.0 - m(LAMBDA)));
}

#[test]
fn markovian_sir() {
    let recovery = 0.7;
    let by_period = solve(Sir::new(LAMBDA, gamma(1.0, recovery)).unwrap());
    let by_state = solve(compartments([State::new("I").rate(LAMBDA).recovery(recovery)]));
    for (network, twin) in [by_period, by_state] {
        same(twin.growth_rate, ETA - recovery);
        same(twin.growth_rate, (twin.r0.unwrap() - 1.0) / twin.generation_time.unwrap());
        same(network.r0, ETA / (LAMBDA + recovery));
        same(network.generation_time, 1.0 / (LAMBDA + recovery));
        same(network.growth_rate, (D - 1.0) * LAMBDA - recovery);
        same(network.growth_rate, (network.r0 - 1.0) / network.generation_time.unwrap());
    }
}

#[test]
fn gamma_period() {
    let alpha = 2.5;
    let rate = 1.7;
    let (network, twin) = solve(Sir::new(LAMBDA, gamma(alpha, rate)).unwrap());
    let escape = (rate / (rate + LAMBDA)).powf(alpha);
    same(twin.generation_time, (1.0 + alpha) / (2.0 * rate));
    same(network.generation_time, 1.0 / LAMBDA - alpha / (rate + LAMBDA) * escape / (1.0 - escape));
}

/// Erratum: the network's equation is in r, not z.
#[test]
fn constant_period() {
    let iota = 1.3;
    let (network, twin) = solve(Sir::new(LAMBDA, Discrete::constant(iota).unwrap()).unwrap());
    let r = network.growth_rate.unwrap();
    let rh = twin.growth_rate.unwrap();
    let escape = (-LAMBDA * iota).exp();
    same(twin.generation_time, iota / 2.0);
    same(twin.r0.unwrap() * (1.0 - (-rh * iota).exp()) / (rh * iota), 1.0);
    same(network.generation_time, 1.0 / LAMBDA - iota * escape / (1.0 - escape));
    same(
        network.r0 * LAMBDA / (LAMBDA + r) * (1.0 - (-(LAMBDA + r) * iota).exp()) / (1.0 - escape),
        1.0,
    );
}

/// Errata: Tg integrates t e^(+tQ), and Proposition 2 has η = d* λ where it prints λ.
#[test]
fn two_states_in_series() {
    let g1 = 0.6;
    let g2 = 1.9;
    let (network, twin) = solve(compartments([
        State::new("1").rate(LAMBDA).to("2", g1),
        State::new("2").rate(LAMBDA).recovery(g2),
    ]));
    let sum = g1 + g2;
    let l1 = LAMBDA + g1;
    let l2 = LAMBDA + g2;
    same(twin.r0, ETA * (1.0 / g1 + 1.0 / g2));
    same(twin.generation_time, 1.0 / g1 + 1.0 / g2 - 1.0 / sum);
    same(
        twin.growth_rate,
        (ETA - sum + ((g1 - g2).powi(2) + ETA * ETA + 2.0 * sum * ETA).sqrt()) / 2.0,
    );
    same(network.r0, D * (1.0 - g1 * g2 / (l1 * l2)));
    same(network.generation_time, 1.0 / l1 + 1.0 / l2 - 1.0 / (LAMBDA + sum));
    let root = ((ETA + g2 - g1).powi(2) + 4.0 * ETA * g1).sqrt();
    same(network.growth_rate, ((D - 2.0) * LAMBDA - sum + root) / 2.0);
}

#[test]
fn two_states_in_parallel() {
    let g1 = 0.6;
    let g2 = 1.9;
    let state = |name, recovery| State::new(name).start(0.5).rate(LAMBDA).recovery(recovery);
    let (network, twin) = solve(compartments([state("1", g1), state("2", g2)]));
    let sum = g1 + g2;
    let l1 = LAMBDA + g1;
    let l2 = LAMBDA + g2;
    let root = ETA.hypot(g1 - g2);
    same(twin.r0, ETA / 2.0 * (1.0 / g1 + 1.0 / g2));
    same(twin.generation_time, 1.0 / g1 + 1.0 / g2 - 2.0 / sum);
    same(twin.growth_rate, (ETA - sum + root) / 2.0);
    same(network.r0, ETA * (LAMBDA + sum / 2.0) / (l1 * l2));
    same(network.generation_time, 1.0 / l1 + 1.0 / l2 - 2.0 / (l1 + l2));
    same(network.growth_rate, ((D - 2.0) * LAMBDA - sum + root) / 2.0);
}

#[test]
fn seir() {
    let delta = 0.4;
    let g = 0.7;
    let (network, twin) = solve(compartments([
        State::new("E").to("I", delta),
        State::new("I").rate(LAMBDA).recovery(g),
    ]));
    let rh = twin.growth_rate.unwrap();
    let sum = LAMBDA + g + delta;
    same(twin.r0, ETA / g);
    same(twin.r0, (1.0 + rh / delta) * (1.0 + rh / g));
    same(twin.generation_time, 1.0 / delta + 1.0 / g);
    same(rh, (((g - delta).powi(2) + 4.0 * ETA * delta).sqrt() - (g + delta)) / 2.0);
    same(network.r0, ETA / (g + LAMBDA));
    same(network.generation_time, 1.0 / delta + 1.0 / (LAMBDA + g));
    same(
        network.growth_rate,
        ((sum * sum + 4.0 * delta * ((D - 1.0) * LAMBDA - g)).sqrt() - sum) / 2.0,
    );
}

/// Erratum: Proposition 4's third part needs a shape that is independent of the total.
#[test]
fn marshall_olkin() {
    let p = 1.0 / (A + 1.0);
    let later = |t: f64| p * (-t).exp() / (1.0 - (1.0 - p) * (-t).exp());
    let (network, _) = solve(timed(A, gamma(1.0, 1.0)).with_dispersion(1.0).unwrap());
    same(network.transmissibility, 1.0 - p);
    same(network.generation_time, integral(40.0, later));

    // An exponential period has the same total and the same mean profile, but not these intervals.
    let (by_period, _) = solve(Sir::new(A, gamma(1.0, 1.0)).unwrap());
    same(by_period.transmissibility, 1.0 - p);
    assert!(by_period.generation_time.unwrap() < 0.8 * network.generation_time.unwrap());
}

#[test]
fn erratum_a_root_need_not_exist() {
    let (network, twin) = solve(timed(0.2, LogNormal::from_mean_sd(5.0, 2.0).unwrap()));
    assert_eq!((network.growth_rate, twin.growth_rate), (None, None));
}

#[test]
fn erratum_more_infectivity_brings_the_first_contact_forward() {
    let mild = solve(timed(0.1, gamma(2.0, 2.0))).0;
    let fierce = solve(timed(5.0, gamma(2.0, 2.0))).0;
    assert!(fierce.generation_time.unwrap() < 0.5 * mild.generation_time.unwrap());
}

#[test]
fn erratum_a_network_is_slower_at_the_same_homogeneous_r0() {
    let (network, twin) = solve(timed(A, gamma(2.0, 2.0)));
    assert!(network.growth_rate.unwrap() < twin.growth_rate.unwrap());
}

#[test]
fn erratum_ignoring_the_network_can_understate_r0() {
    let profile = compartments([
        State::new("fierce").start(0.2).rate(20.0).recovery(1.0),
        State::new("mild").start(0.8).rate(0.1).recovery(0.1),
    ]);
    let solution = Model::on_network(Poisson::new(D).unwrap(), profile).solve().unwrap();
    let network = solution.network.unwrap();
    assert_close(network.generation_time, 3.402, 2e-4);
    same(solution.homogeneous.generation_time, 2.5);
    assert_close(network.approximate_growth_rate, 0.547, 1e-3);
    assert_close(network.growth_rate, 0.348, 2e-3);
    assert_close(network.apparent_r0, 1.526, 4e-4);
    assert!(solution.to_string().replace('\n', " ").contains("understate R0 by 14%"));
}
