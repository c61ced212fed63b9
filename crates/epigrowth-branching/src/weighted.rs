//! The kernel on a given graph whose edges differ in weight: its non-backtracking matrix, times each edge's K1.

mod arnoldi;
mod walks;
mod weights;

use epigrowth_graph::Graph;
use epigrowth_lotka_euler::{Abscissa, Argument, Error, Method, Point, Transform};
use epigrowth_profile::Contacts;

use self::walks::Walks;
use self::weights::Weights;
use crate::{Infection, TransformSpec};

/// The part of a graph along which a walk can go on for ever, with its weights.
#[derive(Debug)]
pub struct WeightedGraph {
    walks: Walks,
    weights: Weights,
    stubs: f64,
    mean_weight: f64,
}

/// A weighted graph's spectral radius over its stubs, as a function of z.
pub(crate) struct Radius<'a> {
    graph: &'a WeightedGraph,
    infectivity: f64,
    /// One for each of the weights that stand for the rest.
    transforms: Vec<Box<dyn Transform + 'a>>,
    /// The error allowed in interpolating between the transforms.
    tolerance: f64,
    /// The latest Perron vector, and the share of the radius that each transform then made.
    vector: Vec<f64>,
    shares: Vec<f64>,
    at_infinity: f64,
}

/// The radius errs by about the square of its vector's residual, and a mean by the residual itself.
const RESIDUAL_AT_ORIGIN: f64 = 1e-11;
const RESIDUAL: f64 = 1e-8;
const BLOCK: u32 = 1 << 16;

impl WeightedGraph {
    /// Prepares a graph with weights, whose non-backtracking `eigenvalue` without them is known.
    ///
    /// # Errors
    ///
    /// If its eigenvalue with them does not converge.
    pub fn new(graph: &Graph, eigenvalue: f64) -> Result<Self, Error> {
        let mut edges: Vec<([u32; 2], f64)> = graph.edges_in_core().collect();
        // The first ends rise, and the second then stay within the processor's cache.
        edges.sort_by_key(|&([_, second], _)| second / BLOCK);
        let (ends, weights): (Vec<[u32; 2]>, Vec<f64>) = edges.into_iter().unzip();
        let walks = Walks::new(graph.nodes(), ends);
        let max_weight = weights.iter().copied().fold(0.0, f64::max);
        let roots: Vec<f64> = weights.iter().map(|weight| (weight / max_weight).sqrt()).collect();
        let radius = max_weight * walks.radius(&roots, &mut Vec::new(), RESIDUAL)?;
        let mean_weight = if weights.is_empty() { 1.0 } else { radius / eigenvalue };
        Ok(Self { walks, weights: Weights::new(&weights), stubs: eigenvalue, mean_weight })
    }

    /// The graph's non-backtracking eigenvalue with no weights.
    pub fn stubs(&self) -> f64 {
        self.stubs
    }

    /// The eigenvalue with the weights, over the one without. If no contact were wasted, every edge could weigh this.
    pub fn mean_weight(&self) -> f64 {
        self.mean_weight
    }

    pub(crate) fn transforms(&self) -> usize {
        self.weights.standing().len()
    }

    pub(crate) fn radius<'a>(
        &'a self,
        infection: Infection<'a>,
        infectivity: f64,
    ) -> Result<Radius<'a>, Error> {
        let transform =
            |weight: &f64| infection.profile.transform(Contacts::First, infectivity * weight);
        let mut radius = Radius {
            graph: self,
            infectivity,
            transforms: self.weights.standing().iter().map(transform).collect::<Result<_, _>>()?,
            tolerance: if infection.is_sample { 1e-5 } else { 1e-9 },
            vector: Vec::new(),
            shares: Vec::new(),
            at_infinity: 0.0,
        };
        let atoms =
            radius.transforms.iter().map(|own| Point::new(own.at_infinity().ln(), 0.0, 0.0));
        radius.at_infinity = radius.of(&atoms.collect::<Vec<_>>(), RESIDUAL)?.value();
        Ok(radius)
    }
}

impl Radius<'_> {
    /// Each transform, with its share of the radius at 0. Where they only stand for others, some may be negative.
    pub(crate) fn shares_at_origin(mut self) -> Result<Vec<(TransformSpec, f64)>, Error> {
        self.at(Argument::ZERO)?;
        let spec = |weight: &f64| TransformSpec::new(Contacts::First, self.infectivity * weight);
        Ok(self
            .graph
            .weights
            .standing()
            .iter()
            .map(spec)
            .zip(self.shares.iter().copied())
            .collect())
    }

    fn of(&mut self, points: &[Point], residual: f64) -> Result<Point, Error> {
        let WeightedGraph { walks, weights, stubs, .. } = self.graph;
        let top = points.iter().map(|point| point.ln_value()).fold(f64::NEG_INFINITY, f64::max);
        if points.iter().any(|point| point.ln_value().is_nan()) {
            return Err(Error::OutOfRange);
        } else if !top.is_finite() {
            return Ok(if top > 0.0 { Point::INFINITE } else { Point::ZERO });
        }
        let roots: Vec<f64> =
            points.iter().map(|point| ((point.ln_value() - top) / 2.0).exp()).collect();
        let roots = weights.on_each_edge(&roots, self.tolerance)?;
        let radius = walks.radius(&roots, &mut self.vector, residual)?;
        self.shares = weights.gathered(Walks::shares(&self.vector));
        let mean = self.shares.iter().zip(points).map(|(share, point)| share * point.mean()).sum();
        Ok(Point::new(top + (radius / stubs).ln(), mean, 0.0))
    }
}

impl Transform for Radius<'_> {
    fn abscissa(&self) -> Abscissa {
        self.transforms.iter().map(|own| own.abscissa()).fold(Abscissa::None, Abscissa::max)
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        let points =
            self.transforms.iter_mut().map(|own| own.at(z)).collect::<Result<Vec<_>, _>>()?;
        let residual = if z.value() == 0.0 { RESIDUAL_AT_ORIGIN } else { RESIDUAL };
        Ok(self.of(&points, residual)?.with_unknown_variance())
    }

    fn at_infinity(&self) -> f64 {
        self.at_infinity
    }

    fn method(&self) -> Method {
        self.transforms.iter().map(|own| own.method()).fold(Method::LinearSolve, Method::max)
    }
}
