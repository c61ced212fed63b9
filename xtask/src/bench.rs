//! Times epigrowth and its peers in turns, so that a machine's changing load falls on both.

mod chain;
mod cliques;
mod critical;
mod curve;
mod front_end;
mod graph;
mod groups;
mod households;
mod infer;
mod peer;
mod populations;
mod program;
mod rt;
mod sampling;
mod schedule;
mod simulate;
mod solve;
mod sweep;

use std::path::Path;

use anyhow::Result;

use self::peer::Peer;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Group {
    /// One growth rate at a time, from the library
    Solve,
    /// A million rows, from the command
    Sweep,
    /// Rows of a sweep among 15 and 100 age groups
    Groups,
    /// A sampled growth rate with households, against NumPy
    Households,
    /// Rows of a sweep with a critical value, against rows without
    Critical,
    /// The peak of an epidemic, against EoN
    Curve,
    /// Curves under a schedule, against EoN with none
    Schedule,
    /// Curves with households, against one simulated run
    Cliques,
    /// R over time, against EpiEstim, which R must have
    Rt,
    /// An effective draw of a posterior, against EoN and emcee
    Infer,
    /// An array of solves from Python, against the same from Rust
    Python,
    /// An array of solves from R, against the same from Rust
    R,
    /// A random formula, against the paper's method
    Sampling,
    /// Large edge lists, against igraph
    Graph,
    /// Graphs with a different weight on every edge, against the same without
    Weights,
    /// Model files with long loops of states
    Chain,
    /// Whole epidemics, against EoN and NEXT-Net
    Simulate,
    /// Short runs among few and many people, and households beside one network
    Populations,
    /// One epidemic on 100 million nodes, which needs 8 GB
    Huge,
}

/// Runs these groups, or all of them if none is named.
pub(crate) fn run(
    groups: &[Group],
    next_net: Option<&Path>,
    population: Option<&Path>,
) -> Result<()> {
    let all = <Group as clap::ValueEnum>::value_variants();
    for group in all.iter().filter(|group| groups.is_empty() || groups.contains(group)) {
        match group {
            Group::Solve => solve::run(&mut Peer::start("scipy_peer.py")?)?,
            Group::Sweep => sweep::run(&mut Peer::start("scipy_peer.py")?)?,
            Group::Groups => groups::run(&mut Peer::start("population_peer.py")?, population)?,
            Group::Households => households::run(&mut Peer::start("households_peer.py")?)?,
            Group::Critical => critical::run()?,
            Group::Curve => curve::run(&mut Peer::start("ebcm_peer.py")?)?,
            Group::Schedule => schedule::run(&mut Peer::start("ebcm_peer.py")?)?,
            Group::Cliques => cliques::run()?,
            Group::Rt => rt::run(&mut Peer::in_plain_r("epiestim_peer.R")?)?,
            Group::Infer => {
                infer::run(&mut Peer::start("ebcm_peer.py")?, &mut Peer::start("emcee_peer.py")?)?;
            }
            Group::Python => front_end::run("Python", &mut Peer::with_package("python_sweep.py")?)?,
            Group::R => front_end::run("R", &mut Peer::in_r("r_sweep.R")?)?,
            Group::Sampling => sampling::run(&mut Peer::start("thinning_peer.py")?)?,
            Group::Graph => graph::run(&mut Peer::start("igraph_peer.py")?)?,
            Group::Weights => graph::run_weighted()?,
            Group::Chain => chain::run()?,
            Group::Simulate => simulate::run(&mut Peer::start("eon_peer.py")?, next_net)?,
            Group::Populations => populations::run()?,
            Group::Huge => simulate::run_huge()?,
        }
        println!();
    }
    Ok(())
}

/// A ratio means nothing unless both sides found the same answers, to this share.
const AGREEMENT: f64 = 1e-9;

/// Other work on the machine can only slow a turn down.
fn fastest(times: &[f64]) -> f64 {
    times.iter().copied().fold(f64::INFINITY, f64::min)
}
