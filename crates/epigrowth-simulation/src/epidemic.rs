use std::fmt::{self, Debug};

use epigrowth_graph::Graph;
use epigrowth_lotka_euler::Error;
use epigrowth_profile::Sampler;
use fixedbitset::FixedBitSet;
use rand::RngExt;

use crate::measures::{Hazard, Measures};
use crate::queue::{Contact, Queue};
use crate::time_mode::TimeMode;
use crate::vaccine::Protection;
use crate::{Random, Schedule, Vaccine};

/// One epidemic, as its infections in order of time. It is a search for shortest paths.
pub struct Epidemic<'a> {
    mixing: Mixing<'a>,
    protection: Option<Protection<'a>>,
    measures: Option<Measures<'a>>,
    sampler: &'a mut dyn Sampler,
    random: Random,
    infected: FixedBitSet,
    queue: Queue,
    time_mode: TimeMode,
}

/// Whom a case can reach.
#[derive(Clone, Copy, Debug)]
pub enum Mixing<'a> {
    /// A case reaches its neighbours in the graph.
    Graph(&'a Graph),
    /// A case reaches its neighbours, some of whom a vaccine protects.
    Vaccinated(&'a Graph, &'a Vaccine),
    /// With each contact, any one of this many people.
    Homogeneous(u32),
}

/// One person being infected.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Infection {
    /// When, counted from time 0.
    pub time: f64,
    /// By whom, unless this is a seed or an import.
    pub infector: Option<u32>,
    /// Who, counted from 0.
    pub infectee: u32,
    /// The index of the infected person's group among the model's, or 0 if it has none.
    pub group: u16,
    /// Index of the layer on which the person was infected, or 0 if the model has none. A seed or an import has 0.
    pub layer: u8,
}

pub(crate) const NOBODY: u32 = u32::MAX;

impl Mixing<'_> {
    fn people(self) -> usize {
        match self {
            Self::Graph(graph) | Self::Vaccinated(graph, _) => graph.nodes(),
            Self::Homogeneous(people) => people as usize,
        }
    }
}

impl<'a> Epidemic<'a> {
    /// An epidemic in which `seeds` people, chosen at random by their susceptibility, are infected at time 0.
    pub fn new(
        mixing: Mixing<'a>,
        seeds: u32,
        sampler: &'a mut dyn Sampler,
        mut random: Random,
    ) -> Self {
        let people = mixing.people();
        let mut queue = Queue::new();
        let mut seed = |target| queue.push(Contact { time_bits: 0, target, source: NOBODY });
        let protection = if let Mixing::Vaccinated(_, vaccine) = mixing {
            let protection = vaccine.draw(&mut random);
            protection.seeds(seeds, &mut random).into_iter().for_each(seed);
            Some(protection)
        } else {
            let chosen =
                rand::seq::index::sample(random.bits(), people, people.min(seeds as usize));
            chosen.into_iter().for_each(|node| seed(node as u32));
            None
        };
        Self {
            mixing,
            protection,
            measures: None,
            sampler,
            random,
            infected: FixedBitSet::with_capacity(people),
            queue,
            time_mode: TimeMode::Continuous,
        }
    }

    /// An epidemic that follows a `schedule`. No seed or import is someone whom that has protected by time 0.
    pub fn following(
        schedule: Schedule<'a>,
        mixing: Mixing<'a>,
        seeds: u32,
        sampler: &'a mut dyn Sampler,
        random: Random,
    ) -> Self {
        let people = mixing.people();
        let step = schedule.step;
        let mut measures = Measures::new(schedule, [people as u32]);
        let mut epidemic = Self::new(mixing, measures.plain_seeds(seeds), sampler, random);
        let anyone = |random: &mut Random| match &epidemic.protection {
            Some(protection) => protection.anyone(random),
            None => Some(random.bits().random_range(0..people as u32)),
        };
        measures.arrivals(seeds, people, anyone, |contact| epidemic.queue.push(contact));
        Self { measures: Some(measures), ..epidemic.in_steps(step) }
    }

    /// Makes the curves' contacts come in steps of this length, if there is one.
    ///
    /// Of several contacts in one step, each is then as likely as any other to come first.
    #[must_use]
    pub fn in_steps(self, step: Option<f64>) -> Self {
        Self { time_mode: TimeMode::of(step), ..self }
    }

