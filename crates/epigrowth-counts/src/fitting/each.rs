//! A fit for each of several places.

use std::fmt::{self, Display, Formatter};
use std::num::NonZeroUsize;

use epigrowth_model::{Error, Note, write_notes};
use epigrowth_text::{counted, interval_header, number, printable, write_paragraph, write_table};
use serde::Serialize;

use super::plan::Plan;
use crate::report::{exactness_mark, per, write_exactness};
use crate::{Counts, Fit, Interval, places};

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
    #[serde(flatten, serialize_with = "places::result_or_error")]
    pub fit: Result<Fit, Error>,
}

impl Fits {
    pub(super) fn of(
        plan: &Plan,
        places: &[(String, Counts)],
        threads: Option<NonZeroUsize>,
    ) -> Result<Self, Error> {
        let fits = epigrowth_parallel::map(threads, places.iter(), |(_, counts)| plan.fit(counts));
        places::check(&fits)?;
        let named = |((name, _), fit): (&(String, Counts), _)| NamedFit { name: name.clone(), fit };
        Ok(Self { series: places.iter().zip(fits).map(named).collect(), notes: Vec::new() })
    }

    /// The places that have a fit.
    pub fn fitted(&self) -> impl Iterator<Item = (&str, &Fit)> {
        self.series.iter().filter_map(|named| Some((&*named.name, named.fit.as_ref().ok()?)))
    }
}

impl Display for Fits {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some((_, first)) = self.fitted().next() else { return Ok(()) };
        let per = per(first.time_unit);
        writeln!(
            f,
            "A fit for each of {}; r is {per}.\n",
            counted(self.series.len() as u64, "place")
        )?;

        let interval = interval_header(first.level);
        let of_model = interval.clone() + exactness_mark(first.is_model_exact);
        let is_later = |(_, fit): (&str, &Fit)| !fit.is_start && fit.r0().is_some();
        let are_all_later = self.fitted().filter(|(_, fit)| fit.is_sound).all(is_later)
            && self.fitted().any(is_later);
        let marks_later = !are_all_later && self.fitted().any(is_later);
        let mut headers = vec!["", "from", "to", "r", &interval];
        if first.r0().is_some() {
            headers.extend([if are_all_later { "R" } else { "R0" }, &of_model]);
        }
        if first.intervention.is_some() {
            headers.extend(["with intervention", &of_model]);
        }
        if first.critical.is_some() {
            headers.extend(["critical value", &of_model]);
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

        write_exactness(f, first.is_model_exact)?;

        let remarks =
            self.series.iter().map(|own| (&*own.name, own.fit.as_ref().map(|fit| &*fit.notes)));
        places::write_remarks(f, "No fit", &remarks.collect::<Vec<_>>())?;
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
    row.extend(fit.critical.iter().flat_map(|own| cells(own.value)));
    row
}
