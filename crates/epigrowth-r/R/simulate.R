#' Simulate epidemics
#'
#' This runs exact epidemics among a finite number of people, under any intervention and schedule. Their growth, their
#' final size and how often they take off are set beside the exact values.
#'
#' @param object A model.
#' @param nsim How many epidemics to run.
#' @param seed What decides them. If it is left out, one is drawn, so [set.seed()] governs it.
#' @param nodes The number of people. A graph has its own, and otherwise the default is the model's `population`.
#' @param initial How many are infected at time 0: by default the model's own first cases, or else 1.
#' @param first_run The number of the first run, or else 0. A run depends only on its number and the seed.
#' @param until,max_infections A time or a date, and a count, at which to stop each run.
#' @param log Whether to keep each infection.
#' @param step If given, infections are also counted in steps of this length.
#' @param outbreak_size How many cases make a run an outbreak. By default, the model's own sizes of small and large
#'   outbreaks decide.
#' @param draws,draw_count As for [solve()][solve.eg_model]. Each run takes the next draw.
#' @param ... The settings of [solve()][solve.eg_model].
#' @return A [result][eg_results] with the `runs` and their `summary`, and any `log` and `incidence` as data frames. In
#'   a log, the vertices of an igraph graph have their numbers. Its attribute `"seed"` is as for [simulate()].
#' @examples
#' model <- eg_model(eg_poisson(6), eg_sir(eg_gamma(mean = 3, sd = 2), rate = 0.12))
#' runs <- simulate(model, nsim = 4, seed = 1, nodes = 2e4, initial = 10, log = TRUE)
#' runs$summary$final_size
#' head(runs$log)
#' @export
simulate.eg_model <- function(object, nsim = 1, seed = NULL, nodes, initial, first_run, until, max_infections, log,
                              step, outbreak_size, draws = NULL, draw_count, ...) {
  if (!is.numeric(nsim) || length(nsim) != 1 || !isTRUE(nsim >= 1 && nsim <= 1e6 && nsim == round(nsim))) {
    fail("`nsim` must be a whole number from 1 to a million; go on from there with `first_run`")
  }
  origin <- if (is.null(seed)) random_state() else structure(seed, kind = as.list(RNGkind()))
  request <- as_request(given(c("object", "nsim", "seed", "draws")))
  request <- c(request, runs = as.double(nsim), effort(..., seed = seed))
  found <- engine("simulate", with_drawing(request, draws, unclass(object)), unclass(object))
  ensemble <- structure(new_result(found, "eg_ensemble"), seed = origin)
  for (table in intersect(c("log", "incidence"), names(found))) ensemble[[table]] <- as_data_frame(found[[table]])
  with_dates(ensemble)
}

#' Check a simulator
#'
#' This holds any simulator's log against the early phase of a model, and gives a verdict.
#'
#' @param model A model.
#' @param log A data frame with a row for each infection, the path of such a file, a result of
#'   [simulate()][simulate.eg_model] with its log, or a list of any of those.
#' @param nodes The number of people in each run.
#' @param false_alarm_rate The chance that a sound log fails any of the checks, which is 0.01 by default.
#' @param time,run,infector,infectee,group,layer The columns, by name or by number, unless they have those names. Only
#'   the time is needed. A seed's infector is `NA`.
#' @param where Conditions that rows must meet, such as `"event=infection"`.
#' @param ... The settings of [solve()][solve.eg_model].
#' @return A [result][eg_results], whose `verdict` is `"consistent"`, `"inconsistent"` or `"too-little-data"`.
#' @examples
#' model <- eg_model(eg_poisson(6), eg_sir(eg_gamma(mean = 3, sd = 2), rate = 0.12))
#' faulty <- simulate(update(model, profile.rate = 0.15), seed = 1, nodes = 5e4, initial = 20, log = TRUE)
#' eg_validate(model, faulty$log, nodes = 5e4, seed = 1)
#' @export
eg_validate <- function(model, log, nodes, false_alarm_rate, time, run, infector, infectee, group, layer, where, ...) {
  request <- c(as_request(given(c("model", "log"))), effort(...))
  request <- nested(request, "columns", c("time", "run", "infector", "infectee", "group", "layer"))
  logs <- if (is.object(log) || is.matrix(log) || length(log) == 0) list(log) else as.list(log)
  names(logs) <- if (length(logs) == 1) "log" else paste0("log[[", seq_along(logs), "]]")
  answer("validate", c(request, list(logs = unname(Map(as_log, logs, names(logs))))), model, "eg_report")
}

as_log <- function(log, name) {
  if (inherits(log, "eg_ensemble")) log <- log[["log"]] %||% fail("`", name, "` has no log; simulate with `log = TRUE`")
  as_document(log, name)
}
