//! The R0 that an observed growth rate implies, on degree 3 and under homogeneous mixing.

use anyhow::Result;
use epigrowth::Quantity::{GrowthRate, HomogeneousGrowthRate, HomogeneousR0, R0};
use epigrowth::Target;
use epigrowth_plot::{Dash, Panel, Scale, Series};

use super::family::{Family, SHAPES};
use super::sheet::{Detail, Line, Plot, Sheet, guide};

const FASTEST: f64 = 1.3;

pub(super) fn sheet(detail: Detail) -> Result<Sheet> {
    let observed = Some(Target::GenerationTime(1.0));
    let panels = [
        ("a timing with mean 1", Family::Timing, None),
        ("a timing, observed generation time 1", Family::Timing, observed),
        ("a period with mean 1", Family::Period, None),
        ("a period, observed generation time 1", Family::Period, observed),
    ];
    let network = Line { name: "on degree 3", dash: Dash::Solid, axes: [GrowthRate, R0] };
    let mixed = Line {
        name: "homogeneous mixing",
        dash: Dash::Dashed,
        axes: [HomogeneousGrowthRate, HomogeneousR0],
    };
    let plot = |(title, family, time): (&str, Family, Option<Target>)| {
        let frame = Panel::new(
            Scale::new("observed growth rate").from(-0.05).to(FASTEST),
            Scale::new("R0").from(0.9).to(2.3),
        );
        let mut plot =
            Plot::new(title, frame.with([Series::upright(0.0), Series::level(1.0)].map(guide)));
        for shape in SHAPES {
            plot.trace(
                network,
                shape,
                &family.saturating(shape, 1.0, time, &detail.between(0.0, 1.0))?,
            )?;
            let solve = |rate| {
                family.solve(None, shape, [Target::GrowthRate(rate)].into_iter().chain(time))
            };
            plot.trace(
                mixed,
                shape,
                &detail.between(0.0, FASTEST).into_iter().map(solve).collect::<Result<Vec<_>>>()?,
            )?;
        }
        Ok(plot)
    };
    let plots = panels.into_iter().map(plot).collect::<Result<_>>()?;
    Ok(Sheet {
        name: "r0-from-growth",
        title: "R0 from an observed growth rate",
        columns: 2,
        size: 1.4,
        plots,
    })
}
