//! A [`Solution`] as a table and a few sentences.

use std::fmt::{self, Display, Formatter};

use crate::text::{
    DIGITS, number, printable, significant, write_notes, write_paragraph, write_table,
};
use crate::{HomogeneousSolution, NetworkSolution, Quantity, Solution};

impl Display for Solution {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(name) = &self.name {
            writeln!(f, "{}\n", printable(name))?;
        }
        write_table(f, &self.rows())?;
        if let Some((graph, network)) = self.graph.as_ref().zip(self.network) {
            let row = |label: String, by_degrees, by_eigenvalue| {
                vec![label, number(by_degrees), number(by_eigenvalue)]
            };
            let rows = [
                vec![
                    format!("on this graph of {} nodes", graph.summary.nodes),
                    "by degrees".into(),
                    "by eigenvalue".into(),
                ],
                row(
                    "onward edges".into(),
                    Some(network.excess_degree),
                    graph.summary.non_backtracking_eigenvalue,
                ),
                row("R0".into(), Some(network.r0), graph.r0),
                row(
                    Quantity::GrowthRate.label(self.time_unit),
                    network.growth_rate,
                    graph.growth_rate,
                ),
            ];
            writeln!(f)?;
            write_table(f, &rows)?;
        }
        if let Some(sampled) = self.sampled {
            writeln!(
                f,
                "\nFrom {} samples by {}, with seed {}; ± is one standard error.",
                sampled.samples, self.method, sampled.seed
            )?;
        }
        if let Some(network) = &self.network {
            let twin = "The homogeneous column has the same infectivity, not the same growth.";
            let sentences: Vec<_> = cost(network, &self.homogeneous, self.graph.is_some())
                .into_iter()
                .chain([twin.into()])
                .collect();
            write_paragraph(f, &sentences.join(" "))?;
        }
        write_notes(f, &self.notes)
    }
}

impl Solution {
    /// Each row is a label and its cells. An empty row separates two groups.
    fn rows(&self) -> Vec<Vec<String>> {
        use Quantity::*;
        let (unit, columns) = (self.time_unit, usize::from(self.network.is_none()));
        let both =
            |label: String, quantities: [Quantity; 2], cell: &dyn Fn(Quantity) -> Vec<String>| {
                [label]
                    .into_iter()
                    .chain(quantities[columns..].iter().flat_map(|&quantity| cell(quantity)))
                    .collect::<Vec<_>>()
            };
        let plain = |quantity| self.cells(quantity, 1.0, "");
        let pair = |quantities: [Quantity; 2]| both(quantities[0].label(unit), quantities, &plain);
        let group = |quantities: &[Quantity]| {
            let row = |&quantity: &Quantity| {
                [quantity.label(unit)].into_iter().chain(plain(quantity)).collect()
            };
            [Vec::new()].into_iter().chain(quantities.iter().map(row)).collect::<Vec<_>>()
        };

        let mut rows = vec![
            both(String::new(), [R0, HomogeneousR0], &|quantity| self.word(quantity.block())),
            pair([GrowthRate, HomogeneousGrowthRate]),
        ];
        let times = [DoublingTime, HomogeneousDoublingTime];
        for (label, sign) in [("doubling", 1.0), ("halving", -1.0)] {
            let applies = |quantity| self.value(quantity).is_some_and(|time| time * sign > 0.0);
            let cell = |quantity| {
                if applies(quantity) { self.cells(quantity, sign, "") } else { self.word("-") }
            };
            rows.extend(
                times
                    .into_iter()
                    .any(applies)
                    .then(|| both(format!("{label} time ({unit}s)"), times, &cell)),
            );
        }
        rows.extend([pair([R0, HomogeneousR0]), pair([GenerationTime, HomogeneousGenerationTime])]);
        rows.push(both(FinalSize.label(unit), [FinalSize, HomogeneousFinalSize], &|quantity| {
            self.cells(quantity, 100.0, "%")
        }));
        if self.network.is_some() {
            rows.extend(group(&[
                MeanDegree,
                ExcessDegree,
                Transmissibility,
                ApparentR0,
                ApproximateGrowthRate,
            ]));
        }
        if self.calibration.is_some() {
            rows.extend(group(&[InfectivityScale, TimeScale]));
        }
        rows
    }

    /// A value times `factor`, and beside it its standard error if the solution has those.
    fn cells(&self, quantity: Quantity, factor: f64, suffix: &str) -> Vec<String> {
        let Some(value) = self.value(quantity) else { return self.word(&number(None)) };
        let error = self.sampled.map(|_| match self.standard_error(quantity) {
            None => "± ?".into(),
            // A target of calibration, say, has none worth showing.
            Some(error) if error <= 1e-7 * value.abs() => String::new(),
            Some(error) => format!("± {}{suffix}", significant(error * factor.abs(), 2)),
        });
        [significant(value * factor, DIGITS) + suffix].into_iter().chain(error).collect()
    }

    fn word(&self, word: &str) -> Vec<String> {
        [word.into()].into_iter().chain(self.sampled.map(|_| String::new())).collect()
    }
}

/// What ignoring the network would cost. The numbers decide the direction, which can be either.
fn cost(network: &NetworkSolution, twin: &HomogeneousSolution, is_graph: bool) -> Option<String> {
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
    let (opening, caveat) = match is_graph {
        true => (
            "By its degrees alone, ignoring",
            " Triangles can make that far more; simulation shows how much.",
        ),
        false => ("Ignoring", ""),
    };
    (!clauses.is_empty())
        .then(|| format!("{opening} the network would {}.{caveat}", clauses.join(", and ")))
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
