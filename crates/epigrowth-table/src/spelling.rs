//! Looks for names that were probably mistyped, and so split one person or place in two.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The first two of these different names that are alike.
pub fn twins<'a>(names: impl Iterator<Item = &'a str>) -> Option<[String; 2]> {
    // Sorting hashes takes less memory than keeping a second copy of every name.
    let hasher = RandomState::default();
    let mut sorted: Vec<(u64, &str)> =
        names.map(|name| (hasher.hash_one(folded(name)), name)).collect();
    sorted.sort_unstable();
    let alike = sorted.array_windows().filter_map(|&[(hash, name), (next_hash, next)]| {
        (hash == next_hash && are_alike(name, next)).then_some([name, next])
    });
    alike.min().map(|pair| pair.map(str::to_owned))
}

pub(crate) fn are_alike(one: &str, other: &str) -> bool {
    letters(one).eq(letters(other))
}

/// A name without its case, accents, spacing or last full stop.
pub fn folded(name: &str) -> String {
    letters(name).collect()
}

fn letters(name: &str) -> impl Iterator<Item = char> {
    let bare =
        name.trim_end_matches('.').nfkd().filter(|&c| !c.is_whitespace() && !is_combining_mark(c));
    bare.flat_map(char::to_lowercase)
}
