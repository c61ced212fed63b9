//! A [`Solution`] as a table and a few sentences.

use std::fmt::{self, Display, Formatter};

use epigrowth_system::{TimeUnit, write_notes};
use epigrowth_text::{DIGITS, number, printable, significant, write_paragraph, write_table};

use super::{Solution, rows};
use crate::quantity::{HomogeneousSolution, LayerSolution, NetworkSolution, Quantity};
use crate::solution::GraphSolution;

impl Display for Solution {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(name) = &self.name {
            writeln!(f, "{}\n", printable(name))?;
        }
        if let Some(simulated) = &self.simulated {
            simulated.report(self, f)?;
        }
        write_table(f, &rows::of(self))?;
        let by_degrees = self.graph.as_ref().filter(|graph| !graph.has_weights);
        if let Some((graph, network)) = by_degrees.zip(self.network) {
            writeln!(f)?;
            write_table(f, &on_graph(graph, &network, self.time_unit))?;
        }
        let suffix = if self.intervention.is_some() { " (without)" } else { "" };
        rows::write_parts(f, self, false, suffix)?;
        if let Some(sampled) = self.sampled {
            writeln!(
                f,
                "\nFrom {} samples by {}, with seed {}; ± is one standard error.",
                sampled.samples, self.method, sampled.seed
            )?;
        }
        let lasts = |layer: &LayerSolution| layer.secondary_attack_rate.is_some();
        let is_same =
            self.network.is_some_and(|network| network.growth_rate == self.homogeneous.growth_rate);
        if is_same && !self.layers.iter().any(lasts) && !self.layers.is_empty() {
            write_paragraph(
                f,
                "Every contact is casual, so the two columns have the same growth.",
            )?;
        } else if let Some(network) = &self.network {
            let twin = "With no repeats, people are as infectious and as active, but every contact is with a \
                new person.";
            let sentences: Vec<_> = cost(network, &self.homogeneous, by_degrees.is_some())
                .into_iter()
                .chain([twin.into()])
                .collect();
            write_paragraph(f, &sentences.join(" "))?;
        }
        if let Some(sentence) = first_case(self) {
            write_paragraph(f, &sentence)?;
        }
        if let Some(intervention) = &self.intervention {
            intervention.report(self, f)?;
        }
        if let Some(critical) = &self.critical {
            write_paragraph(f, &critical.to_string())?;
        }
        write_notes(f, &self.notes)
    }
}

/// Who the first case of the outbreak probability is, if there can be an outbreak.
fn first_case(solution: &Solution) -> Option<String> {
    solution.value(solution.own(Quantity::OutbreakProbability)).filter(|&chance| chance > 0.0)?;
    let by_group = match solution.groups.len() {
        0 | 1 => "",
        _ => " in proportion to susceptibility, from everyone or from the row's group",
    };
    let vaccinated = match solution.intervention {
        Some(_) => {
            " Someone whom a vaccine protects is less likely to be that case, as far as it protects them."
        }
        None => "",
    };
    Some(format!(
        "The outbreak probability is for one first case, picked at random{by_group}.{vaccinated}"
    ))
}

/// The results by a graph's degrees, beside those by its eigenvalue.
fn on_graph(graph: &GraphSolution, network: &NetworkSolution, unit: TimeUnit) -> [Vec<String>; 4] {
    let row = |label: &str, by_degrees, by_eigenvalue| {
        vec![label.into(), number(by_degrees), number(by_eigenvalue)]
    };
    let heading = format!("on this graph of {} nodes", graph.summary.nodes);
    [
        vec![heading, "by degrees".into(), "by eigenvalue".into()],
        row("onward edges", Some(network.excess_degree), graph.summary.non_backtracking_eigenvalue),
        row("R0", Some(network.r0), graph.r0),
        row(&Quantity::GrowthRate.label(unit), network.growth_rate, graph.growth_rate),
    ]
}

/// What ignoring the network would cost. The numbers decide the direction, which can be either.
fn cost(network: &NetworkSolution, twin: &HomogeneousSolution, is_graph: bool) -> Option<String> {
    let forward = match (network.growth_rate, twin.growth_rate) {
        (ours, Some(theirs))
            if theirs > 0.0 && (network.r_effective < 1.0 || ours == Some(0.0)) =>
        {
            Some("predict an epidemic where there is none".into())
        }
        (Some(ours), Some(theirs)) if ours * theirs > 0.0 => {
            let what = if ours > 0.0 { "the growth rate" } else { "the rate of decline" };
            Some(misstate(what, theirs / ours))
        }
        _ => None,
    };
    let trend = if network.r_effective < 1.0 { "decline" } else { "growth" };
    let backward = network.naive_r0.filter(|_| network.r_effective > 0.0).map(|naive| {
        let naive_text = significant(naive, DIGITS);
        let r0_text = significant(network.r_effective, DIGITS);
        let error = misstate("R0", naive / network.r_effective);
        format!("{error} if inferred from the network's {trend} ({naive_text} for {r0_text})")
    });
    let clauses: Vec<String> = forward.into_iter().chain(backward).collect();
    let (opening, caveat) = match is_graph {
        true => ("By its degrees alone, ignoring", " Triangles can make that far more."),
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
