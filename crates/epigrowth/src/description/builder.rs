//! Puts a model together from its parts, and keeps those that the next model may share.

use std::sync::Arc;

use super::fields::Fields;
use super::targets::Targets;
use super::{Description, Node, delays, networks, profiles};
use crate::calibrate::Search;
use crate::{Error, Model, Network, Note, Profile};

/// One of the tables at the top of a description.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Network,
    Profile,
    Calibrate,
}

impl Part {
    pub(crate) const ALL: [Self; 3] = [Self::Network, Self::Profile, Self::Calibrate];

    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Network => "network",
            Self::Profile => "profile",
            Self::Calibrate => "calibrate",
        }
    }
}

pub(crate) struct Builder {
    search: Search,
    network: Option<Network>,
    profile: Option<Arc<dyn Profile>>,
}

impl Builder {
    pub(crate) fn new(search: Search) -> Self {
        Self { search, network: None, profile: None }
    }

    /// Must be called when a part has changed since the last build.
    pub(crate) fn forget(&mut self, part: Part) {
        match part {
            Part::Network => self.network = None,
            Part::Profile => self.profile = None,
            Part::Calibrate => {}
        }
    }

    pub(crate) fn build(&mut self, description: &Description) -> Result<Model, Error> {
        let (root, (mut model, profile, targets)) =
            (&description.root, self.as_written(description)?);
        if !targets.as_ref().is_some_and(Targets::set_infectivity) {
            profiles::require_infectivity(profile)?;
        }
        if model.network.is_some()
            && profiles::has_spread_timing(profile)
            && !targets.as_ref().is_some_and(Targets::set_time_scale)
        {
            model.notes.push(Note::contact_timing());
        }
        let Some(targets) = targets else { return Ok(model) };
        if root.rank("network").max(root.rank("profile")) > root.rank("calibrate") {
            model.notes.push(Note::override_calibrated());
        }
        targets.meet(&model, self.search)
    }

    /// The model before calibration, with the table of its profile, and its targets.
    #[inline]
    pub(super) fn as_written<'a>(
        &mut self,
        description: &'a Description,
    ) -> Result<(Model, &'a Node, Option<Targets<'a>>), Error> {
        let root = &description.root;
        let top = Fields::of(root, "")?;
        top.allow(["name", "time_unit", "network", "profile", "calibrate"].into_iter())?;
        if self.network.is_none() {
            self.network = top.optional("network", networks::build)?;
        }
        let Some(profile_node) = root.get("profile") else {
            let advice = "add a [profile] table, or give a timing or a period";
            return Err(top.fault(format!("the model has no profile; {advice}")).structural());
        };
        let profile = match &self.profile {
            Some(profile) => profile,
            None => {
                let profile = profiles::build(profile_node)?;
                delays::check_files(profile_node, description.time_unit()?)?;
                self.profile.insert(profile)
            }
        };
        let targets = top.optional("calibrate", Targets::read)?.filter(Targets::any);
        let mut model = Model::sharing(self.network.clone(), Arc::clone(profile));
        model.name = description.name()?.map(str::to_owned);
        model.sampling = description.sampling.clone();
        model.time_unit = description.time_unit()?;
        Ok((model, profile_node, targets))
    }
}
