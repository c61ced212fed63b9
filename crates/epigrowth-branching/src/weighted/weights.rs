//! A few weights that stand for those of all the edges.
//!
//! A transform is analytic in the logarithm of its scale. So where weights are many, it is found at Chebyshev's
//! points in each stretch of that logarithm, and interpolated.

use std::array::from_fn;
use std::f64::consts::PI;

use epigrowth_lotka_euler::Error;
use foldhash::HashMap;

#[derive(Debug)]
pub(super) struct Weights {
    standing: Vec<f64>,
    edges: Edges,
}

#[derive(Debug)]
enum Edges {
    /// Each edge has just the weight at this index.
    Listed(Vec<u32>),
    /// Each lies in this stretch, at this point between -1 and 1.
    Between(Vec<(u32, f64)>),
}

const POINTS: usize = 14;
const STRETCH: f64 = 0.75;

impl Weights {
    pub(super) fn new(weights: &[f64]) -> Self {
        let ln_min = weights.iter().copied().fold(f64::INFINITY, f64::min).ln();
        let mut stretches = Numbering::default();
        let locate = |weight: &f64| {
            let along = (weight.ln() - ln_min) / STRETCH;
            (stretches.index_of(along.floor()), 2.0 * along.fract() - 1.0)
        };
        let between = weights.iter().map(locate).collect();

        let max_distinct = POINTS * stretches.values.len();
        let mut distinct = Numbering::default();
        let list = |&weight: &f64| {
            Some(distinct.index_of(weight)).filter(|&index| (index as usize) < max_distinct)
        };
        if let Some(indices) = weights.iter().map(list).collect() {
            return Self { standing: distinct.values, edges: Edges::Listed(indices) };
        }
        let points = |stretch: f64| {
            (0..POINTS).map(move |point| {
                (ln_min + STRETCH * (stretch + cosine(1, point).midpoint(1.0))).exp()
            })
        };
        Self {
            standing: stretches.values.into_iter().flat_map(points).collect(),
            edges: Edges::Between(between),
        }
    }

    pub(super) fn standing(&self) -> &[f64] {
        &self.standing
    }

    /// A smooth function at each edge's weight, from its `values` at the standing ones.
    pub(super) fn on_each_edge(&self, values: &[f64], tolerance: f64) -> Result<Vec<f64>, Error> {
        let edges = match &self.edges {
            Edges::Listed(indices) => {
                return Ok(indices.iter().map(|&index| values[index as usize]).collect());
            }
            Edges::Between(edges) => edges,
        };
        let coefficients = |values: &[f64; POINTS]| -> [f64; POINTS] {
            from_fn(|degree| (0..POINTS).map(|point| analysis(degree, point) * values[point]).sum())
        };
        let series: Vec<_> = values.as_chunks().0.iter().map(coefficients).collect();
        if series.iter().any(|own| own[POINTS - 1].abs() > tolerance * own[0]) {
            let cause =
                "it changes too fast with an edge's weight; round the weights to a few values";
            return Err(Error::Evaluation(cause.into()));
        }
        let value = |&(stretch, x): &(u32, f64)| {
            polynomials(x).iter().zip(&series[stretch as usize]).map(|(a, b)| a * b).sum::<f64>()
        };
        Ok(edges.iter().map(value).collect())
    }

    /// Shares at the standing weights that give any smooth function the same mean as these `shares` of the edges do.
    pub(super) fn gathered(&self, shares: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut sums = vec![0.0; self.standing.len()];
        match &self.edges {
            Edges::Listed(indices) => {
                indices.iter().zip(shares).for_each(|(&own, share)| sums[own as usize] += share);
            }
            Edges::Between(edges) => {
                let (moments, _) = sums.as_chunks_mut::<POINTS>();
                for (&(stretch, x), share) in edges.iter().zip(shares) {
                    let own = moments[stretch as usize].iter_mut();
                    own.zip(polynomials(x)).for_each(|(moment, value)| *moment += share * value);
                }
                for own in moments {
                    *own = from_fn(|point| {
                        (0..POINTS).map(|degree| analysis(degree, point) * own[degree]).sum()
                    });
                }
            }
        }
        sums
    }
}

/// Chebyshev's polynomials at `x`. Each comes from two of half its degree, so few wait for each other.
#[inline]
fn polynomials(x: f64) -> [f64; POINTS] {
    let mut values = [1.0; POINTS];
    values[1] = x;
    for degree in 2..POINTS {
        values[degree] = 2.0 * values[degree / 2] * values[degree.div_ceil(2)] - values[degree % 2];
    }
    values
}

/// The polynomial of this degree at one of the points.
fn cosine(degree: usize, point: usize) -> f64 {
    (PI * degree as f64 * (point as f64 + 0.5) / POINTS as f64).cos()
}

/// What the value at one point adds to the coefficient of this degree.
fn analysis(degree: usize, point: usize) -> f64 {
    cosine(degree, point) * if degree == 0 { 1.0 } else { 2.0 } / POINTS as f64
}

/// Gives each different value an index.
#[derive(Default)]
struct Numbering {
    values: Vec<f64>,
    indices: HashMap<u64, u32>,
}

impl Numbering {
    fn index_of(&mut self, value: f64) -> u32 {
        *self.indices.entry(value.to_bits()).or_insert_with(|| {
            self.values.push(value);
            self.values.len() as u32 - 1
        })
    }
}
