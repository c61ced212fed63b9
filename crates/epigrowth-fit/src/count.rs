use nalgebra::DVector;

/// The cases at one time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Count {
    /// When they were counted.
    pub time: f64,
    /// How many there were: 0 or more. If some are hidden, this is the middle of their range.
    pub cases: f64,
    /// By how much hidden counts, such as `<5`, may put `cases` out either way.
    pub slack: f64,
    /// The length of the stretch that they came in, which ends at `time`. Only its ratios matter,
    /// unless the spans differ.
    pub span: f64,
    /// Counts in one group, such as a weekday, share a level.
    pub group: u8,
}

/// The logarithm of a count's mean, but for the level of its group, and the slope of that in the rate.
#[derive(Clone, Copy)]
pub(crate) struct LnGrowth {
    pub(crate) value: f64,
    pub(crate) slope: f64,
}

impl Count {
    /// A count with a span of 1, in group 0.
    pub fn new(time: f64, cases: f64) -> Self {
        Self { time, cases, slack: 0.0, span: 1.0, group: 0 }
    }

    /// The sum of some counts, in group 0. If there are gaps between them, it is centred as they are.
    pub fn sum(counts: &[Self]) -> Self {
        let span: f64 = counts.iter().map(|count| count.span).sum();
        let middle = counts.iter().map(|count| count.span * count.middle()).sum::<f64>() / span;
        let cases = counts.iter().map(|count| count.cases).sum();
        let slack = counts.iter().map(|count| count.slack).sum();
        Self { time: middle + span / 2.0, cases, slack, span, group: 0 }
    }

    /// From the start of the first of some counts to the end of the last.
    pub fn time_covered(counts: &[Self]) -> f64 {
        let ends = counts.first().zip(counts.last());
        ends.map_or(0.0, |(first, last)| last.time - first.time + first.span)
    }

    /// The middle of the stretch of time that it covers.
    pub fn middle(self) -> f64 {
        self.time - self.span / 2.0
    }

    /// Its cases per unit of time.
    pub(crate) fn incidence(self) -> f64 {
        self.cases / self.span
    }

    /// ln ∫ e^(rate × (t - origin)) dt over its span, and the slope of that in the rate.
    pub(crate) fn ln_growth(self, rate: f64, origin: f64) -> LnGrowth {
        let middle = self.time - origin - self.span / 2.0;
        let half = rate * self.span / 2.0;
        // These are ln(sinh x / x) and coth x - 1 / x, which cancel near 0.
        let (excess, slope) = match half.abs() {
            ..1e-3 => (half * half / 6.0, half / 3.0 - half.powi(3) / 45.0),
            size => (
                size + (-(-2.0 * size).exp_m1() / (2.0 * size)).ln(),
                1.0 / half.tanh() - 1.0 / half,
            ),
        };
        LnGrowth {
            value: self.span.ln() + rate * middle + excess,
            slope: middle + slope * self.span / 2.0,
        }
    }
}

/// A column with the `value` of each of the `counts`.
pub(crate) fn by_count(counts: &[Count], value: impl Fn(&Count) -> f64) -> DVector<f64> {
    DVector::from_iterator(counts.len(), counts.iter().map(value))
}

#[test]
fn two_spans_add_up_to_one_of_twice_the_length() {
    for rate in [-3.0, 1e-9, 1.9e-3, 0.4] {
        let growth = |time, span| Count { span, ..Count::new(time, 0.0) }.ln_growth(rate, 2.0);
        let first = growth(5.0, 1.0);
        let second = growth(6.0, 1.0);
        let both = growth(6.0, 2.0);
        assert!(((first.value.exp() + second.value.exp()).ln() - both.value).abs() < 1e-12);
        let weighted_slope = |part: LnGrowth| (part.value - both.value).exp() * part.slope;
        assert!((weighted_slope(first) + weighted_slope(second) - both.slope).abs() < 1e-12);
    }
}
