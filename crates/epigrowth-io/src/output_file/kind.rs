//! Tells a file that this program wrote from one that holds somebody's own work.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use epigrowth::Clock;
use epigrowth::sweep::Column;
use flate2::read::MultiGzDecoder;
use memchr::memmem;

use super::model;

/// What an output holds. Unless it is forced, it replaces only an earlier output of its own kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputKind {
    /// A simulation's infections, a row for each.
    Log,
    /// A simulation's counts in steps of time.
    Incidence,
    /// A model, which may have targets.
    Model,
    /// A model whose numbers meet its targets, and which therefore lists none.
    CalibratedModel,
    /// A figure, as SVG, PNG or PDF.
    Plot,
    /// Draws from a posterior, a row for each.
    Draws,
}

/// A file is judged by this many of its first bytes, which is all of the largest model file.
const MAX_BYTES: u64 = 64 << 20;

impl OutputKind {
    /// The first line of a [`Log`](Self::Log), before any columns for the group and the layer.
    pub const LOG_HEADER: &str = "run,time,infector,infectee";
    /// The first line of an [`Incidence`](Self::Incidence), before any columns for dates, imports, groups and outcomes.
    pub const INCIDENCE_HEADER: &str = "run,time,count";

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Log => "a log",
            Self::Incidence => "a table of simulated incidence",
            Self::Model => "a model",
            Self::CalibratedModel => "a calibrated model",
            Self::Plot => "a plot",
            Self::Draws => "a table of draws from infer",
        }
    }

    /// Whether the file at `path` is missing, empty, or an output of this kind as it was written.
    pub(super) fn may_replace(self, path: &Path) -> bool {
        match head(path) {
            Ok(bytes) => bytes.is_empty() || self.matches(&bytes),
            Err(cause) => cause.kind() == io::ErrorKind::NotFound,
        }
    }

    fn matches(self, bytes: &[u8]) -> bool {
        let text = || String::from_utf8_lossy(bytes);
        match self {
            Self::Log => is_log(&text()),
            Self::Incidence => is_incidence(&text()),
            Self::Model => model::as_written(&text()).is_some(),
            Self::CalibratedModel => {
                model::as_written(&text()).is_some_and(|tree| tree.get("calibrate").is_none())
            }
            Self::Plot => is_plot(bytes),
            Self::Draws => are_draws(&text()),
        }
    }
}

/// The start of a file, unzipped. If that is not all of it, it ends with a whole line.
fn head(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let is_zipped = super::is_zipped(path) && file.metadata()?.len() > 0;
    let reader: Box<dyn Read> =
        if is_zipped { Box::new(MultiGzDecoder::new(file)) } else { Box::new(file) };
    let mut bytes = Vec::new();
    if reader.take(MAX_BYTES).read_to_end(&mut bytes)? as u64 == MAX_BYTES {
        bytes.truncate(memchr::memrchr(b'\n', &bytes).map_or(bytes.len(), |end| end + 1));
    }
    Ok(bytes)
}

/// A row of a simulation's table.
struct Row<'a> {
    /// The time of the row before, unless this is the first of its run.
    previous: Option<f64>,
    time: f64,
    /// The cells after the time.
    rest: &'a str,
}

