//! Ranges of age, as censuses and surveys label them.

mod label;

use std::fmt::{self, Display};

use self::label::{Label, Side};

/// The ages from one birthday up to another, in years.
///
/// ```
/// use epigrowth_system::AgeBand;
///
/// let census = AgeBand::of_labels(&["Aged 4 years and under", "Aged 5 to 64 years", "65 and over"]);
/// assert_eq!(census, AgeBand::of_labels(&["[0,5)", "[5,65)", "65+"]));
/// assert_eq!(census.unwrap()[1].to_string(), "5-64");
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AgeBand {
    /// The youngest age in the band.
    pub from: f64,
    /// The youngest age above the band, which is infinite for one that has no end.
    pub until: f64,
}

impl AgeBand {
    /// Bands that each run from one of these ages to the next. The last has no end.
    pub fn starting_at(ages: &[f64]) -> Vec<Self> {
        let ends = ages.iter().skip(1).chain([&f64::INFINITY]);
        ages.iter().zip(ends).map(|(&from, &until)| Self { from, until }).collect()
    }

    /// The band of each label, if they are all ages.
    pub fn of_labels(labels: &[impl AsRef<str>]) -> Option<Vec<Self>> {
        Self::among(labels).into_iter().collect()
    }

    /// The band of each label that is one of a series of ages.
    ///
    /// A label means little alone: `5` may be one year or the start of five, and `5-10` may or may not hold those of
    /// 10. Its neighbours decide, and they also show what `85 und älter` means, in any language.
    pub fn among(labels: &[impl AsRef<str>]) -> Vec<Option<Self>> {
        let parsed: Vec<Option<Label>> =
            labels.iter().map(|label| Label::parse(label.as_ref())).collect();
        let all: Vec<&Label> = parsed.iter().flatten().collect();
        let sharing = |label: &Label| {
            all.iter().filter(|other| other.other_words == label.other_words).count()
        };
        let usual = all.iter().rev().max_by_key(|label| {
            (sharing(label), label.last.is_some(), label.other_words.is_empty())
        });
        let series = usual.map_or(Vec::new(), |usual| series(&parsed, &usual.other_words));
        let mut bands = vec![None; labels.len()];
        if are_ages(&series) {
            for (index, label) in &series {
                let others =
                    series.iter().filter(|(other, _)| other != index).map(|(_, other)| other);
                bands[*index] = Some(label.band(&others.collect::<Vec<_>>()));
            }
        }
        bands
    }

    /// Whether any age is in both bands.
    pub fn overlaps(self, other: Self) -> bool {
        self.from.max(other.from) < self.until.min(other.until)
    }

    /// Whether every age of `other` is in this band.
    pub fn contains(self, other: Self) -> bool {
        self.from <= other.from && other.until <= self.until
    }

    /// The ages that are in both bands.
    pub(crate) fn within(self, other: Self) -> Self {
        Self { from: self.from.max(other.from), until: self.until.min(other.until) }
    }

    /// The share of this band's people who are also in `other`.
    ///
    /// Each year has as many, but in a band with no end they thin out evenly, to none at 100 or ten years in.
    pub(crate) fn share_in(self, other: Self) -> f64 {
        let older_than = |age: f64| {
            let end =
                if self.until.is_finite() { self.until } else { (self.from + 10.0).max(100.0) };
            let left = ((end - age) / (end - self.from)).clamp(0.0, 1.0);
            if self.until.is_finite() { left } else { left * left }
        };
        (older_than(other.from) - older_than(other.until)).max(0.0)
    }
}

/// The labels that have the `usual` words, with the youngest and the oldest, which may need more.
fn series(parsed: &[Option<Label>], usual: &[String]) -> Vec<(usize, Label)> {
    let labels =
        || parsed.iter().enumerate().filter_map(|(index, label)| Some((index, label.as_ref()?)));
    let core = || {
        labels()
            .map(|(_, label)| label)
            .filter(|label| label.other_words == usual && label.side != Some(Side::Below))
    };
    let is_lone = |own: &Label| {
        labels().filter(|(_, other)| other.last.is_none() && other.first == own.first).count() == 1
    };
    let member = |(index, label): (usize, &Label)| {
        let is_usual = label.other_words == usual;
        let is_youngest = label.first > 0.0
            && core().all(|other| std::ptr::eq(other, label) || label.first <= other.first);
        let is_oldest = core().all(|other| label.first > other.first);
        let side = match label.side {
            _ if label.last.is_some() => return is_usual.then(|| (index, label.clone())),
            // R makes X.5 of <5, and then only the next label shows that it is no start.
            None if is_youngest
                && core().any(|other| other.first == label.first && other.last.is_some()) =>
            {
                Some(Side::Below)
            }
            side if is_usual => side,
            _ if !is_lone(label) => return None,
            Some(Side::Below) | None if is_youngest => Some(Side::Below),
            Some(Side::From | Side::Above) | None if is_oldest => label.side.or(Some(Side::From)),
            _ => return None,
        };
        Some((index, Label { side, ..label.clone() }))
    };
    labels().filter_map(member).collect()
}

/// Whether the labels do more than count, as those of risk groups or of a matrix's rows may.
fn are_ages(series: &[(usize, Label)]) -> bool {
    let labels = || series.iter().map(|(_, label)| label);
    let oldest = labels().map(|label| label.first).fold(0.0, f64::max);
    let skips_years =
        labels().any(|label| label.first == 0.0) && oldest >= 2.0 * series.len() as f64;
    labels().any(|label| label.last.is_some() || label.side.is_some())
        || series.len() > 1 && (skips_years || oldest >= 50.0)
}

impl Display for AgeBand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self { from, until: f64::INFINITY } => write!(f, "{from}+"),
            Self { from, until } if from.fract() != 0.0 || until.fract() != 0.0 => {
                write!(f, "[{from},{until})")
            }
            Self { from, until } if until == from + 1.0 => write!(f, "{from}"),
            Self { from, until } => write!(f, "{from}-{}", until - 1.0),
        }
    }
}
