//! The people whom cliques are filled from, each with a hazard that is quick to read at rising ages.

use epigrowth_lotka_euler::Error;
use epigrowth_profile::Curve;
use epigrowth_profile::curve::Piece;

use super::setting::Setting;

/// The drawn people of one batch, in an order in which even coordinates pick among them evenly.
#[derive(Debug)]
pub(super) struct People {
    /// Rows of people, by rising total. Within a row, they go by the middle of their contacts.
    people: Vec<Person>,
    /// The length of a row, which is 1 if the total decides that middle too.
    row: usize,
    segments: Vec<Segment>,
    /// For each person and each programme of isolation, the age at which their delay ends, and a uniform.
    delays: Vec<[f64; 2]>,
}

/// A person, whose hazard is that of some segments, delayed and scaled.
#[derive(Debug)]
pub(super) struct Person {
    /// The index of the first of those segments.
    segments: usize,
    /// The age at which they begin.
    delay: f64,
    /// How much of their time passes in a unit of age.
    pace: f64,
    /// What their hazard is multiplied by.
    infectivity: f64,
    /// The ages of the first contact and of the last that there can be.
    pub(super) ages: [f64; 2],
    total: f64,
    /// The age by which half of the contacts have come.
    middle: f64,
    /// The index of the person's first delay to isolation.
    delays: usize,
}

/// A stretch of time on which a hazard is a cubic. It ends where the next starts.
#[derive(Clone, Copy, Debug)]
struct Segment {
    start: f64,
    /// The terms, in powers of the time since the start.
    terms: [f64; 4],
}

/// Reads one person's hazard, at ages that do not fall.
pub(super) struct Reader<'a> {
    person: &'a Person,
    segments: &'a [Segment],
}

/// The people in a batch.
const PEOPLE: f64 = 4096.0;
/// The share of a person's contacts that a cubic may be out by, and that which is moved from their tail to its start.
const TOLERANCE: f64 = 1e-5;
const MAX_HALVINGS: u32 = 12;

impl People {
    pub(super) fn draw(setting: &Setting<'_>, batch: usize) -> Result<Self, Error> {
        let mut all = Self { people: Vec::new(), row: 1, segments: Vec::new(), delays: Vec::new() };
        // The last pieces, with the index of their segments and the ages of their contacts.
        let mut last: (Vec<Piece>, Option<(usize, [f64; 3])>) = (Vec::new(), None);
        let count = ((PEOPLE * setting.sampling.effort().min(16.0)) as u64).next_power_of_two();
        setting.sampling.each_curve(
            setting.profile,
            batch..batch + 1,
            count,
            |_, curve, chance| {
                let (pieces, [delay, time_scale, infectivity]) = curve.parts();
                let known = last.1.filter(|_| last.0 == pieces);
                let (segments, ages) = known.unwrap_or_else(|| {
                    last.0 = pieces.to_vec();
                    *last.1.insert((all.segments.len(), all.add_segments(pieces)))
                });
                let [first, middle, end] = ages
                    .map(|age| if curve.total() > 0.0 { delay + time_scale * age } else { 0.0 });
                let pace = time_scale.max(1e-100).recip();
                all.people.push(Person {
                    segments,
                    delay,
                    pace,
                    infectivity,
                    ages: [first, end],
                    total: curve.total(),
                    middle,
                    delays: all.delays.len(),
                });
                for programme in &setting.programmes {
                    let (delay, uniform) = (programme.delay.draw(chance), chance.uniform());
                    all.delays.push([
                        curve.onset(&programme.after).map_or(f64::INFINITY, |onset| onset + delay),
                        uniform,
                    ]);
                }
            },
        )?;
        all.people.sort_by(|one, other| {
            one.total.total_cmp(&other.total).then(one.middle.total_cmp(&other.middle))
        });
        if !all.people.is_sorted_by_key(|person| person.middle) {
            all.row = 1 << (count.ilog2() / 2);
            all.people
                .chunks_mut(all.row)
                .for_each(|row| row.sort_by(|one, other| one.middle.total_cmp(&other.middle)));
        }
        Ok(all)
    }

