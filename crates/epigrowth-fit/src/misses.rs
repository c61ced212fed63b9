//! How counts miss a smooth curve: each by itself, and for a while together.

use crate::Count;

/// The distribution of counts about the means that a curve gives them.
///
/// Each count is negative binomial. The logarithm of its mean may wander about the curve's, as an Ornstein-Uhlenbeck process.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Misses {
    /// 1 / k, in variance = mean + mean² / k. It is 0 for Poisson counts.
    pub overdispersion: f64,
    /// How the mean wanders, unless the counts are independent.
    pub wandering: Option<Wandering>,
}

/// A stationary process in the logarithm of a mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wandering {
    /// Its standard deviation.
    pub sd: f64,
    /// The time in which its correlation falls by a factor of e.
    pub time_scale: f64,
}

/// The wandering at one count, in Newton's method.
#[derive(Clone, Copy, Default)]
struct Node {
    /// The share of the last count's wandering that carries over, and the precision of the rest.
    carried: f64,
    precision: f64,
    value: f64,
    mean: f64,
    /// The pivot of the tridiagonal Hessian, inverted, and the gradient once the earlier nodes are eliminated.
    inverse_pivot: f64,
    reduced: f64,
}

/// Newton's method ends once no step is longer than this, and takes none longer than that.
const STEPS: [f64; 2] = [1e-3, 1.5];
const MAX_ITERATIONS: usize = 60;

impl Misses {
    /// The logarithm of the chance of some `counts` in order of time, but for a constant, where the curve gives them these `ln_means`.
    ///
    /// The wandering is integrated out by Laplace's method.
    pub fn ln_likelihood(self, counts: &[Count], ln_means: &[f64]) -> f64 {
        let Some(wandering) = self.wandering else {
            return counts
                .iter()
                .zip(ln_means)
                .map(|(&count, &own)| self.ln_chance(count, own, own.exp()))
                .sum();
        };
        let (nodes, last_gain) = self.mode(wandering, counts, ln_means);
        let (mut sum, mut before, mut determinant) = (last_gain, 0.0, 1.0);
        for ((node, &count), ln_mean) in nodes.iter().zip(counts).zip(ln_means) {
            sum += self.ln_chance(count, ln_mean + node.value, node.mean)
                - node.precision * (node.value - node.carried * before).powi(2) / 2.0;
            before = node.value;
            // A running product spares nearly all of the logarithms.
            determinant *= node.precision * node.inverse_pivot;
            if !(1e-100..1e100).contains(&determinant) {
                sum += std::mem::replace(&mut determinant, 1.0).ln() / 2.0;
            }
        }
        sum + determinant.ln() / 2.0
    }

    /// The mean and the variance of the wandering at the last of some `counts`, given them all.
    pub fn latest(self, counts: &[Count], ln_means: &[f64]) -> [f64; 2] {
        let last =
            self.wandering.and_then(|wandering| self.mode(wandering, counts, ln_means).0.pop());
        last.map_or([0.0; 2], |node| [node.value, node.inverse_pivot])
    }

    #[inline]
    fn ln_chance(self, count: Count, ln_mean: f64, mean: f64) -> f64 {
        let (cases, size) = (count.least(), self.overdispersion.recip());
        let of_range =
            if count.slack > 0.0 { count.expected(mean, self.overdispersion).ln_odds } else { 0.0 };
        let rest = match self.overdispersion {
            0.0 => -mean,
            overdispersion => {
                ln_rising(size, cases) - (cases + size) * (overdispersion * mean).ln_1p()
            }
        };
        of_range + cases * ln_mean + rest
    }

