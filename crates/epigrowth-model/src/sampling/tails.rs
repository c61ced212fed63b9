//! Finds the results whose variance may be infinite, for which any standard error would mislead.

use epigrowth_profile::Contacts;
use epigrowth_system::{Code, Error, Note};

use super::extremes::Extremes;
use super::numbers::Numbers;
use super::sample::Sample;
use super::score::{Score, Weight};
use crate::mixing::Mixing;
use crate::quantity::Quantity;
use crate::view::SystemView;

/// Some such results, and the reason.
pub(super) struct Doubt {
    pub(super) quantities: Vec<Quantity>,
    pub(super) note: Note,
}

pub(super) fn doubts(sample: &Sample, values: Numbers) -> Result<Vec<Doubt>, Error> {
    let scores: Vec<Score> = Score::all(sample.view(), values).into_iter().map(tested).collect();
    let extremes = Extremes::of_each(&scores, sample).map_err(Error::of_sampling)?;
    let diverges = |mixing, weight, power| {
        let score = tested(Score { mixing, weight });
        extremes.iter().any(|each| each.score == score && each.diverges(power))
    };

    let is_wild_decline = |&(mixing, rate): &(Mixing, Quantity)| {
        let rate = values[rate];
        rate < 0.0
            && (has_long_tail(sample, mixing, rate) || diverges(mixing, Weight::Discount(rate), 1))
    };
    let declines = Doubt::about(
        |quantity| quantity.discounts().iter().any(is_wild_decline),
        Note::new(
            Code::InfiniteVariance,
            "A decline magnifies the latest contacts, of which a sample has too few. The rates of \
             decline that have no standard error may be far off, or may not exist.",
        ),
    );

    let is_lopsided = is_lopsided(sample) || diverges(Mixing::Homogeneous, Weight::One, 2);
    let lopsided = Doubt::about(
        |quantity| is_lopsided && counts_every_contact(quantity, sample.view()),
        Note::new(
            Code::InfiniteVariance,
            "A few people make much of the sample's contacts, so results that count every contact \
             have no standard error, and may be far off. More samples may help.",
        ),
    );

    let is_wild_mean = |quantity: Quantity, mixing: Mixing| {
        quantity == Quantity::GenerationTime.under(mixing)
            && !lopsided.quantities.contains(&quantity)
            && diverges(mixing, Weight::Lateness(values[quantity]), 2)
    };
    let late = Doubt::about(
        |quantity| {
            is_wild_mean(quantity, Mixing::Network) || is_wild_mean(quantity, Mixing::Homogeneous)
        },
        Note::new(
            Code::InfiniteVariance,
            "A few people make their contacts very late, and a sample has too few of them. A \
             generation time that has no standard error may be far too short.",
        ),
    );
    Ok([declines, lopsided, late]
        .into_iter()
        .filter(|doubt| !doubt.quantities.is_empty())
        .collect())
}

impl Doubt {
    fn about(is_doubted: impl Fn(Quantity) -> bool, note: Note) -> Self {
        Self { quantities: Quantity::overall().filter(|&each| is_doubted(each)).collect(), note }
    }
}

/// The score that tells whether this one has a variance. The square of a discount is that at twice the rate.
fn tested(score: Score) -> Score {
    match score.weight {
        Weight::Discount(rate) => Score { weight: Weight::Discount(2.0 * rate), ..score },
        Weight::One | Weight::Lateness(_) => score,
    }
}

fn counts_every_contact(quantity: Quantity, view: SystemView<'_>) -> bool {
    view.counts_every_contact(quantity.mixing(view.own()))
        || quantity.discounts().iter().any(|&(mixing, _)| mixing == Mixing::Homogeneous)
}

/// Whether the most infectious people matter too much for a sample of this size.
fn is_lopsided(sample: &Sample) -> bool {
    let pooled = &sample.as_planned.pooled;
    let heaviest = pooled.heaviest();
    let root = (sample.curves() as f64).sqrt();
    let [top @ .., threshold] = &heaviest[..heaviest.len().min(root as usize + 1)] else {
        return false;
    };
    // Hill's estimate of the tail's shape. The variance is infinite from 1/2, and intervals fail well before.
    let shape = top.iter().map(|mass| (mass / threshold).ln()).sum::<f64>() / top.len() as f64;
    shape > 0.35 || heaviest[0] > 2.0 * root * pooled.mass(Contacts::All)
}

/// Whether the profile itself says that K(2 × rate) may diverge, however far out that would show.
fn has_long_tail(sample: &Sample, mixing: Mixing, rate: f64) -> bool {
    let system = &sample.problem.system;
    if !system.profile.is_exact() {
        return sample.problem.sampler_is(|sampler| sampler.has_heavy_tail());
    }
    // A stub whose partner changes yields for as long as any contact is made.
    let mixing = if system.is_exact() { mixing } else { Mixing::Homogeneous };
    let exact = sample.problem.view().kernel(mixing).per_stub();
    !exact.is_ok_and(|exact| exact.abscissa().admits((2.0 * rate).into()))
}
