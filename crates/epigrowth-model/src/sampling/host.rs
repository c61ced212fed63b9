//! Draws curves in other processes, in the same chunks as threads do.

use std::ops::Range;
use std::sync::Arc;

use epigrowth_lotka_euler as lotka_euler;
use epigrowth_monte_carlo::{Chunk, Measure, SamplingPlan};
use epigrowth_profile::{Profile, Rescaled};
use epigrowth_system::{Calibration, Error};
use serde::{Deserialize, Serialize};

/// The program that a sample is drawn for.
pub trait Host: Send + Sync {
    /// Whether nobody waits for the sample any more.
    fn has_left(&self) -> bool;

    /// Whether the host can run jobs.
    fn has_workers(&self) -> bool {
        false
    }

    /// What [`Job::run`] gives for each job, in order.
    ///
    /// # Errors
    ///
    /// With a message, if a job or a worker fails.
    fn run(&self, _jobs: Vec<Job>) -> Result<Vec<Vec<Measure>>, String> {
        Err("there are no workers".into())
    }
}

/// Some chunks of a sample, with all that they need but the model's profile.
#[derive(Debug, Serialize, Deserialize)]
pub struct Job {
    plan: SamplingPlan,
    chunks: Vec<Chunk>,
    calibration: Option<Calibration>,
}

impl Job {
    /// The measure of each chunk, from the profile as it was before any calibration.
    ///
    /// # Errors
    ///
    /// If a curve cannot be drawn.
    pub fn run(&self, profile: Arc<dyn Profile>) -> Result<Vec<Measure>, Error> {
        let Calibration { infectivity_scale, time_scale, .. } =
            self.calibration.unwrap_or(Calibration::UNCHANGED);
        let profile = Rescaled::new(profile, infectivity_scale, time_scale)?;
        let mut sampler = profile.sampler(self.plan.grid.fineness).map_err(Error::of_sampling)?;
        let run = |chunk| self.plan.run(&mut *sampler, chunk).map_err(Error::of_sampling);
        self.chunks.iter().map(run).collect()
    }
}

/// The measures of this many chunks are held at once.
const ROUND: usize = 2048;
const CHUNKS_IN_A_JOB: usize = 8;

/// Has `host` draw these points of every replicate, and gives `take` each measure with its replicate.
pub(super) fn draw(
    host: &dyn Host,
    calibration: Option<Calibration>,
    plan: SamplingPlan,
    points: Range<u64>,
    mut take: impl FnMut(usize, Measure),
) -> Result<(), lotka_euler::Error> {
    let mut chunks = Chunk::cover(points).peekable();
    while chunks.peek().is_some() {
        let round: Vec<Chunk> = chunks.by_ref().take(ROUND).collect();
        let job = |chunks: &[Chunk]| Job { plan, chunks: chunks.to_vec(), calibration };
        let measures = host
            .run(round.chunks(CHUNKS_IN_A_JOB).map(job).collect())
            .map_err(lotka_euler::Error::Invalid)?;
        round
            .iter()
            .zip(measures.into_iter().flatten())
            .for_each(|(chunk, measure)| take(chunk.replicate, measure));
    }
    Ok(())
}
