//! Pajek: sections that start with a star, and nodes that are numbered from 1.

use epigrowth::{Error, Remark};
use epigrowth_table::lines::Lines;

use super::builder::Builder;
use super::matrix_market::whole_numbers;

#[derive(Clone, Copy)]
enum Section {
    Names,
    Pairs,
    Lists,
    /// A row of weights for each node, of which this many have been read.
    Matrix(u64),
}

pub(super) fn read(mut lines: Lines, builder: &mut Builder) -> Result<(), Error> {
    let mut line = String::new();
    let mut section = Section::Names;
    let mut nodes = None;
    let mut is_directed = false;
    let mut has_values = false;
    while lines.next_filled(&mut line, &['%', '#'])? {
        let fault = |problem: &str| lines.fault(&line, problem);
        let (first, rest) =
            line.trim().split_once(char::is_whitespace).unwrap_or((line.trim(), ""));
        if first.starts_with('*') {
            section = match &*first.to_lowercase() {
                "*vertices" if nodes.is_none() => {
                    let [count] = whole_numbers(rest).ok_or_else(|| {
                        fault("this line should give the number of nodes; add it")
                    })?;
                    builder.declare(*nodes.insert(count)).map_err(|problem| fault(&problem))?;
                    Section::Names
                }
                "*network" if nodes.is_none() => Section::Names,
                "*edges" | "*arcs" => Section::Pairs,
                "*edgeslist" | "*arcslist" => Section::Lists,
                "*matrix" => Section::Matrix(0),
                _ => {
                    return Err(fault(
                        "only one network is read, as *Vertices and then *Edges, *Arcs, \
                         their lists or a *Matrix; save it so",
                    ));
                }
            };
            is_directed = first.to_lowercase().starts_with("*arcs");
            continue;
        } else if is_directed {
            // Pajek writes an empty section of arcs into undirected files, so only a line in it counts.
            builder.remark(Remark::Directed);
        }
        let nodes = nodes.unwrap_or(0);
        let index = |word: &str| {
            let number = word.parse::<u64>().ok().filter(|number| (1..=nodes).contains(number));
            number.map(|number| number - 1).ok_or_else(|| {
                fault(&format!("a node is a number from 1 to {nodes}, got {word:?}; mend it"))
            })
        };
        let mut others = rest.split_whitespace();
        match section {
            Section::Names => drop(index(first)?),
            Section::Matrix(row) => {
                matrix_row(&line, row, nodes, builder).map_err(|problem| fault(&problem))?;
                section = Section::Matrix(row + 1);
                has_values = true;
            }
            Section::Lists => {
                for other in others {
                    builder.join_indices([index(first)?, index(other)?]);
                    builder.weigh_as_written(Some("1")).map_err(|problem| fault(&problem))?;
                }
            }
            Section::Pairs => {
                builder.join_indices([index(first)?, index(others.next().unwrap_or_default())?]);
                // Pajek takes a weight that is left out for 1.
                let weight = others.next().inspect(|_| has_values = true).unwrap_or("1");
                builder.weigh_as_written(Some(weight)).map_err(|problem| fault(&problem))?;
                if weight.parse::<f64>().is_ok_and(|weight| weight != 1.0) {
                    builder.remark(Remark::Weighted);
                }
            }
        }
    }
    match section {
        Section::Matrix(rows) if Some(rows) != nodes => Err(Error::invalid(format!(
            "{} ends after {rows} rows of its matrix; get the whole file",
            lines.name()
        ))),
        _ if !has_values && builder.weight_column().is_some() => Err(Error::invalid(format!(
            "no edge in {} has a value to be its weight; save the graph with its weights, or leave weight_column out",
            lines.name()
        ))),
        _ => Ok(()),
    }
}

fn matrix_row(line: &str, row: u64, nodes: u64, builder: &mut Builder) -> Result<(), String> {
    let weights: Result<Vec<f64>, _> = line.split_whitespace().map(str::parse).collect();
    let weights = weights.ok().filter(|weights| weights.len() as u64 == nodes && row < nodes);
    let weights = weights
        .ok_or_else(|| format!("the matrix needs {nodes} rows of {nodes} numbers; mend it"))?;
    for (column, weight) in (0..).zip(weights).filter(|&(_, weight)| weight != 0.0) {
        builder.join_indices([row, column]);
        builder.weigh_as_written(Some(&weight.to_string()))?;
        if weight != 1.0 {
            builder.remark(Remark::Weighted);
        }
    }
    Ok(())
}
