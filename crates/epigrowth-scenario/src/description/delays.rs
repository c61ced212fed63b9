//! Reads the kinds of delay that `epigrowth-profile` lists. A discrete one may also come from a file.

use std::sync::LazyLock;

use epigrowth_model::{Error, TimeUnit, choice};
use epigrowth_profile::kinds::{DELAYS, DelayKind, Dimension, Form};
use epigrowth_profile::{Delay, Discrete, Rounding};

use super::fields::Fields;
use super::kind::{self, Fault, Key, Kind, Unit};
use super::node::Node;

pub(super) static KINDS: LazyLock<Vec<Kind<Delay>>> =
    LazyLock::new(|| DELAYS.iter().map(as_table).collect());

const DISCRETE: &str = "discrete";
const ROUND: &str = "round";
const ROUNDINGS: [(&str, Rounding); 3] =
    [("up", Rounding::Up), ("nearest", Rounding::Nearest), ("down", Rounding::Down)];

pub(super) fn build(node: &Node, path: &str) -> Result<Delay, Error> {
    let example = r#"{ kind = "gamma", mean = 5, sd = 2 }, or gamma(mean=5, sd=2) in an override"#;
    kind::build(node, path, &KINDS, example)
}

/// Refuses the `file` of a delay if its header names a unit other than the model's.
pub(super) fn check_file(node: &Node, file: &Node, unit: TimeUnit) -> Result<(), Error> {
    if node.kind() != Some(DISCRETE) {
        return Ok(());
    }
    match Fields::of(node, "")?.point_masses().ok().and_then(|file| file.unit) {
        Some(other) if other != unit => Err(file.fault(format!(
            "this file has times in {other}s, but the model's are in {unit}s; convert them, or set time_unit"
        ))),
        _ => Ok(()),
    }
}

/// The first delay at or under `node` that takes only whole numbers.
pub(super) fn first_in_whole_units(node: &Node) -> Option<&Node> {
    let is_whole = node.kind().is_some_and(|kind| kind == "geometric" || node.get(ROUND).is_some());
    if is_whole { Some(node) } else { node.children().find_map(first_in_whole_units) }
}

fn as_table(delay: &'static DelayKind) -> Kind<Delay> {
    let mut keys: Vec<Key> = delay.parameters.iter().map(|&(name, of)| (name, unit(of))).collect();
    keys.push((ROUND, Unit::Plain));
    let mut forms: Vec<&[&str]> = delay.forms.iter().map(Form::parameters).collect();
    if delay.name == DISCRETE {
        keys.push(("file", Unit::PointMasses));
        keys.push(("column", Unit::Column));
        forms.push(&["file"]);
    }
    // One form is no choice, and an error can then name the key that is missing.
    let choice: &[_] = if forms.len() > 1 { forms.leak() } else { &[] };
    Kind::new(delay.name, keys.leak(), construct).with_forms(choice)
}

fn unit(dimension: Dimension) -> Unit {
    match dimension {
        Dimension::Plain => Unit::Plain,
        Dimension::Time => Unit::Time,
        Dimension::PerTime => Unit::PerTime,
        Dimension::LnTime => Unit::LnTime,
    }
}

/// Calls the constructor of whichever form the table has.
pub(super) fn construct(fields: &Fields<'_>) -> Result<Delay, Fault> {
    if fields.form() != ["file"] && fields.column("column")?.is_some() {
        return Err(fields
            .blame("column", "column is that of a file; give the file, or leave it out")
            .into());
    }
    let name = fields.text("kind")?;
    let mut forms = DELAYS.iter().filter(|kind| kind.name == name).flat_map(|kind| kind.forms);
    let chosen = forms.find(|form| fields.form().is_empty() || form.parameters() == fields.form());
    let delay = match chosen {
        Some(Form::One([only], new)) => new(fields.number(only)?),
        Some(Form::Two([first, second], new)) => new(fields.number(first)?, fields.number(second)?),
        Some(Form::Lists([first, second], new)) => {
            new(&fields.numbers(first)?, &fields.numbers(second)?)
        }
        None => {
            let file = fields.point_masses()?;
            Discrete::new(&file.times, &file.weights).map(Delay::from)
        }
    };
    let rounding = |node: &Node| {
        let path = fields.path_of(ROUND).to_string();
        let word = node.as_text().ok_or_else(|| {
            node.fault(format!(r#"{path} must say which way: "up", "nearest" or "down""#))
        })?;
        choice(&path, word, &ROUNDINGS).map_err(|error| error.at(node.origin()))
    };
    Ok(match fields.optional(ROUND, rounding)? {
        Some(rounding) => delay?.rounded(rounding)?,
        None => delay?,
    })
}
