//! The results under an intervention, as JSON and beside those without.

use std::fmt::{self, Formatter};

use epigrowth_text::{DIGITS, significant, write_paragraph, write_table};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::Solution;
use super::details::Details;
use super::rows::{Cell, Row, rows_of, word};
use crate::detail::{GroupSolution, LayerSolution};
use crate::effect::Effect;
use crate::quantity::Quantity;
use crate::sampling::{Item, Sampled};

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
    /// The standard errors that a sample can vouch for, unless every result is exact.
    pub(crate) standard_errors: Option<Vec<(Effect, f64)>>,
}

/// The rows of the intervention's table in text.
const IN_TEXT: [Quantity; 6] = [
    Quantity::GrowthRate,
    Quantity::DoublingTime,
    Quantity::R0,
    Quantity::GenerationTime,
    Quantity::FinalSize,
    Quantity::OutbreakProbability,
];

impl InterventionSolution {
    /// The standard error of a result that rests on a sample, unless that cannot vouch for one.
    pub fn standard_error(&self, effect: &Effect) -> Option<f64> {
        self.error_of(&effect.0)
    }

    fn error_of(&self, item: &Item) -> Option<f64> {
        let mut errors = self.standard_errors.iter().flatten();
        errors.find(|(effect, _)| effect.0 == *item).map(|&(_, error)| error)
    }

    fn value(&self, quantity: Quantity) -> Option<f64> {
        match quantity {
            Quantity::R0 => self.r0,
            Quantity::GrowthRate => self.growth_rate,
            Quantity::DoublingTime => self.doubling_time,
            Quantity::GenerationTime => self.generation_time,
            Quantity::FinalSize => self.final_size,
            Quantity::OutbreakProbability => self.outbreak_probability,
            _ => None,
        }
    }

    fn details(&self) -> Details<'_> {
        Details::new(&self.groups, &self.layers, self.standard_errors.is_some(), |detail| {
            self.error_of(&Item::Detail(detail))
        })
    }

    /// Writes its tables, beside the `baseline`, and says whether the epidemic still grows.
    pub(super) fn report(&self, baseline: &Solution, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f)?;
        write_table(f, &self.beside(baseline))?;
        for table in self.details().tables(" (with)").iter().filter(|table| !table.is_empty()) {
            writeln!(f)?;
            write_table(f, table)?;
        }
        if let Some(Sampled { samples, seed, .. }) =
            self.sampled.filter(|_| baseline.sampled.is_none())
        {
            writeln!(f, "\nFrom {samples} samples, with seed {seed}; ± is one standard error.")?;
        }
        write_paragraph(f, &self.verdict(baseline))
    }

    fn beside(&self, baseline: &Solution) -> Vec<Row> {
        let has_errors = self.standard_errors.is_some();
        let headings =
            ["without", "with"].into_iter().flat_map(|heading| word(has_errors, heading));
        let mut rows = vec![["intervention".into()].into_iter().chain(headings).collect()];
        for quantity in IN_TEXT {
            let own = baseline.own(quantity);
            let error = baseline.sampled.map_or(Some(0.0), |_| baseline.standard_error(own));
            let without = Cell { value: baseline.value(own), error };
            let error = self.error_of(&Item::Quantity(quantity));
            let with = Cell { value: self.value(quantity), error };
            rows.extend(rows_of(
                quantity,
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
        let grew = baseline.value(baseline.own(Quantity::R0)).is_none_or(|before| before > 1.0);
        let margin = 2.0 * self.standard_error(&Effect::R0).unwrap_or(0.0) + 1e-9;
        let trend = match r0 - 1.0 {
            excess if excess.abs() <= margin => "is at its threshold, as nearly as can be told",
            0.0.. if grew => "still grows",
            0.0.. => "grows",
            _ if grew => "no longer grows",
            _ => "does not grow, as it did not without",
        };
        let graph = if baseline.is_by_degrees() { " on a random graph" } else { "" };
        let r0 = significant(r0, DIGITS);
        format!("With the intervention R0 is {r0}{graph}, so the epidemic {trend}.")
    }
}

impl Serialize for InterventionSolution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for quantity in Effect::QUANTITIES {
            map.serialize_entry(quantity.key(), &self.value(quantity))?;
        }
        if self.standard_errors.is_some() {
            map.serialize_entry("standard_error", &Errors(self))?;
        }
        let details = self.details();
        for (key, entries) in [("groups", details.groups), ("layers", details.layers)] {
            if !entries.is_empty() {
                map.serialize_entry(key, &entries)?;
            }
        }
        self.sampled.iter().try_for_each(|sampled| map.serialize_entry("sampled", sampled))?;
        map.end()
    }
}

struct Errors<'a>(&'a InterventionSolution);

impl Serialize for Errors<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let entry =
            |quantity: Quantity| (quantity.key(), self.0.error_of(&Item::Quantity(quantity)));
        serializer.collect_map(Effect::QUANTITIES.map(entry))
    }
}
