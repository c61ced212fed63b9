use epigrowth_profile::Curve;

/// The cumulative hazard that one case exerts along an edge, under any strengths and isolation.
///
/// An edge transmits when this reaches its threshold. So one that a lockdown has spared can still transmit afterwards.
#[derive(Clone, Copy)]
pub(crate) struct Hazard<'a> {
    curve: &'a Curve<'a>,
    /// The parts of the curve that count. With none, all of it does as it is, unless the total is 0.
    stretches: &'a [Stretch],
    total: f64,
}

/// A part of a curve over which the strength is constant and positive.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    /// The curve's own hazard at the start.
    curve_from: f64,
    strength: f64,
    /// The hazard that has been exerted at the start, and at the end.
    from: f64,
    until: f64,
}

impl Stretch {
    /// Adds the stretches of a curve whose own hazard is `total`. Each of `ends` is its hazard at the end of a step
    /// of the strength, with the factor in that step.
    pub(super) fn fill(
        stretches: &mut Vec<Self>,
        ends: impl IntoIterator<Item = (f64, f64)>,
        total: f64,
    ) {
        let mut curve_from = 0.0;
        let mut from = 0.0;
        for (end, strength) in ends {
            if end > curve_from && strength > 0.0 {
                let until = from + strength * (end - curve_from);
                stretches.push(Self { curve_from, strength, from, until });
                from = until;
            }
            if end >= total {
                break;
            }
            curve_from = curve_from.max(end);
        }
    }
}

impl<'a> Hazard<'a> {
    /// The hazard of a curve on which no measure acts.
    #[inline]
    pub(crate) fn of(curve: &'a Curve<'a>) -> Self {
        Self { curve, stretches: &[], total: curve.total() }
    }

    pub(super) fn in_stretches(curve: &'a Curve<'a>, stretches: &'a [Stretch]) -> Self {
        Self { curve, stretches, total: stretches.last().map_or(0.0, |last| last.until) }
    }

    /// The mean number of contacts in all.
    #[inline]
    pub(crate) fn total(self) -> f64 {
        self.total
    }

    /// The time since infection at which the hazard reaches `hazard`, which is less than the total.
    #[inline(always)]
    pub(crate) fn time_at(self, mut hazard: f64) -> f64 {
        if let [earlier @ .., _] = self.stretches {
            let stretch = self.stretches[earlier.partition_point(|own| own.until <= hazard)];
            hazard = stretch.curve_from + (hazard - stretch.from) / stretch.strength;
        }
        self.curve.time_at(hazard)
    }
}
