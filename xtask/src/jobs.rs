//! The jobs on which speed is measured. `benches/scipy_peer.py` does the same ones, by the same names.

use std::hint::black_box;

use epigrowth::{
    Compartments, Delay, Error, Gamma, LogNormal, Model, Poisson, Sir, State, TimeVarying, Weibull,
};

/// Finding the growth rate of a model.
#[derive(Clone, Copy, Debug)]
pub struct Job {
    /// What is solved.
    pub name: &'static str,
    /// The delay's shape parameter, or the number of states.
    pub shape: f64,
    model: fn(shape: f64, infectivity: f64) -> Result<Model, Error>,
}

/// Every job is on Poisson degrees with this mean.
const MEAN_DEGREE: f64 = 3.0;

/// The jobs, with those of one name together.
pub const JOBS: [Job; 7] = [
    gamma_timing(0.5),
    gamma_timing(2.0),
    gamma_timing(10.0),
    Job {
        name: "weibull timing",
        shape: 2.826,
        model: |shape, total| timed(total, Weibull::from_shape_scale(shape, 1.0)?),
    },
    Job {
        name: "lognormal timing",
        shape: 0.5,
        model: |sdlog, total| timed(total, LogNormal::from_meanlog_sdlog(0.0, sdlog)?),
    },
    Job {
        name: "gamma period",
        shape: 2.0,
        model: |shape, rate| {
            let profile = Sir::new(rate, Gamma::from_shape_mean(shape, 1.0)?)?;
            Ok(Model::on_network(Poisson::new(MEAN_DEGREE)?, profile))
        },
    },
    Job { name: SERIES, shape: 1000.0, model: series },
];

/// The one job in which neither side's time includes building the model.
const SERIES: &str = "states in series";

fn series(count: f64, rate: f64) -> Result<Model, Error> {
    let state = |index: u32| match State::new(index.to_string()).rate(rate) {
        state if f64::from(index + 1) < count => state.to((index + 1).to_string(), count),
        last => last.recovery(count),
    };
    Ok(Model::on_network(
        Poisson::new(MEAN_DEGREE)?,
        Compartments::new((0..count as u32).map(state))?,
    ))
}

const fn gamma_timing(shape: f64) -> Job {
    let model = |shape, total| timed(total, Gamma::from_shape_mean(shape, 1.0)?);
    Job { name: "gamma timing", shape, model }
}

fn timed(total: f64, timing: impl Into<Delay>) -> Result<Model, Error> {
    Ok(Model::on_network(Poisson::new(MEAN_DEGREE)?, TimeVarying::new(total, timing)?))
}

/// The totals or rates to cycle through, so that no model repeats the one before.
pub fn infectivities() -> [f64; 16] {
    std::array::from_fn(|i| 0.725 + 0.01 * i as f64)
}

impl Job {
    /// A new model with this total or rate.
    ///
    /// # Errors
    ///
    /// If `infectivity` is not a valid one.
    pub fn model(&self, infectivity: f64) -> Result<Model, Error> {
        (self.model)(black_box(self.shape), black_box(infectivity))
    }

    /// The call that is timed. It builds a new model, finds its growth rate, and drops it.
    pub fn solver(self, infectivity: f64) -> impl Fn() -> Result<Option<f64>, Error> {
        let built = (self.name == SERIES).then(|| self.model(infectivity));
        move || match &built {
            Some(model) => model.as_ref().map_err(Error::clone)?.growth_rate(),
            None => self.model(infectivity)?.growth_rate(),
        }
    }
}
