//! The spectral radius of a kernel with several types, as a function of z.
//!
//! Its logarithm is convex and falling (Kingman, 1961), so it has one root at most. It can bend
//! sharply where one group of types overtakes another, which the moments of the entries do not show.

use epigrowth_lotka_euler::{Abscissa, Argument, Error, Method, Point, Transform};

use crate::block::Block;
use crate::perron::Vectors;
use crate::routes::{Routes, TransformSpec};

/// Specs whose logarithms differ by more than this cannot share a matrix of floats.
const WIDEST: f64 = 400.0;
/// A radius for one stub beyond the exponential of this is as good as infinite.
const LN_VAST: f64 = 40.0;
/// A first step needs the radius only to this share.
const ROUGH: f64 = 1e-3;

pub(crate) struct Radius<'a> {
    routes: &'a Routes,
    infectivity: f64,
    /// One for each spec.
    transforms: Vec<Box<dyn Transform + 'a>>,
    /// The latest of each block.
    vectors: Vec<Vectors>,
    /// What each spec made of the latest radius, as shares of it.
    shares: Vec<f64>,
    at_infinity: f64,
    guess: Option<f64>,
}

impl<'a> Radius<'a> {
    pub(crate) fn new(
        routes: &'a Routes,
        infectivity: f64,
        transform: impl FnMut(&TransformSpec) -> Result<Box<dyn Transform + 'a>, Error>,
    ) -> Result<Self, Error> {
        let mut radius = Self {
            routes,
            infectivity,
            transforms: routes.specs.iter().map(transform).collect::<Result<_, _>>()?,
            vectors: routes.blocks.iter().map(|block| block.vectors.clone()).collect(),
            shares: Vec::new(),
            at_infinity: 0.0,
            guess: None,
        };
        let atoms = radius
            .transforms
            .iter()
            .map(|transform| Point::new(transform.at_infinity().ln(), 0.0, 0.0));
        radius.at_infinity = radius.of(&atoms.collect::<Vec<_>>(), None)?.value();
        Ok(radius)
    }

    /// Each spec, with its share of the contacts that make the radius at 0.
    pub(crate) fn shares_at_origin(mut self) -> Result<Vec<(TransformSpec, f64)>, Error> {
        self.at(Argument::ZERO)?;
        let scaled = |spec: &TransformSpec| TransformSpec {
            scale: spec.scale_at(self.infectivity),
            ..*spec
        };
        let shares = self.routes.specs.iter().map(scaled).zip(self.shares.iter().copied());
        Ok(shares.filter(|&(_, share)| share > 0.0).collect())
    }

    /// Looks for a first step towards the root, which spares the solver its costly values at 0.
    pub(crate) fn with_guess(mut self, stubs: f64) -> Self {
        self.guess = self.first_step(stubs);
        self
    }

    fn first_step(&mut self, stubs: f64) -> Option<f64> {
        // The kernel is taken for its weightiest spec alone, with stubs to match.
        let block = self
            .routes
            .blocks
            .iter()
            .max_by(|a, b| a.radius_of_weights.total_cmp(&b.radius_of_weights))?;
        let mut weights = vec![0.0; self.transforms.len()];
        block.weigh_specs(&block.vectors, &mut weights);
        let scale = |index: usize| self.routes.specs[index].scale_at(self.infectivity);
        let strength = |index: usize| weights[index] * scale(index);
        let chief = (0..weights.len()).max_by(|&a, &b| strength(a).total_cmp(&strength(b)))?;
        let as_many = stubs * (0..weights.len()).map(strength).sum::<f64>() / scale(chief);
        let start = self.transforms[chief]
            .guess_positive_root(as_many)
            .filter(|start| start.is_normal())?;

        let points = self.points(start.into()).ok()?;
        let point = self.of(&points, Some(ROUGH)).ok()?.scaled(stubs.ln());
        // A convex function lies above its tangent, so the root is positive if the tangent's clearly is.
        let at_zero = point.ln_value() + start * point.mean();
        let is_sure = at_zero > 10.0 * ROUGH * (1.0 + start * point.mean());
        is_sure.then(|| at_zero / point.mean())
    }

    fn points(&mut self, z: Argument) -> Result<Vec<Point>, Error> {
        self.transforms.iter_mut().map(|transform| transform.at(z)).collect()
    }

    /// The radius where the specs have these values, with -d ln radius / dz as its mean.
    fn of(&mut self, points: &[Point], tolerance: Option<f64>) -> Result<Point, Error> {
        let ln_values = || points.iter().map(|point| point.ln_value());
        let top = ln_values().fold(f64::NEG_INFINITY, f64::max);
        if ln_values().any(f64::is_nan) {
            return Err(Error::OutOfRange);
        } else if !top.is_finite() {
            return Ok(if top > 0.0 { Point::INFINITE } else { Point::ZERO });
        }
        let bottom = ln_values().filter(|ln_value| ln_value.is_finite()).fold(top, f64::min);
        if top - bottom > WIDEST {
            // Smaller specs give a smaller radius. If even that is vast, so is this.
            let capped = ln_values()
                .map(|ln_value| Point::new(ln_value.min(bottom + WIDEST / 2.0), 0.0, 0.0));
            let is_vast = self.of(&capped.collect::<Vec<_>>(), Some(ROUGH))?.ln_value() > LN_VAST;
            return if is_vast { Ok(Point::INFINITE) } else { Err(Error::OutOfRange) };
        }
        let values: Vec<f64> = ln_values().map(|ln_value| (ln_value - top).exp()).collect();
        let mut largest: Option<(f64, &Block, &Vectors)> = None;
        for (block, vectors) in self.routes.blocks.iter().zip(&mut self.vectors) {
            let matrix = block.matrix(|spec| values[spec]);
            let radius = match tolerance {
                Some(tolerance) => matrix.radius_to(tolerance, vectors)?,
                None => matrix.radius(vectors)?,
            };
            if largest.is_none_or(|(max, _, _)| radius > max) {
                largest = Some((radius, block, vectors));
            }
        }
        let Some((radius, block, vectors)) = largest else { return Ok(Point::ZERO) };

        self.shares.clear();
        self.shares.resize(points.len(), 0.0);
        block.weigh_specs(vectors, &mut self.shares);
        self.shares.iter_mut().zip(values).for_each(|(share, value)| *share *= value / radius);
        let mean = self.shares.iter().zip(points).map(|(share, point)| share * point.mean()).sum();
        Ok(Point::new(top + radius.ln(), mean, 0.0))
    }
}

impl Transform for Radius<'_> {
    fn abscissa(&self) -> Abscissa {
        let each = self.transforms.iter().map(|transform| transform.abscissa());
        each.fold(Abscissa::None, Abscissa::max)
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        let points = self.points(z)?;
        Ok(self.of(&points, None)?.with_unknown_variance())
    }

    fn at_infinity(&self) -> f64 {
        self.at_infinity
    }

    fn method(&self) -> Method {
        let each = self.transforms.iter().map(|transform| transform.method());
        each.max().unwrap_or(Method::ClosedForm)
    }

    fn guess_positive_root(&self, _: f64) -> Option<f64> {
        self.guess
    }
}
