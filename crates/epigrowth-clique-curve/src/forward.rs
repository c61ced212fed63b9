//! The pressure within cliques whose hazards change with the date.
//!
//! Take the infections that reach a clique from outside in their order. Each adds something to the pressure: what
//! follows with it, less what would have followed from the earlier ones alone. That depends only on the past. So for each
//! cell of time some cliques are drawn, given one infection brought in then, and weighted by its chance. The first days
//! of an epidemic, and the trough under a lockdown, then have as many draws as its peak.

mod cells;
mod draws;
mod outbreak;
mod people;
mod points;
mod setting;

use std::ops::RangeInclusive;

use epigrowth_branching::CliquePressure;
use epigrowth_lotka_euler::Error;
use epigrowth_renewal::SolveError;
use epigrowth_renewal::scheduled::{Polynomial, Row, Span, add_multiple};

use self::cells::Cells;
use self::draws::{Draws, Outside, Response};
pub(crate) use self::setting::Setting;
use crate::rooms::Rooms;

/// The pressure in one solution of a curve.
#[derive(Debug)]
pub(crate) struct Forward<'a> {
    rooms: &'a Rooms<'a>,
    setting: &'a Setting<'a>,
    draws: Draws<'a>,
    cells: Cells,
    /// For each group, the chance of having been reached from outside by the end of each cell that is over.
    reached: Vec<Vec<f64>>,
    /// For each group, how far that chance has risen in the cell after those.
    begun: Vec<f64>,
    /// The responses that have been drawn, from that cell on.
    responses: Vec<Response>,
    /// The last response of a cell that is over, which stands in for those not yet drawn.
    earlier: Response,
    /// For each blend, the rise of the pressure in each cell, from the infections in the cells that are over.
    rises: Vec<Vec<f64>>,
    /// The highest rate of infection from outside since the schedule last changed.
    highest_rate: f64,
}

/// The most cells in a panel, and the fewest that a polynomial goes through.
const MAX_CELLS: usize = 5;
const MIN_CELLS: usize = 3;
/// The least share of the draws that a fading epidemic keeps.
const THINNEST: f64 = 1.0 / 64.0;

impl<'a> Forward<'a> {
    pub(crate) fn new(
        rooms: &'a Rooms<'a>,
        setting: &'a Setting<'a>,
        batch: usize,
    ) -> Result<Self, Error> {
        Ok(Self {
            rooms,
            setting,
            draws: Draws::new(rooms, setting, batch)?,
            cells: setting.cells(None),
            reached: vec![Vec::new(); rooms.groups.len()],
            begun: vec![0.0; rooms.groups.len()],
            responses: Vec::new(),
            earlier: Response::default(),
            rises: vec![Vec::new(); rooms.blends.len()],
            highest_rate: 0.0,
        })
    }

    /// The first cell that is not over.
    fn open_cell(&self) -> usize {
        self.reached[0].len()
    }

    /// The cells that a span reaches into.
    fn cells_of(&mut self, span: &Span) -> RangeInclusive<usize> {
        self.cells.ending_after(span.end());
        self.open_cell()..=self.cells.ending_by(span.end()).max(self.open_cell())
    }

    /// For each group, what reaches a member from outside in a cell. Past the end of the span, its last rate holds.
    fn outside_in(&self, cell: usize, span: &Span, outside: &[Polynomial]) -> Vec<Outside> {
        let [start, end] = self.cells.bounds(cell);
        let of_group = |(group, rise): (usize, &Polynomial)| {
            let (before, begun) =
                (self.reached[group].last().copied().unwrap_or(0.0), self.begun[group]);
            if span.width() == 0.0 {
                return Outside { before, rise: begun + rise.at(0.0), tilt: 0.0 };
            }
            let by = |time: f64| match time - span.end() {
                beyond if beyond > 0.0 => {
                    rise.at(1.0) + rise.derivative().at(1.0).max(0.0) * 2.0 * beyond / span.width()
                }
                _ => rise.at(span.position(time)),
            };
            if start < span.start() {
                return Outside { before, rise: begun + by(end), tilt: 0.0 };
            }
            let [first, middle, last] = [start, start.midpoint(end), end].map(by);
            let tilt = if last > first {
                (2.0 * (first + last - 2.0 * middle) / (last - first)).clamp(-1.0, 1.0)
            } else {
                0.0
            };
            Outside { before: before + begun + first, rise: last - first, tilt }
        };
        outside.iter().enumerate().map(of_group).collect()
    }

    /// Draws the response of the next cell that has none.
    fn draw(&mut self, span: &Span, outside: &[Polynomial]) {
        let cell = self.open_cell() + self.responses.len();
        let [start, end] = self.cells.bounds(cell);
        let present = self.outside_in(cell, span, outside);
        let mut share = 1.0;
        if end > start && start >= self.setting.last_change {
            // An error in the tail of an epidemic counts for no more than the infections there.
            let rate = present
                .iter()
                .zip(self.rooms.groups)
                .map(|(own, group)| group.size * own.rise)
                .sum::<f64>()
                / (end - start);
            self.highest_rate = self.highest_rate.max(rate);
            share = (2.0 * (rate.max(0.0) / self.highest_rate.max(f64::MIN_POSITIVE)).sqrt())
                .clamp(THINNEST, 1.0);
        }
        let earlier: Vec<Vec<Outside>> =
            (self.open_cell()..cell).map(|cell| self.outside_in(cell, span, outside)).collect();
        for (group, reached) in self.reached.iter_mut().enumerate() {
            reached.extend(earlier.iter().map(|own| own[group].before + own[group].rise));
        }
        let response = self.draws.response(&mut self.cells, cell, &self.reached, &present, share);
        self.reached.iter_mut().for_each(|reached| reached.truncate(cell - earlier.len()));
        self.responses.push(response);
    }

