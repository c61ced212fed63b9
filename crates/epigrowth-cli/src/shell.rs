//! The command line as a front end: its flags, and its signs of progress.

use std::sync::{Mutex, PoisonError};

use epigrowth::sweep::Key;
use epigrowth::{Error, Sampling};
use epigrowth_commands::{Effort, FrontEnd};
use epigrowth_text::{Setting, Spelling};

use crate::progress::{self, Progress};

#[derive(Default)]
pub(crate) struct Shell {
    effort: Effort,
    /// The bar of the long work that is going on, if there is any.
    progress: Mutex<Option<Progress>>,
}

impl Shell {
    pub(crate) fn new(effort: Effort) -> Self {
        Self { effort, progress: Mutex::default() }
    }
}

impl FrontEnd for Shell {
    fn spelling(&self) -> Spelling {
        flag
    }

    fn key(&self, text: &str) -> Result<Key, Error> {
        epigrowth_io::parse_key("--critical", text)
    }

    fn effort(&self) -> &Effort {
        &self.effort
    }

    /// Shows a bar during each long run of curves.
    fn follow(&self, sampling: Sampling) -> Sampling {
        let progress = Mutex::new(None);
        sampling.on_progress(move |done, planned| {
            let mut progress = progress.lock().unwrap_or_else(PoisonError::into_inner);
            progress
                .get_or_insert_with(|| Progress::new(Some(planned), "samples", false))
                .reach(done);
            progress.take_if(|_| done == planned);
        })
    }

    fn report(&self, doing: &str, share: f64) -> Result<(), Error> {
        let mut progress = self.progress.lock().unwrap_or_else(PoisonError::into_inner);
        progress.get_or_insert_with(Progress::of_share).reach_share(doing, share);
        progress.take_if(|_| share >= 1.0);
        Ok(())
    }

    fn while_busy<T>(&self, doing: &str, work: impl FnOnce() -> T) -> T {
        progress::while_busy(doing, work)
    }
}

pub(crate) fn flag(setting: Setting, value: Option<&str>) -> String {
    let flag = match setting {
        Setting::Calibrated => "solve --write-model".into(),
        Setting::Conditions => "--where".into(),
        Setting::Counted => "--counts".into(),
        Setting::DateOrder => "--dates".into(),
        _ => format!("--{}", setting.name().replace('_', "-")),
    };
    match value {
        Some(value) => format!("{flag} {value}"),
        None => flag,
    }
}
