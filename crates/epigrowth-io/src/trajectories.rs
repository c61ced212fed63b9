//! The file of a `trajectories` profile.

use std::collections::HashMap;

use epigrowth::description::Origin;
use epigrowth::{Error, Trajectories};
use epigrowth_table::spelling::folded;
use epigrowth_table::words::is_among;
use epigrowth_table::{Document, Expected, Row, Table};

const COLUMNS: [&str; 3] = ["id", "time", "rate"];
/// Headers of sets of people, each of which may number its own from 1.
const STUDIES: &str = "study cohort site centre center trial dataset source experiment";

/// Rows may come in any order. The curves are sorted too, so that their order changes no sample.
pub(crate) fn read(document: &Document) -> Result<Trajectories, Error> {
    let mut table = Table::open(document, Expected::new(&|header| COLUMNS.contains(&header)))?;
    let [id, time, rate] = columns(&table)?;
    let study = table.columns().find(|&column| is_study(&table.name(column)));
    let mut people = People::default();
    let mut curves: HashMap<String, (Origin, Vec<[f64; 2]>)> = HashMap::new();
    while let Some(row) = table.next_row()? {
        let name = row.text(id);
        let point = [row.non_negative(time, "time")?, row.non_negative(rate, "rate")?];
        if name.is_empty() {
            return Err(
                row.fault(id, "the id is missing here; give every row the id of its person")
            );
        }
        people.see(row, id, study)?;
        match curves.get_mut(&*name) {
            Some((_, points)) => points.push(point),
            None => drop(curves.insert(name.into_owned(), (row.origin(id), vec![point]))),
        }
    }
    let mut curves: Vec<_> = curves.into_iter().collect();
    curves.sort_by(|(name, _), (other, _)| name.cmp(other));
    for (name, (origin, points)) in &mut curves {
        let was_in_order = points.is_sorted_by(|[time, _], [next, _]| time <= next);
        points.sort_by(|[time, _], [other, _]| time.total_cmp(other));
        // Two rows at one time are a jump only if the file's order says which comes first.
        let too_many = if was_in_order { 3 } else { 2 };
        let mut simultaneous = points.chunk_by(|[time, _], [next, _]| time == next);
        let problem = match simultaneous.find(|rows| rows.len() >= too_many) {
            Some(rows) => {
                let [time, _] = rows[0];
                format!("has several rows at time {time}; give each curve its own id")
            }
            None if points.len() == 1 => {
                "has one row, and a curve needs two; add its other rows, or delete it".into()
            }
            None => continue,
        };
        return Err(Error::invalid(format!("id {name:?} {problem}")).at(origin));
    }
    Ok(Trajectories::new(curves.into_iter().map(|(_, (_, points))| points))?)
}

/// Looks for one id that stands for two people, and for two that stand for one.
#[derive(Default)]
struct People {
    /// How each was first spelt, and in which study, by their id without case or accents.
    first_seen: HashMap<String, (String, String)>,
}

impl People {
    fn see(&mut self, row: Row<'_>, id: usize, study: Option<usize>) -> Result<(), Error> {
        let name = row.text(id);
        let own_study = study.map(|column| row.text(column)).unwrap_or_default();
        let first = || (name.to_string(), own_study.to_string());
        let (spelling, first_study) = self.first_seen.entry(folded(&name)).or_insert_with(first);
        let problem = if *spelling != name {
            format!(
                "the ids {spelling:?} and {name:?} may be one person; spell them alike, or more differently"
            )
        } else if *first_study != own_study {
            format!(
                "id {name:?} is in the study {first_study:?} and in {own_study:?}; give each person their own id"
            )
        } else {
            return Ok(());
        };
        Err(row.fault(id, problem))
    }
}

fn is_study(header: &str) -> bool {
    is_among(STUDIES, header.trim_end_matches("id").trim_end_matches(['_', ' ', '.']))
}

fn columns(table: &Table) -> Result<[usize; 3], Error> {
    let headed = |name: &'static str| {
        table
            .headers()
            .enumerate()
            .filter(move |(_, header)| header.eq_ignore_ascii_case(name))
            .map(|(column, _)| column)
    };
    if let Some(column) = ["draw", ".draw", "draws", "draw_id"].into_iter().flat_map(headed).next()
    {
        let message = "a draw column is not supported, since draws of a fit are not more people; \
            keep the rows of one draw, and delete the column";
        return Err(Error::invalid(message).at(&table.origin(column)));
    }
    let column = |name| {
        let found: Vec<usize> = headed(name).collect();
        let how_many = match found[..] {
            [only] => return Ok(only),
            [] => "none is".into(),
            _ => format!("{} are", found.len()),
        };
        let message = format!(
            "trajectories need one column each headed id, time and rate, \
             but {how_many} headed {name}; mend the header"
        );
        Err(Error::invalid(message).at(&table.origin(found.last().copied().unwrap_or(0))))
    };
    Ok([column("id")?, column("time")?, column("rate")?])
}
