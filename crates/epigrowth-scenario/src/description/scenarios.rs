//! The tables under `[scenarios]`, each of which is a set of overrides.

use epigrowth_model::Error;

use super::fields::Fields;
use super::interventions::leaves;
use super::node::Rank;
use super::{Description, Part, top};

pub(super) const KEY: &str = "scenarios";
/// More would not fit in one table or one plot. A sweep takes any number.
const MAX_SCENARIOS: usize = 24;

impl Description {
    /// Each scenario's name, and this description with its overrides.
    ///
    /// # Errors
    ///
    /// If there are over 24, one is not a table, or one of its overrides leads nowhere.
    pub fn scenarios(&self) -> Result<Vec<(String, Self)>, Error> {
        let Some(node) = self.root.get(KEY) else { return Ok(Vec::new()) };
        if node.children().count() > MAX_SCENARIOS {
            return Err(node.fault(format!(
                "a model may have {MAX_SCENARIOS} scenarios; for more, use a sweep"
            )));
        }
        let mut plain = self.clone();
        plain.root.retain(|key| key != KEY);
        let scenario = |(name, overrides): (&str, _)| {
            let mut scenario = plain.clone();
            for (key, node) in Fields::of(overrides, &format!("{KEY}.{name}"))?.entries() {
                // JSON, Python and R write a whole path as one key.
                for (path, value) in leaves(key.split('.').collect(), node) {
                    scenario
                        .set_with_rank(&path, value.clone(), Rank::InScenario)
                        .map_err(|error| error.after(format!("in scenario {name:?}, ")))?;
                }
            }
            Ok((name.to_owned(), scenario))
        };
        Fields::of(node, KEY)?.entries().map(scenario).collect()
    }

    /// Whether it is a scenario that changes only measures, and so has the baseline of the model as it is written.
    pub fn changes_only_measures(&self) -> bool {
        let is_measure =
            |key: &str| [Part::Schedule, Part::Intervention].map(Part::key).contains(&key);
        top::keys().all(|key| is_measure(key) || self.root.rank(key) != Some(Rank::InScenario))
    }
}
