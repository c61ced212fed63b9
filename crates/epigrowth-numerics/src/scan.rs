//! Finds where a function crosses 0, or else how near it comes, when neither its shape nor its domain is known.

use crate::root::{Sample, Tolerance, Width, brent};

/// A function of one variable, with every value that it has given.
///
/// The caller says where to look, as a path of arguments. Between those, the scan itself looks into every dip towards
/// 0, and towards every edge of the domain that the function nears 0 at. An argument at which the function fails is
/// outside the domain, and ends nothing.
///
/// ```
/// use epigrowth_numerics::{Precision, Scan};
///
/// // This is positive at every whole number, and negative between 0.3 and 0.4.
/// let function = |x: f64| Ok::<_, ()>((x - 0.3) * (x - 0.4));
/// let mut scan = Scan::new(function, -2.0, Precision::of(1e-12));
/// let crossing = scan.next_crossing(&mut (-2..3).map(f64::from)).unwrap();
/// assert!((crossing.best.x - 0.3).abs() < 1e-12);
/// ```
#[derive(Debug)]
pub struct Scan<F, E> {
    function: F,
    origin: f64,
    precision: Precision,
    /// In rising order of x. The residual is NaN where the function failed.
    probes: Vec<Sample>,
    /// The x of each crossing that has been reported.
    crossings: Vec<f64>,
    failure: Option<E>,
}

/// How closely a [`Scan`] looks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Precision {
    /// The function's own error. A value within it of 0 is on neither side, and a dip must be deeper.
    pub noise: f64,
    /// How closely a crossing is found.
    pub crossing: Tolerance,
    /// How closely an edge of the domain is found.
    pub edge: Width,
    /// Whether the function takes only whole numbers.
    pub is_whole: bool,
}

/// A point where a function changes its sign.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crossing {
    /// The sample there that is nearest to 0. If that is not near, the function jumps.
    pub best: Sample,
    /// The last sample on the negative side.
    pub below: Sample,
}

/// A path has left the domain once the function has failed this many times in a row.
const MAX_FAILURES: usize = 3;
/// A function that is rougher than its stated noise has dips without end.
const MAX_PROBES: usize = 600;
const GOLDEN_SECTION: f64 = 0.381_966_011_250_105;

impl Precision {
    /// What suits the logarithm of a scale, for a function with this `noise`.
    pub fn of(noise: f64) -> Self {
        let crossing =
            Tolerance { residual: 1e-5 * noise, width: Width::Relative(1e-15), iterations: 200 };
        Self { noise, crossing, edge: Width::Absolute(0.01), is_whole: false }
    }
}

impl<F: FnMut(f64) -> Result<f64, E>, E> Scan<F, E> {
    /// A scan that has evaluated nothing yet. Of two crossings that appear together, that nearer to `origin` is first.
    pub fn new(function: F, origin: f64, precision: Precision) -> Self {
        let probes = Vec::with_capacity(16);
        Self { function, origin, precision, probes, crossings: Vec::new(), failure: None }
    }

    /// The function at `x`, unless it fails there. It is never evaluated twice at one argument.
    pub fn probe(&mut self, x: f64) -> Option<Sample> {
        let x = self.rounded(x);
        let index = self.index_of(x).unwrap_or_else(|index| {
            let residual = (self.function)(x).unwrap_or_else(|error| {
                self.failure.get_or_insert(error);
                f64::NAN
            });
            self.probes.insert(index, Sample { x, residual });
            index
        });
        Some(self.probes[index]).filter(is_valid)
    }

    /// Follows `path` until the function has a crossing that was not reported before, or the path or the domain ends.
    pub fn next_crossing(&mut self, path: &mut impl Iterator<Item = f64>) -> Option<Crossing> {
        let mut failures = 0;
        loop {
            if let Some(bracket) = self.open_bracket() {
                if let Some(crossing) = self.close_in(bracket) {
                    return Some(crossing);
                }
            } else if let Some(x) = self.refinement() {
                self.probe(x);
            } else {
                let x = path.next().filter(|_| failures < MAX_FAILURES)?;
                let has_left = self.probe(x).is_none() && self.samples().next().is_some();
                failures = if has_left { failures + 1 } else { 0 };
            }
        }
    }

