//! Ways to draw normal numbers with too wide a spread.

use epigrowth_profile::Chance;

pub(super) enum Proposal {
    /// A little wider in each of this many dimensions.
    Everywhere(usize),
    /// Much wider along this vector, whose length is 1.
    Along(Vec<f64>),
}

const SPREAD_EVERYWHERE: f64 = 2.0;
const SPREAD_ALONG: f64 = 3.5;
/// How many people each proposal draws, for each direction in which it is wider.
const PEOPLE: u64 = 64;

impl Proposal {
    /// One for everywhere, one for each axis, and one for each of `directions` that is new.
    pub(super) fn all(dimensions: usize, directions: &[Vec<f64>]) -> Vec<Self> {
        let axis = |axis| (0..dimensions).map(|each| f64::from(each == axis)).collect();
        let mut chosen: Vec<Vec<f64>> = (0..dimensions).map(axis).collect();
        for direction in directions {
            let length = dot(direction, direction).sqrt();
            let unit: Vec<f64> = direction.iter().map(|part| part / length).collect();
            if length.is_normal() && chosen.iter().all(|known| dot(known, &unit).abs() < 0.99) {
                chosen.push(unit);
            }
        }
        chosen.into_iter().map(Self::Along).chain([Self::Everywhere(dimensions)]).collect()
    }

    pub(super) fn people(&self) -> u64 {
        match self {
            Self::Everywhere(dimensions) => PEOPLE * *dimensions as u64,
            Self::Along(_) => PEOPLE,
        }
    }

    pub(super) fn draw(&self, chance: &mut impl Chance) -> Vec<f64> {
        let mut normal = || xsf::ndtri(chance.uniform());
        match self {
            Self::Everywhere(dimensions) => {
                (0..*dimensions).map(|_| SPREAD_EVERYWHERE * normal()).collect()
            }
            Self::Along(direction) => {
                // The first uniforms are the most evenly spaced, so one is spent on the distance alone.
                let distance = SPREAD_ALONG * normal();
                let usual: Vec<f64> = direction.iter().map(|_| normal()).collect();
                let step = distance - dot(&usual, direction);
                usual.iter().zip(direction).map(|(usual, part)| usual + step * part).collect()
            }
        }
    }

    /// How many people the proposal draws near these normal numbers, over the share of all people who are there.
    pub(super) fn favour(&self, normals: &[f64]) -> f64 {
        let density_ratio = match self {
            Self::Everywhere(_) => {
                normals.iter().map(|&normal| density_ratio(normal, SPREAD_EVERYWHERE)).product()
            }
            Self::Along(direction) => density_ratio(dot(normals, direction), SPREAD_ALONG),
        };
        self.people() as f64 * density_ratio
    }
}

/// The density of a normal with this standard deviation, over that of the standard one.
fn density_ratio(normal: f64, spread: f64) -> f64 {
    (0.5 * normal * normal * (1.0 - spread.powi(-2))).exp() / spread
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| one * other).sum()
}
