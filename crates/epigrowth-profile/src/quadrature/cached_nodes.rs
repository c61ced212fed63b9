//! The nodes that a timing is first integrated on, which serve again for a total that is much the same.
//!
//! Where they lie depends only on the leading bits of the tilt and of the total. So an integral has the same bits
//! whether or not they were there already.

use std::fmt;
use std::sync::{Mutex, MutexGuard};

use epigrowth_lotka_euler::Error;
use epigrowth_lotka_euler::vector::LANES;

use super::BATCH;
use super::Smooth;
use super::rule::{Integrand, Rule};
use super::thinned::{Thinned, rounded_down};

/// The quadrature nodes that a delay keeps from one transform to the next.
#[derive(Default)]
pub(crate) struct NodeCache(Mutex<CachedNodes>);

#[derive(Debug, Default)]
pub(super) struct CachedNodes {
    pub(super) rule: Rule,
    laid: Option<Laid>,
    timing: Vec<Block>,
}

/// ln(t f) and F at some nodes.
#[derive(Clone, Copy, Debug)]
struct Block {
    ln_density: [f64; LANES],
    cdf: [f64; LANES],
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Laid {
    tilt: f64,
    steepness: f64,
    /// The rule's own count, which moves on if it has to lay finer nodes.
    layings: u64,
}

impl NodeCache {
    /// The cached nodes, unless another transform has them.
    #[inline]
    pub(super) fn take(&self) -> Option<MutexGuard<'_, CachedNodes>> {
        self.0.try_lock().ok()
    }
}

impl fmt::Debug for NodeCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

impl CachedNodes {
    /// Makes the rule ready to integrate `thinned` near `tilt`.
    pub(super) fn prepare<D: Smooth>(
        &mut self,
        thinned: &Thinned<'_, D>,
        tilt: f64,
    ) -> Result<(), Error> {
        let tilt = rounded_down(tilt);
        let wanted = Laid { tilt, steepness: thinned.steepness, layings: self.rule.layings };
        if self.laid == Some(wanted) && !self.timing.is_empty() {
            let exponents = self.rule.exponents_for(tilt).as_chunks_mut::<LANES>().0;
            for (exponents, block) in exponents.iter_mut().zip(&self.timing) {
                *exponents = block.ln_density;
                thinned.total.thin(exponents, &block.cdf);
            }
            return Ok(());
        }
        // Most timings are integrated only once, and need keep nothing.
        let is_worth_keeping = self.laid.take().is_some();
        let effort = thinned.effort();
        self.timing.clear();
        self.rule.lay(thinned.window(tilt, effort.depth), effort.step, |nodes, _, exponents| {
            let cdf = &mut [0.0; BATCH][..exponents.len()];
            thinned.timing.tabulate(nodes, exponents, cdf);
            if is_worth_keeping {
                let blocks = exponents.as_chunks().0.iter().zip(cdf.as_chunks().0);
                self.timing.extend(blocks.map(|(&ln_density, &cdf)| Block { ln_density, cdf }));
            }
            thinned.total.thin(exponents, cdf);
        })?;
        self.rule.exponents_for(tilt);
        self.laid = Some(Laid { layings: self.rule.layings, ..wanted });
        Ok(())
    }
}
