//! Every flow of an epidemic so far, and the transfers between them.

use std::array::from_fn;
use std::collections::BTreeMap;
use std::sync::Arc;

use epigrowth_schedule::{Strength, Timeline};

use super::flow::Flow;
use super::route::{CONTACTS, INFECTIONS, Route};
use super::span::{INTEGRALS, Matrix, SLOPE_TERMS, Span, add_multiple, just_after};
use super::transfer::{Source, Transfer};
use crate::cumulative_incidence::Shape;
use crate::polynomial::{DEGREE, POINTS, Polynomial, Row, dot};
use crate::{CumulativeIncidence, MAX_WORK, SolveError, Term};

pub(super) struct Network<'a> {
    pub(super) links: Vec<Link>,
    /// The series come first, and then the other nodes of each route, for each series that takes it.
    pub(super) flows: Vec<Flow>,
    /// For each series, its rise on each panel.
    series: Vec<Vec<Row>>,
    /// For each term, the index of its flow of contacts, and of its layer.
    pub(super) terms: Vec<(usize, usize)>,
    strengths: &'a [Strength],
    /// One more than there are panels.
    pub(super) edges: Vec<f64>,
    /// The bursts that are yet to be passed on, each with its exact time, by a rounded time and the flow.
    waiting: BTreeMap<(u64, usize), (f64, f64)>,
    /// How far each term has risen since the last step of time.
    pub(super) unanswered: Vec<f64>,
    /// For each flow, the link and the index of the stream of each transfer of point masses that it feeds.
    outlets: Vec<Vec<(usize, usize)>>,
    /// The multiplications that have been made outside the transfers, roughly.
    pub(super) work: u64,
}

/// A transfer, with the flows that it joins for each series that takes its route.
pub(super) struct Link {
    pub(super) transfer: Transfer,
    pub(super) streams: Vec<Stream>,
}

pub(super) struct Stream {
    pub(super) from: usize,
    pub(super) to: Vec<(usize, f64)>,
}

/// What leaves a link within one panel.
pub(super) struct Response {
    /// For each stream, the rise that comes of all earlier entries.
    pub(super) of_the_past: Vec<Row>,
    /// From the rise of the entries within the panel, to the rise that comes of them.
    pub(super) within: Matrix,
}

/// The most panels or bursts that all flows together may hold.
const MAX_VALUES: usize = 4_000_000;

impl<'a> Network<'a> {
    pub(super) fn new(
        routes: Vec<Route>,
        terms: &[(Term, usize)],
        series: usize,
        timeline: &'a Timeline,
    ) -> Self {
        let mut flows: Vec<Flow> = (0..series).map(Flow::new).collect();
        // For each route, the index of the flow of contacts of each series that takes it.
        let mut contacts = vec![BTreeMap::new(); routes.len()];
        let mut flow_of = |Term { kernel, series }: Term| {
            *contacts[kernel].entry(series).or_insert_with(|| {
                let first = flows.len();
                flows.resize(first + routes[kernel].nodes - 1, Flow::new(series));
                first
            })
        };
        let terms: Vec<_> = terms.iter().map(|&(term, layer)| (flow_of(term), layer)).collect();

        let mut links = Vec::new();
        let mut outlets = vec![Vec::new(); flows.len()];
        for (route, contacts) in routes.into_iter().zip(&contacts) {
            for transfer in route.transfers {
                let stream = |(&series, &first): (&usize, &usize)| {
                    let flow = |node: usize| {
                        if node == INFECTIONS { series } else { first + node - CONTACTS }
                    };
                    let to = transfer.to.iter().map(|&(node, share)| (flow(node), share)).collect();
                    Stream { from: flow(transfer.from), to }
                };
                let streams: Vec<Stream> = contacts.iter().map(stream).collect();
                for (index, stream) in
                    streams.iter().enumerate().filter(|_| transfer.atoms.is_some())
                {
                    outlets[stream.from].push((links.len(), index));
                }
                links.push(Link { transfer, streams });
            }
        }
        Self {
            links,
            flows,
            series: vec![Vec::new(); series],
            unanswered: vec![0.0; terms.len()],
            terms,
            strengths: &timeline.strengths,
            edges: vec![0.0],
            waiting: BTreeMap::new(),
            outlets,
            work: 0,
        }
    }

    /// The number of series, which are the first flows.
    pub(super) fn series(&self) -> usize {
        self.series.len()
    }

    /// The time that the flows have been followed to.
    pub(super) fn now(&self) -> f64 {
        self.edges[self.edges.len() - 1]
    }

