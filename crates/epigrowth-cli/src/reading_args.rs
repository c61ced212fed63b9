//! The arguments with which a command reads a file of counts.

use std::path::Path;

use clap::builder::PossibleValue;
use epigrowth::{Error, TimeUnit};
use epigrowth_io::CountsOptions;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Reading the file")]
pub(crate) struct ReadingArgs {
    /// The column of times, by name or by number from 1
    #[arg(long, value_name = "COLUMN")]
    time: Option<String>,

    /// The column of counts
    #[arg(long, value_name = "COLUMN")]
    count: Option<String>,

    /// Keep only the rows that meet this, such as country=France; it can be given more than once
    #[arg(long = "where", value_name = "CONDITION")]
    conditions: Vec<String>,

    /// What the rows stand for [default: new, unless the counts look cumulative or come in batches]
    #[arg(long, value_parser = kinds_of_row())]
    counts: Option<String>,

    /// What a time with no row stands for [default: missing, unless it may be zero]
    #[arg(long, value_parser = ["zero", "missing"])]
    pub(crate) gaps: Option<String>,

    /// Which way round dates such as 3/4/2020 are, if the file does not show it
    #[arg(long, value_parser = ["day-first", "month-first"])]
    dates: Option<String>,

    /// The unit of times that are plain numbers, or such as 2020-03: hour, day, week, month or year
    #[arg(long, value_name = "UNIT")]
    column_unit: Option<TimeUnit>,
}

impl ReadingArgs {
    /// The options for a file that is split `by` any column.
    pub(crate) fn options(&self, by: Option<String>) -> Result<CountsOptions, Error> {
        Ok(CountsOptions {
            time: self.time.clone(),
            count: self.count.clone(),
            conditions: self.conditions.clone(),
            by,
            counted: self.counts.as_deref().map(str::parse).transpose()?,
            date_order: self.dates.as_deref().map(str::parse).transpose()?,
            column_unit: self.column_unit,
            ..CountsOptions::default()
        })
    }
}

/// Those of some `files` that were given, of which only one may be standard input.
pub(crate) fn inputs<'a>(
    files: impl IntoIterator<Item = Option<&'a Path>>,
) -> Result<Vec<&'a Path>, Error> {
    let given: Vec<&Path> = files.into_iter().flatten().collect();
    if given.iter().filter(|&&input| input == Path::new("-")).count() > 1 {
        return Err(Error::invalid(
            "only one input can be standard input; put the others in files",
        ));
    }
    Ok(given)
}

fn kinds_of_row() -> [PossibleValue; 4] {
    [
        PossibleValue::new("new").help("The new cases at each time"),
        PossibleValue::new("cumulative").help("All cases up to each time"),
        PossibleValue::new("rows").help("One case each: a line list"),
        PossibleValue::new("since-last")
            .help("The cases since the last count; a zero or a blank is no report"),
    ]
}
