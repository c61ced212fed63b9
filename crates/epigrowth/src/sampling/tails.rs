//! Finds the results whose variance may be infinite, for which any standard error would mislead.

use epigrowth_monte_carlo::{Measure, REPLICATES};
use epigrowth_profile::Fineness;

use super::assessment::Assessment;
use super::sample::Sample;
use crate::{Contacts, Model, Note, Quantity};

/// Each result that discounts some contacts, with the rate at which it does.
const DISCOUNTS: [(Quantity, Contacts, Quantity); 5] = [
    (Quantity::GrowthRate, Contacts::First, Quantity::GrowthRate),
    (Quantity::ApparentR0, Contacts::First, Quantity::GrowthRate),
    (Quantity::ApparentR0, Contacts::All, Quantity::GrowthRate),
    (Quantity::ApproximateGrowthRate, Contacts::All, Quantity::ApproximateGrowthRate),
    (Quantity::HomogeneousGrowthRate, Contacts::All, Quantity::HomogeneousGrowthRate),
];

/// Those results, with a note for each reason.
pub(super) fn doubts(
    model: &Model,
    sample: &Sample<'_>,
    found: &Assessment,
) -> Vec<(Vec<Quantity>, Note)> {
    let rests_on_tail = |&(_, of, rate): &(_, _, _)| {
        found.values[rate] < 0.0 && is_wild(model, sample, found, of, found.values[rate])
    };
    let declines: Vec<Quantity> =
        DISCOUNTS.into_iter().filter(rests_on_tail).map(|(quantity, ..)| quantity).collect();

    let is_lopsided = is_lopsided(&found.pooled, sample.points * REPLICATES as u64);
    let counts_all = |quantity: &Quantity| {
        quantity.block() == "homogeneous"
            || matches!(quantity, Quantity::ApparentR0 | Quantity::ApproximateGrowthRate)
    };
    let lopsided = Quantity::all().filter(counts_all).filter(|_| is_lopsided).collect();
    let all = [(declines, Note::wild_decline()), (lopsided, Note::few_curves_dominate())];
    all.into_iter().filter(|(quantities, _)| !quantities.is_empty()).collect()
}

/// Whether the most infectious people matter too much for a sample of this size.
fn is_lopsided(pooled: &Measure, curves: u64) -> bool {
    let (heaviest, root) = (pooled.heaviest(), (curves as f64).sqrt());
    let [top @ .., threshold] = &heaviest[..heaviest.len().min(root as usize + 1)] else {
        return false;
    };
    // Hill's estimate of the tail's shape. The variance is infinite from 1/2, and intervals fail well before.
    let shape = top.iter().map(|mass| (mass / threshold).ln()).sum::<f64>() / top.len() as f64;
    shape > 0.35 || heaviest[0] > 2.0 * root * pooled.mass(Contacts::All)
}

/// Whether e^(-rate t) may have an infinite second moment over these contacts.
fn is_wild(
    model: &Model,
    sample: &Sample<'_>,
    found: &Assessment,
    of: Contacts,
    rate: f64,
) -> bool {
    if model.profile.is_exact() {
        return !model
            .transform(of)
            .is_ok_and(|exact| exact.abscissa().admits((2.0 * rate).into()));
    } else if model
        .profile
        .sampler(Fineness::default())
        .is_ok_and(|sampler| sampler.has_heavy_tail())
    {
        return true;
    }
    // Where the variance is just infinite, some 0.8 / √n of K lies beyond the last of n curves.
    let mut ends: Vec<f64> =
        sample.replicates.iter().map(|replicate| replicate.span()[1]).collect();
    let usual_end = *ends.select_nth_unstable_by(REPLICATES / 2, f64::total_cmp).1;
    let last = found.pooled.span()[1];
    let beyond = |start: f64| {
        found
            .pooled
            .atoms(of)
            .filter(|&(time, _)| time >= start)
            .map(|(time, mass)| mass * (rate * (last - time)).exp())
            .sum::<f64>()
    };
    beyond(usual_end) > beyond(0.0) * 0.6 / (sample.points as f64).sqrt()
}
