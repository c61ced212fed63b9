use std::fmt::{self, Display, Formatter};

use epigrowth_lotka_euler as lotka_euler;
use epigrowth_profile::Cumulative;
use epigrowth_system::{Code, Error, ErrorKind, Note, TimeUnit, write_notes};
use epigrowth_text::{Message, Progression, Setting, significant, write_table};
use serde::Serialize;

use crate::mixing::Mixing;
use crate::sampling::{self, CheckedSample};
use crate::view::SystemView;

/// When, after its own infection, a case makes contacts and infects people.
///
/// ```
/// use epigrowth_degree::Poisson;
/// use epigrowth_model::Model;
/// use epigrowth_profile::{Gamma, Sir};
///
/// // An edge stays open until a contact or recovery, which together come at rate 3.
/// let profile = Sir::new(2.0, Gamma::exponential_from_rate(1.0)?)?;
/// let intervals = Model::on_network(Poisson::new(4.0)?, profile).intervals()?;
/// assert!((intervals.generation().at(1.0) - (1.0 - (-3.0_f64).exp())).abs() < 1e-9);
/// # Ok::<(), epigrowth_model::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Intervals {
    contact: Option<Cumulative>,
    generation: Cumulative,
    notes: Vec<Note>,
    time_unit: TimeUnit,
}

/// Both interval distributions, as probabilities of bins that run on from 0.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Bins {
    /// The bins, in order.
    pub bins: Vec<Bin>,
    /// The unit of the bins' edges.
    pub time_unit: TimeUnit,
    /// What a reader should know about these numbers.
    pub notes: Vec<Note>,
}

/// The times from `from` up to, but not including, `to`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Bin {
    /// The start of the bin, which it includes.
    pub from: f64,
    /// The end of the bin, which it leaves out.
    pub to: f64,
    /// The probability that a contact interval lies in it, unless contacts never stop.
    pub contact: Option<f64>,
    /// The probability that a generation interval lies in it.
    pub generation: f64,
}

const MAX_BINS: u64 = 1_000_000;
/// Unless told where to stop, bins go on until this much is left over.
const NEGLIGIBLE: f64 = 1e-9;
/// A heavy tail stops sooner: at this many bins, if no more than `SMALL` is left over.
const MANY_BINS: u64 = 10_000;
const SMALL: f64 = 1e-3;

impl Intervals {
    pub(crate) fn sampled(
        checked_sample: &CheckedSample,
        time_unit: TimeUnit,
    ) -> Result<Self, Error> {
        require_contacts(checked_sample.view())?;
        let found = sampling::intervals(checked_sample)?;
        Ok(Self {
            contact: Some(found.contact),
            generation: found.generation,
            notes: vec![found.note],
            time_unit,
        })
    }

    pub(crate) fn exact(view: SystemView<'_>, time_unit: TimeUnit) -> Result<Self, Error> {
        require_contacts(view)?;
        let distribution = |mixing| match view.kernel(mixing).origin()? {
            origin if origin.is_infinite() => Ok(None),
            _ => mixed_intervals(view, mixing).map(Some),
        };
        let contact = distribution(Mixing::Homogeneous).map_err(|cause| to_error(&cause))?;
        let generation = match view.own() {
            Mixing::Network => distribution(Mixing::Network).map_err(|cause| to_error(&cause))?,
            Mixing::Homogeneous => contact.clone(),
        };
        let generation = generation.ok_or_else(|| {
            Error::invalid(
                "some cases never stop infecting people, so intervals have no distribution; \
                 let every case recover, or add a network",
            )
        })?;
        Ok(Self { contact, generation, notes: Vec::new(), time_unit })
    }

    pub(crate) fn under_intervention(mut self) -> Self {
        let message =
            "These are the intervals with the intervention. For those without, leave it out.";
        self.notes.insert(0, Note::new(Code::UnderIntervention, message));
        self
    }

    /// The cdf of the time to any contact (the paper's w), unless contacts never stop.
    pub fn contact(&self) -> Option<&Cumulative> {
        self.contact.as_ref()
    }

    /// The cdf of the time to a contact that infects: on a network, an edge's first (w1).
    pub fn generation(&self) -> &Cumulative {
        &self.generation
    }

