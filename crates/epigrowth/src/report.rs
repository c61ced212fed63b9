//! A [`Solution`] as a table and a few sentences.

use std::fmt::{self, Display, Formatter};

use crate::text::{DIGITS, LINE_WIDTH, number, printable, significant, write_notes, write_table};
use crate::{HomogeneousSolution, NetworkSolution, Solution};

impl Display for Solution {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(name) = &self.name {
            writeln!(f, "{}\n", printable(name))?;
        }
        write_table(f, &self.rows())?;
        if let Some(network) = &self.network {
            let twin = "The homogeneous column has the same infectivity, not the same growth.";
            let sentences: Vec<_> =
                cost(network, &self.homogeneous).into_iter().chain([twin.into()]).collect();
            writeln!(f, "\n{}", textwrap::fill(&sentences.join(" "), LINE_WIDTH))?;
        }
        write_notes(f, &self.notes)
    }
}

impl Solution {
    /// Each row is a label and its cells. An empty row separates two groups.
    fn rows(&self) -> Vec<Vec<String>> {
        let unit = self.time_unit;
        let (network, twin) = (self.network.as_ref(), &self.homogeneous);
        let mut rows = Vec::new();
        let mut row = |label: &str, on_network: Option<String>, homogeneous: String| {
            rows.push([label.into()].into_iter().chain(on_network).chain([homogeneous]).collect());
        };

        row("", network.map(|_| "network".into()), "homogeneous".into());
        row(
            &format!("growth rate (per {unit})"),
            network.map(|n| number(n.growth_rate)),
            number(twin.growth_rate),
        );
        let times = [network.and_then(|n| n.doubling_time), twin.doubling_time];
        for (label, sign) in [("doubling", 1.0), ("halving", -1.0)] {
            let [ours, theirs] = times.map(|time| time.map(|t| t * sign).filter(|&t| t > 0.0));
            if ours.or(theirs).is_some() {
                let cell = |time: Option<f64>| time.map_or("-".into(), |t| significant(t, DIGITS));
                row(&format!("{label} time ({unit}s)"), network.map(|_| cell(ours)), cell(theirs));
            }
        }
        row("R0", network.map(|n| number(Some(n.r0))), number(twin.r0));
        row(
            &format!("generation time ({unit}s)"),
            network.map(|n| number(n.generation_time)),
            number(twin.generation_time),
        );
        row("final size", network.map(|n| share(n.final_size)), share(twin.final_size));

        if let Some(network) = network {
            rows.push(Vec::new());
            let details = [
                ("mean degree", Some(network.mean_degree)),
                ("excess degree", Some(network.excess_degree)),
                ("transmissibility", Some(network.transmissibility)),
                ("apparent R0", network.apparent_r0),
                (&format!("approximate growth (per {unit})"), network.approximate_growth_rate),
            ];
            rows.extend(details.map(|(label, value)| vec![label.into(), number(value)]));
        }
        if let Some(scales) = self.calibration {
            rows.push(Vec::new());
            let scales = [
                ("infectivity scale", scales.infectivity_scale),
                ("time scale", scales.time_scale),
            ];
            rows.extend(scales.map(|(label, value)| vec![label.into(), number(Some(value))]));
        }
        rows
    }
}

fn share(value: Option<f64>) -> String {
    value.map_or("n/a".into(), |value| format!("{}%", significant(100.0 * value, DIGITS)))
}

/// What ignoring the network would cost. The numbers decide the direction, which can be either.
fn cost(network: &NetworkSolution, twin: &HomogeneousSolution) -> Option<String> {
    let forward = match (network.growth_rate, twin.growth_rate) {
        (ours, Some(theirs)) if theirs > 0.0 && (network.r0 < 1.0 || ours == Some(0.0)) => {
            Some("predict an epidemic where there is none".into())
        }
        (Some(ours), Some(theirs)) if ours * theirs > 0.0 => {
            let what = if ours > 0.0 { "the growth rate" } else { "the rate of decline" };
            Some(misstate(what, theirs / ours))
        }
        _ => None,
    };
    let trend = if network.r0 < 1.0 { "decline" } else { "growth" };
    let backward = network.apparent_r0.filter(|_| network.r0 > 0.0).map(|apparent| {
        let [apparent_text, r0_text] = [apparent, network.r0].map(|r0| significant(r0, DIGITS));
        let error = misstate("R0", apparent / network.r0);
        format!("{error} if inferred from the network's {trend} ({apparent_text} for {r0_text})")
    });
    let clauses: Vec<String> = forward.into_iter().chain(backward).collect();
    (!clauses.is_empty()).then(|| format!("Ignoring the network would {}.", clauses.join(", and ")))
}

/// How a quantity is wrong when it is `ratio` times the truth.
fn misstate(what: &str, ratio: f64) -> String {
    let verb = if ratio > 1.0 { "overstate" } else { "understate" };
    match (ratio - 1.0).abs() {
        ..1e-4 => format!("change {what} by less than 0.01%"),
        error @ ..0.9 => format!("{verb} {what} by {}%", significant(100.0 * error, 2)),
        _ => format!("{verb} {what} by a factor of {}", significant(ratio.max(1.0 / ratio), 2)),
    }
}
