//! The modes of a posterior, by Levenberg and Marquardt's method from several starts.
//!
//! The search is in normal scores, where the prior is standard normal and nothing is bounded. Only the model is linearised,
//! by differences, so each step runs it once for each parameter.

use nalgebra::{DMatrix, DVector};

use crate::{Rng, Stage, Stopped, Target, normals};

/// A mode, with Laplace's approximation around it.
pub(crate) struct Mode {
    /// The normal scores of the parameters, and then the nuisance parameters.
    scores: DVector<f64>,
    ln_density: f64,
    curvature: Curvature,
}

/// The eigenvectors and eigenvalues of minus the Hessian.
struct Curvature {
    axes: DMatrix<f64>,
    precisions: DVector<f64>,
}

/// A place on the way.
struct Position {
    scores: DVector<f64>,
    prediction: DVector<f64>,
    ln_density: f64,
}

/// The model near a position: each column is a small step, and the change in the prediction that it makes.
struct Linearised {
    steps: DMatrix<f64>,
    changes: DMatrix<f64>,
}

/// The posterior that is climbed. The rough one has no nuisance parameters.
#[derive(Clone, Copy)]
struct Climb<'a> {
    target: &'a dyn Target,
    is_rough: bool,
}

const MAX_STEPS: usize = 40;
/// The longest step, in normal scores.
const MAX_LENGTH: f64 = 2.0;
/// A climb ends once a step gains less than this.
const SLIGHT_GAIN: f64 = 0.03;
/// A climb ends once it is within this squared distance of a known mode, in standard deviations, for each parameter.
const KNOWN: f64 = 2.0;
/// Scores stay within this, beyond which a prior's quantiles lose their digits.
const MAX_SCORE: f64 = 7.0;
/// The share of all the work that the search is taken to be.
pub(crate) const SHARE_OF_WORK: f64 = 0.25;

/// The modes that were found, from that with the most mass.
pub(crate) fn find(target: &dyn Target, rng: &mut Rng) -> Result<Vec<Mode>, Stopped> {
    let size = target.parameters();
    let (rough, exact) = (Climb { target, is_rough: true }, Climb { target, is_rough: false });
    target.report(Stage::Searching, 0.0)?;
    let starts = (3 + size).min(8);
    let draws = (0..16 + 8 * size).map(|_| DVector::from_vec(normals(size, rng)));
    let mut candidates: Vec<Position> =
        rough.positions(draws.collect())?.into_iter().flatten().collect();
    candidates.sort_by(|one, other| other.ln_density.total_cmp(&one.ln_density));
    candidates.truncate(8 + 4 * size);
    let (mut rough_modes, mut visited): (Vec<Mode>, Vec<DVector<f64>>) = Default::default();
    for start in 0..starts.min(candidates.len()) {
        target.report(Stage::Searching, SHARE_OF_WORK * start as f64 / (starts + 1) as f64)?;
        let start = candidates.remove(farthest(&candidates, &visited));
        visited.push(start.scores.clone());
        let found = rough.climb(start, &rough_modes)?;
        visited.extend(found.iter().map(|mode| mode.scores.clone()));
        rough_modes.extend(found);
    }
    rough_modes.sort_by(|one, other| other.ln_density.total_cmp(&one.ln_density));
    let best = rough_modes.first().map_or(0.0, |best| best.ln_density);
    let mut modes: Vec<Mode> = Vec::new();
    for mode in rough_modes.iter().filter(|own| own.ln_density > best - 20.0 - best.abs()) {
        let scores = mode.scores.clone().resize_vertically(size + target.nuisances(), 0.0);
        let start = exact.positions(vec![scores])?.remove(0);
        let found = start.map(|start| exact.climb(start, &modes)).transpose()?;
        modes.extend(found.flatten());
    }
    modes.sort_by(|one, other| other.ln_mass().total_cmp(&one.ln_mass()));
    Ok(modes)
}

/// The index of the first candidate that lies as far as any from all the `visited` scores.
fn farthest(candidates: &[Position], visited: &[DVector<f64>]) -> usize {
    let distance = |index: usize| {
        visited
            .iter()
            .map(|own| own.metric_distance(&candidates[index].scores))
            .fold(f64::MAX, f64::min)
    };
    (0..candidates.len())
        .fold(0, |best, own| if distance(own) > distance(best) { own } else { best })
}

