use std::fmt::{self, Debug};
use std::ops::Range;
use std::sync::Arc;

use epigrowth_lotka_euler::Error;
use epigrowth_numerics::choose;
use epigrowth_profile::{Chance, Sampler};
use fixedbitset::FixedBitSet;
use rand::RngExt;

use super::cliques::Cliques;
use super::edges::Edges;
use super::partnerships::{Partnerships, People};
use super::stubs::Stubs;
use super::{Blocks, FinitePopulation, Stub};
use crate::epidemic::{MAX_CONTACTS, NOBODY, too_many_contacts};
use crate::measures::{Hazard, Measures};
use crate::queue::{Contact, Queue};
use crate::time_mode::TimeMode;
use crate::{Infection, Random, Schedule};

/// One epidemic in a [`FinitePopulation`], as its infections in order of time.
pub struct RevealedEpidemic<'a> {
    population: &'a FinitePopulation,
    parts: Blocks,
    layers: Vec<DrawnLayer>,
    /// One for each profile. A person's curves are all drawn from the same random numbers.
    samplers: Vec<&'a mut dyn Sampler>,
    measures: Option<Measures<'a>>,
    state: State,
}

/// One layer, as it was drawn.
struct DrawnLayer {
    stubs: Vec<Stubs>,
    links: Links,
}

enum Links {
    Edges(Edges),
    Partners(Partnerships),
    /// For each part, the contacts that one unit of activity makes with each part, times their susceptibility.
    Casual(Vec<Vec<f64>>),
    Cliques(Cliques),
}

struct State {
    random: Random,
    infected: FixedBitSet,
    queue: Queue,
    time_mode: TimeMode,
    max_susceptibility: f64,
    /// Room for the partners of the case at hand.
    partners: Vec<Option<(usize, u32)>>,
}

/// A new case, on one layer.
struct Case<'a> {
    person: u32,
    part: usize,
    now: f64,
    layer: u64,
    curve: Hazard<'a>,
    /// What the case's curve is multiplied by on this layer.
    scale: f64,
}

/// The last bits of a moment hold the layer of its contact.
const LAYER_BITS: u64 = 31;
/// The target of a contact with whoever is then a stub's partner. Its source is the index of that tie.
const PARTNER: u32 = u32::MAX;

