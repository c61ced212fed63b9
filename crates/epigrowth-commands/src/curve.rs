//! The whole course of an epidemic.

use epigrowth_model::{CurveOptions, CurveTable, Error, Note, OutcomeCurve};
use epigrowth_scenario::description::Description;
use epigrowth_text::{DIGITS, Setting, significant};
use serde::Deserialize;

use crate::answer::Answer;
use crate::front_end::{FrontEnd, spell, time_of, with_effort};
use crate::scenarios::{Comparable, Compared, outcome_rows};

/// How an epidemic curve starts, and the rows to give it in.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    /// The share of everyone who is infected at time 0, in place of the model's own first cases.
    pub initial_share: Option<f64>,
    /// The time between rows. By default it is a round one.
    pub step: Option<f64>,
    /// The time or the date of the last row. By default, that is when the epidemic is over.
    #[serde(deserialize_with = "crate::request::time")]
    pub until: Option<String>,
}

/// Finds the curve, and that of each scenario in the same rows.
///
/// # Errors
///
/// If the model or the request is wrong, or the epidemic cannot be followed to its end.
pub fn run(
    request: &Request,
    description: Description,
    front_end: &impl FrontEnd,
) -> Result<Answer<Compared<CurveTable>>, Error> {
    let until = time_of(request.until.as_deref(), Setting::Until, &description)?;
    let descriptions = Compared::of(with_effort(description, front_end)?)?;
    let curves = descriptions.try_map_in_parallel(front_end.effort().threads, |description| {
        // A scenario may have its own start, or its own unit of time.
        let until = time_of(request.until.as_deref(), Setting::Until, description)?;
        let options = CurveOptions { initial_share: request.initial_share, until };
        Ok((description.build()?.curve_with(options)?, until))
    })?;
    let duration = curves.all().map(|(_, (curve, _))| curve.duration()).fold(0.0, f64::max);
    let tables = curves.try_map(|(mut curve, until)| {
        spell(&mut curve.notes, front_end);
        curve.into_table_over(duration, request.step, until)
    })?;
    Ok(Answer::new(tables, move |tables| {
        let named: Vec<_> = tables.all().map(|(name, table)| (name, &table.curve)).collect();
        Ok(epigrowth_plot::curves(&named, until))
    }))
}

impl Comparable for CurveTable {
    fn headlines(&self) -> Vec<(String, String)> {
        let curve = &self.curve;
        let (wave, unit) = (&curve.everyone, curve.time_unit);
        let when = |time: f64| curve.clock().name(time);
        let share = |share: f64| significant(100.0 * share, DIGITS) + "%";
        let mut rows = vec![("final size".into(), share(wave.final_size))];
        if let Some(peak) = wave.peak {
            rows.push(("peak".into(), when(peak.time)));
            rows.push((format!("incidence then (per {unit})"), share(peak.incidence)));
        }
        for OutcomeCurve { name, everyone, .. } in &curve.outcomes {
            let (peak, fullest) = (everyone.peak.map(|own| own.incidence), everyone.peak_occupancy);
            rows.extend(outcome_rows(
                name,
                unit,
                everyone.total,
                peak,
                fullest.map(|own| own.people),
            ));
            rows.extend(fullest.map(|own| (format!("{name}, fullest on"), when(own.time))));
        }
        rows
    }

    fn notes(&self) -> &[Note] {
        &self.curve.notes
    }
}
