//! Compiles a description, and keeps the parts that the next model may share.

use std::sync::Arc;

use epigrowth_model::{Calendar, Error, Intervention, Model, Note, Population, Search, System};
use epigrowth_profile::{Profile, TimeVarying};

use super::fields::Fields;
use super::key::Key;
use super::node::Node;
use super::review::review_files;
use super::targets::Targets;
use super::top::{self, Part};
use super::{Description, calendar, interventions, outline, people, per_group, priors, profiles};

#[derive(Clone)]
pub(super) struct Builder {
    pub(super) search: Search,
    population: Option<Population>,
    profile: Option<Arc<dyn Profile>>,
    /// The notes on how the files of the population and the profile were read.
    file_notes: Vec<Note>,
    /// The notes of the [outline], which hold for as long as only numbers change.
    outline: Option<Vec<Note>>,
    /// The calendar, with the notes on its files, once it is known whether there is one.
    calendar: Option<Option<(Arc<Calendar>, Vec<Note>)>>,
    /// The calibrated model, which is kept only if it has an intervention or a calendar that may change.
    baseline: Option<Model>,
    /// The last system and its profile, if a new total changes nothing else in it.
    template: Option<(System, TimeVarying)>,
    changed: Changed,
}

/// What has changed since the last model.
#[derive(Clone, Copy, PartialEq)]
enum Changed {
    Nothing,
    Total(f64),
    More,
}

impl Builder {
    pub(super) fn new(search: Search) -> Self {
        Self {
            search,
            population: None,
            profile: None,
            file_notes: Vec::new(),
            outline: None,
            calendar: None,
            baseline: None,
            template: None,
            changed: Changed::More,
        }
    }

    /// Must be called when a key has changed since the last build, with its `number` if it had one before too.
    #[inline]
    pub(super) fn forget(&mut self, key: &Key, number: Option<f64>) {
        self.changed = match number {
            Some(total) if self.changed != Changed::More && key.path == ["profile", "total"] => {
                Changed::Total(total)
            }
            _ => Changed::More,
        };
        self.outline.take_if(|_| number.is_none());
        self.baseline.take_if(|_| key.part != Part::Intervention && !key.part.is_of_calendar());
        self.calendar
            .take_if(|_| key.part.is_of_calendar() || key.part == Part::Layers && number.is_none());
        match key.part {
            Part::Groups | Part::Network | Part::Layers => self.population = None,
            Part::Profile | Part::TimeStep => self.profile = None,
            _ => {}
        }
    }

    pub(super) fn build(&mut self, description: &Description) -> Result<Model, Error> {
        let changed = std::mem::replace(&mut self.changed, Changed::Nothing);
        if let (Changed::Total(total), Some((system, profile))) = (changed, &self.template)
            && let Ok(profile) = profile.with_total(total)
        {
            let system = System { profile: Arc::new(profile), ..system.clone() };
            return Ok(Model::of(system, description.sampling.clone()));
        }
        self.template = None;
        let root = &description.root;
        let intervention = interventions::read(root)?;
        let has_calendar =
            self.calendar.as_ref().map_or_else(|| calendar::is_in(root), Option::is_some);
        if intervention.is_none() && !has_calendar {
            self.calendar = Some(None);
            return self.calibrated(description, matches!(changed, Changed::Total(_)));
        }
        let baseline = match &self.baseline {
            Some(baseline) => baseline,
            None => {
                let baseline = self.calibrated(description, false)?;
                self.baseline.insert(baseline)
            }
        };
        let model = baseline.clone();
        self.finished(model, intervention, root)
    }

    /// Gives a model what no calibration changes: its calendar and its intervention.
    fn finished(
        &mut self,
        mut model: Model,
        intervention: Option<Intervention>,
        root: &Node,
    ) -> Result<Model, Error> {
        if self.calendar.is_none() {
            let mut notes = Vec::new();
            let calendar = calendar::read(root, model.system().population.layers())?;
            for part in
                [Part::Schedule, Part::Outcomes].iter().filter_map(|part| root.get(part.key()))
            {
                review_files(part, model.time_unit(), &mut notes)?;
            }
            self.calendar = Some(calendar.map(|own| (Arc::new(own), notes)));
        }
        if let Some(Some((calendar, notes))) = &self.calendar {
            model = model
                .with_calendar(Arc::clone(calendar))
                .map_err(|error| root.placed(error))?
                .with_notes(notes);
        }
        match intervention {
            Some(intervention) => interventions::give(intervention, model, root),
            None => Ok(model),
        }
    }

    /// Checks each part, with no calibration.
    pub(super) fn check(&mut self, description: &Description) -> Result<(), Error> {
        let root = &description.root;
        let model = Model::of(self.compile(root)?, description.sampling.clone());
        Targets::of(root)?;
        self.finished(model, interventions::read(root)?, root)?;
        description.scenarios().map(drop)
    }

    #[inline]
    fn calibrated(
        &mut self,
        description: &Description,
        is_template_wanted: bool,
    ) -> Result<Model, Error> {
        let Description { root, sampling, written_unit } = description;
        let mut system = self.compile(root)?;
        let targets = Targets::of(root)?;
        let notes = match &self.outline {
            Some(notes) => notes,
            None => self.outline.insert(outline::review(root, &system, &targets, *written_unit)?),
        };
        system.notes.extend_from_slice(notes);
        if targets.any() {
            return targets.meet(&Model::of(system, sampling.clone()), self.search);
        }
        if is_template_wanted && system.steps.is_none() && !system.population.has_pins() {
            let profile = profiles::plain_timing(profiles::node(root)?);
            self.template = profile.map(|profile| (system.clone(), profile));
        }
        Ok(Model::of(system, sampling.clone()))
    }

    /// The system as it is written, before any calibration.
    #[inline]
    fn compile(&mut self, root: &Node) -> Result<System, Error> {
        if self.outline.is_none() {
            Fields::of(root, "")?.allow(top::keys())?;
            priors::read(root)?;
        }
        let time_unit = top::time_unit(root)?;
        let time_step = top::time_step(root)?;
        let population = match &self.population {
            Some(population) => population,
            None => {
                let population = people::build(root)?;
                for part in Part::PEOPLE.iter().filter_map(|part| root.get(part.key())) {
                    review_files(part, time_unit, &mut self.file_notes)?;
                }
                self.population.insert(population)
            }
        };
        let profile = match &self.profile {
            Some(profile) => profile,
            None => {
                let node = profiles::node(root)?;
                let profile = profiles::build(node, time_step)?;
                review_files(node, time_unit, &mut self.file_notes)?;
                self.profile.insert(profile)
            }
        };
        let mut system = System::new(population.clone(), Arc::clone(profile));
        system.name = top::name(root)?.map(str::to_owned);
        system.time_unit = time_unit;
        system.notes.clone_from(&self.file_notes);
        system.pin_attack_rates().map_err(|error| people::placed(error, root))?;
        if time_step.is_some() {
            system.set_profile(Arc::clone(profile), time_step)?;
        }
        let Some(immune) = root.get("immune") else { return Ok(system) };
        let shares = per_group::read(immune, "immune")?;
        review_files(immune, time_unit, &mut system.notes)?;
        system.with_immunity(Arc::new(shares)).map_err(|error| root.placed(error))
    }
}
