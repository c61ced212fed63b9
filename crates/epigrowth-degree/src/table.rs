use crate::{DegreeDistribution, Exposure, InvalidDegrees, Probabilities};

/// Degrees given one by one, each with a weight.
///
/// ```
/// use epigrowth_degree::{DegreeDistribution, DegreeTable};
///
/// // Three edges in four lead to someone of degree 3, who has two others.
/// let degrees = DegreeTable::new(&[1, 3], &[0.5, 0.5])?;
/// assert_eq!(degrees.mean(), 2.0);
/// assert_eq!(degrees.excess_degree(), 1.5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct DegreeTable {
    /// Each degree of 1 or more, with its probability.
    rows: Vec<(f64, f64)>,
    /// The probability of degree 0.
    isolated: f64,
    mean: f64,
    excess_degree: f64,
}

impl DegreeTable {
    /// Degrees with probabilities in proportion to `weights`. A degree may come more than once.
    ///
    /// # Errors
    ///
    /// If the lists differ in length, a weight is negative or not finite, or nobody has an edge.
    pub fn new(degrees: &[u64], weights: &[f64]) -> Result<Self, InvalidDegrees> {
        let refuse = |problem: String| Err(InvalidDegrees::new("weights", problem));
        if degrees.len() != weights.len() {
            let wanted = degrees.len();
            let got = weights.len();
            return refuse(format!("must have one entry for each degree ({wanted}), got {got}"));
        }
        if let Some(i) = weights.iter().position(|weight| !(0.0..f64::INFINITY).contains(weight)) {
            let weight = weights[i];
            let position = i + 1;
            return refuse(format!(
                "must be finite and 0 or more, got {weight} in place {position}"
            ));
        }
        let largest = weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let rows = degrees.iter().zip(weights).map(|(&d, weight)| (d as f64, weight / largest));
        let table = Self::from_rows(rows.collect(), 0.0);
        if table.rows.is_empty() {
            return refuse("must give some weight to a degree of 1 or more".into());
        }
        Ok(table)
    }

    /// How many other edges a person reached along an edge has: pairs of d - 1 and d P(d) / E\[D\].
    pub fn onward_edges(&self) -> Vec<(usize, f64)> {
        self.rows.iter().map(|&(d, p)| (d as usize - 1, d * p / self.mean)).collect()
    }

    /// Normalises pairs of a degree and a weight. `pairs_beyond` is Σ weight d (d - 1) over
    /// degrees too rare to count in anything else.
    pub(crate) fn from_rows(mut rows: Vec<(f64, f64)>, pairs_beyond: f64) -> Self {
        let sum = |term: fn(f64) -> f64| rows.iter().map(|&(d, w)| w * term(d)).sum::<f64>();
        let people = sum(|_| 1.0);
        let edges = sum(|d| d);
        let pairs = sum(|d| d * (d - 1.0));
        let isolated = sum(|d| f64::from(d == 0.0)) / people;
        rows.retain(|&(degree, weight)| degree > 0.0 && weight != 0.0);
        for (_, weight) in &mut rows {
            *weight /= people;
        }
        Self { rows, isolated, mean: edges / people, excess_degree: (pairs + pairs_beyond) / edges }
    }
}

impl DegreeDistribution for DegreeTable {
    fn mean(&self) -> f64 {
        self.mean
    }

    fn excess_degree(&self) -> f64 {
        self.excess_degree
    }

    fn exposure(&self, chance: f64) -> Option<Exposure> {
        let ln_escape = (-chance).ln_1p();
        let mut person = 0.0;
        let mut neighbour = 0.0;
        for &(degree, probability) in &self.rows {
            let exposure = Exposure::at_degree(degree, ln_escape);
            person += probability * exposure.person;
            neighbour += probability * degree * exposure.neighbour;
        }
        Some(Exposure { person: person.min(1.0), neighbour: (neighbour / self.mean).min(1.0) })
    }

    fn probabilities(&self) -> Option<Probabilities<'_>> {
        let mut rows: Vec<_> =
            self.rows.iter().map(|&(degree, share)| (degree as u64, share)).collect();
        rows.push((0, self.isolated));
        rows.sort_by_key(|&(degree, _)| degree);
        Some(Box::new(rows.into_iter()))
    }
}
