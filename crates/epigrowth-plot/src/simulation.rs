use epigrowth::simulation::{Ensemble, Incidence};
use epigrowth::text::significant;

use crate::{Colour, Dash, Figure, Marker, Panel, Scale, Series};

/// The incidence of some runs on a log scale, beside a line of the exact slope.
pub fn ensemble(ensemble: &Ensemble) -> Figure {
    let unit = ensemble.time_unit;
    let curves: Vec<Vec<[f64; 2]>> = ensemble.sketches().iter().map(rates).collect();
    let points = || curves.iter().flatten();
    let lowest = points().map(|point| point[1]).fold(f64::INFINITY, f64::min);
    let runs = curves.iter().zip(ensemble.sketches()).map(|(curve, incidence)| {
        // An empty step breaks the line.
        let stretches = curve.chunk_by(|a, b| b[0] - a[0] < 1.5 * incidence.step());
        let line = Series::line(
            Colour::Blue,
            stretches.flat_map(|stretch| stretch.iter().copied().chain([[f64::NAN; 2]])),
        );
        let line = line.marked((curve.len() < 16).then_some(Marker::Circle));
        if curves.len() > 8 { line.faint() } else { line }
    });
    let label = match (curves.len(), ensemble.summary.outbreaks) {
        (1, _) => "one run".into(),
        (count, 0) => format!("{count} runs"),
        (count, all) if all > count as u64 => format!("{count} of the {all} runs that took off"),
        (count, _) => format!("{count} runs that took off"),
    };
    let exact = ensemble.summary.growth_rate.exact.and_then(|rate| {
        Series::line(Colour::Vermilion, slope(&curves, rate, lowest)?)
            .dash(Dash::Dashed)
            .label(format!(
                "exact slope, r = {} per {unit}",
                significant(rate, 3).replace('-', "−")
            ))
            .into()
    });
    let panel = Panel::new(
        Scale::new(format!("time ({unit}s)")).from(0.0),
        Scale::new(format!("infections per {unit}")).log(true),
    );
    let legend = Series::line(Colour::Blue, []).label(label);
    Figure::new([panel.with(runs).with([legend]).with(exact)], 1).title(ensemble.name.as_deref())
}

/// The steps that have infections, without the first, which holds the seeds.
fn rates(incidence: &Incidence) -> Vec<[f64; 2]> {
    let (step, is_alone) = (incidence.step(), incidence.counts().count() == 1);
    // A long tail would squeeze the growth into a sliver.
    let peak = incidence
        .counts()
        .enumerate()
        .max_by_key(|(_, (_, count))| *count)
        .map_or(0, |(place, _)| place);
    let shown = if peak > 2 { 40.max(6 * peak) } else { usize::MAX };
    let filled =
        incidence.counts().take(shown).skip(usize::from(!is_alone)).filter(|&(_, count)| count > 0);
    filled.map(|(start, count)| [start + step / 2.0, count as f64 / step]).collect()
}

/// The ends of a line that follows the middle run, where that is halfway up the log scale.
fn slope(curves: &[Vec<[f64; 2]>], rate: f64, lowest: f64) -> Option<[[f64; 2]; 2]> {
    let points = || curves.iter().flatten();
    let [latest, highest] =
        [0, 1].map(|axis| points().map(|point| point[axis]).fold(0.0, f64::max));
    let level = if rate > 0.0 { (lowest * highest).sqrt() } else { 0.0 };
    let mut anchors: Vec<[f64; 2]> = curves
        .iter()
        .filter_map(|curve| curve.iter().find(|point| point[1] >= level).copied())
        .collect();
    anchors.sort_by(|a, b| (a[1].ln() - rate * a[0]).total_cmp(&(b[1].ln() - rate * b[0])));
    let [time, height] = *anchors.get(anchors.len() / 2)?;
    let reaches = |level: f64| time + (level / height).ln() / rate;
    let ends = if rate == 0.0 { [0.0, latest] } else { [lowest, 1.5 * highest].map(reaches) };
    Some(
        ends.map(|end| end.clamp(0.0, latest))
            .map(|end| [end, height * (rate * (end - time)).exp()]),
    )
}
