//! Matrix Market: a banner, a line of sizes, and a line for each entry.

use epigrowth::{Error, Remark};
use epigrowth_table::lines::Lines;

use super::builder::Builder;

pub(super) fn read(mut lines: Lines, builder: &mut Builder) -> Result<(), Error> {
    let mut line = String::new();
    lines.next_filled(&mut line, &[])?;
    let banner = line.to_lowercase();
    if !banner.contains("coordinate") {
        let message = "only the coordinate form of Matrix Market lists edges; \
            save the matrix as a sparse one";
        return Err(lines.fault(&line, message));
    }
    lines.next_filled(&mut line, &['%'])?;
    let Some([rows, columns, entries]) = whole_numbers(&line) else {
        return Err(lines.fault(
            &line,
            "this line should give the numbers of rows, columns and entries; mend it",
        ));
    };
    let offset = if rows == columns { 0 } else { rows };
    builder
        .declare(offset.saturating_add(columns))
        .map_err(|problem| lines.fault(&line, &problem))?;
    if offset > 0 {
        builder.remark(Remark::TwoSided);
    } else if banner.contains("general") {
        builder.remark(Remark::Directed);
    }
    if !banner.contains("pattern") {
        builder.remark(Remark::Weighted);
    }

    let mut found = 0;
    let mut zeros = 0;
    while lines.next_filled(&mut line, &['%'])? {
        let Some([row, column]) = whole_numbers(&line)
            .filter(|[row, column]| (1..=rows).contains(row) && (1..=columns).contains(column))
        else {
            let message = format!(
                "an entry needs a row from 1 to {rows} and a column from 1 to {columns}; mend it"
            );
            return Err(lines.fault(&line, &message));
        };
        found += 1;
        let weight = line.split_whitespace().nth(2);
        if weight.map(str::parse) == Some(Ok(0.0)) {
            zeros += 1;
        } else {
            builder.join_indices([row - 1, offset + column - 1]);
            builder.weigh_as_written(weight).map_err(|problem| lines.fault(&line, &problem))?;
        }
    }
    if found != entries {
        return Err(Error::invalid(format!(
            "{} declares {entries} entries but has {found}; \
             get the whole file, or mend its line of sizes",
            lines.name()
        )));
    } else if zeros > 0 {
        builder.remark(Remark::Zeros(zeros));
    }
    Ok(())
}

/// The first `N` words of a line, if all are whole numbers.
pub(super) fn whole_numbers<const N: usize>(line: &str) -> Option<[u64; N]> {
    let mut words = line.split_whitespace();
    let mut numbers = [0; N];
    for number in &mut numbers {
        *number = words.next()?.parse().ok()?;
    }
    Some(numbers)
}
