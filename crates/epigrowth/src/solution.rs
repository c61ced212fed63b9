mod json;
mod report;

use serde::Serialize;

use crate::{Calibration, GraphSolution, Note, Quantity, Sampled, TimeUnit};

/// Everything that [`Model::solve`](crate::Model::solve) finds.
///
/// A value that is infinite or does not exist is `None`, and one of the notes says why. Displaying
/// a solution gives a table for people; serialising it gives the command line's JSON.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The model's name, if it has one.
    pub name: Option<String>,
    /// The epidemic on the network, if there is one.
    pub network: Option<NetworkSolution>,
    /// The epidemic with the same infectivity (not the same growth) if no contact is repeated.
    pub homogeneous: HomogeneousSolution,
    /// The epidemic by the eigenvalue, if the network is a graph. `network` goes by its degrees alone.
    pub graph: Option<GraphSolution>,
    /// How the profile was scaled, if the model was calibrated.
    pub calibration: Option<Calibration>,
    /// The unit of the times and rates.
    pub time_unit: TimeUnit,
    /// How the transforms were evaluated: `closed-form`, `linear-solve`, `quadrature`,
    /// `monte-carlo` or `thinning`.
    pub method: &'static str,
    /// What a reader should know about these numbers.
    pub notes: Vec<Note>,
    /// The sample that it was found from, unless it is exact.
    pub sampled: Option<Sampled>,
    /// One for each quantity, or none at all.
    pub(crate) standard_errors: Vec<Option<f64>>,
}

impl Solution {
    /// The field that `quantity` names.
    pub fn value(&self, quantity: Quantity) -> Option<f64> {
        let twin = &self.homogeneous;
        match quantity {
            Quantity::R0 => Some(self.network?.r0),
            Quantity::GrowthRate => self.network?.growth_rate,
            Quantity::DoublingTime => self.network?.doubling_time,
            Quantity::GenerationTime => self.network?.generation_time,
            Quantity::FinalSize => self.network?.final_size,
            Quantity::Transmissibility => Some(self.network?.transmissibility),
            Quantity::ApparentR0 => self.network?.apparent_r0,
            Quantity::ApproximateGrowthRate => self.network?.approximate_growth_rate,
            Quantity::MeanDegree => Some(self.network?.mean_degree),
            Quantity::ExcessDegree => Some(self.network?.excess_degree),
            Quantity::HomogeneousR0 => twin.r0,
            Quantity::HomogeneousGrowthRate => twin.growth_rate,
            Quantity::HomogeneousDoublingTime => twin.doubling_time,
            Quantity::HomogeneousGenerationTime => twin.generation_time,
            Quantity::HomogeneousFinalSize => twin.final_size,
            Quantity::InfectivityScale => Some(self.calibration?.infectivity_scale),
            Quantity::TimeScale => Some(self.calibration?.time_scale),
        }
    }

    /// The standard error of a sampled value. Where a sample cannot vouch for one, a note says so.
    pub fn standard_error(&self, quantity: Quantity) -> Option<f64> {
        *self.standard_errors.get(quantity as usize)?
    }
}

/// An epidemic on a network, where only the first contact along an edge infects.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NetworkSolution {
    /// E\[D\].
    pub mean_degree: f64,
    /// d* = E\[D (D - 1)\] / E\[D\]: the edges along which an early case can pass the infection on.
    pub excess_degree: f64,
    /// T, the chance that an edge ever transmits.
    pub transmissibility: f64,
    /// R0 = d* T.
    pub r0: f64,
    /// Tg, the mean time from one infection to the next.
    pub generation_time: Option<f64>,
    /// r: early incidence goes as e^(rt).
    pub growth_rate: Option<f64>,
    /// ln 2 / r, which is negative for a decline.
    pub doubling_time: Option<f64>,
    /// The growth rate from this R0 and the times of all contacts, repeated or not.
    pub approximate_growth_rate: Option<f64>,
    /// The R0 that one would infer from this growth rate by ignoring the network.
    pub apparent_r0: Option<f64>,
    /// The share of people infected in a large outbreak.
    pub final_size: Option<f64>,
}

/// An epidemic in which every contact is with a new person.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct HomogeneousSolution {
    /// The mean number of contacts that a case makes.
    pub r0: Option<f64>,
    /// The mean time from infection to a contact.
    pub generation_time: Option<f64>,
    /// r: early incidence goes as e^(rt).
    pub growth_rate: Option<f64>,
    /// ln 2 / r, which is negative for a decline.
    pub doubling_time: Option<f64>,
    /// The share of people infected in a large outbreak.
    pub final_size: Option<f64>,
}
