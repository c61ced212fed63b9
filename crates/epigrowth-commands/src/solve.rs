//! The growth rate, R0 and generation time.

use epigrowth_ensemble::simulation::add_simulated;
use epigrowth_model::{Error, Model, Note, Output, Quantity, Solution};
use epigrowth_plot::{DrawnValues, Figure};
use epigrowth_scenario::description::Description;
use serde::{Deserialize, Serialize};

use crate::answer::Answer;
use crate::front_end::{Effort, FrontEnd, criterion, spell, with_effort};
use crate::headline::Style;
use crate::{Comparable, Compared, Drawing, Headline, Quantiles, Uncertain, uncertain};

/// What to find beyond the model's own results.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Request {
    /// The key whose value at R0 = 1 is wanted.
    pub critical: Option<String>,
    /// Another result for that value to hold, and its limit, as in `outcomes.deaths.total=20000`.
    pub limit: Option<String>,
    /// The draws over which to give each result's quantiles.
    #[serde(default)]
    pub drawing: Drawing,
}

/// What is asked of each draw.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Question {
    critical: Option<String>,
    limit: Option<String>,
}

impl Question {
    pub(crate) fn answer(
        &self,
        description: Description,
        front_end: &impl FrontEnd,
    ) -> Result<Compared<Solution>, Error> {
        Compared::of(description)?.try_map(|own| Ok(self.solve(&own, front_end)?.1))
    }

    fn solve(
        &self,
        description: &Description,
        front_end: &impl FrontEnd,
    ) -> Result<(Model, Solution), Error> {
        match criterion(self.critical.as_deref(), self.limit.as_deref(), description, front_end)? {
            Some(criterion) => description.solve_for(criterion),
            None => description.build().and_then(|model| model.solve().map(|own| (model, own))),
        }
    }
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
) -> Result<Answer<Uncertain<Solution>>, Error> {
    let description = with_effort(description, front_end)?;
    let question = Question { critical: request.critical.clone(), limit: request.limit.clone() };
    // Only a limit on a curve can depend on what follows time 0.
    let drawn = request.drawing.of(
        &description,
        |key| request.limit.is_some() || !key.is_of_calendar(),
        front_end,
    )?;
    let mut models = Vec::new();
    let solutions = Compared::of(description.clone())?.try_map(|description| {
        let (model, mut solution) = question.solve(&description, front_end)?;
        let Effort { seed, threads, .. } = *front_end.effort();
        add_simulated(&mut solution, &model, seed, threads)?;
        spell(&mut solution.notes, front_end);
        models.push(model);
        Ok(solution)
    })?;
    let drawn = drawn.map(|drawn| (drawn, request.drawing.level));
    let solutions = Uncertain::new(
        solutions,
        &uncertain::Question::Solve(question),
        &description,
        drawn,
        front_end,
    )?;
    Ok(Answer::new(solutions, move |Uncertain { answers, quantiles }| match quantiles {
        Some(quantiles) => Ok(distributions(answers, quantiles)),
        None => epigrowth_plot::solutions(&models[0], &answers.all().collect::<Vec<_>>()),
    }))
}

/// The distribution over the draws of each headline but the doubling times, which the growth rates show.
fn distributions(answers: &Compared<Solution>, quantiles: &Quantiles) -> Figure {
    let result = |(label, headlines): (String, Vec<Option<Headline>>)| {
        let drawn = |(index, ((name, _), headline)): (usize, ((&str, _), Option<Headline>))| {
            let path = answers.path_in(index, &headline?.path);
            let values = quantiles.values(&path).to_vec();
            (path.last()? != "doubling_time").then(|| DrawnValues {
                name: name.into(),
                values,
                interval: quantiles.interval(&path),
            })
        };
        (label, answers.all().zip(headlines).enumerate().filter_map(drawn).collect())
    };
    epigrowth_plot::distributions(
        &answers.headlines().into_iter().map(result).collect::<Vec<_>>(),
        quantiles.draws.level,
    )
    .title(answers.own.name.as_deref())
}

/// The names that lead to a result in a solution's JSON.
fn path_of(output: &Output) -> Vec<String> {
    output.to_string().split('.').map(String::from).collect()
}

impl Comparable for Solution {
    fn headlines(&self) -> Vec<Headline> {
        use Quantity::{DoublingTime, FinalSize, GrowthRate, OutbreakProbability, R0, REffective};
        let has_immunity = self.value(self.own(R0)) != self.value(self.own(REffective));
        let shown = [GrowthRate, DoublingTime, R0, REffective, FinalSize, OutbreakProbability];
        let row = |quantity: Quantity, output: Output, suffix: &str| {
            let style = if matches!(quantity, FinalSize | OutbreakProbability) {
                Style::Share
            } else {
                Style::Plain
            };
            let label = quantity.label(self.time_unit) + suffix;
            Headline {
                label,
                path: path_of(&output),
                style,
                text: self.estimate(output).written(quantity),
            }
        };
        let own = shown.into_iter().filter(|&own| own != REffective || has_immunity);
        let intervened =
            shown.into_iter().filter(|&own| own != REffective && self.intervention.is_some());
        let critical = self.critical.iter().map(|own| {
            let headline = Headline::new(
                format!("critical {}", own.key),
                &["critical", "value"],
                Style::Plain,
                own.value,
            );
            Headline { text: own.date.clone().unwrap_or(headline.text), ..headline }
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

    fn ranks(&self) -> Vec<(Vec<String>, f64)> {
        use Quantity::{DoublingTime, GrowthRate, R0, REffective};
        // An epidemic that grows has a rate unless that is infinite.
        let of_rate = |output: Output, reproduction: Output| {
            Some((path_of(&output), (self.value(reproduction)? - 1.0) * f64::INFINITY))
        };
        let own = [GrowthRate, DoublingTime]
            .map(|rate| of_rate(self.own(rate).into(), self.own(REffective).into()));
        let intervened = [GrowthRate, DoublingTime]
            .map(|rate| of_rate(Output::intervened(rate), Output::intervened(R0)));
        let critical = self
            .critical
            .as_ref()
            .map(|own| (path_of(&Quantity::CriticalValue.into()), own.ranked()));
        own.into_iter().chain(intervened).chain([critical]).flatten().collect()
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
