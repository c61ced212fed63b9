//! Random models over wide ranges, from a fixed seed. `PROPTEST_CASES` sets how many.

use std::sync::Arc;

use epigrowth_model::Model;
use epigrowth_phase_type::{Compartments, State};
use epigrowth_profile::{
    Delay, Discrete, Gamma, Histogram, Latent, LogNormal, Profile, Sir, Stage, Stages, TimeVarying,
    Weibull,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub(crate) fn config() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(2015),
        failure_persistence: None,
        max_global_rejects: u32::MAX,
        ..Default::default()
    }
}

pub(crate) fn log_uniform(low: f64, high: f64) -> impl Strategy<Value = f64> {
    (low.ln()..high.ln()).prop_map(f64::exp)
}

pub(crate) fn total() -> impl Strategy<Value = f64> {
    prop_oneof![log_uniform(1e-6, 200.0), log_uniform(0.1, 200.0)]
}

pub(crate) fn dispersion() -> impl Strategy<Value = f64> {
    prop_oneof![Just(f64::INFINITY), log_uniform(0.05, 50.0)]
}

/// An R0 to aim for: any, an everyday one, or one next to the threshold.
pub(crate) fn r0() -> impl Strategy<Value = f64> {
    let near = |sign: f64| log_uniform(1e-9, 0.1).prop_map(move |gap| 1.0 + sign * gap);
    prop_oneof![3 => log_uniform(1e-4, 1e4), 5 => log_uniform(0.3, 20.0), 1 => near(1.0), 1 => near(-1.0)]
}

/// A delay whose times are of order 1, in a form that the tests can compute with themselves.
#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Gamma(f64),
    Weibull(f64),
    LogNormal(f64),
    /// Pairs of a bin's width and its weight, from a first edge.
    Histogram(f64, Vec<(f64, f64)>),
    Discrete(Vec<(f64, f64)>),
}

pub(crate) fn continuous_shape() -> impl Strategy<Value = Shape> {
    let shape = || prop_oneof![log_uniform(0.05, 5000.0), log_uniform(0.3, 20.0)];
    let start = prop_oneof![Just(0.0), 0.0..2.0];
    prop_oneof![
        3 => shape().prop_map(Shape::Gamma),
        3 => shape().prop_map(Shape::Weibull),
        3 => log_uniform(0.002, 3.0).prop_map(Shape::LogNormal),
        1 => (start, pairs()).prop_map(|(start, bins)| Shape::Histogram(start, bins)),
    ]
}

pub(crate) fn shape() -> impl Strategy<Value = Shape> {
    prop_oneof![8 => continuous_shape(), 1 => pairs().prop_map(Shape::Discrete)]
}

fn pairs() -> impl Strategy<Value = Vec<(f64, f64)>> {
    prop::collection::vec((log_uniform(0.01, 10.0), log_uniform(1e-3, 1.0)), 1..5)
}

impl Shape {
    /// The delay with all its times multiplied by `unit`.
    pub(crate) fn delay(&self, unit: f64) -> Delay {
        let weights = |pairs: &[(f64, f64)]| pairs.iter().map(|pair| pair.1).collect::<Vec<_>>();
        let in_units = |times: Vec<f64>| times.iter().map(|time| time * unit).collect::<Vec<_>>();
        match self {
            Self::Gamma(shape) => Gamma::from_shape_mean(*shape, unit).unwrap().into(),
            Self::Weibull(shape) => Weibull::from_shape_scale(*shape, unit).unwrap().into(),
            Self::LogNormal(sdlog) => {
                LogNormal::from_meanlog_sdlog(unit.ln(), *sdlog).unwrap().into()
            }
            Self::Histogram(_, bins) => {
                Histogram::new(&in_units(self.edges()), &weights(bins)).unwrap().into()
            }
            Self::Discrete(atoms) => {
                let times = in_units(atoms.iter().map(|atom| atom.0).collect());
                Discrete::new(&times, &weights(atoms)).unwrap().into()
            }
        }
    }

    /// A histogram's edges. Other shapes have none.
    pub(crate) fn edges(&self) -> Vec<f64> {
        let Self::Histogram(start, bins) = self else { return Vec::new() };
        let mut edges = vec![*start];
        bins.iter().for_each(|bin| edges.push(edges[edges.len() - 1] + bin.0));
        edges
    }
}

