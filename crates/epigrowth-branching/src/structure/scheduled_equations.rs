//! The course of an epidemic under a schedule, with imports, or with cliques.
//!
//! They are the [`RenewalEquations`](super::RenewalEquations), for the rises over one span of time.

mod by_layer;
mod in_cliques;

use std::array::from_fn;

use epigrowth_lotka_euler::vector;
use epigrowth_profile::Contacts;
use epigrowth_renewal::scheduled::{Equations, Exposure, Row, Span, add_multiple};
use epigrowth_renewal::{SolveError, Term};
use epigrowth_schedule::Timeline;
use foldhash::HashMap;

pub use self::by_layer::ByLayer;
use self::in_cliques::CliqueLayer;
pub use self::in_cliques::CliquePressure;
use super::exposure::{FinalSizeError, Hazards};
use super::renewal_equations::pushed;
use super::{Layer, Repeats, Structure, Stubs};
use crate::routes::{Distinct, TransformSpec};

/// The renewal equations of a structure under a [`Timeline`].
///
/// Their first series is the share of everyone who has been infected. Then comes that of each set of groups that
/// was asked for, and for each type, the chance that a person at the end of a stub has been. With imports, the last is
/// the share of everyone whom those have infected.
#[derive(Debug)]
pub struct ScheduledEquations<'a> {
    structure: &'a Structure,
    timeline: &'a Timeline,
    /// What each route counts the contacts of, and a layer whose schedule it has.
    routes: Vec<(TransformSpec, usize)>,
    terms: Vec<(Term, usize)>,
    /// For everyone and then each set, its groups, each with its share.
    sets: Vec<Vec<(usize, f64)>>,
    /// For each group and within that each layer, one stub.
    stubs: Vec<Stub>,
    /// For each group, the chance of being a first case, for one whom no rollout has protected.
    seeds: Vec<f64>,
    /// For each group, the hazard of being infected from outside in a unit of time, while there are imports.
    importing: Vec<f64>,
    /// For how long there have been imports.
    imported_for: f64,
    /// The layers whose cliques have three people or more.
    cliques: Vec<CliqueLayer<'a>>,
    /// The infections on each layer so far, if they are counted.
    by_layer: Option<ByLayer>,
}

#[derive(Clone, Debug, Default)]
struct Stub {
    /// The terms of the pressure on the stub, each with its weight.
    terms: Vec<(usize, f64)>,
    pressure: f64,
    hazards: Hazards,
    /// How far the pressure rises over the span in hand.
    rise: Row,
    /// How far the hazard of anyone rises over the span in hand.
    anyone: Row,
    /// How far the hazard rises for one who was reached on this layer.
    reached: Row,
}

/// A pressure that rises by less than this share moves its hazards along a line, since their difference would cancel.
const SLIGHT: f64 = 1e-6;

impl Structure {
    /// The most that a group's chance of being a first case exceeds the share of everyone who is, as a factor.
    ///
    /// First cases are drawn by susceptibility, from those whom no rollout has protected by time 0.
    pub fn unevenness_of_seeds(&self, timeline: &Timeline) -> f64 {
        self.chances_of_a_draw(timeline).into_iter().fold(0.0, f64::max)
    }

    /// For each group, the chance that an unprotected member is drawn, for each share of everyone who is.
    fn chances_of_a_draw(&self, timeline: &Timeline) -> Vec<f64> {
        let at_risk =
            |group: usize| self.groups[group].susceptibility * timeline.unprotected(group, 0.0);
        let mean = self.mean_over(|group| group.size, at_risk);
        let chance = |group: usize| {
            if at_risk(group) > 0.0 { self.groups[group].susceptibility / mean } else { 0.0 }
        };
        (0..self.groups.len()).map(chance).collect()
    }

