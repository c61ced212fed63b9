//! Which column of a log is which.

use epigrowth::{Error, ErrorKind};
use epigrowth_table::{Row, Table, could_be_number};
use epigrowth_text::{Message, Setting};
use serde::Deserialize;

/// The columns of a log, by name or by number from 1. One that is not named is looked for.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LogColumns {
    /// The time of each infection.
    pub time: Option<String>,
    /// What tells runs apart.
    pub run: Option<String>,
    /// Who infected.
    pub infector: Option<String>,
    /// Who was infected.
    pub infectee: Option<String>,
    /// The infectee's group.
    pub group: Option<String>,
    /// The layer on which the infection happened.
    pub layer: Option<String>,
}

/// The usual headers without their spaces and marks, likeliest first.
const TIME: &str = "infectiontime timeinfected timeofinfection timeinfection infectedat tinfection tinf \
    time t times at timestamp step day";
const RUN: &str = "run runid replicate rep replication simulation sim simid realisation realization \
    iteration trial";
const INFECTOR: &str = "infector infectorid infectedby source sourceid src from parent parentid ancestor donor \
    neighbour neighbor inf u";
const INFECTEE: &str = "infectee infecteeid target targetid dst to child childid recipient sus v node nodeid \
    case caseid person individual id";

impl LogColumns {
    pub(super) fn named(&self) -> [Option<&str>; 6] {
        [&self.time, &self.run, &self.infector, &self.infectee, &self.group, &self.layer]
            .map(Option::as_deref)
    }
}

pub(super) fn is_usual(header: &str) -> bool {
    let mut usual = [TIME, RUN, INFECTOR, INFECTEE].into_iter().flat_map(str::split_whitespace);
    usual.any(|usual| is_headed(&normalised(header), usual))
}

fn normalised(header: &str) -> String {
    header.to_lowercase().replace([' ', '_', '-', '.'], "")
}

/// Whether a normalised header is this usual one, perhaps with "id" after it.
fn is_headed(header: &str, usual: &str) -> bool {
    header
        .strip_prefix(usual)
        .is_some_and(|rest| rest.is_empty() || rest == "id" && usual.len() > 2)
}

/// Whether a log with no header has ids where its times should be, and times in a later column.
fn is_in_another_order(table: &Table) -> bool {
    let has_fractions = |column| {
        table
            .preview(column)
            .any(|cell| cell.parse().is_ok_and(|number: f64| number.fract().abs() > 0.0))
    };
    let has_words =
        table.preview(0).take(1).any(|cell| !could_be_number(&cell) && !cell.is_empty());
    has_words || !has_fractions(0) && (has_fractions(1) || has_fractions(2))
}

pub(super) struct Layout {
    pub(super) time: usize,
    pub(super) run: Option<usize>,
    pub(super) infector: Option<usize>,
    pub(super) infectee: Option<usize>,
    pub(super) group: Option<usize>,
    pub(super) layer: Option<usize>,
    /// The kind of event, in NEXT-Net's output.
    kind: Option<usize>,
    /// Whether the first row only numbers the columns, as pandas does.
    pub(super) is_numbered: bool,
}

impl Layout {
    pub(super) fn of(table: &Table, named: &LogColumns) -> Result<Self, Error> {
        let headers: Vec<String> = table.headers().map(|header| normalised(&header)).collect();
        let usual = |names: &str| {
            names
                .split_whitespace()
                .find_map(|name| headers.iter().position(|header| is_headed(header, name)))
        };
        // With no header, the columns are those of EoN's transmissions: time, infector and infectee.
        let top: Vec<_> =
            table.columns().filter_map(|column| table.preview(column).next()).collect();
        let is_numbered = headers.is_empty()
            && table.frame().is_none()
            && (top == ["0", "1", "2"] || top == ["", "0", "1", "2"]);
        let by_index = |index: usize| match top.len() {
            _ if !headers.is_empty() => None,
            1 => (index == 0).then_some(0),
            3 => (!is_in_another_order(table)).then_some(index),
            _ => is_numbered.then_some(index + 1),
        };
        let find = |name: &Option<String>, found: Option<usize>| match name {
            Some(name) => table.column(name).map(Some),
            None => Ok(found),
        };
        let is_positional = named.time.is_none() && named.run.is_none();
        let positional = |index| by_index(index).filter(|_| is_positional);
        let time = find(&named.time, usual(TIME).or(positional(0)))?.ok_or_else(|| {
            let message = Message::from("say which column has the times of infection, with ")
                + Setting::Time
                + format!("; there are {}", table.labels());
            Error::new(ErrorKind::Invalid, message).at(&table.origin(0))
        })?;
        let mut layout = Self {
            time,
            run: find(&named.run, usual(RUN))?,
            infector: find(&named.infector, usual(INFECTOR).or(positional(1)))?,
            infectee: find(&named.infectee, usual(INFECTEE).or(positional(2)))?,
            group: None,
            layer: None,
            kind: usual("kind").filter(|_| usual("epidemicstep").is_some()),
            is_numbered,
        };
        if let (Some(infectors), None) = (layout.infector, &named.infectee) {
            layout.infectee = super::infectees::column(table, &layout, infectors);
        }
        let used = [Some(time), layout.run, layout.infector, layout.infectee];
        let unused = |name| usual(name).filter(|&column| !used.contains(&Some(column)));
        layout.group = find(&named.group, unused("group"))?;
        layout.layer = find(&named.layer, unused("layer"))?;
        let used_before = |role: usize| used[role].filter(|_| used[..role].contains(&used[role]));
        match (1..used.len()).find_map(used_before) {
            Some(twice) => {
                let message = format!(
                    "{} is taken for two things; name each of the columns",
                    table.label(twice)
                );
                Err(Error::invalid(message).at(&table.origin(twice)))
            }
            None => Ok(layout),
        }
    }

    pub(super) fn is_infection(&self, row: Row<'_>) -> bool {
        self.kind.is_none_or(|kind| row.text(kind).ends_with("infection"))
    }
}

/// The number of nodes, which NEXT-Net gives in a comment.
pub(super) fn declared_nodes(table: &Table) -> Option<u64> {
    let (_, rest) = table.preamble().split_once("#nw N=")?;
    let digits = rest.split(|c: char| !c.is_ascii_digit()).next()?;
    digits.parse().ok()
}
