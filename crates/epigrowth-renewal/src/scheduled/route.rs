//! The way from infections to the contacts that they cause on one layer.

use epigrowth_lotka_euler::{Argument, Error};
use epigrowth_profile::{
    Activity, Contacts, Course, Cumulative, Masses, Measure, Onset, Profile, StretchedDelay,
};
use epigrowth_schedule::{IsolationProgramme, Strength};

use super::drawn::DrawnHazards;
use super::table::{LegsOnGrid, Table};
use super::transfer::{Factor, Transfer, highest};

/// How cases make contacts on one layer, apart from their profile.
#[derive(Clone, Debug)]
pub struct Exposure<'a> {
    /// Which contacts in a stub infect.
    pub contacts: Contacts,
    /// What the profile is multiplied by at all times.
    pub scale: f64,
    /// What the profile is also multiplied by at each time.
    pub strength: Strength,
    /// The isolation that acts on the layer.
    pub programmes: Vec<&'a IsolationProgramme>,
}

/// The transfers that turn infections into contacts, before those are multiplied by the strength of the moment.
#[derive(Debug)]
pub struct Route {
    pub(super) transfers: Vec<Transfer>,
    /// The number of nodes: the infections, the contacts, and the entries into any later legs.
    pub(super) nodes: usize,
    /// The times from an infection to its contacts, if they all come at exact times.
    pub(super) bursts: Option<Masses>,
    /// Whether the density of those times is infinite anywhere.
    pub(super) has_spike: bool,
    is_tabulated: bool,
}

pub(super) const INFECTIONS: usize = 0;
pub(super) const CONTACTS: usize = 1;
/// An edge is as good as sure to have transmitted once its hazard has come to this.
const CERTAIN: f64 = 30.0;

impl Exposure<'_> {
    /// Whether the chance that an edge is still open depends on the date, and not only on the time since infection.
    pub fn spares_edges(&self) -> bool {
        self.contacts == Contacts::First && !self.strength.changes().is_empty()
    }

    /// The contacts and the scale of a profile that has at least as many contacts at each age, for its strength.
    ///
    /// Those are the contacts at the lowest strength, since it leaves most edges open.
    pub fn reference(&self) -> (Contacts, f64) {
        match self.lowest() {
            0.0 => (Contacts::All, self.scale),
            lowest => (Contacts::First, self.scale * lowest),
        }
    }

    /// The lowest strength at which edges are used up. Casual contacts never are.
    fn lowest(&self) -> f64 {
        let strengths = self.strength.steps_from(0.0).map(|(_, value)| value);
        if self.contacts == Contacts::First { strengths.fold(f64::INFINITY, f64::min) } else { 0.0 }
    }

    /// The transfer of the [reference](Self::reference) contacts, under the isolation that runs from infection.
    fn transfer(&self, reference: Measure, table: Option<Table>) -> Result<Transfer, Error> {
        let mut factors: Vec<Factor> = table.into_iter().map(Factor::table).collect();
        for programme in self.programmes.iter().filter(|own| own.after == Onset::Infection) {
            let delay = StretchedDelay::from(programme.delay.clone()).ends(1.0)?;
            factors.push(Factor::at_large(delay, coverage(programme)));
        }
        let per_strength = if self.lowest() > 0.0 { self.lowest().recip() } else { 1.0 };
        Ok(Transfer::new(INFECTIONS, vec![(CONTACTS, per_strength)], reference, factors))
    }

    fn is_from_infection(&self) -> bool {
        self.programmes.iter().all(|programme| programme.after == Onset::Infection)
    }

    /// A course under the programmes that are `chosen`, and the coverage of each of its isolations over time.
    fn isolating(
        &self,
        mut course: Course,
        chosen: impl Fn(&Onset) -> bool,
    ) -> (Course, Vec<Strength>) {
        let standing =
            course.isolations.iter().map(|&(share, _)| Strength::of_steps([(0.0, share)]));
        let mut coverages: Vec<Strength> = standing.collect();
        for programme in self.programmes.iter().filter(|own| chosen(&own.after)) {
            // As far as the course itself knows, nobody is covered.
            course = course.isolated(&programme.after, 0.0, programme.delay.clone().into());
            coverages.push(coverage(programme));
        }
        (course, coverages)
    }

    /// How long a leg with contacts at this `rate` lasts. One that never ends may stop once every edge is used up.
    pub(super) fn lasting(
        &self,
        rate: f64,
        duration: Option<&StretchedDelay>,
    ) -> Result<StretchedDelay, Error> {
        let last_change = self.strength.changes().last().copied().unwrap_or(0.0);
        let last_rate = rate * self.strength.at(last_change);
        match duration {
            Some(duration) => Ok(duration.clone()),
            None if self.contacts == Contacts::All => Err(endless()),
            None => StretchedDelay::constant(
                last_change + if last_rate > 0.0 { CERTAIN / last_rate } else { 0.0 },
            ),
        }
    }
}

