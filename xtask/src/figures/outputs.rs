//! Tg, R0 and r against the homogeneous R0, on three networks of mean degree 3.

use anyhow::Result;
use epigrowth::Quantity::{ApproximateGrowthRate, GenerationTime, GrowthRate, HomogeneousR0, R0};
use epigrowth::{NegativeBinomial, Network, Poisson, Regular, Target};
use epigrowth_plot::{Dash, Panel, Scale, Series};

use super::family::{Family, SHAPES, value};
use super::sheet::{Detail, Line, Plot, Sheet, colour, guide};

const HIGHEST: f64 = 4.0;

pub(super) fn sheet(family: Family, detail: Detail) -> Result<Sheet> {
    let networks: [(&str, Network); 3] = [
        ("regular", Regular::new(3)?.into()),
        ("Poisson", Poisson::new(3.0)?.into()),
        ("negative binomial", NegativeBinomial::from_mean_variance(3.0, 15.0)?.into()),
    ];
    let (name, title, longest, fastest) = match family {
        Family::Timing => {
            ("time-varying", "A gamma timing with mean 1, on networks of mean degree 3", 1.05, 2.2)
        }
        Family::Period => (
            "infectious-period",
            "A gamma infectious period with mean 1, on networks of mean degree 3",
            1.55,
            3.5,
        ),
    };
    let mut plots = Vec::new();
    for (label, network) in &networks {
        let solve = |shape, target| family.solve(Some(network), shape, [target]);
        let threshold = |shape| {
            let line =
                guide(Series::upright(value(&solve(shape, Target::R0(1.0))?, HomogeneousR0)?));
            // A fixed total gives every shape the same threshold.
            Ok(if family == Family::Period { line.colour(colour(shape)) } else { line })
        };
        let shapes = if family == Family::Period { &SHAPES[..] } else { &SHAPES[..1] };
        let thresholds = shapes.iter().copied().map(threshold).collect::<Result<Vec<_>>>()?;
        let plot = |remark: &str, up: Scale, level: Option<f64>| {
            let frame = Panel::new(Scale::new("homogeneous R0").from(0.0).to(HIGHEST), up);
            Plot::new(
                format!("{label}{remark}"),
                frame.with(thresholds.clone()).with(level.map(|level| guide(Series::level(level)))),
            )
        };
        let mut row = [
            plot("", Scale::new("generation time").from(0.0).to(longest), None),
            plot(
                if family == Family::Timing { "; all shapes coincide" } else { "" },
                Scale::new("R0").from(0.0).to(3.2),
                Some(1.0),
            ),
            plot("", Scale::new("growth rate").from(-1.0).to(fastest), Some(0.0)),
        ];
        for shape in SHAPES {
            let infectivities =
                detail.between(0.02, HIGHEST).into_iter().map(Target::HomogeneousR0);
            let solutions =
                infectivities.map(|target| solve(shape, target)).collect::<Result<Vec<_>>>()?;
            let line = |name, dash, quantity| Line { name, dash, axes: [HomogeneousR0, quantity] };
            for (plot, quantity) in row.iter_mut().zip([GenerationTime, R0, GrowthRate]) {
                plot.trace(line("exact", Dash::Solid, quantity), shape, &solutions)?;
            }
            row[2].trace(
                line("approximate", Dash::Dashed, ApproximateGrowthRate),
                shape,
                &solutions,
            )?;
        }
        plots.extend(row);
    }
    Ok(Sheet { name, title, columns: 3, size: 1.0, plots })
}
