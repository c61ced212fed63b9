//! When infection passes between two members of a clique, if nobody else brings it in.

use std::collections::BTreeMap;

use epigrowth_branching::{CliqueLink, CliqueLinks, PathTimes, TransformSpec};
use epigrowth_lotka_euler::Error;
use epigrowth_profile::{Contacts, Masses, Measure};

use super::smoothing::Smoothing;
use crate::layer::Inputs;
use crate::sampling::BATCHES;

/// The links of one layer. Each of their routes costs the solver the same, so they are merged into as few as can be.
#[derive(Debug)]
pub(crate) struct Kernels {
    /// The links, whose specs are the indices of their mixtures.
    links: Vec<CliqueLink>,
    /// For each route, the indices of its times, each with its weight.
    mixtures: Vec<Vec<(usize, f64)>>,
    /// The times of each spec, with the index of its direct contacts.
    times: Vec<(PathTimes, usize)>,
    /// The direct contacts: of any whole sample, and then of each of its batches.
    direct: Vec<Vec<Measure>>,
    smoothing: Smoothing,
}

impl Kernels {
    /// `pace` has the times of a case's first contact with anyone.
    pub(crate) fn new(
        inputs: Inputs<'_, '_>,
        CliqueLinks { links, specs }: CliqueLinks,
        pace: &Measure,
    ) -> Result<Self, Error> {
        let mut direct: Vec<TransformSpec> = Vec::new();
        let mut times = Vec::new();
        for (spec, own) in
            specs.iter().zip(inputs.structure.path_times(inputs.infection, &specs, BATCHES)?)
        {
            let mut edge = TransformSpec::new(Contacts::First, spec.scale);
            edge.profile = spec.profile;
            let index = direct.iter().position(|known| *known == edge).unwrap_or(direct.len());
            if index == direct.len() && matches!(own, PathTimes::Indirect(_)) {
                direct.push(edge);
            }
            times.push((own, index));
        }
        let (links, mixtures) = merged(&links, specs.len());
        Ok(Self {
            links,
            mixtures,
            times,
            direct: (inputs.direct)(&direct)?,
            smoothing: Smoothing::new(pace),
        })
    }

    /// The links and the contacts along their routes, by one batch of any draws or by them all.
    pub(crate) fn of_batch(
        &self,
        batch: Option<usize>,
    ) -> Result<(Vec<CliqueLink>, Vec<Measure>), Error> {
        let run = batch.map_or(0, |batch| batch + 1);
        let direct = self.direct.get(run).unwrap_or(&self.direct[0]);
        let measure = |mixture: &Vec<(usize, f64)>| {
            let mut exact: BTreeMap<(bool, usize), (f64, &Measure)> = BTreeMap::new();
            let mut drawn = Masses::default();
            for &(index, weight) in mixture {
                let (key, measure) = match &self.times[index] {
                    (PathTimes::Whole(whole), _) => ((true, index), whole),
                    (PathTimes::Indirect(runs), edge) => {
                        let Masses { times, masses } = runs.get(run).unwrap_or(&runs[0]);
                        drawn.times.extend(times);
                        drawn.masses.extend(masses.iter().map(|mass| weight * mass));
                        ((false, *edge), &direct[*edge])
                    }
                };
                exact.entry(key).or_insert((0.0, measure)).0 += weight;
            }
            self.smoothing.sum(&exact.into_values().collect::<Vec<_>>(), &drawn)
        };
        Ok((self.links.clone(), self.mixtures.iter().map(measure).collect::<Result<_, _>>()?))
    }
}

/// The links and their mixtures: one for each of so many `specs`, or for each two groups if those are fewer.
fn merged(links: &[CliqueLink], specs: usize) -> (Vec<CliqueLink>, Vec<Vec<(usize, f64)>>) {
    let mut by_groups: BTreeMap<(usize, usize), Vec<(usize, f64)>> = BTreeMap::new();
    for link in links {
        by_groups.entry((link.from, link.to)).or_default().push((link.spec, link.count));
    }
    if specs <= by_groups.len() {
        return (links.to_vec(), (0..specs).map(|spec| vec![(spec, 1.0)]).collect());
    }
    let link = |(spec, ((from, to), mixture))| (CliqueLink { from, to, count: 1.0, spec }, mixture);
    by_groups.into_iter().enumerate().map(link).unzip()
}
