//! r against the mean degree, when homogeneous mixing would give 0.5.

use anyhow::Result;
use epigrowth::Quantity::{GrowthRate, MeanDegree};
use epigrowth::{InvalidDegrees, NegativeBinomial, Network, Poisson, Regular, Target};
use epigrowth_plot::{Colour, Dash, Panel, Scale, Series};

use super::family::{Family, SHAPES};
use super::sheet::{Detail, Line, Plot, Sheet};

type Degrees = fn(f64) -> Result<Network, InvalidDegrees>;

const NETWORKS: [(&str, Dash, Degrees); 4] = [
    ("regular", Dash::Solid, |mean| Regular::new(mean as u64).map(Into::into)),
    ("Poisson", Dash::Dashed, |mean| Poisson::new(mean).map(Into::into)),
    ("geometric", Dash::DashDot, |mean| NegativeBinomial::geometric(mean).map(Into::into)),
    ("negative binomial", Dash::Dotted, |mean| {
        NegativeBinomial::from_mean_variance(mean, 5.0 * mean).map(Into::into)
    }),
];
const RATE: f64 = 0.5;
const ENDS: [f64; 2] = [2.0, 10.0];

pub(super) fn sheet(detail: Detail) -> Result<Sheet> {
    let levels = [(Colour::Black, RATE), (Colour::Grey, 0.0)]
        .map(|(colour, rate)| Series::line(colour, ENDS.map(|mean| [mean, rate])));
    let frame =
        Panel::new(Scale::new("mean degree"), Scale::new("growth rate").from(-0.15).to(0.53))
            .with(levels);
    let mut plot = Plot::new("homogeneous mixing gives 0.5", frame);
    for (name, dash, degrees) in NETWORKS {
        let mut means = detail.between(ENDS[0], ENDS[1]);
        if name == "regular" {
            means.iter_mut().for_each(|mean| *mean = mean.round());
            means.dedup();
        }
        for shape in SHAPES {
            let solve = |&mean| {
                Family::Period.solve(
                    Some(&degrees(mean)?),
                    shape,
                    [Target::HomogeneousGrowthRate(RATE)],
                )
            };
            plot.trace(
                Line { name, dash, axes: [MeanDegree, GrowthRate] },
                shape,
                &means.iter().map(solve).collect::<Result<Vec<_>>>()?,
            )?;
        }
    }
    Ok(Sheet {
        name: "degrees",
        title: "A gamma infectious period with mean 1, on four kinds of network",
        columns: 1,
        size: 1.8,
        plots: vec![plot],
    })
}
