//! All the contacts of many curves, in a form that gives their transforms at any scale without the curves.
//!
//! A contact at time t, by which its curve has the hazard h, adds c e^(-ch) e^(-zt) to the transform of first contacts.
//! Both exponentials are nearly polynomials on a narrow cell of (t, h). So the contacts in a cell count as masses at its
//! Chebyshev points, whatever c and z are.

use std::array::from_fn;
use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::sync::LazyLock;

use epigrowth_lotka_euler::{ExponentialSum, Point, vector};
use epigrowth_profile::Contacts;
use epigrowth_profile::curve::{LANES, Piece};

const POINTS: usize = 8;
/// A band is the numbers that share all but these bits, so there are eight to each doubling.
const LOW_BITS: u32 = 49;
/// The number of bands, which reach down to 2⁻⁵⁶ of the greatest value. The first takes in all that is less.
const BANDS: usize = 8 * 56;
const TOLERANCE: f64 = 1e-11;

type Square = [[f64; POINTS]; POINTS];

#[derive(Debug)]
pub(super) struct Digest {
    /// The bands of time that have contacts, each with its cells.
    columns: Vec<(Band, Vec<Cell>)>,
    hazards: Bands,
}

#[derive(Debug)]
struct Cell {
    hazard_band: usize,
    /// By the point of hazard, and then that of time.
    masses: Square,
    mass: f64,
}

/// The transform at one scale.
pub(super) struct Digested {
    sum: ExponentialSum,
    /// Each band of time with its mass, and the most that the polynomials in h can be out by there.
    bands: Vec<(Band, f64, f64)>,
}

impl Digest {
    /// Of some curves, none of which goes past this time or this hazard.
    pub(super) fn of(
        curves: impl ExactSizeIterator<Item = Vec<Piece>>,
        latest: f64,
        heaviest: f64,
    ) -> Self {
        let weight = (curves.len() as f64).recip();
        let mut sums = Sums::new(Bands::up_to(latest), Bands::up_to(heaviest));
        for curve in curves {
            curve.iter().fold(0.0, |before, piece| {
                sums.add(*piece, before);
                before + piece.mass()
            });
        }
        let mut columns = BTreeMap::<usize, Vec<Cell>>::new();
        for (cell, &number) in
            sums.cell_numbers.iter().enumerate().filter(|(_, number)| **number > 0)
        {
            let moments =
                sums.moments[number as usize - 1].map(|row| row.map(|moment| weight * moment));
            let masses = at_points(at_points(moments));
            columns.entry(cell / BANDS).or_default().push(Cell {
                hazard_band: cell % BANDS,
                masses,
                mass: moments[0][0],
            });
        }
        let columns = columns.into_iter().map(|(band, cells)| (sums.times.band(band), cells));
        Self { columns: columns.collect(), hazards: sums.hazards }
    }

    pub(super) fn at_scale(&self, of: Contacts, scale: f64) -> Digested {
        let thinning = if of == Contacts::First { scale } else { 0.0 };
        let bands = || (0..BANDS).map(|band| self.hazards.band(band));
        let mut open: Vec<[f64; POINTS]> =
            bands().map(|band| band.points().map(|h| -thinning * h)).collect();
        vector::exp(open.as_flattened_mut());
        let errors: Vec<f64> =
            bands().zip(&open).map(|(band, open)| band.error(thinning, open[0])).collect();

        let mut sum = ExponentialSum::default();
        let terms = sum.resize(POINTS * self.columns.len());
        terms.exponents.fill(scale.ln());
        let positions =
            terms.times.as_chunks_mut().0.iter_mut().zip(terms.factors.as_chunks_mut::<POINTS>().0);
        let mut bands = Vec::with_capacity(self.columns.len());
        for ((times, masses), (band, cells)) in positions.zip(&self.columns) {
            let mut own = [0.0; POINTS];
            let mut error = 0.0;
            for cell in cells {
                for (row, open) in cell.masses.iter().zip(open[cell.hazard_band]) {
                    own = from_fn(|point| own[point] + open * row[point]);
                }
                error += cell.mass * errors[cell.hazard_band];
            }
            *times = band.points();
            *masses = own;
            bands.push((*band, scale * own.iter().sum::<f64>(), scale * error));
        }
        Digested { sum, bands }
    }
}

impl Digested {
    /// The transform at `z`, unless the contacts that matter there lie where cells are too wide.
    pub(super) fn at(&self, z: f64) -> Option<Point> {
        let point = self.sum.at(z).point();
        let mut discounts: Vec<f64> = self
            .bands
            .iter()
            .map(|(band, ..)| -z * band.middle + z.abs() * band.radius - point.ln_value())
            .collect();
        vector::exp(&mut discounts);
        let of_band = |(&(band, mass, error), max): (&(Band, f64, f64), f64)| {
            mass.abs() * band.error(z, max) + error * max
        };
        let error: f64 = self.bands.iter().zip(discounts).map(of_band).sum();
        (point.ln_value().is_finite() && error <= TOLERANCE).then_some(point)
    }
}