impl Mode {
    /// The logarithm of the mass around the mode, but for a constant.
    pub(crate) fn ln_mass(&self) -> f64 {
        self.ln_density - self.curvature.precisions.map(f64::ln).sum() / 2.0
    }

    /// The point of a draw from Laplace's approximation, with its standard deviations multiplied by a `spread`.
    pub(crate) fn draw(&self, target: &dyn Target, spread: f64, rng: &mut Rng) -> Vec<f64> {
        let Curvature { axes, precisions } = &self.curvature;
        let noise = DVector::from_vec(normals(precisions.len(), rng))
            .component_div(&precisions.map(f64::sqrt));
        let scores = bounded(&(&self.scores + spread * (axes * noise)));
        let (parameters, nuisances) = scores.as_slice().split_at(target.parameters());
        [&target.point(parameters), nuisances].concat()
    }

    fn is_near(&self, scores: &DVector<f64>) -> bool {
        let along = self.curvature.axes.tr_mul(&(scores - &self.scores));
        along.component_mul(&along).dot(&self.curvature.precisions) < KNOWN * scores.len() as f64
    }
}

impl Curvature {
    /// Newton's step for a `gradient`, shortened by a `damping`.
    fn step(&self, gradient: &DVector<f64>, damping: f64) -> DVector<f64> {
        let step = &self.axes
            * self.axes.tr_mul(gradient).component_div(&self.precisions.add_scalar(damping));
        step.cap_magnitude(MAX_LENGTH)
    }

    /// Steps for differences in the first `size` coordinates: along the posterior's axes, and short beside it.
    fn steps(&self, size: usize) -> DMatrix<f64> {
        let precision =
            &self.axes * DMatrix::from_diagonal(&self.precisions) * self.axes.transpose();
        let eigen = precision.view((0, 0), (size, size)).into_owned().symmetric_eigen();
        eigen.eigenvectors
            * DMatrix::from_diagonal(
                &eigen.eigenvalues.map(|own| (0.3 / own.sqrt()).clamp(1e-5, 0.03)),
            )
    }
}

