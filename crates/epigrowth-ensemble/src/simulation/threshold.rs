//! The number of cases that parts a model's small outbreaks from its large ones.
//!
//! Small outbreaks fade over a few times 1 / (P (1 - 1 / R0)) cases, where P is the outbreak probability. If the
//! final size is far beyond that, the theory gives the threshold. Otherwise a [`Pilot`] shows where sizes are rarest.

use epigrowth_model::Error;

use super::pilot::{NEAR, Pilot};

/// What is known of the sizes of outbreaks before any run.
pub(super) struct Outlook {
    /// The seeds and the imports, and at least one.
    pub(super) seeds: u64,
    /// How many people can be infected.
    pub(super) susceptible: f64,
    /// The least number of cases that is more than a local cluster, such as one household.
    pub(super) min_size: f64,
    /// The theory's R0 with any immunity, unless the network is a given graph.
    pub(super) r0: Option<f64>,
    /// The theory's outbreak probability, unless the network is a given graph.
    pub(super) probability: Option<f64>,
    /// The theory's final size as a number of people, unless the network is a given graph.
    pub(super) final_size: Option<f64>,
    /// The mean number of people whom one seed infects.
    pub(super) seed_offspring: f64,
}

/// When a run has taken off. Every size leaves out the seeds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Threshold {
    pub(super) size: u64,
    /// A run that is still spreading with this many cases is all but sure to get there.
    safe_size: f64,
    pub(super) basis: Basis,
    /// The size of a large outbreak, if a pilot saw some to their end.
    pub(super) large_size: Option<f64>,
    /// Roughly 1 / the time of a generation, if there was a pilot.
    pub(super) pace: Option<f64>,
}

/// What a threshold rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Basis {
    Chosen,
    /// Sizes fall into two groups, and it lies between them.
    Valley,
    /// Outbreaks can grow, but their sizes form one group.
    NoValley,
    /// Outbreaks cannot grow, and it lies beyond what chance commonly gives.
    Subcritical,
}

/// What became of a run.
#[derive(Clone, Copy)]
pub(super) struct Fate {
    pub(super) took_off: bool,
    pub(super) is_undecided: bool,
}

/// In units of 1 / (P (1 - 1 / R0)), about 1% of growing outbreaks die out after the first, and none after the second.
const SAFE: f64 = 7.0;
const BEYOND_SMALL: f64 = 40.0;
/// A pilot is stopped at the first of these sizes, and if that shows no clear valley, another at the second.
const CAPS: [u64; 2] = [2000, 20_000];
const CLEAR_OVERLAP: f64 = 0.1;
/// A run that is stopped by time is on its way if it is still spreading with this many new cases.
const UNDER_WAY: u64 = 20;

impl Threshold {
    /// The one that a user has chosen, as a number of cases with the seeds.
    pub(super) fn chosen(self, outbreak_size: u64, seeds: u64) -> Self {
        Self { size: outbreak_size.saturating_sub(seeds), basis: Basis::Chosen, ..self }
    }

    /// This one, for runs whose cases include so many `imports`.
    pub(super) fn with_imports(self, imports: u64) -> Self {
        Self { size: self.size + imports, safe_size: self.safe_size + imports as f64, ..self }
    }

    /// The model's own. `pilot` does trial runs that stop at a given size.
    pub(super) fn of(
        outlook: &Outlook,
        pilot: impl Fn(u64) -> Result<Pilot, Error>,
    ) -> Result<Self, Error> {
        if outlook.seeds as f64 >= outlook.susceptible {
            // The seeds are everyone, which is as large as an outbreak can be.
            return Ok(Self { size: 0, ..Self::new(0.0, 0.0, Basis::Valley) });
        }
        if let Some(threshold) = Self::by_theory(outlook) {
            return Ok(threshold);
        }
        let first = pilot(CAPS[0])?;
        let is_clear =
            first.valley(outlook.min_size).is_some_and(|own| own.overlap < CLEAR_OVERLAP);
        let pilot = if first.is_capped() && !is_clear { pilot(CAPS[1])? } else { first };
        Ok(Self::by_pilot(outlook, &pilot))
    }

