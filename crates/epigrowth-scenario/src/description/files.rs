use std::fmt::Debug;
use std::sync::Arc;

use epigrowth_model::{Error, Group, Matrix, Network, Note, Survey, TimeUnit};
use epigrowth_monte_carlo::Trajectories;

/// Reads the files that a [`Source`](super::Source) names.
///
/// A sweep builds its model many times, so a file should be read once and then shared.
pub trait Files: Debug + Send + Sync {
    /// The `file` of a `discrete` delay, with the `column` of observed values if it has one.
    ///
    /// # Errors
    ///
    /// If it cannot be read as times and their weights.
    fn point_masses(&self, path: &str, column: Option<&str>) -> Result<Arc<PointMasses>, Error>;

    /// The `file` of a `trajectories` profile.
    ///
    /// # Errors
    ///
    /// If it cannot be read as curves.
    fn trajectories(&self, path: &str) -> Result<Arc<Trajectories>, Error>;

    /// The `file` of a `survey` network, with its `column` and `weight_column`.
    ///
    /// # Errors
    ///
    /// If it cannot be read as degrees.
    fn survey(
        &self,
        path: &str,
        degrees: Option<&str>,
        weights: Option<&str>,
    ) -> Result<Survey, Error>;

    /// The `file` of a `survey` with a row for each contact, whose column `people` says whose it is.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or a row names nobody.
    fn diary(&self, path: &str, people: &str) -> Result<Survey, Error>;

    /// The `file` of a `graph` network, with its `columns`, each condition of `where`, and its weights.
    ///
    /// # Errors
    ///
    /// If it cannot be read as a graph.
    fn graph(
        &self,
        path: &str,
        columns: &[String],
        conditions: &[String],
        weights: &Weights,
    ) -> Result<Network, Error>;

    /// The `file` of `groups`, whose chosen column has their sizes.
    ///
    /// # Errors
    ///
    /// If it cannot be read as names and sizes.
    fn groups(&self, path: &str, selection: &Selection) -> Result<Vec<Group>, Error>;

    /// The `file` of a layer's `contacts` or `mixing`. In long form, its chosen column has the entries.
    ///
    /// # Errors
    ///
    /// If it cannot be read as a number for each two groups.
    fn matrix(&self, path: &str, selection: &Selection) -> Result<Matrix, Error>;

    /// The `file` of a layer of households.
    ///
    /// # Errors
    ///
    /// If it cannot be read as sizes, households or their members.
    fn households(
        &self,
        path: &str,
        selection: &Selection,
        reading: &HouseholdReading,
    ) -> Result<Households, Error>;

    /// A `file` with a share for each group, in its chosen column.
    ///
    /// # Errors
    ///
    /// If it cannot be read as a name and a number in each row.
    fn shares(&self, path: &str, selection: &Selection) -> Result<Vec<(String, f64)>, Error>;

    /// The `file` of a schedule's `strength`.
    ///
    /// # Errors
    ///
    /// If it cannot be read as a time or a date, and some numbers, in each row.
    fn series(&self, path: &str, selection: &Selection) -> Result<Arc<Series>, Error>;

    /// Notes on how a file was read, if anything had to be chosen.
    fn notes(&self, path: &str) -> Vec<Note>;

    /// A path that leads to the same file from anywhere.
    fn locate(&self, path: &str) -> String;
}

/// The part of a table that a model asks for.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// The `sheet` of a workbook.
    pub sheet: Option<String>,
    /// The `column` of values.
    pub column: Option<String>,
    /// Each condition of `where`.
    pub conditions: Vec<String>,
}

/// What a model says of its table of households.
#[derive(Clone, Debug, Default)]
pub struct HouseholdReading {
    /// The column that names each person's `household`.
    pub household: Option<String>,
    /// Whether the table `counts` the people who live in households of each size, and not the households.
    pub counts_people: Option<bool>,
}

/// Numbers that change over time.
#[derive(Clone, Debug)]
pub struct Series {
    /// The time of each row, rising. Dates are the days since 1970 began.
    pub times: Vec<f64>,
    /// Whether the times are dates.
    pub are_dates: bool,
    /// The unit of other times, if their header names one.
    pub unit: Option<TimeUnit>,
    /// The header of each other column, with its numbers.
    pub columns: Vec<(String, Vec<f64>)>,
}

/// What a table of households holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Households {
    /// Each size, with how many households have it.
    Sizes(Vec<(u64, f64)>),
    /// How many members have each age or group, with how many households are like that.
    Compositions(Vec<(Vec<(String, u64)>, f64)>),
}

/// What the file of a `discrete` delay holds.
#[derive(Clone, Debug)]
pub struct PointMasses {
    /// The times.
    pub times: Vec<f64>,
    /// The weight of each.
    pub weights: Vec<f64>,
    /// The unit of the times, if their header names one.
    pub unit: Option<TimeUnit>,
}

/// Where the edges of a graph get their weights.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Weights {
    /// The edges have no weights.
    #[default]
    None,
    /// Each has the number of its rows.
    Rows,
    /// Each has the sum of its rows' values in this column, or of this attribute.
    Column(String),
}
