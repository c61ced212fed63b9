//! Figures, which a result keeps as bytes until it is plotted.

use std::path::Path;

use epigrowth::Error;
use epigrowth_commands::figure::{keep, restore};
use epigrowth_io::{OutputFile, OutputKind};
use epigrowth_plot::{Figure, Format};

use crate::value::Value;

pub(crate) fn kept(figure: Result<Figure, Error>) -> Value {
    Value::Bytes(keep(figure))
}

/// Writes a `figure` with its `labels` to a `file`, or with none, gives its pixels as R's devices take them.
pub(crate) fn draw(arguments: &Value) -> Result<Value, Error> {
    let kept = if let Value::Bytes(bytes) = arguments.get("figure") { &bytes[..] } else { &[] };
    let figure = restore(kept, &arguments.get("labels").request()?)?;
    if let Some(path) = arguments.get("file").text().map(Path::new) {
        let bytes = Format::of(path)?.render(&figure.svg())?;
        let force = arguments.get("force").request()?;
        let file = OutputFile::new(path, OutputKind::Plot, force, [])?;
        return file.write(&bytes).map(|()| Value::Null);
    }
    let (width, pixels) = figure.pixels()?;
    let pixels = pixels.as_chunks().0.iter().copied().map(i32::from_le_bytes).collect();
    Ok(Value::record([
        ("width", Value::Numbers(vec![width.into()])),
        ("pixels", Value::Integers(pixels)),
    ]))
}
