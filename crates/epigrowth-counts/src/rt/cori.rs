//! Rows by the method of Cori and others, for comparison with published work.

use epigrowth_fit::cori::{Cases, WindowPosterior, windows};
use epigrowth_fit::score_for;
use epigrowth_model::Error;

use super::layout::too_short;
use super::result::{Estimates, RtRow};
use super::transmission::Transmission;
use crate::Interval;
use crate::series::{Step, Timeline};

/// The estimates on windows of so many steps, with intervals at a `level`.
pub(super) fn estimates(
    timeline: &Timeline,
    transmission: &Transmission,
    length: usize,
    level: f64,
) -> Result<Estimates, Error> {
    let table = transmission.table(timeline.step * timeline.scale)?;
    let generation = &table.generation.chances;
    if let Some(time) = transmission.generation_time().filter(|_| generation[0] > 0.5) {
        return Err(too_short(timeline, time / timeline.scale));
    }
    if timeline.steps.len() <= length {
        let steps = timeline.steps.len();
        return Err(Error::invalid(format!(
            "windows of {length} steps need more counts than that, and there are {steps}; take shorter windows"
        )));
    }
    let cases = |step: &Step| step.cases.map(|all| Cases { all, local: all - step.imported });
    let posteriors =
        windows(&timeline.steps.iter().map(cases).collect::<Vec<_>>(), generation, length);
    let row = |(step, posterior): (&Step, &Option<WindowPosterior>)| {
        let Some(posterior) = posterior else { return RtRow::new(step, None, None, None) };
        let ratios = [
            posterior.mean(),
            posterior.quantile(0.5 - level / 2.0),
            posterior.quantile(0.5 + level / 2.0),
        ];
        let reproduction = match table.is_homogeneous() {
            true => Interval::of(ratios.map(Some)),
            false => table.reproduction(ratios.map(f64::ln), score_for(level)),
        };
        let fitted = Interval::of(
            ratios.map(|ratio| Some(ratio * posterior.infectiousness + step.imported)),
        );
        RtRow::new(step, fitted, table.growth_rate(ratios.map(f64::ln)), reproduction)
    };
    Ok(Estimates {
        rows: timeline.steps.iter().zip(&posteriors).map(row).collect(),
        forecast: Vec::new(),
        probability_growing: posteriors
            .last()
            .copied()
            .flatten()
            .map(WindowPosterior::chance_above_one),
        overdispersion: 0.0,
        has_model: true,
        notes: Vec::new(),
    })
}
