//! Finds the scale c of infectivity that meets one demand. Searches run along ln c.

use std::f64::consts::LN_2;

use epigrowth_branching::{Infection, Kernel};
use epigrowth_lotka_euler::{self as lotka_euler, Abscissa, NoRootError, Outcome, Point};
use epigrowth_numerics::{Precision, Tolerance};
use epigrowth_system::{Error, ErrorKind};

use super::Request;
use super::search::{Bound, Miss, Search, Shape, Walk};
use super::target::{Target, short, stated};
use crate::mixing::Mixing;
use crate::view::SystemView;

type Numerical<T> = Result<T, lotka_euler::Error>;
type Solutions = Result<Vec<f64>, Miss<lotka_euler::Error>>;

/// How far below one contact an edge, in ln c, a profile is as good as never saturated.
const FAINT: f64 = 30.0;
/// The scale e^x must leave room for the model's own numbers.
const MAX_LN_SCALE: f64 = 680.0;
/// A sample's results jump by about this share, as its grid or its draws change with the infectivity.
const SAMPLE_NOISE: f64 = 1e-6;

/// The search for the infectivities, in rising order, that meet `target`.
#[derive(Clone, Copy)]
pub(super) struct Infectivity<'a> {
    pub(super) view: SystemView<'a>,
    pub(super) request: Request<'a>,
    pub(super) target: Target,
    /// The homogeneous kernel at 0, for one stub, as written.
    pub(super) all_contacts: Point,
}

/// How the time scale follows from the infectivity.
#[derive(Clone, Copy)]
pub(super) enum TimeScaleRule {
    /// The time scale is fixed, whatever the infectivity.
    Scale(f64),
    /// The time scale gives the network this generation time.
    GenerationTime(f64),
}

/// A result that depends on the infectivity.
#[derive(Clone, Copy)]
enum Measure {
    /// The logarithm of R0 for one stub.
    LnMass,
    /// The logarithm of the kernel's radius at this rate.
    LnRadius(f64),
    /// The growth rate, in the profile's own time or in generations.
    Rate(TimeScaleRule),
}