    /// Draws a new case's curve, once, and queues the contacts that it makes.
    #[inline]
    fn schedule(&mut self, source: u32, now: f64) -> Result<(), Error> {
        let Self { mixing, protection, measures, sampler, random, infected, queue, time_mode } =
            self;
        let mut room = [0; FEW_NEIGHBOURS];
        let mut neighbours: &[u32] = &[];
        if let Mixing::Graph(graph) = *mixing {
            neighbours = graph.neighbours(source);
            if neighbours.len() <= FEW_NEIGHBOURS && graph.weights(source).is_none() {
                neighbours = susceptible(neighbours, infected, &mut room);
            }
            if neighbours.is_empty() {
                return Ok(());
            }
        }
        let curve = sampler.draw(random)?;
        let curve = match measures {
            Some(measures) => {
                measures.begin_case(now, &curve);
                measures.hazard(0, &curve)
            }
            None => Hazard::of(&curve),
        };
        let total = curve.total();
        let mut case = Case { source, now, curve, infected, queue, time_mode: *time_mode };
        match *mixing {
            _ if total <= 0.0 => {}
            Mixing::Graph(graph) | Mixing::Vaccinated(graph, _)
                if protection.is_some() || graph.weights(source).is_some() =>
            {
                let weights = graph.weights(source);
                for (index, &target) in graph.neighbours(source).iter().enumerate() {
                    let weight = weights.map_or(1.0, |weights| weights[index]);
                    let own = protection.as_ref().map_or(1.0, |run| run.susceptibility(target));
                    let hazard = random.exponential() / (weight * own);
                    if hazard < total {
                        case.contact(target, hazard, random);
                    }
                }
            }
            Mixing::Graph(_) | Mixing::Vaccinated(..) => {
                // With the edges' hazards laid end to end, one draw passes all that never transmit.
                let per_hazard = 1.0 / total;
                while !neighbours.is_empty() {
                    let hazard = random.exponential();
                    let passed = (hazard * per_hazard) as u32;
                    let Some([target, rest @ ..]) = neighbours.get(passed as usize..) else {
                        break;
                    };
                    case.contact(*target, hazard - f64::from(passed) * total.min(f64::MAX), random);
                    neighbours = rest;
                }
            }
            Mixing::Homogeneous(_) if total > MAX_CONTACTS => return Err(too_many_contacts()),
            Mixing::Homogeneous(people) => {
                let mut hazard = random.exponential();
                while hazard < total {
                    case.contact(random.bits().random_range(0..people), hazard, random);
                    hazard += random.exponential();
                }
            }
        }
        Ok(())
    }
}

/// Up to this many neighbours, it is quicker to look at each than to draw contacts that come to nothing.
const FEW_NEIGHBOURS: usize = 16;

/// The neighbours who are not yet infected, found with no branch on a test that is as good as random.
#[inline]
fn susceptible<'a>(
    neighbours: &[u32],
    infected: &FixedBitSet,
    room: &'a mut [u32; FEW_NEIGHBOURS],
) -> &'a [u32] {
    let mut count = 0;
    for &neighbour in neighbours {
        room[count % FEW_NEIGHBOURS] = neighbour;
        count += usize::from(!infected.contains(neighbour as usize));
    }
    &room[..count]
}

/// Someone whose contacts are being queued.
struct Case<'a> {
    source: u32,
    now: f64,
    curve: Hazard<'a>,
    infected: &'a FixedBitSet,
    queue: &'a mut Queue,
    time_mode: TimeMode,
}

impl Case<'_> {
    #[inline(always)]
    fn contact(&mut self, target: u32, hazard: f64, random: &mut Random) {
        if !self.infected.contains(target as usize) {
            let time = self.time_mode.after(self.now, self.curve.time_at(hazard), random);
            if time.is_finite() {
                self.queue.push(Contact { time_bits: time.to_bits(), target, source: self.source });
            }
        }
    }
}

pub(crate) const MAX_CONTACTS: f64 = 1e8;

#[cold]
pub(crate) fn too_many_contacts() -> Error {
    Error::Invalid(
        "a case would make over 1e8 contacts; let every case recover sooner, or add a network"
            .into(),
    )
}

impl Iterator for Epidemic<'_> {
    type Item = Result<Infection, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let prefetch = |batch: &[Contact]| {
            if let Mixing::Graph(graph) | Mixing::Vaccinated(graph, _) = self.mixing {
                graph.prefetch(batch.iter().map(|contact| contact.target));
            }
        };
        // Someone whom a rollout has protected stays so, and may as well be marked as infected.
        let (now, target, source) = loop {
            let Contact { time_bits, target, source } =
                self.queue.next_transmission(&mut self.infected, prefetch)?;
            let now = f64::from_bits(time_bits);
            if !self.measures.as_ref().is_some_and(|measures| measures.protects(target, now)) {
                break (now, target, source);
            }
        };
        let time = self.time_mode.time(now);
        let infector = (source != NOBODY).then_some(source);
        Some(self.schedule(target, now).map(|()| Infection {
            time,
            infector,
            infectee: target,
            group: 0,
            layer: 0,
        }))
    }
}

impl Debug for Epidemic<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Epidemic").finish_non_exhaustive()
    }
}
