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

/// The pressure in one solution of a curve. Every panel of that is made of whole cells.
#[derive(Debug)]
pub(crate) struct Forward<'a> {
    rooms: &'a Rooms<'a>,
    setting: &'a Setting<'a>,
    draws: Draws<'a>,
    cells: Cells,
    /// For each group, the chance of having been reached from outside by the end of each cell that is over.
    reached: Vec<Vec<f64>>,
    /// The responses that have been drawn for the cells after those.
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

    /// The cells of a span.
    fn cells_of(&mut self, span: &Span) -> RangeInclusive<usize> {
        let last = self.cells.ending_after(span.end()) - 1;
        if self.cells.is_in_steps { last..=last } else { self.open_cell()..=last }
    }

    /// For each group, what reaches a member from outside in a cell. Past the end of the span, its mean rate holds.
    fn outside_in(&self, cell: usize, span: &Span, outside: &[Polynomial]) -> Vec<Outside> {
        let [start, end] = self.cells.bounds(cell);
        let of_group = |(reached, rise): (&Vec<f64>, &Polynomial)| {
            let by = |time: f64| {
                rise.at(span.position(time)) * ((time - span.start()) / span.width()).max(1.0)
            };
            let [first, middle, last] = [start, start.midpoint(end), end].map(by);
            let tilt = if last > first {
                2.0 * (first + last - 2.0 * middle) / (last - first)
            } else {
                0.0
            };
            Outside {
                before: reached[reached.len() - 1] + first,
                rise: last - first,
                tilt: tilt.clamp(-1.0, 1.0),
            }
        };
        self.reached.iter().zip(outside).map(of_group).collect()
    }

    /// Draws the response of the next cell that has none.
    fn draw(&mut self, span: &Span, outside: &[Polynomial]) {
        let (open, cell) = (self.open_cell(), self.open_cell() + self.responses.len());
        let present = self.outside_in(cell, span, outside);
        let share = self.share_of_draws(cell, &present);
        let earlier: Vec<Vec<Outside>> =
            (open..cell).map(|cell| self.outside_in(cell, span, outside)).collect();
        for (group, reached) in self.reached.iter_mut().enumerate() {
            reached.extend(earlier.iter().map(|own| own[group].before + own[group].rise));
        }
        self.responses.push(self.draws.response(
            &mut self.cells,
            cell,
            &self.reached,
            &present,
            share,
        ));
        self.reached.iter_mut().for_each(|reached| reached.truncate(open));
    }

    /// The share of its usual draws that a cell needs. An error in the tail of an epidemic counts for little.
    fn share_of_draws(&mut self, cell: usize, present: &[Outside]) -> f64 {
        let [start, end] = self.cells.bounds(cell);
        if cell == 0 || start < self.setting.last_change {
            return 1.0;
        }
        let rate = present
            .iter()
            .zip(self.rooms.groups)
            .map(|(own, group)| group.size * own.rise)
            .sum::<f64>()
            / (end - start);
        self.highest_rate = self.highest_rate.max(rate);
        (2.0 * (rate.max(0.0) / self.highest_rate.max(f64::MIN_POSITIVE)).sqrt())
            .clamp(THINNEST, 1.0)
    }

    /// Adds the infections from outside that come at the very end of a cell, with these chances.
    fn add_burst(&mut self, cell: usize, rises: &[f64]) {
        for reached in &mut self.reached {
            reached.resize(cell + 1, reached.last().copied().unwrap_or(0.0));
        }
        if rises.iter().all(|&rise| rise <= 0.0) {
            return;
        }
        let outside = |(reached, &rise): (&Vec<f64>, &f64)| Outside {
            before: reached[cell],
            rise,
            tilt: 0.0,
        };
        let present: Vec<Outside> = self.reached.iter().zip(rises).map(outside).collect();
        let share = self.share_of_draws(cell, &present);
        self.earlier = self.draws.response(&mut self.cells, cell, &self.reached, &present, share);
        self.earlier.add_to(&mut self.rises, cell, rises);
        self.reached.iter_mut().zip(rises).for_each(|(reached, rise)| reached[cell] += rise);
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
        for (index, cell) in
            (self.open_cell()..=*cells.end()).enumerate().filter(|_| !self.cells.is_in_steps)
        {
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
        self.add_burst(0, seeds);
        // In continuous time, contacts that take no time come within the first cell.
        for rises in self.rises.iter_mut().filter(|_| step.is_none()) {
            rises.resize(rises.len().max(2), 0.0);
            rises[1] += std::mem::take(&mut rises[0]);
        }
    }

    fn end_for(&mut self, start: f64, wanted: f64) -> f64 {
        let first = self.cells.ending_after(start);
        let last =
            self.cells.ending_after(wanted.min(start + MAX_CELLS as f64 * self.cells.width)) - 1;
        self.cells.ends[last.clamp(first, first + MAX_CELLS - 1)]
    }

    fn respond(&mut self, span: &Span, outside: &[Row], pressures: &mut [Row]) {
        let own = self.cells_of(span);
        let (cells, shapes) = self.cells.interpolation(own, MIN_CELLS, span);
        for (rises, blend) in
            self.rises_in(&cells, span, &polynomials(outside)).iter().zip(&self.rooms.blends)
        {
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
        // At an instant, the infections are known only once it has passed.
        let is_due = !self.cells.is_in_steps && self.responses.len() < self.cells_of(span).count();
        if is_due {
            self.draw(span, &polynomials(outside));
        }
        Ok(is_due)
    }

    fn advance(&mut self, span: &Span, outside: &[Row]) {
        let cells = self.cells_of(span);
        if self.cells.is_in_steps {
            // The pressure of this instant has acted. Contacts that take no time may yet add more.
            self.rises
                .iter_mut()
                .filter_map(|rises| rises.get_mut(*cells.end()))
                .for_each(|rise| *rise = 0.0);
            return self
                .add_burst(*cells.end(), &outside.iter().map(|rise| rise[0]).collect::<Vec<_>>());
        }
        let outside = polynomials(outside);
        let ended: Vec<_> =
            cells.map(|cell| (cell, self.outside_in(cell, span, &outside))).collect();
        for (cell, outside) in ended {
            self.earlier = self.responses.remove(0);
            self.earlier.add_to(
                &mut self.rises,
                cell,
                &outside.iter().map(|own| own.rise).collect::<Vec<_>>(),
            );
            self.reached
                .iter_mut()
                .zip(outside)
                .for_each(|(reached, own)| reached.push(own.before + own.rise));
        }
    }
}

fn polynomials(rises: &[Row]) -> Vec<Polynomial> {
    rises.iter().map(Polynomial::through).collect()
}
