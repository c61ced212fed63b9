//! What a matrix of contacts holds. Each contact joins two people, so two groups must agree on how many they have
//! with each other, and only one reading of a matrix makes them do so.

use epigrowth_text::{percent, significant};

pub(super) type Rows = Vec<Vec<f64>>;

/// Where a matrix has the people whose contacts it gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Participants {
    /// A row has the contacts of the people in its group.
    Rows,
    /// A column has the contacts of the people in its group.
    Columns,
}

/// What each number in a matrix of contacts is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatrixValues {
    /// The mean contacts that one person has with a whole group.
    Mean,
    /// The mean contacts that one person has with one person of a group.
    PerCapita,
    /// All the contacts that one whole group has with another.
    Totals,
}

/// A matrix's numbers, with the people in each of its groups.
pub(super) struct Survey<'a> {
    pub(super) rows: &'a Rows,
    pub(super) people: &'a [f64],
}

/// Groups that disagree by less than this give much the same answer however their matrix is read.
const SLIGHT: f64 = 0.05;
/// The mean contacts of a person lie within this range, in any survey.
const PLAUSIBLE: std::ops::Range<f64> = 0.01..200.0;

impl Survey<'_> {
    /// The mean contacts of a person in each row's group, or else what is in doubt, in words that follow "contacts".
    pub(super) fn mean_contacts(
        &self,
        participants: Option<Participants>,
        values: Option<MatrixValues>,
    ) -> Result<Rows, String> {
        if values.is_none()
            && let Some(doubt) = self.doubt_on_values()
        {
            return Err(doubt);
        }
        let values = values.unwrap_or(MatrixValues::Mean);
        if participants.is_none()
            && values == MatrixValues::Mean
            && let Some(doubt) = self.doubt_on_participants()
        {
            return Err(doubt);
        }
        let rows = self.read(participants.unwrap_or(Participants::Rows), values);
        let each = self.per_person(&rows);
        if values != MatrixValues::Mean && !PLAUSIBLE.contains(&each) {
            return Err(format!(
                "then gives a person {} contacts; give the groups' sizes in people, not in thousands or as shares, or if \
                 the matrix counts a survey's contacts, divide each row by its participants and leave values out",
                significant(each, 3)
            ));
        }
        Ok(rows)
    }

    fn read(&self, participants: Participants, values: MatrixValues) -> Rows {
        let entry = |own: usize, other: usize| {
            let given = if participants == Participants::Rows {
                self.rows[own][other]
            } else {
                self.rows[other][own]
            };
            match values {
                MatrixValues::Mean => given,
                MatrixValues::PerCapita => given * self.people[other],
                MatrixValues::Totals if self.people[own] == 0.0 => 0.0,
                MatrixValues::Totals => given / self.people[own],
            }
        };
        let groups = 0..self.people.len();
        groups.clone().map(|own| groups.clone().map(|other| entry(own, other)).collect()).collect()
    }

    fn per_person(&self, rows: &Rows) -> f64 {
        let all: f64 = rows
            .iter()
            .zip(self.people)
            .map(|(row, people)| people * row.iter().sum::<f64>())
            .sum();
        all / self.people.iter().sum::<f64>()
    }

    /// The share of the contacts between groups that the two disagree on, under one reading.
    pub(super) fn imbalance(&self, participants: Participants, values: MatrixValues) -> f64 {
        let rows = self.read(participants, values);
        let pairs = (0..rows.len()).flat_map(|one| (0..one).map(move |other| (one, other)));
        let totals = pairs.map(|(one, other)| {
            [self.people[one] * rows[one][other], self.people[other] * rows[other][one]]
        });
        let (gaps, all) = totals.fold((0.0, 0.0), |(gaps, all), [one, other]| {
            (gaps + (one - other).abs(), all + one + other)
        });
        if all > 0.0 { gaps / all } else { 0.0 }
    }

    /// Whether the numbers have more digits than people make up, so that no pattern in them is by design.
    fn is_computed(&self) -> bool {
        self.rows.iter().flatten().any(|&entry| {
            significant(entry, 2)
                .parse::<f64>()
                .is_ok_and(|round| (round - entry).abs() > 1e-9 * entry)
        })
    }

    fn doubt_on_values(&self) -> Option<String> {
        let [as_mean, asymmetry] = [MatrixValues::Mean, MatrixValues::PerCapita]
            .map(|values| self.imbalance(Participants::Rows, values));
        let [mean, per_capita, totals] =
            [MatrixValues::Mean, MatrixValues::PerCapita, MatrixValues::Totals]
                .map(|values| self.per_person(&self.read(Participants::Rows, values)));
        let is_symmetric =
            asymmetry < 0.01 && as_mean > SLIGHT && (self.people.len() > 3 || self.is_computed());
        let could_be_other = asymmetry < as_mean + SLIGHT / 2.0;
        let are_counts =
            as_mean > SLIGHT && self.rows.iter().flatten().all(|entry| entry.fract() == 0.0);
        let evidence = if mean < PLAUSIBLE.start
            && could_be_other
            && (is_symmetric || PLAUSIBLE.contains(&per_capita))
        {
            format!(
                "seems to hold rates per capita, since it gives a person only {} contacts",
                significant(mean, 3)
            )
        } else if mean > PLAUSIBLE.end
            && (are_counts || is_symmetric || could_be_other && PLAUSIBLE.contains(&totals))
        {
            format!(
                "seems to hold totals of contacts, since it gives a person {} of them",
                significant(mean, 3)
            )
        } else if is_symmetric {
            "is symmetric, as rates per capita and totals are, and as the mean contacts of unequal groups cannot be".into()
        } else {
            return None;
        };
        Some(format!(
            r#"{evidence}; say what it holds, with values = "per-capita", "totals" or "mean" beside its file or its matrix"#
        ))
    }

    fn doubt_on_participants(&self) -> Option<String> {
        let [by_rows, by_columns] = [Participants::Rows, Participants::Columns]
            .map(|own| self.imbalance(own, MatrixValues::Mean));
        // Few groups may agree by chance, and a matrix from another country agrees neither way round.
        let agrees = match self.people.len() {
            2 => by_columns < 0.002 && self.is_computed(),
            3 => by_columns < SLIGHT,
            _ => by_columns < 0.2,
        };
        (agrees && by_rows > SLIGHT && by_rows > 2.0 * by_columns).then(|| format!(
            "is reciprocal only when it is transposed: groups disagree on {} of their contacts if the people who were \
             asked are in its rows, and on {} if in its columns; say where they are, with participants = \"columns\" or \
             \"rows\" beside its file or its matrix",
            percent(by_rows), percent(by_columns)
        ))
    }
}

/// Makes two groups agree on their contacts with each other, by taking the mean of their totals.
pub(super) fn reciprocal(given: &Rows, people: &[f64]) -> Rows {
    let entry = |own: usize, other: usize| {
        given[own][other].midpoint(given[other][own] * (people[other] / people[own]))
    };
    (0..people.len())
        .map(|own| (0..people.len()).map(|other| entry(own, other)).collect())
        .collect()
}
