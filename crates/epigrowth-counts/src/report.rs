//! A [`Fit`] as a table.

use std::f64::consts::LN_2;
use std::fmt::{self, Display, Formatter};

use epigrowth_model::{TimeUnit, write_notes};
use epigrowth_text::{interval_header, number, printable, write_paragraph, write_table};

use crate::{Family, Fit, GrowthRate, Interval, Window};

impl Display for Fit {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Window { from, to, points, .. } = &self.window;
        let family = if self.family == Family::Poisson { "Poisson" } else { "negative-binomial" };
        writeln!(f, "A {family} fit to {points} counts, from {from} to {to}.\n")?;

        let row = |label: String, interval: Interval| {
            let Interval { estimate, lower, upper } = interval;
            let bounds = match estimate.or(lower).or(upper) {
                Some(_) => format!("{} to {}", number(lower), number(upper)),
                None => "see the notes".into(),
            };
            vec![label, number(estimate), bounds]
        };
        let whole = |[estimate, lower, upper]: [f64; 3]| Interval {
            estimate: Some(estimate),
            lower: Some(lower),
            upper: Some(upper),
        };
        let (per, units) = (
            per(self.time_unit),
            self.time_unit.map_or("in that unit".into(), |unit| format!("{unit}s")),
        );
        let GrowthRate { estimate, lower, upper, .. } = self.growth_rate;

        let mut rows = vec![
            vec![String::new(), "estimate".into(), interval_header(self.level)],
            row(format!("growth rate ({per})"), whole([estimate, lower, upper])),
        ];
        let label =
            format!("{} time ({units})", if estimate < 0.0 { "halving" } else { "doubling" });
        let times = |rates: [f64; 3]| whole(rates.map(|rate| LN_2 / rate.abs()));
        rows.push(match (lower, upper) {
            (0.0.., _) => row(label, times([estimate, upper, lower])),
            (_, ..0.0) => row(label, times([estimate, lower, upper])),
            _ => vec![label, number(self.doubling_time.map(f64::abs)), "see the notes".into()],
        });
        let (symbol, of_counts) = (self.reproduction_symbol(), rows.len());
        rows.extend(self.homogeneous.map(|fit| row(symbol.into(), fit.r0)));
        rows.extend(self.network.iter().flat_map(|fit| {
            [
                row(format!("{symbol} on the network"), fit.r0),
                row(format!("{symbol} if the network is ignored"), fit.naive_r0),
            ]
        }));
        rows.extend(
            self.intervention.map(|fit| row(format!("{symbol} with the intervention"), fit.r0)),
        );
        rows.extend(
            self.critical
                .iter()
                .map(|own| row(format!("critical {}", printable(&own.key)), own.value)),
        );
        rows[of_counts..]
            .iter_mut()
            .for_each(|row| row.push(exactness_mark(self.is_model_exact).trim().into()));
        write_table(f, &rows)?;
        write_exactness(f, self.is_model_exact)?;
        if self.network.is_none() && self.homogeneous.is_none() {
            write_paragraph(f, &format!("For {symbol}, give a model of the infection too."))?;
        }
        write_notes(f, &self.notes)
    }
}

/// What follows an interval, or the heading of some, if it leaves out the uncertainty of the model.
pub(crate) fn exactness_mark(is_model_exact: bool) -> &'static str {
    if is_model_exact { " ‡" } else { "" }
}

/// Says what that mark means, if there is one.
pub(crate) fn write_exactness(f: &mut Formatter<'_>, is_model_exact: bool) -> fmt::Result {
    if is_model_exact {
        write_paragraph(f, "‡ The model is taken as exact, so its own uncertainty is left out.")
    } else {
        Ok(())
    }
}

pub(crate) fn per(unit: Option<TimeUnit>) -> String {
    unit.map_or("per unit of time".into(), |unit| format!("per {unit}"))
}
