//! Derives every quantity of a [`Solution`] from a model's two transforms.

use std::f64::consts::LN_2;

use epigrowth_degree::final_size;
use epigrowth_lotka_euler::{self as lotka_euler, Argument, Outcome, Point, Scaled};

use crate::{
    Contacts, DegreeDistribution, Error, HomogeneousSolution, Model, NetworkSolution, Note,
    Poisson, Solution,
};

type Numerical<T> = Result<T, lotka_euler::Error>;

/// The rounding error to expect in the logarithm of a transform.
const NOISE: f64 = 5e-15;

pub(crate) fn solve(model: &Model) -> Result<Solution, Error> {
    let mut solver = Solver { model, notes: Vec::new() };
    let all = solver.origin(Contacts::All)?;
    if all.is_zero() {
        solver.notes.push(Note::no_transmission());
    } else if all.is_infinite() {
        solver.notes.push(Note::infinite_contacts(model.network.is_some()));
    }
    let network =
        model.network().map(|network| solver.network(network.degrees(), all)).transpose()?;
    let homogeneous = solver.homogeneous(all)?;
    let transform = model.transform(model.contacts());
    let method = transform.map_err(|cause| Error::out_of_reach("R0", &cause))?.method().name();
    solver.notes.extend_from_slice(&model.notes);
    let (name, time_unit) = (model.name.clone(), model.time_unit);
    Ok(Solution { name, network, homogeneous, time_unit, method, notes: solver.notes })
}

struct Solver<'a> {
    model: &'a Model,
    notes: Vec<Note>,
}

