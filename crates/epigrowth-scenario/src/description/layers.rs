//! The kinds of `[[layers]]`.

use epigrowth_model::{Error, Layer, Pattern};

use super::fields::{Fields, Forms};
use super::kind::{self, Key, Kind, Unit};
use super::layer_keys::{ATTACK_RATE, STRENGTH};
use super::node::Value;
use super::{Node, cliques, matrices, networks};

pub(super) const KINDS: &[Kind<Layer>] = &[
    Kind::new("edges", EDGES, |f| {
        let turnover = f.optional_number(TURNOVER)?.unwrap_or(0.0);
        Ok(with_strength(Layer::edges(f.label("name")?, pattern(f)?).turnover(turnover), f)?)
    })
    .with_forms(PATTERNS),
    Kind::new("casual", CASUAL, |f| {
        Ok(with_strength(Layer::casual(f.label("name")?, pattern(f)?), f)?)
    })
    .with_forms(PATTERNS),
    Kind::new("households", cliques::HOUSEHOLDS, |f| {
        Ok(with_strength(cliques::households(f)?, f)?)
    })
    .with_forms(cliques::HOUSEHOLD_FORMS),
    Kind::new("cliques", cliques::CLIQUES, |f| Ok(with_strength(cliques::cliques(f)?, f)?))
        .with_forms(cliques::CLIQUE_FORMS),
];

const EDGES: &[Key] = &[
    ("name", Unit::Plain),
    ("degrees", Unit::Degrees),
    ("mixing", Unit::Matrix),
    ("contacts", Unit::Matrix),
    (STRENGTH, Unit::Plain),
    (ATTACK_RATE, Unit::Plain),
    // It is in real time, so calibration leaves it as it is.
    (TURNOVER, Unit::Plain),
];
const CASUAL: &[Key] = EDGES.split_at(EDGES.len() - 1).0;
const PATTERNS: Forms = &[&["contacts"], &["degrees"], &["degrees", "mixing"]];

pub(super) const TURNOVER: &str = "turnover";

pub(super) fn build(node: &Node) -> Result<Vec<Layer>, Error> {
    let Value::List(items) = &node.value else {
        return Err(node
            .mistyped("layers", "a list of tables, each under [[layers]] with a name and a kind"));
    };
    let layer = |node: &Node| {
        let name = Fields::of(node, "layers")?.label("name")?;
        if let Some(turnover) =
            node.get(TURNOVER).filter(|_| node.kind().is_some_and(|kind| kind != "edges"))
        {
            let rule = "is for a layer of kind \"edges\"; change the kind, or leave it out";
            return Err(turnover.fault(format!("layers.{name}.turnover {rule}")).structural());
        }
        kind::build(node, &format!("layers.{name}"), KINDS, "")
    };
    items.iter().map(layer).collect()
}

/// The key that sets a layer's strength, if one does. An override displaces the other.
pub(super) fn strength_key(fields: &Fields<'_>) -> Result<Option<&'static str>, Error> {
    let keys = [STRENGTH, ATTACK_RATE];
    Ok(fields.at_most_one(&keys.into_iter(), "its strength")?.map(|index| keys[index]))
}

/// Whether `degrees` is a table of distributions by group, and not one for everyone.
pub(super) fn are_by_group(degrees: &Node) -> bool {
    let is_table = |node: &Node| matches!(node.value, Value::Table(_));
    is_table(degrees) && degrees.kind().is_none() && degrees.children().any(is_table)
}

fn with_strength(layer: Layer, fields: &Fields<'_>) -> Result<Layer, Error> {
    Ok(match strength_key(fields)? {
        None => layer,
        Some(STRENGTH) => layer.strength(fields.number(STRENGTH)?),
        Some(_) => layer.secondary_attack_rate(fields.number(ATTACK_RATE)?),
    })
}

fn pattern(fields: &Fields<'_>) -> Result<Pattern, Error> {
    let matrix = |key| matrices::build(fields.required(key)?, &fields.path_of(key).to_string());
    match fields.form() {
        ["contacts"] => match fields.required("contacts")?.as_number() {
            Some(mean) => Ok(Pattern::contacts(mean)),
            None => Ok(Pattern::matrix(matrix("contacts")?)),
        },
        ["degrees"] => degrees(fields),
        _ => Ok(degrees(fields)?.mixing(matrix("mixing")?)),
    }
}

fn degrees(fields: &Fields<'_>) -> Result<Pattern, Error> {
    let node = fields.required("degrees")?;
    let path = fields.path_of("degrees").to_string();
    if !are_by_group(node) {
        return Ok(Pattern::degrees(networks::build_at(node, &path)?));
    }
    let of_group = |(name, own)| Ok((name, networks::build_at(own, &format!("{path}.{name}"))?));
    let by_group =
        Fields::of(node, &path)?.entries().map(of_group).collect::<Result<Vec<_>, Error>>()?;
    Ok(Pattern::degrees_by_group(by_group))
}
