//! Who is in the cliques of one layer, in the form that both routes read.

use epigrowth_branching::{Cliques, Group, Shape, Structure};
use epigrowth_clique::Seat;

/// The cliques of three or more on one layer.
#[derive(Debug)]
pub(crate) struct Rooms<'a> {
    pub(crate) layer: usize,
    pub(crate) groups: &'a [Group],
    /// All the layer's shapes, with those of two people.
    pub(crate) shapes: Vec<&'a Shape>,
    pub(crate) rooms: Vec<Room<'a>>,
    /// Each blend: some groups that a clique cannot tell apart, each with its share of them.
    pub(crate) blends: Vec<Vec<(usize, f64)>>,
    /// How many places each group has in all the layer's cliques, on the scale of the rooms' weights.
    pub(crate) places: Vec<f64>,
}

/// The cliques of one makeup.
#[derive(Debug)]
pub(crate) struct Room<'a> {
    /// How many there are, on any scale.
    pub(crate) weight: f64,
    /// The index of their shape among the layer's.
    pub(crate) shape: usize,
    pub(crate) pools: Vec<Pool<'a>>,
}

/// Some places in a room, each of which is filled independently.
#[derive(Debug)]
pub(crate) struct Pool<'a> {
    pub(crate) count: usize,
    /// Each group that fills the places, with its chance.
    pub(crate) groups: &'a [(usize, f64)],
    pub(crate) occupants: Vec<Occupant>,
}

/// The people in a pool who have one susceptibility and one infectivity.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Occupant {
    /// Their seat in the clique of the room's shape.
    pub(crate) seat: Seat,
    /// The chance that a place has one of them.
    pub(crate) share: f64,
    /// The index of their blend.
    pub(crate) blend: usize,
}

impl<'a> Rooms<'a> {
    pub(crate) fn new(structure: &'a Structure, layer: usize) -> Self {
        let groups = structure.groups();
        let cliques = structure.layers()[layer].cliques.as_deref();
        let mut blends = Vec::new();
        let mut rooms = Vec::new();
        for (makeup, shape, seats) in
            cliques.into_iter().flat_map(Cliques::seatings).filter(|(own, ..)| own.size() > 2)
        {
            let pools = makeup.places.iter().zip(seats).map(|(own, seats)| Pool {
                count: own.count,
                groups: &own.groups,
                occupants: occupants(&own.groups, seats, &mut blends),
            });
            rooms.push(Room { weight: makeup.weight, shape, pools: pools.collect() });
        }
        Self {
            layer,
            groups,
            shapes: structure.shapes().iter().filter(|shape| shape.layer == layer).collect(),
            rooms,
            blends,
            places: Cliques::people(groups.len(), cliques.map_or(&[], Cliques::makeups)),
        }
    }

    /// The susceptibility of the people in a blend.
    pub(crate) fn susceptibility(&self, blend: usize) -> f64 {
        self.groups[self.blends[blend][0].0].susceptibility
    }

    /// How much the draws of a shape matter to a curve, on any scale.
    pub(crate) fn importance(shape: &Shape) -> f64 {
        let others = (shape.clique.size() - 1) as f64;
        if others > 1.0 { shape.memberships * others.powf(1.5) } else { 0.0 }
    }
}

/// The occupants of a pool whose `groups` have these `seats`. Any new blend is added to the others.
fn occupants(
    groups: &[(usize, f64)],
    seats: &[Seat],
    blends: &mut Vec<Vec<(usize, f64)>>,
) -> Vec<Occupant> {
    let firsts = seats.iter().enumerate().filter(|&(index, seat)| !seats[..index].contains(seat));
    let occupant = |(_, &seat): (usize, &Seat)| {
        let alike = || {
            groups.iter().zip(seats).filter(move |&(_, &own)| own == seat).map(|(&group, _)| group)
        };
        let share: f64 = alike().map(|(_, chance)| chance).sum();
        let blend: Vec<_> = alike().map(|(group, chance)| (group, chance / share)).collect();
        let blend = blends.iter().position(|known| *known == blend).unwrap_or_else(|| {
            blends.push(blend);
            blends.len() - 1
        });
        Occupant { seat, share, blend }
    };
    firsts.map(occupant).collect()
}
