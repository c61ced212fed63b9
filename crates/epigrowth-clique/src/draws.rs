//! The times of an outbreak in a clique, from a sample of outbreaks.
//!
//! Most of a target's transform is known exactly: that of a direct contact from the first case, and the
//! chance of being infected at all. Draws give only what is left, which is when the others get there first,
//! and when they get there alone. The sample is kept as times, so it serves every z.

mod curves;
mod outbreaks;
mod tally;
mod transmissions;

use epigrowth_lotka_euler::{Abscissa, Argument, Error, ExponentialSum, Method, Point, Transform};
use epigrowth_profile::Masses;

pub use self::curves::Curves;
pub use self::outbreaks::ShortestPaths;
use self::tally::Event;
pub use self::tally::Tally;
pub use self::transmissions::Transmissions;

/// Outbreaks in one clique, in independent replicates. With none, the times are only rough.
#[derive(Clone, Debug, Default)]
pub struct Draws {
    replicates: Vec<Tally>,
    pooled: Tally,
}

impl Draws {
    /// The sample with these replicates.
    pub fn new(replicates: Vec<Tally>) -> Self {
        Self { pooled: Tally::sum(&replicates), replicates }
    }

    /// The transform of the time at which a pair's target is infected.
    ///
    /// `direct` is that of the first contact along their edge, which comes with `direct_chance`, and the target
    /// is infected in one way or another with `chance`.
    /// Every drawn time is multiplied by `stretch`, and the replicate `twice`, if any, counts twice.
    pub fn transform<'a>(
        &self,
        pair: usize,
        direct: Box<dyn Transform + 'a>,
        chances: [f64; 2],
        stretch: f64,
        twice: Option<usize>,
    ) -> impl Transform + use<'a> {
        let twice = twice.and_then(|replicate| self.replicates.get(replicate));
        let tallies: Vec<&Tally> = [&self.pooled].into_iter().chain(twice).collect();
        let Corrections { added, removed, unseen } =
            Corrections::of(&tallies, pair, chances, stretch);
        let ln_unseen =
            if unseen > 0.0 { unseen.ln() - 2.0 * chances[0].ln() } else { f64::NEG_INFINITY };
        Corrected {
            direct,
            added_at_zero: added
                .iter()
                .filter(|[time, ..]| *time == 0.0)
                .map(|[_, mass, _]| mass)
                .sum(),
            added: ExponentialSum::from_terms(added.into_iter()),
            removed: ExponentialSum::from_terms(removed.into_iter()),
            ln_unseen,
        }
    }

    /// What the other members add to the times of a pair's direct contact, as in [`transform`](Self::transform): by the
    /// whole sample, and then by each of so many `batches` of its replicates.
    ///
    /// The direct contacts that they overtake have negative masses. Cases that no outbreak showed come at `usual_time`.
    pub fn indirect_times(
        &self,
        pair: usize,
        chances: [f64; 2],
        stretch: f64,
        usual_time: f64,
        batches: usize,
    ) -> Vec<Masses> {
        let masses = |tallies: &[&Tally]| {
            let Corrections { added, removed, unseen } =
                Corrections::of(tallies, pair, chances, stretch);
            let added = added.into_iter().map(|[time, mass, _]| (time, mass));
            let removed = removed.into_iter().map(|[time, mass, _]| (time, -mass));
            let (times, masses) =
                added.chain(removed).chain((unseen > 0.0).then_some((usual_time, unseen))).unzip();
            Masses { times, masses }
        };
        let replicates: Vec<&Tally> = self.replicates.iter().collect();
        let size = replicates.len() / batches;
        let of_batches = (0..batches).map(|batch| masses(&replicates[batch * size..][..size]));
        [masses(&[&self.pooled])].into_iter().chain(of_batches).collect()
    }
}

/// How the other members change the time of a direct contact, as terms of an [`ExponentialSum`].
struct Corrections {
    added: Vec<[f64; 3]>,
    removed: Vec<[f64; 3]>,
    /// The chance of an indirect case, if no outbreak had one.
    unseen: f64,
}

impl Corrections {
    fn of(
        tallies: &[&Tally],
        pair: usize,
        [direct_chance, chance]: [f64; 2],
        stretch: f64,
    ) -> Self {
        let times = |event| tallies.iter().flat_map(move |tally| tally.times(pair, event));
        let direct_contacts: f64 = tallies.iter().map(|tally| tally.direct_contacts(pair)).sum();
        let indirect_cases: f64 = times(Event::Alone).map(|(_, count)| count).sum();
        let indirect_chance = (chance - direct_chance).max(0.0);
        let weighted = |event, weight: f64| {
            times(event).map(move |(time, count)| [stretch * time, weight * count, 0.0])
        };
        let per_contact = direct_chance / direct_contacts;
        let alone = weighted(Event::Alone, indirect_chance / indirect_cases);
        Self {
            added: weighted(Event::Sooner, per_contact).chain(alone).collect(),
            removed: weighted(Event::Overtaken, per_contact).collect(),
            unseen: if indirect_cases == 0.0 { indirect_chance } else { 0.0 },
        }
    }
}

/// The transform of a direct contact, with what the other members change.
struct Corrected<'a> {
    direct: Box<dyn Transform + 'a>,
    added: ExponentialSum,
    added_at_zero: f64,
    removed: ExponentialSum,
    /// Where no outbreak had an indirect case, those take the time of two contacts, with this weight.
    ln_unseen: f64,
}

impl Transform for Corrected<'_> {
    fn abscissa(&self) -> Abscissa {
        self.direct.abscissa()
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        let direct = self.direct.at(z)?;
        let unseen = direct.times(direct).scaled(self.ln_unseen);
        let whole = direct.plus(unseen).plus(self.added.at(z.value()).point());
        let removed = self.removed.at(z.value()).point();
        if removed.is_zero() || whole.is_infinite() {
            return Ok(whole);
        }
        let lost = (removed.ln_value() - whole.ln_value()).exp();
        if lost >= 1.0 {
            return Err(Error::Evaluation(
                "the decline magnifies the latest contacts in a clique, of which a sample has too few".into(),
            ));
        }
        let mean = (whole.mean() - lost * removed.mean()) / (1.0 - lost);
        Ok(Point::new(whole.ln_value() + (-lost).ln_1p(), mean, 0.0).with_unknown_variance())
    }

    fn at_infinity(&self) -> f64 {
        let direct = self.direct.at_infinity();
        direct + (self.ln_unseen + 2.0 * direct.ln()).exp() + self.added_at_zero
    }

    fn method(&self) -> Method {
        self.direct.method()
    }
}