    /// The likeliest wandering, and what one more step of Newton's method would gain.
    fn mode(self, wandering: Wandering, counts: &[Count], ln_means: &[f64]) -> (Vec<Node>, f64) {
        let mut nodes = wandering.nodes(counts);
        // The first step is to where the logarithms of the counts themselves would put the wandering.
        self.eliminate(&mut nodes, |index, _| {
            let cases = counts[index].cases + 0.1;
            let information = cases / (1.0 + self.overdispersion * cases);
            (information * (cases.ln() - ln_means[index]), information)
        });
        let (mut steps, mut gain) = (vec![0.0; nodes.len()], 0.0);
        substitute(&nodes, &mut steps);
        for iteration in 0..MAX_ITERATIONS {
            let longest = if iteration == 0 { f64::MAX } else { STEPS[1] };
            for ((node, step), ln_mean) in nodes.iter_mut().zip(&steps).zip(ln_means) {
                node.value += step.clamp(-longest, longest);
                node.mean = (ln_mean + node.value).exp();
            }
            gain = self.eliminate(&mut nodes, |index, mean| self.score(counts[index], mean));
            if substitute(&nodes, &mut steps) < STEPS[0] {
                break;
            }
        }
        (nodes, gain)
    }

    /// The slope of a count's log likelihood in the logarithm of its mean, and minus the slope of that.
    #[inline]
    fn score(self, count: Count, mean: f64) -> (f64, f64) {
        let (mut cases, mut known) = (count.cases, 1.0);
        if count.slack > 0.0 {
            let expected = count.expected(mean, self.overdispersion);
            (cases, known) = (expected.cases, expected.information);
        }
        let damping = (1.0 + self.overdispersion * mean).recip();
        (
            (cases - mean) * damping,
            known * mean * (1.0 + self.overdispersion * cases) * damping * damping,
        )
    }

    /// Eliminates forward in Newton's equations, with the `score` of each count at its mean. Returns what their solution would gain.
    #[inline]
    fn eliminate(self, nodes: &mut [Node], score: impl Fn(usize, f64) -> (f64, f64)) -> f64 {
        let (mut before, mut gain) = (Node::default(), 0.0);
        for index in 0..nodes.len() {
            let (next, node) =
                (nodes.get(index + 1).copied().unwrap_or_default(), &mut nodes[index]);
            let (slope, information) = score(index, node.mean);
            let [coupling, next_coupling] = [&*node, &next].map(|own| own.carried * own.precision);
            let gradient = slope - node.precision * node.value
                + coupling * before.value
                + next_coupling * (next.value - next.carried * node.value);
            let diagonal = information + node.precision + next_coupling * next.carried;
            node.inverse_pivot = (diagonal - coupling * coupling * before.inverse_pivot).recip();
            node.reduced = gradient + coupling * before.inverse_pivot * before.reduced;
            gain += node.reduced * node.reduced * node.inverse_pivot / 2.0;
            before = *node;
        }
        gain
    }
}

/// Solves the eliminated equations for Newton's `steps`, and returns the longest.
fn substitute(nodes: &[Node], steps: &mut [f64]) -> f64 {
    let (mut from_later, mut longest) = (0.0, 0.0_f64);
    for (node, step) in nodes.iter().zip(steps).rev() {
        *step = (node.reduced + from_later) * node.inverse_pivot;
        from_later = node.carried * node.precision * *step;
        longest = longest.max(step.abs());
    }
    longest
}

impl Wandering {
    /// The correlation over a `gap` of time.
    pub fn correlation(self, gap: f64) -> f64 {
        (-gap / self.time_scale).exp()
    }

    /// The process at the times of some counts, at rest.
    fn nodes(self, counts: &[Count]) -> Vec<Node> {
        let after = |gap: f64| {
            let carried = self.correlation(gap).min(1.0 - 1e-9);
            Node {
                carried,
                precision: (self.sd * self.sd * (1.0 - carried * carried)).recip(),
                ..Node::default()
            }
        };
        let (mut time, mut last) = (f64::NEG_INFINITY, (f64::NAN, Node::default()));
        let node = |count: &Count| {
            let gap = count.middle() - std::mem::replace(&mut time, count.middle());
            if gap != last.0 {
                last = (gap, after(gap));
            }
            last.1
        };
        counts.iter().map(node).collect()
    }
}

