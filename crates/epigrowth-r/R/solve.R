#' Solve a model
#'
#' `solve()` finds the growth rate, R0, the generation time, the final size and the chance of an outbreak. They are
#' under `network`, and under `homogeneous` for the same infectivity with no contact repeated. A model with neither a
#' network nor layers has only the second. `eg_critical()` finds the value of one key at which R0 is 1.
#'
#' On a graph that fails the theory, `simulated` has the growth rate, the final size and the chance of an
#' outbreak on the graph itself, with their standard errors.
#'
#' @param a,model A model.
#' @param b Not used.
#' @param critical,key A key, such as `"intervention.vaccination.coverage"`.
#' @param limit Another result for the critical value to hold in place of R0, with its limit, as
#'   `c(outcomes.deaths.total = 20000)`.
#' @param draws Draws of the model's keys, as for [eg_sweep()], or a result of [eg_infer()]. By default they are from
#'   the model's [priors][eg_priors], if it has any. The result then also has a `median`, a `lower` and an `upper`, each
#'   in its own shape.
#' @param draw_count How many draws to use. With 0, the model is taken as exact.
#' @param level The chance that an interval covers the truth, which is 0.95 by default.
#' @param ... How a model is sampled, where it must be. These settings serve every function that solves one:
#'   * `seed` decides the sample. If it is left out, one is drawn, so [set.seed()] governs it.
#'   * `samples` is how many curves to draw, or `precision` the relative standard error to reach.
#'   * `method = "monte-carlo"` or `"thinning"` samples even a model that has an exact answer.
#'   * `threads` changes no result.
#' @return A [result][eg_results]. That of `eg_critical()` has the `key` and its `value`, which is `NA` if no value is
#'   enough. A key that is a time also has its `date`.
#' @examples
#' model <- eg_model(eg_poisson(6), eg_sir(eg_gamma(mean = 3, sd = 2)), calibrate = list(doubling_time = 3))
#' solve(model)
#' solve(model)$network$growth_rate
#' eg_critical(model, "intervention.vaccination.coverage")$value
#' @export
solve.eg_model <- function(a, b, critical = NULL, limit = NULL, draws = NULL, draw_count, level, ...) {
  if (!missing(b)) fail("solve() takes one model, and its other arguments by name")
  request <- c(as_request(given(c("a", "b", "limit", "draws"))), limit = as_limit(limit), effort(...))
  question <- list(model = unclass(a), request = with_drawing(request, draws, unclass(a)))
  request <- c(question$request, figure = FALSE)
  structure(with_dates(answer("solve", request, a, "eg_solution")), question = question)
}

#' @rdname solve.eg_model
#' @export
eg_critical <- function(model, key, limit = NULL, ...) {
  one_model(model)
  solution <- solve(model, critical = one_text(key, "key"), limit = limit, draw_count = 0, ...)
  values <- c(solution[["critical"]], solution["notes"])
  structure(values,
    text = attr(solution, "text"), question = attr(solution, "question"), class = c("eg_critical", "eg_result")
  )
}

#' The whole epidemic
#'
#' `eg_curve()` follows an epidemic in a large population until it is over, under any intervention and schedule.
#' `eg_intervals()` gives the distributions of the time to any contact, and to one that infects.
#'
#' @param model A model.
#' @param initial_share The share of everyone who is infected at time 0: by default the model's own, or else 1e-4.
#' @param step The time between rows, or the width of each bin, which is 1 by default. It changes no other result.
#' @param until The time or the date of the last row or bin. By default, that is when next to nothing is left.
#' @param draws,draw_count,level As for [solve()][solve.eg_model].
#' @param ... The settings of [solve()][solve.eg_model].
#' @return A [result][eg_results]. A curve has a `peak`, a `final_size` and `rows`, any `outcomes` and
#'   `scenarios`, and under an intervention or a schedule a `baseline` with the same. Intervals have `bins`.
#' @examples
#' model <- eg_model(eg_poisson(6), eg_sir(eg_gamma(mean = 3, sd = 2), rate = 0.12))
#' curve <- eg_curve(model)
#' curve$peak
#' head(as.data.frame(curve))
#' eg_intervals(model, step = 1, until = 5)
#' @export
eg_curve <- function(model, initial_share, step, until, draws = NULL, draw_count, level, ...) {
  request <- with_drawing(c(as_request(given(c("model", "draws"))), effort(...)), draws, one_model(model))
  with_dates(answer("curve", request, model, "eg_curve"))
}

#' @rdname eg_curve
#' @export
eg_intervals <- function(model, step, until, draws = NULL, draw_count, level, ...) {
  request <- with_drawing(c(as_request(given(c("model", "draws"))), effort(...)), draws, one_model(model))
  answer("intervals", request, model, "eg_intervals")
}

#' A real contact graph
#'
#' This describes a graph, with notes on whether the theory applies to it. The result can be a model's `network`.
#'
#' @param file An igraph graph, an adjacency matrix from the package Matrix, a data frame or a plain matrix with a row
#'   for each edge, or the path of a file.
#' @param columns The two columns of nodes, by name or by number, unless they are plain.
#' @param where Conditions that rows must meet, such as `"distance<=4"`.
#' @param weight_column A column, or an attribute of the edges, that multiplies each edge's hazard.
#' @param count_rows In its place, whether each row weighs 1.
#' @return A [result][eg_results].
#' @examples
#' edges <- data.frame(from = c(1, 1, 1, 2, 2, 3), to = c(2, 3, 4, 3, 4, 4), hours = c(8, 1, 1, 2, 0.5, 8))
#' eg_graph(edges)$clustering
#' model <- eg_model(eg_graph(edges, weight_column = "hours"), eg_sir(eg_gamma(mean = 4, sd = 2), rate = 0.2))
#' solve(model)$network$r0
#' @export
eg_graph <- function(file, columns, where, weight_column, count_rows) {
  keys <- given()
  if (is.matrix(keys[["file"]]) && ncol(file) == 2) keys[["file"]] <- data.frame(from = file[, 1], to = file[, 2])
  network <- part("graph", keys)
  answer <- engine("graph", model = list(tree = list(network = unclass(network))))
  structure(new_result(answer, "eg_graph"), network = network)
}
