//! Each command, as a request of plain data and the function that runs it for every front end.
//!
//! A front end in Rust fills in a command's request, and shows its [`Answer`]. One in any other language hands
//! plain data to [`dispatch`]. Nothing here refers to flags, Python or R.
//!
//! ```
//! use epigrowth_commands::{Model, Session, Value, dispatch};
//! use serde_json::json;
//!
//! let timing = json!({ "kind": "uniform", "min": 0, "max": 4 });
//! let tree = json!({ "profile": { "kind": "time-varying", "total": 2, "timing": timing } });
//! let model = Model::open(json!({ "tree": tree }).into(), Default::default())?;
//! let session = Session::new(|setting, _| setting.name().into(), None);
//! let answer = dispatch("intervals", json!({ "until": 4 }).into(), &model, session)?;
//! assert!(matches!(answer.get("text"), Value::Text(text) if text.contains("0.25")));
//! # Ok::<(), epigrowth::Error>(())
//! ```

mod answer;
mod counts;
pub mod curve;
mod dispatch;
mod drawing;
mod figure;
pub mod fit;
mod front_end;
pub mod graph;
mod headline;
pub mod infer;
pub mod intervals;
mod model;
#[cfg(feature = "files")]
mod output;
mod request;
pub mod rt;
mod scenarios;
mod session;
pub mod simulate;
pub mod solve;
pub mod sweep;
mod uncertain;
pub mod validate;
mod value;

pub use answer::Answer;
pub use dispatch::dispatch;
pub use drawing::Drawing;
pub use front_end::{Effort, FrontEnd};
pub use headline::Headline;
pub use model::Model;
pub use scenarios::{Comparable, Compared};
pub use session::{Session, Workers};
pub use uncertain::{DrawSummary, Quantiles, Uncertain};
pub use value::Value;