    /// The equations of an epidemic that starts in this `share` of people. Any imports are counted among so many
    /// `people`, and `owners` has the set of each group.
    ///
    /// # Errors
    ///
    /// If some degrees are only moments.
    pub fn scheduled_equations<'a>(
        &'a self,
        timeline: &'a Timeline,
        share: f64,
        people: f64,
        owners: &[usize],
    ) -> Result<ScheduledEquations<'a>, FinalSizeError> {
        let draws = self.chances_of_a_draw(timeline);
        let import_rate = timeline.imports.map_or(0.0, |imports| imports.rate / people);
        let mut equations = ScheduledEquations {
            structure: self,
            timeline,
            routes: Vec::new(),
            terms: Vec::new(),
            sets: self.sets(owners),
            stubs: Vec::new(),
            seeds: draws.iter().map(|chance| share * chance).collect(),
            importing: draws.iter().map(|chance| import_rate * chance).collect(),
            imported_for: 0.0,
            cliques: Vec::new(),
            by_layer: None,
        };

        let links = self.inward_links(Repeats::Wasted);
        let mut distinct = Distinct::default();
        let mut routes = HashMap::default();
        let mut terms = HashMap::default();
        for (index, own) in links.by_stub.iter().enumerate() {
            let (group, layer) = (index / self.layers.len(), index % self.layers.len());
            self.layers[layer].hazards(group, 0.5, Repeats::Wasted)?;
            let like = (0..layer)
                .find(|&other| self.share_routes(timeline, [other, layer]))
                .unwrap_or(layer);
            let mut stub = Stub::default();
            let outside_cliques =
                own.iter().map(|link| (link.of_type, link.weight, links.specs[link.spec]));
            // A clique of two is an edge.
            let in_pairs = self.inward_fellows(layer, group).filter_map(|(from, count, spec)| {
                Some((self.types_by_layer[layer][from]?, count, spec))
                    .filter(|_| spec.pair.is_none())
            });
            for (of_type, weight, spec) in
                outside_cliques.chain(in_pairs).filter(|&(_, weight, _)| weight > 0.0)
            {
                let kernel = *routes
                    .entry((distinct.index_of(spec).0, like))
                    .or_insert_with(|| pushed(&mut equations.routes, (spec, like)));
                let term = (Term { kernel, series: equations.sets.len() + of_type }, layer);
                stub.terms.push((
                    *terms.entry(term).or_insert_with(|| pushed(&mut equations.terms, term)),
                    weight,
                ));
            }
            equations.stubs.push(stub);
        }
        Ok(equations)
    }

    /// Whether the contacts on two layers differ only by the strength of the moment.
    fn share_routes(&self, timeline: &Timeline, layers: [usize; 2]) -> bool {
        let [one, other] = layers.map(|layer| {
            let contacts = self.layers[layer].contacts;
            (contacts, timeline.strengths.get(layer).filter(|_| contacts == Contacts::First))
        });
        one == other
            && timeline
                .isolations
                .iter()
                .all(|own| own.is_excepted[layers[0]] == own.is_excepted[layers[1]])
    }
}

impl<'a> ScheduledEquations<'a> {
    /// What each route counts the contacts of, and how the schedule acts on those.
    pub fn routes(&self) -> impl Iterator<Item = (TransformSpec, Exposure<'a>)> {
        let Timeline { strengths, isolations, .. } = self.timeline;
        self.routes.iter().map(move |&(spec, layer)| {
            let strength = strengths.get(layer).filter(|_| spec.contacts == Contacts::First);
            let exposure = Exposure {
                contacts: spec.contacts,
                scale: spec.scale,
                strength: strength.cloned().unwrap_or_default(),
                programmes: isolations
                    .iter()
                    .filter(|programme| !programme.is_excepted[layer])
                    .collect(),
            };
            (spec, exposure)
        })
    }

    /// The number of series that are the share of everyone, or of a set.
    pub fn sets(&self) -> usize {
        self.sets.len()
    }

    fn imported_by(&self, time: f64) -> f64 {
        self.timeline.imports.map_or(0.0, |imports| imports.period.elapsed(time))
    }

    /// For how long there have been imports within a span, by each of its times.
    fn importing_for(&self, span: &Span) -> Row {
        span.times.map(|time| self.imported_by(time) - self.imported_for)
    }

    /// How far the chance of having been infected rises, apart from any rollout, and the chance of escape before that.
    fn caught(&self, group: usize, reached_on: Option<usize>, importing_for: &Row) -> (Row, f64) {
        let layers = self.structure.layers.len();
        let mut hazard = self.importing[group] * self.imported_for;
        let mut rise = importing_for.map(|time| -self.importing[group] * time);
        for (layer, stub) in self.stubs[group * layers..][..layers].iter().enumerate() {
            let is_reached_here = reached_on == Some(layer);
            hazard += stub.hazards.given(is_reached_here);
            add_multiple(
                &mut rise,
                -1.0,
                if is_reached_here { &stub.reached } else { &stub.anyone },
            );
        }
        vector::exp_m1(&mut rise);
        let escape = (1.0 - self.seeds[group]) * (-hazard).exp();
        (rise.map(|rise| -escape * rise), escape)
    }
}

