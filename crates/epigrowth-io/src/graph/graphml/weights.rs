//! The weight of each edge, from the attribute that has been asked for.

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use crate::graph::builder::Builder;

#[derive(Default)]
pub(super) struct Weights {
    /// The ids of the weight attribute's keys, of which NetworkX writes one for each type of number.
    keys: Vec<String>,
    default: Option<String>,
    /// The weight of the edge at hand.
    own: Option<String>,
    within: Within,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Within {
    #[default]
    Other,
    Key,
    Default,
    Edge,
    Data,
}

impl Weights {
    /// Gives `builder` each edge's weight as that edge ends.
    pub(super) fn see(&mut self, event: &Event<'_>, builder: &mut Builder) -> Result<(), String> {
        match event {
            _ if builder.weight_column().is_none() => {}
            Event::Start(tag) => self.open(tag, builder),
            Event::Empty(tag) => {
                self.open(tag, builder);
                self.close(tag.local_name().as_ref(), builder)?;
            }
            Event::End(tag) => self.close(tag.local_name().as_ref(), builder)?,
            Event::Text(text) if self.within == Within::Default => {
                self.default = Some(text.to_string());
            }
            Event::Text(text) if self.within == Within::Data => self.own = Some(text.to_string()),
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, tag: &BytesStart<'_>, builder: &Builder) {
        let attribute = |key| {
            let found = tag.try_get_attribute(key).ok()??;
            Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.to_string())
        };
        let is_wanted = || {
            attribute("for").is_none_or(|kind| kind == "edge" || kind == "all")
                && attribute("attr.name")
                    .or_else(|| attribute("id"))
                    .is_some_and(|name| builder.is_weight(&name))
        };
        self.within = match (self.within, tag.local_name().as_ref()) {
            (Within::Other, "key") if is_wanted() => {
                self.keys.extend(attribute("id"));
                Within::Key
            }
            (Within::Key, "default") => Within::Default,
            (Within::Other, "edge") => Within::Edge,
            (Within::Edge, "data")
                if attribute("key").is_some_and(|key| self.keys.contains(&key)) =>
            {
                Within::Data
            }
            (within, _) => within,
        };
    }

    fn close(&mut self, name: &str, builder: &mut Builder) -> Result<(), String> {
        self.within = match (self.within, name) {
            (Within::Default, "default") => Within::Key,
            (Within::Data, "data") => Within::Edge,
            (Within::Key, "key") => Within::Other,
            (Within::Edge, "edge") => {
                builder.weigh_as_written(self.own.take().as_deref().or(self.default.as_deref()))?;
                Within::Other
            }
            (within, _) => within,
        };
        Ok(())
    }
}
