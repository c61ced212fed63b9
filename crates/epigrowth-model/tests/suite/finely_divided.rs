//! Delays with thousands of bins and profiles with many parts, which take quicker routes, against plain sums.

use epigrowth_model::Model;
use epigrowth_monte_carlo::Trajectories;
use epigrowth_profile::{
    Contacts, Delay, Discrete, Histogram, Latent, Profile, Stage, Stages, TimeVarying,
};

use crate::{assert_close, on};

/// Numbers that spread evenly between 0.5 and 1.5, in no order.
fn uneven(index: usize) -> f64 {
    0.5 + ((index * index) as f64 * 0.618_033_988_749).fract()
}

/// The start and the probability of each of `count` bins.
fn bins(count: usize, width: f64) -> Vec<(f64, f64)> {
    let weight = |index: usize| uneven(index) * (-3.0 * index as f64 / count as f64).exp();
    let all: f64 = (0..count).map(weight).sum();
    (0..count).map(|index| (index as f64 * width, weight(index) / all)).collect()
}

/// With no `width`, each bin is a point at its start.
fn delay(bins: &[(f64, f64)], width: f64) -> Delay {
    let (mut times, weights): (Vec<f64>, Vec<f64>) = bins.iter().copied().unzip();
    if width == 0.0 {
        return Discrete::new(&times, &weights).unwrap().into();
    }
    times.push(times[times.len() - 1] + width);
    Histogram::new(&times, &weights).unwrap().into()
}

/// The chance that two uniform times from 0, of these widths, add up to at most `time`.
fn trapezium(time: f64, [one, other]: [f64; 2]) -> f64 {
    let ramp = |time: f64| time.max(0.0).powi(2) / 2.0;
    match time {
        ..0.0 => 0.0,
        _ if time >= one + other => 1.0,
        _ if one == 0.0 => time / other,
        _ => (ramp(time) - ramp(time - one) - ramp(time - other)) / (one * other),
    }
}

#[test]
fn two_fine_delays_add_up_as_their_bins_do() {
    let first = bins(1500, 0.007);
    let second = bins(2000, 0.01);
    for widths in [[0.007, 0.01], [0.0, 0.01], [0.0, 0.0]] {
        let profile = TimeVarying::new(1.0, delay(&second, widths[1])).unwrap();
        let intervals =
            Model::homogeneous(Latent::new(delay(&first, widths[0]), profile)).intervals().unwrap();
        for time in [0.0125, 1.2345, 7.7777, 10.5005, 25.0001] {
            let after = |&(start, chance): &(f64, f64)| {
                let part =
                    |&(own, share): &(f64, f64)| share * trapezium(time - start - own, widths);
                chance * second.iter().map(part).sum::<f64>()
            };
            let error = intervals.generation().at(time) - first.iter().map(after).sum::<f64>();
            assert!(error.abs() < 2e-8, "{widths:?} at {time}: {error:e}");
        }
    }
}

#[test]
fn the_intervals_of_twenty_uniform_stages_have_the_transform_of_the_profile() {
    let stage = |index: usize| {
        let duration = Histogram::uniform(0.2 * uneven(index), 0.7 * uneven(index + 50)).unwrap();
        let stage = Stage::new(index.to_string(), duration).rate(0.05 * uneven(index + 100));
        if index < 19 { stage.next((index + 1).to_string(), 0.95) } else { stage }
    };
    let model = on(4.0, Stages::new((0..20).map(stage)).unwrap());
    let intervals = model.intervals().unwrap();
    let discounted = |rate| model.discounted_r0(Contacts::First, rate).unwrap().unwrap();
    for rate in [0.3, 3.0] {
        // By parts, the transform is ∫ z e^(-zt) F(t) dt, and F is 1 from a time of 25 on.
        let times = (0..1_000_000).map(|step| (f64::from(step) + 0.5) * 25e-6);
        let sum: f64 =
            times.map(|time| (-rate * time).exp() * intervals.generation().at(time)).sum();
        assert_close(
            rate * 25e-6 * sum + (-25.0 * rate).exp(),
            discounted(rate) / discounted(0.0),
            1e-7,
        );
    }
}

#[test]
fn many_trajectories_at_another_scale_are_those_with_their_rates_scaled() {
    for latent in [0.0, 2.0, 300.0] {
        let scaled = |scale: f64| {
            let curve = |own: usize| {
                let point = move |index: usize| {
                    let rate =
                        if index == own % 3 { 0.0 } else { 0.1 * scale * uneven(7 * own + index) };
                    [latent + index as f64 * uneven(own), rate]
                };
                (0..8).map(point)
            };
            Trajectories::new((0..30).map(curve)).unwrap()
        };
        let plain = scaled(1.0);
        for scale in [1e-6, 0.4, 3.0, 1e3] {
            let by_hand = scaled(scale);
            for of in [Contacts::First, Contacts::All] {
                for z in [-2.0, -0.1, 0.0, 0.3, 2.0, 50.0] {
                    let at = |profile: &Trajectories, scale| {
                        profile.transform(of, scale).unwrap().at(z.into()).unwrap()
                    };
                    let found = at(&plain, scale);
                    let expected = at(&by_hand, 1.0);
                    let error = (found.ln_value() - expected.ln_value())
                        / expected.ln_value().abs().max(1.0);
                    assert!(error.abs() < 1e-10, "{latent}, {scale}, {of:?}, {z}: {error:e}");
                    assert_close(found.mean(), expected.mean(), 1e-9);
                }
            }
        }
    }
}
