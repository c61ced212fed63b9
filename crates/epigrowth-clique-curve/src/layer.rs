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
    /// The share of everyone who is infected at time 0.
    pub initial_share: f64,
    /// The time at which the curve stops, which is infinite if it goes on until it is over.
    pub until: f64,
    /// How cliques are drawn.
    pub sampling: CliqueSampling,
}

/// A way to find the pressure within cliques.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
/// So many first cases make a pulse that shows the noise of that fit.
const MANY_FIRST_CASES: f64 = 0.05;
/// The work of all shortest paths grows as the cube of the size, so a larger clique is followed forward.
const MAX_FOR_PATHS: usize = 16;

/// The layers on which infection can pass within cliques of three or more, in the order in which to add them to equations.
///
/// # Errors
///
/// If curves cannot be drawn, or the times of their contacts cannot be found.
pub fn sampled_layers<'a>(inputs: Inputs<'a, '_>) -> Result<Vec<SampledLayer<'a>>, Error> {
    let layers = (0..inputs.structure.layers().len())
        .filter_map(|layer| SampledLayer::new(inputs, layer).transpose());
    let mut layers: Vec<SampledLayer<'a>> = layers.collect::<Result<_, _>>()?;
    // Panels are made of whole cells, so all layers that have cells need the same, and must have the last word.
    layers.sort_by_key(SampledLayer::route);
    let widths = layers.iter_mut().filter_map(|layer| match &mut layer.method {
        Method::Forward { setting, .. } => Some(&mut setting.width),
        Method::Paths { .. } => None,
    });
    let widths: Vec<&mut f64> = widths.collect();
    let narrowest = widths.iter().fold(f64::INFINITY, |least, width| width.min(least));
    widths.into_iter().for_each(|width| *width = narrowest);
    Ok(layers)
}

impl<'a> SampledLayer<'a> {
    /// The cliques on a layer, by the best route that holds, unless no infection passes within any of three or more.
    fn new(inputs: Inputs<'a, '_>, layer: usize) -> Result<Option<Self>, Error> {
        let Inputs { structure, timeline, .. } = inputs;
        let links = structure.clique_links(layer);
        if links.links.is_empty() {
            return Ok(None);
        }
        let rooms = Rooms::new(structure, layer);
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
        let is_abrupt = inputs.initial_share > MANY_FIRST_CASES
            || pace.cdf().at(0.0) > 1e-9
            || pace.atoms().is_none() && spread < NARROW * pace.median();
        let is_large = rooms.shapes.iter().any(|shape| shape.clique.size() > MAX_FOR_PATHS);
        let method = if is_changed || is_abrupt || is_large {
            let profile =
                *inputs.unrounded_profiles.get(profile).unwrap_or(&inputs.unrounded_profiles[0]);
            let setting = Setting::new(&rooms, profile, strength, &pace, inputs)?;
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