/// Two to five states that all recover, with moves at random, and so often with loops.
pub(crate) fn states() -> impl Strategy<Value = Vec<State>> {
    let sometimes = || prop_oneof![Just(0.0), log_uniform(0.05, 5.0)];
    let state = (sometimes(), log_uniform(0.05, 5.0), prop::collection::vec(sometimes(), 5));
    prop::collection::vec(state, 2..=5).prop_map(|rows| {
        let count = rows.len();
        let state = |(i, (rate, recovery, moves)): (usize, (f64, f64, Vec<f64>))| {
            let rate = if i == 1 { rate + 0.1 } else { rate };
            let start = [0.7, 0.3].get(i).copied().unwrap_or(0.0);
            let state = State::new(i.to_string()).start(start).rate(rate).recovery(recovery);
            (0..count).filter(|&j| j != i).fold(state, |state, j| state.to(j.to_string(), moves[j]))
        };
        rows.into_iter().enumerate().map(state).collect()
    })
}

/// A shape of the kind that people fit to data.
pub(crate) fn everyday_shape() -> impl Strategy<Value = Shape> {
    prop_oneof![
        log_uniform(0.4, 30.0).prop_map(Shape::Gamma),
        log_uniform(0.6, 8.0).prop_map(Shape::Weibull),
        log_uniform(0.1, 1.2).prop_map(Shape::LogNormal),
        (0.0..2.0, pairs()).prop_map(|(start, bins)| Shape::Histogram(start, bins)),
        pairs().prop_map(Shape::Discrete),
    ]
}

/// A profile of any kind, with about one contact along each edge.
pub(crate) fn everyday_profile() -> impl Strategy<Value = Arc<dyn Profile>> {
    fn shared(profile: impl Profile + 'static) -> Arc<dyn Profile> {
        Arc::new(profile)
    }
    let delay = || everyday_shape().prop_map(|shape| shape.delay(1.0));
    let timed = (delay(), dispersion()).prop_map(|(timing, dispersion)| {
        shared(TimeVarying::new(1.0, timing).unwrap().with_dispersion(dispersion).unwrap())
    });
    let sir = delay().prop_map(|period| shared(Sir::new(1.0 / period.mean(), period).unwrap()));
    let simple = prop_oneof![timed, sir].boxed();
    let stages = ([delay(), delay(), delay()], 0.0..1.0, 0.0..1.0).prop_map(
        |([early, ill, silent], rate, chance)| {
            let early = Stage::new("early", early)
                .rate(rate)
                .next("ill", chance)
                .next("silent", 1.0 - chance);
            shared(
                Stages::new([
                    early,
                    Stage::new("ill", ill).rate(1.0).last(),
                    Stage::new("silent", silent).rate(0.2),
                ])
                .unwrap(),
            )
        },
    );
    prop_oneof![
        2 => simple.clone(),
        1 => (delay(), simple).prop_map(|(latent, profile)| shared(Latent::new(latent, profile))),
        1 => states().prop_map(|states| shared(Compartments::new(states).unwrap())),
        1 => stages,
    ]
}

/// A time-varying or SIR profile, perhaps after a latent delay.
#[derive(Clone, Debug)]
pub(crate) struct Infection {
    pub(crate) shape: Shape,
    pub(crate) total: f64,
    /// None for an infectious period.
    pub(crate) dispersion: Option<f64>,
    pub(crate) latent: Option<Shape>,
}

pub(crate) fn infection() -> impl Strategy<Value = Infection> {
    (
        shape(),
        total(),
        prop::option::weighted(0.6, dispersion()),
        prop::option::weighted(0.3, shape()),
    )
        .prop_map(|(shape, total, dispersion, latent)| Infection {
            shape,
            total,
            dispersion,
            latent,
        })
}

impl Infection {
    pub(crate) fn profile(&self, unit: f64) -> Latent<Arc<dyn Profile>> {
        let delay = self.shape.delay(unit);
        let never = || Discrete::constant(0.0).unwrap().into();
        let profile: Arc<dyn Profile> = match self.dispersion {
            Some(dispersion) => Arc::new(
                TimeVarying::new(self.total, delay).unwrap().with_dispersion(dispersion).unwrap(),
            ),
            None => Arc::new(Sir::new(self.total / delay.mean(), delay).unwrap()),
        };
        Latent::new(self.latent.as_ref().map_or_else(never, |shape| shape.delay(unit)), profile)
    }

    pub(crate) fn on(&self, degree: f64, unit: f64) -> Model {
        crate::on(degree, self.profile(unit))
    }

    /// The mean degree at which R0 is `r0`.
    pub(crate) fn degree_for(&self, r0: f64) -> f64 {
        r0 / self.on(3.0, 1.0).solve().unwrap().network.unwrap().transmissibility
    }
}
