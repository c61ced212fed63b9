//! The entries of `[[schedule]]`.

use epigrowth_model::{Clock, DatedMeasure, Error, Intervention, StrengthSeries};
use epigrowth_text::list;

use super::fields::Fields;
use super::{Node, calendar, interventions};

const MEASURES: [&str; 3] = ["strength", "vaccination", "isolation"];

/// The entries that are active, for a model with these `layers`.
pub(super) fn read(
    entries: Vec<(String, &Node)>,
    clock: Clock,
    layers: &[String],
) -> Result<Vec<DatedMeasure>, Error> {
    let mut schedule = Vec::new();
    for (name, node) in entries {
        let path = format!("schedule.{name}");
        let fields = Fields::of(node, &path)?;
        fields.allow(["name", "from", "until", "active"].into_iter().chain(MEASURES))?;
        if fields.optional("active", |node| node.flag(fields.path_of("active")))? == Some(false) {
            continue;
        } else if MEASURES.iter().all(|key| node.get(key).is_none()) {
            return Err(node
                .fault(format!("{path} does nothing; give it a {}", list(MEASURES, "or")))
                .structural());
        }
        let mut entry =
            DatedMeasure::new(name, calendar::period(&fields, clock)?, Intervention::default());
        match node
            .get("strength")
            .filter(|own| own.get("file").is_some_and(|file| file.as_number().is_none()))
        {
            Some(file) => {
                entry.series =
                    series(&Fields::of(file, &format!("{path}.strength"))?, clock, layers)?;
            }
            None => entry.measures = interventions::strengths(&fields)?,
        }
        entry.measures = interventions::with_measures(entry.measures, &fields)?;
        schedule.push(entry);
    }
    Ok(schedule)
}

/// The strengths in a file: a column for each of some layers, or one for them all.
fn series(
    fields: &Fields<'_>,
    clock: Clock,
    layers: &[String],
) -> Result<Vec<StrengthSeries>, Error> {
    fields.allow(["file", "sheet", "column", "where"].into_iter())?;
    let selection = fields.selection()?;
    let table = fields.file(|files, path| files.series(path, &selection))?;
    let refuse =
        |problem: String| Err(fields.blame("file", &format!("file {problem}")).structural());
    let (origin, per_unit) =
        match (table.are_dates, clock.start, table.unit) {
            (true, Some(start), _) => (start, clock.unit.days()),
            (true, None, _) => return refuse(
                "has dates, and the model has no start; give the date of time 0 at the top of it"
                    .into(),
            ),
            (false, _, unit) => (0.0, unit.map_or(1.0, |unit| clock.unit.days() / unit.days())),
        };
    let times = || table.times.iter().map(|time| (time - origin) / per_unit);
    let column = |(header, factors): &(String, Vec<f64>)| {
        let layer = layers
            .iter()
            .find(|layer| *layer == header)
            .or_else(|| layers.iter().find(|layer| layer.eq_ignore_ascii_case(header)));
        // A header that is no layer is refused by its name, unless it is the only one.
        let layer = layer.or((table.columns.len() > 1).then_some(header)).cloned();
        StrengthSeries { layer, steps: times().zip(factors.iter().copied()).collect() }
    };
    let all: Vec<StrengthSeries> = table.columns.iter().map(column).collect();
    if let [(header, _)] = &table.columns[..]
        && all[0].layer.is_none()
        && selection.column.is_none()
    {
        let hint = epigrowth_text::suggestion(header, layers.iter().map(String::as_str));
        if !hint.is_empty() {
            return refuse(format!(
                "has the column {header:?}, which is no layer{hint}; mend it, or head it \"all\""
            ));
        }
    }
    Ok(all)
}
