//! The `groups` of a model: a list of them, or a file with a row for each.

use epigrowth_model::{AgeBand, Error, Group, Layer, in_bands};
use epigrowth_text::suggestion;

use super::Node;
use super::fields::Fields;
use super::node::Value;

const NUMBERS: [&str; 3] = ["size", "susceptibility", "infectivity"];
/// Beside these, each key of a table with a file names a group, and changes what the file says of it.
const FILE_KEYS: [&str; 5] = ["file", "sheet", "column", "where", "bands"];

/// The groups at `node`. Those of a file are summed into its `bands`, or else into those of the `layers`.
pub(super) fn build(node: &Node, layers: &[Layer]) -> Result<Vec<Group>, Error> {
    match &node.value {
        Value::List(items) => items.iter().map(listed).collect(),
        Value::Table(_) if node.get("file").is_some() => {
            from_file(&Fields::of(node, "groups")?, layers)
        }
        _ => {
            let wanted =
                r#"a list of tables, each under [[groups]] with a name, or { file = "ages.csv" }"#;
            Err(node.mistyped("groups", wanted))
        }
    }
}

/// The groups as a list, which needs no file.
pub(super) fn written_out(groups: &[Group]) -> Node {
    let unless_one = |factor: f64| Some(factor).filter(|&factor| factor != 1.0);
    let table = |group: &Group| {
        let numbers = NUMBERS.into_iter().zip([
            group.size,
            unless_one(group.susceptibility),
            unless_one(group.infectivity),
        ]);
        let needed = numbers.filter_map(|(key, number)| Some((key, number?)));
        let name = ("name", Node::from(&*group.name));
        Node::of_entries([name].into_iter().chain(needed.map(|(key, number)| (key, number.into()))))
    };
    Node::list(groups.iter().map(table))
}

fn listed(node: &Node) -> Result<Group, Error> {
    let fields = Fields::of(node, "groups")?;
    fields.allow(["name"].into_iter().chain(NUMBERS))?;
    let name = fields.label("name")?;
    with_numbers(Group::new(&name), &Fields::of(node, &format!("groups.{name}"))?)
}

/// The first age of each of a table's `bands`, which are written as those ages or as labels.
pub(super) fn bands(fields: &Fields<'_>) -> Result<Option<Vec<f64>>, Error> {
    fields.optional("bands", |_| {
        let listed = fields.list("bands", "ages, such as [0, 18, 65]")?;
        let labels = listed
            .iter()
            .map(|node| node.label(fields.path_of("bands")))
            .collect::<Result<Vec<_>, _>>()?;
        let numbers: Option<Vec<f64>> = listed.iter().map(Node::as_number).collect();
        let labelled = || Some(AgeBand::of_labels(&labels)?.iter().map(|band| band.from).collect());
        let are_ages = |ages: &Vec<f64>| {
            ages.is_sorted_by(|one, next| one < next)
                && ages.iter().all(|age| (0.0..120.0).contains(age))
        };
        let rule = "bands must be the first age of each band, rising, such as [0, 18, 65]";
        numbers.or_else(labelled).filter(are_ages).ok_or_else(|| fields.blame("bands", rule))
    })
}

fn from_file(fields: &Fields<'_>, layers: &[Layer]) -> Result<Vec<Group>, Error> {
    let selection = fields.selection()?;
    let groups = fields.file(|files, path| files.groups(path, &selection))?;
    let mut groups = in_bands(groups, bands(fields)?.as_deref(), layers)?;
    for (name, node) in fields.entries().filter(|(key, _)| !FILE_KEYS.contains(key)) {
        let Some(group) = groups.iter_mut().find(|group| group.name == name) else {
            let hint = suggestion(name, groups.iter().map(|group| &*group.name).chain(FILE_KEYS));
            let message = format!(
                "there is no group named {name:?}{hint}; groups takes file, sheet, column, where, bands and its groups' names"
            );
            return Err(node.fault(message).structural());
        };
        let path = format!("groups.{name}");
        let changes = Fields::of(node, &path)?;
        changes.allow(NUMBERS.into_iter())?;
        *group = with_numbers(group.clone(), &changes)?;
    }
    Ok(groups)
}

fn with_numbers(mut group: Group, fields: &Fields<'_>) -> Result<Group, Error> {
    group.size = fields.optional_number("size")?.or(group.size);
    group.susceptibility =
        fields.optional_number("susceptibility")?.unwrap_or(group.susceptibility);
    group.infectivity = fields.optional_number("infectivity")?.unwrap_or(group.infectivity);
    Ok(group)
}
