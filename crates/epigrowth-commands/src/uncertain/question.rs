//! What is asked of each draw, here or in another process.

use epigrowth_model::{Error, ErrorKind};
use epigrowth_scenario::description::Description;
use epigrowth_scenario::sweep::StoredDraws;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use super::shape::{self, Shape};
use crate::drawing::{packed, unpacked};
use crate::front_end::{FrontEnd, with_effort};
use crate::session::{Job, slices};
use crate::value::invalid;
use crate::{Comparable, Compared, Model, Session, curve, intervals, solve};

/// A command, with what it needs to give every draw's answer the same shape.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Question {
    Solve(solve::Question),
    Curve(curve::Question),
    Intervals(intervals::Question),
}

/// The numbers of one draw's answer, or why it has none.
pub(crate) type Reply = Result<Vec<f64>, Failure>;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Failure {
    pub(crate) message: String,
    pub(crate) is_invalid: bool,
}

impl Question {
    /// The reply of each draw, from any workers.
    pub(crate) fn ask(
        &self,
        description: &Description,
        draws: &StoredDraws,
        shape: &Shape,
        front_end: &impl FrontEnd,
    ) -> Result<Vec<Reply>, Error> {
        let Some(session) = front_end.with_workers() else {
            return self.ask_here(description, draws, shape, front_end);
        };
        let shape = serde_json::to_string(&shape.0).map_err(invalid)?;
        let job = |rows: std::ops::Range<u64>| {
            let draws = packed(draws, rows.start as usize..rows.end as usize, description)?;
            Ok(Job::Draws { question: self.clone(), shape: shape.clone(), draws })
        };
        Ok(session
            .share::<Vec<Reply>>(slices(draws.count() as u64).map(job))?
            .into_iter()
            .flatten()
            .collect())
    }

    /// Does a job, which has the JSON of its shape and of its draws.
    pub(crate) fn ask_part(
        &self,
        shape: &str,
        draws: &str,
        model: &Model,
        session: &Session,
    ) -> Result<Vec<Reply>, Error> {
        let (shape, draws) = (
            Shape(serde_json::from_str(shape).map_err(invalid)?),
            StoredDraws::read(unpacked(draws, model)?)?,
        );
        self.ask_here(&with_effort(model.description.clone(), session)?, &draws, &shape, session)
    }

    fn ask_here(
        &self,
        description: &Description,
        draws: &StoredDraws,
        shape: &Shape,
        front_end: &impl FrontEnd,
    ) -> Result<Vec<Reply>, Error> {
        let description = description.clone().for_draws();
        let reply = |row: usize| {
            draws
                .applied(row, &description)
                .and_then(|drawn| self.answer(drawn, front_end))
                .map(|json| shape.numbers(&json))
        };
        let mut replies = Vec::with_capacity(draws.count());
        let take = |reply: Result<Vec<f64>, Error>| {
            replies.push(match reply {
                // What is wrong with a key, whatever its value, is wrong in every draw.
                Err(error) if error.is_structural() => return Err(error),
                reply => reply.map_err(|error| Failure {
                    message: error.spelt(front_end.spelling()).message().into(),
                    is_invalid: error.kind() == ErrorKind::Invalid,
                }),
            });
            front_end.report("solving draws", replies.len() as f64 / draws.count() as f64)
        };
        epigrowth_parallel::in_order(
            front_end.effort().threads,
            (0..draws.count()).map(Ok),
            || &reply,
            take,
        )?;
        Ok(replies)
    }

    fn answer(&self, description: Description, front_end: &impl FrontEnd) -> Result<Json, Error> {
        match self {
            Self::Solve(question) => with_ranks(&question.answer(description, front_end)?),
            Self::Curve(question) => question.answer(description),
            Self::Intervals(question) => {
                serde_json::to_value(question.answer(&description.build()?)?).map_err(invalid)
            }
        }
    }
}

fn with_ranks<T: Comparable + Serialize>(answers: &Compared<T>) -> Result<Json, Error> {
    let mut json = serde_json::to_value(answers).map_err(invalid)?;
    for (index, (_, answer)) in answers.all().enumerate() {
        for (path, infinity) in answer.ranks() {
            let missing = answers
                .path_in(index, &path)
                .into_iter()
                .try_fold(&mut json, |json, name| json.get_mut(name));
            missing
                .into_iter()
                .filter(|own| own.is_null())
                .for_each(|own| *own = shape::rank(infinity));
        }
    }
    Ok(json)
}
