use epigrowth_lotka_euler::{Abscissa, Argument, Error, Method, Point, Transform};

use super::Live;
use crate::{Contacts, Profile};

/// Σ start × v, where a stage's v is its own contacts plus its passage times the v of what follows.
pub(super) struct Onward<'a> {
    stages: &'a [Live],
    parts: Vec<Parts<'a>>,
    values: Vec<Point>,
}

/// The transforms of one stage.
struct Parts<'a> {
    /// The stage's own contacts, if it makes any.
    own: Option<Box<dyn Transform + 'a>>,
    /// The ends of the stage that find the edge still open, if another stage follows.
    passage: Option<Box<dyn Transform + 'a>>,
}

impl<'a> Onward<'a> {
    pub(super) fn new(stages: &'a [Live], of: Contacts, scale: f64) -> Result<Self, Error> {
        let parts = |stage: &'a Live| {
            let own = stage.sir.transmits().then(|| stage.sir.transform(of, scale));
            let passage = (!stage.next.is_empty()).then(|| stage.sir.passage(of, scale));
            Ok(Parts { own: own.transpose()?, passage: passage.transpose()? })
        };
        let parts = stages.iter().map(parts).collect::<Result<_, Error>>()?;
        Ok(Self { stages, parts, values: vec![Point::ZERO; stages.len()] })
    }

    fn all_parts(&self) -> impl Iterator<Item = &dyn Transform> {
        let present = self.parts.iter().flat_map(|parts| parts.own.iter().chain(&parts.passage));
        present.map(|part| &**part as &dyn Transform)
    }
}

impl Transform for Onward<'_> {
    fn abscissa(&self) -> Abscissa {
        self.all_parts().map(Transform::abscissa).fold(Abscissa::None, Abscissa::max)
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        let mut total = Point::ZERO;
        for (index, (stage, parts)) in self.stages.iter().zip(&mut self.parts).enumerate() {
            let mut value = parts.own.as_mut().map_or(Ok(Point::ZERO), |own| own.at(z))?;
            if let Some(passage) = &mut parts.passage {
                let next = stage.next.iter().map(|&(to, p)| self.values[to].scaled(p.ln()));
                value = value.plus(passage.at(z)?.times(next.fold(Point::ZERO, Point::plus)));
            }
            self.values[index] = value;
            total = total.plus(value.scaled(stage.start.ln()));
        }
        Ok(total)
    }

    fn method(&self) -> Method {
        self.all_parts().map(Transform::method).fold(Method::ClosedForm, Method::max)
    }
}
