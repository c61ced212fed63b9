//! Layers of edges and of cliques that have a graph's mean degree, variance of degrees and clustering.
//!
//! A person's degree is their single edges, plus the other members of each of their cliques. Triangles are
//! tried first. Where people have too few edges to close so many triangles one by one, the cliques are larger.

use epigrowth_text::significant;

const LARGEST: u32 = 100;
const DIGITS: usize = 5;

/// The layers as a model file has them, unless no cliques are large enough.
pub(super) fn layers(mean: f64, variance: f64, clustering: f64) -> Option<String> {
    let closed_pairs = clustering * (variance + mean * mean - mean);
    let memberships = |size: u32| closed_pairs / f64::from((size - 1) * (size - 2));
    let edges = |size: u32| mean - memberships(size) * f64::from(size - 1);
    let size = (3..=LARGEST).find(|&size| edges(size) > -1e-9 * mean)?;
    let memberships = memberships(size);
    let edges = edges(size).max(0.0);

    // What whole numbers do not force on the two variances is shared between them by their means.
    let weight = f64::from(size - 1).powi(2);
    let forced = min_variance(edges) + weight * min_variance(memberships);
    let excess = (variance - forced).max(0.0) / (edges + weight * memberships);
    let law = |mean: f64| distribution(mean, min_variance(mean) + excess * mean);

    let name = if size == 3 { "triangles" } else { "cliques" };
    let cliques = format!(
        "[[layers]]\nname = \"{name}\"\nkind = \"cliques\"\nsize = {size}\nmemberships = {}\n",
        law(memberships)
    );
    if edges < 1e-6 * mean {
        return Some(cliques);
    }
    Some(format!(
        "[[layers]]\nname = \"edges\"\nkind = \"edges\"\ndegrees = {}\n\n{cliques}",
        law(edges)
    ))
}

fn min_variance(mean: f64) -> f64 {
    mean.fract() * (1.0 - mean.fract())
}

/// One with this mean and variance.
fn distribution(mean: f64, variance: f64) -> String {
    let written = |number: f64| significant(number, DIGITS);
    if variance > 1.001 * mean {
        let mean = written(mean);
        let variance = written(variance);
        return format!("{{ kind = \"negative-binomial\", mean = {mean}, variance = {variance} }}");
    }

    // It is a mixture of two laws with that mean: on the nearest whole numbers, and on two further out.
    let below = mean.floor();
    let above = below + 1.0;
    let reach = variance.sqrt().ceil() + 1.0;
    let lowest = (below - reach).max(0.0);
    let highest = above + reach;
    let widest = (mean - lowest) * (highest - mean);
    let wide = (variance - min_variance(mean)) / (widest - min_variance(mean));
    let at_highest = (mean - lowest) / (highest - lowest);
    let mut rows = vec![
        (lowest, wide * (1.0 - at_highest)),
        (below, (1.0 - wide) * (above - mean)),
        (above, (1.0 - wide) * (mean - below)),
        (highest, wide * at_highest),
    ];
    if lowest == below {
        let (_, weight) = rows.remove(0);
        rows[0].1 += weight;
    }
    rows.retain(|&(_, weight)| weight > 1e-9);
    let degrees: Vec<String> = rows.iter().map(|(degree, _)| degree.to_string()).collect();
    let weights: Vec<String> = rows.iter().map(|&(_, weight)| written(weight)).collect();
    format!(
        "{{ kind = \"table\", degrees = [{}], weights = [{}] }}",
        degrees.join(", "),
        weights.join(", ")
    )
}
