//! The false alarms and the power of `validate`, on seeded logs from `simulate`.

mod populations;

use std::num::NonZeroUsize;

use anyhow::Result;
use epigrowth::Model;
use epigrowth::simulation::{Event, Simulation};
use epigrowth::validation::{Infector, Log, Validation, Verdict};

use super::{each_seed, model};

#[derive(Clone, Copy)]
struct Design {
    name: &'static str,
    /// Overrides, as [`model`] takes them.
    model: &'static str,
    /// Further overrides, for the simulator alone.
    mistake: &'static str,
    nodes: u64,
    seeds: u64,
    runs: u64,
    until: Option<f64>,
    max_infections: Option<u64>,
    keeps_only_outbreaks: bool,
}

const USUAL: Design = Design {
    name: "20,000 early infections",
    model: "",
    mistake: "",
    nodes: 100_000,
    seeds: 20,
    runs: 10,
    until: None,
    max_infections: Some(2000),
    keeps_only_outbreaks: false,
};
const WHOLE: Design = Design { runs: 1, max_infections: None, ..USUAL };
const LONE: Design =
    Design { nodes: 10_000, seeds: 1, runs: 100, max_infections: Some(300), ..USUAL };

const SOUND: [Design; 16] = [
    USUAL,
    Design { name: "a whole epidemic", ..WHOLE },
    Design { name: "a whole epidemic on a million nodes", nodes: 1_000_000, ..WHOLE },
    Design {
        name: "whole epidemics on 1,000 nodes",
        nodes: 1000,
        runs: 200,
        max_infections: None,
        ..LONE
    },
    Design { name: "one seed a run", ..LONE },
    Design { name: "one seed, stopped at a time", max_infections: None, until: Some(1.5), ..LONE },
    Design {
        name: "one seed, R0 1.2, only outbreaks kept",
        model: "profile.rate=0.285",
        keeps_only_outbreaks: true,
        ..LONE
    },
    Design { name: "R0 0.8", model: "profile.rate=0.18", seeds: 10, max_infections: None, ..LONE },
    Design {
        name: "power law, exponent 3.3",
        model: "network=power-law(exponent=3.3,min=3)",
        ..USUAL
    },
    Design {
        name: "power law, exponent 2.2, whole epidemic",
        model: "network=power-law(exponent=2.2,max=1000) profile.rate=0.1",
        seeds: 100,
        ..WHOLE
    },
    Design {
        name: "power law with cutoff, one seed",
        model: "network=power-law(exponent=2,cutoff=50)",
        keeps_only_outbreaks: true,
        ..LONE
    },
    Design {
        name: "dispersion 0.1, whole epidemics",
        model: "network=negative-binomial(mean=3,dispersion=0.1) profile.rate=0.08",
        runs: 3,
        seeds: 100,
        ..WHOLE
    },
    Design {
        name: "degree 3, a latent delay",
        model: "network=regular(degree=3) profile.rate=3 \
     profile.latent=lognormal(mean=1,sd=1)",
        ..USUAL
    },
    Design {
        name: "Reed-Frost",
        model: "profile=time-varying(total=0.6,timing=constant(value=1))",
        ..USUAL
    },
    Design {
        name: "no network, superspreaders",
        model: "homogeneous \
     profile=time-varying(total=2,dispersion=0.1,timing=gamma(mean=5,sd=2))",
        keeps_only_outbreaks: true,
        ..LONE
    },
    Design { name: "300 infections", runs: 1, max_infections: Some(300), ..USUAL },
];

const WRONG: [Design; 5] = [
    Design { name: "a rate 10% too high", mistake: "profile.rate=0.66", ..USUAL },
    Design { name: "a rate 10% too low", mistake: "profile.rate=0.54", ..USUAL },
    Design {
        name: "a rate 10% too high, in one run",
        mistake: "profile.rate=0.66",
        runs: 1,
        max_infections: Some(20_000),
        ..USUAL
    },
    Design { name: "a rate 5% too high", mistake: "profile.rate=0.63", ..USUAL },
    Design { name: "a period of shape 2, not 4", mistake: "profile.period.shape=2", ..USUAL },
];

pub(super) fn run(trials: u64) -> Result<()> {
    report(&SOUND, &WRONG, trials)
}

