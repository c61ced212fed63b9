//! Picks the route for one layer, and gives each solution of a curve what it needs of that.

use epigrowth_branching::{CliqueLink, Infection, ScheduledEquations, Structure, TransformSpec};
use epigrowth_lotka_euler::Error;
use epigrowth_profile::{Contacts, Measure, Profile};
use epigrowth_schedule::{Strength, Timeline};

use crate::forward::{Forward, Setting};
use crate::paths::{Kernels, Paths, Sample};
use crate::rooms::Rooms;
use crate::sampling::CliqueSampling;

/// Gives the times of the contacts of each spec. A sampled profile has those of its whole sample, and then of each batch.
pub type Direct<'a> = dyn Fn(&[TransformSpec]) -> Result<Vec<Vec<Measure>>, Error> + 'a;

/// The epidemic whose cliques are to be followed.
#[derive(Clone, Copy)]
#[expect(missing_debug_implementations, reason = "it holds a function")]
pub struct Inputs<'a, 'b> {
    /// The groups and layers.
    pub structure: &'a Structure,
    /// The schedule and the imports.
    pub timeline: &'a Timeline,
    /// The profiles, or a sample that stands in for them, with the outbreaks that the growth rate rests on.
    pub infection: Infection<'b>,
    /// The profile at each index.
    pub profiles: &'b [&'a dyn Profile],
    /// The profile at each index, before its contacts are rounded to any steps of time.
    pub unrounded_profiles: &'b [&'a dyn Profile],
    /// The contacts along one edge.
    pub direct: &'b Direct<'b>,
    /// How cliques are drawn.
    pub sampling: CliqueSampling,
}

/// A way to find the pressure within cliques.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// By the shortest paths between members.
    Paths,
    /// By following cliques forward in time.
    Forward,
}

/// The cliques of three or more on one layer, ready for the equations of any batch.
#[derive(Debug)]
pub struct SampledLayer<'a> {
    rooms: Rooms<'a>,
    method: Method<'a>,
}

#[derive(Debug)]
enum Method<'a> {
    Paths { kernels: Kernels, sample: Sample, spread: f64 },
    Forward { setting: Setting<'a>, link: CliqueLink, pace: Measure },
}

/// A smooth fit to drawn paths blurs the pulses of contacts whose spread is below this share of their median.
const NARROW: f64 = 0.3;

/// The indices of the layers on which infection can pass within cliques of three or more.
pub fn sampled_layers(structure: &Structure) -> impl Iterator<Item = usize> {
    (0..structure.layers().len()).filter(|&layer| !structure.clique_links(layer).links.is_empty())
}

impl<'a> SampledLayer<'a> {
    /// The cliques on one of the [`sampled_layers`], by the best route that holds, unless no case has any contact.
    ///
    /// # Errors
    ///
    /// If curves cannot be drawn, or the times of their contacts cannot be found.
    pub fn new(inputs: Inputs<'a, '_>, layer: usize) -> Result<Option<Self>, Error> {
        let Inputs { structure, timeline, .. } = inputs;
        let rooms = Rooms::new(structure, layer);
        let links = structure.clique_links(layer);
        let profile = structure.layers()[layer].profile;
        let strength = timeline.strengths.get(layer).cloned().unwrap_or_default();
        // A case's first contact with anyone shows how quickly an outbreak moves.
        let mut to_anyone = TransformSpec::new(Contacts::First, typical_scale(&rooms));
        to_anyone.profile = profile;
        let pace = (inputs.direct)(&[to_anyone])?.swap_remove(0).swap_remove(0);
        if pace.cdf().total() == 0.0 {
            return Ok(None);
        }
        let spread = pace.cdf().quantile(0.9) - pace.cdf().quantile(0.1);
        let is_changed = strength != Strength::default()
            || !timeline.rollouts.is_empty()
            || timeline.isolations.iter().any(|programme| !programme.is_excepted[layer]);
        let is_abrupt =
            pace.cdf().at(0.0) > 1e-9 || pace.atoms().is_none() && spread < NARROW * pace.median();
        let method = if is_changed || is_abrupt {
            let profile =
                *inputs.unrounded_profiles.get(profile).unwrap_or(&inputs.unrounded_profiles[0]);
            let setting =
                Setting::new(&rooms, profile, timeline, strength, &pace, inputs.sampling)?;
            Method::Forward {
                setting,
                link: CliqueLink { count: 0.0, spec: 0, ..links.links[0] },
                pace,
            }
        } else {
            let mut chances = inputs.infection.chances_at(profile);
            let profile = *inputs.profiles.get(profile).unwrap_or(&inputs.profiles[0]);
            Method::Paths {
                kernels: Kernels::new(inputs, links, &pace)?,
                sample: Sample::draw(&rooms, profile, &mut chances, inputs.sampling)?,
                spread: spread.max(pace.median()),
            }
        };
        Ok(Some(Self { rooms, method }))
    }

    /// The route that the layer takes.
    pub fn route(&self) -> Route {
        match self.method {
            Method::Paths { .. } => Route::Paths,
            Method::Forward { .. } => Route::Forward,
        }
    }

    /// Adds the cliques of one batch to some equations, or those of the whole sample, which only [`Route::Paths`] has.
    ///
    /// Returns the contacts along the routes that the equations then need.
    ///
    /// # Errors
    ///
    /// If curves cannot be drawn, or the times of the paths are too rough to fit.
    pub fn add_to<'b>(
        &'b self,
        equations: &mut ScheduledEquations<'b>,
        batch: Option<usize>,
    ) -> Result<Vec<Measure>, Error> {
        let rooms = &self.rooms;
        match &self.method {
            Method::Paths { kernels, sample, spread } => {
                let (links, measures) = kernels.of_batch(batch)?;
                equations.add_cliques(
                    rooms.layer,
                    &links,
                    Box::new(Paths::new(rooms, sample, batch, *spread)),
                );
                Ok(measures)
            }
            Method::Forward { setting, link, pace } => {
                // This link carries nothing. Its route tells the solver how long a generation is, and where it is abrupt.
                equations.add_cliques(
                    rooms.layer,
                    &[*link],
                    Box::new(Forward::new(rooms, setting, batch.unwrap_or(0))?),
                );
                Ok(vec![pace.clone()])
            }
        }
    }
}

/// What the profile is multiplied by, in the contacts of a typical case with everyone else in their clique.
fn typical_scale(rooms: &Rooms<'_>) -> f64 {
    let (mut sum, mut weights) = (0.0, 0.0);
    for shape in &rooms.shapes {
        let clique = &shape.clique;
        for case in clique.seats() {
            let own = clique.member(case);
            let others: f64 = clique
                .beside(case)
                .map(|(seat, count)| count * clique.member(seat).susceptibility)
                .sum();
            let weight =
                Rooms::importance(shape) * own.share * own.susceptibility * own.infectivity;
            sum += weight * shape.scale * own.infectivity * others;
            weights += weight;
        }
    }
    sum / weights
}