    /// The index of the person at these shares of the way through the rows, and through their own row.
    #[inline]
    pub(super) fn pick(&self, down: f64, along: f64) -> usize {
        let row = (down * self.people.len() as f64) as u32 as usize & !(self.row - 1);
        row + (along * self.row as f64) as u32 as usize
    }

    pub(super) fn at(&self, index: usize) -> &Person {
        &self.people[index]
    }

    /// For each programme of isolation and then beyond them, the age at which a person's delay ends, and a uniform.
    pub(super) fn delays(&self, person: &Person) -> &[[f64; 2]] {
        &self.delays[person.delays..]
    }

    #[inline]
    pub(super) fn reader<'a>(&'a self, person: &'a Person) -> Reader<'a> {
        Reader { person, segments: &self.segments[person.segments..] }
    }

    /// Adds the hazard of some pieces, and returns the times of their first contact, their middle one and their last.
    fn add_segments(&mut self, pieces: &[Piece]) -> [f64; 3] {
        let curve = Curve::new(pieces);
        let total = curve.total();
        let end = if total.is_normal() { curve.time_at((1.0 - TOLERANCE) * total) } else { total };
        self.segments.push(Segment::level(-1.0, 0.0));
        let mut before = 0.0;
        for piece in pieces
            .iter()
            .take_while(|piece| piece.start() <= end)
            .filter(|piece| piece.mass() > 0.0)
        {
            let alone = Curve::new(std::slice::from_ref(piece));
            let hazard = |time: f64| before + alone.hazard_by(time);
            let stop = end.min(piece.start() + piece.width());
            if stop == f64::INFINITY {
                self.segments.push(Segment {
                    start: piece.start(),
                    terms: [before, alone.hazard_by(piece.start() + 1.0), 0.0, 0.0],
                });
            } else if stop > piece.start() {
                self.fit(&hazard, [piece.start(), stop], TOLERANCE * total, MAX_HALVINGS);
            }
            before += piece.mass();
            self.segments.push(Segment::level(stop, before));
        }
        self.segments.extend([Segment::level(end, total), Segment::level(f64::INFINITY, total)]);
        let first = pieces.iter().find(|piece| piece.mass() > 0.0).map_or(0.0, Piece::start);
        [first, if total.is_normal() { curve.time_at(total / 2.0) } else { first }, end]
    }

    fn fit(
        &mut self,
        hazard: &dyn Fn(f64) -> f64,
        [start, end]: [f64; 2],
        allowed: f64,
        halvings: u32,
    ) {
        let step = (end - start) / 3.0;
        let [a, b, c, d] = [0.0, 1.0, 2.0, 3.0].map(|steps| hazard(start + steps * step));
        let [first, second, third] = [b - a, c - 2.0 * b + a, d - 3.0 * (c - b) - a];
        let terms = [
            a,
            (first - second / 2.0 + third / 3.0) / step,
            (second - third) / (2.0 * step * step),
            third / (6.0 * step.powi(3)),
        ];
        let segment = Segment { start, terms };
        let is_close = |time: f64| (segment.at(time) - hazard(time)).abs() <= allowed;
        if !terms.iter().all(|term| term.is_finite()) {
            self.segments.push(Segment::level(start, a));
        } else if halvings == 0 || is_close(start + 0.4 * step) && is_close(end - 0.4 * step) {
            self.segments.push(segment);
        } else {
            self.fit(hazard, [start, start.midpoint(end)], allowed, halvings - 1);
            self.fit(hazard, [start.midpoint(end), end], allowed, halvings - 1);
        }
    }
}

impl Segment {
    fn level(start: f64, hazard: f64) -> Self {
        Self { start, terms: [hazard, 0.0, 0.0, 0.0] }
    }

    #[inline]
    fn at(&self, time: f64) -> f64 {
        let ([a, b, c, d], x) = (self.terms, time - self.start);
        a + b * x + (c + d * x) * x * x
    }
}

impl Reader<'_> {
    /// The mean number of contacts along an edge by a finite age.
    #[inline]
    pub(super) fn hazard_by(&mut self, age: f64) -> f64 {
        let time = (age - self.person.delay) * self.person.pace;
        while self.segments[1].start <= time {
            self.segments = &self.segments[1..];
        }
        self.person.infectivity * self.segments[0].at(time)
    }
}
