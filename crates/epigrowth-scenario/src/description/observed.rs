//! The networks that come from files: surveys and graphs.

use epigrowth_model::{Error, Network, Survey};

use super::Node;
use super::fields::Fields;
use super::files::Weights;
use super::node::Value;

pub(super) fn survey(fields: &Fields<'_>) -> Result<Survey, Error> {
    let column = fields.column("column")?;
    let weights = fields.column("weight_column")?;
    if !counts_rows(fields)? {
        return fields
            .file(|files, path| files.survey(path, column.as_deref(), weights.as_deref()));
    }
    let Some(people) = column.filter(|_| weights.is_none()) else {
        let rule =
            "count_rows needs column, to name the person of each row, and takes no weight_column";
        return Err(fields.blame("count_rows", rule).structural());
    };
    fields.file(|files, path| files.diary(path, &people))
}

pub(super) fn graph(fields: &Fields<'_>) -> Result<Network, Error> {
    let columns = fields.optional("columns", |node| match &node.value {
        Value::Text(both) => Ok(both.split(',').map(str::to_owned).collect()),
        _ => node
            .one_or_more()
            .iter()
            .map(|node| node.column(fields.path_of("columns")))
            .collect::<Result<Vec<_>, _>>(),
    })?;
    let conditions = fields.conditions()?;
    let weights = match (fields.column("weight_column")?, counts_rows(fields)?) {
        (None, false) => Weights::None,
        (None, true) => Weights::Rows,
        (Some(column), false) => Weights::Column(column),
        (Some(_), true) => {
            let rule = "count_rows and weight_column both give the edges their weights; keep one";
            return Err(fields.blame("count_rows", rule).structural());
        }
    };
    fields
        .file(|files, path| files.graph(path, &columns.unwrap_or_default(), &conditions, &weights))
}

fn counts_rows(fields: &Fields<'_>) -> Result<bool, Error> {
    Ok(fields.optional("count_rows", |node| node.flag(fields.path_of("count_rows")))? == Some(true))
}

/// A survey as a network of kind `table`.
pub(super) fn written_out(fields: &Fields<'_>) -> Result<Node, Error> {
    let survey = survey(fields)?;
    let degrees = Node::list(survey.counts().iter().map(|&(degree, _)| (degree as f64).into()));
    let weights = Node::list(survey.counts().iter().map(|&(_, weight)| weight.into()));
    Ok(Node::of_entries([("kind", "table".into()), ("degrees", degrees), ("weights", weights)]))
}
