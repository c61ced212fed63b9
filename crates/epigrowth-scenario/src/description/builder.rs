//! Compiles a description, and keeps the parts that the next model may share.

use std::sync::Arc;

use epigrowth_model::{Error, Model, Note, Population, Search, System};
use epigrowth_profile::{Profile, TimeVarying};

use super::fields::Fields;
use super::key::Key;
use super::node::Node;
use super::review::review_files;
use super::targets::Targets;
use super::top::{self, Part};
use super::{Description, interventions, outline, people, profiles};

#[derive(Clone)]
pub(super) struct Builder {
    pub(super) search: Search,
    population: Option<Population>,
    profile: Option<Arc<dyn Profile>>,
    /// The notes on how the files of the population and the profile were read.
    file_notes: Vec<Note>,
    /// The notes of the [outline], which hold for as long as only numbers change.
    outline: Option<Vec<Note>>,
    /// The calibrated model, which is kept only if it has an intervention that may change.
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
        self.baseline.take_if(|_| key.part != Part::Intervention);
        match key.part {
            Part::Groups | Part::Network | Part::Layers => self.population = None,
            Part::Profile | Part::TimeStep => self.profile = None,
            Part::Calibrate | Part::Intervention => {}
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
        let Some(intervention) = interventions::read(root)? else {
            return self.calibrated(description, matches!(changed, Changed::Total(_)));
        };
        let baseline = match &self.baseline {
            Some(baseline) => baseline,
            None => {
                let baseline = self.calibrated(description, false)?;
                self.baseline.insert(baseline)
            }
        };
        interventions::give(intervention, baseline.clone(), root)
    }

    /// Checks each part, with no calibration.
    pub(super) fn check(&mut self, description: &Description) -> Result<(), Error> {
        let root = &description.root;
        let model = Model::of(self.compile(root)?, description.sampling.clone());
        Targets::of(root)?;
        interventions::read(root)?
            .map_or(Ok(()), |own| interventions::give(own, model, root).map(drop))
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
        Ok(system)
    }
}
