use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use epigrowth_model::{Code, Error, Note, Population};
use epigrowth_simulation::{Case, Infection};
use epigrowth_text::{Located, counted};
use foldhash::HashMap;

use super::history::{History, Known, Mark};
use super::labels::{Label, Names};

/// The infections of some runs of a simulator, in any order.
#[derive(Clone, Debug, Default)]
pub struct Log {
    runs: BTreeMap<u64, Run>,
    nodes: Option<u64>,
    never_infected: u64,
    groups: Names,
    layers: Names,
}

/// What a log says of where an infection came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Infector {
    /// The log does not name an infector.
    Unknown,
    /// The case is a seed, or was brought in from outside.
    Nobody,
    /// The person with this id.
    Person(u64),
}

#[derive(Clone, Debug, Default)]
struct Run {
    times: Vec<f64>,
    /// The index and the infector of each infection that names one.
    infectors: Vec<(u32, u64)>,
    indices: HashMap<u64, u32>,
    has_unknown: bool,
    /// The number of each infection's group, and of its layer, where it has them.
    groups: Vec<u16>,
    layers: Vec<u16>,
}

/// The runs in order of time, with each infector found.
pub(super) struct Linked {
    pub(super) runs: Vec<History>,
    pub(super) known: Known,
    pub(super) notes: Vec<Note>,
}

impl Log {
    /// A log with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds one infection. Ids need only tell apart the people of one run.
    ///
    /// # Errors
    ///
    /// If `time` is not finite, or this person was already infected in this run.
    pub fn add(
        &mut self,
        run: u64,
        time: f64,
        infector: Infector,
        infectee: Option<u64>,
    ) -> Result<(), Error> {
        if !time.is_finite() {
            return Err(Error::invalid(format!("a time of infection must be finite, got {time}")));
        }
        let run = self.runs.entry(run).or_default();
        let index = run.times.len() as u32;
        match infectee.map(|id| run.indices.entry(id)) {
            Some(Entry::Occupied(first)) => {
                return Err(Error::invalid(format!(
                    "this person was also infected at time {}; name the column that tells runs apart, keep \
                     only rows that are infections, and make recovery last (SIR, not SIS)",
                    run.times[*first.get() as usize]
                )));
            }
            Some(Entry::Vacant(new)) => _ = new.insert(index),
            None => run.has_unknown = true,
        }
        match infector {
            Infector::Person(id) if Some(id) != infectee => run.infectors.push((index, id)),
            Infector::Unknown => run.has_unknown = true,
            _ => {}
        }
        run.times.push(time);
        Ok(())
    }

    /// Adds an infection from a [simulation](crate::simulation).
    ///
    /// # Errors
    ///
    /// As [`add`](Self::add).
    pub fn record(&mut self, run: u64, infection: Infection) -> Result<(), Error> {
        let infector =
            infection.infector.map_or(Infector::Nobody, |id| Infector::Person(id.into()));
        self.add(run, infection.time, infector, Some(infection.infectee.into()))?;
        let run = self.runs.entry(run).or_default();
        run.groups.push(infection.group);
        run.layers.push(infection.layer.into());
        Ok(())
    }

    /// Names the group or the layer of the infection that was last added to `run`.
    ///
    /// Labels count only if every infection has one. `origin` says where this one is written, for an error.
    pub fn label<L: Located>(
        &mut self,
        run: u64,
        label: Label,
        name: &str,
        origin: impl FnOnce() -> L,
    ) {
        let run = self.runs.entry(run).or_default();
        let (names, numbers) = match label {
            Label::Group => (&mut self.groups, &mut run.groups),
            Label::Layer => (&mut self.layers, &mut run.layers),
        };
        numbers.push(names.number(name, || origin().place()));
    }

    /// Counts a row that has no time, for a note.
    pub fn skip_row(&mut self) {
        self.never_infected += 1;
    }

    /// Records the number of people, where the log itself gives it.
    ///
    /// # Errors
    ///
    /// If it has given another before.
    pub fn declare_nodes(&mut self, nodes: u64) -> Result<(), Error> {
        self.nodes = self.nodes(Some(nodes))?;
        Ok(())
    }

    pub(super) fn nodes(&self, given: Option<u64>) -> Result<Option<u64>, Error> {
        match (self.nodes, given) {
            (Some(own), Some(given)) if own != given => Err(Error::invalid(format!(
                "a log says that it has {own} nodes, not {given}; check logs of one size at a time, with that size"
            ))),
            _ => Ok(given.or(self.nodes)),
        }
    }