    /// Ends the open cell, in which members were reached from outside with these chances.
    fn close(&mut self, rises: &[f64]) {
        let cell = self.open_cell();
        self.earlier = self.responses.remove(0);
        self.earlier.add_to(&mut self.rises, cell, rises);
        for (reached, rise) in self.reached.iter_mut().zip(rises) {
            reached.push(reached.last().unwrap_or(&0.0) + rise);
        }
        self.begun.fill(0.0);
    }

    /// For each blend, the rise of the pressure in each of some cells, with that from the infections in a span.
    fn rises_in(
        &self,
        cells: &RangeInclusive<usize>,
        span: &Span,
        outside: &[Polynomial],
    ) -> Vec<Vec<f64>> {
        let known = |rises: &Vec<f64>| {
            cells.clone().map(|cell| rises.get(cell).copied().unwrap_or(0.0)).collect()
        };
        let mut rises: Vec<Vec<f64>> = self.rises.iter().map(known).collect();
        for (index, cell) in (self.open_cell()..=*cells.end()).enumerate() {
            let response =
                self.responses.get(index).or(self.responses.last()).unwrap_or(&self.earlier);
            let outside = self.outside_in(cell, span, outside);
            response.add_within(&mut rises, cell - cells.start(), |group| outside[group].rise);
        }
        rises
    }
}

impl CliquePressure for Forward<'_> {
    fn start(&mut self, seeds: &[f64], step: Option<f64>) {
        self.cells = self.setting.cells(step);
        self.begun = seeds.to_vec();
        let first_cases: Vec<Outside> =
            seeds.iter().map(|&rise| Outside { before: 0.0, rise, tilt: 0.0 }).collect();
        self.responses.push(self.draws.response(
            &mut self.cells,
            0,
            &self.reached,
            &first_cases,
            1.0,
        ));
        if step.is_none() {
            self.close(seeds);
            // Contacts that take no time come within the first cell.
            for rises in self.rises.iter_mut().filter(|rises| !rises.is_empty()) {
                rises.resize(rises.len().max(2), 0.0);
                rises[1] += std::mem::take(&mut rises[0]);
            }
        }
    }

    fn end_for(&mut self, start: f64, wanted: f64) -> f64 {
        let wanted = wanted.min(start + 2.0 * MAX_CELLS as f64 * self.cells.width);
        let last = (self.cells.ending_after(wanted) - 1).min(self.open_cell() + MAX_CELLS - 1);
        Some(self.cells.bounds(last)[1])
            .filter(|&end| last >= self.open_cell() && end > start)
            .map_or(wanted, |end| end.min(wanted))
    }

    fn respond(&mut self, span: &Span, outside: &[Row], pressures: &mut [Row]) {
        let outside = polynomials(outside);
        let (first, last) = self.cells_of(span).into_inner();
        let (cells, shapes) = self.cells.interpolation(first..=last, MIN_CELLS, span);
        for (rises, blend) in self.rises_in(&cells, span, &outside).iter().zip(&self.rooms.blends) {
            let mut rise = Row::default();
            rises.iter().zip(&shapes).for_each(|(&own, shape)| add_multiple(&mut rise, own, shape));
            for &(group, share) in blend {
                add_multiple(&mut pressures[group], share / self.rooms.places[group], &rise);
            }
        }
    }

    fn revise(&mut self, span: &Span, outside: &[Row]) -> Result<bool, SolveError> {
        if self.draws.is_exhausted() {
            return Err(SolveError::TooLong);
        }
        self.cells.ending_after(span.end());
        if span.width() == 0.0 && self.cells.ending_by(span.end()) > self.open_cell() {
            self.close(&self.begun.clone());
        }
        let is_due = self.open_cell() + self.responses.len() <= *self.cells_of(span).end();
        // At an instant, the infections are known only once it has passed.
        let is_drawn = is_due && span.width() > 0.0;
        if is_drawn {
            self.draw(span, &polynomials(outside));
        }
        Ok(is_drawn)
    }

    fn advance(&mut self, span: &Span, outside: &[Row]) {
        let outside = polynomials(outside);
        let cells = self.cells_of(span);
        while self.responses.len() < cells.clone().count() {
            self.draw(span, &outside);
        }
        if span.width() == 0.0 {
            // What this instant has given so far is taken back, so that only the effect of its new cases is left.
            let cell = self.open_cell();
            self.rises.iter_mut().for_each(|rises| rises.resize(rises.len().max(cell + 1), 0.0));
            let mut given = vec![vec![0.0]; self.rises.len()];
            self.responses[0].add_within(&mut given, 0, |group| self.begun[group]);
            self.rises.iter_mut().zip(given).for_each(|(rises, given)| rises[cell] = -given[0]);
            self.begun.iter_mut().zip(&outside).for_each(|(begun, rise)| *begun += rise.at(0.0));
            return;
        }
        let over =
            cells.filter(|&cell| self.cells.bounds(cell)[1] <= span.end() * (1.0 + cells::TIE));
        let rises: Vec<Vec<f64>> = over
            .map(|cell| self.outside_in(cell, span, &outside).iter().map(|own| own.rise).collect())
            .collect();
        rises.iter().for_each(|rises| self.close(rises));
        let start = span.position(self.cells.bounds(self.open_cell())[0]);
        self.begun
            .iter_mut()
            .zip(&outside)
            .for_each(|(begun, rise)| *begun += rise.at(1.0) - rise.at(start));
    }
}

fn polynomials(rises: &[Row]) -> Vec<Polynomial> {
    rises.iter().map(Polynomial::through).collect()
}
