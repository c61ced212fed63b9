//! The kinds of delay.

use super::Node;
use super::fields::Fields;
use super::kind::Unit::{LnTime, PerTime, Plain, PointMasses, Time};
use super::kind::{Fault, Forms, Kind};
use crate::{
    Delay, Discrete, Error, Gamma, Histogram, InvalidProfile, LogNormal, TimeUnit, Weibull,
};

pub(super) fn build(node: &Node, path: &str) -> Result<Delay, Error> {
    let example = r#"{ kind = "gamma", mean = 5, sd = 2 }, or gamma(mean=5, sd=2) in an override"#;
    Fields::dispatch(node, path, KINDS, example)
}

pub(super) const KINDS: &[Kind<Delay>] = &[
    Kind::new("constant", &[("value", Time)], |f| {
        Ok(Discrete::constant(f.number("value")?)?.into())
    }),
    Kind::new("exponential", &[("mean", Time), ("rate", PerTime)], exponential)
        .with_forms(&[&["mean"], &["rate"]]),
    Kind::new(
        "gamma",
        &[("mean", Time), ("sd", Time), ("shape", Plain), ("rate", PerTime), ("scale", Time)],
        gamma,
    )
    .with_forms(GAMMA),
    Kind::new("weibull", &[("shape", Plain), ("scale", Time), ("mean", Time), ("sd", Time)], |f| {
        from_pair(f, WEIBULL, &[Weibull::from_shape_scale, Weibull::from_mean_sd])
    })
    .with_forms(WEIBULL),
    Kind::new(
        "lognormal",
        &[("meanlog", LnTime), ("sdlog", Plain), ("mean", Time), ("sd", Time)],
        |f| from_pair(f, LOG_NORMAL, &[LogNormal::from_meanlog_sdlog, LogNormal::from_mean_sd]),
    )
    .with_forms(LOG_NORMAL),
    Kind::new("uniform", &[("min", Time), ("max", Time)], |f| {
        Ok(Histogram::uniform(f.number("min")?, f.number("max")?)?.into())
    }),
    Kind::new("histogram", &[("edges", Time), ("weights", Plain)], |f| {
        Ok(Histogram::new(&f.numbers("edges")?, &f.numbers("weights")?)?.into())
    }),
    Kind::new("discrete", &[("times", Time), ("weights", Plain), ("file", PointMasses)], discrete)
        .with_forms(&[&["times", "weights"], &["file"]]),
];

const GAMMA: Forms =
    &[&["mean", "sd"], &["shape", "mean"], &["shape", "rate"], &["shape", "scale"]];
const WEIBULL: Forms = &[&["shape", "scale"], &["mean", "sd"]];
const LOG_NORMAL: Forms = &[&["meanlog", "sdlog"], &["mean", "sd"]];

/// Refuses any file of a delay, at or under `node`, whose header names a unit other than the model's.
pub(super) fn check_files(node: &Node, unit: TimeUnit) -> Result<(), Error> {
    let is_discrete = node.kind() == Some("discrete");
    let Some(file) = node.get("file").filter(|_| is_discrete) else {
        return node.children().try_for_each(|child| check_files(child, unit));
    };
    match Fields::of(node, "")?.point_masses().ok().and_then(|file| file.unit) {
        Some(other) if other != unit => Err(file.fault(format!(
            "this file has times in {other}s, but the model's are in {unit}s; convert them, or set time_unit"
        ))),
        _ => Ok(()),
    }
}

type Constructor<D> = fn(f64, f64) -> Result<D, InvalidProfile>;

/// Calls the constructor for whichever pair of keys the table has.
fn from_pair<D: Into<Delay>>(
    fields: &Fields<'_>,
    forms: Forms,
    constructors: &[Constructor<D>],
) -> Result<Delay, Fault> {
    let (keys, construct) = (forms[fields.form()], constructors[fields.form()]);
    Ok(construct(fields.number(keys[0])?, fields.number(keys[1])?)?.into())
}

fn exponential(fields: &Fields<'_>) -> Result<Delay, Fault> {
    Ok(Delay::from(match fields.form() {
        0 => Gamma::exponential_from_mean(fields.number("mean")?)?,
        _ => Gamma::exponential_from_rate(fields.number("rate")?)?,
    }))
}

fn discrete(fields: &Fields<'_>) -> Result<Delay, Fault> {
    Ok(Delay::from(match fields.form() {
        0 => Discrete::new(&fields.numbers("times")?, &fields.numbers("weights")?)?,
        _ => {
            let file = fields.point_masses()?;
            Discrete::new(&file.times, &file.weights)?
        }
    }))
}

fn gamma(fields: &Fields<'_>) -> Result<Delay, Fault> {
    let constructors: [Constructor<Delay>; 4] = [
        |mean, sd| match sd {
            0.0 => Gamma::or_constant(f64::INFINITY, mean),
            _ => Gamma::from_mean_sd(mean, sd).map(Delay::from),
        },
        Gamma::or_constant,
        |shape, rate| Gamma::from_shape_rate(shape, rate).map(Delay::from),
        |shape, scale| Gamma::from_shape_scale(shape, scale).map(Delay::from),
    ];
    from_pair(fields, GAMMA, &constructors)
}
