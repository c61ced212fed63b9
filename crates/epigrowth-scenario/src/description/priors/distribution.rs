//! The kinds of prior: those of a delay, and a few that suit other numbers.

use std::sync::LazyLock;

use epigrowth_model::Error;
use epigrowth_profile::Delay;

use crate::description::fields::Fields;
use crate::description::kind::{self, Fault, Key, Kind, Unit};
use crate::description::{Node, delays};

/// The distribution of one uncertain number.
#[derive(Clone, Debug)]
pub struct Distribution(Family);

#[derive(Clone, Debug)]
enum Family {
    Uniform {
        min: f64,
        max: f64,
    },
    /// Its bounds are logarithms.
    LogUniform {
        min: f64,
        max: f64,
    },
    Normal {
        mean: f64,
        sd: f64,
    },
    Beta {
        a: f64,
        b: f64,
    },
    Delay(Delay),
}

const BOUNDS: &[Key] = &[("min", Unit::Plain), ("max", Unit::Plain)];
const MOMENTS: &[Key] = &[("mean", Unit::Plain), ("sd", Unit::Plain)];
const OF_BETA: &[Key] =
    &[("mean", Unit::Plain), ("sd", Unit::Plain), ("a", Unit::Plain), ("b", Unit::Plain)];

static KINDS: LazyLock<Vec<Kind<Family>>> = LazyLock::new(|| {
    let own = [
        Kind::new("normal", MOMENTS, normal),
        Kind::new("uniform", BOUNDS, |fields| {
            bounds(fields).map(|[min, max]| Family::Uniform { min, max })
        }),
        Kind::new("log-uniform", BOUNDS, log_uniform),
        Kind::new("beta", OF_BETA, beta).with_forms(&[&["mean", "sd"], &["a", "b"]]),
    ];
    let of_delays = delays::KINDS.iter().filter(|kind| kind.name != "uniform");
    let of_delays = of_delays
        .map(|kind| kind.with_build(|fields| delays::construct(fields).map(Family::Delay)));
    own.into_iter().chain(of_delays).collect()
});

impl Distribution {
    pub(super) fn read(node: &Node, path: &str) -> Result<Self, Error> {
        let example =
            r#"{ kind = "normal", mean = 5, sd = 0.4 }, or normal(mean=5, sd=0.4) in an override"#;
        kind::build(node, path, &KINDS, example).map(Self)
    }

    /// The value that this `share` of the distribution lies below.
    pub fn quantile(&self, share: f64) -> f64 {
        match self.0 {
            Family::Uniform { min, max } => min + share * (max - min),
            Family::LogUniform { min, max } => (min + share * (max - min)).exp(),
            Family::Normal { mean, sd } => mean + sd * xsf::ndtri(share),
            Family::Beta { a, b } => xsf::betaincinv(a, b, share),
            Family::Delay(ref delay) => delay.quantile(share),
        }
    }

    /// The share of the distribution that lies at or below a value.
    pub fn cdf(&self, value: f64) -> f64 {
        match self.0 {
            Family::Uniform { min, max } => ((value - min) / (max - min)).clamp(0.0, 1.0),
            Family::LogUniform { min, max } => {
                ((value.max(0.0).ln() - min) / (max - min)).clamp(0.0, 1.0)
            }
            Family::Normal { mean, sd } => xsf::ndtr((value - mean) / sd),
            Family::Beta { a, b } => xsf::betainc(a, b, value.clamp(0.0, 1.0)),
            Family::Delay(ref delay) => delay.cdf(value),
        }
    }

    /// The logarithm of the density at a value, but for a constant.
    pub fn ln_density(&self, value: f64) -> f64 {
        /// The share of a value over which the slope of a delay's cdf is taken.
        const STEP: f64 = 1e-4;
        match self.0 {
            Family::Uniform { min, max } if (min..=max).contains(&value) => 0.0,
            Family::LogUniform { min, max } if (min..=max).contains(&value.ln()) => -value.ln(),
            Family::Normal { mean, sd } => -((value - mean) / sd).powi(2) / 2.0,
            Family::Beta { a, b } if 0.0 < value && value < 1.0 => {
                (a - 1.0) * value.ln() + (b - 1.0) * (-value).ln_1p()
            }
            Family::Delay(ref delay) if value > 0.0 => {
                ((delay.cdf((1.0 + STEP) * value) - delay.cdf((1.0 - STEP) * value)).max(0.0)
                    / value)
                    .ln()
            }
            _ => f64::NEG_INFINITY,
        }
    }

