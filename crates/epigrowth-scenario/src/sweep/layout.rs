use std::collections::HashSet;

use epigrowth_model::{Code, CurveOptions, Error, Note, Quantity, TargetKind, TimeUnit};
use epigrowth_text::{list, suggestion};

use super::{Axis, Column, Criterion, Key, Output, Sweep, Tally, choice};
use crate::description::Part;

/// The shape of a sweep's rows: the columns of the draws, then the axes, then the results.
#[derive(Clone, Debug)]
pub struct Layout {
    inputs: Vec<Column>,
    axes: Vec<Axis>,
    outputs: Vec<Output>,
    /// Whether the outputs are all that the model has, since none was asked for.
    has_every_output: bool,
    has_network: bool,
    has_intervention: bool,
    has_draws: bool,
    note_on_draws: Option<Note>,
    with_errors: Vec<Output>,
    critical: Option<Criterion>,
    curve_options: CurveOptions,
    name: Option<String>,
    time_unit: TimeUnit,
}

impl Layout {
    pub(super) fn new(sweep: &Sweep) -> Result<Self, Error> {
        let Sweep { description, draws, axes, critical, .. } = sweep;
        let draws = draws.as_ref();
        let parts: Vec<Part> = description.parts().collect();
        let mut inputs = draws.map(|draws| draws.columns_beside(&parts)).unwrap_or_default();
        inputs.extend(axes.iter().map(|axis| Column::Key(axis.key().clone())));
        let keys = || inputs.iter().filter_map(Column::key);
        let mut seen = HashSet::new();
        if let Some(key) = keys().find(|key| !seen.insert(key.path())) {
            return Err(key.fault(format!("{key} is varied twice; keep one")));
        }

        let keys: Vec<&Key> = keys().collect();
        let outputs = choice::outputs(sweep, &keys)?;
        let is_sampled = choice::is_sampled(sweep, &keys);
        let has_error = |output: &&Output| is_sampled && output.error_name().is_some();
        let parts = || parts.iter().copied().chain(keys.iter().map(|key| key.part));
        let has_network = parts().any(Part::has_contacts);
        let has_intervention = parts().any(|part| part == Part::Intervention);
        let name = description.name()?.map(str::to_owned);
        let time_unit = description.time_unit()?;
        Ok(Self {
            inputs,
            axes: axes.clone(),
            with_errors: outputs.iter().filter(has_error).cloned().collect(),
            curve_options: sweep.curve_options,
            outputs,
            critical: critical.clone(),
            has_every_output: sweep.only.is_empty(),
            has_network,
            has_intervention,
            has_draws: draws.is_some(),
            note_on_draws: draws.and_then(|draws| draws.note.clone()),
            name,
            time_unit,
        })
    }

    /// The columns that come before the results.
    pub fn inputs(&self) -> &[Column] {
        &self.inputs
    }

    /// The axes of the grid. The last changes fastest.
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    /// The results, in the order of their columns.
    pub fn outputs(&self) -> &[Output] {
        &self.outputs
    }

    /// The header of each result in a row: the outputs, and then any standard errors.
    pub fn result_headers(&self) -> impl Iterator<Item = String> {
        let errors = self.with_errors().iter().filter_map(Output::error_name);
        self.outputs.iter().map(Output::to_string).chain(errors)
    }

    /// The indices of the results that follow `error` in CSV, so that the columns before them keep their positions.
    pub fn appended_results(&self) -> Vec<usize> {
        let is_appended = |output: &Output| {
            output.quantity() == Quantity::R0Trend
                || self.has_every_output
                    && (output.quantity() == Quantity::NaiveR0
                        || output.quantity().is_of_immunity())
        };
        let results = self.outputs.iter().chain(&self.with_errors).enumerate();
        results.filter(|(_, output)| is_appended(output)).map(|(index, _)| index).collect()
    }

    /// Whether the model has a network or layers.
    pub fn has_network(&self) -> bool {
        self.has_network
    }

    /// Whether the model has an intervention, or a key of the sweep gives it one.
    pub fn has_intervention(&self) -> bool {
        self.has_intervention
    }

    /// Sentences that say which results are with the model's intervention and which without, if it has one.
    pub fn legend(&self) -> Option<String> {
        let sentence = |is_with: bool, opening: &str| {
            let outputs = self.outputs.iter().filter(|output| output.is_intervened() == is_with);
            let mut blocks: Vec<String> = Vec::new();
            for header in outputs.map(Output::to_string) {
                let block = header
                    .split_once('.')
                    .map_or(header.clone(), |(block, _)| format!("{block}.*"));
                blocks.extend(Some(block).filter(|block| !blocks.contains(block)));
            }
            (!blocks.is_empty())
                .then(|| format!("{opening} the intervention: {}.", list(&blocks, "and")))
        };
        let sentences = [sentence(false, "Without"), sentence(true, "With")];
        self.has_intervention.then(|| sentences.into_iter().flatten().collect::<Vec<_>>().join(" "))
    }

    /// The outputs that have a column of standard errors.
    pub(super) fn with_errors(&self) -> &[Output] {
        &self.with_errors
    }

    /// What each row has a critical value for, if it has one.
    pub fn critical(&self) -> Option<&Criterion> {
        self.critical.as_ref()
    }

    pub(super) fn curve_options(&self) -> CurveOptions {
        self.curve_options
    }

    /// How many points the grid has. With no draws, that is the number of rows.
    pub fn points(&self) -> u64 {
        self.axes.iter().map(Axis::count).product()
    }

    /// Whether the grid is repeated for each row of a table.
    pub fn has_draws(&self) -> bool {
        self.has_draws
    }

    /// The model's name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The unit of the model's times.
    pub fn time_unit(&self) -> TimeUnit {
        self.time_unit
    }

    pub(super) fn with_outputs(self, outputs: Vec<Output>) -> Self {
        Self { outputs, ..self }
    }

    /// Each key, with the index of its column.
    pub(super) fn keys(&self) -> impl Iterator<Item = (usize, &Key)> {
        self.inputs.iter().enumerate().filter_map(|(index, column)| Some((index, column.key()?)))
    }

    /// The notes on all the rows, or an error if none was solved.
    #[doc(hidden)]
    pub fn notes(&self, tally: Tally) -> Result<Vec<Note>, Error> {
        let others = self.inputs.iter().filter(|column| column.key().is_none());
        let headers: Vec<String> = others
            .map(|column| format!("{:?}{}", column.to_string(), likely_key(&column.to_string())))
            .collect();
        let note = (!headers.is_empty()).then(|| passed_through(&headers));
        Ok(self.note_on_draws.iter().cloned().chain(note).chain(tally.into_notes()?).collect())
    }
}

fn passed_through(headers: &[String]) -> Note {
    const SHOWN: usize = 8;
    let rest = (headers.len() > SHOWN).then(|| format!("{} more", headers.len() - SHOWN));
    let names = headers.iter().take(SHOWN).cloned().chain(rest);
    let message = format!(
        "These columns of the draws are not keys of the model, and only pass through: {}.",
        list(names, "and")
    );
    Note::new(Code::PassedThrough, message)
}

/// " (did you mean ...?)" if a header is all but a key.
fn likely_key(header: &str) -> String {
    let mut targets = TargetKind::all().map(TargetKind::key);
    match (header.split_once('.'), targets.find(|target| target.eq_ignore_ascii_case(header))) {
        (Some((table, _)), _) => suggestion(table, Part::ALL.map(Part::key)),
        (None, Some(target)) => format!(" (did you mean \"calibrate.{target}\"?)"),
        (None, None) => String::new(),
    }
}
