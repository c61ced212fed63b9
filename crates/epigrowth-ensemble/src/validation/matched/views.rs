//! The log beside the pilot runs, in bins that can be drawn. No verdict rests on these.

use epigrowth_simulation::{Bar, Views};

use super::control_variate::ControlVariate;
use super::extent::Window;
use crate::validation::history::History;

const BINS: usize = 20;
const MAX_OFFSPRING: u32 = 40;

pub(super) fn of(control_variate: &ControlVariate, log: &[History], pilot: &[History]) -> Views {
    let extent = control_variate.extent;
    let seen: Vec<_> = log.iter().filter_map(|run| extent.window(run, false)).collect();
    let drawn: Vec<_> = pilot.iter().filter_map(|run| extent.window(run, false)).collect();
    let mut views = Views::default();
    views.over_time = over_time(control_variate, &seen);
    if control_variate.known.are_linked {
        let intervals = |windows: &[Window<'_>]| -> Vec<f64> {
            windows
                .iter()
                .flat_map(|own| own.transmissions().map(|link| own.interval(link)))
                .collect()
        };
        let oldest = intervals(&drawn).into_iter().fold(0.0, f64::max);
        let width =
            (1.001 * oldest.min(4.0 * control_variate.typical.interval) / BINS as f64).max(1e-300);
        views.by_age = histogram([&seen, &drawn].map(|own| intervals(own)), width, BINS, 0.5);

        let counts = |windows: &[Window<'_>]| -> Vec<f64> {
            let of_window = |window: &Window<'_>| {
                let offspring = window.offspring();
                Vec::from_iter(window.parents().map(|(index, _)| f64::from(offspring[index])))
            };
            windows.iter().flat_map(of_window).collect()
        };
        let bins = (2 * control_variate.typical.cap).min(MAX_OFFSPRING) as usize;
        views.by_offspring = histogram([&seen, &drawn].map(|own| counts(own)), 1.0, bins, 0.0);
    }
    views
}

/// The drawn values are scaled to as many as were seen. Each bar stands this `offset` into its bin.
fn histogram([seen, drawn]: [Vec<f64>; 2], width: f64, bins: usize, offset: f64) -> Vec<Bar> {
    let count = |values: &[f64], bin| {
        values.iter().filter(|&value| (value / width) as usize == bin).count() as f64
    };
    let share = seen.len() as f64 / drawn.len().max(1) as f64;
    let bar = |bin| {
        Bar::new((bin as f64 + offset) * width, count(&seen, bin), share * count(&drawn, bin))
    };
    (0..bins).map(bar).collect()
}

/// Infections by the time since their run began, and those that earlier cases should have made.
fn over_time(control_variate: &ControlVariate, windows: &[Window<'_>]) -> Vec<Bar> {
    let length = |window: &Window<'_>| window.end - window.cases[0].time;
    let width = (1.001 * windows.iter().map(length).fold(0.0, f64::max) / BINS as f64).max(1e-300);
    let mut bars: Vec<_> =
        (0..BINS).map(|bin| Bar::new((bin as f64 + 0.5) * width, 0.0, 0.0)).collect();
    for window in windows {
        for (case, &mark) in window.cases.iter().zip(window.marks) {
            let since_start = case.time - window.cases[0].time;
            let bin = ((since_start / width) as usize).min(BINS - 1);
            bars[bin].observed += f64::from(since_start > 0.0);
            let level = control_variate.levels[control_variate.class(mark)].all;
            let mut before = 0.0;
            for bar in &mut bars[bin..] {
                let shown =
                    control_variate.shown((bar.at + width / 2.0).min(length(window)) - since_start);
                bar.expected += level * (shown - before);
                before = shown;
            }
        }
    }
    bars
}
