//! The results under an intervention, and their text beside those without.

use std::fmt::{self, Formatter};

use epigrowth_system::Population;
use epigrowth_text::{DIGITS, significant, write_paragraph, write_table};

use super::rows::{Row, in_order, rows_of, word, write_parts};
use super::{Solution, Table};
use crate::estimate::Estimate;
use crate::output::Output;
use crate::quantity::{GroupSolution, LayerSolution, Quantity};
use crate::sampling::Sampled;

/// The epidemic under an intervention. A value that is infinite or does not exist is `None`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct InterventionSolution {
    /// R0, with the measures in place.
    pub r0: Option<f64>,
    /// r: early incidence goes as e^(rt).
    pub growth_rate: Option<f64>,
    /// ln 2 / r, which is negative for a decline.
    pub doubling_time: Option<f64>,
    /// The mean time from one infection to the next.
    pub generation_time: Option<f64>,
    /// The share of everyone, vaccinated or not, whom a large outbreak infects.
    pub final_size: Option<f64>,
    /// The chance that one case starts a large outbreak.
    pub outbreak_probability: Option<f64>,
    /// The results of each group, if the model has groups.
    pub groups: Vec<GroupSolution>,
    /// The results of each layer, if the model has layers.
    pub layers: Vec<LayerSolution>,
    /// The sample that these were found from, if they needed one of their own.
    pub sampled: Option<Sampled>,
    /// Whether any result rests on a sample, either its own or that of a calibration.
    pub(super) has_errors: bool,
}

impl InterventionSolution {
    pub(crate) fn read(
        table: &Table,
        population: &Population,
        sampled: Option<Sampled>,
        has_errors: bool,
    ) -> Self {
        let value = |quantity| table.get(&Output::intervened(quantity)).value;
        Self {
            r0: value(Quantity::R0),
            growth_rate: value(Quantity::GrowthRate),
            doubling_time: value(Quantity::DoublingTime),
            generation_time: value(Quantity::GenerationTime),
            final_size: value(Quantity::FinalSize),
            outbreak_probability: value(Quantity::OutbreakProbability),
            groups: table.groups(true, population),
            layers: table.layers(true),
            sampled,
            has_errors,
        }
    }

    /// Writes its tables, beside the `baseline`, and says whether the epidemic still grows.
    pub(super) fn report(&self, baseline: &Solution, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f)?;
        write_table(f, &self.beside(baseline))?;
        write_parts(f, baseline, true, " (with)")?;
        if let Some(Sampled { samples, seed, .. }) =
            self.sampled.filter(|_| baseline.sampled.is_none())
        {
            writeln!(f, "\nFrom {samples} samples, with seed {seed}; ± is one standard error.")?;
        }
        write_paragraph(f, &self.verdict(baseline))
    }

    fn beside(&self, baseline: &Solution) -> Vec<Row> {
        let has_errors = self.has_errors;
        let headings =
            ["without", "with"].into_iter().flat_map(|heading| word(has_errors, heading));
        let mut rows = vec![["intervention".into()].into_iter().chain(headings).collect()];
        for quantity in in_order().filter(|quantity| quantity.about().is_intervened) {
            let own = baseline.own(if quantity == Quantity::R0 {
                Quantity::REffective
            } else {
                quantity
            });
            let error = baseline.sampled.map_or(Some(0.0), |_| baseline.standard_error(own));
            let without = Estimate::new(baseline.value(own), error);
            let with = baseline.estimate(Output::intervened(quantity));
            rows.extend(rows_of(
                if baseline.has_immunity { own } else { quantity },
                &[Some(without), Some(with)],
                baseline.time_unit,
                has_errors,
            ));
        }
        rows
    }

    fn verdict(&self, baseline: &Solution) -> String {
        let Some(r0) = self.r0 else {
            return "With the intervention the epidemic still grows.".into();
        };
        let grew =
            baseline.value(baseline.own(Quantity::REffective)).is_none_or(|before| before > 1.0);
        let margin =
            2.0 * baseline.standard_error(Output::intervened(Quantity::R0)).unwrap_or(0.0) + 1e-9;
        let trend = match r0 - 1.0 {
            excess if excess.abs() <= margin => "is at its threshold, as nearly as can be told",
            0.0.. if grew => "still grows",
            0.0.. => "grows",
            _ if grew => "no longer grows",
            _ => "does not grow, as it did not without",
        };
        let graph = if baseline.is_by_degrees() { " on a random graph" } else { "" };
        let r0 = significant(r0, DIGITS);
        let immunity = if baseline.has_immunity { " and the immunity" } else { "" };
        format!("With the intervention{immunity} R0 is {r0}{graph}, so the epidemic {trend}.")
    }
}
