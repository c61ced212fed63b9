use std::sync::OnceLock;

use crate::classes::{self, Class};
use crate::pool::{Member, Pool, Seat};
use crate::sets::Sets;

/// People who are all in contact with each other, and who are drawn from some pools.
///
/// Its results are for each *pair*: a first case, and one other member, who is the target.
#[derive(Debug)]
pub struct Clique {
    pub(crate) pools: Vec<Pool>,
    /// Each different infectivity of each pool.
    pub(crate) cases: Roles,
    /// Each different susceptibility of each pool.
    pub(crate) targets: Roles,
    pub(crate) classes: Vec<Class>,
    /// Whether the classes stand in for more susceptibilities than there are classes.
    is_merged: bool,
    /// For each pool, the sets of the others, once one of its members is taken out.
    others: Vec<OnceLock<Sets>>,
}

/// The different values that one number has among the members of each pool.
#[derive(Debug, Default)]
pub(crate) struct Roles {
    pub(crate) all: Vec<Role>,
    /// For each pool and then each member, the index of their role.
    indices: Vec<Vec<usize>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Role {
    pub(crate) pool: usize,
    pub(crate) value: f64,
}

impl Member {
    /// The only kind in its pool, who changes no hazard.
    pub const PLAIN: Self = Self { share: 1.0, susceptibility: 1.0, infectivity: 1.0 };

    fn is_like(&self, other: &Self) -> bool {
        self.susceptibility == other.susceptibility && self.infectivity == other.infectivity
    }
}

impl Clique {
    /// The clique with these pools, each of which has one place or more.
    pub fn new(pools: Vec<Pool>) -> Self {
        let max_classes = classes::affordable(&pools);
        Self::with_classes(pools, max_classes)
    }

    /// The clique with these pools, and at most `max_classes` classes of susceptibility in each.
    fn with_classes(pools: Vec<Pool>, max_classes: usize) -> Self {
        Self {
            cases: Roles::of(&pools, |member| member.infectivity),
            targets: Roles::of(&pools, |member| member.susceptibility),
            classes: classes::of(&pools, max_classes),
            is_merged: pools.iter().any(|pool| classes::susceptibilities(pool).len() > max_classes),
            others: pools.iter().map(|_| OnceLock::new()).collect(),
            pools,
        }
    }

    /// The clique's people in as few pools and kinds as can be, and for each pool and member the seat that they get.
    ///
    /// Cliques that differ only in the names of their members then have equal pools.
    pub fn simplified(&self) -> (Vec<Pool>, Vec<Vec<Seat>>) {
        let kinds: Vec<Vec<Member>> = self.pools.iter().map(different_members).collect();
        let mut order: Vec<usize> = (0..kinds.len()).collect();
        let key = |pool: usize| {
            let first = kinds[pool][0];
            [first.susceptibility, first.infectivity, first.share].map(f64::to_bits)
        };
        order.sort_by_key(|&pool| key(pool));

        let mut pools: Vec<Pool> = Vec::new();
        let mut seats = vec![Vec::new(); kinds.len()];
        for old in order {
            let members = &kinds[old];
            let pool =
                pools.iter().position(|pool| pool.members == *members).unwrap_or_else(|| {
                    pools.push(Pool { count: 0, members: members.clone() });
                    pools.len() - 1
                });
            pools[pool].count += self.pools[old].count;
            let seat = |own: &Member| Seat {
                pool,
                member: members.iter().take_while(|kind| !kind.is_like(own)).count(),
            };
            seats[old] = self.pools[old].members.iter().map(seat).collect();
        }
        (pools, seats)
    }

    /// The pools that the clique's members are drawn from.
    pub fn pools(&self) -> &[Pool] {
        &self.pools
    }

    /// How many people the clique has.
    pub fn size(&self) -> usize {
        self.pools.iter().map(|pool| pool.count).sum()
    }

    /// Every seat, pool by pool.
    pub fn seats(&self) -> impl Iterator<Item = Seat> + Clone {
        let pools = self.pools.iter().enumerate();
        pools
            .flat_map(|(pool, own)| (0..own.members.len()).map(move |member| Seat { pool, member }))
    }

    /// Who is in this seat.
    pub fn member(&self, seat: Seat) -> Member {
        self.pools[seat.pool].members[seat.member]
    }