impl<'a> RevealedEpidemic<'a> {
    /// An epidemic whose `seeds` are drawn by susceptibility. They must be at most half of those who have any.
    ///
    /// With a `step`, contacts come in steps of that length, and ties are settled at random.
    pub fn new(
        population: &'a FinitePopulation,
        seeds: u32,
        samplers: &'a mut [Box<dyn Sampler + '_>],
        step: Option<f64>,
        mut random: Random,
    ) -> Self {
        let parts = Blocks::new(population.parts.iter().map(|part| part.count.into()));
        let layers = (0..population.layers.len())
            .map(|index| DrawnLayer::draw(population, &parts, index, &mut random))
            .collect();

        let mut queue = Queue::new();
        let mut weights = weights_of(population);
        let mut chosen = std::collections::BTreeSet::new();
        while chosen.len() < seeds as usize {
            let Some(part) = random.choose(&weights) else {
                continue;
            };
            let people = people_of(&parts, part);
            let target = std::iter::repeat_with(|| random.bits().random_range(people.clone()))
                .take(100 * people.len())
                .find(|&person| chosen.insert(person));
            weights[part] = target
                .map_or(0.0, |_| (weights[part] - population.parts[part].susceptibility).max(0.0));
            target
                .into_iter()
                .for_each(|target| queue.push(Contact { time_bits: 0, target, source: NOBODY }));
        }

        let max_susceptibility =
            population.parts.iter().map(|part| part.susceptibility).fold(0.0, f64::max);
        let infected = FixedBitSet::with_capacity(parts.total() as usize);
        let state = State {
            random,
            infected,
            queue,
            time_mode: TimeMode::of(step),
            max_susceptibility,
            partners: Vec::new(),
        };
        let samplers = samplers.iter_mut().map(|own| &mut **own as &mut dyn Sampler).collect();
        Self { population, parts, layers, samplers, measures: None, state }
    }

    /// An epidemic that follows a `schedule`. No seed or import is someone whom that has protected by time 0.
    pub fn following(
        schedule: Schedule<'a>,
        population: &'a FinitePopulation,
        seeds: u32,
        samplers: &'a mut [Box<dyn Sampler + '_>],
        random: Random,
    ) -> Self {
        let step = schedule.step;
        let mut measures = Measures::new(schedule, population.parts.iter().map(|part| part.count));
        let mut epidemic =
            Self::new(population, measures.plain_seeds(seeds), samplers, step, random);
        let weights = weights_of(population);
        let anyone = |random: &mut Random| {
            let part = random.choose(&weights)?;
            Some(random.bits().random_range(people_of(&epidemic.parts, part)))
        };
        measures.arrivals(seeds, epidemic.parts.total() as usize, anyone, |contact| {
            epidemic
                .state
                .queue
                .push(Contact { time_bits: contact.time_bits & !LAYER_BITS, ..contact });
        });
        Self { measures: Some(measures), ..epidemic }
    }

    /// The next contact with a susceptible person, who is then infected.
    fn next_transmission(&mut self) -> Option<Contact> {
        loop {
            while let Some(contact) = self.state.queue.pop() {
                let contact = if contact.target == PARTNER {
                    self.with_its_partner(contact)
                } else {
                    Some(contact)
                };
                let is_protected = |contact: Contact| {
                    let moment = f64::from_bits(contact.time_bits);
                    self.measures.as_ref().is_some_and(|own| own.protects(contact.target, moment))
                };
                if contact.is_some_and(|contact| {
                    !is_protected(contact) && !self.state.infected.put(contact.target as usize)
                }) {
                    return contact;
                }
            }
            let State { queue, infected, .. } = &mut self.state;
            queue
                .refill(|contact| {
                    contact.target == PARTNER || !infected.contains(contact.target as usize)
                })
                .first()?;
        }
    }

    /// A contact along a tie, as one between two people, if it is infectious for the partner of the moment.
    fn with_its_partner(&mut self, contact: Contact) -> Option<Contact> {
        let Self { population, layers, state, .. } = self;
        let DrawnLayer { stubs, links: Links::Partners(ties) } =
            &mut layers[(contact.time_bits & LAYER_BITS) as usize]
        else {
            return None;
        };
        ties.catch_up(
            state.time_mode.time(f64::from_bits(contact.time_bits)),
            &mut state.people(stubs),
        );
        let (source, part, target) = ties.ends(contact.source)?;
        let catches = state.random.uniform() * state.max_susceptibility
            < population.parts[part].susceptibility;
        catches.then_some(Contact { target, source, ..contact })
    }

    /// Draws a new case's curve, once, and queues the contacts that it makes.
    fn schedule(&mut self, person: u32, part: usize, now: f64) -> Result<(), Error> {
        let Self { population, layers, samplers, measures, state, .. } = self;
        let (first, others) = samplers.split_at_mut(1);
        let others = others.iter_mut().map(|sampler| sampler.draw(&mut state.random.clone()));
        let others = others.collect::<Result<Vec<_>, _>>()?;
        let first = first[0].draw(&mut state.random)?;
        if let Some(measures) = measures {
            measures.begin_case(now, &first);
        }
        for ((layer, finite_layer), index) in layers.iter_mut().zip(&population.layers).zip(0..) {
            let curve = finite_layer.profile.checked_sub(1).map_or(&first, |index| &others[index]);
            let curve = match measures {
                Some(measures) => measures.hazard(index as usize, curve),
                None => Hazard::of(curve),
            };
            let scale = finite_layer.strength * population.parts[part].infectivity;
            let case = Case { person, part, now, layer: index, curve, scale };
            match &mut layer.links {
                Links::Partners(ties) => state.with_partners(&case, ties, &layer.stubs)?,
                _ if scale == 0.0 || curve.total() <= 0.0 => {}
                Links::Edges(edges) => state.along_edges(population, &case, edges, &layer.stubs),
                Links::Casual(contacts) => state.casually(&case, &contacts[part], &layer.stubs)?,
                Links::Cliques(cliques) => {
                    state.in_cliques(population, &case, cliques, &layer.stubs);
                }
            }
        }
        Ok(())
    }
}