    /// Whether the distribution lies between two bounds.
    pub fn is_bounded(&self) -> bool {
        matches!(self.0, Family::Uniform { .. } | Family::LogUniform { .. } | Family::Beta { .. })
    }

    /// Whether no value is negative.
    pub fn is_positive(&self) -> bool {
        self.cdf(0.0) == 0.0 && !matches!(self.0, Family::Normal { .. })
    }

    /// Whether the distribution has a density, with no point masses.
    pub fn is_continuous(&self) -> bool {
        [0.113, 0.307, 0.503, 0.709, 0.907]
            .into_iter()
            .all(|share| (self.cdf(self.quantile(share)) - share).abs() < 1e-5)
    }

    /// Whether it has only one value.
    pub fn is_constant(&self) -> bool {
        self.quantile(1e-9) == self.quantile(1.0 - 1e-9)
    }
}

/// The number at a key, which must be finite and `is_valid`, as the `rule` says.
fn parameter(
    fields: &Fields<'_>,
    key: &'static str,
    rule: &str,
    is_valid: impl Fn(f64) -> bool,
) -> Result<f64, Fault> {
    match fields.number(key)? {
        value if value.abs() < 1e100 && is_valid(value) => Ok(value),
        value => Err(Fault::Parameter {
            key,
            message: format!("{key} must be a finite number{rule}, got {value}"),
        }),
    }
}

fn positive(fields: &Fields<'_>, key: &'static str) -> Result<f64, Fault> {
    parameter(fields, key, " above 0", |value| value > 0.0)
}

fn bounds(fields: &Fields<'_>) -> Result<[f64; 2], Fault> {
    let min = parameter(fields, "min", "", |_| true)?;
    Ok([min, parameter(fields, "max", " above min", |max| max > min)?])
}

fn normal(fields: &Fields<'_>) -> Result<Family, Fault> {
    Ok(Family::Normal {
        mean: parameter(fields, "mean", "", |_| true)?,
        sd: positive(fields, "sd")?,
    })
}

fn log_uniform(fields: &Fields<'_>) -> Result<Family, Fault> {
    positive(fields, "min")?;
    let [min, max] = bounds(fields)?.map(f64::ln);
    Ok(Family::LogUniform { min, max })
}

fn beta(fields: &Fields<'_>) -> Result<Family, Fault> {
    if fields.form() == ["a", "b"] {
        return Ok(Family::Beta { a: positive(fields, "a")?, b: positive(fields, "b")? });
    }
    let mean = parameter(fields, "mean", " between 0 and 1", |mean| 0.0 < mean && mean < 1.0)?;
    let most = (mean * (1.0 - mean)).sqrt();
    let rule = format!(" between 0 and {}, at this mean", epigrowth_text::significant(most, 3));
    let size = (most / parameter(fields, "sd", &rule, |sd| 0.0 < sd && sd < most)?).powi(2) - 1.0;
    Ok(Family::Beta { a: mean * size, b: (1.0 - mean) * size })
}

#[test]
fn each_density_is_the_slope_of_its_cdf_and_each_quantile_its_inverse() {
    let gamma = epigrowth_profile::Gamma::from_mean_sd(5.0, 2.0).unwrap();
    for family in [
        Family::Uniform { min: -1.0, max: 3.0 },
        Family::LogUniform { min: 0.0, max: 5.0 },
        Family::Normal { mean: 2.0, sd: 3.0 },
        Family::Beta { a: 0.7, b: 4.0 },
        Family::Delay(gamma.into()),
    ] {
        let own = Distribution(family);
        let constant = |share: f64| {
            let width = own.quantile(share + 1e-4) - own.quantile(share - 1e-4);
            own.ln_density(own.quantile(share)) + width.ln()
        };
        assert!(own.is_continuous() && (constant(0.1) - constant(0.8)).abs() < 1e-5, "{own:?}");
    }
}