impl Solver<'_> {
    fn network(
        &mut self,
        degrees: &dyn DegreeDistribution,
        all: Point,
    ) -> Result<NetworkSolution, Error> {
        let first = self.origin(Contacts::First)?;
        let transmissibility = first.value().min(1.0);
        let ln_r0 = first.scaled(self.model.edges().ln()).ln_value();
        let root = self.root(Contacts::First, first)?;
        let growth_rate = root.and_then(Outcome::rate);
        let (approximate_growth_rate, apparent_r0) = if !all.ln_value().is_finite() {
            (None, None)
        } else if growth_rate == Some(0.0) {
            (Some(0.0), Some(1.0))
        } else {
            (self.approximate_growth_rate(ln_r0, all), root.and_then(|r| self.apparent_r0(r, all)))
        };
        Ok(NetworkSolution {
            mean_degree: degrees.mean(),
            excess_degree: degrees.excess_degree(),
            transmissibility,
            r0: degrees.excess_degree() * transmissibility,
            generation_time: generation_time(first),
            growth_rate,
            doubling_time: self.doubling_time(growth_rate),
            approximate_growth_rate,
            apparent_r0,
            final_size: self.final_size(degrees, transmissibility, growth_rate),
        })
    }

    fn homogeneous(&mut self, all: Point) -> Result<HomogeneousSolution, Error> {
        let r0 = all.scaled(self.model.edges().ln()).value();
        if r0.is_infinite() && !all.is_infinite() {
            self.notes
                .push(Note::out_of_reach("The homogeneous R0", lotka_euler::Error::OutOfRange));
        }
        let growth_rate = self.root(Contacts::All, all)?.and_then(Outcome::rate);
        Ok(HomogeneousSolution {
            r0: Some(r0).filter(|r0| r0.is_finite()),
            generation_time: generation_time(all),
            growth_rate,
            doubling_time: self.doubling_time(growth_rate),
            // Contacts that never repeat form a Poisson network on which every edge transmits.
            final_size: match Poisson::new(r0) {
                Ok(contacts) => self.final_size(&contacts, 1.0, growth_rate),
                Err(_) => Some(r0.min(1.0)),
            },
        })
    }

    fn at(&self, of: Contacts, z: Argument) -> Numerical<Point> {
        self.model.transform(of)?.at(z)
    }

    fn origin(&self, of: Contacts) -> Result<Point, Error> {
        let in_range = |point: &Point| !point.ln_value().is_nan() && point.mean().is_finite();
        (self.at(of, Argument::ZERO))
            .and_then(|point| Some(point).filter(in_range).ok_or(lotka_euler::Error::OutOfRange))
            .map_err(|cause| Error::out_of_reach("the generation time", &cause))
    }

    /// The root for these contacts, whose transform at 0 is `origin`, or a note on why not.
    fn root(&mut self, of: Contacts, origin: Point) -> Result<Option<Outcome>, Error> {
        if origin.is_zero() {
            return Ok(None);
        }
        match self.model.root(of) {
            Ok(Outcome::NoRoot(reason)) => self.notes.push(Note::no_growth_rate(of, reason)),
            Ok(root) => {
                let digits =
                    sure_digits(NOISE / origin.scaled(self.model.edges().ln()).ln_value().abs());
                if root.rate() == Some(0.0) {
                    self.notes.push(Note::at_threshold(of));
                } else if digits < 10.0 {
                    self.notes.push(Note::near_threshold(of, digits));
                }
                return Ok(Some(root));
            }
            Err(cause) if of == self.model.contacts() => {
                return Err(Error::out_of_reach("the growth rate", &cause));
            }
            Err(cause) => self.notes.push(Note::out_of_reach("The homogeneous growth rate", cause)),
        }
        Ok(None)
    }

    fn doubling_time(&mut self, growth_rate: Option<f64>) -> Option<f64> {
        let time = LN_2 / growth_rate.filter(|&rate| rate != 0.0)?;
        if time.is_infinite() {
            self.notes.push(Note::out_of_reach("A doubling time", lotka_euler::Error::OutOfRange));
        }
        Some(time).filter(|time| time.is_finite())
    }

    fn final_size(
        &mut self,
        degrees: &dyn DegreeDistribution,
        transmissibility: f64,
        growth_rate: Option<f64>,
    ) -> Option<f64> {
        // At the threshold, rounding must not leave a trace of an outbreak.
        let transmissibility = if growth_rate == Some(0.0) { 0.0 } else { transmissibility };
        final_size(degrees, transmissibility)
            .map_err(|why| self.notes.push(Note::no_final_size(why)))
            .ok()
    }

    /// The root of R0 K0(r) / K0(0) = 1.
    fn approximate_growth_rate(&mut self, ln_r0: f64, all: Point) -> Option<f64> {
        let root = (self.model.transform(Contacts::All))
            .and_then(|k0| lotka_euler::solve(&mut Scaled::new(k0, ln_r0 - all.ln_value()), 1.0));
        self.notes.push(match root {
            Ok(Outcome::NoRoot(why)) => Note::no_root("There is no approximate growth rate", why),
            Ok(root) => return root.rate(),
            Err(cause) => Note::out_of_reach("The approximate growth rate", cause),
        });
        None
    }

    /// K0(0) / K0(r).
    fn apparent_r0(&mut self, root: Outcome, all: Point) -> Option<f64> {
        let lost = |cause: &dyn std::fmt::Display| Note::out_of_reach("The apparent R0", cause);
        let (value, note) = match self.all_contacts_at(root) {
            Ok(None) => (None, Note::decline_too_fast()),
            Ok(Some((point, error))) => {
                let value = (all.ln_value() - point.ln_value()).exp();
                match sure_digits(error) {
                    _ if !value.is_normal() => (None, lost(&lotka_euler::Error::OutOfRange)),
                    9.0.. => return Some(value),
                    digits @ 6.0.. => (Some(value), Note::apparent_r0_digits(digits)),
                    _ => (
                        None,
                        lost(&"it depends on digits of the growth rate that rounding has lost"),
                    ),
                }
            }
            Err(cause) => (None, lost(&cause)),
        };
        self.notes.push(note);
        value
    }

    /// K0 at the network's root, with the error in its logarithm; `None` where it diverges.
    fn all_contacts_at(&self, root: Outcome) -> Numerical<Option<(Point, f64)>> {
        let (mut all, mut first) =
            (self.model.transform(Contacts::All)?, self.model.transform(Contacts::First)?);
        let r = match root {
            Outcome::Root(r) => r,
            _ => Argument::from(root.rate().unwrap_or_default()),
        };
        let mut rounding = 2.0 * f64::EPSILON * r.value().abs();
        if r.value() < 0.0 {
            let abscissa = all.abscissa();
            if abscissa == first.abscissa() {
                if matches!(root, Outcome::AtAbscissa(_)) {
                    return Ok(Some((Point::atom(0.0, 0.0), f64::INFINITY)));
                }
                // The root's gap from a shared abscissa is held exactly.
                rounding = rounding.min(2.0 * f64::EPSILON * r.above(abscissa.place()));
            }
            if !abscissa.admits(r) {
                return Ok(None);
            }
        }
        let (at_all, at_first) = (all.at(r)?, first.at(r)?);
        let residual = at_first.scaled(self.model.edges().ln()).ln_value().abs();
        let error_in_root = rounding + (residual + NOISE) / at_first.mean();
        Ok(Some((at_all, at_all.mean() * error_in_root)).filter(|_| !at_all.is_infinite()))
    }
}

fn generation_time(origin: Point) -> Option<f64> {
    origin.ln_value().is_finite().then(|| origin.mean())
}

fn sure_digits(relative_error: f64) -> f64 {
    (-relative_error.log10()).floor().max(0.0)
}
