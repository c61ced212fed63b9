//! What some outbreaks showed, as times in narrow bins.

use foldhash::HashMap;

/// The outbreaks of one replicate, or of a part of one.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    /// For each pair, how often the first case was expected to have a contact with the target.
    direct_contacts: Vec<f64>,
    /// The bins of times, in the order of their keys.
    bins: Vec<(Key, Moments)>,
}

/// A time that is worth keeping.
#[derive(Clone, Copy)]
pub(super) enum Event {
    /// The target was infected by way of others, before a direct contact.
    Sooner,
    /// A direct contact came, after the target was infected by way of others.
    Overtaken,
    /// The target was infected by way of others, and had no direct contact.
    Alone,
}

/// A tally while it is being made.
pub(super) struct Counter {
    /// The bins that were last used, each at an index that its key decides. That spares most searches of the others.
    recent: Box<[(Key, Moments); RECENT]>,
    others: HashMap<Key, Moments>,
}

/// The pair, the event, and the leading bits of the time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Key(u64);

/// The count of the times in a bin, and the sums of their positions in it, and of the squares of those.
type Moments = [f64; 3];

/// How many of a time's lowest bits give its position within its bin. That leaves 16 bins to an octave.
const POSITION_BITS: u32 = 48;
const RECENT: usize = 1024;
const BIN_BITS: u32 = u64::BITS - POSITION_BITS;

impl Key {
    fn new(pair: usize, event: Event, time: f64) -> Self {
        Self(Self::series(pair, event) << BIN_BITS | time.to_bits() >> POSITION_BITS)
    }

    fn series(pair: usize, event: Event) -> u64 {
        4 * pair as u64 + event as u64
    }

    /// The time at this position in its bin.
    fn time_at(self, position: f64) -> f64 {
        let start = f64::from_bits(self.0 << POSITION_BITS);
        let end = f64::from_bits((self.0 + 1) << POSITION_BITS);
        start + position * (end - start)
    }
}

impl Counter {
    pub(super) fn new() -> Self {
        Self { recent: Box::new([(Key(0), [0.0; 3]); RECENT]), others: HashMap::default() }
    }

    /// A time at infinity is left out.
    #[inline]
    pub(super) fn count(&mut self, pair: usize, event: Event, time: f64) {
        let key = Key::new(pair, event, time);
        let entry = &mut self.recent[(key.0 + 341 * (key.0 >> BIN_BITS)) as usize % RECENT];
        if entry.0 != key {
            add(&mut self.others, std::mem::replace(entry, (key, [0.0; 3])));
        }
        let bits = (time.to_bits() & ((1 << POSITION_BITS) - 1)) as i64;
        let position = bits as f64 / (1_u64 << POSITION_BITS) as f64;
        let (_, [count, sum, squares]) = entry;
        *count += 1.0;
        *sum += position;
        *squares += position * position;
    }

    pub(super) fn finish(mut self, direct_contacts: Vec<f64>) -> Tally {
        self.recent.iter().for_each(|&bin| add(&mut self.others, bin));
        Tally::new(direct_contacts, self.others)
    }
}

fn add(bins: &mut HashMap<Key, Moments>, (key, moments): (Key, Moments)) {
    if moments[0] > 0.0 && key.time_at(0.0).is_finite() {
        let sums = bins.entry(key).or_default();
        sums.iter_mut().zip(moments).for_each(|(sum, moment)| *sum += moment);
    }
}

impl Tally {
    fn new(direct_contacts: Vec<f64>, bins: HashMap<Key, Moments>) -> Self {
        let mut bins: Vec<_> = bins.into_iter().collect();
        bins.sort_unstable_by_key(|&(key, _)| key);
        Self { direct_contacts, bins }
    }

    /// Adds more outbreaks in the same clique.
    pub fn add(&mut self, other: Self) {
        *self = if self.direct_contacts.is_empty() { other } else { Self::sum([&*self, &other]) };
    }

    pub(super) fn sum<'a>(tallies: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut direct_contacts = Vec::new();
        let mut bins = HashMap::default();
        for tally in tallies {
            direct_contacts.resize(tally.direct_contacts.len().max(direct_contacts.len()), 0.0);
            let counts = direct_contacts.iter_mut().zip(&tally.direct_contacts);
            counts.for_each(|(sum, count)| *sum += count);
            tally.bins.iter().for_each(|&bin| add(&mut bins, bin));
        }
        Self::new(direct_contacts, bins)
    }

    pub(super) fn direct_contacts(&self, pair: usize) -> f64 {
        self.direct_contacts.get(pair).copied().unwrap_or(0.0)
    }

    /// Times and counts that have the mean and the variance of each bin.
    pub(super) fn times(&self, pair: usize, event: Event) -> impl Iterator<Item = (f64, f64)> {
        let series = Key::series(pair, event);
        let start_of = |series| self.bins.partition_point(|(key, _)| key.0 >> BIN_BITS < series);
        self.bins[start_of(series)..start_of(series + 1)].iter().flat_map(|&(key, moments)| {
            let [count, sum, squares] = moments;
            let mean = sum / count;
            let deviation = (squares / count - mean * mean).max(0.0).sqrt();
            [mean - deviation, mean + deviation]
                .map(|position| (key.time_at(position), count / 2.0))
        })
    }
}
