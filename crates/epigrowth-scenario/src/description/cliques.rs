//! The layers of kind `households` and `cliques`.

use epigrowth_degree::Regular;
use epigrowth_model::{Error, Layer, Makeup};

use super::fields::{Fields, Forms};
use super::kind::{Key, Unit};
use super::layer_keys::{ATTACK_RATE, STRENGTH};
use super::{HouseholdReading, Households, Node, matrices, networks};

pub(super) const HOUSEHOLDS: &[Key] = &[
    ("name", Unit::Plain),
    ("sizes", Unit::Plain),
    ("weights", Unit::Plain),
    ("compositions", Unit::Census),
    ("file", Unit::Census),
    ("sheet", Unit::Column),
    ("column", Unit::Column),
    ("where", Unit::Column),
    ("household", Unit::Column),
    ("counts", Unit::Column),
    ("contacts", Unit::Matrix),
    ("size_exponent", Unit::Plain),
    (STRENGTH, Unit::Plain),
    (ATTACK_RATE, Unit::Plain),
];
pub(super) const HOUSEHOLD_FORMS: Forms = &[&["sizes", "weights"], &["compositions"], &["file"]];

pub(super) const CLIQUES: &[Key] = &[
    ("name", Unit::Plain),
    ("size", Unit::Plain),
    ("sizes", Unit::Plain),
    ("weights", Unit::Plain),
    ("memberships", Unit::Degrees),
    ("size_exponent", Unit::Plain),
    (STRENGTH, Unit::Plain),
    (ATTACK_RATE, Unit::Plain),
];
pub(super) const CLIQUE_FORMS: Forms = &[&["size"], &["sizes", "weights"]];

/// How many of each named group a household has.
type Counts = Vec<(String, u64)>;

pub(super) fn households(fields: &Fields<'_>) -> Result<Layer, Error> {
    Ok(Layer::households(fields.label("name")?, makeup(fields)?))
}

pub(super) fn cliques(fields: &Fields<'_>) -> Result<Layer, Error> {
    let path = fields.path_of("memberships").to_string();
    let memberships = fields.optional("memberships", |node| networks::build_at(node, &path))?;
    let memberships = memberships.unwrap_or_else(|| Regular::ONE.into());
    Ok(Layer::cliques(fields.label("name")?, makeup(fields)?, memberships))
}

/// The keys that stand for a layer's `file` or its `compositions`, and need no file.
pub(super) fn written_out(fields: &Fields<'_>) -> Result<Vec<(&'static str, Node)>, Error> {
    Ok(match members(fields)? {
        Households::Sizes(sizes) => vec![
            ("sizes", Node::list(sizes.iter().map(|&(size, _)| (size as f64).into()))),
            ("weights", Node::list(sizes.iter().map(|&(_, weight)| weight.into()))),
        ],
        Households::Compositions(all) => {
            let table = |(counts, weight): &(Counts, f64)| {
                let counts = counts.iter().map(|(name, count)| (&**name, (*count as f64).into()));
                Node::of_entries(counts.chain([("weight", (*weight).into())]))
            };
            vec![("compositions", Node::list(all.iter().map(table)))]
        }
    })
}

fn makeup(fields: &Fields<'_>) -> Result<Makeup, Error> {
    let mut makeup = match fields.form() {
        ["size"] => Makeup::size(fields.whole_number("size")?),
        _ => match members(fields)? {
            Households::Sizes(sizes) => Makeup::sizes(sizes),
            Households::Compositions(all) => Makeup::compositions(all),
        },
    };
    let path = fields.path_of("contacts").to_string();
    if let Some(contacts) = fields.optional("contacts", |node| matrices::build(node, &path))? {
        makeup = makeup.contacts(contacts);
    }
    Ok(makeup.size_exponent(fields.optional_number("size_exponent")?.unwrap_or(0.0)))
}

fn members(fields: &Fields<'_>) -> Result<Households, Error> {
    let path = fields.path_of("compositions").to_string();
    match fields.form() {
        ["file"] => from_file(fields),
        ["compositions"]
            if let node = fields.required("compositions")?
                && node.get("file").is_some() =>
        {
            let fields = Fields::of(node, &path)?;
            fields.allow(["file", "sheet", "column", "where", "household"].into_iter())?;
            match from_file(&fields)? {
                Households::Sizes(_) => Err(fields.blame(
                    "file",
                    "file must have a row for each person, with their household and their age or group; name those \
                     columns with household and column",
                )),
                compositions => Ok(compositions),
            }
        }
        ["compositions"] => {
            let listed = fields
                .list("compositions", "tables, such as { adult = 2, child = 1, weight = 12 }")?;
            listed
                .iter()
                .map(|node| composition(node, &path))
                .collect::<Result<_, _>>()
                .map(Households::Compositions)
        }
        _ => sizes(fields).map(Households::Sizes),
    }
}

fn from_file(fields: &Fields<'_>) -> Result<Households, Error> {
    let selection = fields.selection()?;
    let counts_people = fields.choice("counts", &[("households", false), ("people", true)])?;
    let reading = HouseholdReading { household: fields.column("household")?, counts_people };
    fields.file(|files, path| files.households(path, &selection, &reading))
}

fn sizes(fields: &Fields<'_>) -> Result<Vec<(u64, f64)>, Error> {
    let sizes = fields.whole_numbers("sizes")?;
    let weights = fields.numbers("weights")?;
    if sizes.len() != weights.len() {
        let rule = format!(
            "weights must have one number for each of the {} sizes, got {}",
            sizes.len(),
            weights.len()
        );
        return Err(fields.blame("weights", &rule));
    }
    Ok(sizes.into_iter().zip(weights).collect())
}

fn composition(node: &Node, path: &str) -> Result<(Counts, f64), Error> {
    let fields = Fields::of(node, path)?;
    let groups = fields.entries().map(|(name, _)| name).filter(|&name| name != "weight");
    let counts = groups.map(|name| Ok((name.to_owned(), fields.whole_number(name)?)));
    Ok((counts.collect::<Result<_, Error>>()?, fields.number("weight")?))
}
