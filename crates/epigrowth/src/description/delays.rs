//! The kinds of delay.

use super::Node;
use super::fields::{Fault, Fields, Kind};
use crate::{Delay, Discrete, Error, Gamma, Histogram, InvalidProfile, LogNormal, Weibull};

pub(super) fn build(node: &Node, path: &str) -> Result<Delay, Error> {
    let example = r#"{ kind = "gamma", mean = 5, sd = 2 }, or gamma(mean=5, sd=2) in an override"#;
    Fields::dispatch(node, path, KINDS, example)
}

const KINDS: &[Kind<Delay>] = &[
    Kind {
        name: "constant",
        keys: &["value"],
        build: |f| Ok(Discrete::constant(f.number("value")?)?.into()),
    },
    Kind {
        name: "exponential",
        keys: &["mean", "rate"],
        build: |f| match f.choose(&[&["mean"], &["rate"]])? {
            0 => Ok(Gamma::exponential_from_mean(f.number("mean")?)?.into()),
            _ => Ok(Gamma::exponential_from_rate(f.number("rate")?)?.into()),
        },
    },
    Kind { name: "gamma", keys: &["mean", "sd", "shape", "rate", "scale"], build: gamma },
    Kind {
        name: "weibull",
        keys: &["shape", "scale", "mean", "sd"],
        build: |f| {
            let forms = [["shape", "scale"], ["mean", "sd"]];
            from_pair(f, forms, [Weibull::from_shape_scale, Weibull::from_mean_sd])
        },
    },
    Kind {
        name: "lognormal",
        keys: &["meanlog", "sdlog", "mean", "sd"],
        build: |f| {
            let forms = [["meanlog", "sdlog"], ["mean", "sd"]];
            from_pair(f, forms, [LogNormal::from_meanlog_sdlog, LogNormal::from_mean_sd])
        },
    },
    Kind {
        name: "uniform",
        keys: &["min", "max"],
        build: |f| Ok(Histogram::uniform(f.number("min")?, f.number("max")?)?.into()),
    },
    Kind {
        name: "histogram",
        keys: &["edges", "weights"],
        build: |f| Ok(Histogram::new(&f.numbers("edges")?, &f.numbers("weights")?)?.into()),
    },
    Kind {
        name: "discrete",
        keys: &["times", "weights"],
        build: |f| Ok(Discrete::new(&f.numbers("times")?, &f.numbers("weights")?)?.into()),
    },
];

type Constructor<D> = fn(f64, f64) -> Result<D, InvalidProfile>;

/// Calls the constructor for whichever pair of keys the table has.
fn from_pair<D: Into<Delay>, const N: usize>(
    fields: &Fields<'_>,
    forms: [[&str; 2]; N],
    constructors: [Constructor<D>; N],
) -> Result<Delay, Fault> {
    let form = fields.choose(&forms.each_ref().map(|pair| &pair[..]))?;
    let [first, second] = forms[form];
    Ok(constructors[form](fields.number(first)?, fields.number(second)?)?.into())
}

fn gamma(fields: &Fields<'_>) -> Result<Delay, Fault> {
    /// The limit of a gamma with this mean, as its spread vanishes.
    fn constant(mean: f64) -> Result<Delay, InvalidProfile> {
        Gamma::exponential_from_mean(mean)?;
        Ok(Discrete::constant(mean)?.into())
    }
    let forms = [["mean", "sd"], ["shape", "mean"], ["shape", "rate"], ["shape", "scale"]];
    let constructors: [Constructor<Delay>; 4] = [
        |mean, sd| match sd {
            0.0 => constant(mean),
            _ => Gamma::from_mean_sd(mean, sd).map(Delay::from),
        },
        |shape, mean| match shape {
            f64::INFINITY => constant(mean),
            _ => Gamma::from_shape_mean(shape, mean).map(Delay::from),
        },
        |shape, rate| Gamma::from_shape_rate(shape, rate).map(Delay::from),
        |shape, scale| Gamma::from_shape_scale(shape, scale).map(Delay::from),
    ];
    from_pair(fields, forms, constructors)
}
