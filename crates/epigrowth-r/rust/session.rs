//! R as a front end: the names of its arguments, and its Ctrl-C.

use std::sync::Arc;

use epigrowth::Sampling;
use epigrowth_commands::{Caller, Effort, FrontEnd};
use epigrowth_text::{Setting, Spelling};

pub(crate) struct Session {
    pub(crate) effort: Effort,
    pub(crate) caller: Caller,
}

impl FrontEnd for Session {
    const SPELLING: Spelling = argument;

    fn effort(&self) -> &Effort {
        &self.effort
    }

    fn follow(&self, sampling: Sampling) -> Sampling {
        sampling.hosted(Arc::new(self.caller.clone()))
    }
}

pub(crate) fn argument(setting: Setting, value: Option<&str>) -> String {
    let name = match setting {
        Setting::Calibrated => return "`eg_calibrated()`".into(),
        Setting::Plot => return "`plot()`".into(),
        Setting::Force | Setting::Plain | Setting::Weekday => {
            return format!("`{} = TRUE`", setting.name());
        }
        Setting::Conditions => "where",
        _ => setting.name(),
    };
    match value {
        None => format!("`{name}`"),
        Some(columns) if setting == Setting::Columns => format!("`{name} = c({columns})`"),
        Some(word) => format!("`{name} = {word:?}`"),
    }
}
