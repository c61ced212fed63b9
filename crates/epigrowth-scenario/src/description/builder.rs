//! Puts a model together from its parts, and keeps those that the next model may share.

use std::sync::{Arc, LazyLock};

use epigrowth_model::{Draft, Error, Model, Note, Population, Sampling, Search, TimeUnit};
use epigrowth_profile::Profile;
use epigrowth_text::{Message, Setting};

use super::fields::Fields;
use super::interventions::InterventionSpec;
use super::key::Key;
use super::node::Node;
use super::people::People;
use super::review::review_files;
use super::targets::Targets;
use super::template::{TOTAL, Template};
use super::top::{self, Part};
use super::{delays, profiles};

#[derive(Clone)]
pub(crate) struct Builder {
    search: Search,
    people: Option<People>,
    profile: Option<Arc<dyn Profile>>,
    /// The notes on how the files of the people and the profile were read.
    file_notes: Vec<Note>,
    /// The calibrated model, which is kept only if it has an intervention that may change.
    baseline: Option<Model>,
    template: Option<Template>,
    changed: Changed,
}

/// What has changed since the last model.
#[derive(Clone, Copy, PartialEq)]
enum Changed {
    Nothing,
    Total,
    More,
}

/// A model before calibration.
struct Written<'a> {
    draft: Draft,
    profile: &'a Node,
    targets: Option<Targets<'a>>,
}

impl Builder {
    pub(crate) fn new(search: Search) -> Self {
        Self {
            search,
            people: None,
            profile: None,
            file_notes: Vec::new(),
            baseline: None,
            template: None,
            changed: Changed::More,
        }
    }

    /// Must be called when a key has changed since the last build.
    pub(crate) fn forget(&mut self, key: &Key) {
        if key.path == TOTAL && self.changed != Changed::More {
            self.changed = Changed::Total;
        } else {
            self.changed = Changed::More;
            self.template = None;
        }
        match key.part {
            Part::Groups | Part::Network | Part::Layers => self.people = None,
            Part::Profile | Part::TimeStep => self.profile = None,
            Part::Calibrate => {}
            Part::Intervention => return,
        }
        self.baseline = None;
    }

    pub(super) fn build(
        &mut self,
        root: &Node,
        sampling: &Sampling,
        written_unit: Option<TimeUnit>,
    ) -> Result<Model, Error> {
        let changed = std::mem::replace(&mut self.changed, Changed::Nothing);
        if let Some(model) = self.template.as_ref().and_then(|template| template.filled(root)) {
            return Ok(model);
        }
        let Some(node) = root.get("intervention") else {
            return self.calibrated(root, sampling, written_unit, changed == Changed::Total);
        };
        let intervention = InterventionSpec::read(node)?;
        let baseline = match &self.baseline {
            Some(baseline) => baseline.clone(),
            None => {
                let baseline = self.calibrated(root, sampling, written_unit, false)?;
                self.baseline.insert(baseline).clone()
            }
        };
        intervention.given_to(baseline, root)
    }

    /// Checks each part, with no calibration.
    pub(super) fn check(&mut self, root: &Node, sampling: &Sampling) -> Result<(), Error> {
        let Written { draft, .. } = self.as_written(root, sampling)?;
        let Some(node) = root.get("intervention") else { return Ok(()) };
        let model =
            top::time_step(root)?.into_iter().try_fold(draft.into(), Model::with_time_step)?;
        InterventionSpec::read(node)?.given_to(model, root).map(drop)
    }