pub(super) fn run_populations(trials: u64) -> Result<()> {
    report(&populations::SOUND, &populations::WRONG, trials)
}

fn report(sound: &[Design], wrong: &[Design], trials: u64) -> Result<()> {
    for (heading, designs) in [("sound logs", sound), ("wrong logs", wrong)] {
        println!("{heading:<44}{:>14}{:>12}{:>12}", "inconsistent", "times only", "no verdict");
        let mut totals = [0; 3];
        for design in designs {
            let counts = design.tally(trials)?;
            println!("{:<44}{:>14}{:>12}{:>12}", design.name, counts[0], counts[1], counts[2]);
            totals = std::array::from_fn(|column| totals[column] + counts[column]);
        }
        let all = format!("all {} trials", trials * designs.len() as u64);
        println!("{all:<44}{:>14}{:>12}{:>12}\n", totals[0], totals[1], totals[2]);
    }
    Ok(())
}

impl Design {
    /// How many logs are inconsistent, how many are from their times alone, and how many get no verdict.
    fn tally(&self, trials: u64) -> Result<[u64; 3]> {
        let actual = model(&format!("{} {}", self.model, self.mistake))?;
        let model = model(self.model)?;
        let trial = |seed| {
            let validation =
                Validation::new(&model).nodes(self.nodes).seed(seed).threads(NonZeroUsize::new(1));
            let [linked, times] = self.logs(&actual, seed)?.map(|log| validation.run(&log));
            Ok([linked?.verdict, times?.verdict])
        };
        let verdicts = each_seed(trials, trial)?;
        let count = |log: usize, verdict| {
            verdicts.iter().filter(|pair| pair[log] == verdict).count() as u64
        };
        Ok([
            count(0, Verdict::Inconsistent),
            count(1, Verdict::Inconsistent),
            count(0, Verdict::TooLittleData),
        ])
    }

    /// One simulation's log, and its times alone.
    fn logs(&self, model: &Model, seed: u64) -> Result<[Log; 2]> {
        let simulation =
            Simulation::new(model).nodes(self.nodes).initial(self.seeds).runs(self.runs);
        let simulation =
            simulation.until(self.until).max_infections(self.max_infections).seed(seed);
        let mut logs = [Log::new(), Log::new()];
        let mut pending = Vec::new();
        simulation.log(true).threads(NonZeroUsize::new(1)).run_with(|event| {
            match event {
                Event::Infected { infections, .. } => pending.extend_from_slice(infections),
                Event::Ended { run, .. } => {
                    for infection in
                        pending.drain(..).filter(|_| run.took_off || !self.keeps_only_outbreaks)
                    {
                        logs[0].record(run.run, infection)?;
                        logs[1].add(run.run, infection.time, Infector::Unknown, None)?;
                    }
                }
                _ => {}
            }
            anyhow::Ok(())
        })?;
        Ok(logs)
    }
}

/// At a true rate of 1%, more than 6 false alarms in 300 trials come 3 times in 100. The checks
/// are cautious, so the rate is lower than that.
#[test]
fn false_alarms_stay_within_twice_their_rate() {
    let trials = |design: &Design| if design.nodes > 100_000 { 4 } else { 20 };
    assert!(SOUND.iter().map(trials).sum::<u64>() >= 300);
    let counts: Vec<_> = SOUND.iter().map(|design| design.tally(trials(design)).unwrap()).collect();
    let total = |column: usize| counts.iter().map(|counts| counts[column]).sum::<u64>();
    assert!(total(0) <= 6 && total(1) <= 6 && total(2) <= 6, "{counts:?}");
}

#[test]
fn many_runs_of_superspreaders_that_stop_soon_raise_no_alarm() {
    let model = "homogeneous \
         profile=time-varying(total=2,dispersion=0.1,timing=gamma(mean=5,sd=2))";
    let design = Design { model, runs: 5000, max_infections: Some(50), ..LONE };
    let [linked, times_only, _] = design.tally(3).unwrap();
    assert_eq!([linked, times_only], [0, 0]);
}

#[test]
fn a_rate_that_is_a_tenth_out_is_caught() {
    for design in &WRONG[..3] {
        let [linked, times_only, _] = design.tally(20).unwrap();
        assert!(linked >= 19 && times_only >= 19, "{}", design.name);
    }
}