    pub(super) fn strength(&self, layer: usize, time: f64) -> f64 {
        self.strengths.get(layer).map_or(1.0, |strength| strength.at(time))
    }

    /// The most of a time, over the transfers.
    pub(super) fn longest(&self, time: impl Fn(&Transfer) -> f64) -> f64 {
        self.links.iter().map(|link| time(&link.transfer)).fold(0.0, f64::max)
    }

    /// Refuses to go on once the work or the memory is too much.
    pub(super) fn require_room(&self) -> Result<(), SolveError> {
        let work = self.work + self.links.iter().map(|link| link.transfer.work).sum::<u64>();
        let values: usize =
            self.flows.iter().map(|flow| flow.rates.len() + flow.bursts.len() / 4).sum();
        // A schedule may be long, and its cost is then not a sign of trouble.
        if work > 5 * MAX_WORK || values > MAX_VALUES { Err(SolveError::TooLong) } else { Ok(()) }
    }

    /// Makes each series jump by its `masses` at one time.
    pub(super) fn infect(&mut self, time: f64, masses: &[f64]) {
        masses.iter().enumerate().for_each(|(series, &mass)| self.await_burst(series, time, mass));
    }

    fn await_burst(&mut self, flow: usize, time: f64, mass: f64) {
        // Times that differ only by rounding nearly always have one key, and it does no harm if they do not.
        const ROUNDING: u64 = 1 << 10;
        if mass > 0.0 {
            let key = (time.to_bits() + ROUNDING / 2) / ROUNDING;
            self.waiting.entry((key, flow)).or_insert((time, 0.0)).1 += mass;
        }
    }

    /// Passes every burst up to a time through the transfers that have only point masses.
    pub(super) fn release(&mut self, until: f64) -> Result<(), SolveError> {
        while let Some(first) =
            self.waiting.first_entry().filter(|first| first.get().0 <= just_after(until))
        {
            let ((_, flow), (time, mass)) = first.remove_entry();
            self.flows[flow].add_burst(time, mass);
            for term in 0..self.terms.len() {
                let (own, layer) = self.terms[term];
                if own == flow {
                    self.unanswered[term] += mass * self.strength(layer, just_after(time));
                }
            }
            for outlet in 0..self.outlets[flow].len() {
                let (link, stream) = self.outlets[flow][outlet];
                let Link { transfer, streams } = &mut self.links[link];
                let atoms = transfer.atoms.clone().unwrap_or_default();
                let to = streams[stream].to.clone();
                for (age, share) in atoms.times.into_iter().zip(atoms.masses) {
                    let weight =
                        self.links[link].transfer.weight(just_after(time + age), time, age);
                    to.iter().for_each(|&(to, own)| {
                        self.await_burst(to, time + age, mass * share * weight * own);
                    });
                    self.work += 300;
                }
                self.require_room()?;
            }
        }
        Ok(())
    }

    /// The time before which the entries into a link have only a `negligible` share of what is still to leave it.
    fn forgotten(&self, link: usize, negligible: f64) -> f64 {
        let Link { transfer, streams } = &self.links[link];
        let cdf = transfer.measure.cdf();
        let left =
            |entry: f64| (1.0 - cdf.before(self.now() - entry) / cdf.total()).max(f64::EPSILON);
        let reach = self.now() - transfer.measure.end();
        let first = self.edges[1..].partition_point(|&end| end < reach);
        let lefts: Vec<f64> = self.edges[first..].iter().map(|&edge| left(edge)).collect();
        let of_stream = |stream: &Stream| {
            let flow = &self.flows[stream.from];
            let panels = flow.masses[first..]
                .iter()
                .zip(lefts.array_windows())
                .zip(&self.edges[first + 1..]);
            // Each entry has its latest time, and the least and the most that it has still to give.
            let panels =
                panels.map(|((mass, left), &end)| (end, left.map(|left| left * mass.abs())));
            let bursts = flow
                .bursts_within(reach, self.now())
                .iter()
                .map(|own| (own.time, [own.mass * left(own.time); 2]));
            let entries: Vec<_> = panels.chain(bursts).collect();
            let allowed = negligible * entries.iter().map(|(_, [least, _])| least).sum::<f64>();
            entries
                .iter()
                .filter(|(_, [_, most])| *most > allowed)
                .map(|&(time, _)| time)
                .fold(self.now(), f64::min)
        };
        streams.iter().map(of_stream).fold(self.now(), f64::min)
    }

