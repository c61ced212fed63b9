//! The numbers, one for each person, whose means decide the results.

use epigrowth_monte_carlo::Measure;
use epigrowth_profile::Contacts;

use super::numbers::Numbers;
use crate::mixing::Mixing;
use crate::quantity::Quantity;
use crate::view::SystemView;

/// A sum over the contacts that infect in one of the two epidemics.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Score {
    pub(super) mixing: Mixing,
    pub(super) weight: Weight,
}

/// What a contact counts for, by its time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Weight {
    One,
    /// How long after this mean time the contact comes.
    Lateness(f64),
    /// e^(-rate × time), for this rate.
    Discount(f64),
}

impl Score {
    /// The scores that the results in `values` rest on.
    pub(super) fn all(view: SystemView<'_>, values: Numbers) -> Vec<Self> {
        let mut scores = Vec::new();
        for mixing in [view.own(), Mixing::Homogeneous] {
            let mean = values[Quantity::GenerationTime.under(mixing)];
            scores.push(Self { mixing, weight: Weight::One });
            scores.push(Self { mixing, weight: Weight::Lateness(mean) });
        }
        let results = Quantity::overall().filter(|quantity| quantity.block().is_in(&view));
        for &(mixing, rate) in results.flat_map(Quantity::discounts) {
            scores.push(Self { mixing, weight: Weight::Discount(values[rate]) });
        }
        let is_first = |(index, score): &(usize, &Self)| !scores[..*index].contains(score);
        let distinct = scores.iter().enumerate().filter(is_first).map(|(_, score)| *score);
        distinct.filter(|score| score.weight.of(0.0).is_finite()).collect()
    }

    /// The mean of each score over the people in `measure`.
    pub(super) fn means(scores: &[Self], measure: &Measure) -> Vec<f64> {
        let mut means = vec![0.0; scores.len()];
        for contacts in [Contacts::First, Contacts::All] {
            let atoms: Vec<(f64, f64)> = measure.atoms(contacts).collect();
            for (score, mean) in scores.iter().zip(&mut means) {
                if score.mixing.contacts() == contacts {
                    *mean = atoms.iter().map(|&(time, mass)| mass * score.weight.of(time)).sum();
                }
            }
        }
        means
    }
}

impl Weight {
    fn of(self, time: f64) -> f64 {
        match self {
            Self::One => 1.0,
            Self::Lateness(mean) => time - mean,
            Self::Discount(rate) => (-rate * time).exp(),
        }
    }
}
