use epigrowth_lotka_euler::Transform;

use crate::family::Family;
use crate::quadrature::{FirstContacts, NodeCache, Smooth};
use crate::total::Total;

/// A delay as the timing of contacts, of which only the first along an edge can infect.
pub(crate) trait Timing: Family {
    /// ∫ e^(-zt) d(1 - φ(F(t))), for a total with a positive mean. Quadrature may use the nodes in `cache`.
    fn first_contacts<'a>(&'a self, total: Total, cache: &'a NodeCache) -> Box<dyn Transform + 'a>;
}

impl<D: Smooth> Timing for D {
    fn first_contacts<'a>(&'a self, total: Total, cache: &'a NodeCache) -> Box<dyn Transform + 'a> {
        Box::new(FirstContacts::new(self, total, cache))
    }
}
