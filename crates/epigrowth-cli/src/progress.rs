//! A bar on standard error, for long work and on a terminal only.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

/// Work that ends sooner than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(400);

/// The parts that a share is shown in.
const PARTS: u64 = 1000;

/// A display of progress, which clears itself when it is dropped.
pub(crate) struct Progress {
    bar: ProgressBar,
    /// When to show the bar, if it is still hidden and may be shown.
    due: Option<Instant>,
}

impl Progress {
    /// Counts `things`, up to `total` if that is known. Rows that `stream` to a terminal are their own sign of life.
    pub(crate) fn new(total: Option<u64>, things: &str, streams: bool) -> Self {
        let template = match total {
            Some(_) => format!("{{bar:40}} {{human_pos}} of {{human_len}} {things}, {{eta}} left"),
            None => format!("{{spinner}} {{human_pos}} {things}, {{elapsed}}"),
        };
        Self::with_template(total, &template, streams)
    }

    /// Shows a share of some work, with what is being done.
    pub(crate) fn of_share() -> Self {
        Self::with_template(Some(PARTS), "{bar:40} {percent}%, {msg}, {elapsed}", false)
    }

    pub(crate) fn reach_share(&mut self, doing: &str, share: f64) {
        self.bar.set_message(doing.to_owned());
        self.reach((share * PARTS as f64) as u64);
    }

    fn with_template(total: Option<u64>, template: &str, streams: bool) -> Self {
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden());
        let may_show = io::stderr().is_terminal() && !(streams && io::stdout().is_terminal());
        Self {
            bar: bar.with_style(style).with_finish(ProgressFinish::AndClear),
            due: may_show.then(|| Instant::now() + PATIENCE),
        }
    }

    pub(crate) fn advance(&mut self, count: u64) {
        self.reach(self.bar.position() + count);
    }

    pub(crate) fn reach(&mut self, position: u64) {
        if self.due.take_if(|due| *due <= Instant::now()).is_some() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_position(position);
    }
}

/// Shows a spinner, and what it is `doing`, during work whose length is not known.
pub(crate) fn while_busy<T>(doing: &str, work: impl FnOnce() -> T) -> T {
    let (finished, waiting) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            if waiting.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                let spinner = ProgressBar::new_spinner().with_message(doing.to_owned());
                spinner.enable_steady_tick(PATIENCE / 4);
                let _ = waiting.recv();
                spinner.finish_and_clear();
            }
        });
        // Dropping this is the signal, so that it is given even if the work unwinds.
        let _finished = finished;
        work()
    })
}