/// The susceptibility of all the people in each part.
fn weights_of(population: &FinitePopulation) -> Vec<f64> {
    population.parts.iter().map(|part| part.susceptibility * f64::from(part.count)).collect()
}

fn people_of(parts: &Blocks, part: usize) -> Range<u32> {
    parts.number(part, 0) as u32..parts.number(part + 1, 0) as u32
}

impl DrawnLayer {
    fn draw(
        population: &FinitePopulation,
        parts: &Blocks,
        index: usize,
        random: &mut Random,
    ) -> Self {
        let finite_layer = &population.layers[index];
        let is_alone = population.parts.len() == 1;
        let draw = |(part, law): (usize, &Vec<_>)| {
            Stubs::draw(people_of(parts, part), law, is_alone, random)
        };
        let stubs: Vec<Stubs> = finite_layer.degrees.iter().enumerate().map(draw).collect();
        let links = match &finite_layer.stub {
            Stub::Edge(mixing) => Links::Edges(Edges::new(&stubs, mixing)),
            Stub::Partner(mixing, turnover) => {
                Links::Partners(Partnerships::new(&stubs, Arc::clone(mixing), *turnover))
            }
            Stub::Membership(rooms) => Links::Cliques(Cliques::draw(&stubs, rooms, random)),
            Stub::Activity(contacts) => {
                let catches = |part: usize| {
                    population.parts[part].susceptibility * f64::from(stubs[part].count() > 0)
                };
                let row = |row: &Vec<f64>| {
                    row.iter().enumerate().map(|(part, own)| own * catches(part)).collect()
                };
                Links::Casual(contacts.iter().map(row).collect())
            }
        };
        Self { stubs, links }
    }
}

impl State {
    fn along_edges(
        &mut self,
        population: &FinitePopulation,
        case: &Case<'_>,
        edges: &Edges,
        stubs: &[Stubs],
    ) {
        let own = stubs[case.part].of(case.person);
        let partner = |stub| edges.partner(stubs, case.part, stub);
        let mut earlier = std::mem::take(&mut self.partners);
        earlier.clear();
        for stub in own.clone() {
            // An edge that repeats an earlier one is no edge.
            let is_repeat = |found| {
                earlier.extend((own.start + earlier.len() as u64..stub).map(partner));
                let is_repeat = earlier.contains(&Some(found));
                earlier.push(Some(found));
                is_repeat
            };
            self.along(population, case, case.scale, || partner(stub), is_repeat);
        }
        self.partners = earlier;
    }

    /// Queues every contact that even the most susceptible partner would have.
    fn with_partners(
        &mut self,
        case: &Case<'_>,
        ties: &mut Partnerships,
        stubs: &[Stubs],
    ) -> Result<(), Error> {
        let rate = case.scale * self.max_susceptibility;
        let total = case.curve.total();
        if rate * total > MAX_CONTACTS {
            return Err(too_many_contacts());
        }
        ties.catch_up(self.time_mode.time(case.now), &mut self.people(stubs));
        for stub in stubs[case.part].of(case.person) {
            let tie = ties.follow(case.person, case.part, stub, &mut self.people(stubs));
            let mut hazard = self.random.exponential() / rate;
            while hazard < total {
                self.contact(&Case { person: tie, ..*case }, PARTNER, hazard);
                hazard += self.random.exponential() / rate;
            }
        }
        Ok(())
    }