impl Route {
    /// The route of an exact profile. Any table of weights has so many `cells` of age.
    ///
    /// # Errors
    ///
    /// If the profile's delays cannot be followed, its contacts never end, or it lacks what the exposure needs.
    pub fn new(
        profile: &dyn Profile,
        exposure: &Exposure<'_>,
        cells: usize,
    ) -> Result<Self, Error> {
        let reference = || {
            let (contacts, scale) = exposure.reference();
            contacts_of(profile, contacts, scale)
        };
        if exposure.scale * highest(&exposure.strength) == 0.0 {
            return Ok(Self::whole(None));
        } else if !exposure.spares_edges() && exposure.is_from_infection() {
            return Ok(Self::whole(
                reference()?.map(|own| exposure.transfer(own, None)).transpose()?,
            ));
        }
        let course = profile.course().ok_or_else(|| {
            Error::Invalid("this schedule needs a profile that implements `Profile::course`".into())
        })?;
        let course = course.rescaled(exposure.scale, 1.0);
        let (isolated, coverages) = exposure.isolating(course.clone(), |_| true);
        if isolated.legs.iter().all(|leg| leg.isolations.is_empty() || leg.next.is_empty()) {
            return Self::by_legs(profile, &isolated, &coverages, exposure);
        }

        // An isolation that outlasts its leg ties a contact to two earlier times, which no transfer can carry.
        let Some(reference) = reference()? else { return Ok(Self::whole(None)) };
        let (isolated, coverages) = exposure.isolating(course, |after| *after != Onset::Infection);
        let legs =
            LegsOnGrid::new(&isolated, coverages, exposure, exposure.lowest(), &reference, cells)?;
        let transfer = exposure.transfer(reference, Some(legs.into()))?;
        Ok(Self { is_tabulated: true, ..Self::whole(Some(transfer)) })
    }

    /// The route of a sample, from its [reference](Exposure::reference) contacts. It needs the `hazards` of some curves
    /// if the exposure [spares edges](Exposure::spares_edges).
    ///
    /// # Errors
    ///
    /// If an isolation runs from any moment but the infection, or its delay cannot be followed.
    pub fn of_sample(
        reference: Measure,
        hazards: Option<DrawnHazards>,
        exposure: &Exposure<'_>,
    ) -> Result<Self, Error> {
        if !exposure.is_from_infection() {
            let problem = "a sampled profile can only be isolated on a schedule after \"infection\"; count the delay from that, or use simulate";
            return Err(Error::Invalid(problem.into()));
        } else if reference.cdf().total() == 0.0 {
            return Ok(Self::whole(None));
        }
        let table = hazards
            .map(|own| own.into_table(exposure.scale, &exposure.strength, exposure.lowest()));
        Ok(Self::whole(Some(exposure.transfer(reference, table)?)))
    }

    /// The route of some `contacts` that no schedule changes.
    pub fn of_contacts(contacts: Measure) -> Self {
        let has_any = contacts.cdf().total() > 0.0;
        Self::whole(
            has_any.then(|| Transfer::new(INFECTIONS, vec![(CONTACTS, 1.0)], contacts, Vec::new())),
        )
    }

    /// Whether the route's weights come from a table, and so depend on the number of its cells.
    pub fn is_tabulated(&self) -> bool {
        self.is_tabulated
    }

    /// The route that goes from infections to contacts in one transfer, if there are any contacts.
    fn whole(transfer: Option<Transfer>) -> Self {
        Self {
            nodes: 2,
            bursts: transfer.as_ref().and_then(|own| own.atoms.clone()),
            has_spike: transfer.as_ref().is_some_and(|own| own.measure.has_spike()),
            is_tabulated: false,
            transfers: transfer.into_iter().collect(),
        }
    }

