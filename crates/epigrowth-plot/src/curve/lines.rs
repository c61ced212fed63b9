//! The curves that a figure compares, and how each is drawn.

use epigrowth::EpidemicCurve;
use epigrowth::text::people;

use crate::intervals::INTERVENTION;
use crate::{Colour, Dash, Series, label};

pub(super) struct Line<'a> {
    pub(super) curve: &'a EpidemicCurve,
    pub(super) name: String,
    pub(super) colour: Colour,
    dash: Dash,
    pub(super) is_baseline: bool,
}

impl<'a> Line<'a> {
    /// Any baseline, and then the curve. Where there are groups, the hues are theirs.
    pub(super) fn with_baseline(curve: &'a EpidemicCurve) -> Vec<Self> {
        let (name, colour) = match curve.baseline {
            Some(_) => (format!("with {}", curve.difference()), INTERVENTION),
            None => ("everyone".into(), Colour::Blue),
        };
        let colour = if curve.groups.is_empty() { colour } else { Colour::Black };
        let own = Self { curve, name, colour, dash: Dash::Solid, is_baseline: false };
        Self::baseline_of(curve).into_iter().chain([own]).collect()
    }

    /// The first curve's baseline, and then each curve.
    pub(super) fn of_scenarios(named: &[(&str, &'a EpidemicCurve)]) -> Vec<Self> {
        let lines = named.iter().enumerate().map(|(index, &(name, curve))| {
            let (colour, dash) = crate::scenarios::style(index);
            Self { curve, name: name.into(), colour, dash, is_baseline: false }
        });
        Self::baseline_of(named[0].1).into_iter().chain(lines).collect()
    }

    fn baseline_of(own: &'a EpidemicCurve) -> Option<Self> {
        let name = format!("without {}", own.difference());
        let curve = own.baseline.as_deref()?;
        Some(Self { curve, name, colour: Colour::Grey, dash: Dash::Solid, is_baseline: true })
    }

    pub(super) fn series(&self, points: impl IntoIterator<Item = [f64; 2]>) -> Series {
        Series::line(self.colour, points).dash(self.dash)
    }

    /// The line's entry in the legend, with the height of its peak and its final size.
    pub(super) fn entry(&self) -> String {
        let Self { curve, name, .. } = self;
        let in_all =
            format!("{}% infected in all", label::number(100.0 * curve.everyone.final_size));
        let Some(peak) = curve.everyone.peak else { return format!("{name}: {in_all}") };
        let height = match curve.people {
            Some(all) => people(all * peak.incidence),
            None => label::number(100.0 * peak.incidence) + "%",
        };
        let (unit, clock) = (curve.time_unit, curve.clock());
        let when = clock
            .date_at(peak.time)
            .unwrap_or_else(|| format!("{unit} {}", label::number(peak.time)));
        format!("{name}: at most {height} a {unit} ({when}); {in_all}")
    }
}