/// The moments of each cell, as curves are added.
struct Sums {
    times: Bands,
    hazards: Bands,
    /// Where each cell's are, counted from 1.
    cell_numbers: Vec<u32>,
    /// By the power of the position in its band of hazard, and then of time.
    moments: Vec<Square>,
}

impl Sums {
    fn new(times: Bands, hazards: Bands) -> Self {
        Self { times, hazards, cell_numbers: vec![0; BANDS * BANDS], moments: Vec::new() }
    }

    /// One rule serves every c and z only while neither t nor h grows many times over, so early parts are split off.
    fn add(&mut self, mut piece: Piece, before: f64) {
        loop {
            let is_sharp = self.times.is_wide(piece.start(), piece.width())
                || self.hazards.is_wide(before, piece.mass());
            if !is_sharp {
                return self.add_rule(&piece, before);
            }
            let early = piece.between(0.0, 1.0 / 3.0);
            self.add_rule(&piece.between(1.0 / 3.0, 1.0), before + early.mass());
            piece = early;
        }
    }

    fn add_rule(&mut self, piece: &Piece, before: f64) {
        let nodes = piece.nodes();
        for lane in 1..LANES - 1 {
            let (time_band, time) = self.times.locate(nodes.times[lane]);
            let (hazard_band, hazard) = self.hazards.locate(before + nodes.hazards[lane]);
            let number = &mut self.cell_numbers[time_band * BANDS + hazard_band];
            if *number == 0 {
                self.moments.push(Square::default());
                *number = self.moments.len() as u32;
            }
            let of_time = powers(time).map(|power| power * nodes.masses[lane]);
            for (row, power) in self.moments[*number as usize - 1].iter_mut().zip(powers(hazard)) {
                *row = from_fn(|order| row[order] + power * of_time[order]);
            }
        }
    }
}

#[inline]
fn powers(x: f64) -> [f64; POINTS] {
    let square = x * x;
    let cube = square * x;
    let fourth = square * square;
    [1.0, x, square, cube, fourth, fourth * x, fourth * square, fourth * cube]
}

/// Chebyshev's points from -1 to 1, each with the coefficients of the polynomial that is 1 there and 0 at the others.
static BASIS: LazyLock<[(f64, [f64; POINTS]); POINTS]> = LazyLock::new(|| {
    let points: [f64; POINTS] = from_fn(|point| -(PI * (point as f64 + 0.5) / POINTS as f64).cos());
    points.map(|own| {
        let others = points.iter().filter(|&&other| other != own);
        let times_factor = |product: [f64; POINTS], other: &f64| {
            let shifted = |order: usize| order.checked_sub(1).map_or(0.0, |lower| product[lower]);
            from_fn(|order| (shifted(order) - other * product[order]) / (own - other))
        };
        (own, others.fold(powers(0.0), times_factor))
    })
});

/// Turns the moments along each row into masses at the points, and makes the rows columns.
fn at_points(moments: Square) -> Square {
    BASIS.map(|(_, polynomial)| {
        moments.map(|row| row.iter().zip(polynomial).map(|(moment, own)| moment * own).sum())
    })
}

#[derive(Clone, Copy, Debug)]
struct Bands {
    /// The leading bits of the first.
    first: u64,
}

#[derive(Clone, Copy, Debug)]
struct Band {
    middle: f64,
    radius: f64,
}

impl Bands {
    fn up_to(greatest: f64) -> Self {
        // One is spare, for what rounding carries past it.
        Self { first: ((greatest.to_bits() >> LOW_BITS) + 2).saturating_sub(BANDS as u64) }
    }

    #[inline]
    fn edge(self, band: usize) -> f64 {
        if band == 0 { 0.0 } else { f64::from_bits((self.first + band as u64) << LOW_BITS) }
    }

    #[inline]
    fn band(self, band: usize) -> Band {
        let [low, high] = [band, band + 1].map(|own| self.edge(own));
        Band { middle: 0.5 * (low + high), radius: 0.5 * (high - low) }
    }

    /// The band of a value, and where in it that lies, from -1 to 1.
    #[inline]
    fn locate(self, value: f64) -> (usize, f64) {
        let band =
            ((value.to_bits() >> LOW_BITS).saturating_sub(self.first) as usize).min(BANDS - 1);
        let Band { middle, radius } = self.band(band);
        (band, (value - middle) / radius)
    }

    fn is_wide(self, start: f64, width: f64) -> bool {
        width > 3.0 * start && width > self.edge(1)
    }
}

impl Band {
    fn points(self) -> [f64; POINTS] {
        BASIS.map(|(point, _)| self.middle + self.radius * point)
    }

    /// The error of the polynomial for e^(-`rate` x), where that is at `max` this.
    fn error(self, rate: f64, max: f64) -> f64 {
        // That is 8! 2⁷, less a little.
        max * ((rate * self.radius).powi(POINTS as i32) / 4e6).min(4.0)
    }
}
