//! Infections from outside: imports, and seeds who must be drawn around the doses of time 0.

use std::collections::BTreeSet;
use std::iter::repeat_with;

use super::Measures;
use crate::Random;
use crate::epidemic::NOBODY;
use crate::queue::Contact;

/// The search for someone who can be infected gives up after this many draws for each person.
const MAX_TRIES: usize = 100;

impl Measures<'_> {
    /// How many of the `seeds` can be drawn as if there were no schedule: all, unless it protects anyone at time 0.
    pub(crate) fn plain_seeds(&self, seeds: u32) -> u32 {
        if self.doses.have_begun() { 0 } else { seeds }
    }

    /// Hands on the contacts that bring in those of the `seeds` that are not [plain](Self::plain_seeds), and every import.
    ///
    /// `anyone` draws one of the `people` by susceptibility, or fails.
    pub(crate) fn arrivals(
        &mut self,
        seeds: u32,
        people: usize,
        anyone: impl Fn(&mut Random) -> Option<u32>,
        mut take: impl FnMut(Contact),
    ) {
        let seeds = (seeds - self.plain_seeds(seeds)) as usize;
        let Self { timeline, until, time_mode, random, doses, .. } = self;
        let unprotected = |random: &mut Random, chosen: &BTreeSet<u32>| {
            let mut draws =
                repeat_with(|| anyone(random)).take(people.saturating_mul(MAX_TRIES)).flatten();
            draws.find(|person| !doses.protect(*person, 0.0) && !chosen.contains(person))
        };
        let mut chosen = BTreeSet::new();
        while chosen.len() < seeds
            && let Some(target) = unprotected(random, &chosen)
        {
            chosen.insert(target);
            take(Contact { time_bits: 0, target, source: NOBODY });
        }

        let Some(imports) = timeline.imports else { return };
        let mut time = imports.period.from + random.exponential() / imports.rate;
        while time < imports.period.until.min(*until)
            && let Some(target) = unprotected(random, &BTreeSet::new())
        {
            let time_bits = time_mode.after(0.0, time, random).to_bits();
            take(Contact { time_bits, target, source: NOBODY });
            time += random.exponential() / imports.rate;
        }
    }
}
