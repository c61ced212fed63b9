use crate::Period;

/// A factor on hazards that changes in steps, from time 0 on.
#[derive(Clone, Debug, PartialEq)]
pub struct Strength {
    /// When each step starts, rising from 0. No step has the value of the one before.
    starts: Vec<f64>,
    values: Vec<f64>,
    /// The integral up to the start of each step.
    integrals: Vec<f64>,
}

impl Default for Strength {
    fn default() -> Self {
        Self::of_steps([])
    }
}

impl Strength {
    /// The factor that is 1 until the first of these times, and then has the value beside each. The times must not fall.
    pub fn of_steps(steps: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let mut kept = vec![(0.0, 1.0)];
        for (time, value) in steps.into_iter().filter(|(time, _)| *time < f64::INFINITY) {
            let time = time.max(0.0);
            kept.pop_if(|(last, _)| *last == time);
            if kept.last().is_none_or(|&(_, last)| last != value) {
                kept.push((time, value));
            }
        }
        let add = |sum: &mut f64, &[(start, value), (end, _)]: &[(f64, f64); 2]| {
            *sum += value * (end - start);
            Some(*sum)
        };
        let integrals = [0.0].into_iter().chain(kept.array_windows().scan(0.0, add)).collect();
        let (starts, values) = kept.into_iter().unzip();
        Self { starts, values, integrals }
    }

    /// The factor that has this `value` during a period, and is otherwise 1.
    pub fn during(period: Period, value: f64) -> Self {
        Self::of_steps([(period.from, value), (period.until, 1.0)])
    }

    /// The product of two factors.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        let mut starts = [&self.starts[..], &other.starts].concat();
        starts.sort_by(f64::total_cmp);
        Self::of_steps(starts.into_iter().map(|time| (time, self.at(time) * other.at(time))))
    }

    /// The factor at a time. At a change it is the new one.
    pub fn at(&self, time: f64) -> f64 {
        self.values[self.step_at(time)]
    }

    /// The integral of the factor from 0 to a time.
    pub fn integral(&self, time: f64) -> f64 {
        let step = self.step_at(time);
        self.integrals[step] + self.values[step] * (time - self.starts[step])
    }

    /// The times after 0 at which the factor changes, in order.
    pub fn changes(&self) -> &[f64] {
        &self.starts[1..]
    }

    /// The period and the value of each step, from the one that `time` lies in.
    pub fn steps_from(&self, time: f64) -> impl Iterator<Item = (Period, f64)> {
        (self.step_at(time)..self.starts.len()).map(|step| {
            let until = self.starts.get(step + 1).copied().unwrap_or(f64::INFINITY);
            (Period { from: self.starts[step], until }, self.values[step])
        })
    }

    fn step_at(&self, time: f64) -> usize {
        self.starts.partition_point(|&start| start <= time).saturating_sub(1)
    }
}
