//! Groups that are ages, and their regrouping into other bands.

use std::sync::Arc;

use epigrowth_text::list;

use super::{Group, Layer, Population};
use crate::ages::AgeBand;
use crate::error::Error;
use crate::note::{Code, Note};

/// A last band that ends at this age or later stands for everyone older too, as "75-80" does in Prem's matrices.
pub(super) const OLD_AGE: f64 = 70.0;

/// The people of each age, in the bands and the order in which they were given.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Census {
    pub(super) bands: Vec<AgeBand>,
    people: Vec<f64>,
}

impl Census {
    /// The census behind these groups, with the band of each, if they are ages.
    pub(super) fn of(groups: &[Group]) -> Option<(Arc<Self>, Vec<AgeBand>)> {
        if let Some((census, _)) = &groups.first()?.regrouped {
            let bands = groups.iter().map(|group| Some(group.regrouped.as_ref()?.1));
            return Some((Arc::clone(census), bands.collect::<Option<_>>()?));
        }
        let bands =
            AgeBand::of_labels(&groups.iter().map(|group| &group.name).collect::<Vec<_>>())?;
        let people = groups.iter().map(Group::people).collect();
        Some((Arc::new(Self { bands: bands.clone(), people }), bands))
    }

    /// How many people each of the census's own bands has in `band`.
    fn parts(&self, band: AgeBand) -> impl Iterator<Item = f64> {
        self.bands.iter().zip(&self.people).map(move |(own, people)| people * own.share_in(band))
    }

    pub(super) fn people(&self, band: AgeBand) -> f64 {
        self.parts(band).sum()
    }

    /// The sentence on the census's bands that one of these `bands` starts inside, if there are any.
    pub(super) fn divisions(&self, bands: &[AgeBand]) -> Option<String> {
        let is_divided =
            |own: &&AgeBand| bands.iter().any(|band| own.from < band.from && band.from < own.until);
        let divided: Vec<&AgeBand> = self.bands.iter().filter(is_divided).collect();
        let oldest = divided
            .iter()
            .any(|band| band.until.is_infinite())
            .then_some(", or in the last band to thin out evenly with age");
        let names = divided
            .iter()
            .take(6)
            .map(ToString::to_string)
            .chain((divided.len() > 6).then(|| "more".into()));
        (!divided.is_empty()).then(|| {
            format!(
                "The people of {} were taken to be spread evenly over the years{}.",
                list(names, "and"),
                oldest.unwrap_or_default()
            )
        })
    }
}

impl Population {
    /// For each group, the share of its people in each of these bands, if the groups are ages.
    pub(crate) fn shares_by_age(&self, bands: &[AgeBand]) -> Option<Vec<Vec<f64>>> {
        let (census, own) = Census::of(self.given_groups())?;
        let last = bands.iter().map(|band| band.until).fold(0.0, f64::max);
        let open = |band: &AgeBand| {
            if band.until == last && last >= OLD_AGE {
                AgeBand { until: f64::INFINITY, ..*band }
            } else {
                *band
            }
        };
        let row = |&ages: &AgeBand| {
            bands
                .iter()
                .map(|band| census.people(open(band).within(ages)) / census.people(ages))
                .collect()
        };
        Some(own.iter().map(row).collect())
    }
}

/// The bands from the youngest up, or else what keeps them from being a series, in words that follow "has".
pub(super) fn in_series(bands: &[AgeBand]) -> Result<Vec<AgeBand>, String> {
    let mut sorted = bands.to_vec();
    sorted.sort_by(|one, other| one.from.total_cmp(&other.from));
    match sorted.array_windows().find(|[one, next]| one.until != next.from) {
        Some([one, next]) if one.until > next.from => {
            Err(format!("the ages {one} and {next}, which overlap; keep one"))
        }
        Some([one, next]) => Err(format!(
            "nothing for the ages {}; add them",
            AgeBand { from: one.until, until: next.from }
        )),
        None => Ok(sorted),
    }
}

