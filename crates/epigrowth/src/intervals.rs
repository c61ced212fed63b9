use std::borrow::Cow;
use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use crate::progression::Progression;
use crate::text::{significant, write_notes, write_table};
use crate::{Contacts, Cumulative, Error, ErrorKind, Model, Note, TimeUnit, sampling};

/// When, after its own infection, a case makes contacts and infects people.
///
/// ```
/// use epigrowth::{Gamma, Model, Poisson, Sir};
///
/// // An edge stays open until a contact or recovery, which together come at rate 3.
/// let profile = Sir::new(2.0, Gamma::exponential_from_rate(1.0)?)?;
/// let intervals = Model::on_network(Poisson::new(4.0)?, profile).intervals()?;
/// assert!((intervals.generation().at(1.0) - (1.0 - (-3.0_f64).exp())).abs() < 1e-9);
/// # Ok::<(), epigrowth::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Intervals {
    contact: Option<Cumulative>,
    generation: Cumulative,
    note: Option<Note>,
    time_unit: TimeUnit,
}

/// Both interval distributions, as probabilities of bins that run on from 0.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Bins {
    /// The bins, in order.
    pub bins: Vec<Bin>,
    /// The unit of their edges.
    pub time_unit: TimeUnit,
    /// What a reader should know about these numbers.
    pub notes: Vec<Note>,
}

/// The times from `from` up to, but not including, `to`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Bin {
    /// Its first time.
    pub from: f64,
    /// The first time after it.
    pub to: f64,
    /// The probability that a contact interval lies in it, unless contacts never stop.
    pub contact: Option<f64>,
    /// The probability that a generation interval lies in it.
    pub generation: f64,
}

const MOST_BINS: u64 = 1_000_000;
/// Unless told where to stop, bins go on until this much is left over.
const NEGLIGIBLE: f64 = 1e-9;
/// A heavy tail stops sooner: at this many bins, if no more than `SMALL` is left over.
const MANY_BINS: u64 = 10_000;
const SMALL: f64 = 1e-3;

impl Intervals {
    pub(crate) fn of(model: &Model) -> Result<Self, Error> {
        let lost = |cause| {
            Error::new(
                ErrorKind::OutOfReach,
                format!("the intervals cannot be found accurately: {cause}"),
            )
        };
        let is_exact = model.profile.is_exact();
        let solvable = if is_exact { Cow::Borrowed(model) } else { model.solvable()? };
        if solvable.ln_transform_at(Contacts::All, 0.0).map_err(lost)? == f64::NEG_INFINITY {
            return Err(Error::invalid(
                "nothing is ever transmitted, so there are no intervals; give the profile some infectivity",
            ));
        } else if !is_exact {
            let ([contact, generation], note) = sampling::intervals(model)?;
            return Ok(Self {
                contact: Some(contact),
                generation,
                note: Some(note),
                time_unit: model.time_unit,
            });
        }
        let distribution = |of| match model.ln_transform_at(of, 0.0).map_err(lost)? {
            f64::INFINITY => Ok(None),
            _ => model.profile.intervals(of, 1.0).map(Some).map_err(lost),
        };
        let contact = distribution(Contacts::All)?;
        let generation = match model.network {
            Some(_) => distribution(Contacts::First)?,
            None => contact.clone(),
        };
        let generation = generation.ok_or_else(|| {
            Error::invalid(
                "some cases never stop infecting people, so intervals have no distribution; \
                 let every case recover, or add a network",
            )
        })?;
        Ok(Self { contact, generation, note: None, time_unit: model.time_unit })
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
        if count > MOST_BINS {
            return Err(Error::invalid(format!(
                "a step of {step:?} makes more than {MOST_BINS} bins; take a longer step, or stop sooner with until"
            )));
        }
        let edges = Progression::new(0.0, step, 1);
        let end = until.unwrap_or(edges.at(count));
        let bin = |index| {
            let (from, to) =
                (edges.at(index), if index + 1 < count { edges.at(index + 1) } else { end });
            let mass = |cdf: &Cumulative| (cdf.before(to) - cdf.before(from)).max(0.0);
            Bin { from, to, contact: self.contact().map(mass), generation: mass(&self.generation) }
        };
        let left_over = self.cdfs().map(|cdf| 1.0 - cdf.before(end)).fold(0.0, f64::max);
        let notes = [
            self.note.clone(),
            self.contact.is_none().then(Note::no_contact_interval),
            (left_over > 1e-6).then(|| Note::tail_left_out(left_over, end)),
        ];
        let notes = notes.into_iter().flatten().collect();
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

impl Display for Bins {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let unit = self.time_unit;
        let header =
            vec![format!("from ({unit}s)"), "to".into(), "contact".into(), "generation".into()];
        let chance = |value: Option<f64>| value.map_or("n/a".into(), |value| format!("{value:.6}"));
        let time = |time: f64| {
            let (exact, rounded) = (time.to_string(), significant(time, 8));
            if exact.len() <= rounded.len() { exact } else { rounded }
        };
        let row = |bin: &Bin| {
            vec![time(bin.from), time(bin.to), chance(bin.contact), chance(Some(bin.generation))]
        };
        write_table(f, &[header].into_iter().chain(self.bins.iter().map(row)).collect::<Vec<_>>())?;
        write_notes(f, &self.notes)
    }
}
