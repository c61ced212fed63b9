use std::ops::{Index, IndexMut};

use epigrowth_branching::Repeats;
use epigrowth_profile::Contacts;

/// Which of a model's two epidemics is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mixing {
    /// Only the first contact along an edge infects.
    Network,
    /// The infectivity is the same, but every contact is with a new person.
    Homogeneous,
}

/// Something for each kind of mixing.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PerMixing<T> {
    network: T,
    homogeneous: T,
}

impl Mixing {
    pub(crate) fn repeats(self) -> Repeats {
        match self {
            Self::Network => Repeats::Wasted,
            Self::Homogeneous => Repeats::Ignored,
        }
    }

    /// The contacts that infect along an edge.
    pub(crate) fn contacts(self) -> Contacts {
        match self {
            Self::Network => Contacts::First,
            Self::Homogeneous => Contacts::All,
        }
    }
}

impl From<Contacts> for Mixing {
    fn from(contacts: Contacts) -> Self {
        match contacts {
            Contacts::First => Self::Network,
            Contacts::All => Self::Homogeneous,
        }
    }
}

impl<T> Index<Mixing> for PerMixing<T> {
    type Output = T;

    fn index(&self, mixing: Mixing) -> &T {
        match mixing {
            Mixing::Network => &self.network,
            Mixing::Homogeneous => &self.homogeneous,
        }
    }
}

impl<T> IndexMut<Mixing> for PerMixing<T> {
    fn index_mut(&mut self, mixing: Mixing) -> &mut T {
        match mixing {
            Mixing::Network => &mut self.network,
            Mixing::Homogeneous => &mut self.homogeneous,
        }
    }
}
