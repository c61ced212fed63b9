//! The transforms of stages, each of which hands on what follows it to the stages before.

use epigrowth_lotka_euler::{Abscissa, Error, FromFn, Method, Point, Transform};

use super::ActiveStage;
use crate::profile::scaled_rate;
use crate::turnover::{ByStub, Relaxation};
use crate::{Contacts, Profile, Sir, Turnover};

/// Σ start × v, where a stage's v is its own contacts plus its passage times the v of what follows.
///
/// A stage's passage is the transform of its ends that find the edge still open.
pub(super) fn of_contacts(
    stages: &[ActiveStage],
    of: Contacts,
    scale: f64,
) -> Result<Box<dyn Transform + '_>, Error> {
    let mut parts = Vec::with_capacity(stages.len());
    for ActiveStage { sir, next, .. } in stages {
        let own = sir.transmits().then(|| sir.transform(of, scale)).transpose()?;
        let passage = (!next.is_empty()).then(|| sir.passage(of, scale)).transpose()?;
        parts.push([own, passage]);
    }
    let (abscissa, method) = joint(parts.iter().flatten().flatten().map(Box::as_ref));
    let mut values = vec![Point::ZERO; stages.len()];
    Ok(Box::new(FromFn::new(abscissa, method, move |z| {
        let mut total = Point::ZERO;
        for (index, (stage, [own, passage])) in stages.iter().zip(&mut parts).enumerate() {
            let mut value = own.as_mut().map_or(Ok(Point::ZERO), |own| own.at(z))?;
            if let Some(passage) = passage {
                let next = stage.next.iter().map(|&(to, p)| values[to].scaled(p.ln()));
                value = value.plus(passage.at(z)?.times(next.fold(Point::ZERO, Point::plus)));
            }
            values[index] = value;
            total = total.plus(value.scaled(stage.start.ln()));
        }
        Ok(total)
    })))
}

/// The infections that stages make in one stub whose partner changes. Each stage hands on the state of the stub.
///
/// A stage is given by the chance of starting in it, its contacts, and the stages that may follow with their chances.
pub(crate) fn with_turnover<'a>(
    stages: impl IntoIterator<Item = (f64, &'a Sir, &'a [(usize, f64)])>,
    scale: f64,
    turnover: Turnover,
) -> Result<Box<dyn Transform + 'a>, Error> {
    let mut parts = Vec::new();
    for (start, sir, next) in stages {
        let rate = scaled_rate(sir.rate, scale)?;
        let period = sir.period.family();
        let during = sir.transmits().then(|| Relaxation::new(|| period.survival(), rate, turnover));
        let ends = (!next.is_empty()).then(|| Relaxation::new(|| period.density(), rate, turnover));
        parts.push((start, rate, next, [during, ends]));
    }
    let (abscissa, method) =
        joint(parts.iter().flat_map(|(.., times)| times).flatten().map(Relaxation::whole));
    Ok(Box::new(FromFn::new(abscissa, method, move |z| {
        // Each entry has the infections from the start of its stage on.
        let mut onward: Vec<ByStub<Point>> = Vec::with_capacity(parts.len());
        let mut total = ByStub::ZERO;
        for (start, rate, next, [during, ends]) in &mut parts {
            let mut own = ByStub::ZERO;
            if let Some(during) = during {
                let contact = Point::new(rate.ln(), 0.0, 0.0);
                own = during.then(z, ByStub { open: contact, closed: Point::ZERO })?;
            }
            if let Some(ends) = ends {
                let next = next.iter().map(|&(to, chance)| onward[to].scaled(chance.ln()));
                own = own.plus(ends.then(z, next.fold(ByStub::ZERO, ByStub::plus))?);
            }
            onward.push(own);
            total = total.plus(own.scaled(start.ln()));
        }
        Ok(turnover.choose(total))
    })))
}

/// The abscissa and the method of a transform that is made of these `parts`.
pub(super) fn joint<'a, 'b: 'a>(
    parts: impl Iterator<Item = &'a (dyn Transform + 'b)>,
) -> (Abscissa, Method) {
    parts.fold((Abscissa::None, Method::ClosedForm), |(abscissa, method), part| {
        (abscissa.max(part.abscissa()), method.max(part.method()))
    })
}
