//! Stages, taken apart at the entry into one of them.

use std::sync::Arc;

use epigrowth_lotka_euler::{Error, FromFn, Point, Transform};

use super::transform::joint;
use super::{ActiveStage, Stages, prune};
use crate::{Arrivals, Contacts, Cumulative, Discrete, Split};

/// The stages that lead to one. That one is first, and each other leads only to earlier entries.
#[derive(Debug)]
struct Approach(Vec<ActiveStage>);

impl Stages {
    /// The stages on either side of the one with this name. If no contact can follow it, all come before it.
    pub(super) fn split(&self, name: &str) -> Split {
        let is_it = |stage: &ActiveStage| stage.name == name;
        let of = |live| Arc::new(Self { live, names: Vec::new() });
        let before = self.changed(|stage| {
            if is_it(stage) {
                stage.sir.rate = 0.0;
                stage.next.clear();
            }
        });
        // Pruning keeps the stages that lead to contacts, so for this, the one stage alone has any.
        let approach = self.changed(|stage| {
            stage.sir.rate = f64::from(is_it(stage));
            if is_it(stage)
                && let Ok(lasting) = Discrete::constant(1.0)
            {
                stage.sir.period = lasting.into();
            }
        });
        let own_rate = |mut stage: ActiveStage| {
            let own = self.live.iter().find(|own| own.name == stage.name);
            stage.sir.rate = own.map_or(0.0, |own| own.sir.rate);
            stage
        };
        Split {
            before: of(before),
            start: self.live.iter().find(|stage| is_it(stage)).map_or(0.0, |stage| stage.start),
            arrivals: Arc::new(Approach(approach.into_iter().map(own_rate).collect())),
            rest: of(self.changed(|stage| stage.start = f64::from(is_it(stage)))),
            infectivity: 1.0,
            time: 1.0,
        }
    }

    /// The stages that matter, once each has been through `change`.
    fn changed(&self, change: impl Fn(&mut ActiveStage)) -> Vec<ActiveStage> {
        let mut all: Vec<ActiveStage> = self.live.iter().rev().cloned().collect();
        for stage in &mut all {
            stage.next.iter_mut().for_each(|(to, _)| *to = self.live.len() - 1 - *to);
            change(stage);
        }
        prune(all)
    }
}

impl Arrivals for Approach {
    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        let earlier = self.0.get(1..).unwrap_or_default();
        let passages = earlier.iter().map(|stage| stage.sir.passage(of, scale));
        let mut passages = passages.collect::<Result<Vec<_>, _>>()?;
        let (abscissa, method) = joint(passages.iter().map(Box::as_ref));
        Ok(Box::new(FromFn::new(abscissa, method, move |z| {
            // Each entry has the arrivals from the start of its stage on.
            let mut onward = vec![Point::atom(0.0, 0.0)];
            let mut total = Point::ZERO;
            for (stage, passage) in earlier.iter().zip(&mut passages) {
                let next = stage.next.iter().map(|&(to, p)| onward[to].scaled(p.ln()));
                let own = passage.at(z)?.times(next.fold(Point::ZERO, Point::plus));
                total = total.plus(own.scaled(stage.start.ln()));
                onward.push(own);
            }
            Ok(total)
        })))
    }

    fn times(&self, of: Contacts, scale: f64) -> Result<Cumulative, Error> {
        let mut onward = vec![Cumulative::through(&[0.0], &[1.0])?];
        for ActiveStage { sir, next, .. } in self.0.iter().skip(1) {
            let contacts = sir.transmits().then(|| sir.contacts_by_time(of, scale)).transpose()?;
            let next: Vec<_> = next.iter().map(|&(to, p)| (p, &onward[to])).collect();
            let passages = sir.passages_by_time(of, scale, contacts.as_ref())?;
            onward.push(passages.followed_by(&Cumulative::mixture(&next)?)?);
        }
        let starts = self.0.iter().map(|stage| stage.start).zip(&onward).skip(1);
        Cumulative::mixture(&starts.filter(|&(start, _)| start > 0.0).collect::<Vec<_>>())
    }
}
