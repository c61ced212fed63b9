//! The front end of a program that waits for the dispatcher, and may share its work out.

use std::fmt::Debug;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use epigrowth::parts::{Host, Job as SampleJob, Measure};
use epigrowth::{Error, Sampling};
use epigrowth_fit::renewal::Problem;
use epigrowth_inference::Design;
use epigrowth_scenario::description::run_job;
use epigrowth_text::Spelling;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::front_end::{Effort, FrontEnd};
use crate::uncertain::Question;
use crate::value::invalid;
use crate::{Model, infer, simulate, sweep};

/// One call of the dispatcher. Its clones see when it is left.
#[derive(Clone, Debug)]
pub struct Session {
    spelling: Spelling,
    pub(crate) workers: Option<Arc<dyn Workers>>,
    pub(crate) effort: Effort,
    has_left: Arc<AtomicBool>,
}

/// Other threads or processes that have the same model.
pub trait Workers: Debug + Send + Sync {
    /// What the command `job` answers to each of `jobs`, in order.
    ///
    /// # Errors
    ///
    /// If a job or a worker fails.
    fn run(&self, jobs: Vec<Vec<u8>>) -> Result<Vec<Vec<u8>>, Error>;
}

/// A part of a command's work.
#[derive(Serialize, Deserialize)]
pub(crate) enum Job {
    Sample(SampleJob),
    /// Runs of a simulation, with the JSON of any draws.
    Runs(simulate::Request, Option<String>),
    /// Draws to answer a question, with the JSON of the answer's shape and of their values.
    Draws {
        question: Question,
        shape: String,
        draws: String,
    },
    /// Values of the keys that have priors, at which to predict counts.
    Predictions(Design, Vec<Vec<f64>>),
    /// The counts of some places, for `rt`.
    Renewals(Vec<Problem>),
    /// Rows of a sweep, with the JSON of their keys' values.
    Rows(sweep::Request, String),
}

impl Session {
    /// A session that spells settings so, and does all the work itself unless it has `workers`.
    pub fn new(spelling: Spelling, workers: Option<Arc<dyn Workers>>) -> Self {
        Self { spelling, workers, effort: Effort::default(), has_left: Arc::default() }
    }

    /// Says that nobody waits any more, as after Ctrl-C.
    pub fn leave(&self) {
        self.has_left.store(true, Ordering::Relaxed);
    }

    /// Lets the work go on only while somebody waits for it.
    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.has_left() { Err(Error::invalid("the work was stopped")) } else { Ok(()) }
    }

    /// The result of each job. The workers decide how many cores are busy, unless threads were asked for.
    pub(crate) fn share<T: DeserializeOwned>(
        &self,
        jobs: impl Iterator<Item = Result<Job, Error>>,
    ) -> Result<Vec<T>, Error> {
        let workers =
            self.workers.as_ref().ok_or_else(|| Error::invalid("there are no workers"))?;
        let effort =
            Effort { threads: self.effort.threads.or(1.try_into().ok()), ..self.effort.clone() };
        let jobs = jobs.map(|job| pack(&(&effort, job?))).collect::<Result<_, _>>()?;
        workers.run(jobs)?.iter().map(|result| unpack(result)).collect()
    }

    /// Does a job that another session has shared out.
    pub(crate) fn work(self, job: &[u8], model: &Model) -> Result<Vec<u8>, Error> {
        let (effort, job) = unpack(job)?;
        let session = &Self { effort, ..self };
        match job {
            Job::Sample(job) => pack(&run_job(&model.description, &job)?),
            Job::Renewals(problems) => {
                pack(&problems.iter().map(Problem::solve).collect::<Vec<_>>())
            }
            Job::Runs(request, draws) => {
                pack(&simulate::run_part(&request, draws.as_deref(), model, session)?)
            }
            Job::Draws { question, shape, draws } => {
                pack(&question.ask_part(&shape, &draws, model, session)?)
            }
            Job::Predictions(design, rows) => {
                pack(&infer::predict_part(&design, &rows, model, session)?)
            }
            Job::Rows(request, json) => pack(&sweep::run_part(&request, &json, model, session)?),
        }
    }
}

impl FrontEnd for Session {
    fn spelling(&self) -> Spelling {
        self.spelling
    }

    fn effort(&self) -> &Effort {
        &self.effort
    }

    fn report(&self, _: &str, _: f64) -> Result<(), Error> {
        self.check()
    }

    fn with_workers(&self) -> Option<&Self> {
        self.workers.as_ref().map(|_| self)
    }

    fn follow(&self, sampling: Sampling) -> Sampling {
        sampling.hosted(Arc::new(self.clone()))
    }
}

impl Host for Session {
    fn has_left(&self) -> bool {
        self.has_left.load(Ordering::Relaxed)
    }

    fn has_workers(&self) -> bool {
        self.workers.is_some() && !self.has_left()
    }

    fn run(&self, jobs: Vec<SampleJob>) -> Result<Vec<Vec<Measure>>, String> {
        self.share(jobs.into_iter().map(|job| Ok(Job::Sample(job))))
            .map_err(|error| error.to_string())
    }
}

/// Parts of a range that depend on nothing but its length.
pub(crate) fn slices(count: u64) -> impl Iterator<Item = Range<u64>> {
    let size = count.div_ceil(128).max(1);
    (0..count.div_ceil(size)).map(move |part| part * size..count.min((part + 1) * size))
}

/// Bytes for another process or a later one, which keep every bit of every float.
pub(crate) fn pack(value: &impl Serialize) -> Result<Vec<u8>, Error> {
    postcard::to_stdvec(&(env!("CARGO_PKG_VERSION"), value)).map_err(invalid)
}

pub(crate) fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Error> {
    match postcard::from_bytes::<(&str, T)>(bytes) {
        Ok((env!("CARGO_PKG_VERSION"), value)) => Ok(value),
        _ => Err(Error::invalid(
            "a result or a worker is of another version of epigrowth; install the same one everywhere, \
             and find the result again",
        )),
    }
}
