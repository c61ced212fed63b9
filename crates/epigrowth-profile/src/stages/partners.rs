use epigrowth_lotka_euler::{Abscissa, Argument, Error, Method, Point, Transform};

use super::Live;
use crate::profile::scaled_rate;
use crate::turnover::{ByStub, Relaxation};
use crate::{Sir, Turnover};

/// The infections that stages make in one stub whose partner changes. Each stage hands on the state of the stub.
pub(crate) struct Partners<'a> {
    stages: Vec<Stage<'a>>,
    turnover: Turnover,
}

struct Stage<'a> {
    start: f64,
    rate: f64,
    next: &'a [(usize, f64)],
    /// The times within the stage, if it makes contacts.
    during: Option<Relaxation<'a>>,
    /// The times at which the stage ends, if another follows.
    ends: Option<Relaxation<'a>>,
}

impl<'a> Partners<'a> {
    pub(super) fn new(stages: &'a [Live], scale: f64, turnover: Turnover) -> Result<Self, Error> {
        let stage = |own: &'a Live| Stage::new(&own.sir, own.start, &own.next, scale, turnover);
        Ok(Self { stages: stages.iter().map(stage).collect::<Result<_, _>>()?, turnover })
    }

    pub(crate) fn of_one(sir: &'a Sir, scale: f64, turnover: Turnover) -> Result<Self, Error> {
        Ok(Self { stages: vec![Stage::new(sir, 1.0, &[], scale, turnover)?], turnover })
    }

    fn all_parts(&self) -> impl Iterator<Item = &dyn Transform> {
        self.stages
            .iter()
            .flat_map(|stage| stage.during.iter().chain(&stage.ends))
            .map(Relaxation::whole)
    }
}

impl<'a> Stage<'a> {
    fn new(
        sir: &'a Sir,
        start: f64,
        next: &'a [(usize, f64)],
        scale: f64,
        turnover: Turnover,
    ) -> Result<Self, Error> {
        let rate = scaled_rate(sir.rate, scale)?;
        let period = sir.period.family();
        Ok(Self {
            start,
            rate,
            next,
            during: sir.transmits().then(|| Relaxation::new(|| period.survival(), rate, turnover)),
            ends: (!next.is_empty()).then(|| Relaxation::new(|| period.density(), rate, turnover)),
        })
    }
}

impl Transform for Partners<'_> {
    fn abscissa(&self) -> Abscissa {
        self.all_parts().map(Transform::abscissa).fold(Abscissa::None, Abscissa::max)
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        // Each entry has the infections from the start of its stage on.
        let mut onward: Vec<ByStub<Point>> = Vec::with_capacity(self.stages.len());
        let mut total = ByStub::ZERO;
        for stage in &mut self.stages {
            let mut own = ByStub::ZERO;
            if let Some(during) = &mut stage.during {
                let contact = Point::new(stage.rate.ln(), 0.0, 0.0);
                own = during.then(z, ByStub { open: contact, closed: Point::ZERO })?;
            }
            if let Some(ends) = &mut stage.ends {
                let next = stage.next.iter().map(|&(to, chance)| onward[to].scaled(chance.ln()));
                own = own.plus(ends.then(z, next.fold(ByStub::ZERO, ByStub::plus))?);
            }
            onward.push(own);
            total = total.plus(own.scaled(stage.start.ln()));
        }
        Ok(self.turnover.choose(total))
    }

    fn method(&self) -> Method {
        self.all_parts().map(Transform::method).fold(Method::ClosedForm, Method::max)
    }
}
