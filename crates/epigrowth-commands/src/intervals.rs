//! The distributions of the contact interval and the generation interval.

use epigrowth_model::{Bin, Bins, Error, Model, Note};
use epigrowth_scenario::description::Description;
use epigrowth_text::exact;
use serde::{Deserialize, Serialize};

use crate::answer::Answer;
use crate::front_end::{FrontEnd, spell, with_effort};
use crate::headline::Style;
use crate::{Comparable, Compared, Drawing, Headline, Uncertain, uncertain};

/// A bin with no more than this probability is left out of the text's intervals.
const SLIGHT: f64 = 1e-3;

/// The bins in which to give a model's intervals.
#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    /// The width of each bin.
    pub step: f64,
    /// Where the last one ends. By default, that is when next to nothing is left.
    pub until: Option<f64>,
    /// The draws over which to give each bin's quantiles.
    pub drawing: Drawing,
}

/// What is asked of each draw.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Question {
    step: f64,
    until: Option<f64>,
}

impl Question {
    pub(crate) fn answer(&self, model: &Model) -> Result<Bins, Error> {
        model.intervals()?.bins(self.step, self.until)
    }
}

impl Default for Request {
    fn default() -> Self {
        Self { step: 1.0, until: None, drawing: Drawing::default() }
    }
}

/// Finds both distributions.
///
/// # Errors
///
/// If the model or the request is wrong, or they cannot be found accurately.
pub fn run(
    request: &Request,
    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Answer<Uncertain<Bins>>, Error> {
    let description = with_effort(description, front_end)?;
    let drawn = request.drawing.of(&description, |key| !key.is_of_calendar(), front_end)?;
    let model = description.build()?;
    let mut bins = Question { step: request.step, until: request.until }.answer(&model)?;
    bins.notes.extend(model.reading_notes().chain(model.note_on_schedule()));
    spell(&mut bins.notes, front_end);
    let question = uncertain::Question::Intervals(Question {
        step: request.step,
        until: bins.bins.last().map(|last| last.to),
    });
    let (answers, drawn) = (
        Compared { own: bins, scenarios: Vec::new() },
        drawn.map(|drawn| (drawn, request.drawing.level)),
    );
    let bins = Uncertain::new(answers, &question, &description, drawn, front_end)?;
    Ok(Answer::new(bins, move |Uncertain { answers, quantiles }| {
        let Some(quantiles) = quantiles else {
            return Ok(epigrowth_plot::bins(&model, &answers.own));
        };
        let band = |name: &str| {
            (0..answers.own.bins.len())
                .map(|bin| quantiles.interval(&["bins", &bin.to_string(), name]))
                .collect()
        };
        Ok(epigrowth_plot::bins_with_bands(
            &model,
            &answers.own,
            &["generation", "contact"].map(band),
            quantiles.draws.level,
        ))
    }))
}

impl Comparable for Bins {
    fn headlines(&self) -> Vec<Headline> {
        let headline = |(index, bin): (usize, &Bin)| {
            let label = format!(
                "generation interval of {} to {} {}s",
                exact(bin.from),
                exact(bin.to),
                self.time_unit
            );
            Headline::new(
                label,
                &["bins", &index.to_string(), "generation"],
                Style::Plain,
                Some(bin.generation),
            )
        };
        self.bins
            .iter()
            .enumerate()
            .filter(|(_, bin)| bin.generation > SLIGHT)
            .map(headline)
            .collect()
    }

    fn notes(&self) -> &[Note] {
        &self.notes
    }
}
