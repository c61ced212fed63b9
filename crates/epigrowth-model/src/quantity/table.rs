//! Every result, each declared once.
//!
//! An entry gives its variant of `Quantity`, its column in a sweep, its field, which is also its name in
//! JSON, its label and unit, and the way to find it. A new entry takes the next free column.

use epigrowth_curve::{Burden, BurdenErrors, EpidemicCurve, Peak};
use epigrowth_system::{Error, Population};

use super::about::{About, Block, Unit};
use super::declare::{Field, declare_results};
use crate::estimate::Estimate;
use crate::mixing::Mixing::{Homogeneous, Network};
use crate::solution::Critical;
use crate::solver::Solver;

/// The way to find a result. One that is infinite or does not exist is `None`.
pub(crate) enum Find {
    Overall(fn(&mut Solver<'_>) -> Result<Option<f64>, Error>),
    /// It is also given the index of its group or layer.
    OfPart(fn(&mut Solver<'_>, usize) -> Result<Option<f64>, Error>),
    OfCritical(fn(&Critical) -> Estimate),
    OfCurve(fn(&EpidemicCurve) -> Estimate),
    OfOutcome(fn(&Burden) -> Estimate),
}

declare_results! {
    Network as "network", found Overall, view (
        /// An epidemic on a network, where only the first contact along an edge infects.
        #[derive(Copy)]
        struct NetworkSolution {}
    ) {
        /// E\[D\]. With layers, it is a person's mean contacts in them all.
        MeanDegree = 8 {
            mean_degree: f64,
            about: About::new("mean degree", Unit::Plain),
            find: |solver| Ok(Some(solver.mean_degree())),
        }

        /// d* = E\[D (D - 1)\] / E\[D\]: the edges along which an early case can pass the infection on.
        ///
        /// With layers, it is the leading eigenvalue of the counts of onward contacts.
        ExcessDegree = 9 {
            excess_degree: f64,
            about: About::new("excess degree", Unit::Plain),
            find: |solver| Ok(Some(solver.excess_degree())),
        }

        /// T, the chance that an edge ever transmits. With layers, it is R0 over the excess degree.
        Transmissibility = 5 {
            transmissibility: f64,
            about: About::new("transmissibility", Unit::Plain),
            find: |solver| solver.transmissibility().map(Some),
        }

        /// R0 = d* T, among people with no immunity.
        R0 = 0 {
            r0: f64,
            about: About::new("R0", Unit::Plain).intervened(),
            find: |solver| solver.without_immunity(Solver::network_r0).map(Some),
        }

        /// R0 with the model's immunity, which is the effective reproduction number at time 0.
        REffective = 31 {
            r_effective: f64,
            about: About::new("effective R", Unit::Plain),
            find: |solver| solver.network_r0().map(Some),
        }

        /// Tg, the mean time from one infection to the next.
        GenerationTime = 3 {
            generation_time: Option<f64>,
            about: About::new("generation time", Unit::Time).intervened(),
            find: |solver| solver.generation_time(Network),
        }

        /// r: early incidence goes as e^(rt).
        GrowthRate = 1 {
            growth_rate: Option<f64>,
            about: About::new("growth rate", Unit::PerTime)
                .discounting(&[(Network, Quantity::GrowthRate)])
                .intervened(),
            find: |solver| solver.growth_rate(Network),
        }

        /// ln 2 / r, which is negative for a decline.
        DoublingTime = 2 {
            doubling_time: Option<f64>,
            about: About::new("doubling time", Unit::Time)
                .doubling_of(Quantity::GrowthRate)
                .intervened(),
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
            about: About::new("final size", Unit::Share).intervened(),
            find: |solver| solver.final_size(Network),
        }

        /// The chance that one case, picked at random in proportion to susceptibility, starts a large outbreak.
        OutbreakProbability = 17 {
            outbreak_probability: Option<f64>,
            about: About::new("outbreak probability", Unit::Share).further().cornered().intervened(),
            find: |solver| Ok(solver.outbreak_probability(Network)?.map(|chances| chances.overall)),
        }
    }

    Homogeneous as "homogeneous", found Overall, view (
        /// An epidemic in which every contact is with a new person.
        #[derive(Copy)]
        struct HomogeneousSolution {}
    ) {
        /// The mean number of contacts that a case makes, among people with no immunity.
        HomogeneousR0 = 10 {
            r0: Option<f64>,
            about: About::new("R0", Unit::Plain),
            find: |solver| solver.without_immunity(Solver::homogeneous_r0),
        }

        /// The mean number of contacts that a case makes with people who are not immune.
        HomogeneousREffective = 32 {
            r_effective: Option<f64>,
            about: About::new("effective R", Unit::Plain),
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
            about: About::new("outbreak probability", Unit::Share).further().cornered(),
            find: |solver| Ok(solver.outbreak_probability(Homogeneous)?.map(|chances| chances.overall)),
        }
    }

    Calibration as "calibration", found Overall, view () {
        /// What calibration multiplied each total by.
        InfectivityScale = 15 {
            infectivity_scale: f64,
            about: About::new("infectivity scale", Unit::Plain),
            find: |solver| Ok(Some(solver.scales().infectivity_scale)),
        }

        /// What calibration multiplied each delay by.
        TimeScale = 16 {
            time_scale: f64,
            about: About::new("time scale", Unit::Stretch),
            find: |solver| Ok(Some(solver.scales().time_scale)),
        }
    }

    Groups as "groups", found OfPart, view (
        /// What a [`Solution`](crate::Solution) has for one group.
        struct GroupSolution {
            /// The group's name.
            name: String,
            /// The group's share of the population.
            size: f64,
        }
    ) {
        /// A group's share of the early infections.
        GroupShare = 20 {
            share: Option<f64>,
            about: About::new("share of early infections", Unit::Share)
                .discounting(&[(Network, Quantity::GrowthRate)]),
            find: |solver, group| Ok(solver.shares()?.map(|shares| shares.groups[group])),
        }
        /// The share of a group that a large outbreak infects.
        GroupFinalSize = 21 {
            final_size: Option<f64>,
            about: About::new("final size", Unit::Share).cornered(),
            find: |solver, group| Ok(solver.final_sizes(solver.view.own())?.map(|sizes| sizes.groups[group])),
        }
        /// The chance that one case in a group starts a large outbreak.
        GroupOutbreakProbability = 22 {
            outbreak_probability: Option<f64>,
            about: About::new("outbreak probability", Unit::Share).cornered(),
            find: |solver, group| Ok(solver.outbreak_probability(solver.view.own())?.map(|all| all.groups[group])),
        }
    }

    Layers as "layers", found OfPart, view (
        /// What a [`Solution`](crate::Solution) has for one layer.
        struct LayerSolution {
            /// The layer's name.
            name: String,
        }
    ) {
        /// A layer's share of the early infections.
        LayerShare = 23 {
            share: Option<f64>,
            about: About::new("share of early infections", Unit::Share)
                .discounting(&[(Network, Quantity::GrowthRate)]),
            find: |solver, layer| Ok(solver.shares()?.map(|shares| shares.layers[layer])),
        }
        /// The share of a case's contacts on a layer whom it infects, directly or not. A casual layer has none.
        SecondaryAttackRate = 24 {
            secondary_attack_rate: Option<f64>,
            about: About::new("secondary attack rate", Unit::Share).only_where(Population::lasts),
            find: |solver, layer| solver.without_immunity(|solver| solver.attack_rate(layer)),
        }
        /// For a layer of households, how many others one household infects.
        HouseholdR0 = 25 {
            household_r0: Option<f64>,
            about: About::new("household R0", Unit::Plain).only_where(Population::is_households),
            find: |solver, layer| Ok(solver.household_r0(layer)),
        }
    }

    Critical as "critical", found OfCritical, view () {
        /// The value of a key at which R0 is 1, or another result is at its limit.
        CriticalValue = 26 {
            value: Option<f64>,
            about: About::new("critical value", Unit::Plain),
            find: |critical| Estimate::new(critical.value, critical.standard_error),
        }
        /// The nearest that R0 comes to 1, where a key has no critical value.
        NearestR0 = 27 {
            nearest_r0: Option<f64>,
            about: About::new("nearest R0", Unit::Plain).without_error(),
            find: |critical| Estimate::new(critical.nearest_r0, None),
        }
        /// Where a key has no critical value, 1 if R0 rises with it, -1 if R0 falls, and otherwise 0.
        R0Trend = 28 {
            r0_trend: Option<f64>,
            about: About::new("trend of R0", Unit::Plain).without_error(),
            find: |critical| Estimate::new(critical.trend, None),
        }
        /// The nearest that a result comes to its limit, where a key has no critical value.
        Nearest = 33 {
            nearest: Option<f64>,
            about: About::new("nearest to the limit", Unit::Plain).without_error(),
            find: |critical| Estimate::new(critical.nearest, None),
        }
        /// 1 if a result with a limit rises with the key, -1 if it falls, and otherwise 0.
        Trend = 34 {
            trend: Option<f64>,
            about: About::new("trend of the result", Unit::Plain).without_error(),
            find: |critical| Estimate::new(critical.trend, None),
        }
    }

    Curve as "curve.peak", found OfCurve, view () {
        /// The time at which incidence is highest.
        PeakTime = 29 {
            time: Option<f64>,
            about: About::new("time of the peak", Unit::Time),
            find: |curve| at_peak(curve, |peak| peak.time),
        }
        /// The highest incidence, as a share of everyone.
        PeakIncidence = 30 {
            incidence: Option<f64>,
            about: About::new("incidence at the peak", Unit::PerTime),
            find: |curve| at_peak(curve, |peak| peak.incidence),
        }
    }

    Curve as "curve", found OfCurve, view () {
        /// The share of everyone who is infected by the end of the curve.
        CurveFinalSize = 35 {
            final_size: Option<f64>,
            about: About::new("final size of the curve", Unit::Share),
            find: |EpidemicCurve { everyone, .. }| {
                Estimate::new(Some(everyone.final_size), everyone.standard_error.map(|own| own.final_size))
            },
        }
    }

    Outcomes as "outcomes", found OfOutcome, view () {
        /// How many people have an outcome in all.
        OutcomeTotal = 36 {
            total: Option<f64>,
            about: About::new("in all", Unit::People),
            find: |burden| Estimate::new(Some(burden.total), burden.standard_error.map(|own| own.total)),
        }
    }

    Outcomes as "outcomes.peak", found OfOutcome, view () {
        /// The time at which an outcome's incidence is highest.
        OutcomePeakTime = 37 {
            time: Option<f64>,
            about: About::new("time of the peak", Unit::Time),
            find: |burden| Estimate::new(burden.peak.map(|peak| peak.time), error_in(burden, |own| Some(own.peak?.time))),
        }
        /// The most people who have an outcome in a unit of time.
        OutcomePeakIncidence = 38 {
            incidence: Option<f64>,
            about: About::new("at the peak", Unit::PerTime),
            find: |burden| {
                let incidence = burden.peak.map_or(0.0, |peak| peak.incidence);
                Estimate::new(Some(incidence), error_in(burden, |own| Some(own.peak?.incidence)))
            },
        }
    }

    Outcomes as "outcomes.peak_occupancy", found OfOutcome, view () {
        /// The time at which an outcome's occupancy is highest.
        PeakOccupancyTime = 39 {
            time: Option<f64>,
            about: About::new("time of the most at once", Unit::Time),
            find: |burden| {
                let time = burden.peak_occupancy.map(|peak| peak.time);
                Estimate::new(time, error_in(burden, |own| Some(own.peak_occupancy?.time)))
            },
        }
        /// The most people who are in the stay of an outcome at once.
        PeakOccupancy = 40 {
            people: Option<f64>,
            about: About::new("most at once", Unit::People),
            find: |burden| {
                let people = burden.peak_occupancy.map_or(0.0, |peak| peak.people);
                Estimate::new(Some(people), error_in(burden, |own| Some(own.peak_occupancy?.people)))
            },
        }
    }
}

/// One of the standard errors of an outcome, if it has any.
fn error_in(burden: &Burden, error: fn(BurdenErrors) -> Option<f64>) -> Option<f64> {
    error(burden.standard_error?)
}

/// One measure of a curve's peak, with its standard error.
fn at_peak(curve: &EpidemicCurve, measure: fn(Peak) -> f64) -> Estimate {
    let wave = &curve.everyone;
    Estimate::new(wave.peak.map(measure), wave.standard_error.and_then(|own| own.peak).map(measure))
}