    #[inline]
    fn calibrated(
        &mut self,
        root: &Node,
        sampling: &Sampling,
        written_unit: Option<TimeUnit>,
        is_template_wanted: bool,
    ) -> Result<Model, Error> {
        let Written { mut draft, profile, targets } = self.as_written(root, sampling)?;
        let population = draft.population.as_ref();
        if !(targets.as_ref().is_some_and(Targets::set_infectivity)
            || population.is_some_and(Population::is_all_pinned))
        {
            profiles::require_infectivity(profile)?;
        }
        let has_edges = draft.network.is_some() || population.is_some_and(Population::has_edges);
        if has_edges
            && profiles::has_spread_timing(profile)
            && !targets.as_ref().is_some_and(Targets::set_time_scale)
        {
            draft.notes.push(contact_timing());
        }
        if let Some(written) = written_unit.filter(|&written| written != draft.time_unit) {
            draft.notes.push(relabelled(written, draft.time_unit));
        }
        if is_template_wanted && targets.is_none() && top::time_step(root)?.is_none() {
            self.template = Template::of(&draft, profile);
        }
        let in_steps = |draft: Draft| match top::time_step(root)? {
            Some(step) => Model::from(draft).with_time_step(step),
            None => Ok(draft.into()),
        };
        let Some(targets) = targets else { return in_steps(draft) };
        // Where no contact is repeated, an observed interval is the timing as it stands.
        let is_as_observed =
            targets.is_timing_observed && !has_edges && profile.get("latent").is_none();
        if let Some(delay) = (targets.set_time_scale() && !is_as_observed)
            .then(|| delays::first_in_whole_units(profile))
            .flatten()
        {
            let message = "this delay is in whole units of time, so no time scale can be calibrated; set the \
                delays by hand";
            return Err(delay.fault(message.into()));
        }
        if root.get("calibrate").is_some()
            && root.has_key_above("calibrate", |key| {
                Part::with_key(key).is_some_and(Part::precedes_calibration)
            })
        {
            draft.notes.push(override_calibrated());
        }
        targets.meet(&in_steps(draft)?, self.search)
    }

    #[inline]
    fn as_written<'a>(
        &mut self,
        root: &'a Node,
        sampling: &Sampling,
    ) -> Result<Written<'a>, Error> {
        let fields = Fields::of(root, "")?;
        fields.allow(top::keys())?;
        let people = match &self.people {
            Some(people) => people,
            None => {
                let people = People::build(root)?;
                for part in [Part::Groups, Part::Network, Part::Layers]
                    .iter()
                    .filter_map(|part| root.get(part.key()))
                {
                    review_files(part, top::time_unit(root)?, &mut self.file_notes)?;
                }
                self.people.insert(people)
            }
        };
        let Some(profile_node) = root.get("profile") else {
            let advice = "add a [profile] table, or give a timing or a period";
            return Err(fields.fault(format!("the model has no profile; {advice}")).structural());
        };
        let profile = match &self.profile {
            Some(profile) => profile,
            None => {
                let profile = profiles::build(profile_node, top::time_step(root)?)?;
                review_files(profile_node, top::time_unit(root)?, &mut self.file_notes)?;
                self.profile.insert(profile)
            }
        };
        let targets = Some(Targets::of(root)?).filter(Targets::any);
        let mut notes = self.file_notes.clone();
        let People { network, population } = people.pinned_for(&**profile, root, &mut notes)?;
        let draft = Draft {
            network,
            population,
            profile: Arc::clone(profile),
            name: top::name(root)?.map(str::to_owned),
            time_unit: top::time_unit(root)?,
            sampling: sampling.clone(),
            notes,
        };
        Ok(Written { draft, profile: profile_node, targets })
    }
}

fn contact_timing() -> Note {
    Note::new(
        "contact-timing",
        "The timing is when contacts are made. Only the first along an edge infects, so \
         generation intervals on the network are shorter. If it is an observed \
         generation interval, set profile.observed = true.",
    )
}

fn relabelled(written: TimeUnit, named: TimeUnit) -> Note {
    let message = format!(
        "The model was written in {written}s, and its numbers are now read as {named}s. Nothing was \
         converted, so a delay of 5 {written}s has become one of 5 {named}s."
    );
    Note::new("unit-relabelled", message)
}

fn override_calibrated() -> Note {
    // A sweep asks for this in every row, so its words are joined only once.
    static MESSAGE: LazyLock<Message> = LazyLock::new(|| {
        let opening = "Overrides apply before calibration, so the model still meets its targets. \
             To ask \"what if\", put intervention. before the key, or save the calibrated model with ";
        Message::from(opening) + Setting::Calibrated + " and vary that."
    });
    Note::new("calibrated-after-override", &*MESSAGE)
}
