//! The kinds of `[network]`.

use super::Node;
use super::fields::{Fields, Kind};
use crate::{
    DegreeMoments, DegreeTable, Error, NegativeBinomial, Network, Poisson, PowerLaw, Regular,
};

pub(super) fn build(node: &Node) -> Result<Network, Error> {
    Fields::dispatch(
        node,
        "network",
        KINDS,
        r#"{ kind = "poisson", mean = 6 }, or poisson(mean=6) in an override"#,
    )
}

const KINDS: &[Kind<Network>] = &[
    Kind {
        name: "regular",
        keys: &["degree"],
        build: |f| Ok(Regular::new(f.whole_number("degree")?)?.into()),
    },
    Kind {
        name: "poisson",
        keys: &["mean"],
        build: |f| Ok(Poisson::new(f.number("mean")?)?.into()),
    },
    Kind {
        name: "geometric",
        keys: &["mean"],
        build: |f| Ok(NegativeBinomial::geometric(f.number("mean")?)?.into()),
    },
    Kind {
        name: "negative-binomial",
        keys: &["mean", "variance", "dispersion"],
        build: |f| {
            let mean = f.number("mean")?;
            let degrees = match f.choose(&[&["variance"], &["dispersion"]])? {
                0 => NegativeBinomial::from_mean_variance(mean, f.number("variance")?),
                _ => NegativeBinomial::from_mean_dispersion(mean, f.number("dispersion")?),
            };
            Ok(degrees?.into())
        },
    },
    Kind {
        name: "power-law",
        keys: &["exponent", "min", "max", "cutoff"],
        build: |f| {
            let min = f.optional_whole_number("min")?.unwrap_or(1);
            let (max, cutoff) = (f.optional_whole_number("max")?, f.optional_number("cutoff")?);
            Ok(PowerLaw::new(f.number("exponent")?, min, max, cutoff)?.into())
        },
    },
    Kind {
        name: "table",
        keys: &["degrees", "weights"],
        build: |f| {
            Ok(DegreeTable::new(&f.whole_numbers("degrees")?, &f.numbers("weights")?)?.into())
        },
    },
    Kind {
        name: "moments",
        keys: &["mean", "variance"],
        build: |f| Ok(DegreeMoments::new(f.number("mean")?, f.number("variance")?)?.into()),
    },
];
