//! The native half of the R package: plain lists to the dispatcher, and plain lists back.
//!
//! No command is known here. R starts a job and waits for it a moment at a time, so it still sees Ctrl-C.

mod json;
mod spelling;
mod value;

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use epigrowth::{Error, ErrorKind};
use epigrowth_commands::{Model, Session, Value, dispatch};
use savvy::{Sexp, savvy};

use self::spelling::argument;
use self::value::{read, write};

/// A command that runs on a thread of its own.
#[savvy]
struct Job {
    session: Session,
    outcome: Receiver<Result<Value, Error>>,
}

/// Starts a command, and returns its job.
#[savvy]
fn start(command: &str, request: Sexp, model: Sexp) -> savvy::Result<Job> {
    let (command, request, model) = (command.to_owned(), read(request)?, read(model)?);
    let session = Session::new(argument, None);
    let seen = session.clone();
    let work = move || dispatch(&command, request, &Model::open(model, Default::default())?, seen);
    let (reply, outcome) = mpsc::channel();
    std::thread::Builder::new().stack_size(8 << 20).spawn(move || reply.send(work()).is_ok())?;
    Ok(Job { session, outcome })
}

/// A list with the job's `value`, or with its error under the name of its kind. It is NULL while the job still runs.
#[savvy]
fn wait(job: &Job) -> savvy::Result<Sexp> {
    let (name, value) = match job.outcome.recv_timeout(Duration::from_millis(50)) {
        Ok(Ok(value)) => ("value", value),
        Ok(Err(error)) => {
            let kind = if error.kind() == ErrorKind::Invalid { "invalid" } else { "out_of_reach" };
            (kind, Value::Text(error.spelt(argument).to_string()))
        }
        Err(RecvTimeoutError::Timeout) => return write(Value::Null),
        Err(RecvTimeoutError::Disconnected) => {
            ("internal", Value::Text("epigrowth failed; please report the message above".into()))
        }
    };
    write(Value::Record(vec![(name.into(), value)]))
}

/// Tells a job that nobody waits for it.
#[savvy]
fn leave(job: &Job) -> savvy::Result<Sexp> {
    job.session.leave();
    write(Value::Null)
}
