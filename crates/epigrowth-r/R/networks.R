#' Networks by their degrees
#'
#' A person's degree is their number of contacts that last. Each function gives a distribution of degrees, for the
#' `network` of [eg_model()] or the `degrees` of a [layer][eg_edges]. A `table()` of degrees, an igraph graph and the
#' result of [eg_graph()] serve there too.
#'
#' `eg_geometric()` is also a [delay][eg_gamma] of 1, 2, 3 or more units of time. `eg_moments()` is enough for growth,
#' but not for the final size or for a simulation.
#'
#' @param degree Everyone's degree.
#' @param mean,variance Those of the degrees.
#' @param dispersion In place of the variance, which is then `mean + mean^2 / dispersion`.
#' @param probability For a delay, in place of its mean: the chance that it ends after each unit of time.
#' @param exponent,min,max,cutoff The chance of a degree `d` from `min` to `max` goes as
#'   `d^-exponent * exp(-d / cutoff)`.
#' @param degrees,weights Some degrees, and how many people have each. A `table()` of degrees is both, and so is one
#'   of ids, such as `table(id = contacts$participant)`.
#' @param file A vector of degrees, a data frame, or the path of a file.
#' @param column,weight_column The column of degrees, and any column of the numbers of people who have each.
#' @param count_rows Whether there is a row for each contact, in which case `column` names the person.
#' @return A part of a model.
#' @examples
#' profile <- eg_sir(period = eg_gamma(mean = 3, sd = 2), rate = 0.1)
#' networks <- list(
#'   eg_regular(6), eg_poisson(6), eg_geometric(6), eg_negative_binomial(6, dispersion = 2),
#'   eg_power_law(2.5, min = 3, max = 100), eg_moments(6, 20),
#'   eg_table(c(2, 10), c(1, 1)), eg_survey(c(2, 4, 4, 9, 11))
#' )
#' sapply(networks, function(network) solve(eg_model(network, profile))$network$r0)
#' @name eg_networks
NULL

#' @rdname eg_networks
#' @export
eg_regular <- function(degree) part("regular", given())

#' @rdname eg_networks
#' @export
eg_poisson <- function(mean) part("poisson", given())

#' @rdname eg_networks
#' @export
eg_geometric <- function(mean, probability) part("geometric", given())

#' @rdname eg_networks
#' @export
eg_negative_binomial <- function(mean, variance, dispersion) part("negative-binomial", given())

#' @rdname eg_networks
#' @export
eg_power_law <- function(exponent, min, max, cutoff) part("power-law", given())

#' @rdname eg_networks
#' @export
eg_table <- function(degrees, weights) part("table", paired(given(), "degrees"))

#' @rdname eg_networks
#' @export
eg_moments <- function(mean, variance) part("moments", given())

#' @rdname eg_networks
#' @export
eg_survey <- function(file, column, weight_column, count_rows) {
  keys <- given()
  if (is.table(keys[["file"]])) {
    return(eg_table(file))
  }
  if (is.numeric(keys[["file"]]) && !is.matrix(file)) keys[["file"]] <- list2DF(list(degree = c(file)))
  part("survey", keys)
}
