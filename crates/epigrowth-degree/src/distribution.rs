use std::fmt::Debug;

/// The distribution of D, the number of edges that a person has.
pub trait DegreeDistribution: Debug + Send + Sync {
    /// The mean degree, E\[D\].
    fn mean(&self) -> f64;

    /// The mean number of other edges of a person reached along an edge:
    /// d* = E\[D (D - 1)\] / E\[D\].
    fn excess_degree(&self) -> f64;

    /// The chances of being reached when each edge carries infection with probability `chance`.
    ///
    /// This is the generating function G, written about 1 so that a tiny chance keeps its digits.
    /// It is `None` where only the moments are known.
    fn exposure(&self, chance: f64) -> Option<Exposure>;

    /// Each degree, rising, with its probability. A tail of no consequence may be left out.
    ///
    /// It is `None`, as by default, where they are not known. No graph can then be drawn.
    fn probabilities(&self) -> Option<Probabilities<'_>> {
        None
    }
}

/// Degrees, each with its probability.
pub type Probabilities<'a> = Box<dyn Iterator<Item = (u64, f64)> + 'a>;

/// The probabilities of `degrees`, until they have passed `mean` and fallen to nothing.
pub(crate) fn until_negligible<'a>(
    degrees: impl Iterator<Item = u64> + 'a,
    mean: f64,
    ln_probability: impl Fn(f64) -> f64 + 'a,
) -> Probabilities<'a> {
    let rows = degrees.map(move |degree| (degree, ln_probability(degree as f64).exp()));
    Box::new(rows.take_while(move |&(degree, share)| share > 1e-18 || degree as f64 <= mean))
}

/// The chances that at least one of a person's edges carries infection, if each does with chance p.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Exposure {
    /// For a person chosen at random: 1 - G(1 - p).
    pub person: f64,
    /// For the person at the end of an edge, by their other edges: 1 - G'(1 - p) / E\[D\].
    pub neighbour: f64,
}

impl Exposure {
    /// The exposure of people who have exactly `degree` ≥ 1 edges, given ln(1 - p).
    pub(crate) fn at_degree(degree: f64, ln_escape: f64) -> Self {
        // With no edges the chance is 0 even at p = 1, where the product would be 0 × ∞.
        let any_of = |edges: f64| if edges > 0.0 { -(edges * ln_escape).exp_m1() } else { 0.0 };
        Self { person: any_of(degree), neighbour: any_of(degree - 1.0) }
    }
}
