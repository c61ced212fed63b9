//! Contacts that are still to come, in a radix heap over the bits of their times.
//!
//! It needs no scale of time, so it suits any delay. It gives up contacts in sorted batches, whose
//! people can be fetched from memory together.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;

/// The bits of a time that is 0 or more rise as the time does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Contact {
    pub(crate) time_bits: u64,
    pub(crate) target: u32,
    pub(crate) source: u32,
}

const DIGIT_BITS: usize = 8;
const DIGITS: usize = 1 << DIGIT_BITS;
const LEVELS: usize = 64 / DIGIT_BITS;
/// A bucket of up to this many is sorted, and a larger one is split.
const MAX_SORTED: usize = 1024;
/// A batch takes in further buckets until it has this many.
const MIN_BATCH: usize = 128;

#[derive(Debug, Default)]
pub(crate) struct Queue {
    /// Each contact lies at the highest digit in which it differs from `floor`, so these rise in time.
    buckets: Vec<Vec<Contact>>,
    /// A bit for each bucket that has anything in it.
    filled: [u64; LEVELS * DIGITS / 64],
    floor: u64,
    batch: Vec<Contact>,
    taken: usize,
    /// Contacts that were pushed after the batch was sorted, and come before its end.
    overtaking: BinaryHeap<Reverse<Contact>>,
    batch_end: u64,
}

impl Queue {
    pub(crate) fn new() -> Self {
        Self { buckets: vec![Vec::new(); LEVELS * DIGITS], ..Self::default() }
    }

    /// Adds a contact that is no earlier than the last one popped.
    #[inline]
    pub(crate) fn push(&mut self, contact: Contact) {
        if contact.time_bits < self.batch_end {
            self.overtaking.push(Reverse(contact));
        } else {
            self.put_in_bucket(contact);
        }
    }

    #[inline]
    fn put_in_bucket(&mut self, contact: Contact) {
        let level = ((contact.time_bits ^ self.floor) | 1).ilog2() as usize / DIGIT_BITS;
        let bucket = level * DIGITS + (contact.time_bits >> (level * DIGIT_BITS)) as usize % DIGITS;
        self.buckets[bucket].push(contact);
        self.filled[bucket / 64] |= 1 << (bucket % 64);
    }

    /// The next contact with a susceptible person, who is then infected. `prepare` sees each batch beforehand.
    #[inline]
    pub(crate) fn next_transmission(
        &mut self,
        infected: &mut FixedBitSet,
        prepare: impl Fn(&[Contact]),
    ) -> Option<Contact> {
        loop {
            while let Some(contact) = self.pop() {
                if !infected.put(contact.target as usize) {
                    return Some(contact);
                }
            }
            let batch = self.refill(|contact| !infected.contains(contact.target as usize));
            if batch.is_empty() {
                return None;
            }
            prepare(batch);
        }
    }

    /// The earliest contact, until the batch runs out.
    #[inline]
    pub(crate) fn pop(&mut self) -> Option<Contact> {
        let next = *self.batch.get(self.taken)?;
        if self.overtaking.peek().is_some_and(|Reverse(other)| other.time_bits < next.time_bits) {
            return self.overtaking.pop().map(|Reverse(contact)| contact);
        }
        self.taken += 1;
        Some(next)
    }

    /// Makes the next batch from the contacts that still `matter`. It is empty if there are none.
    pub(crate) fn refill(&mut self, matters: impl Fn(&Contact) -> bool) -> &[Contact] {
        self.batch.clear();
        self.taken = 0;
        while let Some(word) = self.filled.iter().position(|&word| word != 0) {
            let bucket = 64 * word + self.filled[word].trailing_zeros() as usize;
            let level = bucket / DIGITS;
            let size = self.buckets[bucket].len();
            // A batch that spans a long time would be overtaken by most of what follows it.
            if self.batch.len() >= MIN_BATCH || !self.batch.is_empty() && level >= LEVELS - 2 {
                break;
            }
            self.filled[word] &= !(1 << (bucket % 64));
            let mut contacts = std::mem::take(&mut self.buckets[bucket]);
            let shift = level * DIGIT_BITS;
            self.floor = contacts[0].time_bits >> shift << shift;
            if level == LEVELS - 1 || level > 0 && size > MAX_SORTED {
                contacts.into_iter().for_each(|contact| self.put_in_bucket(contact));
                continue;
            }
            let sorted = self.batch.len();
            keep(&mut contacts, &matters);
            self.batch.append(&mut contacts);
            self.batch[sorted..].sort_unstable_by_key(|contact| contact.time_bits);
            self.buckets[bucket] = contacts;
        }
        self.batch_end = self.batch.last().map_or(0, |last| last.time_bits);
        &self.batch
    }
}

/// As `Vec::retain`, but with no branch on a test that is as good as random.
#[inline]
fn keep(contacts: &mut Vec<Contact>, matters: impl Fn(&Contact) -> bool) {
    let mut kept = 0;
    for index in 0..contacts.len() {
        let contact = contacts[index];
        contacts[kept] = contact;
        kept += usize::from(matters(&contact));
    }
    contacts.truncate(kept);
}

#[test]
fn it_pops_what_a_binary_heap_does() {
    use epigrowth_profile::Chance;

    let delays: [fn(f64) -> f64; 4] =
        [|u| u, |u| (4.0 * u).floor(), |u| u.powi(60), |u| (1.0 / u).powi(9)];
    for delay in delays {
        let mut queue = Queue::new();
        let mut heap = BinaryHeap::new();
        let mut random = crate::Random::new(1, 0);
        let mut now = 0.0;
        let matters = |contact: &Contact| !contact.target.is_multiple_of(5);
        for step in 0.. {
            for target in (3 * step..3 * step + 3).filter(|_| step < 40_000) {
                let time_bits = f64::to_bits(now + delay(random.uniform()));
                let contact = Contact { time_bits, target, source: 0 };
                queue.push(contact);
                heap.extend(matters(&contact).then_some(Reverse(time_bits)));
            }
            let mut pops = std::iter::from_fn(|| {
                queue.pop().or_else(|| {
                    queue.refill(matters);
                    queue.pop()
                })
            });
            let popped = pops.find(matters).map(|contact| contact.time_bits);
            assert_eq!(popped, heap.pop().map(|Reverse(bits)| bits));
            let Some(bits) = popped else { break };
            now = f64::from_bits(bits);
        }
    }
}
