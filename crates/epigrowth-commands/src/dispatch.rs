//! Each command by its name.

use std::fmt::Display;

use epigrowth::Error;
use epigrowth::description::Description;
use epigrowth_io::{Frame, Labelled};
use epigrowth_text::Setting;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::front_end::{Effort, FrontEnd};
use crate::{
    Answer, Drawing, Model, Session, Value, curve, figure, fit, graph, infer, intervals, rt,
    simulate, solve, sweep, validate,
};

/// Runs a command on a model. The `request` is a record with any fields of the command's own, and of an [`Effort`].
///
/// The answer of a command that the shell also has is a record of its `json`, its `text`, any tables that it makes,
/// and its `figure`, unless the request has false for that. A `sweep` gives columns.
///
/// # Errors
///
/// If the request or the model is wrong, or no answer can be vouched for.
pub fn dispatch(
    command: &str,
    mut request: Value,
    model: &Model,
    mut session: Session,
) -> Result<Value, Error> {
    session.effort = request.take(Effort::FIELDS).read()?;
    let description = &model.description;
    let is_by_place = *request.get("reading").get("by") != Value::Null;
    match command {
        "curve" => answer(curve::run, request, description, &session),
        "fit" if is_by_place => answer(fit::run_each, request, description, &session),
        "fit" => answer(fit::run, request, description, &session),
        "graph" => {
            let run =
                |_: &Nothing, own: Description, _: &_| graph::of_network(own.network()?, &session);
            answer(run, request, description, &session)
        }
        "infer" => answer(infer::run_with_frames, request, description, &session),
        "intervals" => answer(intervals::run, request, description, &session),
        "rt" if is_by_place => answer(rt::run_each_with_frame, request, description, &session),
        "rt" => answer(rt::run_with_frame, request, description, &session),
        "simulate" => {
            let drawing = request.remove("drawing").read::<Option<Drawing>>()?.unwrap_or_default();
            answer(
                |runs, own, session| simulate::run(runs, &drawing, own, session),
                request,
                description,
                &session,
            )
        }
        "solve" => answer(solve::run, request, description, &session),
        "validate" => answer(validate::run, request, description, &session),

        "sweep" => sweep::run(request, model, &session),
        "summarise_sweep" => {
            Ok(Value::record(shown(&sweep::Rows::read(request)?.summary(model, &session)?)?))
        }
        "plot_sweep" => figure::of_sweep(&sweep::Rows::read(request)?.values(model, &session)?),
        "read_draws" => sweep::read_draws(&request.read()?),

        "check" => description.check().map(|()| Value::Null),
        "tidied" => Value::of(&description.clone().tidied()),
        "written_out" => Value::of(&model.written_out()?),
        "days_in_unit" => Ok(Value::Number(description.time_unit()?.days())),
        "are_ids" => request.read::<Labelled>()?.are_ids().map(Value::Flag),
        "calibrated" => {
            let Nothing {} = request.read()?;
            Value::of(&solve::calibrated(description.clone(), &session)?)
        }
        "svg" => Ok(Value::Text(figure::restore(request)?.svg())),
        "pixels" => figure::pixels(request),
        "render" => figure::render(request),
        #[cfg(feature = "files")]
        "write_model" => request.read::<crate::output::Request>()?.model(&model.written_out()?),
        #[cfg(feature = "files")]
        "write_plot" => {
            request.read::<crate::output::Request>()?.write(epigrowth_io::OutputKind::Plot)
        }
        #[cfg(feature = "files")]
        "write_draws" => {
            request.read::<crate::output::Request>()?.write(epigrowth_io::OutputKind::Draws)
        }
        "csv" => Ok(Value::Bytes(request.remove("frame").read::<Frame>()?.csv().into())),
        "job" if let Value::Bytes(job) = request.get("job") => {
            session.work(job, model).map(Value::Bytes)
        }
        "settings" => {
            Ok(Value::texts(Setting::ALL.iter().map(|&own| session.spelling()(own, None))))
        }
        _ => Err(Error::invalid(format!("there is no command {command:?}"))),
    }
}

/// The request of a command that has no options.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Nothing {}

/// Runs any command that makes one result of one description. What serves all such commands belongs here.
fn answer<Request: DeserializeOwned, T: Serialize + Display>(
    command: impl Fn(&Request, Description, &Session) -> Result<Answer<T>, Error>,
    mut request: Value,
    description: &Description,
    session: &Session,
) -> Result<Value, Error> {
    let is_drawn = request.remove("figure") != Value::Flag(false);
    let answer = command(&request.read()?, description.clone(), session)?;
    let figure = if is_drawn { figure::keep(answer.figure())? } else { Value::Null };
    let parts = shown(&answer.value)?.into_iter().chain([("figure", figure)]);
    Ok(Value::record(parts.chain(answer.tables)))
}

fn shown(result: &(impl Serialize + Display)) -> Result<[(&'static str, Value); 2], Error> {
    Ok([("json", Value::json(result)?), ("text", Value::Text(result.to_string()))])
}
