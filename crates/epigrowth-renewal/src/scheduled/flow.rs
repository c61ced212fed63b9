//! What has passed one point of the network so far: infections, entries into a leg, or contacts.

use super::span::SLOPE_TERMS;
use crate::polynomial::{DEGREE, Row};

#[derive(Clone, Debug)]
pub(super) struct Flow {
    /// The index of the series whose infections the flow comes from.
    pub(super) series: usize,
    /// For each panel, the terms of the flow's rate.
    pub(super) rates: Vec<Row>,
    /// For each panel, how much has passed in it, apart from the bursts.
    pub(super) masses: Vec<f64>,
    /// What passes at single instants, in order.
    pub(super) bursts: Vec<Burst>,
    pub(super) total: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Burst {
    pub(super) time: f64,
    pub(super) mass: f64,
}

impl Flow {
    pub(super) fn new(series: usize) -> Self {
        Self { series, rates: Vec::new(), masses: Vec::new(), bursts: Vec::new(), total: 0.0 }
    }

    pub(super) fn add_panel(&mut self, width: f64, rise: &Row) {
        self.rates.push(SLOPE_TERMS.times(rise).map(|term| 2.0 * term / width));
        self.masses.push(rise[DEGREE]);
        self.total += rise[DEGREE];
    }

    pub(super) fn add_burst(&mut self, time: f64, mass: f64) {
        self.bursts.push(Burst { time, mass });
        self.total += mass;
    }

    /// The bursts from one time up to and including another.
    pub(super) fn bursts_within(&self, from: f64, to: f64) -> &[Burst] {
        let later = &self.bursts[self.bursts.partition_point(|burst| burst.time < from)..];
        &later[..later.partition_point(|burst| burst.time <= to)]
    }

    /// What has passed since a time, with the whole of the panel that it lies in, and with any bursts to come.
    pub(super) fn since(&self, time: f64, edges: &[f64]) -> f64 {
        let first = edges[1..].partition_point(|&end| end <= time);
        let bursts = self.bursts_within(time, f64::INFINITY).iter().map(|burst| burst.mass);
        self.masses[first..].iter().map(|mass| mass.abs()).chain(bursts).sum()
    }
}
