//! A model that differs from the one before only in its total, made without reading its description again.

use std::sync::Arc;

use epigrowth_model::{Draft, Model};
use epigrowth_profile::TimeVarying;

use super::node::Node;
use super::profiles;

/// The key that a template takes.
pub(super) const TOTAL: [&str; 2] = ["profile", "total"];

#[derive(Clone)]
pub(super) struct Template {
    draft: Draft,
    profile: TimeVarying,
}

impl Template {
    /// The template of a model with no targets and no steps, if nothing else in it depends on its total.
    pub(super) fn of(draft: &Draft, profile: &Node) -> Option<Self> {
        let profile = profiles::plain_timing(profile).filter(|_| draft.population.is_none())?;
        Some(Self { draft: draft.clone(), profile })
    }

    /// The model with the total that `root` has, unless that is invalid.
    #[inline]
    pub(super) fn filled(&self, root: &Node) -> Option<Model> {
        let total = root.get(TOTAL[0])?.get(TOTAL[1])?.as_number()?;
        let profile = Arc::new(self.profile.with_total(total).ok()?);
        Some(Draft { profile, ..self.draft.clone() }.into())
    }
}