/// Sums groups that are ages into bands that start at these `ages`, or with none, into those of the layers' matrices.
///
/// [`Population::new`](super::Population::new) does the second itself. A matrix in other bands than its groups is
/// averaged by the people of each age.
///
/// # Errors
///
/// If there are ages but the groups are not named as ages, or the groups overlap or have a gap.
pub fn in_bands(
    groups: Vec<Group>,
    ages: Option<&[f64]>,
    layers: &[Layer],
) -> Result<Vec<Group>, Error> {
    let refuse = |key, problem: String| Error::invalid(problem).about(["groups", key]);
    let is_done = groups.iter().any(|group| group.regrouped.is_some());
    let Some((census, own)) = Census::of(&groups).filter(|_| !is_done) else {
        let problem = "bands needs groups that are named as ages, such as 0-4 and 75+; rename them, or leave it out";
        return if ages.is_some() { Err(refuse("bands", problem.into())) } else { Ok(groups) };
    };
    let mut starts = match ages {
        Some(ages) => ages.to_vec(),
        None => match shared_starts(&groups, &own, layers) {
            Some(starts) => starts,
            None => return Ok(groups),
        },
    };
    let sorted =
        in_series(&own).map_err(|problem| refuse("file", format!("the groups have {problem}")))?;
    let (youngest, oldest) = (sorted[0], sorted[sorted.len() - 1]);
    if ages.is_none() {
        starts.retain(|&start| start > youngest.from && start <= oldest.from);
        starts.insert(0, youngest.from);
    } else if starts.first().is_none_or(|&first| first > youngest.from)
        || !starts.is_sorted_by(|one, next| one < next)
    {
        let problem = format!(
            "bands must be the first age of each band, rising from {}, such as [0, 18, 65]",
            youngest.from
        );
        return Err(refuse("bands", problem));
    }
    if let Some(group) = groups.iter().find(|group| group.size.is_none()) {
        return Err(refuse(
            "size",
            format!(
                "ages are regrouped by their sizes, and {:?} has none; give every group one",
                group.name
            ),
        ));
    }
    let merged = |band: AgeBand| {
        let size = census.people(band);
        if size <= 0.0 {
            return Err(refuse(
                "bands",
                format!("the groups have nobody aged {band}; join those ages to others with bands"),
            ));
        }
        let mean = |factor: fn(&Group) -> f64| {
            let mut members = groups
                .iter()
                .zip(census.parts(band))
                .filter(|&(_, people)| people > 0.0)
                .peekable();
            // Equal factors must stay exactly equal, since a solver treats such groups as one.
            let first = members.peek().map_or(1.0, |(group, _)| factor(group));
            first
                + members.map(|(group, people)| people * (factor(group) - first)).sum::<f64>()
                    / size
        };
        let group = Group::new(band.to_string())
            .size(size)
            .susceptibility(mean(|own| own.susceptibility))
            .infectivity(mean(|own| own.infectivity));
        Ok(Group { regrouped: Some((Arc::clone(&census), band)), ..group })
    };
    AgeBand::starting_at(&starts).into_iter().map(merged).collect()
}

/// The ages at which the coarsest matrix starts a band, unless the groups' `own` bands serve as they are.
fn shared_starts(groups: &[Group], own: &[AgeBand], layers: &[Layer]) -> Option<Vec<f64>> {
    let matrices = layers.iter().filter_map(Layer::contact_matrix);
    let all: Vec<Vec<AgeBand>> = matrices.filter_map(|matrix| matrix.other_bands(groups)).collect();
    let is_shared = |age: f64| all.iter().all(|bands| bands.iter().any(|band| band.from == age));
    if own.iter().all(|band| is_shared(band.from)) {
        return None;
    }
    // The coarsest matrix says least, so finer groups would only seem to know more.
    let mut starts: Vec<f64> =
        all.iter().min_by_key(|bands| bands.len())?.iter().map(|band| band.from).collect();
    starts.sort_by(f64::total_cmp);
    Some(starts)
}

/// The note on groups that were summed into other bands, if they were.
pub(super) fn note(groups: &[Group]) -> Option<Note> {
    groups.first()?.regrouped.as_ref()?;
    let (census, bands) = Census::of(groups)?;
    let summed = format!(
        "The {} bands of age were regrouped into {}, from {} to {}.",
        census.bands.len(),
        bands.len(),
        bands[0],
        bands[bands.len() - 1]
    );
    Some(Note::new(
        Code::AgesRegrouped,
        [Some(summed), census.divisions(&bands)]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(" "),
    ))
}
