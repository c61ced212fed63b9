//! Each command by its name.

use std::path::{Path, PathBuf};

use epigrowth::Error;
use epigrowth::description::Description;
use epigrowth_commands::{Caller, Effort, curve, fit, graph, intervals, solve, validate};
use epigrowth_io::{OutputFile, OutputKind};
use epigrowth_text::Setting;

use crate::answer::{drawn, shown};
use crate::json::Rows;
use crate::session::{Session, argument};
use crate::tree::{self, document};
use crate::value::Value;
use crate::{figure, simulate, sweep};

/// `arguments` may have a `model`, an `effort`, a `request` and some files.
pub(crate) fn run(command: &str, arguments: &Value, caller: Caller) -> Result<Value, Error> {
    let effort = arguments.get("effort").request::<Option<Effort>>()?.unwrap_or_default();
    let session = &Session { effort, caller };
    let model = tree::description(arguments.get("model"))?;
    let request = arguments.get("request");
    let path = || Path::new(arguments.get("file").text().unwrap_or_default());
    match command {
        "check" => model.check().map(|()| Value::Null),
        "tidied" => Value::of(&model.tidied(), Rows::AsList),
        "calibrated" => Value::of(&solve::calibrated(model, session)?, Rows::AsList),
        "read_model" => read_model(path()),
        "write_model" => {
            let force = arguments.get("force").request()?;
            write_model(path(), force, &model.tidied()).map(|()| Value::Null)
        }
        "solve" => {
            let critical = request.get("critical").text().map(sweep::key).transpose()?;
            shown(&solve::run(&solve::Request { critical }, model, session)?.value, Value::Null)
        }
        "plot_solution" => {
            Ok(figure::kept(solve::run(&solve::Request::default(), model, session)?.figure()))
        }
        "curve" => drawn(&curve::run(&request.request()?, model, session)?),
        "intervals" => drawn(&intervals::run(&request.request()?, model, session)?),
        "graph" => drawn(&graph::of_network(model.network()?, session)?),
        "fit" => fit(arguments, model, session),
        "simulate" => simulate::run(&request.request()?, model, session),
        "validate" => {
            let logs: Vec<_> = arguments
                .get("logs")
                .entries()
                .iter()
                .map(|(name, log)| document(log, name))
                .collect();
            drawn(&validate::run(request.request()?, &logs, model, session)?)
        }
        "read_draws" => sweep::read_draws(path()),
        "sweep" => sweep::run(request, model, session),
        "summarise_sweep" => {
            shown(&sweep::values(arguments, model, session)?.summary(), Value::Null)
        }
        "plot_sweep" => Ok(figure::kept(sweep::figure(&sweep::values(arguments, model, session)?))),
        "draw" => figure::draw(arguments),
        "settings" => {
            Ok(Value::Texts(Setting::ALL.iter().map(|&own| Some(argument(own, None))).collect()))
        }
        _ => Err(Error::invalid(format!("there is no command {command:?}"))),
    }
}

fn fit(arguments: &Value, model: Description, session: &Session) -> Result<Value, Error> {
    let request = arguments.get("request").request()?;
    let draws = Some(arguments.get("draws")).filter(|draws| !matches!(draws, Value::Null));
    let files = fit::Files {
        counts: document(arguments.get("counts"), "counts"),
        draws: draws.map(|draws| document(draws, "draws")),
    };
    match arguments.get("by").text() {
        Some(by) => drawn(&fit::run_each(&request, by, &files, model, session)?),
        None => drawn(&fit::run(&request, &files, model, session)?),
    }
}

/// Reads a model file, and checks it here, where an error can still give its line.
fn read_model(path: &Path) -> Result<Value, Error> {
    let description = epigrowth_io::read_model(path)?;
    description.check()?;
    Value::of(&description, Rows::AsList)
}

fn write_model(path: &Path, force: bool, description: &Description) -> Result<(), Error> {
    let inputs: Vec<PathBuf> = description.files().into_iter().map(PathBuf::from).collect();
    epigrowth_io::write_model(
        OutputFile::new(path, OutputKind::Model, force, inputs.iter().map(PathBuf::as_path))?,
        description,
    )
}
