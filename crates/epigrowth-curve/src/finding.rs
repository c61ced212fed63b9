//! Sets up the equations of one model's curve, solves them, and sees how far the answer can be trusted.

mod accuracy;
mod sampled;
mod scheduled;
mod steady;

use epigrowth_branching::{ByLayer, FinalSizeError, Structure};
use epigrowth_renewal::{CumulativeIncidence, SolveError};
use epigrowth_schedule::Timeline;
use epigrowth_system::{Error, ErrorKind, Note};
use epigrowth_text::{Message, Setting, significant};

use crate::{Care, Epidemic, Peak, Wave, notes};

/// The epidemic among everyone and in each named group.
pub(crate) struct Waves {
    pub(crate) everyone: Wave,
    pub(crate) groups: Vec<Wave>,
    /// The share of everyone whom imports have infected by each time, if there are any.
    pub(crate) imported: Option<CumulativeIncidence>,
    /// The infections on each layer in each solution, if they were counted.
    pub(crate) by_layer: Vec<ByLayer>,
    pub(crate) notes: Vec<Note>,
}

/// What either kind of equations gives.
struct Found {
    /// The waves of everyone, and then of each named group.
    waves: Vec<Wave>,
    imported: Option<CumulativeIncidence>,
    by_layer: Vec<ByLayer>,
    notes: Vec<Note>,
}

/// What a panel may leave out, in turn. A looser tolerance is tried only if the work would be too much.
const TOLERANCES: [f64; 3] = [1e-6, 1e-4, 1e-2];
/// The cdf of a sample is not smooth enough for the first.
const FOR_A_SAMPLE: usize = 1;
/// The second grid's tolerance is this many times the first's.
const LOOSER: f64 = 10.0;
/// What a panel of a curve for a fit may leave out. Its counts are then good to about five digits.
const FOR_A_FIT: f64 = 1e-4;
const FOUR_DIGITS: f64 = 1e-4;
const THREE_DIGITS: f64 = 1e-3;
const MIN_SHARE: f64 = 1e-20;

/// The whole epidemic, or that up to `until` if its imports never end.
pub(crate) fn waves(
    epidemic: Epidemic<'_>,
    initial_share: f64,
    until: Option<f64>,
    care: Care,
) -> Result<Waves, Error> {
    let system = epidemic.system;
    let people = &system.population;
    let structure = people.structure();
    let timeline = system.timeline()?;
    require_share(initial_share, structure, &timeline)?;

    let parts = (0..structure.groups().len()).filter(|_| !people.groups().is_empty());
    let owners: Vec<usize> = parts.map(|part| people.owner(part)).collect();
    // Only the equations of a schedule can stop early.
    let is_steady = timeline.is_empty() && !people.has_cliques() && care != Care::Partial;
    let setup = scheduled::Setup::new(system, timeline, initial_share, until, &owners, care)?;
    let Found { waves, imported, by_layer, mut notes } = if is_steady {
        let found = steady::find(epidemic, initial_share, &owners, care)?;
        // Only the other equations tell the layers apart.
        Found { by_layer: setup.by_layer(epidemic), ..found }
    } else {
        setup.find(epidemic)?
    };

    let mut waves = waves.into_iter();
    let everyone = waves.next().ok_or_else(|| Error::invalid("the model has no people"))?;
    notes.extend(epidemic.sample.map(|_| notes::sampled()));
    notes.extend(accuracy::note_on_errors(&everyone));
    notes.extend(notes::on_form(&everyone, system.time_unit));
    Ok(Waves { everyone, groups: waves.collect(), imported, by_layer, notes })
}

fn require_share(share: f64, structure: &Structure, timeline: &Timeline) -> Result<(), Error> {
    let max_share = structure.unevenness_of_seeds(timeline).max(1.0).recip();
    let problem = match share {
        _ if (MIN_SHARE..max_share).contains(&share) => return Ok(()),
        0.0 if timeline.imports.is_some() => return Ok(()),
        MIN_SHARE..1.0 => format!(
            " must be below {}, or the most susceptible would all be first cases; got {share}",
            significant(max_share, 3)
        ),
        _ => format!(" must be at least {MIN_SHARE:e} and below 1, such as 1e-4; got {share}"),
    };
    Err(Error::new(ErrorKind::Invalid, Message::from(Setting::InitialShare) + problem))
}

fn equations_error(cause: FinalSizeError) -> Error {
    match cause {
        FinalSizeError::OnlyMoments => Error::invalid(
            "a curve needs the whole degree distribution, not only its mean and variance; use \
             \"negative-binomial\" with the same two, or a \"table\"",
        ),
        cause => to_error(cause),
    }
}

fn to_error(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::OutOfReach, format!("the curve cannot be found accurately: {cause}"))
}

fn not_followed(cause: SolveError) -> Error {
    let remedy = Message::from("; take a smoother profile, or a larger ") + Setting::InitialShare;
    Error::new(ErrorKind::OutOfReach, Message::from(to_error(cause)) + remedy)
}

fn wave(cumulative: CumulativeIncidence, final_size: f64) -> Wave {
    let peak = cumulative.peak().map(|top| Peak { time: top.time, incidence: top.slope });
    Wave { peak, final_size, standard_error: None, cumulative, batches: Vec::new() }
}
