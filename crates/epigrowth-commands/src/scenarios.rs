//! A command's answer for a model, and for each of its scenarios.

use std::fmt::{self, Display, Formatter};
use std::num::NonZeroUsize;

use epigrowth_model::{Error, Note, write_notes};
use epigrowth_scenario::description::Description;
use epigrowth_text::{printable, write_table};
use serde::{Serialize, Serializer};

use crate::Headline;

/// The answer for a model as it is written, with one for each of its scenarios.
///
/// It serialises as the first with the others under `scenarios`, and displays as the first with a table of them all.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Compared<T> {
    /// The answer with no scenario.
    #[serde(flatten)]
    pub own: T,
    /// The name and the answer of each scenario.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    pub scenarios: Vec<(String, T)>,
}

/// An answer that can be set beside those of scenarios, and of draws.
pub trait Comparable {
    /// Its main results.
    fn headlines(&self) -> Vec<Headline>;

    /// What a reader should know about it.
    fn notes(&self) -> &[Note];

    /// The path of each missing result that is known to lie beyond every value, with the infinity at which it ranks.
    fn ranks(&self) -> Vec<(Vec<String>, f64)> {
        Vec::new()
    }
}

/// What the model with no scenario is called beside them.
const AS_WRITTEN: &str = "as written";

fn by_name<S: Serializer>(
    all: &[(String, impl Serialize)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(all.iter().map(|(name, answer)| (name, answer)))
}

pub(crate) fn in_scenario(name: &str, error: Error) -> Error {
    error.after(format!("in scenario {name:?}, "))
}

impl Compared<Description> {
    /// A description, and what each of its scenarios makes of it.
    pub(crate) fn of(own: Description) -> Result<Self, Error> {
        Ok(Self { scenarios: own.scenarios()?, own })
    }
}

impl<T> Compared<T> {
    /// Each answer with its name, from that of the model as it is written.
    pub fn all(&self) -> impl Iterator<Item = (&str, &T)> + Clone {
        [(AS_WRITTEN, &self.own)]
            .into_iter()
            .chain(self.scenarios.iter().map(|(name, own)| (&**name, own)))
    }

    /// The names that lead to a `path` of the answer at an index, in the JSON of them all.
    pub(crate) fn path_in(&self, index: usize, path: &[impl AsRef<str>]) -> Vec<String> {
        let scenario = index.checked_sub(1).map(|index| ["scenarios", &self.scenarios[index].0]);
        scenario
            .into_iter()
            .flatten()
            .chain(path.iter().map(AsRef::as_ref))
            .map(String::from)
            .collect()
    }

    /// Does the same to each, and names the scenario in any error.
    pub(crate) fn try_map<U>(
        self,
        mut work: impl FnMut(T) -> Result<U, Error>,
    ) -> Result<Compared<U>, Error> {
        let own = work(self.own)?;
        let scenario = |(name, own): (String, T)| match work(own) {
            Ok(answer) => Ok((name, answer)),
            Err(error) => Err(in_scenario(&name, error)),
        };
        Ok(Compared {
            own,
            scenarios: self.scenarios.into_iter().map(scenario).collect::<Result<_, _>>()?,
        })
    }

    /// As [`try_map`](Self::try_map), on several threads.
    pub(crate) fn try_map_in_parallel<U: Send>(
        &self,
        threads: Option<NonZeroUsize>,
        work: impl Fn(&T) -> Result<U, Error> + Sync,
    ) -> Result<Compared<U>, Error>
    where
        T: Sync,
    {
        let threads = if self.scenarios.is_empty() { Some(NonZeroUsize::MIN) } else { threads };
        let all = [&self.own].into_iter().chain(self.scenarios.iter().map(|(_, own)| own));
        let mut results = epigrowth_parallel::map(threads, all, work);
        let own = results.remove(0);
        let names = self.scenarios.iter().map(|(name, _)| name.clone());
        Compared { own, scenarios: names.zip(results).collect() }.try_map(|result| result)
    }
}

impl<T: Comparable> Compared<T> {
    /// The notes on the model as it is written, and then those that only a scenario has.
    pub fn notes(&self) -> Vec<Note> {
        self.own.notes().iter().cloned().chain(self.further_notes()).collect()
    }

    fn further_notes(&self) -> impl Iterator<Item = Note> {
        self.scenarios.iter().flat_map(|(name, scenario)| {
            let new = scenario.notes().iter().filter(|note| !self.own.notes().contains(note));
            new.map(move |note| note.clone().after(format!("In scenario {name:?}: ")))
        })
    }

    /// The label of each result that any of the answers has, with its headline in each that has it.
    pub(crate) fn headlines(&self) -> Vec<(String, Vec<Option<Headline>>)> {
        let columns: Vec<_> = self.all().map(|(_, answer)| answer.headlines()).collect();
        let mut rows: Vec<(String, Vec<_>)> = Vec::new();
        for Headline { label, .. } in columns.iter().flatten() {
            if rows.iter().all(|(own, _)| own != label) {
                let cell =
                    |column: &Vec<Headline>| column.iter().find(|own| own.label == *label).cloned();
                rows.push((label.clone(), columns.iter().map(cell).collect()));
            }
        }
        rows
    }

    /// A column for each answer, and a row for each result that any of them has.
    fn table(&self) -> Vec<Vec<String>> {
        let names = self.all().map(|(name, _)| printable(name));
        let row = |(label, headlines): (String, Vec<Option<Headline>>)| {
            let cells =
                headlines.into_iter().map(|own| own.map(|own| own.text).unwrap_or_default());
            [printable(&label)].into_iter().chain(cells).collect()
        };
        [["scenario".into()].into_iter().chain(names).collect()]
            .into_iter()
            .chain(self.headlines().into_iter().map(row))
            .collect()
    }
}

impl<T: Comparable + Display> Display for Compared<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.own.fmt(f)?;
        if !self.scenarios.is_empty() {
            writeln!(f)?;
            write_table(f, &self.table())?;
        }
        write_notes(f, &self.further_notes().collect::<Vec<_>>())
    }
}
