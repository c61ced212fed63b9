//! Who may be in a clique.

/// Some places in a [`Clique`](crate::Clique), each of which is filled independently from the same kinds of people.
#[derive(Clone, Debug, PartialEq)]
pub struct Pool {
    /// How many places there are. A clique has at most 255 in all.
    pub count: usize,
    /// The kinds of people who may fill the pool's places.
    pub members: Vec<Member>,
}

/// One kind of person in a [`Pool`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Member {
    /// The chance that a place in the pool has a person of this kind.
    pub share: f64,
    /// What the hazard of every contact with one of them is multiplied by.
    pub susceptibility: f64,
    /// What the hazard of every contact that such a person makes is multiplied by.
    pub infectivity: f64,
}

/// One kind of member of one pool, by their indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seat {
    /// Index of the pool in the clique.
    pub pool: usize,
    /// Index of the member in the pool.
    pub member: usize,
}
