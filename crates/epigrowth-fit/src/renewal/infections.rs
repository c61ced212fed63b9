//! The infections in each step, and the ratios and the counts that follow from them.

use epigrowth_linalg::dot;

use super::{Problem, Window, mean_of};

/// What stays fixed while a problem is fitted. Its indices count steps from well before the first report.
#[derive(Debug)]
pub(super) struct Design<'a> {
    pub(super) problem: &'a Problem,
    /// The steps before the first that has a ratio. Infections grow steadily through them.
    pub(super) lead: usize,
    /// The index of the problem's first step.
    pub(super) origin: usize,
    /// The number of steps up to the end of the last report.
    pub(super) observed: usize,
    /// The most steps that any one term depends on.
    pub(super) width: usize,
    /// The generation interval, from its longest lag to 0.
    generation: Vec<f64>,
    /// For each step, what imports add to the past infections that it comes of.
    imported: Vec<f64>,
    pub(super) reports: Vec<Sum>,
}

/// A weighted sum of the infections in some steps.
#[derive(Debug)]
pub(super) struct Sum {
    pub(super) first: usize,
    weights: Vec<f64>,
}

/// The infections in each step, with the logarithm of the ratio in each after the lead.
#[derive(Clone, Debug)]
pub(super) struct Infections {
    pub(super) ln_values: Vec<f64>,
    values: Vec<f64>,
    /// For each step after the lead, the weighted past infections.
    pasts: Vec<f64>,
    pub(super) ln_ratios: Vec<f64>,
}

/// Infections that no earlier ones explain, in a step. They let an epidemic start again after a run of zeros.
const SPORADIC: f64 = 0.02;
/// The bounds on the logarithm of the infections in a step.
const LN_RANGE: [f64; 2] = [-25.0, 60.0];

impl<'a> Design<'a> {
    pub(super) fn new(problem: &'a Problem) -> Option<Self> {
        let Problem { generation, delay, imports, reports, wanted, steps, .. } = problem;
        let lead = generation.len().max(2) - 1;
        let origin = lead + delay.len() - 1;
        // Imports go on before the first step and after the last as they do near those.
        let near = imports.len().min(2 * problem.time_scale.ceil() as usize);
        let mean = |some: &[f64]| some.iter().sum::<f64>() / near.max(1) as f64;
        let (earlier, later) = (mean(&imports[..near]), mean(&imports[imports.len() - near..]));
        let import = |index: usize| {
            index
                .checked_sub(origin)
                .map_or(earlier, |step| imports.get(step).copied().unwrap_or(later))
        };
        let imported = |index: usize| match near {
            0 => SPORADIC,
            _ => {
                SPORADIC
                    + generation
                        .iter()
                        .enumerate()
                        .map(|(lag, weight)| weight * import(index.saturating_sub(lag)))
                        .sum::<f64>()
            }
        };
        let mut design = Self {
            problem,
            lead,
            origin,
            observed: origin + (reports.last()?.window.end - 1e-9).ceil() as usize,
            width: 0,
            generation: generation
                .iter()
                .copied()
                .chain([0.0])
                .take(lead + 1)
                .collect::<Vec<_>>()
                .into_iter()
                .rev()
                .collect(),
            imported: (0..origin + steps).map(imported).collect(),
            reports: Vec::new(),
        };
        design.reports = reports.iter().map(|report| design.sum(report.window)).collect();
        let windows = reports.iter().map(|report| &report.window).chain(wanted);
        let longest = windows.map(|own| (own.end.ceil() - own.start.floor()) as usize).max()?;
        design.width = (lead + 3).max(delay.len() + longest - 1);
        Some(design)
    }

    /// The infections that are counted in a window.
    pub(super) fn sum(&self, window: Window) -> Sum {
        let delay = &self.problem.delay;
        let steps = (window.start + 1e-9).floor() as usize..(window.end - 1e-9).ceil() as usize;
        let mut weights = vec![0.0; steps.len() + delay.len() - 1];
        for (index, step) in steps.clone().enumerate() {
            let overlap = window.end.min(step as f64 + 1.0) - window.start.max(step as f64);
            weights[index..]
                .iter_mut()
                .zip(delay.iter().rev())
                .for_each(|(sum, weight)| *sum += overlap * weight);
        }
        Sum { first: self.lead + steps.start, weights }
    }

