//! Whole numbers with labels, which are either a size for each id or a frequency for each size.

use epigrowth::Error;
use epigrowth_table::ids::{names_a_measure, names_ids, says_id};
use serde::Deserialize;

/// What counting the rows for each value of a column gives, as R's `table()` and pandas' `value_counts()` do.
#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Labelled {
    /// The header of the column that was counted, if it is known.
    name: String,
    labels: Vec<String>,
    counts: Vec<f64>,
}

/// With fewer labels than this, their pattern shows nothing.
const MANY: usize = 20;

impl Labelled {
    /// Whether the labels are the ids of people or households, so that each count is a degree or a size.
    ///
    /// # Errors
    ///
    /// If the name leaves that open, and the numbers could be either.
    pub fn are_ids(&self) -> Result<bool, Error> {
        let name = self.name.to_lowercase();
        if says_id(&name) || names_a_measure(&name) {
            return Ok(says_id(&name));
        }
        let numbers: Vec<f64> = self.labels.iter().filter_map(|own| own.parse().ok()).collect();
        let labels = self.labels.len();
        let are_words = 2 * numbers.len() < labels;
        // There are more households than any has members, and more have the usual size than there are sizes.
        let are_counts_small = self.counts.iter().all(|&count| count <= labels as f64);
        let [first, last] =
            [f64::min, f64::max].map(|pick| numbers.iter().copied().reduce(pick).unwrap_or(0.0));
        let are_serial = last - first < 1.1 * labels as f64 || first > 100.0;
        let are_like_ids = labels >= MANY && are_serial && (are_counts_small || labels > 10 * MANY);
        match names_ids(&name) {
            true if are_words || are_counts_small || are_like_ids => Ok(true),
            false if are_words => Ok(labels >= MANY),
            false if !are_like_ids => Ok(false),
            _ => Err(Error::invalid(
                "these labels could be ids, or else sizes or degrees; name them \"id\", \"size\" or \"degree\", as with \
                 table(id = x) in R or series.rename_axis(\"id\") in Python, or give the values and their weights apart",
            )),
        }
    }
}
