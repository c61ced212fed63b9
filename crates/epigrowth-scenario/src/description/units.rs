//! The unit of any key, as its kind declares it.

use epigrowth_model::{TargetKind, Unit as Measure};

use super::kind::{Key, Unit};
use super::{delays, profiles};

/// What the number at `path` measures. A key means the same in every kind that has it.
pub(crate) fn unit_of(path: &[String]) -> Measure {
    let names: Vec<&str> = path.iter().map(String::as_str).collect();
    let declared = match names[..] {
        ["intervention", "isolation", "delay", ref inner @ ..]
        | ["schedule", _, "isolation", "delay", ref inner @ ..]
        | ["outcomes", _, "delay" | "stay", ref inner @ ..] => {
            delays::KINDS.iter().find_map(|kind| declared(kind.keys, inner))
        }
        ["time_step"] | ["imports", "from" | "until"] | ["schedule", _, "from" | "until"] => {
            Some(Unit::Time)
        }
        ["imports", "rate"] => Some(Unit::PerTime),
        ["intervention", ..] => return unit_of(&path[1..]),
        ["calibrate", key] => {
            return TargetKind::all()
                .find(|kind| kind.key() == key)
                .map_or(Measure::Plain, TargetKind::unit);
        }
        ["profile", ref inner @ ..] => {
            profiles::KINDS.iter().find_map(|kind| declared(kind.keys, inner))
        }
        _ => None,
    };
    match declared {
        Some(Unit::Time | Unit::TimeFormula) => Measure::Time,
        Some(Unit::PerTime | Unit::ContactRate | Unit::RateFormula) => Measure::PerTime,
        _ => Measure::Plain,
    }
}

/// The unit at `path`, in a table with these keys.
fn declared(keys: &[Key], path: &[&str]) -> Option<Unit> {
    let (first, rest) = path.split_first()?;
    let &(_, unit) = keys.iter().find(|(name, _)| name == first)?;
    match (unit, rest) {
        (Unit::Delay, _) => delays::KINDS.iter().find_map(|kind| declared(kind.keys, rest)),
        (Unit::Tables(keys), [_name, inner @ ..]) => declared(keys, inner),
        _ => Some(unit),
    }
}

#[test]
fn a_key_has_the_unit_that_its_kind_declares() {
    let unit = |key: &str| unit_of(&key.split('.').map(String::from).collect::<Vec<_>>());
    for time in [
        "calibrate.doubling_time",
        "profile.period.sd",
        "profile.stages.E.duration.mean",
        "profile.until",
        "intervention.isolation.delay.mean",
        "intervention.profile.period.mean",
    ] {
        assert_eq!(unit(time), Measure::Time, "{time}");
    }
    for rate in
        ["calibrate.growth_rate", "profile.rate", "profile.timing.rate", "profile.states.E.to.mean"]
    {
        assert_eq!(unit(rate), Measure::PerTime, "{rate}");
    }
    for plain in
        ["calibrate.r0", "network.mean", "profile.random.a.mean", "profile.stages.E.next.mean"]
    {
        assert_eq!(unit(plain), Measure::Plain, "{plain}");
    }
}
