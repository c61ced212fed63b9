#' Profiles of infectivity
#'
#' A profile says when, and how often, a case makes infectious contacts. Its rate or its total is for each edge on a
#' network, and for each person with none. It may be left out where calibration or a fit sets the infectivity.
#'
#' * `eg_time_varying()` spreads a `total` of contacts over time as `timing` is.
#' * `eg_generation_interval()` is for an observed generation or serial interval. Contacts have the shape of `timing`,
#'   stretched so that the mean time from infector to infectee is the mean of `timing`.
#' * `eg_sir()` has contacts at a constant `rate` for an infectious `period`.
#' * `eg_stages()` goes through stages of any duration, each made by `eg_stage()`.
#' * `eg_compartments()` moves between states at constant rates, each made by `eg_state()`.
#' * `eg_formula()` has a `rate` that is an expression in `t` and some `random` parameters. It is sampled.
#' * `eg_trajectories()` has equally likely curves.
#'
#' @param timing,period,latent,duration [Delays][eg_delays]. Nothing is transmitted during `latent`.
#' @param observed Whether the timing is an observed generation interval, as it is for `eg_generation_interval()`.
#' @param total The mean number of contacts in all.
#' @param dispersion If given, the total varies between people as a gamma of this shape.
#' @param rate The rate of contacts. For `eg_formula()`, it is a one-sided formula or a string.
#' @param probability In a model with a `time_step`, the chance of a contact in one step, in place of `rate`.
#' @param stages,states Lists of them.
#' @param name That of a stage or a state.
#' @param start The chance that a case starts there. If none has one, the first starts.
#' @param `next` The chance of each later stage, by name. The rest recover. Write the argument in backticks.
#' @param recovery,to The rate of recovery, and the rate of moving to each other state, by name.
#' @param until When contacts end: a number, or an expression in the parameters.
#' @param random The distribution of each parameter, by name.
#' @param file A data frame or a file, with the columns `id`, `time` and `rate`.
#' @return A part of a model.
#' @examples
#' days <- eg_exponential(mean = 4)
#' profiles <- list(
#'   eg_time_varying(eg_gamma(mean = 5, sd = 2), total = 2),
#'   eg_sir(days, rate = 0.5),
#'   eg_stages(list(eg_stage("early", days, rate = 0.4), eg_stage("late", days, rate = 0.1))),
#'   eg_compartments(list(eg_state("E", to = c(I = 0.5)), eg_state("I", rate = 0.5, recovery = 0.25))),
#'   eg_formula(~ a * t * exp(-t), until = 20, random = list(a = eg_uniform(1, 3))),
#'   eg_trajectories(data.frame(id = 1, time = c(0, 2, 4), rate = c(0, 1, 0)))
#' )
#' sapply(profiles, function(profile) solve(eg_model(profile = profile))$homogeneous$growth_rate)
#' @name eg_profiles
NULL

#' @rdname eg_profiles
#' @export
eg_time_varying <- function(timing, total, dispersion, latent, observed) part("time-varying", given())

#' @rdname eg_profiles
#' @export
eg_generation_interval <- function(timing, total, dispersion) {
  keys <- given()
  part("time-varying", c(keys, list(observed = TRUE)))
}

#' @rdname eg_profiles
#' @export
eg_sir <- function(period, rate, probability, latent) part("sir", given())

#' @rdname eg_profiles
#' @export
eg_stages <- function(stages) part("stages", given())

#' @rdname eg_profiles
#' @export
eg_stage <- function(name, duration, start, rate, `next`) part(NULL, given())

#' @rdname eg_profiles
#' @export
eg_compartments <- function(states) part("compartments", given())

#' @rdname eg_profiles
#' @export
eg_state <- function(name, start, rate, recovery, to) part(NULL, given())

#' @rdname eg_profiles
#' @export
eg_formula <- function(rate, until, random) part("formula", given())

#' @rdname eg_profiles
#' @export
eg_trajectories <- function(file) part("trajectories", given())
