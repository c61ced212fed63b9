use std::borrow::Cow;
use std::fmt;
use std::ops::{Add, Range};

use serde::{Deserialize, Serialize};

use crate::setting::Setting;

/// The words of an error or a note, which know the settings that they name.
///
/// Join its parts with `+`. Until it is [`spelt`](Self::spelt), a setting goes by its own name.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Message {
    text: Cow<'static, str>,
    mentions: Cow<'static, [Mention]>,
}

/// How a front end writes a setting, with a value for it or without.
pub type Spelling = fn(Setting, Option<&str>) -> String;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Mention {
    setting: Setting,
    value: Option<String>,
    /// Where the mention stands in the message's text.
    bytes: Range<usize>,
}

impl Message {
    /// The text of the message.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// This message, with each setting as `spelling` writes it.
    #[must_use]
    pub fn spelt(&self, spelling: Spelling) -> Self {
        let mut text = self.text.clone();
        for Mention { setting, value, bytes } in self.mentions.iter().rev() {
            text.to_mut().replace_range(bytes.clone(), &spelling(*setting, value.as_deref()));
        }
        Self { text, mentions: Cow::default() }
    }

    fn mentioning(setting: Setting, value: Option<String>) -> Self {
        let text = match &value {
            Some(value) => format!("`{} = {value}`", setting.name()),
            None => format!("`{}`", setting.name()),
        };
        let mentions = vec![Mention { setting, value, bytes: 0..text.len() }];
        Self { text: text.into(), mentions: mentions.into() }
    }
}

impl Setting {
    /// This setting with a value for it, as part of a message.
    pub fn to(self, value: impl fmt::Display) -> Message {
        Message::mentioning(self, Some(value.to_string()))
    }
}

impl From<Setting> for Message {
    fn from(setting: Setting) -> Self {
        Self::mentioning(setting, None)
    }
}

impl From<&'static str> for Message {
    fn from(text: &'static str) -> Self {
        Self { text: text.into(), mentions: Cow::default() }
    }
}

impl From<&'static Self> for Message {
    fn from(message: &'static Self) -> Self {
        Self { text: message.as_str().into(), mentions: message.mentions[..].into() }
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self { text: text.into(), mentions: Cow::default() }
    }
}

impl<Part: Into<Self>> Add<Part> for Message {
    type Output = Self;

    fn add(mut self, part: Part) -> Self {
        let Self { text, mentions } = part.into();
        let offset = self.text.len();
        for mention in mentions.into_owned() {
            let bytes = mention.bytes.start + offset..mention.bytes.end + offset;
            self.mentions.to_mut().push(Mention { bytes, ..mention });
        }
        self.text.to_mut().push_str(&text);
        self
    }
}

#[test]
fn only_settings_are_respelt() {
    let remedy = Setting::Counted.to("rows") + " or " + Setting::Count;
    let message = Message::from("the column \"`count` é\" repeats; give ") + remedy + ".";
    let shout: Spelling = |setting, value| format!("{setting:?}!{}", value.unwrap_or_default());
    let spelt = message.spelt(shout);
    assert_eq!(spelt.as_str(), "the column \"`count` é\" repeats; give Counted!rows or Count!.");
    assert!(message.as_str().ends_with("give `counted = rows` or `count`."));
}
