//! The keys of `[calibrate]`.

use super::Node;
use super::fields::Fields;
use crate::calibrate::{Search, Variant, calibrate};
use crate::{Error, Model, Target};

/// What `[calibrate]` asks for.
pub(super) struct Targets<'a> {
    node: &'a Node,
    /// The one for infectivity, and the one for the time scale.
    chosen: [Option<Target>; 2],
}

impl<'a> Targets<'a> {
    pub(super) fn read(node: &'a Node) -> Result<Self, Error> {
        let fields = Fields::of(node, "calibrate")?;
        let key = |make: &Variant| make(0.0).entry().0;
        fields.allow(Target::GROUPS.into_iter().flatten().map(key))?;
        let choose = |group: &[Variant], what: &str| {
            let place = fields.at_most_one(&group.iter().map(key), what)?;
            place.map(|place| fields.number(key(&group[place])).map(group[place])).transpose()
        };
        let [infectivity, time] = Target::GROUPS;
        Ok(Self {
            node,
            chosen: [choose(infectivity, "the infectivity")?, choose(time, "the time scale")?],
        })
    }

    pub(super) fn keys(&self) -> [Option<&'static str>; 2] {
        self.chosen.map(|target| Some(target?.entry().0))
    }

    pub(super) fn set_infectivity(&self) -> bool {
        self.chosen[0].is_some()
    }

    pub(super) fn set_time_scale(&self) -> bool {
        self.chosen[1].is_some()
    }

    /// Whether there is any target at all.
    pub(super) fn any(&self) -> bool {
        self.set_infectivity() || self.set_time_scale()
    }

    /// Calibrates `model`, and points an error at the target that it is about.
    pub(super) fn meet(&self, model: &Model, search: Search) -> Result<Model, Error> {
        calibrate(model, self.chosen.into_iter().flatten(), search).map_err(|refusal| match refusal
            .target
            .and_then(|target| self.node.get(target.entry().0))
        {
            Some(node) => refusal.error.at(node.origin()),
            None => refusal.error,
        })
    }
}