    /// Every value so far, in rising order of x.
    pub fn samples(&self) -> impl DoubleEndedIterator<Item = Sample> + Clone + use<'_, F, E> {
        self.probes.iter().copied().filter(is_valid)
    }

    /// The value so far that is nearest to 0. Of several equal ones, it is the one nearest to the origin.
    pub fn nearest(&self) -> Option<Sample> {
        self.samples().min_by(|one, other| {
            let by_origin = self.distance(one).total_cmp(&self.distance(other));
            one.residual.abs().total_cmp(&other.residual.abs()).then(by_origin)
        })
    }

    /// The first error of the function, if it has had one.
    pub fn into_failure(self) -> Option<E> {
        self.failure
    }

    fn rounded(&self, x: f64) -> f64 {
        // Adding 0 makes -0 into 0.
        0.0 + if self.precision.is_whole { x.round() } else { x }
    }

    fn index_of(&self, x: f64) -> Result<usize, usize> {
        self.probes.binary_search_by(|probe| probe.x.total_cmp(&x))
    }

    fn distance(&self, sample: &Sample) -> f64 {
        (sample.x - self.origin).abs()
    }

    /// Two samples clearly on either side of 0, with no failure and no reported crossing between them.
    fn open_bracket(&self) -> Option<[Sample; 2]> {
        let noise = self.precision.noise;
        let clear =
            self.probes.iter().filter(|probe| !is_valid(probe) || probe.residual.abs() > noise);
        let pairs = clear.clone().zip(clear.skip(1)).map(|(&left, &right)| [left, right]);
        let is_open = |[left, right]: &[Sample; 2]| {
            left.residual * right.residual < 0.0
                && !self.crossings.iter().any(|x| (left.x..=right.x).contains(x))
        };
        let distance = |[left, right]: &[Sample; 2]| self.distance(left) + self.distance(right);
        pairs.filter(is_open).min_by(|one, other| distance(one).total_cmp(&distance(other)))
    }

    /// There is no crossing if the function fails inside the bracket.
    fn close_in(&mut self, [left, right]: [Sample; 2]) -> Option<Crossing> {
        let tolerance = self.precision.crossing;
        let residual = |x| self.probe(x).map(|sample| sample.residual).ok_or(());
        brent(residual, left, right, tolerance).ok()?;

        let inside = &self.probes[self.index_of(left.x).ok()?..=self.index_of(right.x).ok()?];
        let &[one, other] = inside
            .array_windows()
            .find(|[one, other]| (one.residual > 0.0) != (other.residual > 0.0))?;
        let best = if one.residual.abs() <= other.residual.abs() { one } else { other };
        self.crossings.push(one.x.midpoint(other.x));
        Some(Crossing { best, below: if one.residual > 0.0 { other } else { one } })
    }

    /// A new argument at which the function may be nearer to 0 than it is on either side.
    fn refinement(&self) -> Option<f64> {
        let around = |(index, middle): (usize, &Sample)| {
            // A probe that is all but the same as this one shows no slope, and would hide a dip.
            let is_distinct = |other: &&Sample| {
                !is_valid(other)
                    || (other.x - middle.x).abs() > 1e-6 * middle.x.abs()
                    || (other.residual - middle.residual).abs() > self.precision.noise
            };
            let left = self.probes[..index].iter().rfind(is_distinct);
            let right = self.probes[index + 1..].iter().find(is_distinct);
            let is_further = |side: &Sample| {
                let noise = self.precision.noise;
                let is_alongside =
                    side.residual * middle.residual > 0.0 || middle.residual.abs() <= noise;
                is_alongside && side.residual.abs() - middle.residual.abs() > noise
            };
            let towards_edge = |edge: Option<&Sample>, inner: Option<&Sample>| {
                let edge = edge.filter(|edge| {
                    !is_valid(edge) && !self.precision.edge.spans(middle.x, edge.x)
                })?;
                inner
                    .filter(|inner| is_valid(inner))
                    .is_none_or(is_further)
                    .then(|| middle.x.midpoint(edge.x))
            };
            let into_dip = || {
                let (left, right) = left
                    .filter(|left| is_further(left))
                    .zip(right.filter(|right| is_further(right)))?;
                let wider = if middle.x - left.x > right.x - middle.x { left } else { right };
                let is_wide = (wider.x - middle.x).abs() > 1e-9 * middle.x.abs();
                (is_wide && left.residual * right.residual > 0.0)
                    .then_some(middle.x + GOLDEN_SECTION * (wider.x - middle.x))
            };
            let candidates = [towards_edge(left, right), towards_edge(right, left), into_dip()];
            candidates.into_iter().flatten().find(|&x| self.index_of(self.rounded(x)).is_err())
        };
        let probes = self.probes.iter().enumerate().filter(|_| self.probes.len() < MAX_PROBES);
        probes.filter(|(_, probe)| is_valid(probe)).find_map(around)
    }
}

fn is_valid(probe: &Sample) -> bool {
    !probe.residual.is_nan()
}
