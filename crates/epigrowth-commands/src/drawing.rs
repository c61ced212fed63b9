//! Where a command's draws come from: a table, or else the model's priors.

use epigrowth_counts::{Fitting, check_level};
use epigrowth_io::Document;
use epigrowth_model::{Error, ErrorKind, Note};
use epigrowth_scenario::description::{Description, Priors};
use epigrowth_scenario::sweep::{Column, Draws, Input, Key, StoredDraws};
use epigrowth_text::Setting;
use serde::Deserialize;

use crate::front_end::FrontEnd;
use crate::sweep::{keyed, plain};
use crate::value::invalid;
use crate::{Model, Value};

/// How a command allows for the uncertainty of its model.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Drawing {
    /// A table of draws of the model's keys, in place of its priors.
    pub draws: Option<Document>,
    /// How many draws to make from the priors, or the most to take from the table. With 0, the model is taken as exact.
    pub draw_count: Option<u64>,
    /// The chance that an interval covers the truth.
    pub level: f64,
}

/// The draws that a command uses.
#[derive(Debug)]
pub(crate) struct Drawn {
    pub(crate) draws: StoredDraws,
    pub(crate) are_from_priors: bool,
    /// How any table was read.
    pub(crate) note: Option<Note>,
}

/// The draws that are made from priors by default: for an exact model, and for one that is sampled in each.
const USUAL_COUNTS: [usize; 2] = [1024, 128];

impl Default for Drawing {
    fn default() -> Self {
        Self { draws: None, draw_count: None, level: Fitting::LEVEL }
    }
}

impl Drawing {
    /// The draws of a model, if it has any. Only the priors of the keys that `matter` are drawn from.
    pub(crate) fn of(
        &self,
        description: &Description,
        matter: impl Fn(&Key) -> bool,
        front_end: &impl FrontEnd,
    ) -> Result<Option<Drawn>, Error> {
        check_level(self.level)?;
        let count = self.draw_count.map(|count| usize::try_from(count).unwrap_or(usize::MAX));
        match &self.draws {
            Some(_) if count == Some(0) => {
                let message = Setting::DrawCount.to(0)
                    + " takes no draws; leave it or "
                    + Setting::Draws
                    + " out";
                Err(Error::new(ErrorKind::Invalid, message))
            }
            Some(document) => {
                let draws = StoredDraws::read(epigrowth_io::read_draws(document.clone())?)?
                    .thinned(count.unwrap_or(usize::MAX));
                if draws.count() == 0 {
                    return Err(Error::invalid("the table of draws has no rows; give some"));
                }
                Ok(Some(Drawn { draws, are_from_priors: false, note: document.note() }))
            }
            None => {
                let priors = Priors(
                    description
                        .priors()?
                        .0
                        .into_iter()
                        .filter(|prior| matter(&prior.key))
                        .collect(),
                );
                let count = count.unwrap_or(USUAL_COUNTS[usize::from(description.is_sampled())]);
                let draws = (count > 0 && !priors.0.is_empty())
                    .then(|| priors.draws(count, front_end.effort().seed))
                    .transpose()?;
                Ok(draws.map(|draws| Drawn { draws, are_from_priors: true, note: None }))
            }
        }
    }
}

/// Some rows of the draws of a model, as JSON for another process.
pub(crate) fn packed(
    draws: &StoredDraws,
    rows: std::ops::Range<usize>,
    description: &Description,
) -> Result<String, Error> {
    let rows: Vec<Vec<(Key, Input)>> = rows.map(|row| draws.row(row, description)).collect();
    let column = |(index, (key, _)): (usize, &(Key, Input))| {
        Ok((
            key.to_string(),
            Value::List(rows.iter().map(|row| plain(&row[index].1)).collect::<Result<_, _>>()?),
        ))
    };
    let columns =
        rows.iter().take(1).flatten().enumerate().map(column).collect::<Result<_, Error>>()?;
    serde_json::to_string(&Value::Record(columns)).map_err(invalid)
}

/// The draws in some JSON that has a list of values for each key.
pub(crate) fn unpacked(json: &str, model: &Model) -> Result<Draws, Error> {
    let columns = keyed(&serde_json::from_str(json).map_err(invalid)?, model)?;
    let (keys, cells) = columns.into_iter().map(|(key, own)| (Column::Key(key), own)).unzip();
    Ok(Draws::of_columns(keys, cells))
}
