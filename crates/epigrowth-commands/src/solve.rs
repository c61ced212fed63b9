//! The growth rate, R0 and generation time.

use epigrowth_ensemble::simulation::add_simulated;
use epigrowth_model::{Error, Note, Output, Quantity, Solution};
use epigrowth_scenario::description::Description;
use epigrowth_text::number;
use serde::Deserialize;

use crate::answer::Answer;
use crate::front_end::{Effort, FrontEnd, criterion, spell, with_effort};
use crate::scenarios::{Comparable, Compared};

/// What to find beyond the model's own results.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Request {
    /// The key whose value at R0 = 1 is wanted.
    pub critical: Option<String>,
    /// Another result for that value to hold, and its limit, as in `outcomes.deaths.total=20000`.
    pub limit: Option<String>,
}

/// Solves a model and each of its scenarios. On a graph where the theory does not hold, it is also simulated.
///
/// # Errors
///
/// If the model is wrong, or its results cannot be vouched for.
pub fn run(
    request: &Request,
    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Answer<Compared<Solution>>, Error> {
    let mut models = Vec::new();
    let solutions = Compared::of(with_effort(description, front_end)?)?.try_map(|description| {
        let criterion = criterion(
            request.critical.as_deref(),
            request.limit.as_deref(),
            &description,
            front_end,
        )?;
        let (model, mut solution) = match criterion {
            Some(criterion) => description.solve_for(criterion)?,
            None => description.build().and_then(|model| model.solve().map(|own| (model, own)))?,
        };
        let Effort { seed, threads, .. } = *front_end.effort();
        add_simulated(&mut solution, &model, seed, threads)?;
        spell(&mut solution.notes, front_end);
        models.push(model);
        Ok(solution)
    })?;
    Ok(Answer::new(solutions, move |solutions| {
        epigrowth_plot::solutions(&models[0], &solutions.all().collect::<Vec<_>>())
    }))
}

impl Comparable for Solution {
    fn headlines(&self) -> Vec<(String, String)> {
        use Quantity::{DoublingTime, FinalSize, GrowthRate, OutbreakProbability, R0, REffective};
        let has_immunity = self.value(self.own(R0)) != self.value(self.own(REffective));
        let shown = [GrowthRate, DoublingTime, R0, REffective, FinalSize, OutbreakProbability];
        let row = |quantity: Quantity, output: Output, suffix: &str| {
            let cell = self.estimate(output).written(quantity);
            (quantity.label(self.time_unit) + suffix, cell)
        };
        let own = shown.into_iter().filter(|&own| own != REffective || has_immunity);
        let intervened =
            shown.into_iter().filter(|&own| own != REffective && self.intervention.is_some());
        let critical = self.critical.iter().map(|own| {
            (format!("critical {}", own.key), own.date.clone().unwrap_or_else(|| number(own.value)))
        });
        own.map(|own| row(own, self.own(own).into(), ""))
            .chain(
                intervened.map(|own| row(own, Output::intervened(own), " with the intervention")),
            )
            .chain(critical)
            .collect()
    }

    fn notes(&self) -> &[Note] {
        &self.notes
    }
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