/// Whether runs are numbered in order, each goes forward in time, and each row `is_sound`.
fn are_runs(rows: &str, mut is_sound: impl FnMut(Row<'_>) -> bool) -> bool {
    let mut last: Option<(u64, f64)> = None;
    let mut check = |line: &str| {
        let mut cells = line.strip_suffix('\n')?.splitn(3, ',');
        let run: u64 = cells.next()?.parse().ok()?;
        let time: f64 = cells.next().filter(|time| !time.ends_with(".0"))?.parse().ok()?;
        let previous = match last.replace((run, time)) {
            Some((last_run, last_time)) if last_run == run => Some(last_time),
            Some((last_run, _)) if last_run > run => return None,
            _ => None,
        };
        let is_in_order = previous.unwrap_or(0.0) <= time;
        Some(is_in_order && is_sound(Row { previous, time, rest: cells.next()? }))
    };
    rows.split_inclusive('\n').all(|line| check(line) == Some(true))
}

fn is_log(text: &str) -> bool {
    let after_header = text.strip_prefix(OutputKind::LOG_HEADER);
    let rows = after_header
        .and_then(|rest| rest.strip_prefix(",group,layer").unwrap_or(rest).strip_prefix('\n'));
    let begins_with_a_seed = |row: Row<'_>| row.previous.is_some() || row.rest.starts_with(',');
    rows.is_some_and(|rows| are_runs(rows, begins_with_a_seed))
}

fn is_incidence(text: &str) -> bool {
    let Some((further, rows)) =
        text.strip_prefix(OutputKind::INCIDENCE_HEADER).and_then(|rest| rest.split_once('\n'))
    else {
        return false;
    };
    let has_dates = further.starts_with(",date");
    let further = further.strip_prefix(",date").unwrap_or(further);
    let has_imports = further.starts_with(",imports");
    let further = further.strip_prefix(",imports").unwrap_or(further);
    let is_own = |opening| {
        further
            .strip_prefix(',')
            .is_some_and(|own| own.trim_start_matches('"').starts_with(opening))
    };
    let has_own_columns = further.is_empty()
        || ["groups.", "outcomes."].into_iter().any(is_own)
            && [".count", ".occupancy"]
                .iter()
                .any(|ending| further.trim_end_matches('"').ends_with(ending));
    let count_in = |rest: &str| {
        let mut cells = rest.split(',');
        let count = cells.next()?.parse::<u64>().ok()?;
        cells.skip(has_dates.into()).all(|cell| cell.parse::<u32>().is_ok()).then_some(count)
    };
    let mut first_step = None;
    let is_sound = |Row { previous, time, rest }: Row<'_>| match (count_in(rest), previous) {
        (None, _) => false,
        // The first step holds the seeds.
        (Some(count), None) => time == 0.0 && (count > 0 || has_imports),
        (Some(_), Some(previous)) => {
            let step = time - previous;
            (step / *first_step.get_or_insert(step) - 1.0).abs() < 1e-6
        }
    };
    has_own_columns && are_runs(rows, is_sound)
}

/// Whether the rows are numbered from 1, and every column after that is a key with a number or a date in each row.
fn are_draws(text: &str) -> bool {
    let Some((keys, rows)) = text
        .strip_prefix(crate::DRAW_HEADER)
        .and_then(|rest| rest.strip_prefix(',')?.split_once('\n'))
    else {
        return false;
    };
    let is_value = |cell: &str| cell.parse::<f64>().is_ok() || Clock::moment_of(cell).is_some();
    let is_draw = |(number, row): (u64, &str)| {
        row.strip_prefix(&format!("{number},")).is_some_and(|rest| rest.split(',').all(is_value))
    };
    keys.split(',').all(|key| Column::is_key(key.trim_matches('"')))
        && (1..).zip(rows.split_terminator('\n')).all(is_draw)
}

/// Goes by the way that the plots are encoded, since those of release 0.2 carry no mark.
fn is_plot(bytes: &[u8]) -> bool {
    let has = |within: &[u8], mark: &[u8]| memmem::find(within, mark).is_some();
    if bytes.starts_with(b"\x89PNG") {
        // Its pixels are 8-bit RGBA, and no metadata comes between the header and them.
        bytes.get(24..26) == Some(&[8, 6]) && bytes.get(37..41) == Some(b"IDAT")
    } else if bytes.starts_with(b"%PDF") {
        has(bytes, b"/Producer (svg2pdf)")
    } else {
        let root = bytes.split_inclusive(|&byte| byte == b'>').next().unwrap_or_default();
        root.starts_with(b"<svg xmlns=")
            && root.ends_with(br#" font-family="DejaVu Sans, Verdana, sans-serif">"#)
    }
}