    fn people<'a>(&'a mut self, stubs: &'a [Stubs]) -> People<'a> {
        People { stubs, infected: &self.infected, random: &mut self.random }
    }

    fn in_cliques(
        &mut self,
        population: &FinitePopulation,
        case: &Case<'_>,
        cliques: &Cliques,
        stubs: &[Stubs],
    ) {
        for own @ (pool, seat) in
            stubs[case.part].of(case.person).filter_map(|stub| cliques.seat(stubs, case.part, stub))
        {
            let clique = seat / cliques.pools[pool].in_each;
            let scale = case.scale * cliques.pools[pool].dilution;
            for index in cliques.pools[pool].fellows.clone() {
                let count = cliques.pools[index].in_each;
                for seat in
                    (clique * count..(clique + 1) * count).filter(|&seat| (index, seat) != own)
                {
                    self.along(
                        population,
                        case,
                        scale,
                        || cliques.sitter(stubs, index, seat),
                        |_| false,
                    );
                }
            }
        }
    }

    /// Queues the first contact with one person, who is looked up only if even the most susceptible would have one.
    #[inline]
    fn along(
        &mut self,
        population: &FinitePopulation,
        case: &Case<'_>,
        scale: f64,
        find: impl FnOnce() -> Option<(usize, u32)>,
        is_repeat: impl FnOnce((usize, u32)) -> bool,
    ) {
        let total = case.curve.total();
        let threshold = self.random.exponential() / scale;
        let Some(found @ (part, target)) =
            (threshold < self.max_susceptibility * total).then(find).flatten()
        else {
            return;
        };
        let hazard = threshold / population.parts[part].susceptibility;
        if hazard < total && !self.infected.contains(target as usize) && !is_repeat(found) {
            self.contact(case, target, hazard);
        }
    }

    fn casually(
        &mut self,
        case: &Case<'_>,
        contacts: &[f64],
        stubs: &[Stubs],
    ) -> Result<(), Error> {
        let own = stubs[case.part].of(case.person);
        let in_all: f64 = contacts.iter().sum();
        let rate = case.scale * (own.end - own.start) as f64 * in_all;
        let total = case.curve.total();
        if rate * total > MAX_CONTACTS {
            return Err(too_many_contacts());
        }
        let mut hazard = self.random.exponential() / rate;
        while hazard < total {
            if let Some(part) =
                choose(contacts.iter().copied().enumerate(), in_all, self.random.uniform())
            {
                let target =
                    stubs[part].owner(self.random.bits().random_range(0..stubs[part].count()));
                if !self.infected.contains(target as usize) {
                    self.contact(case, target, hazard);
                }
            }
            hazard += self.random.exponential() / rate;
        }
        Ok(())
    }

    #[inline]
    fn contact(&mut self, case: &Case<'_>, target: u32, hazard: f64) {
        let moment = self.time_mode.after(case.now, case.curve.time_at(hazard), &mut self.random);
        let time_bits = moment.to_bits() & !LAYER_BITS | case.layer;
        // A contact at once must not come before the case's own infection.
        let late = if time_bits < case.now.to_bits() { LAYER_BITS + 1 } else { 0 };
        if moment.is_finite() {
            self.queue.push(Contact { time_bits: time_bits + late, target, source: case.person });
        }
    }
}

impl Iterator for RevealedEpidemic<'_> {
    type Item = Result<Infection, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let Contact { time_bits, target, source } = self.next_transmission()?;
        let (part, _) = self.parts.find(target.into())?;
        let infection = Infection {
            time: self.state.time_mode.time(f64::from_bits(time_bits & !LAYER_BITS)),
            infector: (source != NOBODY).then_some(source),
            infectee: target,
            group: self.population.parts[part].group,
            layer: (time_bits & LAYER_BITS) as u8,
        };
        Some(self.schedule(target, part, f64::from_bits(time_bits)).map(|()| infection))
    }
}

impl Debug for RevealedEpidemic<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RevealedEpidemic").finish_non_exhaustive()
    }
}
