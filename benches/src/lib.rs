//! The jobs on which speed is measured. `scipy_peer.py` does the same ones, by the same names.

use std::hint::black_box;

use epigrowth::{Delay, Error, Gamma, LogNormal, Model, Poisson, Sir, TimeVarying, Weibull};

/// Building a model and finding its growth rate.
#[derive(Clone, Copy, Debug)]
pub struct Job {
    /// What is solved.
    pub name: &'static str,
    /// The delay's shape parameter.
    pub shape: f64,
    model: fn(shape: f64, infectivity: f64) -> Result<Model, Error>,
}

/// Every job is on Poisson degrees with this mean.
const MEAN_DEGREE: f64 = 3.0;

/// The jobs, with those of one name together.
pub const JOBS: [Job; 6] = [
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
];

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

    /// Builds a new model, finds its growth rate, and drops it.
    ///
    /// # Errors
    ///
    /// If `infectivity` is not a valid one, or the model cannot be solved.
    pub fn run(&self, infectivity: f64) -> Result<Option<f64>, Error> {
        self.model(infectivity)?.growth_rate()
    }
}