impl Climb<'_> {
    /// The mode above a `position`, unless it is one of the `known`.
    fn climb(self, mut position: Position, known: &[Mode]) -> Result<Option<Mode>, Stopped> {
        let size = self.target.parameters();
        let (mut steps, mut damping) = (DMatrix::from_diagonal_element(size, size, 0.01), 0.0);
        for count in 1.. {
            if known.iter().any(|mode| mode.is_near(&position.scores)) {
                break;
            }
            let linearised = self.linearised(&position, &steps)?;
            let Some(curvature) = self.curvature(&position, &linearised) else { break };
            let before = position.ln_density;
            position = self.step_up(position, &linearised, &curvature, &mut damping)?;
            if count == MAX_STEPS || count > 1 && position.ln_density < before + SLIGHT_GAIN {
                return Ok(Some(Mode {
                    scores: position.scores,
                    ln_density: position.ln_density,
                    curvature,
                }));
            }
            steps = curvature.steps(size);
        }
        Ok(None)
    }

    /// A higher position, if a step with enough `damping` finds one.
    fn step_up(
        self,
        from: Position,
        linearised: &Linearised,
        curvature: &Curvature,
        damping: &mut f64,
    ) -> Result<Position, Stopped> {
        let step = |from: &Position, damping: f64| {
            let scores = bounded(
                &(&from.scores + curvature.step(&self.gradient(from, linearised), damping)),
            );
            Ok(self.positions(vec![scores])?.remove(0))
        };
        for _ in 0..8 {
            // A step along a curved ridge falls off it, and a second one climbs back.
            let reached = match step(&from, *damping)? {
                Some(first) if first.ln_density <= from.ln_density => {
                    step(&first, 10.0 * (*damping + 1.0))?
                }
                first => first,
            };
            if let Some(reached) = reached.filter(|own| own.ln_density > from.ln_density) {
                *damping /= 5.0;
                return Ok(reached);
            }
            *damping = 6.0 * *damping + 1.0;
        }
        Ok(from)
    }

    fn ln_likelihood(self, prediction: &DVector<f64>, scores: &DVector<f64>) -> f64 {
        if self.is_rough {
            self.target.rough_ln_likelihood(prediction.as_slice())
        } else {
            self.target.ln_likelihood(
                prediction.as_slice(),
                &scores.as_slice()[self.target.parameters()..],
            )
        }
    }

    /// The position at each of some scores, where the model has a prediction.
    fn positions(self, all: Vec<DVector<f64>>) -> Result<Vec<Option<Position>>, Stopped> {
        let point = |scores: &DVector<f64>| {
            self.target.point(&scores.as_slice()[..self.target.parameters()])
        };
        let points: Vec<Vec<f64>> = all.iter().map(point).collect();
        let predictions =
            self.target.predict(&points.iter().map(Vec::as_slice).collect::<Vec<_>>())?;
        let position = |(scores, prediction): (DVector<f64>, Option<Vec<f64>>)| {
            let prediction = DVector::from_vec(prediction?);
            let ln_density = self.ln_likelihood(&prediction, &scores) - scores.norm_squared() / 2.0;
            ln_density.is_finite().then_some(Position { scores, prediction, ln_density })
        };
        Ok(all.into_iter().zip(predictions).map(position).collect())
    }

    /// Runs the model at each of some `steps` in its parameters. The nuisance parameters get steps of their own.
    fn linearised(self, at: &Position, steps: &DMatrix<f64>) -> Result<Linearised, Stopped> {
        let size = at.scores.len();
        let mut all = DMatrix::from_diagonal_element(size, size, 0.1);
        all.view_mut((0, 0), steps.shape()).copy_from(steps);
        let moved = self
            .positions((0..steps.ncols()).map(|index| &at.scores + all.column(index)).collect())?;
        let mut changes = DMatrix::zeros(at.prediction.len(), size);
        for (mut change, moved) in changes.column_iter_mut().zip(moved) {
            moved
                .into_iter()
                .for_each(|moved| change.copy_from(&(moved.prediction - &at.prediction)));
        }
        Ok(Linearised { steps: all, changes })
    }

    /// The likelihood after the steps at these indices, forward and then back.
    fn on_both_sides(self, at: &Position, linearised: &Linearised, indices: &[usize]) -> [f64; 2] {
        [1.0, -1.0].map(|sign| {
            let (mut prediction, mut scores) = (at.prediction.clone(), at.scores.clone());
            for &index in indices {
                prediction.axpy(sign, &linearised.changes.column(index), 1.0);
                scores.axpy(sign, &linearised.steps.column(index), 1.0);
            }
            self.ln_likelihood(&prediction, &scores)
        })
    }

    fn gradient(self, at: &Position, linearised: &Linearised) -> DVector<f64> {
        let along = DVector::from_fn(at.scores.len(), |index, _| {
            let [forward, back] = self.on_both_sides(at, linearised, &[index]);
            Some((forward - back) / 2.0).filter(|own| own.is_finite()).unwrap_or(0.0)
        });
        linearised.per_step() * along - &at.scores
    }

    /// The curvature of the posterior, which is taken to be at least the prior's.
    fn curvature(self, at: &Position, linearised: &Linearised) -> Option<Curvature> {
        let (size, middle) = (at.scores.len(), self.ln_likelihood(&at.prediction, &at.scores));
        let bend = |indices: &[usize]| {
            2.0 * middle - self.on_both_sides(at, linearised, indices).iter().sum::<f64>()
        };
        let mut along = DMatrix::from_diagonal(&DVector::from_fn(size, |index, _| bend(&[index])));
        for (row, column) in (0..size).flat_map(|row| (0..row).map(move |column| (row, column))) {
            along[(row, column)] =
                (bend(&[row, column]) - along[(row, row)] - along[(column, column)]) / 2.0;
        }
        along.fill_upper_triangle_with_lower_triangle();
        let per_step = linearised.per_step();
        let hessian = &per_step * along * per_step.transpose();
        let eigen = hessian.sum().is_finite().then(|| hessian.symmetric_eigen())?;
        Some(Curvature {
            axes: eigen.eigenvectors,
            precisions: eigen.eigenvalues.map(|own| own.abs() + 1.0),
        })
    }
}

impl Linearised {
    /// What turns differences along the steps into derivatives in the scores. The steps are orthogonal.
    fn per_step(&self) -> DMatrix<f64> {
        let mut inverse = self.steps.clone();
        inverse.column_iter_mut().for_each(|mut step| step /= step.norm_squared());
        inverse
    }
}

fn bounded(scores: &DVector<f64>) -> DVector<f64> {
    scores.map(|score| score.clamp(-MAX_SCORE, MAX_SCORE))
}
