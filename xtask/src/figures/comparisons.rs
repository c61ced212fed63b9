//! r against R0 for a gamma period, with either its mean or the generation time held fixed.

use anyhow::Result;
use epigrowth::Quantity::{
    ApproximateGrowthRate, GrowthRate, HomogeneousGrowthRate, HomogeneousR0, R0,
};
use epigrowth::Target;
use epigrowth_plot::{Dash, Panel, Scale, Series};

use super::family::{Family, SHAPES};
use super::sheet::{Detail, Line, Plot, Sheet, guide};

const HELD: [(&str, Option<Target>); 2] =
    [("mean period 1", None), ("generation time 1", Some(Target::GenerationTime(1.0)))];

pub(super) fn sheet(detail: Detail) -> Result<Sheet> {
    let frame = |highest, [low, high]: [f64; 2]| {
        let frame = Panel::new(
            Scale::new("R0").from(0.0).to(highest),
            Scale::new("growth rate").from(low).to(high),
        );
        frame.with([Series::level(0.0), Series::upright(1.0)].map(guide))
    };
    let mut mixed = HELD
        .map(|(held, _)| Plot::new(format!("homogeneous mixing, {held}"), frame(4.0, [-2.0, 4.0])));
    let mut regular = [(HELD[0].0, [-2.0, 6.0]), (HELD[1].0, [-1.5, 1.1])]
        .map(|(held, rates)| Plot::new(format!("degree 3, {held}"), frame(2.0, rates)));
    let exact = |axes| Line { name: "exact", dash: Dash::Solid, axes };
    let approximate =
        Line { name: "approximate", dash: Dash::Dashed, axes: [R0, ApproximateGrowthRate] };
    for (column, (_, time)) in HELD.into_iter().enumerate() {
        for shape in SHAPES {
            let solve =
                |r0| Family::Period.solve(None, shape, [Target::R0(r0)].into_iter().chain(time));
            let solutions =
                detail.between(0.02, 4.0).into_iter().map(solve).collect::<Result<Vec<_>>>()?;
            mixed[column].trace(
                exact([HomogeneousR0, HomogeneousGrowthRate]),
                shape,
                &solutions,
            )?;

            let solutions =
                Family::Period.saturating(shape, 0.05, time, &detail.between(0.0, 1.0))?;
            regular[column].trace(exact([R0, GrowthRate]), shape, &solutions)?;
            regular[column].trace(approximate, shape, &solutions)?;
        }
    }
    let plots = mixed.into_iter().chain(regular).collect();
    Ok(Sheet {
        name: "held-fixed",
        title: "What is held fixed decides how shapes of infectious period compare",
        columns: 2,
        size: 1.3,
        plots,
    })
}
