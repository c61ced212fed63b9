//! The reproduction number over time.
//!
//! The incidence of local infections is divided by the past incidence, weighted by the timing of all contacts. With only
//! casual contacts that ratio is R. Otherwise R is what the model has at the steady growth that gives the same ratio.

use epigrowth_branching::{Infection, Kernel, Repeats, TransformSpec};
use epigrowth_lotka_euler::Argument;
use epigrowth_profile::{Contacts, Measure};
use epigrowth_renewal::CumulativeIncidence;

use crate::outcome::{rate_of, step_of};
use crate::{Care, Epidemic, EpidemicCurve};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reproduction {
    /// The share of everyone who has been infected.
    everyone: CumulativeIncidence,
    /// That share, apart from imports.
    local: CumulativeIncidence,
    /// The share of everyone who has been infected, delayed by the timing.
    infectious: CumulativeIncidence,
    /// A typical time from one case to the next.
    generation: f64,
    /// A generation that adds less than this share to the infections so far is lost in the error of the curve.
    faint: f64,
    /// The logarithms of the ratio and of R at rising infectivities, unless the two are the same.
    steady: Option<Vec<[f64; 2]>>,
}

/// The least share that shows in an exact curve, and in that of a sample, which is followed less closely.
const FAINT: f64 = 1e-5;
const FAINT_IN_A_SAMPLE: f64 = 1e-2;
/// The step in the logarithm of the infectivity, the most steps each way, and the points that a value is read from.
const STEP: f64 = 0.2;
const MAX_STEPS: i32 = 40;
const ORDER: usize = 6;

impl Reproduction {
    /// There is none if cases never stop making contacts, or the profile is sampled and some contacts repeat.
    pub(crate) fn of(
        epidemic: Epidemic<'_>,
        curve: &EpidemicCurve,
        imported: Option<&CumulativeIncidence>,
    ) -> Option<Self> {
        let Epidemic { system, infection, sample, .. } = epidemic;
        let is_ratio = !system.population.has_edges()
            && !system.population.has_cliques()
            && system.other_profiles.is_empty();
        let timing = match sample {
            None => Measure::new(&infection.profile.intervals(Contacts::All, 1.0).ok()?, 1.0),
            Some(_) if !is_ratio => return None,
            Some(sample) => sample
                .kernels(&[TransformSpec::new(Contacts::All, 1.0)])
                .ok()?
                .swap_remove(0)
                .pop()?,
        };
        let everyone = &curve.everyone.cumulative;
        let infectious = CumulativeIncidence::delayed(
            &[everyone],
            &timing,
            f64::INFINITY,
            Care::Checked.of_delays(),
        )
        .ok()?
        .pop()?;
        // A sample's timing has the mass of its contacts.
        let mass = infectious.at(f64::MAX).value / everyone.at(f64::MAX).value;
        let local: Vec<_> =
            [(1.0, everyone)].into_iter().chain(imported.map(|own| (-1.0, own))).collect();
        let mut own = Self {
            everyone: everyone.clone(),
            local: CumulativeIncidence::weighted_sum(&local),
            infectious: CumulativeIncidence::weighted_sum(&[(mass.recip(), &infectious)]),
            generation: timing.median(),
            faint: if sample.is_some() { FAINT_IN_A_SAMPLE } else { FAINT },
            steady: None,
        };
        if !is_ratio {
            let edges = everyone.edges();
            let times =
                edges.array_windows().flat_map(|&[start, end]| [start, start.midpoint(end)]);
            let ratios =
                times.filter_map(|time| own.ratio(time)).filter(|&ratio| ratio > 0.0).map(f64::ln);
            let range = ratios.fold([0.0_f64; 2], |[low, high], own| [low.min(own), high.max(own)]);
            own.steady = Some(steady_states(epidemic, range));
        }
        Some(own)
    }

    /// R at a time, unless the infections then are too few to show it, or no steady growth is like theirs.
    pub(crate) fn at(&self, time: f64) -> Option<f64> {
        match (self.ratio(time)?, &self.steady) {
            (ratio @ 1e-9.., Some(steady)) => interpolate(steady, ratio.ln()).map(f64::exp),
            (ratio, _) => Some(ratio),
        }
    }

    fn ratio(&self, time: f64) -> Option<f64> {
        let window = step_of(&self.local);
        let past = rate_of(&self.infectious, time, window)?;
        // The first imports come after no infections at all, so the error goes by those of the next generation.
        let so_far = self.everyone.at(time + self.generation).value;
        let is_clear = past * self.generation > self.faint * so_far && time <= self.local.end();
        Some(rate_of(&self.local, time, window)? / past).filter(|_| is_clear)
    }
}

/// The logarithms of the ratio and of R, at infectivities that take the first across its range as far as any can.
fn steady_states(epidemic: Epidemic<'_>, [low, high]: [f64; 2]) -> Vec<[f64; 2]> {
    let Epidemic { system, infection, .. } = epidemic;

    let timing = Kernel::of_one_type(infection.profile, 1.0, Contacts::All);
    // Each point with cliques is dear, and their curve has only three digits.
    let length = if system.population.has_cliques() { 2.0 * STEP } else { STEP };
    let at = |step: i32| {
        let infectivity = (length * f64::from(step)).exp();
        let timings = epidemic.redraw.filter(|_| step != 0).and_then(|redraw| redraw(infectivity));
        let infection =
            Infection { timings: timings.as_deref().or(infection.timings), ..infection };
        let kernel =
            system.population.kernel(infection, Repeats::Wasted).with_infectivity(infectivity);
        let rate = kernel.root().ok()?.rate()?;
        let ratio = timing.per_stub().ok()?.at(Argument::ZERO).ok()?.ln_value()
            - timing.ln_per_stub(rate).ok()?;
        let r = kernel.stubs().ln() + kernel.origin().ok()?.ln_value();
        (ratio.is_finite() && r.is_finite()).then_some([ratio, r])
    };
    let run = |steps: &mut dyn Iterator<Item = i32>, is_beyond: &dyn Fn(f64) -> bool| {
        let mut points: Vec<[f64; 2]> = Vec::new();
        // An epidemic that is too weak to have a rate may have one at a higher infectivity.
        for point in steps.map(at).skip_while(Option::is_none).map_while(|point| point) {
            points.push(point);
            if points.iter().filter(|[ratio, _]| is_beyond(*ratio)).count() == ORDER / 2 {
                break;
            }
        }
        points
    };
    let mut points = run(&mut (-MAX_STEPS..0).rev(), &|ratio| ratio < low);
    points.reverse();
    points.extend(run(&mut (0..MAX_STEPS), &|ratio| ratio > high));
    points.dedup_by(|later, earlier| later[0] - earlier[0] < 1e-6);
    points
}

/// The value at `x` of the polynomial through the points nearest to it, unless it lies outside them.
fn interpolate(points: &[[f64; 2]], x: f64) -> Option<f64> {
    let above = points.partition_point(|point| point[0] < x);
    let first = above.saturating_sub(ORDER / 2).min(points.len().checked_sub(ORDER)?);
    let near = &points[first..first + ORDER];
    let term = |(index, &[own, y]): (usize, &[f64; 2])| {
        let others = near.iter().enumerate().filter(|&(other, _)| other != index);
        y * others.map(|(_, [other, _])| (x - other) / (own - other)).product::<f64>()
    };
    (1..points.len()).contains(&above).then(|| near.iter().enumerate().map(term).sum())
}
