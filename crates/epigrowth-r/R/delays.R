#' Delays
#'
#' A delay is a random time, in the model's unit: an infectious period, a latent period, or when contacts are made. Each
#' function takes its parameters in one of the usual ways, so give them by name.
#'
#' @param value The one length of the delay.
#' @param mean,sd The mean and the standard deviation.
#' @param shape,rate,scale,meanlog,sdlog As in [dgamma()], [dweibull()] and [dlnorm()].
#' @param quantiles,probabilities Two of each, as papers report them, in place of any other parameter.
#' @param min,max The ends of a uniform delay.
#' @param edges The edges of a histogram's bins.
#' @param times The values of a discrete delay. A `table()` of them gives their weights too.
#' @param weights One for each bin or each time, on any scale.
#' @param file,column In place of `times`, a data frame or a file: of times and weights, or with a row for each
#'   observed value in `column`.
#' @param round `"up"`, `"nearest"` or `"down"`, to make the delay a whole number of units.
#' @return A part of a model. `eg_normal()` is no delay, but can be a [prior][eg_priors], or a random parameter of
#'   [eg_formula()].
#' @examples
#' delays <- list(
#'   eg_constant(5), eg_exponential(mean = 5), eg_gamma(mean = 5, sd = 2), eg_weibull(shape = 2.826, scale = 5.665),
#'   eg_lognormal(quantiles = c(5.1, 11.5), probabilities = c(0.5, 0.975)), eg_uniform(2, 8),
#'   eg_histogram(c(0, 4, 10), c(1, 2)), eg_discrete(table(c(3, 5, 5, 7)))
#' )
#' r0_at <- function(timing) {
#'   solve(eg_model(profile = eg_time_varying(timing), calibrate = list(doubling_time = 3)))$homogeneous$r0
#' }
#' sapply(delays, r0_at)
#' eg_normal(mean = 0, sd = 1)
#' @name eg_delays
NULL

#' @rdname eg_delays
#' @export
eg_constant <- function(value, round) part("constant", given())

#' @rdname eg_delays
#' @export
eg_exponential <- function(mean, rate, round) part("exponential", given())

#' @rdname eg_delays
#' @export
eg_gamma <- function(mean, sd, shape, rate, scale, quantiles, probabilities, round) part("gamma", given())

#' @rdname eg_delays
#' @export
eg_weibull <- function(shape, scale, mean, sd, quantiles, probabilities, round) part("weibull", given())

#' @rdname eg_delays
#' @export
eg_lognormal <- function(meanlog, sdlog, mean, sd, quantiles, probabilities, round) part("lognormal", given())

#' @rdname eg_delays
#' @export
eg_uniform <- function(min, max, round) part("uniform", given())

#' @rdname eg_delays
#' @export
eg_histogram <- function(edges, weights, round) part("histogram", given())

#' @rdname eg_delays
#' @export
eg_discrete <- function(times, weights, file, column, round) part("discrete", paired(given(), "times"))

#' @rdname eg_delays
#' @export
eg_normal <- function(mean, sd) part("normal", given())
