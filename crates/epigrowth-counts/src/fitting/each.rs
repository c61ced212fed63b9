//! A fit for each of several places.

use std::fmt::{self, Display, Formatter};
use std::num::NonZeroUsize;

use epigrowth_model::{Error, ErrorKind, Note, write_notes};
use epigrowth_text::{
    counted, exact, list, number, printable, write_bullets, write_paragraph, write_table,
};
use serde::{Serialize, Serializer};

use super::plan::Plan;
use crate::{Counts, Fit, Interval};

/// What [`Fitting::run_each`](crate::Fitting::run_each) found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Fits {
    /// One for each place, in order.
    pub series: Vec<NamedFit>,
    /// What a reader should know about all of them.
    pub notes: Vec<Note>,
}

/// The fit for one place, or why it has none.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct NamedFit {
    /// The name of the place.
    pub name: String,
    /// Its fit. In JSON that stands beside the name, or else an `error` does.
    #[serde(flatten, serialize_with = "fit_or_error")]
    pub fit: Result<Fit, Error>,
}

fn fit_or_error<S: Serializer>(fit: &Result<Fit, Error>, serializer: S) -> Result<S::Ok, S::Error> {
    match fit {
        Ok(fit) => fit.serialize(serializer),
        Err(error) => serializer.collect_map([("error", error.to_string())]),
    }
}

impl Fits {
    pub(super) fn of(
        plan: &Plan,
        places: &[(String, Counts)],
        threads: Option<NonZeroUsize>,
    ) -> Result<Self, Error> {
        let mut series = Vec::new();
        let fit = |(name, counts): &(String, Counts)| NamedFit {
            name: name.clone(),
            fit: plan.fit(counts),
        };
        epigrowth_parallel::in_order(
            threads,
            places.iter().map(Ok),
            || fit,
            |named| {
                series.push(named);
                Ok::<_, Error>(())
            },
        )?;
        let errors = || series.iter().filter_map(|named| named.fit.as_ref().err());
        let invalid = || errors().filter(|error| error.kind() == ErrorKind::Invalid);
        let is_all = errors().count() == series.len();
        let is_most = 2 * invalid().count() > series.len();
        match invalid().chain(errors()).next() {
            Some(error) if is_all || is_most => Err(error.clone()),
            _ => Ok(Self { series, notes: Vec::new() }),
        }
    }

    /// The places that have a fit.
    pub fn fitted(&self) -> impl Iterator<Item = (&str, &Fit)> {
        self.series.iter().filter_map(|named| Some((&*named.name, named.fit.as_ref().ok()?)))
    }

    /// Each code of a note, with the places that have it.
    fn places_by_note(&self) -> Vec<String> {
        const SHOWN: usize = 4;
        let mut codes: Vec<&str> =
            self.fitted().flat_map(|(_, fit)| &fit.notes).map(Note::code).collect();
        codes.sort_unstable();
        codes.dedup();
        let line = |code: &str| {
            let has_it = |(_, fit): &(&str, &Fit)| fit.notes.iter().any(|note| note.code() == code);
            let names: Vec<&str> = self.fitted().filter(has_it).map(|(name, _)| name).collect();
            let more =
                (names.len() > SHOWN).then(|| counted((names.len() - SHOWN) as u64, "other"));
            let shown = names.iter().take(SHOWN).map(|&name| name.to_owned());
            format!("{code}: {}", list(shown.chain(more), "and"))
        };
        codes.into_iter().map(line).collect()
    }
}

impl Display for Fits {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some((_, first)) = self.fitted().next() else { return Ok(()) };
        let per = first.time_unit.map_or("unit of time".into(), |unit| unit.to_string());
        let level = exact((1e6 * first.level).round() / 1e4);
        writeln!(
            f,
            "A fit for each of {}; r is per {per}.\n",
            counted(self.series.len() as u64, "place")
        )?;

        let interval = format!("{level}% interval");
        let is_later = |(_, fit): (&str, &Fit)| !fit.is_start && fit.r0().is_some();
        let are_all_later = self.fitted().filter(|(_, fit)| fit.is_sound).all(is_later)
            && self.fitted().any(is_later);
        let marks_later = !are_all_later && self.fitted().any(is_later);
        let mut headers = vec!["", "from", "to", "r", &interval];
        if first.r0().is_some() {
            headers.extend([if are_all_later { "R" } else { "R0" }, &interval]);
        }
        if first.intervention.is_some() {
            headers.extend(["with intervention", &interval]);
        }
        let mut rows = vec![headers.into_iter().map(String::from).collect()];
        rows.extend(self.fitted().map(|(name, fit)| row(name, fit, marks_later)));
        write_table(f, &rows)?;
        if !self.fitted().all(|(_, fit)| fit.is_vouched_for()) {
            write_paragraph(
                f,
                "* No phase of clear growth was found, so r only describes the counts.",
            )?;
        }
        if marks_later {
            write_paragraph(
                f,
                "† The window is not the start of an epidemic, so this is R and not R0.",
            )?;
        }

        let failure =
            |named: &NamedFit| Some(format!("{}: {}", named.name, named.fit.as_ref().err()?));
        let failures: Vec<String> = self.series.iter().filter_map(failure).collect();
        write_bullets(f, "No fit", &failures.iter().map(String::as_str).collect::<Vec<_>>())?;
        let noted = self.places_by_note();
        let heading = "Places with each note; the JSON and the CSV have them in full";
        write_bullets(f, heading, &noted.iter().map(String::as_str).collect::<Vec<_>>())?;
        write_notes(f, &self.notes)
    }
}

/// The cells of one place, whose name is marked if it has no clear growth, or if asked, no R0.
fn row(name: &str, fit: &Fit, marks_later: bool) -> Vec<String> {
    let cells = |Interval { estimate, lower, upper }| match estimate.or(lower).or(upper) {
        Some(_) => [number(estimate), format!("{} to {}", number(lower), number(upper))],
        None => [number(None), String::new()],
    };
    let rate = fit.growth_rate;
    let rate = Interval {
        estimate: Some(rate.estimate),
        lower: Some(rate.lower),
        upper: Some(rate.upper),
    };
    let mark = match (fit.is_sound, fit.is_start) {
        (false, _) => " *",
        (true, false) if marks_later => " †",
        _ => "",
    };
    let mut row =
        vec![printable(name) + mark, fit.window.from.to_string(), fit.window.to.to_string()];
    row.extend(cells(rate));
    row.extend(fit.r0().into_iter().flat_map(cells));
    row.extend(fit.intervention.into_iter().flat_map(|with| cells(with.r0)));
    row
}