    /// What leaves one link within a span that starts now. Series count only as bursts unless they `are_smooth`.
    pub(super) fn response(
        &mut self,
        link: usize,
        span: &Span,
        are_smooth: bool,
        negligible: f64,
    ) -> Response {
        let forgotten = self.forgotten(link, negligible);
        let Self { links, flows, edges, work, .. } = self;
        let Link { transfer, streams } = &mut links[link];
        let has_rates = are_smooth || transfer.from != INFECTIONS;
        let first = if has_rates {
            edges[1..].partition_point(|&end| end < forgotten)
        } else {
            edges.len()
        };
        let source = |panel: usize| Source {
            panel: Some(panel),
            start: edges[panel],
            end: edges[panel + 1],
        };
        let inner_times = span.inner_times();
        let sources: Vec<(Source, Vec<f64>)> = (first..edges.len() - 1)
            .map(source)
            .map(|own| (own, transfer.bends_within(own, inner_times[0])))
            .collect();
        let bursts_of = |stream: &Stream| flows[stream.from].bursts_within(forgotten, span.end());
        let mut entries: Vec<f64> = Vec::new();
        if transfer.atoms.is_none() {
            entries.extend(streams.iter().flat_map(bursts_of).map(|burst| burst.time));
            entries.sort_by(f64::total_cmp);
            entries.dedup();
        }

        // A table has one row at a time, so the times come outermost.
        let mut rates = vec![[0.0; POINTS]; streams.len()];
        let mut within = [[0.0; POINTS]; POINTS];
        let mut weights = vec![[0.0; POINTS]; entries.len()];
        let present = Source { panel: None, start: span.start(), end: span.end() };
        for (point, &time) in inner_times.iter().enumerate() {
            for (panel, (source, bends)) in (first..).zip(&sources) {
                let moments = transfer.moments(time, *source, bends);
                for (rate, stream) in rates.iter_mut().zip(&*streams) {
                    rate[point] += dot(&moments, &flows[stream.from].rates[panel]);
                }
            }
            if has_rates {
                within[point] = transfer.moments(time, present, &[]);
            }
            for (weights, &entry) in weights.iter_mut().zip(&entries) {
                weights[point] = transfer.weight(time, entry, (time - entry).max(0.0));
            }
        }
        *work += (POINTS * POINTS * (sources.len() + entries.len()) * streams.len()) as u64;

        let radius = (span.end() - span.start()) / 2.0;
        let mut of_the_past: Vec<Row> =
            rates.iter().map(|rate| INTEGRALS.times(rate).map(|own| radius * own)).collect();
        for (&entry, weights) in entries.iter().zip(&weights) {
            let rise = span.integral(weights, &transfer.unweighted(span, entry));
            for (sum, stream) in of_the_past.iter_mut().zip(&*streams) {
                let bursts = flows[stream.from].bursts_within(entry, entry);
                add_multiple(sum, bursts.iter().map(|burst| burst.mass).sum(), &rise);
            }
        }
        let column = |terms: &Row| INTEGRALS.times(&from_fn(|point| dot(&within[point], terms)));
        Response { of_the_past, within: Matrix(SLOPE_TERMS.0.each_ref().map(column)) }
    }

    /// Adds a panel up to `end`, on which each flow has these rises.
    pub(super) fn accept(&mut self, end: f64, rises: &[Row]) {
        let start = self.now();
        self.flows.iter_mut().zip(rises).for_each(|(flow, rise)| flow.add_panel(end - start, rise));
        self.series.iter_mut().zip(rises).for_each(|(series, rise)| series.push(*rise));
        for term in 0..self.terms.len() {
            let (flow, layer) = self.terms[term];
            self.unanswered[term] +=
                self.strength(layer, start.midpoint(end)) * rises[flow][DEGREE];
        }
        self.edges.push(end);
    }

    /// The series, if they rise from their `first_cases` without a jump.
    pub(super) fn in_panels(
        &self,
        first_cases: &[f64],
        has_spikes: bool,
    ) -> Vec<CumulativeIncidence> {
        let edges: Arc<[f64]> = self.edges[..].into();
        let series = |(rises, &first): (&Vec<Row>, &f64)| {
            let panel = |so_far: &mut f64, rise: &Row| {
                let mut panel = Polynomial::through(rise);
                panel.0[0] += *so_far;
                *so_far += rise[DEGREE];
                Some(panel)
            };
            let panels = rises.iter().scan(first, panel).collect();
            CumulativeIncidence(Shape::Panels { edges: Arc::clone(&edges), panels, has_spikes })
        };
        self.series.iter().zip(first_cases).map(series).collect()
    }
}