    fn new(size: f64, safe_size: f64, basis: Basis) -> Self {
        Self { size: size.ceil().max(1.0) as u64, safe_size, basis, large_size: None, pace: None }
    }

    fn by_theory(outlook: &Outlook) -> Option<Self> {
        let r0 = outlook.r0?;
        if r0 < 1.0 - 1e-9 {
            // Many seeds make many cases without any outbreak.
            let from_seeds = outlook.seeds as f64 * outlook.seed_offspring / (1.0 - r0);
            let size = outlook.critical_size().max(outlook.min_size) + 2.0 * from_seeds;
            return Some(Self::new(size, f64::INFINITY, Basis::Subcritical));
        }
        let final_size = outlook.final_size?;
        let probability = outlook.probability.unwrap_or(final_size / outlook.susceptible);
        let unit = (probability * (1.0 - 1.0 / r0)).recip();
        let size = BEYOND_SMALL * unit.max(outlook.min_size);
        (unit > 0.0 && 3.0 * size <= final_size)
            .then(|| Self::new(size * outlook.unseeded(), SAFE * unit, Basis::Valley))
    }

    fn by_pilot(outlook: &Outlook, pilot: &Pilot) -> Self {
        let large_size = (!pilot.is_capped()).then(|| pilot.typical_size());
        let (size, basis) = match (pilot.valley(outlook.min_size), outlook.critical_size()) {
            (Some(valley), _) => (valley.size, Basis::Valley),
            // A core group may have an epidemic that is small beside the whole population.
            (None, size) if outlook.r0.is_some() => {
                let size = large_size.map_or(size, |large| size.min(0.75 * large));
                (size.max(outlook.min_size), Basis::NoValley)
            }
            (None, size) if pilot.is_capped() || pilot.share_from(size) > 0.0 => {
                (size, Basis::NoValley)
            }
            (None, size) => (size, Basis::Subcritical),
        };
        // Each further seed adds a small outbreak, until they are so many that one is sure to take off.
        let seeds = ((outlook.seeds - 1) as f64).min(3.0 / pilot.share_from(size));
        let margin = if basis == Basis::Subcritical { 2.0 } else { 1.0 };
        let from_seeds = margin * seeds * pilot.mean_below(size);
        let safe_size = pilot.safe_size(size) + from_seeds;
        let own = Self::new((size + from_seeds) * outlook.unseeded(), safe_size, basis);
        Self { large_size, pace: Some(pilot.pace), ..own }
    }

    /// Whether the threshold marks outbreaks that keep growing, so that a stopped run may be on its way to one.
    pub(super) fn can_grow(self) -> bool {
        matches!(self.basis, Basis::Valley | Basis::NoValley)
    }

    /// The fate of a run with so many `cases` beyond its seeds. It may have been `stopped`, and that by being `full`.
    pub(super) fn fate(self, cases: u64, stopped: bool, full: bool) -> Fate {
        let is_under_way = self.can_grow() && stopped && (full || cases >= UNDER_WAY);
        let is_safe = is_under_way && cases as f64 >= self.safe_size;
        Fate {
            took_off: cases >= self.size || is_under_way,
            is_undecided: stopped && cases < self.size && !is_safe,
        }
    }

    /// Whether a run that ended with so many `cases` beyond its seeds could as well count the other way.
    pub(super) fn is_near(self, cases: u64) -> bool {
        let size = self.size as f64;
        self.basis != Basis::Chosen && (size / NEAR..size * NEAR).contains(&(cases as f64))
    }
}

impl Outlook {
    /// The size of the largest outbreaks when R0 is 1.
    fn critical_size(&self) -> f64 {
        self.susceptible.powf(2.0 / 3.0)
    }

    /// The share of the susceptible people whom the seeds leave to be infected.
    fn unseeded(&self) -> f64 {
        1.0 - (self.seeds - 1) as f64 / self.susceptible
    }
}