    /// Bins of width `step`, up to `until`, or else until next to nothing is left over.
    ///
    /// # Errors
    ///
    /// Unless both are positive and finite, and they make at most a million bins.
    pub fn bins(&self, step: f64, until: Option<f64>) -> Result<Bins, Error> {
        for (name, value) in [("step", step), ("until", until.unwrap_or(1.0))] {
            if !(value > 0.0 && value < 1e300) {
                return Err(Error::invalid(format!(
                    "{name} must be a positive time below 1e300, got {value:?}"
                )));
            }
        }
        let count = match until {
            Some(until) => ((until / step * (1.0 - 1e-12)).ceil() as u64).max(1),
            None => self
                .bins_to_leave(NEGLIGIBLE, step)
                .min(self.bins_to_leave(SMALL, step).max(MANY_BINS)),
        };
        if count > MAX_BINS {
            let cause = format!("a step of {step:?} makes more than {MAX_BINS} bins");
            let remedy =
                Message::from("; take a longer step, or stop sooner with ") + Setting::Until;
            return Err(Error::new(ErrorKind::Invalid, Message::from(cause) + remedy));
        }
        let edges = Progression::new(0.0, step, 1);
        let end = until.unwrap_or(edges.at(count));
        let bin = |index| {
            let from = edges.at(index);
            let to = if index + 1 < count { edges.at(index + 1) } else { end };
            let mass = |cdf: &Cumulative| (cdf.before(to) - cdf.before(from)).max(0.0);
            Bin { from, to, contact: self.contact().map(mass), generation: mass(&self.generation) }
        };
        let left_over = self.cdfs().map(|cdf| 1.0 - cdf.before(end)).fold(0.0, f64::max);
        let notes = [
            self.contact.is_none().then(no_contact_interval),
            (left_over > 1e-6).then(|| tail_left_out(left_over, end)),
        ];
        let notes = self.notes.iter().cloned().chain(notes.into_iter().flatten()).collect();
        Ok(Bins { bins: (0..count).map(bin).collect(), time_unit: self.time_unit, notes })
    }

    fn cdfs(&self) -> impl Iterator<Item = &Cumulative> {
        self.contact.iter().chain([&self.generation])
    }

    /// How many bins leave no more than `share` of either distribution over.
    fn bins_to_leave(&self, share: f64, step: f64) -> u64 {
        let last = self.cdfs().map(|cdf| cdf.quantile(1.0 - share)).fold(0.0, f64::max);
        // An atom on an edge belongs to the bin that starts there.
        (last / step * (1.0 + 1e-11) + 1.0) as u64
    }
}

/// The times of all contacts, or if those never stop, of the first along each edge.
pub(crate) fn contact_timing(view: SystemView<'_>) -> Result<Cumulative, Error> {
    let contacts = view.kernel(Mixing::Homogeneous).origin().map_err(|cause| to_error(&cause))?;
    if contacts.is_infinite() || contacts.is_zero() {
        return Ok(Intervals::exact(view, TimeUnit::default())?.generation);
    }
    mixed_intervals(view, Mixing::Homogeneous).map_err(|cause| to_error(&cause))
}

/// The times of the contacts that make up a generation, which each pair of groups and each layer has its share of.
fn mixed_intervals(view: SystemView<'_>, mixing: Mixing) -> Result<Cumulative, lotka_euler::Error> {
    let mut parts = Vec::new();
    for (spec, share) in view.kernel(mixing).specs()? {
        let profile = view.infection.profile_at(spec.profile);
        parts.push((share, profile.intervals(spec.contacts, spec.scale)?));
    }
    Cumulative::mixture(&parts.iter().map(|(share, part)| (*share, part)).collect::<Vec<_>>())
}

fn require_contacts(view: SystemView<'_>) -> Result<(), Error> {
    if view.kernel(Mixing::Homogeneous).origin().map_err(|cause| to_error(&cause))?.is_zero() {
        return Err(Error::invalid(
            "nothing is ever transmitted, so there are no intervals; give the profile some infectivity",
        ));
    }
    Ok(())
}

fn to_error(cause: &lotka_euler::Error) -> Error {
    Error::new(ErrorKind::OutOfReach, format!("the intervals cannot be found accurately: {cause}"))
}

fn no_contact_interval() -> Note {
    Note::new(
        Code::NoRecovery,
        "Some cases never stop making contacts, so contact intervals have no distribution.",
    )
}

fn tail_left_out(share: f64, end: f64) -> Note {
    let percent = significant(100.0 * share, 3);
    let end = significant(end, 3);
    let message = format!("Up to {percent}% of intervals are {end} or longer, and in no bin.");
    Note::new(Code::TailLeftOut, message)
}

impl Display for Bins {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let unit = self.time_unit;
        let header =
            vec![format!("from ({unit}s)"), "to".into(), "contact".into(), "generation".into()];
        let chance = |value: Option<f64>| value.map_or("n/a".into(), |value| format!("{value:.6}"));
        let time = |time: f64| {
            let exact = time.to_string();
            let rounded = significant(time, 8);
            if exact.len() <= rounded.len() { exact } else { rounded }
        };
        let row = |bin: &Bin| {
            vec![time(bin.from), time(bin.to), chance(bin.contact), chance(Some(bin.generation))]
        };
        write_table(f, &[header].into_iter().chain(self.bins.iter().map(row)).collect::<Vec<_>>())?;
        write_notes(f, &self.notes)
    }
}