    /// A first guess: the counts, smoothed and moved back by the mean delay.
    pub(super) fn guess(&self) -> Infections {
        let (mut cases, mut covered) = (vec![0.0; self.observed], vec![0.0; self.observed]);
        for report in &self.problem.reports {
            let middle =
                report.window.start.midpoint(report.window.end) - mean_of(&self.problem.delay);
            let index = (self.origin as f64 + middle) as usize;
            cases[index] += report.cases;
            covered[index] += report.window.end - report.window.start;
        }
        let decay = (-1.5 / self.problem.time_scale).exp();
        let [cases, covered] = [cases, covered].map(|own| super::summed_nearby(&own, decay));
        self.infections(
            cases
                .iter()
                .zip(covered)
                .map(|(cases, covered)| (cases / covered.max(1e-300) + 2.0 * SPORADIC).ln())
                .collect(),
        )
    }

    pub(super) fn infections(&self, mut ln_values: Vec<f64>) -> Infections {
        ln_values.iter_mut().for_each(|value| *value = value.clamp(LN_RANGE[0], LN_RANGE[1]));
        let values: Vec<f64> = ln_values.iter().map(|value| value.exp()).collect();
        let past = |(window, imported): (&[f64], &f64)| imported + dot(window, &self.generation);
        let pasts: Vec<f64> =
            values.windows(self.lead + 1).zip(&self.imported[self.lead..]).map(past).collect();
        let ln_ratios =
            ln_values[self.lead..].iter().zip(&pasts).map(|(own, past)| own - past.ln()).collect();
        Infections { ln_values, values, pasts, ln_ratios }
    }

    /// Continues some infections to the last step, each with the ratio that `next` gives from the earlier ones.
    pub(super) fn continued(
        &self,
        mut infections: Infections,
        next: impl Fn(&[f64]) -> f64,
    ) -> Infections {
        for index in infections.values.len()..self.imported.len() {
            let ln_ratio = next(&infections.ln_ratios);
            let earlier = self.imported[index]
                + dot(&infections.values[index - self.lead..], &self.generation);
            let value = ln_ratio.exp() * earlier
                / (1.0 - ln_ratio.exp() * self.generation[self.lead]).max(0.01);
            infections.ln_values.push(value.ln().clamp(LN_RANGE[0], LN_RANGE[1]));
            infections.values.push(infections.ln_values[index].exp());
            infections.ln_ratios.push(ln_ratio);
        }
        self.infections(infections.ln_values)
    }
}

impl Infections {
    /// Adds `factor` times the slopes of the logarithm of one ratio to `slopes`, which start a lead before its step.
    pub(super) fn add_slopes_of_ratio(
        &self,
        design: &Design<'_>,
        ratio: usize,
        factor: f64,
        slopes: &mut [f64],
    ) {
        let per_past = factor / self.pasts[ratio];
        let terms = self.values[ratio..].iter().zip(&design.generation);
        slopes
            .iter_mut()
            .zip(terms)
            .for_each(|(slope, (value, weight))| *slope -= per_past * value * weight);
        slopes[design.lead] += factor;
    }

    /// The value of a sum.
    pub(super) fn value(&self, sum: &Sum) -> f64 {
        dot(&self.values[sum.first..], &sum.weights)
    }

    /// Writes the slopes of the logarithm of a sum, which has this `value`.
    pub(super) fn slopes_of_sum(&self, sum: &Sum, value: f64, slopes: &mut Vec<f64>) {
        let per_value = value.recip();
        slopes.clear();
        slopes.extend(
            self.values[sum.first..]
                .iter()
                .zip(&sum.weights)
                .map(|(own, weight)| own * weight * per_value),
        );
    }
}