/// ln (Γ(size + cases) / (Γ(size) size^cases)), which goes to 0 as the size grows.
#[inline]
fn ln_rising(size: f64, cases: f64) -> f64 {
    /// From this size on, two terms of Stirling's series are good to eight digits.
    const LARGE: f64 = 10.0;
    if size < LARGE {
        return libm::lgamma(size + cases) - libm::lgamma(size) - cases * size.ln();
    }
    let correction = |inverse: f64| inverse * (1.0 / 12.0 - inverse * inverse / 360.0);
    (size + cases - 0.5) * (cases / size).ln_1p() - cases + correction((size + cases).recip())
        - correction(size.recip())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The chance of a negative binomial count, times its factorial.
    fn chance(cases: u32, mean: f64, size: f64) -> f64 {
        let factors = (0..cases).map(|earlier| (size + f64::from(earlier)) * mean / (size + mean));
        factors.product::<f64>() * (size / (size + mean)).powf(size)
    }

    #[test]
    fn independent_counts_have_their_own_chances_and_a_hidden_one_the_sum_over_its_range() {
        for size in [0.7, 9.0, 12.0, 1e5] {
            let misses = Misses { overdispersion: 1.0 / size, wandering: None };
            let found = |count: Count| misses.ln_likelihood(&[count], &[4.0_f64.ln()]).exp();
            assert!((found(Count::new(0.0, 7.0)) / chance(7, 4.0, size) - 1.0).abs() < 1e-7);
            let from_1_to_3 =
                chance(1, 4.0, size) + chance(2, 4.0, size) / 2.0 + chance(3, 4.0, size) / 6.0;
            assert!(
                (found(Count { slack: 1.0, ..Count::new(0.0, 2.0) }) / from_1_to_3 - 1.0).abs()
                    < 1e-7
            );
        }
    }

    #[test]
    fn the_wandering_is_integrated_out_as_a_filter_on_a_grid_does_it() {
        let rows = [
            (0.0, 0, 0.5),
            (1.0, 3, 1.5),
            (2.0, 9, 5.0),
            (5.0, 41, 22.0),
            (6.0, 30, 35.0),
            (7.0, 12, 30.0),
        ];
        let wandering = Wandering { sd: 0.4, time_scale: 4.0 };
        let grid: Vec<f64> = (-300..=300).map(|step| f64::from(step) / 100.0).collect();
        let (mut masses, mut before) =
            (vec![1.0 / grid.len() as f64; grid.len()], f64::NEG_INFINITY);
        for (time, cases, mean) in rows {
            let carried = wandering.correlation(time - std::mem::replace(&mut before, time));
            let variance = 0.16 * (1.0 - carried * carried);
            let density = |miss: f64| {
                (-miss * miss / (2.0 * variance)).exp() / (std::f64::consts::TAU * variance).sqrt()
            };
            let arriving = |to: f64| {
                grid.iter()
                    .zip(&masses)
                    .map(|(from, mass)| mass * density(to - carried * from))
                    .sum::<f64>()
            };
            masses = grid
                .iter()
                .map(|&to| 0.01 * arriving(to) * chance(cases, mean * to.exp(), 20.0))
                .collect();
        }
        let total: f64 = masses.iter().sum();
        let counts = rows.map(|(time, cases, _)| Count::new(time, cases.into()));
        let (misses, ln_means) = (
            Misses { overdispersion: 0.05, wandering: Some(wandering) },
            rows.map(|(.., mean)| f64::ln(mean)),
        );
        assert!((misses.ln_likelihood(&counts, &ln_means) - total.ln()).abs() < 0.01);
        let latest: f64 = grid.iter().zip(&masses).map(|(value, mass)| value * mass / total).sum();
        assert!((misses.latest(&counts, &ln_means)[0] - latest).abs() < 0.02);
    }
}
