//! Profiles that are not Markov, on a network, against sums over cohorts in small steps of time.

use std::sync::Arc;

use epigrowth_profile::{Delay, Discrete, Histogram, TimeVarying, Weibull};
use epigrowth_system::{Calendar, Code, Imports, Intervention, Isolation, Period, System};

use crate::{assert_close, curve, entry, gamma, on_network, scheduled, strength, try_curve};

const SEEDS: f64 = 1e-3;
const DAYS: usize = 70;

/// A total with a mean of 0.7 and a dispersion of 0.5, under a lockdown and with isolation.
struct Cohorts {
    timing: Delay,
    strength: fn(f64) -> f64,
    /// Whether six cases in ten are isolated 4 days after infection, if that is from day 6 to day 30.
    isolates: bool,
    imports: f64,
}

impl Cohorts {
    /// The share infected by each day. Infections come at the ends of steps if they `are_rounded`, and else midway.
    fn by_day(&self, parts: usize, are_rounded: bool) -> Vec<f64> {
        let step = 1.0 / parts as f64;
        let escape = |spent: f64| (1.0 + 0.7 * spent / 0.5).powf(-0.5);
        let cdf: Vec<f64> =
            (0..=2 * parts * DAYS).map(|half| self.timing.cdf(half as f64 * step / 2.0)).collect();
        // Each cohort has the half step of its infection, its size, and the share of its total that it has spent.
        let mut cohorts = vec![(0, SEEDS, 0.0)];
        let mut transmitted = 0.0;
        let mut reached = SEEDS;
        let mut days = vec![SEEDS];
        for count in 1..=parts * DAYS {
            let time = count as f64 * step;
            let factor = (self.strength)(if are_rounded { time } else { time - step / 2.0 });
            for (born, size, spent) in &mut cohorts {
                let age = 2 * count - *born;
                let before = escape(*spent);
                *spent += factor * (cdf[age] - cdf[age.saturating_sub(2)]);
                let is_covered =
                    self.isolates && (6.0..30.0).contains(&(*born as f64 * step / 2.0 + 4.0));
                let late = ((age as f64 - 8.0 * parts as f64) / 2.0).clamp(0.0, 1.0);
                transmitted +=
                    *size * (before - escape(*spent)) * (1.0 - 0.6 * late * f64::from(is_covered));
            }
            let infected = |power: i32| {
                1.0 - (1.0 - SEEDS)
                    * (-self.imports * time.min(10.0)).exp()
                    * (1.0 + 3.0 * transmitted).powi(-power)
            };
            cohorts.push((2 * count - usize::from(!are_rounded), infected(3) - reached, 0.0));
            reached = infected(3);
            days.extend((count % parts == 0).then(|| infected(2)));
        }
        days
    }

    fn system(&self, lockdown: f64) -> System {
        let profile =
            TimeVarying::new(0.7, self.timing.clone()).unwrap().with_dispersion(0.5).unwrap();
        let imports =
            Some(Imports { period: Period { from: 0.0, until: 10.0 }, rate: 1e6 * self.imports });
        let calendar = Calendar { people: Some(1e6), imports, ..Calendar::default() };
        let isolation = Isolation::new(Discrete::constant(4.0).unwrap())
            .coverage(0.6 * f64::from(self.isolates));
        let schedule = [
            entry(12.0, 33.0, strength(lockdown)),
            entry(6.0, 30.0, Intervention::default().isolation(isolation)),
        ];
        scheduled(&System { calendar: Some(calendar.into()), ..on_network(profile) }, schedule)
    }
}

fn locked_down(time: f64) -> f64 {
    if (12.0..33.0).contains(&time) { 0.25 } else { 1.0 }
}

#[test]
fn a_smooth_timing_and_one_with_corners_agree_with_small_steps() {
    let timings = [
        Weibull::from_mean_sd(5.0, 2.0).unwrap().into(),
        gamma(3.0, 5.0).into(),
        Histogram::uniform(2.5, 6.25).unwrap().into(),
    ];
    for timing in timings {
        let cohorts = Cohorts { timing, strength: locked_down, isolates: true, imports: 1e-4 };
        let wave = curve(&cohorts.system(0.25), SEEDS).everyone;
        let [coarse, fine] = [16, 32].map(|parts| cohorts.by_day(parts, false));
        for day in 0..=DAYS {
            assert_close(
                wave.at(day as f64).cumulative,
                (4.0 * fine[day] - coarse[day]) / 3.0,
                1e-5,
            );
        }
    }
}

#[test]
fn strengths_that_change_daily_agree_with_small_steps() {
    let strength = |time: f64| 0.6 + 0.35 * (0.9 * time.floor()).cos();
    let cohorts =
        Cohorts { timing: gamma(3.0, 5.0).into(), strength, isolates: false, imports: 0.0 };
    let days = (0..DAYS as u32)
        .map(f64::from)
        .map(|day| entry(day, day + 1.0, crate::strength(strength(day))));
    let wave = curve(&scheduled(&cohorts.system(1.0), days), SEEDS).everyone;
    let [coarse, fine] = [16, 32].map(|parts| cohorts.by_day(parts, false));
    for day in 0..=DAYS {
        assert_close(wave.at(day as f64).cumulative, (4.0 * fine[day] - coarse[day]) / 3.0, 1e-5);
    }
}

#[test]
fn in_steps_a_contact_has_the_strength_of_the_time_that_it_is_rounded_to() {
    let days = Discrete::new(&[2.0, 3.0, 5.0], &[1.0, 2.0, 1.0]).unwrap();
    let cases = [
        (gamma(3.0, 5.0).into(), Some(1.0), 1e-4),
        (days.clone().into(), Some(1.0), 1e-4),
        (days.into(), None, 0.0),
    ];
    for (timing, step, imports) in cases {
        let cohorts = Cohorts { timing, strength: locked_down, isolates: false, imports };
        let mut system = cohorts.system(0.25);
        system.set_profile(Arc::clone(&system.profile), step).unwrap();
        let wave = curve(&system, SEEDS).everyone;
        for (day, expected) in cohorts.by_day(1, true).into_iter().enumerate() {
            assert_close(wave.at(day as f64).cumulative, expected, 1e-6);
        }
    }
}

/// With first cases too, the imports are rounded to a 32nd of a day.
#[test]
fn imports_at_any_time_pass_through_a_timing_of_exact_times() {
    let timing = Discrete::new(&[2.0, 3.0, 5.0], &[1.0, 2.0, 1.0]).unwrap().into();
    let system =
        Cohorts { timing, strength: locked_down, isolates: false, imports: 1e-4 }.system(0.25);
    let smooth = curve(&system, 0.0).everyone;
    let rounded = try_curve(&system, 1e-20, None).unwrap();
    assert!(rounded.notes.iter().any(|note| note.kind() == Code::FewerDigits));
    for day in (1..DAYS as u32).map(f64::from) {
        assert_close(rounded.everyone.at(day).cumulative, smooth.at(day).cumulative, 2e-2);
    }
}
