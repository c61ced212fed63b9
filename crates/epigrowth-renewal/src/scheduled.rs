//! Renewal equations whose kernels change with the date: dx/dt = m(t) ∫ k(t, s) dy(s).
//!
//! A [`Route`] carries the infections of a series, through the legs of a profile, to contacts. Every quantity is
//! followed as its rise over one panel, and never as a total. So an epidemic that rests at a tiny incidence keeps its
//! digits, and returns at the right time.

mod accrual;
mod drawn;
mod ending;
mod flow;
mod network;
mod panels;
mod route;
mod span;
mod steps;
mod table;
mod transfer;

use epigrowth_schedule::Timeline;

pub use self::drawn::DrawnHazards;
use self::ending::Ending;
use self::network::Network;
use self::panels::Panels;
pub use self::route::{Exposure, Route};
pub use self::span::{Span, add_multiple};
pub use self::steps::strengths_in_steps;
pub use crate::polynomial::{Polynomial, Row};
use crate::{CumulativeIncidence, SolveError, Term};

/// How the rises of some series follow from those of the contacts that they cause.
pub trait Equations {
    /// Each series at time 0. The first is the share of everyone who has been infected.
    fn first_cases(&self) -> Vec<f64>;

    /// Each count of contacts, by the indices of its route and its series, with the layer whose strength multiplies it.
    fn terms(&self) -> &[(Term, usize)];

    /// Writes how far each series rises by each time of a span, from how far each term does.
    ///
    /// Returns a bound on the error that rounding puts into them, beyond that in their last digits.
    fn respond(&mut self, span: &Span, terms: &[Row], rises: &mut [Row]) -> f64;

    /// Moves on to the end of the span that was last responded to.
    fn advance(&mut self, span: &Span);

    /// Prepares for the first span. Infections come only at multiples of the `step`, if there is one.
    fn start(&mut self, step: Option<f64>);

    /// Where a span from `start` should end: at or before the `wanted` time, unless no span can be so narrow.
    fn end_for(&mut self, start: f64, wanted: f64) -> f64;

    /// Brings up to date whatever costs too much for every response, now that those on a span have settled.
    ///
    /// Returns whether the next response may differ.
    ///
    /// # Errors
    ///
    /// If that is too much work.
    fn revise(&mut self, span: &Span) -> Result<bool, SolveError>;
}

/// What is solved, besides the equations and their routes.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    /// The measures and the imports.
    pub timeline: &'a Timeline,
    /// The steps that infections are rounded up to, unless time is continuous.
    pub time_step: Option<f64>,
    /// The time to stop at, which is infinite if the epidemic is followed until it is over.
    pub until: f64,
    /// On each panel, a polynomial's last terms are at most this share of its rise.
    pub tolerance: f64,
}

/// The series of some equations.
#[derive(Clone, Debug)]
pub struct Solution {
    /// Each series.
    pub series: Vec<CumulativeIncidence>,
    /// Whether the epidemic returned from so steep a fall that the errors in the far tails of the delays may show.
    pub has_deep_trough: bool,
    /// Whether the epidemic was taken to have died out under a measure that is later eased.
    pub was_stamped_out: bool,
}

/// Follows each series until the epidemic is over.
///
/// # Errors
///
/// If that would take more than some seconds, or cannot be done.
pub fn solve(
    equations: &mut dyn Equations,
    routes: Vec<Route>,
    problem: Problem<'_>,
) -> Result<Solution, SolveError> {
    let first_cases = equations.first_cases();
    let lattice = steps::lattice(&routes, problem, first_cases[0] > 0.0);
    let has_spikes = first_cases[0] > 0.0 && routes.iter().any(|route| route.has_spike);
    let mut network = Network::new(routes, equations.terms(), first_cases.len(), problem.timeline);
    network.infect(0.0, &first_cases);
    let mut panels = Panels::new(&network, problem);
    let mut ending = Ending::new(&network, problem);
    equations.start(lattice.map(|lattice| lattice.step));
    let series = match lattice {
        Some(lattice) => steps::follow(equations, &mut network, &mut panels, &mut ending, lattice)?,
        None => {
            network.release(f64::INFINITY)?;
            loop {
                panels.add_one(&mut network, Some(equations), problem.until)?;
                if ending.is_over(&network, network.now()) {
                    break network.in_panels(&first_cases, has_spikes);
                }
            }
        }
    };
    Ok(Solution {
        has_deep_trough: ending.has_deep_trough(&network),
        was_stamped_out: ending.was_stamped_out(problem.timeline),
        series,
    })
}
