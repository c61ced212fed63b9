//! `--plot FILE`, and the `--force` that serves every output of a command.

use std::path::{Path, PathBuf};

use epigrowth::Error;
use epigrowth_commands::Answer;
use epigrowth_io::{OutputFile, OutputKind};
use epigrowth_plot::{Figure, Format, Labels};

#[derive(Debug, clap::Args)]
pub(crate) struct PlotArg {
    /// Draw the answer too, in a file that ends in .svg, .png or .pdf
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,

    /// The plot's heading
    #[arg(long, value_name = "TEXT", requires = "plot", allow_hyphen_values = true)]
    title: Option<String>,

    /// The label along the plot's first panel
    #[arg(long, value_name = "TEXT", requires = "plot", allow_hyphen_values = true)]
    x_label: Option<String>,

    /// The label up the plot's first panel
    #[arg(long, value_name = "TEXT", requires = "plot", allow_hyphen_values = true)]
    y_label: Option<String>,

    /// Let an output replace a file that is not an earlier output of the same kind
    #[arg(long)]
    pub(crate) force: bool,
}

/// A file that is ready for a figure.
pub(crate) struct PlotFile {
    file: OutputFile,
    format: Format,
    labels: Labels,
}

impl PlotArg {
    /// Checks the name, before any work is done.
    pub(crate) fn file<'a>(
        &self,
        inputs: impl IntoIterator<Item = &'a Path>,
    ) -> Result<Option<PlotFile>, Error> {
        let Some(path) = &self.plot else { return Ok(None) };
        let labels = Labels {
            title: self.title.clone(),
            x_label: self.x_label.clone(),
            y_label: self.y_label.clone(),
        };
        Ok(Some(PlotFile {
            format: Format::of(path)?,
            file: OutputFile::new(path, OutputKind::Plot, self.force, inputs)?,
            labels,
        }))
    }
}

/// Draws an answer, if a plot was asked for. A command prints its answer before it reports a failure of this.
pub(crate) fn draw<T>(answer: &Answer<T>, file: Option<PlotFile>) -> Result<(), Error> {
    file.map_or(Ok(()), |file| file.write(answer.figure()?))
}

impl PlotFile {
    pub(crate) fn output(&self) -> &OutputFile {
        &self.file
    }

    pub(crate) fn write(self, figure: Figure) -> Result<(), Error> {
        self.file.write(&self.format.render(&figure.labelled(&self.labels).svg())?)
    }
}
