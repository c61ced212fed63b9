//! A scheduled curve in which the profile or the cliques are sampled. It is solved once for each batch of the sample.

use epigrowth_branching::{ScheduledEquations, TransformSpec};
use epigrowth_clique_curve::{self as clique_curve, Inputs, SampledLayer, sampled_layers};
use epigrowth_lotka_euler as lotka_euler;
use epigrowth_profile::Measure;
use epigrowth_renewal::CumulativeIncidence;
use epigrowth_renewal::scheduled::{DrawnHazards, Exposure, Route, Solution};
use epigrowth_system::Error;

use super::scheduled::{CELLS, Setup, Solved, route_error};
use super::{FOR_A_SAMPLE, Found, TOLERANCES, accuracy, steady};
use crate::{BATCHES, Epidemic, SampledContacts, notes};

/// The routes of a sampled profile: in its whole sample, and in each batch.
pub(super) struct SampledRoutes<'a> {
    exposures: Vec<Exposure<'a>>,
    /// The reference contacts of each route, in the whole sample and then in each batch.
    kernels: Vec<Vec<Measure>>,
    /// For each route that spares edges, the hazards of some curves, in the whole sample and then in each batch.
    hazards: Vec<Vec<DrawnHazards>>,
}

/// The curves of a sample that show which edges are open, times the changes of strength that one case may see.
const HAZARDS: usize = 8192;
const MIN_CURVES: usize = 256;
/// What a panel may leave out, where only the cliques are sampled.
const WITH_CLIQUES: f64 = 1e-5;

/// The layers whose cliques must be sampled.
pub(super) fn cliques<'a>(
    setup: &'a Setup<'_>,
    epidemic: Epidemic<'_>,
) -> Result<Vec<SampledLayer<'a>>, Error> {
    let system = setup.system;

    let direct = |specs: &[TransformSpec]| {
        let exact = || {
            Ok(vec![
                specs
                    .iter()
                    .map(|spec| steady::kernel(epidemic.infection, spec))
                    .collect::<Result<_, _>>()?,
            ])
        };
        let kernels: Result<_, Error> =
            epidemic.sample.map_or_else(exact, |sample| sample.kernels(specs));
        kernels.map_err(|error| lotka_euler::Error::Evaluation(error.to_string()))
    };
    let inputs = Inputs {
        structure: system.population.structure(),
        timeline: &setup.timeline,
        infection: epidemic.infection,
        profiles: &system.profiles().collect::<Vec<_>>(),
        unrounded_profiles: &system.unrounded_profiles().collect::<Vec<_>>(),
        direct: &direct,
        initial_share: setup.initial_share,
        until: setup.end(),
        sampling: epidemic.cliques,
    };
    sampled_layers(inputs).map_err(route_error)
}

/// The waves of a whole sample, with the errors that the spread of its batches shows.
pub(super) fn find(
    setup: &Setup<'_>,
    epidemic: Epidemic<'_>,
    cliques: &[SampledLayer<'_>],
) -> Result<Found, Error> {
    let equations = setup.equations()?;
    let sampled =
        epidemic.sample.map(|sample| SampledRoutes::new(&equations, sample)).transpose()?;
    let solve = |batch: Option<usize>| {
        let mut equations = setup.equations()?;
        let mut routes = match &sampled {
            Some(sampled) => sampled.of_batch(batch)?,
            None => setup.exact_routes(&equations, CELLS)?,
        };
        for layer in cliques {
            routes.extend(
                layer
                    .add_to(&mut equations, batch)
                    .map_err(route_error)?
                    .into_iter()
                    .map(Route::of_contacts),
            );
        }
        setup.solve(
            equations,
            routes,
            if sampled.is_some() { TOLERANCES[FOR_A_SAMPLE] } else { WITH_CLIQUES },
        )
    };
    // Cliques that are followed forward depend on the curve so far, so the whole is then the mean of the batches.
    let is_forward = cliques.iter().any(|layer| layer.route() == clique_curve::Route::Forward);

    if !setup.care.has_errors() && !is_forward {
        return Ok(setup.found(solve(None)?));
    }
    let runs = (!is_forward).then_some(None).into_iter().chain((0..BATCHES).map(Some));
    let mut solved = Vec::new();
    let take = |run: Result<Solved, Error>| run.map(|run| solved.push(run));

    epigrowth_parallel::in_order(epidemic.cliques.threads, runs.map(Ok), || &solve, take)?;
    let mut found = setup.found(if is_forward { mean(&solved) } else { solved.remove(0) });
    let batches = solved.into_iter().map(|batch| batch.solution.series).collect();
    accuracy::add_standard_errors(&mut found.waves, batches, setup.until.unwrap_or(f64::MAX));
    found.notes.extend((!cliques.is_empty()).then(|| notes::drawn_cliques(is_forward)));
    Ok(found)
}

fn mean(batches: &[Solved]) -> Solved {
    let solutions = || batches.iter().map(|batch| &batch.solution);
    let solution = Solution {
        series: CumulativeIncidence::means(
            &solutions().map(|own| own.series.clone()).collect::<Vec<_>>(),
        ),
        has_deep_trough: solutions().any(|own| own.has_deep_trough),
        was_stamped_out: solutions().any(|own| own.was_stamped_out),
    };
    Solved { solution, by_layer: batches.iter().flat_map(|batch| batch.by_layer.clone()).collect() }
}

impl<'a> SampledRoutes<'a> {
    pub(super) fn new(
        equations: &ScheduledEquations<'a>,
        sample: &dyn SampledContacts,
    ) -> Result<Self, Error> {
        let (mut specs, exposures): (Vec<_>, Vec<_>) = equations.routes().unzip();
        for (spec, exposure) in specs.iter_mut().zip(&exposures) {
            (spec.contacts, spec.scale) = exposure.reference();
        }
        let kernels = sample.unrounded_kernels(&specs)?;
        let hazards = |((spec, exposure), kernel): ((&TransformSpec, &Exposure<'_>), &Measure)| {
            if !exposure.spares_edges() {
                return Ok(Vec::new());
            }
            let ages = DrawnHazards::ages_for(kernel);
            let seen = most_within(exposure.strength.changes(), kernel.cdf().quantile(0.99));
            let curves =
                sample.hazards(spec.profile, &ages, (HAZARDS / seen.max(2)).max(MIN_CURVES))?;
            let batches = curves
                .chunks(curves.len() / BATCHES)
                .map(|batch| DrawnHazards::new(&ages, batch).coarser());
            Ok([DrawnHazards::new(&ages, &curves)].into_iter().chain(batches).collect())
        };
        let hazards = specs
            .iter()
            .zip(&exposures)
            .zip(&kernels[0])
            .map(hazards)
            .collect::<Result<_, Error>>()?;
        Ok(Self { exposures, kernels, hazards })
    }

    /// The routes of one batch, or of the whole sample.
    pub(super) fn of_batch(&self, batch: Option<usize>) -> Result<Vec<Route>, Error> {
        let run = batch.map_or(0, |batch| batch + 1);
        let parts = self.kernels[run].iter().zip(&self.hazards).zip(&self.exposures);
        let routes = parts.map(|((kernel, hazards), exposure)| {
            Route::of_sample(kernel.clone(), hazards.get(run).cloned(), exposure)
        });
        routes.collect::<Result<_, _>>().map_err(route_error)
    }
}

/// The most of some rising `times` that lie within one `length` of time.
fn most_within(times: &[f64], length: f64) -> usize {
    let count =
        |first: usize| times[first..].partition_point(|&time| time <= times[first] + length);
    (0..times.len()).map(count).max().unwrap_or(0)
}