impl Equations for ScheduledEquations<'_> {
    fn first_cases(&self) -> Vec<f64> {
        let of_group = |group: usize| self.seeds[group] * self.timeline.unprotected(group, 0.0);
        let of_sets = self
            .sets
            .iter()
            .map(|set| set.iter().map(|&(group, share)| share * of_group(group)).sum());
        let of_types = self.structure.types.iter().map(|case| of_group(case.group));
        of_sets.chain(of_types).chain(self.timeline.imports.map(|_| 0.0)).collect()
    }

    fn terms(&self) -> &[(Term, usize)] {
        &self.terms
    }

    fn respond(&mut self, span: &Span, terms: &[Row], rises: &mut [Row]) -> f64 {
        let Structure { groups, layers, types, .. } = self.structure;
        self.stubs.iter_mut().for_each(|stub| stub.rise = weighted_sum(&stub.terms, terms));
        self.add_pressures_in_cliques(span, terms);
        let mut rounding = 0.0;
        for (index, stub) in self.stubs.iter_mut().enumerate() {
            rounding =
                stub.respond(&layers[index % layers.len()], index / layers.len()).max(rounding);
        }
        let importing_for = self.importing_for(span);
        self.find_outside_cliques(&importing_for);
        let inner_times = span.inner_times();
        let unprotected =
            |group: usize| inner_times.map(|time| self.timeline.unprotected(group, time));
        let (of_sets, others) = rises.split_at_mut(self.sets.len());
        let (of_types, imported) = others.split_at_mut(types.len());
        imported.fill(Row::default());
        let mut of_groups = Vec::with_capacity(groups.len());
        for group in 0..groups.len() {
            let unprotected = unprotected(group);
            let (caught, escape) = self.caught(group, None, &importing_for);
            of_groups.push(span.integral(&unprotected, &caught));
            if let [imported] = imported {
                let mut hazard = importing_for.map(|time| self.importing[group] * time);
                if span.width() == 0.0 {
                    // Those whom both a contact and an import reach at one instant count as infected by the contact.
                    hazard = hazard.map(f64::exp_m1);
                }
                let at_risk = from_fn(|point| unprotected[point] * (escape - caught[point]));
                add_multiple(imported, self.sets[0][group].1, &span.integral(&at_risk, &hazard));
            }
        }
        for (rise, set) in of_sets.iter_mut().zip(&self.sets) {
            *rise = Row::default();
            set.iter().for_each(|&(group, share)| add_multiple(rise, share, &of_groups[group]));
        }
        for (rise, case) in of_types.iter_mut().zip(types) {
            *rise = match case.layer {
                None => of_groups[case.group],
                layer => span.integral(
                    &unprotected(case.group),
                    &self.caught(case.group, layer, &importing_for).0,
                ),
            };
        }
        rounding
    }

    fn start(&mut self, step: Option<f64>) {
        self.cliques.iter_mut().for_each(|layer| layer.pressure.start(&self.seeds, step));
    }

    fn end_for(&mut self, start: f64, wanted: f64) -> f64 {
        self.cliques.iter_mut().fold(wanted, |end, layer| layer.pressure.end_for(start, end))
    }

    fn revise(&mut self, span: &Span) -> Result<bool, SolveError> {
        let revise = |is_revised, layer: &mut CliqueLayer<'_>| {
            Ok(layer.pressure.revise(span, &layer.outside)? || is_revised)
        };
        self.cliques.iter_mut().try_fold(false, revise)
    }

    fn advance(&mut self, span: &Span) {
        self.count_by_layer(span);
        self.cliques.iter_mut().for_each(|layer| layer.advance(span));
        let layers = &self.structure.layers;
        for (index, stub) in self.stubs.iter_mut().enumerate() {
            stub.pressure = (stub.pressure + stub.rise[stub.rise.len() - 1]).max(0.0);
            stub.hazards =
                hazards(&layers[index % layers.len()], index / layers.len(), stub.pressure);
        }
        self.imported_for = self.imported_by(span.end());
    }
}

impl Stub {
    /// Finds how far the hazards of a person in a group rise with the pressure, and returns the most that rounding adds to a chance.
    fn respond(&mut self, layer: &Layer, group: usize) -> f64 {
        if let Stubs::Even(mean) = layer.stubs[group] {
            self.anyone = self.rise.map(|rise| mean * rise);
            self.reached = self.anyone;
            return 0.0;
        }
        let slight = (SLIGHT * self.pressure).max(1e-200);
        let mut known = (f64::NAN, Hazards::default());
        for (point, &rise) in self.rise.iter().enumerate() {
            let step = rise.max(slight);
            if step != known.0 {
                known = (step, hazards(layer, group, self.pressure + step));
            }
            self.anyone[point] = (known.1.anyone - self.hazards.anyone) * (rise / step);
            self.reached[point] = (known.1.reached - self.hazards.reached) * (rise / step);
        }
        if known.0 > slight { f64::EPSILON * self.hazards.reached.min(1.0) } else { 0.0 }
    }
}

/// The sum of the `terms` at some indices, each times its weight.
fn weighted_sum(weights: &[(usize, f64)], terms: &[Row]) -> Row {
    let mut sum = Row::default();
    weights.iter().for_each(|&(term, weight)| add_multiple(&mut sum, weight, &terms[term]));
    sum
}

fn hazards(layer: &Layer, group: usize, pressure: f64) -> Hazards {
    // Setting up the equations has shown that all the degrees are known.
    layer.hazards(group, pressure, Repeats::Wasted).unwrap_or_default()
}
