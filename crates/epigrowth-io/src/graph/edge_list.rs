//! A table with a row for each edge.

use epigrowth::{Error, Remark};
use epigrowth_table::bytes::Contents;
use epigrowth_table::{Condition, Document, Expected, Row, Table};

use super::builder::Builder;
use super::ends;

const WEIGHTS: [&str; 7] = ["freq", "weight", "weights", "value", "count", "duration", "strength"];

pub(super) fn read(
    document: &Document,
    name: String,
    contents: Contents,
    columns: &[String],
    conditions: &[String],
    builder: &mut Builder,
) -> Result<(), Error> {
    let named = columns.iter().map(|column| Some(&**column));
    let named: Vec<_> = named.chain([builder.weight_column()]).collect();
    let is_usual = |header: &str| ends::is_known(header) || WEIGHTS.contains(&header);
    let expected = Expected { are_rows_names: true, named: &named, is_usual: &is_usual };
    let mut table = Table::new(document, name, contents, expected)?;
    let conditions = Condition::parse_all(conditions, &table)?;
    let ends = match columns {
        [] => ends::guess(&table)?,
        [first, second] => [table.column(first)?, table.column(second)?],
        _ => {
            return Err(Error::invalid(format!(
                "an edge has two ends, so name two columns, such as 2,3; got {}",
                columns.len()
            )));
        }
    };
    if ends[0] == ends[1] {
        return Err(Error::invalid("the two ends of an edge need different columns, such as 2,3"));
    }
    let attributes = attribute_columns(&table);
    let weights = builder.weight_column().filter(|_| attributes.is_empty());
    let weights = weights.map(|column| table.column(column)).transpose()?;
    if let Some(column) = weights.filter(|column| ends.contains(column)) {
        let message = format!(
            "{} is taken for both nodes and weights; name the two columns of nodes",
            table.label(column)
        );
        return Err(Error::invalid(message).at(&table.origin(column)));
    }
    let is_guess_unclear = columns.is_empty()
        && table.columns().count()
            > 2 + usize::from(weights.is_some())
                + builder.weight_column().map_or(0, |_| attributes.len());
    let is_two_sided = remark_on_style(&table, ends, is_guess_unclear, builder);
    let first_row =
        ends.map(|column| table.preview(column).next().unwrap_or_default().into_owned());
    let may_be_header =
        table.headers().next().is_none() && table.frame().is_none() && conditions.is_empty();

    let mut kept = 0_u64;
    let mut filtered = 0;
    while let Some(row) = table.next_row()? {
        if !Condition::all_hold(&conditions, row)? {
            filtered += 1;
            continue;
        }
        let first = id(row, ends[0])?;
        let second = id(row, ends[1])?;
        kept += 1;
        if is_two_sided {
            builder.join([&first, &format!("\0{second}")]);
        } else {
            builder.join([&first, &second]);
        }
        if let Some(column) = weights {
            builder.weigh(row.non_negative(column, "weight")?);
        } else if let (Some(name), Some(&first)) = (builder.weight_column(), attributes.first()) {
            let weight = attributes.iter().find_map(|&column| attribute(&row.text(column), name));
            builder
                .weigh_as_written(weight.as_deref())
                .map_err(|problem| row.fault(first, problem))?;
        }
    }
    if filtered > 0 {
        builder.remark(Remark::Filtered(filtered));
    }
    let counts_the_rest = kept > 10 && first_row[1].parse() == Ok(kept - 1);
    if may_be_header && (counts_the_rest || builder.first_edge_stands_alone()) {
        builder.remark(Remark::MaybeHeader(first_row));
    }
    Ok(())
}

/// The columns of the dictionary that NetworkX writes after each edge. Commas between cells also cut it up.
fn attribute_columns(table: &Table) -> Vec<usize> {
    let opens = |column: usize| table.preview(column).all(|cell| cell.starts_with('{'));
    let columns = table.columns().filter(|_| table.headers().next().is_none());
    columns.skip_while(|&column| !opens(column)).collect()
}

/// What a Python dictionary has under this name, without the type that NumPy writes around a number.
fn attribute(dictionary: &str, name: &str) -> Option<String> {
    let (_, rest) = dictionary.split_once(&format!("'{name}':"))?;
    let value = rest.split([',', '}']).next()?;
    let bare = value.split_once('(').map_or(value, |(_, inner)| inner.trim_end_matches(')'));
    Some(bare.trim().into())
}

#[inline]
fn id(row: Row<'_>, column: usize) -> Result<std::borrow::Cow<'_, str>, Error> {
    let id = row.text(column);
    let problem = match id.as_bytes() {
        []
        | b"NA"
        | b"N/A"
        | b"n/a"
        | b"NaN"
        | b"nan"
        | b"NULL"
        | b"null"
        | b"#N/A"
        | b"None"
        | b"<NA>"
        | b"-"
        | b"." => "one end of this edge is missing; fill it in, or delete the row",
        [b'{', b'}'] | [b'{', b'\'', ..] => {
            "these are the attributes of an edge, as in a multi-line adjacency list; \
             save the graph with a row for each edge"
        }
        [b'(' | b'[', rest @ ..] if !rest.contains(&b')') && !rest.contains(&b']') => {
            "this id opens a bracket that its cell does not close, as a tuple would; \
             put each id in quotes, or save the file with tabs between cells"
        }
        [b'#', .., b'!' | b'?'] => "this cell is a spreadsheet's error; mend it, or delete the row",
        [b'0'..=b'9', b'.' | b',', .., b'E', b'+', b'1', b'1'..=b'9'] => {
            "a spreadsheet has rounded this long id, so different nodes may have merged; \
             save the ids as text"
        }
        _ => return Ok(id),
    };
    Err(row.fault(column, problem))
}

/// Notes what the comments and the other columns say. Returns whether the two ends are numbered apart.
fn remark_on_style(
    table: &Table,
    ends: [usize; 2],
    is_guess_unclear: bool,
    builder: &mut Builder,
) -> bool {
    let comments = table.preamble().to_lowercase();
    let says = |word: &str| comments.split(|c: char| !c.is_alphabetic()).any(|other| other == word);
    let others = || table.columns().filter(|column| !ends.contains(column));
    if says("directed")
        || says("asym")
        || others()
            .any(|column| table.preview(column).any(|cell| cell.eq_ignore_ascii_case("directed")))
    {
        builder.remark(Remark::Directed);
    }
    let has_attribute =
        || others().any(|column| table.preview(column).any(|cell| cell.contains("'weight':")));
    if table.headers().any(|header| WEIGHTS.contains(&&*header.to_lowercase())) || has_attribute() {
        builder.remark(Remark::Weighted);
    }
    if is_guess_unclear {
        builder.remark(Remark::Columns(ends.map(|column| table.label(column))));
    }
    // That is how KONECT marks a bipartite graph.
    let is_two_sided = comments.starts_with("% bip");
    if is_two_sided {
        builder.remark(Remark::TwoSided);
    }
    is_two_sided
}