    /// Labels are read only against the groups and layers of a `population`.
    pub(super) fn linked(&self, population: Option<&Population>) -> Result<Linked, Error> {
        let are_linked = self.runs.values().all(|run| !run.has_unknown)
            && self.runs.values().any(|run| !run.infectors.is_empty());
        let mut unlisted = 0;
        let history = |run: &Run| run.history(are_linked, &mut unlisted);
        let mut runs: Vec<History> = self.runs.values().map(history).collect::<Result<_, _>>()?;
        let mut known = Known {
            are_linked,
            lacks_seeds: !are_linked && runs.iter().any(begins_oddly),
            groups: 0,
            layers: 0,
            parts_left_out: false,
        };
        if let Some(people) = population {
            known.groups = self.resolve(Label::Group, people.groups(), &mut runs, are_linked)?;
            known.layers = self.resolve(Label::Layer, people.layers(), &mut runs, are_linked)?;
            known.parts_left_out = known.groups + 1 < people.groups().len()
                || known.layers + 1 < people.layers().len();
        }
        let note = (unlisted > 0).then(|| {
            let message = format!(
                "{} name an infector who is not listed as infected. They count as brought in from outside. \
                 That is right if only the seeds are left out; any other gap hides infections.",
                counted(unlisted, "infection")
            );
            Note::new(Code::UnlistedInfectors, message)
        });
        let skipped = (self.never_infected > 0).then(|| {
            let rows = self.never_infected;
            Note::new(
                Code::NeverInfected,
                format!("Rows with no time, taken as people who were never infected: {rows}."),
            )
        });
        Ok(Linked { runs, known, notes: note.into_iter().chain(skipped).collect() })
    }

    /// Turns the numbers of one label into indices among the model's `own` names. Says how many it tells apart.
    fn resolve(
        &self,
        label: Label,
        own: &[String],
        runs: &mut [History],
        are_linked: bool,
    ) -> Result<usize, Error> {
        let (names, count): (_, fn(&Run) -> usize) = match label {
            Label::Group => (&self.groups, |run| run.groups.len()),
            Label::Layer => (&self.layers, |run| run.layers.len()),
        };
        if names.are_all_blank() || self.runs.values().any(|run| count(run) != run.times.len()) {
            return Ok(0);
        }
        let indices = names.indices(label, own);
        for run in runs {
            for index in 0..run.cases.len() {
                let is_seed = run.is_seed(&run.cases[index], are_linked);
                let number = match label {
                    Label::Group => &mut run.marks[index].group,
                    Label::Layer => &mut run.marks[index].layer,
                };
                *number = match indices.get(usize::from(*number)) {
                    // A seed came by no layer, whatever the log calls that.
                    _ if is_seed && label == Label::Layer => 0,
                    Some(own_index) => own_index.clone()?,
                    None if usize::from(*number) < own.len().max(1) => *number,
                    None => {
                        return Err(Error::invalid(
                            "the log has more groups or layers than the model; check it against the model that made it",
                        ));
                    }
                };
            }
        }
        Ok(if own.len() > 1 { own.len() } else { 0 })
    }
}

/// Whether a run of times alone begins with one infection at an odd time, and so not with its seeds.
fn begins_oddly(run: &History) -> bool {
    match run.cases[..] {
        [first, second, ..] => first.time.fract() != 0.0 && first.time < second.time,
        _ => false,
    }
}

impl Run {
    fn history(&self, are_linked: bool, unlisted: &mut u64) -> Result<History, Error> {
        let time = |index: u32| self.times[index as usize];
        let mut order: Vec<u32> = (0..self.times.len() as u32).collect();
        order.sort_by(|&a, &b| time(a).total_cmp(&time(b)));
        let mut ranks = vec![0; order.len()];
        (0..).zip(&order).for_each(|(rank, &index)| ranks[index as usize] = rank);
        let mut cases: Vec<Case> =
            order.iter().map(|&index| Case { time: time(index), infector: None }).collect();

        for &(index, id) in self.infectors.iter().filter(|_| are_linked) {
            match self.indices.get(&id) {
                Some(&infector) if time(infector) <= time(index) => {
                    cases[ranks[index as usize] as usize].infector = Some(ranks[infector as usize]);
                }
                // Some simulators give their seeds an infector such as 0.
                _ if time(index) == cases[0].time => {}
                Some(&infector) => {
                    return Err(Error::invalid(format!(
                        "the infection at time {} is by someone who is not infected until time {}; check \
                         that the columns of infector and infectee are not swapped, and that runs are told apart",
                        time(index),
                        time(infector)
                    )));
                }
                None => *unlisted += 1,
            }
        }
        let number =
            |numbers: &[u16], index: u32| numbers.get(index as usize).copied().unwrap_or(0);
        let mark = |&index: &u32| Mark {
            group: number(&self.groups, index),
            layer: number(&self.layers, index),
        };
        Ok(History { cases, marks: order.iter().map(mark).collect() })
    }
}
