//! A uniformly random pairing, made within the processor's cache.
//!
//! One shuffle of millions waits on memory at every step. Dealing them into piles at random, and then
//! shuffling each pile, gives the same distribution (Rao 1961, Sandelius 1962).

use rand::Rng;

/// About how many go into one pile, unless that would make too many piles.
const PILE: usize = 1 << 18;
const MAX_PILES: usize = 1 << 10;

/// Pairs the `count` things in `ends`, and gives each one's partner in turn. An odd one is its own.
pub(crate) fn at_random(
    ends: impl Iterator<Item = u32>,
    count: usize,
    random: &mut impl Rng,
) -> Vec<u32> {
    let piles = count.div_ceil(PILE).next_power_of_two().min(MAX_PILES);
    // This first says which pile each end goes to.
    let mut partners = Vec::with_capacity(count + 3);
    while partners.len() < count {
        let bits = random.next_u64();
        partners.extend([0, 16, 32, 48].map(|shift| (bits >> shift) as u32 & (piles as u32 - 1)));
    }
    partners.truncate(count);

    let mut next = vec![0; piles + 1];
    partners.iter().for_each(|&pile| next[pile as usize + 1] += 1);
    (0..piles).for_each(|pile| next[pile + 1] += next[pile]);
    let starts = next.clone();
    let mut dealt = vec![0; count];
    ends.enumerate().for_each(|(end, owner)| dealt[take(&mut next, partners[end])] = owner);

    exchange(&mut dealt, &starts, random);
    // Each pile is still in the order in which it was dealt.
    next = starts;
    partners.iter_mut().for_each(|partner| *partner = dealt[take(&mut next, *partner)]);
    partners
}

#[inline]
fn take(next: &mut [usize], pile: u32) -> usize {
    next[pile as usize] += 1;
    next[pile as usize] - 1
}

/// Swaps each stub with its partner, which is in the same pile unless one is left over for the next.
fn exchange(dealt: &mut [u32], starts: &[usize], random: &mut impl Rng) {
    let mut waiting: Vec<u32> = Vec::new();
    let mut odd = None;
    for &[start, end] in starts.array_windows().filter(|[start, end]| start < end) {
        waiting.clear();
        waiting.extend(0..(end - start) as u32);
        if let Some(earlier) = odd.take() {
            dealt.swap(earlier, start + any(&mut waiting, random));
        }
        if waiting.len() % 2 == 1 {
            odd = Some(start + any(&mut waiting, random));
        }
        while let Some(last) = waiting.pop() {
            dealt.swap(start + last as usize, start + any(&mut waiting, random));
        }
    }
}

/// Removes one at random. The bias of the choice is under its range over 2⁶⁴.
#[inline]
fn any(waiting: &mut Vec<u32>, random: &mut impl Rng) -> usize {
    let index = (u128::from(random.next_u64()) * waiting.len() as u128) >> 64;
    waiting.swap_remove(index as usize) as usize
}

#[test]
fn every_pairing_is_as_likely_across_piles() {
    use rand::SeedableRng;

    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let mut counts = std::collections::HashMap::<Vec<u32>, u32>::new();
    for _ in 0..150_000 {
        let piles: Vec<u32> = (0..5).map(|_| random.next_u32() % 3).collect();
        let mut order: Vec<u32> = (0..5).collect();
        order.sort_by_key(|&end| piles[end as usize]);
        let starts = [0, 1, 2, 3].map(|pile| piles.iter().filter(|&&own| own < pile).count());
        let mut dealt = order.clone();
        exchange(&mut dealt, &starts, &mut random);
        let mut partners = vec![0; 5];
        order.iter().zip(dealt).for_each(|(&end, partner)| partners[end as usize] = partner);
        *counts.entry(partners).or_default() += 1;
    }
    // Five ends have fifteen pairings, and each count has a standard error of 97.
    assert!(
        counts.len() == 15 && counts.values().all(|count| count.abs_diff(10_000) < 450),
        "{counts:?}"
    );
}
