//! Who is infected early and in the end, by group and by layer.

use epigrowth::{GroupSolution, Solution};

use crate::series::{Bar, steps};
use crate::{Colour, Marker, Panel, Scale, Series};

/// Half the width of a bar, where neighbours are 1 apart.
const REACH: f64 = 0.38;
const EARLY: Colour = Colour::Blue;

/// A panel for each thing that differs between the model's groups or layers.
pub(crate) fn panels(solution: &Solution) -> Vec<Panel> {
    let groups = Some(&solution.groups[..]).filter(|groups| groups.len() > 1);
    let by_group = groups.into_iter().flat_map(|groups| [early(groups), in_the_end(groups)]);
    by_group.chain([by_layer(solution)]).flatten().collect()
}

fn early(groups: &[GroupSolution]) -> Option<Panel> {
    let infections = bars(EARLY, groups.iter().map(|group| group.share))?;
    let people = marks(Colour::Black, Marker::Diamond, groups.iter().map(|group| Some(group.size)));
    let panel = Panel::new(group_scale(groups), Scale::new("share (%)").from(0.0));
    let series = [infections.label("early infections"), people.label("people")];
    Some(panel.title("Who is infected early").with(series))
}

fn in_the_end(groups: &[GroupSolution]) -> Option<Panel> {
    groups.iter().find(|group| group.final_size > Some(0.0))?;
    let infected = bars(Colour::Green, groups.iter().map(|group| group.final_size))?;
    let chances = groups.iter().map(|group| group.outbreak_probability);
    let chances = chances
        .clone()
        .any(|chance| chance.is_some())
        .then(|| marks(Colour::Vermilion, Marker::Circle, chances));
    let panel = Panel::new(group_scale(groups), Scale::new("share, or chance (%)").from(0.0));
    let panel = panel.title("Who is infected in the end").with([infected.label("final size")]);
    Some(panel.with(
        chances.map(|chances| chances.label("outbreak probability, from one case in the group")),
    ))
}

fn by_layer(solution: &Solution) -> Option<Panel> {
    let layers = Some(&solution.layers).filter(|layers| layers.len() > 1)?;
    let categories = layers.iter().map(|layer| layer.name.clone()).collect();
    let x = Scale { categories, ..Scale::new("layer") };
    let panel = Panel::new(x, Scale::new("share of early infections (%)").from(0.0));
    Some(
        panel
            .title("Where they are infected")
            .with([bars(EARLY, layers.iter().map(|layer| layer.share))?]),
    )
}

fn group_scale(groups: &[GroupSolution]) -> Scale {
    Scale {
        categories: groups.iter().map(|group| group.name.clone()).collect(),
        ..Scale::new("group")
    }
}

/// Bars of percentages at 0, 1, 2 and so on, unless a share is unknown.
fn bars(colour: Colour, shares: impl Iterator<Item = Option<f64>>) -> Option<Series> {
    let bar = |(index, share): (u32, Option<f64>)| {
        let middle = f64::from(index);
        Some(steps([Bar { from: middle - REACH, to: middle + REACH, height: 100.0 * share? }]))
    };
    let outlines = (0..).zip(shares).map(bar).collect::<Option<Vec<_>>>()?;
    Some(Series::area(colour, outlines.concat()))
}

fn marks(colour: Colour, marker: Marker, shares: impl Iterator<Item = Option<f64>>) -> Series {
    let points =
        (0..).zip(shares).filter_map(|(index, share)| Some([f64::from(index), 100.0 * share?]));
    Series::markers(colour, marker, points)
}
