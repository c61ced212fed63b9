//! How many runs fit in memory at once.

use epigrowth_model::Error;
use epigrowth_text::significant;

use super::{Infection, Simulation};
use crate::early;

/// A run hands its infections on this many at a time.
pub(super) const BATCH: usize = 1 << 15;
/// How many batches of a logged run may wait to be written.
pub(super) const LOGGED_AHEAD: usize = 32;

/// `transmitted` is the mean number of contacts that one edge, or one case with no edges, queues.
///
/// A run that `is_short` builds no graph. `arrivals` are its seeds and its imports.
pub(super) fn threads(
    settings: &Simulation,
    nodes: u32,
    transmitted: f64,
    arrivals: f64,
    is_short: bool,
) -> Result<usize, Error> {
    let needed = bytes_for_a_run(settings, nodes.into(), transmitted, arrivals, is_short);
    // A cap on address space shows only in a refusal. Memory that is never touched costs nothing.
    let fits = |&runs: &usize| {
        let bytes = runs as f64 * needed;
        settings.memory.is_none_or(|free| bytes <= free as f64)
            && std::hint::black_box(Vec::<u8>::new())
                .try_reserve_exact((1.3 * bytes) as usize)
                .is_ok()
    };
    let wanted = epigrowth_parallel::count(settings.threads).min(settings.runs as usize);
    (1..=wanted).rev().find(fits).ok_or_else(|| {
        let gigabytes = |bytes: f64| significant(bytes / 1e9, 2);
        let free = match settings.memory.filter(|&free| needed > free as f64) {
            Some(free) => format!("only {} GB is free", gigabytes(free as f64)),
            None => "this process may not have that much".into(),
        };
        Error::invalid(format!(
            "a run on {nodes} nodes needs about {} GB of memory, but \
             {free}; take fewer nodes, or fewer contacts for each",
            gigabytes(needed)
        ))
    })
}

fn bytes_for_a_run(
    settings: &Simulation,
    nodes: f64,
    transmitted: f64,
    arrivals: f64,
    is_short: bool,
) -> f64 {
    let cases = settings.max_infections.map_or(nodes, |max| nodes.min(max as f64));
    let network = settings.model.network();
    let ends = network.map_or(0.0, |network| nodes * network.degrees().mean());
    let contacts = match network {
        Some(_) => (ends / 2.0).min(cases * (early::stubs(&settings.model) + 1.0)),
        None => cases * early::stubs(&settings.model),
    };
    let queue = 16.0 * (transmitted * contacts + arrivals);
    let waiting = cases.min((LOGGED_AHEAD * BATCH) as f64) * f64::from(settings.is_logged);
    let log = (epigrowth_parallel::BACKLOG * size_of::<Infection>()) as f64 * waiting;
    let graph = match network {
        Some(network) if network.graph().is_none() && !is_short => {
            8.0 * nodes + (12.0 * ends).max(4.0 * ends + queue)
        }
        _ => queue,
    };
    let outcomes = 32.0 * cases * settings.model.system().calendar().outcomes.len().min(1) as f64;
    graph + nodes / 8.0 + log + outcomes
}
