//! Every result of `solve`, each declared once.
//!
//! An entry gives its variant of `Quantity`, its column in a sweep, its field, which is also its name in
//! JSON, its label and unit, and the way to find it. A new entry takes the next free column.

use epigrowth_system::{Calibration, Error};

use super::about::{About, Block, Unit};
use super::declare::declare_results;
use crate::mixing::Mixing::{Homogeneous, Network};
use crate::quantity::BlockValues;
use crate::solver::Solver;

declare_results! {
    /// An epidemic on a network, where only the first contact along an edge infects.
    new NetworkSolution in Network as "network" {
        /// E\[D\]. With layers, it is a person's mean contacts in them all.
        MeanDegree = 8 {
            mean_degree: f64,
            about: About::new("mean degree", Unit::Plain),
            find: |solver| Ok(solver.mean_degree()),
        }

        /// d* = E\[D (D - 1)\] / E\[D\]: the edges along which an early case can pass the infection on.
        ///
        /// With layers, it is the leading eigenvalue of the counts of onward contacts.
        ExcessDegree = 9 {
            excess_degree: f64,
            about: About::new("excess degree", Unit::Plain),
            find: |solver| Ok(solver.excess_degree()),
        }

        /// T, the chance that an edge ever transmits. With layers, it is R0 over the excess degree.
        Transmissibility = 5 {
            transmissibility: f64,
            about: About::new("transmissibility", Unit::Plain),
            find: |solver| solver.transmissibility(),
        }

        /// R0 = d* T.
        R0 = 0 {
            r0: f64,
            about: About::new("R0", Unit::Plain),
            find: |solver| solver.network_r0(),
        }

        /// Tg, the mean time from one infection to the next.
        GenerationTime = 3 {
            generation_time: Option<f64>,
            about: About::new("generation time", Unit::Time),
            find: |solver| solver.generation_time(Network),
        }

        /// r: early incidence goes as e^(rt).
        GrowthRate = 1 {
            growth_rate: Option<f64>,
            about: About::new("growth rate", Unit::PerTime)
                .discounting(&[(Network, Quantity::GrowthRate)]),
            find: |solver| solver.growth_rate(Network),
        }

        /// ln 2 / r, which is negative for a decline.
        DoublingTime = 2 {
            doubling_time: Option<f64>,
            about: About::new("doubling time", Unit::Time)
                .doubling_of(Quantity::GrowthRate),
            find: |solver| solver.doubling_time(Network),
        }

        /// The growth rate from this R0 and the times of all contacts, repeated or not.
        ApproximateGrowthRate = 7 {
            approximate_growth_rate: Option<f64>,
            about: About::new("approximate growth", Unit::PerTime)
                .discounting(&[(Homogeneous, Quantity::ApproximateGrowthRate)]),
            find: |solver| solver.approximate_growth_rate(),
        }

        /// The R0 that homogeneous mixing infers from this growth rate and the times of all contacts.
        ApparentR0 = 6 {
            apparent_r0: Option<f64>,
            about: About::new("apparent R0", Unit::Plain)
                .discounting(&[(Network, Quantity::GrowthRate), (Homogeneous, Quantity::GrowthRate)]),
            find: |solver| solver.apparent_r0(),
        }

        /// The R0 that homogeneous mixing infers from the same observations: this growth rate, and the generation
        /// time if the model was calibrated to one. If it was not, this is the apparent R0.
        NaiveR0 = 19 {
            naive_r0: Option<f64>,
            about: About::new("R0 if the network is ignored", Unit::Plain)
                .discounting(&[(Network, Quantity::GrowthRate), (Homogeneous, Quantity::GrowthRate)]),
            find: |solver| solver.naive_r0(),
        }

        /// The share of people infected in a large outbreak.
        FinalSize = 4 {
            final_size: Option<f64>,
            about: About::new("final size", Unit::Share),
            find: |solver| solver.final_size(Network),
        }

        /// The chance that one case, picked at random in proportion to susceptibility, starts a large outbreak.
        OutbreakProbability = 17 {
            outbreak_probability: Option<f64>,
            about: About::new("outbreak probability", Unit::Share).further(),
            find: |solver| Ok(solver.outbreak_probability(Network)?.map(|chances| chances.overall)),
        }
    }

    /// An epidemic in which every contact is with a new person.
    new HomogeneousSolution in Homogeneous as "homogeneous" {
        /// The mean number of contacts that a case makes.
        HomogeneousR0 = 10 {
            r0: Option<f64>,
            about: About::new("R0", Unit::Plain),
            find: |solver| solver.homogeneous_r0(),
        }

        /// The mean time from infection to a contact.
        HomogeneousGenerationTime = 13 {
            generation_time: Option<f64>,
            about: About::new("generation time", Unit::Time),
            find: |solver| solver.generation_time(Homogeneous),
        }

        /// r: early incidence goes as e^(rt).
        HomogeneousGrowthRate = 11 {
            growth_rate: Option<f64>,
            about: About::new("growth rate", Unit::PerTime)
                .discounting(&[(Homogeneous, Quantity::HomogeneousGrowthRate)]),
            find: |solver| solver.growth_rate(Homogeneous),
        }

        /// ln 2 / r, which is negative for a decline.
        HomogeneousDoublingTime = 12 {
            doubling_time: Option<f64>,
            about: About::new("doubling time", Unit::Time)
                .doubling_of(Quantity::HomogeneousGrowthRate),
            find: |solver| solver.doubling_time(Homogeneous),
        }

        /// The share of people infected in a large outbreak.
        HomogeneousFinalSize = 14 {
            final_size: Option<f64>,
            about: About::new("final size", Unit::Share),
            find: |solver| solver.final_size(Homogeneous),
        }

        /// The chance that one case, picked at random in proportion to susceptibility, starts a large outbreak.
        HomogeneousOutbreakProbability = 18 {
            outbreak_probability: Option<f64>,
            about: About::new("outbreak probability", Unit::Share).further(),
            find: |solver| Ok(solver.outbreak_probability(Homogeneous)?.map(|chances| chances.overall)),
        }
    }

    existing Calibration in Calibration as "calibration" {
        /// What calibration multiplied each total by.
        InfectivityScale = 15 {
            infectivity_scale: f64,
            about: About::new("infectivity scale", Unit::Plain),
            find: |solver| Ok(solver.scales().infectivity_scale),
        }

        /// What calibration multiplied each delay by.
        TimeScale = 16 {
            time_scale: f64,
            about: About::new("time scale", Unit::Stretch),
            find: |solver| Ok(solver.scales().time_scale),
        }
    }
}