    /// The seats that the others may have beside someone in `own`, each with how many do on average.
    pub fn beside(&self, own: Seat) -> impl Iterator<Item = (Seat, f64)> {
        let others = self.seats().map(move |seat| {
            let count = self.pools[seat.pool].count - usize::from(seat.pool == own.pool);
            (seat, count as f64 * self.member(seat).share)
        });
        others.filter(|&(_, count)| count > 0.0)
    }

    /// How many different pairs of a first case and a target the clique's results are for.
    pub fn pairs(&self) -> usize {
        self.cases.all.len() * self.targets.all.len()
    }

    /// The index of the pair with a first case in one seat, and a target in another.
    pub fn pair(&self, case: Seat, target: Seat) -> usize {
        self.pair_of(self.cases.index(case), self.targets.index(target))
    }

    /// What the hazard between the two people of a pair is multiplied by.
    pub fn factor(&self, pair: usize) -> f64 {
        let (case, target) = self.roles(pair);
        case.value * target.value
    }

    /// About how many steps of arithmetic it takes to follow one outbreak to each of its targets.
    pub fn work(&self) -> f64 {
        let classes = |pool: usize| self.classes.iter().filter(|class| class.pool == pool).count();
        classes::work(&self.pools, classes)
    }

    /// If susceptibilities are interpolated, this clique with one point more if that is cheap, or else one fewer.
    ///
    /// The difference between the two cliques shows the error.
    pub fn neighbour(&self) -> Option<Self> {
        self.is_merged
            .then(|| Self::with_classes(self.pools.clone(), classes::for_a_check(&self.pools)))
    }

    /// Whether the members' susceptibilities are interpolated.
    pub fn is_merged(&self) -> bool {
        self.is_merged
    }

    pub(crate) fn pair_of(&self, case: usize, target: usize) -> usize {
        case * self.targets.all.len() + target
    }

    /// The first case and the target of a pair.
    pub(crate) fn roles(&self, pair: usize) -> (Role, Role) {
        let targets = &self.targets.all;
        (self.cases.all[pair / targets.len()], targets[pair % targets.len()])
    }

    /// How many places each pool has left, once one is taken from each of these, unless one runs out.
    pub(crate) fn counts_without(&self, taken: &[usize]) -> Option<Vec<usize>> {
        let taken_from = |pool: usize| taken.iter().filter(|&&each| each == pool).count();
        let pools = self.pools.iter().enumerate();
        pools.map(|(index, pool)| pool.count.checked_sub(taken_from(index))).collect()
    }

    /// The sets of everyone but one member of this pool.
    pub(crate) fn others(&self, pool: usize) -> &Sets {
        let find = || Sets::new(&self.classes, &self.counts_without(&[pool]).unwrap_or_default());
        self.others[pool].get_or_init(find)
    }
}

impl Roles {
    fn of(pools: &[Pool], value: impl Fn(&Member) -> f64) -> Self {
        let mut all: Vec<Role> = Vec::new();
        let mut indices = Vec::new();
        for (pool, own) in pools.iter().enumerate() {
            let index_of = |member: &Member| {
                let role = Role { pool, value: value(member) };
                all.iter().position(|&known| known == role).unwrap_or_else(|| {
                    all.push(role);
                    all.len() - 1
                })
            };
            indices.push(own.members.iter().map(index_of).collect());
        }
        Self { all, indices }
    }

    /// The indices of the roles in one pool.
    pub(crate) fn in_pool(&self, pool: usize) -> impl Iterator<Item = usize> {
        (0..self.all.len()).filter(move |&index| self.all[index].pool == pool)
    }

    pub(crate) fn index(&self, seat: Seat) -> usize {
        self.indices[seat.pool][seat.member]
    }
}

fn different_members(pool: &Pool) -> Vec<Member> {
    let mut kinds: Vec<Member> = Vec::new();
    for member in &pool.members {
        match kinds.iter_mut().find(|kind| kind.is_like(member)) {
            Some(kind) => kind.share += member.share,
            None => kinds.push(*member),
        }
    }
    // The shares summed to 1 but for rounding, which must not tell two pools apart.
    if let [only] = &mut kinds[..] {
        only.share = 1.0;
    }
    kinds
}
