use epigrowth::validation::{Bar, Report};

use crate::series::point;
use crate::{Colour, Figure, Marker, Panel, Scale, Series, label};

/// One way to look at a log.
struct View<'a> {
    name: &'static str,
    /// The start of the names of the checks that the view shows.
    checks: &'static str,
    bars: &'a [Bar],
    x: Scale,
    y: Scale,
}

/// A ratio to fewer expected than this is mostly noise.
const MIN_EXPECTED: f64 = 10.0;

/// A log's early phase beside what the model expects: over time, by age, and by offspring. Their ratio is below each.
pub fn report(report: &Report) -> Figure {
    let unit = report.time_unit;
    let views = report.views();
    let infections = Scale::new("early infections");
    let by_age = with_observed_total(&views.by_age);
    let mut shown = vec![View {
        name: "Growth",
        checks: "growth",
        bars: &views.over_time,
        x: Scale::new(format!("time since the run began ({unit}s)")),
        y: infections.clone().log(true),
    }];
    if !by_age.is_empty() {
        shown.push(View {
            name: "Generation intervals",
            checks: "generation",
            bars: &by_age,
            x: Scale::new(format!("time since the infector was infected ({unit}s)")),
            y: infections.from(0.0),
        });
        shown.push(View {
            name: "Offspring",
            checks: "offspring",
            bars: &views.by_offspring,
            x: Scale::new("infections made so far"),
            y: Scale::new("early cases").log(true),
        });
    }
    let counts = shown.iter().map(|view| view.counts().title(view.verdict(report)));
    let panels = counts.chain(shown.iter().map(View::ratios));
    Figure::new(panels, shown.len().max(2)).title(Some(&heading(report)))
}

/// The check of intervals is of their shape alone, so an excess of infections must not show there.
fn with_observed_total(bars: &[Bar]) -> Vec<Bar> {
    let observed: f64 = bars.iter().map(|bar| bar.observed).sum();
    let expected: f64 = bars.iter().map(|bar| bar.expected).sum();
    let mut bars = bars.to_vec();
    if observed > 0.0 && expected > 0.0 {
        bars.iter_mut().for_each(|bar| bar.expected *= observed / expected);
    }
    bars
}

/// The verdict, with any layer or group that fails, since those have no panel.
fn heading(report: &Report) -> String {
    let parts = report.layers.iter().chain(&report.groups);
    let failing = parts.filter(|part| part.checks.iter().any(|check| !check.passed));
    match failing.map(|part| part.name.as_str()).collect::<Vec<_>>().join(", ").as_str() {
        "" => report.verdict.to_string(),
        names => format!("{}; infections differ for {names}", report.verdict),
    }
}

impl View<'_> {
    fn verdict(&self, report: &Report) -> String {
        let checks = report.checks.iter().filter(|check| check.name.starts_with(self.checks));
        let Some(worst) = checks.min_by(|one, other| one.p_value.total_cmp(&other.p_value)) else {
            return format!("{}: not judged", self.name);
        };
        let word = if worst.passed { "ok" } else { "FAILS" };
        let p = if worst.p_value < 1e-4 {
            "< 0.0001".into()
        } else {
            format!("= {}", label::number(worst.p_value))
        };
        format!("{}: {word} (p {p})", self.name)
    }

    fn counts(&self) -> Panel {
        // On a log scale, a bin in which next to nothing is expected would take up all the room.
        let min_count = if self.y.is_log { 0.3 } else { 0.0 };
        let shown = |count: f64| Some(count).filter(|&count| count >= min_count);
        let observed = self.bars.iter().map(|bar| point(bar.at, shown(bar.observed)));
        let expected = self.bars.iter().map(|bar| point(bar.at, shown(bar.expected)));
        let banded = self.bars.iter().filter(|bar| bar.expected >= min_count);
        Panel::new(self.x(), self.y.clone()).with([
            band(banded, |_, count| count.max(min_count)),
            Series::line(Colour::Vermilion, expected).label("expected"),
            Series::markers(Colour::Blue, Marker::Circle, observed).label("observed"),
        ])
    }

    fn ratios(&self) -> Panel {
        let bars = self.bars.iter().filter(|bar| bar.expected >= MIN_EXPECTED);
        let ratios = bars.clone().map(|bar| [bar.at, bar.observed / bar.expected]);
        Panel::new(self.x(), Scale::new("observed over expected")).with([
            band(bars, |bar, count| count / bar.expected),
            Series::level(1.0),
            Series::markers(Colour::Blue, Marker::Circle, ratios),
        ])
    }

    /// Both panels cover every bin.
    fn x(&self) -> Scale {
        let x = self.x.clone().from(0.0);
        self.bars.last().map_or(x.clone(), |last| x.to(1.04 * last.at))
    }
}

/// The square root of a Poisson count has a standard deviation of about a half.
fn band<'a>(
    bars: impl DoubleEndedIterator<Item = &'a Bar> + Clone,
    height: impl Fn(&Bar, f64) -> f64,
) -> Series {
    let edge =
        |bar: &Bar, side: f64| [bar.at, height(bar, (bar.expected.sqrt() + side).max(0.0).powi(2))];
    let outline =
        bars.clone().map(|bar| edge(bar, -0.98)).chain(bars.rev().map(|bar| edge(bar, 0.98)));
    Series::area(Colour::Vermilion, outline).label("95% of independent counts")
}
