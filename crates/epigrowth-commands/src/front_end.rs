use std::num::NonZeroUsize;

use epigrowth_model::{Clock, Error, ErrorKind, Limit, Note, Sampling};
use epigrowth_scenario::description::Description;
use epigrowth_scenario::sweep::{Criterion, Key};
use epigrowth_text::{Message, Setting, Spelling};
use serde::{Deserialize, Serialize};

use crate::Session;

/// What every command needs of the program that runs it.
pub trait FrontEnd: Sync {
    /// How the front end writes a setting. Commands spell their notes with this, and the front end spells its own errors.
    fn spelling(&self) -> Spelling;

    /// What the user asked of every command.
    fn effort(&self) -> &Effort;

    /// The key of a model that a user has written, such as `network.mean`.
    ///
    /// # Errors
    ///
    /// If it is no key.
    fn key(&self, text: &str) -> Result<Key, Error> {
        Key::new(text.split('.'))
    }

    /// Adds whatever the front end needs in order to follow a sample, stop it or share it out.
    fn follow(&self, sampling: Sampling) -> Sampling {
        sampling
    }

    /// Hears what long work is `doing`, and what `share` of it is over.
    ///
    /// # Errors
    ///
    /// If the work should stop.
    fn report(&self, doing: &str, share: f64) -> Result<(), Error>;

    /// The session that can share work out, if there are workers to share it with.
    fn with_workers(&self) -> Option<&Session> {
        None
    }

    /// Does `work` of unknown length, during which it may show what it is `doing`.
    fn while_busy<T>(&self, _doing: &str, work: impl FnOnce() -> T) -> T {
        work()
    }
}

/// How a model is sampled, from which seed, and on how many threads.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
pub struct Effort {
    /// `auto`, `monte-carlo` or `thinning`.
    pub method: String,
    /// How many curves to draw.
    pub samples: Option<u64>,
    /// The relative standard error to reach.
    pub precision: Option<f64>,
    /// What decides every random number.
    pub seed: u64,
    /// How many threads long work may use. The default is one for each core.
    pub threads: Option<NonZeroUsize>,
}

impl Default for Effort {
    fn default() -> Self {
        Self {
            method: "auto".into(),
            samples: None,
            precision: None,
            seed: Sampling::SEED,
            threads: None,
        }
    }
}

impl Effort {
    pub(crate) const FIELDS: &[&str] = &["method", "samples", "precision", "seed", "threads"];

    fn sampling(&self) -> Result<Sampling, Error> {
        let sampling = Sampling::new(self.method.parse()?).seed(self.seed).threads(self.threads);
        match (self.samples, self.precision) {
            (Some(_), Some(_)) => {
                Err(Error::invalid("samples and precision both say when to stop; keep one"))
            }
            (Some(samples), None) => sampling.samples(samples),
            (None, Some(precision)) => sampling.precision(precision),
            (None, None) => Ok(sampling),
        }
    }
}

/// The description, set to be sampled as the front end wishes.
pub(crate) fn with_effort(
    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Description, Error> {
    Ok(description.with_sampling(front_end.follow(front_end.effort().sampling()?)))
}

pub(crate) fn spell(notes: &mut [Note], front_end: &impl FrontEnd) {
    notes.iter_mut().for_each(|note| *note = note.spelt(front_end.spelling()));
}

/// The time that a setting gives as a number or as a date, if it gives one.
pub(crate) fn time_of(
    text: Option<&str>,
    setting: Setting,
    description: &Description,
) -> Result<Option<f64>, Error> {
    let named = |error: Error| {
        Error::new(error.kind(), Message::from(setting) + " " + error.message().to_owned())
    };
    let time = |text: &str| match description.clock()?.time_of(text).map_err(named)? {
        ..=0.0 if Clock::moment_of(text).is_some() => Err(named(Error::invalid(format!(
            "is {text}, which is not after the model's start; give a later date"
        )))),
        time => Ok(time),
    };
    text.map(time).transpose()
}

/// What a critical value is wanted for, if one is.
pub(crate) fn criterion(
    key: Option<&str>,
    limit: Option<&str>,
    description: &Description,
    front_end: &impl FrontEnd,
) -> Result<Option<Criterion>, Error> {
    let limit = limit.map(|text| Limit::parse(text, description.clock()?)).transpose()?;
    match key {
        Some(key) => Ok(Some(Criterion { key: front_end.key(key)?, limit })),
        None if limit.is_some() => {
            let message = Message::from(Setting::Limit)
                + " needs the key that is to meet it; give a critical one";
            Err(Error::new(ErrorKind::Invalid, message))
        }
        None => Ok(None),
    }
}
