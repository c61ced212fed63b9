//! A curve, with what its measures avert and how it differs from the model as it is written.

use std::fmt::{self, Display, Formatter};

use epigrowth_model::{CurveTable, EpidemicCurve, Note, OutcomeCurve};
use serde::{Serialize, Serializer};

use crate::headline::Style;
use crate::{Comparable, Compared, Headline};

/// The answer of `curve` for one scenario. Its differences are within one draw, so their intervals are of paired draws.
#[derive(Clone, Debug, Serialize)]
pub struct Outlook {
    /// The curve and its rows.
    #[serde(flatten)]
    pub table: CurveTable,
    /// The baseline's totals less the curve's, if it has a baseline.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub averted: Option<Difference>,
    /// In a scenario, its totals less those of the model as it is written.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difference: Option<Difference>,
}

/// The totals of one curve less those of another.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Difference {
    /// The difference in the share of everyone who is infected.
    pub final_size: f64,
    /// The difference in each outcome that both have, in people. In JSON they go by their names.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "as_totals")]
    pub outcomes: Vec<(String, f64)>,
}

fn as_totals<S: Serializer>(outcomes: &[(String, f64)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(
        outcomes.iter().map(|(name, total)| (name, serde_json::json!({ "total": total }))),
    )
}

impl Outlook {
    /// The outlook of the model as it is written, and of each scenario.
    pub(super) fn of(Compared { own, scenarios }: Compared<CurveTable>) -> Compared<Self> {
        let outlook = |table: CurveTable, written: Option<&EpidemicCurve>| Self {
            averted: table
                .curve
                .baseline
                .as_ref()
                .map(|baseline| Difference::of(baseline, &table.curve)),
            difference: written.map(|written| Difference::of(&table.curve, written)),
            table,
        };
        let scenarios = scenarios
            .into_iter()
            .map(|(name, table)| (name, outlook(table, Some(&own.curve))))
            .collect();
        Compared { scenarios, own: outlook(own, None) }
    }
}

impl Difference {
    fn of(one: &EpidemicCurve, other: &EpidemicCurve) -> Self {
        let of_outcome = |own: &OutcomeCurve| {
            Some((own.name.clone(), own.everyone.total - other.outcome(&own.name)?.everyone.total))
        };
        Self {
            final_size: one.everyone.final_size - other.everyone.final_size,
            outcomes: one.outcomes.iter().filter_map(of_outcome).collect(),
        }
    }

    /// A headline for each outcome, or else for the final size. `field` is its name in JSON.
    fn headlines(&self, field: &str, what: &str) -> Vec<Headline> {
        let of_outcome = |(name, total): &(String, f64)| {
            Headline::new(
                format!("{name}, {what}"),
                &[field, "outcomes", name, "total"],
                Style::People,
                Some(*total),
            )
        };
        match &self.outcomes[..] {
            [] => vec![Headline::new(
                format!("final size, {what}"),
                &[field, "final_size"],
                Style::Share,
                Some(self.final_size),
            )],
            outcomes => outcomes.iter().map(of_outcome).collect(),
        }
    }
}

impl Display for Outlook {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.table.fmt(f)
    }
}

impl Comparable for Outlook {
    fn headlines(&self) -> Vec<Headline> {
        let curve = &self.table.curve;
        let (wave, unit, when) = (&curve.everyone, curve.time_unit, Style::Time(curve.clock()));
        let mut rows =
            vec![Headline::new("final size", &["final_size"], Style::Share, Some(wave.final_size))];
        if let Some(peak) = wave.peak {
            rows.push(Headline::new("peak", &["peak", "time"], when, Some(peak.time)));
            rows.push(Headline::new(
                format!("incidence then (per {unit})"),
                &["peak", "incidence"],
                Style::Share,
                Some(peak.incidence),
            ));
        }
        for OutcomeCurve { name, everyone, .. } in &curve.outcomes {
            let (peak, fullest) = (everyone.peak.map(|own| own.incidence), everyone.peak_occupancy);
            rows.extend(Headline::of_outcome(
                name,
                unit,
                everyone.total,
                peak,
                fullest.map(|own| own.people),
            ));
            let path = ["outcomes", name, "peak_occupancy", "time"];
            rows.extend(fullest.map(|own| {
                Headline::new(format!("{name}, fullest on"), &path, when, Some(own.time))
            }));
        }
        let averted = format!("averted by {}", curve.difference());
        rows.extend(self.averted.iter().flat_map(|own| own.headlines("averted", &averted)));
        rows.extend(
            self.difference
                .iter()
                .flat_map(|own| own.headlines("difference", "change from as written")),
        );
        rows
    }

    fn notes(&self) -> &[Note] {
        &self.table.curve.notes
    }
}
