//! Designs with households, groups and daily steps.

use super::{Design, LONE, USUAL, WHOLE};

macro_rules! homes {
    ($($more:literal)?) => {
        concat!(
            r#"homogeneous profile.rate=0.1 profile.period=gamma(shape=2,mean=4) profile.latent=gamma(shape=2,mean=3)
            layers=[{name="home",kind="households",sizes=[1,2,3,4,5],weights=[29,35,16,14,6],strength=2},"#,
            r#"{name="street",kind="casual",contacts=3}] "#,
            $($more)?
        )
    };
}

const HOMES: Design = Design { name: "households", model: homes!(), ..USUAL };
const DAILY: Design = Design {
    name: "daily steps on one network",
    model: "time_step=1 profile.rate=0.15 profile.period.mean=4",
    ..USUAL
};
const DAILY_HOMES: Design =
    Design { name: "daily steps in households", model: homes!("time_step=1"), ..USUAL };
const AGES: Design = Design {
    name: "households and ages",
    model: homes!(r#"groups=[{name="child",susceptibility=0.7},{name="adult",size=3}]"#),
    ..USUAL
};

pub(super) const SOUND: [Design; 9] = [
    DAILY,
    HOMES,
    DAILY_HOMES,
    AGES,
    Design { name: "households, a whole epidemic", model: homes!(), nodes: 20_000, ..WHOLE },
    Design { name: "households, one seed a run", model: homes!(), runs: 30, ..LONE },
    Design {
        name: "households, stopped at a time",
        until: Some(25.0),
        max_infections: None,
        ..HOMES
    },
    Design {
        name: "households in decline",
        model: homes!("profile.rate=0.04"),
        seeds: 200,
        max_infections: None,
        ..HOMES
    },
    Design {
        name: "hubs, with vaccination",
        model: "network=negative-binomial(mean=4,dispersion=0.5) profile.rate=0.4 intervention.vaccination.coverage=0.3",
        ..USUAL
    },
];

pub(super) const WRONG: [Design; 7] = [
    Design { name: "daily, a rate 10% too high", mistake: "profile.rate=0.165", ..DAILY },
    Design { name: "daily, a rate 10% too low", mistake: "profile.rate=0.135", ..DAILY },
    Design { name: "households, a rate 10% too high", mistake: "profile.rate=0.11", ..HOMES },
    Design { name: "households, a rate 10% too low", mistake: "profile.rate=0.09", ..HOMES },
    Design {
        name: "daily households, a rate 10% too low",
        mistake: "profile.rate=0.09",
        ..DAILY_HOMES
    },
    Design { name: "20% too weak at home", mistake: "layers.home.strength=1.6", ..HOMES },
    Design { name: "children 20% too infectious", mistake: "groups.child.infectivity=1.2", ..AGES },
];

/// At a true rate of 1%, more than 2 false alarms in 36 trials come 6 times in 1,000.
#[test]
fn sound_logs_of_populations_pass() {
    let counts: Vec<_> = SOUND.iter().map(|design| design.tally(4).unwrap()).collect();
    let total = |column: usize| counts.iter().map(|counts| counts[column]).sum::<u64>();
    assert!(total(0) <= 2 && total(1) <= 2 && total(2) == 0, "{counts:?}");
}

#[test]
fn wrong_logs_of_populations_fail() {
    for design in &WRONG {
        assert_eq!(design.tally(2).unwrap()[0], 2, "{}", design.name);
    }
}
