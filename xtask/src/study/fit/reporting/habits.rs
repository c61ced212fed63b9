//! The ways in which agencies turn daily cases into the counts that they publish.

use anyhow::Result;
use epigrowth::fit::Counts;
use rand::{Rng, RngExt};

use crate::study::fit::DAYS;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Habit {
    Clean,
    Weekdays,
    RandomDays,
    TurnsWeekly,
    QuietWeekends,
    Backlog,
    Late,
    Imported,
    Hidden,
}

/// The chance of a report on each day, for those that come on random days.
const REPORTED: f64 = 0.4;
/// The daily cases at which reports turn weekly, or a backlog comes.
const MIDWAY: f64 = 100.0;
/// The daily cases at which a series with late reports ends.
const LAST: f64 = 1000.0;
/// The mean delay of those reports, in days.
const DELAY: f64 = 2.5;
const CLUSTER: [f64; 5] = [4.0, 15.0, 40.0, 20.0, 6.0];

impl Habit {
    pub(super) const ALL: [Self; 9] = [
        Self::Clean,
        Self::Weekdays,
        Self::RandomDays,
        Self::TurnsWeekly,
        Self::QuietWeekends,
        Self::Backlog,
        Self::Late,
        Self::Imported,
        Self::Hidden,
    ];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Clean => "every day",
            Self::Weekdays => "no reports at weekends",
            Self::RandomDays => "reports on 4 random days in 10",
            Self::TurnsWeekly => "daily reports that turn weekly",
            Self::QuietWeekends => "half of a weekend's cases on Monday",
            Self::Backlog => "a backlog of ten days' cases",
            Self::Late => "late reports, while cases still grow",
            Self::Imported => "an imported cluster at the start",
            Self::Hidden => "counts below 5 hidden",
        }
    }

    /// Those of the notes that tell of it. For counts that need none, they are false alarms.
    pub(super) fn codes(self) -> &'static [&'static str] {
        match self {
            Self::Weekdays | Self::RandomDays | Self::TurnsWeekly => &["batches"],
            Self::QuietWeekends => &["weekly-rhythm"],
            Self::Backlog => &["backlog"],
            Self::Late => &["incomplete"],
            Self::Hidden => &["hidden-counts"],
            Self::Clean | Self::Imported => &["batches", "backlog", "incomplete"],
        }
    }

    pub(super) fn report(self, daily: &[f64], random: &mut impl Rng) -> Result<Counts> {
        let mut counts = Counts::new(DAYS, None).named("new cases");
        for (day, cases) in (0..).zip(self.published(daily, random)) {
            if self == Self::Hidden && cases < 5.0 {
                counts.add_hidden(f64::from(day), 4)?;
            } else {
                counts.add(f64::from(day), Some(cases))?;
            }
        }
        Ok(counts)
    }

    fn published(self, daily: &[f64], random: &mut impl Rng) -> Vec<f64> {
        let reaches =
            |level: f64| daily.iter().position(|&cases| cases >= level).unwrap_or(daily.len());
        let midway = reaches(MIDWAY);
        let is_weekday = |day: usize| day % 7 < 5;
        let mut published = daily.to_vec();
        match self {
            Self::Clean | Self::Hidden => {}
            Self::Weekdays => hold_back(&mut published, |day| f64::from(!is_weekday(day))),
            Self::RandomDays => {
                hold_back(&mut published, |_| f64::from(!random.random_bool(REPORTED)));
            }
            Self::TurnsWeekly => {
                hold_back(&mut published, |day| f64::from(day > midway && day % 7 != 0));
            }
            Self::QuietWeekends => {
                hold_back(&mut published, |day| 0.5 * f64::from(!is_weekday(day)));
            }
            Self::Backlog => {
                published.iter_mut().skip(midway).take(1).for_each(|cases| *cases *= 11.0);
            }
            Self::Late => {
                published.truncate(reaches(LAST));
                for (age, cases) in (1..).zip(published.iter_mut().rev()) {
                    *cases = (*cases * -(-f64::from(age) / DELAY).exp_m1()).round();
                }
            }
            Self::Imported => {
                published.iter_mut().zip(CLUSTER).for_each(|(cases, more)| *cases += more);
            }
        }
        published
    }
}

/// Passes a share of what each day has to report on to the next day.
fn hold_back(daily: &mut [f64], mut share: impl FnMut(usize) -> f64) {
    let mut held = 0.0;
    for (day, cases) in daily.iter_mut().enumerate() {
        let waiting = held + *cases;
        held = (share(day) * waiting).round();
        *cases = waiting - held;
    }
}