    /// The route with transfers from each leg to its contacts, and to the legs that follow it.
    fn by_legs(
        profile: &dyn Profile,
        course: &Course,
        coverages: &[Strength],
        exposure: &Exposure<'_>,
    ) -> Result<Self, Error> {
        let mut route = Self::whole(None);
        // A leg that no other leads to is fed by the infections, and needs no node.
        let mut nodes = vec![None; course.legs.len()];
        for &(to, _) in course.legs.iter().flat_map(|leg| &leg.next) {
            nodes[to].get_or_insert_with(|| {
                route.nodes += 1;
                route.nodes - 1
            });
        }
        let starts =
            course.legs.iter().zip(&nodes).filter_map(|(leg, node)| Some(((*node)?, leg.start)));
        let starts: Vec<_> = starts.filter(|&(_, start)| start > 0.0).collect();
        if !starts.is_empty() {
            let at_once = Measure::new(&Cumulative::through(&[0.0], &[1.0])?, 1.0);
            route.transfers.push(Transfer::new(INFECTIONS, starts, at_once, Vec::new()));
        }

        let on_edges = exposure.contacts == Contacts::First;
        let mut is_sharp = false;
        for (leg, node) in course.legs.iter().zip(&nodes) {
            let (from, share) = node.map_or((INFECTIONS, leg.start), |node| (node, 1.0));
            let (contacts, mut factors, gain) = match &leg.activity {
                Activity::Steady { rate, duration } => {
                    let duration = exposure.lasting(*rate, duration.as_ref())?;
                    let open = |measure: &Measure| -> Vec<Factor> {
                        let factor = || Factor::open(*rate, &exposure.strength, measure.end());
                        (on_edges && *rate > 0.0).then(factor).into_iter().collect()
                    };
                    if !leg.next.is_empty() {
                        let next = leg
                            .next
                            .iter()
                            .filter_map(|&(to, chance)| Some((nodes[to]?, share * chance)));
                        let ends = duration.ends(1.0)?;
                        let factors = open(&ends);
                        route.transfers.push(Transfer::new(from, next.collect(), ends, factors));
                    }
                    let Some(contacts) = duration.during(*rate)? else { continue };
                    let factors = open(&contacts);
                    (contacts, factors, 1.0)
                }
                Activity::Timed { total, .. } if total.mean() == 0.0 => continue,
                Activity::Timed { total, timing } => {
                    let timing = timing.ends(1.0)?;
                    is_sharp |= timing.has_spike() || timing.atoms().is_some();
                    let first =
                        on_edges.then(|| Factor::first(*total, timing.clone(), &exposure.strength));
                    (timing, first.into_iter().collect(), total.mean())
                }
            };
            for &index in &leg.isolations {
                factors.push(Factor::at_large(
                    course.isolations[index].1.ends(1.0)?,
                    coverages[index].clone(),
                ));
            }
            route.transfers.push(Transfer::new(
                from,
                vec![(CONTACTS, share * gain)],
                contacts,
                factors,
            ));
        }

        // A latent period may smooth a timing's bursts or its spike.
        if is_sharp && let Some(all) = contacts_of(profile, Contacts::All, 1.0)? {
            route.bursts = all.atoms();
            route.has_spike = all.has_spike();
        }
        Ok(route)
    }
}

/// The contacts of a profile by each time, unless it makes none.
fn contacts_of(
    profile: &dyn Profile,
    contacts: Contacts,
    scale: f64,
) -> Result<Option<Measure>, Error> {
    match profile.transform(contacts, scale)?.at(Argument::ZERO)?.value() {
        f64::INFINITY => Err(endless()),
        0.0 => Ok(None),
        total => Ok(Some(Measure::new(&profile.intervals(contacts, scale)?, total))),
    }
}

fn endless() -> Error {
    Error::Invalid(
        "some cases never stop making contacts, so there is no end; let every case recover".into(),
    )
}

/// The share of cases who are isolated, by the time at which their delay ends.
fn coverage(programme: &IsolationProgramme) -> Strength {
    let mut periods = programme.periods.clone();
    periods.sort_by(|(one, _), (other, _)| one.from.total_cmp(&other.from));
    let steps =
        periods.into_iter().flat_map(|(period, share)| [(period.from, share), (period.until, 0.0)]);
    Strength::of_steps([(0.0, 0.0)].into_iter().chain(steps))
}
