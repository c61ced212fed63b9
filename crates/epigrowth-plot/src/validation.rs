use epigrowth::validation::{Bar, Report};

use crate::series::point;
use crate::{Colour, Figure, Marker, Panel, Scale, Series};

/// A log's early phase beside what the model expects: over time, by age, and by offspring.
pub fn report(report: &Report) -> Figure {
    let (unit, views) = (report.time_unit, report.views());
    let panel = |title: &str, bars: &[Bar], across: String, up: Scale| {
        let is_log = up.is_log;
        // On a log scale, a bin in which next to nothing is expected would take up all the room.
        let shown = |count: f64| Some(count).filter(|&count| !is_log || count >= 0.3);
        let observed = bars.iter().map(|bar| point(bar.at, shown(bar.observed)));
        let expected = bars.iter().map(|bar| point(bar.at, shown(bar.expected)));
        Panel::new(Scale::new(across).from(0.0), up).title(title).with([
            Series::line(Colour::Vermilion, expected).label("expected"),
            Series::markers(Colour::Blue, Marker::Circle, observed).label("observed"),
        ])
    };
    let infections = || Scale::new("early infections");
    let mut panels = vec![panel(
        "Growth",
        &views.over_time,
        format!("time since the run began ({unit}s)"),
        infections().log(true),
    )];
    if !views.by_age.is_empty() {
        panels.extend([
            panel(
                "Generation intervals",
                &views.by_age,
                format!("age of the infector ({unit}s)"),
                infections().from(0.0),
            ),
            panel(
                "Offspring",
                &views.by_offspring,
                "infections made so far".into(),
                Scale::new("early cases").log(true),
            ),
        ]);
    }
    Figure::new(panels, 3).title(Some(&report.verdict.to_string()))
}
