//! The keys that tie a model to people and dates: `population`, `start`, `initial`, `imports` and `outcomes`.

use epigrowth_model::{Calendar, Clock, Error, Imports, Initial, Outcome, Period};

use super::fields::Fields;
use super::node::{Node, Value};
use super::top::{self, Part};
use super::{delays, per_group, schedule};

/// The calendar of the description at `root`, whose model has these `layers`, if it has any of its keys.
pub(super) fn read(root: &Node, layers: &[String]) -> Result<Option<Calendar>, Error> {
    if !is_in(root) {
        return Ok(None);
    }
    let (fields, clock) = (Fields::of(root, "")?, clock(root)?);
    let outcomes = entries(root, "outcomes")?.into_iter().map(|(name, node)| outcome(name, node));
    Ok(Some(Calendar {
        people: fields.optional_number("population")?,
        start: clock.start,
        initial: fields.optional("initial", initial)?,
        imports: fields.optional("imports", |node| imports(node, clock))?,
        schedule: schedule::read(entries(root, "schedule")?, clock, layers)?,
        outcomes: outcomes.collect::<Result<_, _>>()?,
    }))
}

/// Whether the description at `root` has any key of the calendar.
pub(super) fn is_in(root: &Node) -> bool {
    Part::ALL.iter().any(|part| part.is_of_calendar() && root.get(part.key()).is_some())
}

pub(super) fn clock(root: &Node) -> Result<Clock, Error> {
    let day = |node: &Node| {
        node.as_text()
            .and_then(Clock::moment_of)
            .ok_or_else(|| node.mistyped("start", "a date, such as 2020-02-01"))
    };
    Ok(Clock { start: root.get("start").map(day).transpose()?, unit: top::time_unit(root)? })
}

/// Whether the key at `path` is a moment, which may be written as a date.
pub(crate) fn is_a_time(path: &[String]) -> bool {
    matches!(
        &path.iter().map(String::as_str).collect::<Vec<_>>()[..],
        ["imports", "from" | "until"] | ["schedule", _, "from" | "until"]
    )
}

/// The time that a number or a date stands for.
pub(super) fn time(node: &Node, path: &str, clock: Clock) -> Result<f64, Error> {
    match &node.value {
        Value::Number(time) => Ok(*time),
        Value::Text(text) => clock
            .time_of(text)
            .map_err(|error| error.after(format!("{path} ")).at(node.origin()).structural()),
        _ => Err(node.mistyped(path, "a time, or a date such as 2020-03-24")),
    }
}

/// The period between a table's `from` and `until`.
pub(super) fn period(fields: &Fields<'_>, clock: Clock) -> Result<Period, Error> {
    let read =
        |key| fields.optional(key, |node| time(node, &fields.path_of(key).to_string(), clock));
    Ok(Period {
        from: read("from")?.unwrap_or(0.0),
        until: read("until")?.unwrap_or(f64::INFINITY),
    })
}

/// The named tables at `key`: a list of them with names, or a table of them, as overrides alone make.
fn entries<'a>(root: &'a Node, key: &'a str) -> Result<Vec<(String, &'a Node)>, Error> {
    let Some(node) = root.get(key) else { return Ok(Vec::new()) };
    match &node.value {
        Value::List(items) => {
            items.iter().map(|item| Ok((Fields::of(item, key)?.label("name")?, item))).collect()
        }
        Value::Table(entries)
            if entries.iter().all(|entry| matches!(entry.node.value, Value::Table(_))) =>
        {
            Ok(entries.iter().map(|entry| (entry.key.clone(), &entry.node)).collect())
        }
        _ => {
            Err(node.mistyped(key, &format!("a list of tables, each under [[{key}]] with a name")))
        }
    }
}

/// The name of each outcome of the description at `root`, and whether it has a stay.
pub(super) fn outcome_names(root: &Node) -> Vec<(String, bool)> {
    let outcomes = entries(root, "outcomes").unwrap_or_default().into_iter();
    outcomes.map(|(name, node)| (name, node.get("stay").is_some())).collect()
}

/// The key that sets the first cases, if one does. An override displaces the other.
pub(super) fn initial_key(node: &Node) -> Result<Option<&'static str>, Error> {
    let keys = ["share", "people"];
    let fields = Fields::of(node, "initial")?;
    fields.allow(keys.into_iter())?;
    Ok(fields.at_most_one(&keys.into_iter(), "the first cases")?.map(|index| keys[index]))
}

fn initial(node: &Node) -> Result<Initial, Error> {
    let fields = Fields::of(node, "initial")?;
    match initial_key(node)? {
        Some("people") => fields.number("people").map(Initial::People),
        _ => fields.number("share").map(Initial::Share),
    }
}

fn imports(node: &Node, clock: Clock) -> Result<Imports, Error> {
    let fields = Fields::of(node, "imports")?;
    fields.allow(["rate", "from", "until"].into_iter())?;
    Ok(Imports { period: period(&fields, clock)?, rate: fields.number("rate")? })
}

fn outcome(name: String, node: &Node) -> Result<Outcome, Error> {
    let path = format!("outcomes.{name}");
    let fields = Fields::of(node, &path)?;
    fields.allow(["name", "probability", "delay", "stay", "capacity"].into_iter())?;
    let probability = fields
        .optional("probability", |node| per_group::read(node, &format!("{path}.probability")))?;
    Ok(Outcome {
        probability: probability.unwrap_or(1.0.into()),
        delay: delays::build(fields.required("delay")?, &format!("{path}.delay"))?,
        stay: fields.optional("stay", |node| delays::build(node, &format!("{path}.stay")))?,
        capacity: fields.optional_number("capacity")?,
        name,
    })
}
