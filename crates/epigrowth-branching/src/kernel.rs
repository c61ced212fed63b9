use epigrowth_clique::by_generation;
use epigrowth_lotka_euler::{self as lotka_euler, Argument, Error, Outcome, Point, Transform};
use epigrowth_profile::{Contacts, Profile};

use crate::infection::{Infection, Yields};
use crate::radius::Radius;
use crate::routes::{Routes, TransformSpec};
use crate::weighted::WeightedGraph;

/// A profile, and the routes along which it acts.
///
/// A stub is one edge, or one unit of casual activity. The radius is held as a product: the number of
/// [`stubs`](Self::stubs), times a [transform for one stub](Self::per_stub). With one type on a network,
/// those are d* and K1(z).
#[derive(Clone, Copy, Debug)]
pub struct Kernel<'a> {
    infection: Infection<'a>,
    /// What the scale of every route is multiplied by.
    infectivity: f64,
    stubs: f64,
    types: Types<'a>,
}

#[derive(Clone, Copy, Debug)]
enum Types<'a> {
    One(Contacts),
    Many(&'a Routes),
    /// Each direction of each edge is a type.
    Edges(&'a WeightedGraph),
}

impl<'a> Kernel<'a> {
    /// The kernel of one type of case, which has this many stubs.
    #[inline]
    pub fn of_one_type(profile: &'a dyn Profile, stubs: f64, contacts: Contacts) -> Self {
        Self { infection: profile.into(), infectivity: 1.0, stubs, types: Types::One(contacts) }
    }

    /// The kernel on this very graph. Its stubs are the eigenvalue that the graph would have with no weights.
    pub fn on_graph(infection: Infection<'a>, graph: &'a WeightedGraph) -> Self {
        Self { infection, infectivity: 1.0, stubs: graph.stubs(), types: Types::Edges(graph) }
    }

    /// The kernel with these routes.
    pub fn new(profile: &'a dyn Profile, routes: &'a Routes) -> Self {
        Self::of(profile.into(), routes)
    }

    pub(crate) fn of(infection: Infection<'a>, routes: &'a Routes) -> Self {
        let many =
            Self { infection, infectivity: 1.0, stubs: routes.stubs, types: Types::Many(routes) };
        match (&routes.specs[..], &routes.blocks[..]) {
            // The radius is then that one transform, and can take the quicker path.
            (
                &[
                    TransformSpec {
                        contacts,
                        scale,
                        is_pinned: false,
                        profile: 0,
                        turnover: None,
                        pair: None,
                    },
                ],
                [only],
            ) if only.radius_of_weights == 1.0 => {
                Self { infectivity: scale, types: Types::One(contacts), ..many }
            }
            _ => many,
        }
    }

    /// A copy of this kernel with the profile multiplied by `factor`, except on routes that are pinned.
    #[inline]
    #[must_use]
    pub fn with_infectivity(&self, factor: f64) -> Self {
        Self { infectivity: self.infectivity * factor, ..*self }
    }

    /// A copy of this kernel with every route's stubs scaled in proportion, so that they come to `stubs`.
    #[inline]
    #[must_use]
    pub fn with_stubs(&self, stubs: f64) -> Self {
        Self { stubs, ..*self }
    }

    /// What R0 would be if every stub infected one person.
    #[inline]
    pub fn stubs(&self) -> f64 {
        self.stubs
    }

    /// The radius of M(z), over the number of stubs.
    ///
    /// # Errors
    ///
    /// If the profile has no transform at one of the scales.
    #[inline]
    pub fn per_stub(&self) -> Result<Box<dyn Transform + 'a>, Error> {
        match self.types {
            Types::One(contacts) => self.infection.profile.transform(contacts, self.infectivity),
            Types::Many(routes) => Ok(Box::new(self.radius_in_time(routes)?)),
            Types::Edges(graph) => Ok(Box::new(graph.radius(self.infection, self.infectivity)?)),
        }
    }

    /// [`per_stub`](Self::per_stub) at z = 0. Its value is R0 over the number of stubs, and its mean is the generation time.
    ///
    /// One stub in a clique holds several generations. The value then goes by the growth from each generation to
    /// the next (Pellis, Ball and Trapman, 2012), and the mean is 0.
    ///
    /// # Errors
    ///
    /// If it cannot be found accurately.
    #[inline]
    pub fn origin(&self) -> Result<Point, Error> {
        match self.types {
            Types::Many(routes) if !routes.shapes.is_empty() => self.origin_by_generations(routes),
            _ => self.per_stub()?.at(Argument::ZERO),
        }
    }

    /// ln R0 is the growth rate if every generation takes one unit of time.
    fn origin_by_generations(&self, routes: &'a Routes) -> Result<Point, Error> {
        let mut yields = Yields::new(self.infection, &routes.shapes, self.infectivity);
        let mut radius = Radius::new(routes, self.infectivity, |spec| {
            Ok(Box::new(by_generation(&yields.generations(spec)?, 1.0)))
        })?;
        let whole = radius.at(Argument::ZERO)?;
        if !whole.ln_value().is_finite() {
            return Ok(Point::new(whole.ln_value(), 0.0, 0.0));
        }
        let ln_r0 = lotka_euler::solve(&mut radius, self.stubs)?.rate().ok_or(Error::OutOfRange)?;
        Ok(Point::new(ln_r0 - self.stubs.ln(), 0.0, 0.0))
    }

    fn radius_in_time(&self, routes: &'a Routes) -> Result<Radius<'a>, Error> {
        let mut yields = Yields::new(self.infection, &routes.shapes, self.infectivity);
        Radius::new(routes, self.infectivity, |spec| yields.transform(spec))
    }

    /// The logarithm of [`per_stub`](Self::per_stub) at `z`, which is infinite where that diverges.
    ///
    /// # Errors
    ///
    /// If it cannot be found accurately.
    #[inline]
    pub fn ln_per_stub(&self, z: f64) -> Result<f64, Error> {
        let mut transform = self.per_stub()?;
        if z < 0.0 && !transform.abscissa().admits(z.into()) {
            return Ok(f64::INFINITY);
        }
        Ok(transform.at(z.into())?.ln_value())
    }

    /// The radius of M(`z`), which is not finite where a transform diverges.
    ///
    /// # Errors
    ///
    /// If it cannot be found accurately.
    pub fn radius(&self, z: f64) -> Result<f64, Error> {
        Ok(self.stubs * self.ln_per_stub(z)?.exp())
    }

    /// The z at which the radius is 1: the growth rate.
    ///
    /// # Errors
    ///
    /// If there is one, but it cannot be found to ten digits.
    #[inline]
    pub fn root(&self) -> Result<Outcome, Error> {
        let Types::Many(routes) = self.types else {
            return lotka_euler::solve(&mut *self.per_stub()?, self.stubs);
        };
        let radius = self.radius_in_time(routes)?;
        lotka_euler::solve(&mut radius.with_guess(self.stubs), self.stubs)
    }

    /// Each transform of the profile, with its share of the infections in a generation.
    ///
    /// The times of those contacts, mixed in these shares, have the generation time as their mean.
    ///
    /// # Errors
    ///
    /// If the radius at 0 cannot be found accurately.
    pub fn specs(&self) -> Result<Vec<(TransformSpec, f64)>, Error> {
        match self.types {
            Types::One(contacts) => Ok(vec![(TransformSpec::new(contacts, self.infectivity), 1.0)]),
            Types::Many(routes) => self.radius_in_time(routes)?.shares_at_origin(),
            Types::Edges(graph) => {
                graph.radius(self.infection, self.infectivity)?.shares_at_origin()
            }
        }
    }

    /// How many different transforms of the profile it needs.
    pub fn transforms(&self) -> usize {
        match self.types {
            Types::One(_) => 1,
            Types::Many(routes) => routes.specs.len(),
            Types::Edges(graph) => graph.transforms(),
        }
    }
}
