//! Numbers, tables and messages as people read them. Nothing here refers to epidemics or terminals.
//!
//! A library never spells an option, since each front end has its own way to. Its [`Message`] names
//! a [`Setting`] instead.
//!
//! ```
//! use epigrowth_text::{Message, Setting};
//!
//! let message = Message::from("stop sooner with ") + Setting::Until;
//! assert_eq!(message.as_str(), "stop sooner with `until`");
//!
//! let as_flag = |setting: Setting, _: Option<&str>| format!("--{}", setting.name());
//! assert_eq!(message.spelt(as_flag).as_str(), "stop sooner with --until");
//! ```

mod layout;
mod message;
mod numbers;
mod place;
mod progression;
mod setting;
mod words;

pub use layout::{write_bullets, write_paragraph, write_table};
pub use message::{Message, Spelling};
pub use numbers::{DIGITS, exact, interval_header, level, number, people, percent, significant};
pub use place::{Located, Place};
pub use progression::Progression;
pub use setting::Setting;
pub use words::{counted, inert, list, printable, suggestion};
