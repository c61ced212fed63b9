use epigrowth_linalg::{add_multiple, dot};

use crate::axes::Axes;
use crate::polynomial::{Example, Polynomials};

/// Polynomials that stand in for a model's predictions, near the points where it was run.
pub(crate) struct Surrogate {
    axes: Axes,
    /// One prediction, from which the others differ by multiples of the patterns.
    origin: Vec<f64>,
    patterns: Vec<Vec<f64>>,
    multiples: Polynomials,
    /// The least and the most of each parameter for which the polynomials are believed.
    limits: Vec<[f64; 2]>,
}

const DEGREE: usize = 5;
const RUNS_PER_TERM: usize = 3;
const MAX_TERMS: usize = 700;
const MAX_PATTERNS: usize = 64;
/// A difference between predictions that needs no further pattern, as a root mean square.
const NEGLIGIBLE: f64 = 1e-4;
/// The share of a parameter's range in the runs by which the limits lie beyond it.
const MARGIN: f64 = 0.25;

impl Surrogate {
    /// Learns from some `runs` of the model, of which there must be one, whose parameters have priors of these `widths`.
    pub(crate) fn new(runs: &[&Example], widths: &[f64]) -> Self {
        let points: Vec<Vec<f64>> = runs.iter().map(|run| run.point.clone()).collect();
        let axes = Axes::of(&points, widths);
        let origin = runs[0].values.clone();
        let difference = |run: &&Example| {
            run.values.iter().zip(&origin).map(|(own, first)| own - first).collect()
        };
        let differences: Vec<Vec<f64>> = runs.iter().map(difference).collect();
        let patterns = patterns(differences.clone());
        let example = |(run, difference): (&&Example, &Vec<f64>)| Example {
            point: axes.whitened(&run.point),
            values: patterns.iter().map(|pattern| dot(pattern, difference)).collect(),
        };
        let examples: Vec<Example> = runs.iter().zip(&differences).map(example).collect();
        let size = (runs.len() / RUNS_PER_TERM).min(MAX_TERMS);
        let multiples = Polynomials::fitted(&examples, &axes.spreads, DEGREE, size);
        let limits = |index: usize| {
            let values = || points.iter().map(|point| point[index]);
            let (least, most) =
                (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
            [least - MARGIN * (most - least), most + MARGIN * (most - least)]
        };
        Self { limits: (0..widths.len()).map(limits).collect(), axes, origin, patterns, multiples }
    }

    pub(crate) fn predict(&self, point: &[f64]) -> Vec<f64> {
        let mut prediction = self.origin.clone();
        for (multiple, pattern) in self.multiples.at(&self.axes.whitened(point)).zip(&self.patterns)
        {
            add_multiple(&mut prediction, multiple, pattern);
        }
        prediction
    }

    /// What is taken from the logarithm of the density beyond the limits, so that no chain follows a polynomial far off.
    pub(crate) fn penalty(&self, point: &[f64]) -> f64 {
        let beyond = |(own, [least, most]): (&f64, &[f64; 2])| {
            (own - own.clamp(*least, *most)) / (most - least)
        };
        point.iter().zip(&self.limits).map(|own| (10.0 * beyond(own)).powi(2)).sum()
    }
}

/// Orthonormal vectors that span the `differences` between predictions, by Gram and Schmidt's method with pivoting.
fn patterns(mut differences: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let mut patterns = Vec::new();
    while patterns.len() < MAX_PATTERNS {
        let sizes = differences.iter().map(|own| (dot(own, own), own));
        let largest = sizes.max_by(|(one, _), (other, _)| one.total_cmp(other));
        let Some((_, largest)) =
            largest.filter(|(size, own)| *size > NEGLIGIBLE.powi(2) * own.len() as f64)
        else {
            break;
        };
        let length = dot(largest, largest).sqrt();
        let pattern: Vec<f64> = largest.iter().map(|own| own / length).collect();
        for difference in &mut differences {
            let multiple = dot(difference, &pattern);
            add_multiple(difference, -multiple, &pattern);
        }
        patterns.push(pattern);
    }
    patterns
}
