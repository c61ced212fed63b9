use std::sync::Arc;

use epigrowth_branching::{Infection, Timings, TransformSpec};
use epigrowth_profile::Measure;
use epigrowth_renewal::CumulativeIncidence;
use epigrowth_system::{Calendar, Error, Initial, Outcome, System};

use crate::reproduction::Reproduction;
use crate::{CliqueSampling, EpidemicCurve, LayerShares, finding, notes};

/// A system whose curve is wanted.
#[derive(Clone, Copy)]
#[expect(missing_debug_implementations, reason = "it may hold any sample")]
pub struct Epidemic<'a> {
    /// The people, the profiles and the calendar.
    pub system: &'a System,
    /// The system's profiles, or a sample that stands in for them.
    pub infection: Infection<'a>,
    /// The times of a sample's contacts, if the profiles are sampled.
    pub sample: Option<&'a dyn SampledContacts>,
    /// How any cliques of three or more are drawn.
    pub cliques: CliqueSampling,
    /// Draws a few outbreaks in cliques at a multiple of the infectivity, for R over time. Without it, the infection's own serve.
    pub redraw: Option<&'a dyn Fn(f64) -> Option<Arc<Timings>>>,
}

/// A sample of curves, as the equations of an epidemic read it.
pub trait SampledContacts {
    /// The contacts of each spec by each time: in the whole sample, and then in each of its [`BATCHES`](crate::BATCHES).
    ///
    /// # Errors
    ///
    /// If the curves cannot be drawn.
    fn kernels(&self, specs: &[TransformSpec]) -> Result<Vec<Vec<Measure>>, Error>;

    /// The [`kernels`](Self::kernels), before contacts are rounded to any steps of time.
    ///
    /// # Errors
    ///
    /// If the curves cannot be drawn.
    fn unrounded_kernels(&self, specs: &[TransformSpec]) -> Result<Vec<Vec<Measure>>, Error>;

    /// The hazard by each of `ages`, for about `count` unrounded curves of the profile at this index, batch by batch.
    ///
    /// # Errors
    ///
    /// If the curves cannot be drawn.
    fn hazards(&self, profile: usize, ages: &[f64], count: usize) -> Result<Vec<Vec<f64>>, Error>;
}

/// The share of everyone who is infected at the start of a curve, unless the model or a request says otherwise.
pub const INITIAL_SHARE: f64 = 1e-4;

/// How a curve starts and ends, where the model does not decide.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CurveOptions {
    /// The share of everyone who is infected at time 0, in place of the model's own first cases.
    pub initial_share: Option<f64>,
    /// Where the curve ends if its imports never do. Any other curve is followed until it is over.
    pub until: Option<f64>,
}

/// How much is done to vouch for a curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Care {
    /// It is solved once, only as far as its options' `until`, and with no standard errors. That is all that a fit to counts needs.
    Partial,
    /// It is solved once, as for a row of a sweep. It has no R over time and no shares of layers, and only the outcomes that are then added.
    Quick,
    /// It has every result, from one solution and with no standard errors, as for one draw among many.
    Drawn,
    /// A second solution, on another grid, shows the error of the first.
    Checked,
}

impl Care {
    /// Whether the curve has R over time, the shares of layers and every outcome.
    pub(crate) fn is_whole(self) -> bool {
        matches!(self, Self::Drawn | Self::Checked)
    }

    /// Whether the batches of any sample are solved, for standard errors.
    pub(crate) fn has_errors(self) -> bool {
        matches!(self, Self::Quick | Self::Checked)
    }

    /// What a panel of a delayed series may leave out, as a share of its value.
    pub(crate) fn of_delays(self) -> f64 {
        if self == Self::Drawn { 1e-6 } else { 1e-8 }
    }
}

impl<'a> Epidemic<'a> {
    /// The epidemic of a system whose profiles are exact.
    pub fn of(system: &'a System) -> Self {
        Self {
            system,
            infection: system.infection(),
            sample: None,
            cliques: CliqueSampling::default(),
            redraw: None,
        }
    }

    /// The whole epidemic: to four digits, or with standard errors where anything is sampled.
    ///
    /// # Errors
    ///
    /// If the first cases are out of range, the system has no curve, or the epidemic cannot be followed to its end.
    pub fn curve(self, options: CurveOptions, care: Care) -> Result<EpidemicCurve, Error> {
        let system = self.system;
        if let Some(cause) = system.population.only_early() {
            let remedy = "for the course of such an epidemic, use simulate";
            return Err(
                Error::invalid(format!("there is no curve where {cause}; {remedy}")).structural()
            );
        }
        let initial_share = options.initial_share.map_or_else(|| self.initial_share(), Ok)?;
        let finding::Waves { everyone, groups, imported, by_layer, mut notes } =
            finding::waves(self, initial_share, options.until, care)?;
        if care == Care::Checked {
            notes.extend(system.population.notes());
            notes.extend(system.notes.iter().filter(|note| note.is_on_reading()).cloned());
        }
        let calendar = system.calendar();
        let is_endless = care == Care::Partial
            || calendar.imports.is_some_and(|own| own.rate > 0.0 && own.period.until.is_infinite());
        let mut curve = EpidemicCurve {
            name: system.name.clone(),
            everyone,
            groups: system.population.groups().iter().cloned().zip(groups).collect(),
            layers: LayerShares::new(system.population.layers(), by_layer),
            outcomes: Vec::new(),
            measures: calendar.schedule.iter().map(|own| (own.name.clone(), own.period)).collect(),
            baseline: None,
            initial_share,
            people: calendar.require_people()?,
            start: calendar.start,
            end: options.until.filter(|_| is_endless),
            time_unit: system.time_unit,
            notes,
            reproduction: None,
            care,
        };
        if care.is_whole() {
            self.complete(&mut curve, imported.as_ref())?;
        }
        Ok(curve)
    }

    /// Adds every outcome, and R over time.
    fn complete(
        self,
        curve: &mut EpidemicCurve,
        imported: Option<&CumulativeIncidence>,
    ) -> Result<(), Error> {
        let Calendar { people, outcomes, .. } = self.system.calendar();
        let names = [Outcome::INFECTIONS].into_iter().chain(outcomes.iter().map(|own| &*own.name));
        for name in names.filter(|_| people.is_some()) {
            curve.add_outcome(self.system, name, true)?;
        }
        curve.reproduction = Reproduction::of(self, curve, imported);
        if curve.reproduction.is_none() && curve.everyone.peak.is_some() {
            curve.notes.push(notes::no_reproduction_number());
        }
        Ok(())
    }

    fn initial_share(self) -> Result<f64, Error> {
        let calendar = self.system.calendar();
        Ok(match (calendar.initial, calendar.require_people()?) {
            (Some(Initial::Share(0.0) | Initial::People(0.0)), _) if calendar.imports.is_none() => {
                return Err(Error::invalid(
                    "the model has no first cases and no imports; raise initial, or add imports",
                ));
            }
            (Some(Initial::Share(share)), _) => share,
            (Some(Initial::People(count)), Some(people)) => count / people,
            _ if calendar.imports.is_some() => 0.0,
            _ => INITIAL_SHARE,
        })
    }
}
