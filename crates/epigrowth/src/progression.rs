/// Evenly spaced numbers, each as near as can be to the decimal that a person would write.
///
/// Adding 0.1 three times gives 0.30000000000000004. Working in whole tenths gives 0.3.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Progression {
    /// The ends, times `power`.
    ends: [f64; 2],
    steps: f64,
    power: f64,
}

impl Progression {
    /// The one that goes from `from` to `to` in `steps` steps, and on beyond.
    pub(crate) fn new(from: f64, to: f64, steps: u64) -> Self {
        let makes_whole =
            |power: &f64| [from, to].iter().all(|end| (end * power).round() / power == *end);
        let (ends, power) = match (0..12).map(|digits| 10.0_f64.powi(digits)).find(makes_whole) {
            Some(power) => ([from, to].map(|end| (end * power).round()), power),
            None => ([from, to], 1.0),
        };
        Self { ends, steps: steps.max(1) as f64, power }
    }

    pub(crate) fn at(self, index: u64) -> f64 {
        let ([from, to], done) = (self.ends, index as f64);
        match self.steps - done {
            _ if index == 0 => from / self.power,
            0.0 => to / self.power,
            left => (from * left + to * done) / (self.steps * self.power),
        }
    }
}

#[test]
fn decimals_stay_short() {
    let values = |from, to, steps| {
        (0..=steps).map(|i| Progression::new(from, to, steps).at(i)).collect::<Vec<_>>()
    };
    assert_eq!(values(0.1, 0.7, 6), [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]);
    assert_eq!(values(0.15, -0.15, 2), [0.15, 0.0, -0.15]);
    assert_eq!(Progression::new(0.0, 0.1, 1).at(33), 3.3);
}