impl Infectivity<'_> {
    /// Makes K(0) equal to `mass`.
    pub(super) fn for_mass(&self, mass: f64) -> Result<Vec<f64>, Error> {
        let target = self.target;
        let stubs = self.view.kernel(self.mixing()).stubs();
        if mass == 0.0 && !self.view.population.has_pins() {
            return Ok(vec![0.0]);
        } else if self.is_proportional() {
            return self.in_proportion(mass.ln() - self.all_contacts.ln_value());
        }
        let wanted = mass.max(f64::MIN_POSITIVE).ln();
        // With cliques, R0 is itself a root, and with weights it is interpolated.
        let noise = if self.view.population.has_cliques() || self.view.population.has_weights() {
            1e-10
        } else {
            1e-12
        };
        let ln_ratio = (stubs / self.view.kernel(Mixing::Homogeneous).stubs()).ln();
        let start = self.saturation() + (wanted + ln_ratio).min(0.0) - 0.01;
        let mut walk = self.walk(wanted, noise, start, Shape::Rising);
        // Steps beyond this would only chase rounding.
        walk.precision.crossing.residual =
            walk.precision.crossing.residual.max(f64::EPSILON * wanted.abs().max(1.0));
        let found = self.search(Measure::LnMass, walk);

        let is_chance =
            !self.view.counts_every_contact(self.mixing()) && !self.view.population.has_pins();
        if let Err(Miss::Bounded(bound)) = found
            && is_chance
            && mass >= 1.0
            && (bound.is_open_above || bound.value > -1e-6)
        {
            return Err(target.impossible(format_args!(
                "on this network R0 stays below the excess degree, {}; lower the target, or raise the degrees",
                short(stubs)
            )));
        }
        let is_sampled = self.view.infection.is_sample;
        self.conclude(found, wanted, noise, |nearest, side| match target {
            Target::Transmissibility(_) => {
                format!("transmissibility cannot be {side} {}", stated(nearest.exp(), is_sampled))
            }
            _ => format!("R0 cannot be {side} {}", stated(stubs * nearest.exp(), is_sampled)),
        })
    }

    /// Makes `rate` the growth rate.
    pub(super) fn for_root(
        &self,
        rate: f64,
        time_scale_rule: TimeScaleRule,
    ) -> Result<Vec<f64>, Error> {
        if self.all_contacts.mean() == 0.0 && !self.all_contacts.is_infinite() {
            let why =
                "every contact is at time 0, so there is no growth rate; give a delay some length";
            return Err(self.target.impossible(why));
        }
        let (TimeScaleRule::Scale(time) | TimeScaleRule::GenerationTime(time)) = time_scale_rule;
        let describe =
            |nearest: f64, side: &str| self.bound_on_rate(nearest / time, side, time_scale_rule);
        let wanted = rate * time;
        let is_scaled = matches!(time_scale_rule, TimeScaleRule::Scale(_));
        if self.is_proportional() && is_scaled {
            let abscissa = self.homogeneous_abscissa()?;
            if rate < 0.0 && !abscissa.admits(wanted.into()) {
                return Err(self.beyond(&describe(abscissa.boundary(), "below")));
            }
            return self.in_proportion(
                self.homogeneous_solution(wanted).map_err(|cause| self.out_of_reach(&cause))?,
            );
        }

        // The radius at one rate is far cheaper than a root, and draws of cliques serve no far-off rate.
        let start = self.start(wanted, time_scale_rule);
        let has_fixed_draws = self.is_drawn() && self.request.redraw.is_none();
        if is_scaled && (has_fixed_draws || rate > 0.0 && self.request.redraw.is_none()) {
            let shape = if rate > 0.0 { Shape::Rising } else { Shape::Proportional };
            let walk = self.walk(0.0, 1e-10, start.unwrap_or(self.saturation()), shape);
            let found =
                self.search(Measure::LnRadius(wanted), Walk { search: Search::Quick, ..walk });
            if found.is_ok() || has_fixed_draws {
                return found
                    .map(scales)
                    .map_err(|_| self.out_of_reach(&lotka_euler::Error::NoConvergence));
            }
        }

        let per_generation = if is_scaled { self.all_contacts.mean().recip() } else { 1.0 };
        let noise =
            1e-10 * wanted.abs().max(if per_generation.is_finite() { per_generation } else { 0.0 });
        let start = start.unwrap_or(self.saturation() - FAINT);
        let is_growing = |miss: &Miss<_>| matches!(miss, Miss::Bounded(bound) if bound.value > 0.0);
        // More infectivity never turns growth back into a decline.
        let ceiling = if rate < 0.0 { 0.0 } else { f64::INFINITY };
        let along = |shape| {
            self.search(
                Measure::Rate(time_scale_rule),
                Walk { ceiling, ..self.walk(wanted, noise, start, shape) },
            )
        };
        // Growth only rises with the infectivity, but a decline can turn.
        let rising = (is_scaled && rate > 0.0).then(|| along(Shape::Rising));
        let rising = rising.filter(|found| found.as_ref().err().is_none_or(is_growing));
        let mut found = rising.unwrap_or_else(|| along(Shape::TurningNear(self.saturation())));
        if let Err(Miss::Bounded(bound)) = &mut found
            && !self.view.population.has_pins()
        {
            // As infectivity fades, r tends to the abscissa of K0, but too slowly for a walk to see.
            let per_time = if is_scaled { 1.0 } else { self.all_contacts.mean() };
            let limit = self.homogeneous_abscissa()?.boundary() * per_time;
            if (wanted..bound.value).contains(&limit) || (bound.value..wanted).contains(&limit) {
                bound.value = limit;
            }
            bound.is_open_below &= bound.value != limit && limit < wanted;
        }
        self.conclude(found, wanted, noise, describe)
    }

    fn walk(&self, target: f64, noise: f64, start: f64, shape: Shape) -> Walk {
        let precision = if self.request.redraw.is_some() {
            // One more outbreak in a sample is a jump that no tolerance can close in on.
            let noise = 1e6 * noise;
            Precision {
                crossing: Tolerance { residual: noise, ..Precision::of(noise).crossing },
                ..Precision::of(noise)
            }
        } else if self.view.infection.is_sample {
            Precision::of(noise * SAMPLE_NOISE / 1e-10)
        } else {
            Precision::of(noise)
        };
        let lowest = (start.min(self.saturation()) - 5.0 * FAINT).max(-MAX_LN_SCALE);
        let range = [lowest.min(MAX_LN_SCALE), MAX_LN_SCALE];
        Walk {
            target,
            precision,
            start,
            range,
            shape,
            ceiling: f64::INFINITY,
            search: self.request.search,
        }
    }

    /// Where `measure` meets the target of the `walk`, in ln c. Any larger sample checks a refusal, and gives its bound.
    fn search(&self, measure: Measure, walk: Walk) -> Solutions {
        let is_real = |x| match measure {
            Measure::Rate(_) => self
                .at(x, |view| self.kernel(view, x).root())
                .is_ok_and(|root| root.rate().is_some()),
            Measure::LnMass | Measure::LnRadius(_) => true,
        };
        let found = walk.run(|x| self.value(measure, x), is_real);
        let (Err(Miss::Bounded(bound)), Some(sample), Measure::LnMass | Measure::Rate(_)) =
            (&found, self.request.larger_sample, measure)
        else {
            return found;
        };
        let request = Request { larger_sample: None, ..self.request };
        let larger = Self { view: self.view.with_infection(sample), request, ..*self };
        // A bound is a peak or a limit, so it hardly depends on just where the smaller sample had it.
        match larger.value(measure, bound.x) {
            Ok(value) if (value > walk.target) == (bound.value > walk.target) => {
                Err(Miss::Bounded(Bound { value, ..*bound }))
            }
            Ok(_) => larger.search(measure, Walk { search: Search::Quick, ..walk }),
            Err(_) => found,
        }
    }

    fn value(&self, measure: Measure, ln_scale: f64) -> Numerical<f64> {
        self.at(ln_scale, |view| {
            let kernel = self.kernel(view, ln_scale);
            let time_scale_rule = match measure {
                Measure::LnMass => return Ok(kernel.origin()?.ln_value()),
                Measure::LnRadius(rate) => {
                    return Ok(kernel.ln_per_stub(rate)? + kernel.stubs().ln());
                }
                Measure::Rate(time_scale_rule) => time_scale_rule,
            };
            let rate = match kernel.root()? {
                // Extending r like this keeps it continuous, and a solution that only this adds is discarded.
                Outcome::NoRoot(NoRootError::HeavyTail(abscissa)) => abscissa,
                Outcome::NoRoot(NoRootError::AtomTooLarge) => f64::INFINITY,
                root => root.rate().ok_or(lotka_euler::Error::OutOfRange)?,
            };
            let TimeScaleRule::GenerationTime(_) = time_scale_rule else { return Ok(rate) };
            Ok(rate
                * view.kernel(Mixing::Network).with_infectivity(ln_scale.exp()).origin()?.mean())
        })
    }

    /// Does `work` on the model, with draws of its cliques that suit this ln c.
    fn at<T>(
        &self,
        ln_scale: f64,
        work: impl FnOnce(SystemView<'_>) -> Numerical<T>,
    ) -> Numerical<T> {
        let Some(redraw) = self.request.redraw else { return work(self.view) };
        let timings = redraw(ln_scale).ok_or(lotka_euler::Error::OutOfRange)?;
        work(self.view.with_infection(Infection { timings: Some(&timings), ..self.view.infection }))
    }

    /// Whether the growth rate that the target is about rests on draws that suit only one infectivity.
    fn is_drawn(&self) -> bool {
        self.mixing() == Mixing::Network && self.view.drawn_shapes().any(|shape| !shape.is_pinned)
    }

    /// The ln c that homogeneous mixing would need, or less. Except in cliques, it lies below every solution.
    fn start(&self, wanted: f64, time_scale_rule: TimeScaleRule) -> Option<f64> {
        let (rate, margin) = match time_scale_rule {
            // K1 is below K0 everywhere.
            TimeScaleRule::Scale(_) => (wanted, 0.01),
            // Growth needs R0 > 1.
            TimeScaleRule::GenerationTime(_) if wanted > 0.0 => (0.0, 0.01),
            // Far from saturation, the network differs little from homogeneous mixing.
            TimeScaleRule::GenerationTime(_) => (wanted / self.all_contacts.mean(), 8.0),
        };
        let solution = Some(rate)
            .filter(|rate| rate.is_finite() && !self.view.population.has_pins())
            .and_then(|rate| self.homogeneous_solution(rate).ok());
        solution.filter(|x| x.is_finite()).map(|x| x - margin)
    }

    /// The ln c at which the homogeneous kernel has this root.
    fn homogeneous_solution(&self, rate: f64) -> Numerical<f64> {
        let kernel = self.view.kernel(Mixing::Homogeneous);
        Ok(-kernel.ln_per_stub(rate)? - kernel.stubs().ln())
    }

    fn homogeneous_abscissa(&self) -> Result<Abscissa, Error> {
        let transform = self.view.kernel(Mixing::Homogeneous).per_stub();
        Ok(transform.map_err(|cause| self.out_of_reach(&cause))?.abscissa())
    }

    /// The ln c at which an edge has one contact on average.
    fn saturation(&self) -> f64 {
        if self.all_contacts.is_infinite() { 0.0 } else { -self.all_contacts.ln_value() }
    }

    /// Whether the kernel that the target is about is in proportion to c.
    fn is_proportional(&self) -> bool {
        self.mixing() == Mixing::Homogeneous && !self.view.population.has_pins()
    }

    fn mixing(&self) -> Mixing {
        self.target.mixing(self.view)
    }

    /// The kernel that the target is about, at this ln c.
    fn kernel<'a>(&self, view: SystemView<'a>, ln_scale: f64) -> Kernel<'a> {
        view.kernel(self.mixing()).with_infectivity(ln_scale.exp())
    }

    /// The solution where K0, which is in proportion to c, gives it directly.
    fn in_proportion(&self, ln_scale: f64) -> Result<Vec<f64>, Error> {
        match ln_scale.exp() {
            scale if scale.is_normal() => Ok(vec![scale]),
            0.0 if self.all_contacts.is_infinite() => Err(self.target.impossible(
                "some cases never stop making contacts, so under homogeneous mixing R0 is infinite \
                 and the epidemic grows; let every case recover",
            )),
            _ => Err(self.out_of_reach(&lotka_euler::Error::OutOfRange)),
        }
    }

    /// The solutions, or an error in which `describe` words the bound and the side beyond it.
    fn conclude(
        &self,
        found: Solutions,
        wanted: f64,
        noise: f64,
        describe: impl Fn(f64, &str) -> String,
    ) -> Result<Vec<f64>, Error> {
        let bound = match found {
            Ok(solutions) => return Ok(scales(solutions)),
            Err(Miss::Failed(cause)) => {
                return Err(self.out_of_reach(&cause.unwrap_or(lotka_euler::Error::OutOfRange)));
            }
            Err(Miss::Bounded(bound)) => bound,
        };
        let nearest = if bound.value.abs() < 1e-9 * wanted.abs() { 0.0 } else { bound.value };
        let side = match nearest - wanted {
            gap if gap.abs() <= noise => "brought so near",
            0.0.. => "below",
            _ => "above",
        };
        let words = describe(nearest, side);
        let extreme = match bound {
            Bound { is_open_above: true, .. } => "more",
            Bound { is_open_below: true, .. } => "less",
            _ => return Err(self.beyond(&words)),
        };
        let message = format!(
            "{} needs {extreme} infectivity than can be computed with, if it can be met at all: short of that, \
             {words}; check the target and its unit",
            self.target
        );
        Err(Error::new(ErrorKind::OutOfReach, message))
    }

    fn bound_on_rate(&self, rate: f64, side: &str, time_scale_rule: TimeScaleRule) -> String {
        let unit = self.request.time_unit;
        let is_sampled = self.view.infection.is_sample
            || self.mixing() == Mixing::Network && self.view.is_drawn();
        let given = match time_scale_rule {
            TimeScaleRule::Scale(_) => String::new(),
            TimeScaleRule::GenerationTime(time) => {
                format!("at a generation time of {}, ", short(time))
            }
        };
        let meaning = match (rate, stated(LN_2 / rate.abs(), is_sampled)) {
            (0.0, _) if side == "below" => {
                "a delay's heavy tail makes any decline slower than exponential".into()
            }
            (0.0, _) => "R0 cannot pass 1".into(),
            (..0.0, _) if side == "above" => "R0 cannot reach 1".into(),
            (_, time) => {
                let trend = if rate > 0.0 { "doubling" } else { "halving" };
                let plural = if time == "1" { "" } else { "s" };
                format!("{trend} in {time} {unit}{plural}")
            }
        };
        format!(
            "{given}the growth rate cannot be {side} {} per {unit} ({meaning})",
            stated(rate, is_sampled)
        )
    }

    fn beyond(&self, bound: &str) -> Error {
        let other = if self.view.population.has_pins() {
            "a secondary attack rate"
        } else if self.view.own() == Mixing::Network {
            "the network or the profile"
        } else {
            "the profile"
        };
        self.target.impossible(format_args!(
            "whatever the infectivity, {bound}; change the target, or {other}"
        ))
    }

    fn out_of_reach(&self, cause: &lotka_euler::Error) -> Error {
        Error::out_of_reach(&format!("the infectivity that meets {}", self.target), cause)
    }
}

fn scales(logarithms: Vec<f64>) -> Vec<f64> {
    logarithms.into_iter().map(f64::exp).collect()
}
