//! The growth rate, R0 and generation time.

use epigrowth_ensemble::simulation::add_simulated;
use epigrowth_model::{Error, Solution};
use epigrowth_scenario::description::Description;
use serde::Deserialize;

use crate::answer::Answer;
use crate::front_end::{Effort, FrontEnd, spell, with_effort};

/// What to find beyond the model's own results.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Request {
    /// The key whose value at R0 = 1 is wanted.
    pub critical: Option<String>,
}

/// Solves a model. On a graph where the theory does not hold, it is also simulated.
///
/// # Errors
///
/// If the model is wrong, or its results cannot be vouched for.
pub fn run(
    request: &Request,
    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Answer<Solution>, Error> {
    let description = with_effort(description, front_end)?;
    let (model, mut solution) = match &request.critical {
        Some(key) => description.solve_for(&front_end.key(key)?)?,
        None => description.build().and_then(|model| model.solve().map(|own| (model, own)))?,
    };
    let Effort { seed, threads, .. } = *front_end.effort();
    add_simulated(&mut solution, &model, seed, threads)?;
    spell(&mut solution.notes, front_end);
    Ok(Answer::new(solution, move |solution| epigrowth_plot::solution(&model, solution)))
}

/// The model with no targets, whose numbers are changed to meet them.
///
/// # Errors
///
/// If the model is wrong, or a target cannot be met.
pub fn calibrated(
    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Description, Error> {
    with_effort(description, front_end)?.calibrated()
}
