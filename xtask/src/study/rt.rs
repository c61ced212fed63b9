//! How near `rt` comes to a changing R and to later counts, beside the usual ways, and how often it covers them.

mod epidemic;

use anyhow::Result;
use epigrowth::TimeUnit;
use epigrowth::description::Description;
use epigrowth::fit::{Clock, Counted, Counts, Interval, RtEstimation};

use self::epidemic::{AHEAD, Course, DAYS, DELAY, Epidemic, GENERATION, Setting};
use super::each_seed;

const WINDOW: usize = 7;
/// R is judged from this day on, when the windows have a whole generation behind them.
const FIRST_DAY: usize = 20;

/// Sums over days and trials.
#[derive(Clone, Copy, Default)]
struct Tally {
    /// The absolute error in R, of `rt` and of the windows, on the days that both have.
    errors: [Mean; 2],
    /// Whether R is covered: on every day, and on the last.
    covered: [Mean; 2],
    /// The absolute error in ln (1 + count), of the forecast and of repeating the last week.
    forecast_errors: [Mean; 2],
    forecast_covered: Mean,
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    fn add(&mut self, value: impl Into<f64>) {
        *self = Self { sum: self.sum + value.into(), count: self.count + 1.0 };
    }

    fn value(self) -> f64 {
        self.sum / self.count
    }
}

impl Tally {
    fn add(&mut self, setting: Setting, epidemic: &Epidemic, [rt, cori]: &[epigrowth::fit::Rt; 2]) {
        let covers = |own: Interval, truth: f64| {
            own.lower.is_none_or(|lower| lower <= truth)
                && own.upper.is_none_or(|upper| truth <= upper)
        };
        let shift = WINDOW / 2 + if setting.has_delay { DELAY[0] as usize } else { 0 };
        for (day, &truth) in epidemic.reproduction.iter().enumerate().take(DAYS).skip(FIRST_DAY) {
            let Some(own) = rt.rows[day].reproduction_number else { continue };
            self.covered
                .iter_mut()
                .take(1 + usize::from(day + 1 == DAYS))
                .for_each(|mean| mean.add(covers(own, truth)));
            let windowed =
                cori.rows.get(day + shift).and_then(|row| row.reproduction_number?.estimate);
            if let Some(estimates) = own.estimate.zip(windowed).map(<[f64; 2]>::from) {
                self.errors
                    .iter_mut()
                    .zip(estimates)
                    .for_each(|(mean, estimate)| mean.add((estimate - truth).abs()));
            }
        }
        for (ahead, (forecast, &truth)) in
            rt.forecast.iter().zip(&epidemic.counts[DAYS..]).enumerate()
        {
            let Some((own, estimate)) = forecast.count.and_then(|own| Some((own, own.estimate?)))
            else {
                continue;
            };
            self.forecast_covered.add(covers(own, truth));
            let estimates = [estimate, epidemic.counts[DAYS - 7 + ahead % 7]];
            self.forecast_errors
                .iter_mut()
                .zip(estimates)
                .for_each(|(mean, own)| mean.add((own.ln_1p() - truth.ln_1p()).abs()));
        }
    }

    fn error_ratio(&self) -> f64 {
        self.errors[0].value() / self.errors[1].value()
    }

    fn forecast_ratio(&self) -> f64 {
        self.forecast_errors[0].value() / self.forecast_errors[1].value()
    }

    fn print(&self, name: &str) {
        let [every, last] = self.covered.map(|own| 100.0 * own.value());
        let (error, ratio) = (self.errors[0].value(), self.error_ratio());
        let (forecast, counts) = (self.forecast_ratio(), 100.0 * self.forecast_covered.value());
        println!(
            "| {name} | {error:.3} | {ratio:.2} | {every:.1}% | {last:.1}% | {forecast:.3} | {counts:.1}% |"
        );
    }
}

pub(super) fn run(trials: u64) -> Result<()> {
    println!(
        "| R, cases a day | mean error in R | over the windows' | R covered | on the last day | forecast's log error over last week's | counts covered |"
    );
    println!("|---|---|---|---|---|---|---|");
    let mut all = Tally::default();
    for course in [Course::Smooth, Course::Sudden, Course::Wandering] {
        for cases in [10.0, 100.0, 3000.0] {
            let mut own = Tally::default();
            for has_delay in [false, true] {
                tally(Setting { course, cases, has_delay }, trials, [&mut own, &mut all])?;
            }
            own.print(&format!("{course:?}, {cases}").to_lowercase());
        }
    }
    all.print("all");
    Ok(())
}

fn tally<const N: usize>(
    setting: Setting,
    trials: u64,
    mut tallies: [&mut Tally; N],
) -> Result<()> {
    for (epidemic, results) in each_seed(trials, |seed| trial(setting, seed))? {
        tallies.iter_mut().for_each(|tally| tally.add(setting, &epidemic, &results));
    }
    Ok(())
}

/// An epidemic, with what `rt` and the windows make of it.
fn trial(setting: Setting, seed: u64) -> Result<(Epidemic, [epigrowth::fit::Rt; 2])> {
    let epidemic = Epidemic::new(setting, seed)?;
    let mut counts = Counts::new(Clock::Numbers(Some(TimeUnit::Day)), Some(Counted::New));
    (0..)
        .zip(&epidemic.counts[..DAYS])
        .try_for_each(|(day, &cases)| counts.add(f64::from(day), Some(cases)))?;
    let mut model = Description::default();
    for (key, [mean, sd]) in [("profile.timing", GENERATION), ("delay", DELAY)] {
        epigrowth_io::apply_override(
            &mut model,
            "--set",
            &format!("{key}=gamma(mean={mean}, sd={sd})"),
        )?;
    }
    let delay = model.take_delay("delay")?.map(|(delay, _)| delay).filter(|_| setting.has_delay);
    let rt = RtEstimation::new().model(model.clone()).delay(delay).ahead(AHEAD).run(&counts)?;
    Ok((epidemic, [rt, RtEstimation::new().model(model).cori(WINDOW).run(&counts)?]))
}

#[test]
fn rt_beats_the_usual_ways_and_covers() {
    let mut all = Tally::default();
    for course in [Course::Smooth, Course::Sudden, Course::Wandering] {
        for (cases, has_delay) in [(10.0, true), (100.0, false), (3000.0, true)] {
            tally(Setting { course, cases, has_delay }, 30, [&mut all]).unwrap();
        }
    }
    all.print("all");
    assert!(all.error_ratio() < 0.65 && all.forecast_ratio() < 0.8);
    assert!(
        [all.covered[0], all.forecast_covered].iter().all(|own| (0.9..0.98).contains(&own.value()))
    );
}
