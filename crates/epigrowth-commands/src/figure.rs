//! Figures as bytes, which a result in another language keeps until it is plotted.

use std::path::PathBuf;

use epigrowth::Error;
use epigrowth::sweep::Values;
use epigrowth_plot::{Figure, Format, SweepPlot};

use crate::Value;
use crate::session::{pack, unpack};

/// A figure that cannot be drawn keeps its error, and so does not take its result with it.
pub(crate) fn keep(figure: Result<Figure, Error>) -> Result<Value, Error> {
    pack(&figure.map_err(|error| error.to_string())).map(Value::Bytes)
}

pub(crate) fn of_sweep(values: &Values) -> Result<Value, Error> {
    keep(Ok(SweepPlot::new(values.layout())?.draw(values)))
}

/// The `figure` that a result has kept, with the request's labels and any `log_scale`.
pub(crate) fn restore(mut request: Value) -> Result<Figure, Error> {
    let kept: Vec<u8> = request.remove("figure").read()?;
    let is_log = request.remove("log_scale") == Value::Flag(true);
    let figure = unpack::<Result<Figure, String>>(&kept)?.map_err(Error::invalid)?;
    Ok(figure.log_scale(is_log).labelled(&request.read()?))
}

/// The `width` of a kept figure, and the red, green, blue and alpha of its `pixels`.
pub(crate) fn pixels(request: Value) -> Result<Value, Error> {
    let (width, pixels) = restore(request)?.pixels()?;
    Ok(Value::record([("width", Value::Integer(width.into())), ("pixels", Value::Bytes(pixels))]))
}

/// An `svg` as the contents of a `file`, in the format that its name ends in.
pub(crate) fn render(mut request: Value) -> Result<Value, Error> {
    let (svg, file): (String, PathBuf) =
        (request.remove("svg").read()?, request.remove("file").read()?);
    Format::of(&file)?.render(&svg).map(Value::Bytes)
}
