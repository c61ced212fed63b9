//! Results that were simulated on a given graph, where the theory does not hold.

use std::fmt::{self, Formatter};

use epigrowth_text::{write_paragraph, write_table};
use serde::Serialize;

use super::Solution;
use super::rows::{Row, rows_of, word};
use crate::estimate::Estimate;
use crate::quantity::Quantity;

/// Epidemics on the model's graph itself, each from one first case that is picked at random.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct SimulatedSolution {
    /// The epidemics with no intervention.
    #[serde(flatten)]
    pub baseline: SimulatedEpidemics,
    /// The seed of the random numbers.
    pub seed: u64,
    /// The epidemics under the model's intervention, if it has one that leaves it on a graph.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub intervention: Option<SimulatedEpidemics>,
}

/// What some simulated epidemics show.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct SimulatedEpidemics {
    /// The estimates.
    #[serde(flatten)]
    pub values: SimulatedValues,
    /// The standard error of each estimate.
    pub standard_error: SimulatedValues,
    /// The number of cases from which a run counts as an outbreak.
    pub outbreak_size: u64,
    /// How many runs there were.
    pub runs: u64,
}

/// One number for each simulated result. Where one could not be measured, a note says why.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct SimulatedValues {
    /// r, once the first generations have passed.
    pub growth_rate: Option<f64>,
    /// The mean share of everyone whom an outbreak infects.
    pub final_size: Option<f64>,
    /// The chance that one case starts an outbreak.
    pub outbreak_probability: Option<f64>,
}

const QUANTITIES: [Quantity; 3] =
    [Quantity::GrowthRate, Quantity::FinalSize, Quantity::OutbreakProbability];

impl SimulatedValues {
    fn in_order(self) -> [Option<f64>; QUANTITIES.len()] {
        [self.growth_rate, self.final_size, self.outbreak_probability]
    }
}

impl SimulatedSolution {
    /// Writes its table, and says what the theory that follows is for.
    pub(super) fn report(&self, solution: &Solution, f: &mut Formatter<'_>) -> fmt::Result {
        let columns: Vec<_> = [self.baseline].into_iter().chain(self.intervention).collect();
        let row = |label: &str, cells: &mut dyn Iterator<Item = String>| -> Row {
            [label.into()].into_iter().chain(cells.flat_map(|cell| word(true, &cell))).collect()
        };
        let headings: &[&str] = match self.intervention {
            Some(_) => &["no intervention", "with it"],
            None => &["estimate"],
        };
        let mut rows =
            vec![row("simulated on this graph", &mut headings.iter().map(|&own| own.into()))];
        for (index, quantity) in QUANTITIES.into_iter().enumerate() {
            let cell = |own: &SimulatedEpidemics| {
                let [value, error] =
                    [own.values, own.standard_error].map(|all| all.in_order()[index]);
                Some(Estimate::new(value, error))
            };
            let cells: Vec<_> = columns.iter().map(cell).collect();
            rows.extend(rows_of(quantity, &cells, solution.time_unit, true));
        }
        let sizes = &mut columns.iter().map(|own| own.outbreak_size.to_string());
        rows.push(row("cases that make an outbreak", sizes));
        rows.push(row(
            "runs, from one case each",
            &mut columns.iter().map(|own| own.runs.to_string()),
        ));
        write_table(f, &rows)?;

        let theory = match solution.is_by_degrees() {
            true => "is for a large random graph with the same degrees, which this graph is not",
            false => {
                "goes by the weighted eigenvalue, which ignores triangles and the people used up"
            }
        };
        let calibration = solution.calibration.map_or("", |_| " The calibration goes by it too.");
        write_paragraph(f, &format!("The theory below {theory}.{calibration}"))?;
        writeln!(f)
    }
}
