#' Simulate epidemics
#'
#' This runs exact epidemics among a finite number of people, under any intervention. Their growth, their final size and
#' how often they take off are set beside the exact values.
#'
#' @param object A model.
#' @param nsim How many epidemics to run.
#' @param seed What decides them. If it is left out, one is drawn, so [set.seed()] governs it.
#' @param nodes The number of people. A graph has its own.
#' @param initial How many are infected at time 0.
#' @param first_run The number of the first run. A run depends only on its number and the seed.
#' @param until,max_infections A time and a count at which to stop each run.
#' @param log Whether to keep each infection.
#' @param step If given, infections are also counted in steps of this length.
#' @param outbreak_size How many cases make a run an outbreak. By default, the model's own sizes of small and large
#'   outbreaks decide.
#' @param ... The settings of [solve()][solve.eg_model].
#' @return A [result][eg_results] with the `runs` and their `summary`, and any `log` and `incidence` as data frames. In
#'   a log, the vertices of an igraph graph have their numbers.
#' @examples
#' model <- eg_model(eg_poisson(6), eg_sir(eg_gamma(mean = 3, sd = 2), rate = 0.12))
#' runs <- simulate(model, nsim = 4, seed = 1, nodes = 2e4, initial = 10, log = TRUE)
#' runs$summary$final_size
#' head(runs$log)
#' @export
simulate.eg_model <- function(object, nsim = 1, seed = NULL, nodes = NULL, initial = 1, first_run = 0, until = NULL,
                              max_infections = NULL, log = FALSE, step = NULL, outbreak_size = NULL, ...) {
  request <- list(
    nodes = optional(one_count, nodes, "nodes"),
    initial = one_count(initial, "initial"),
    runs = one_count(nsim, "nsim"),
    first_run = one_count(first_run, "first_run", least = 0),
    until = optional(one_number, until, "until"),
    max_infections = optional(one_count, max_infections, "max_infections"),
    outbreak_size = optional(one_count, outbreak_size, "outbreak_size"),
    log = one_flag(log, "log"),
    step = optional(one_number, step, "step")
  )
  if (request$runs > 1e6) fail("`nsim` must be at most a million; go on from there with `first_run`")
  found <- engine("simulate", model = unclass(object), effort = effort(..., seed = seed), request = request)
  ensemble <- new_result(found$answer, "eg_ensemble")
  if (request$log) ensemble$log <- found$log
  if (!is.null(step)) ensemble$incidence <- found$incidence
  ensemble
}

#' Check a simulator
#'
#' This holds any simulator's log against the early phase of a model, and gives a verdict.
#'
#' @param model A model.
#' @param log A data frame with a row for each infection, the path of such a file, a result of
#'   [simulate()][simulate.eg_model] with its log, or a list of any of those.
#' @param nodes The number of people in each run.
#' @param false_alarm_rate The chance that a sound log fails any of the checks.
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
eg_validate <- function(model, log, nodes = NULL, false_alarm_rate = 0.01, time = NULL, run = NULL, infector = NULL,
                        infectee = NULL, group = NULL, layer = NULL, where = character(), ...) {
  columns <- list(time = time, run = run, infector = infector, infectee = infectee, group = group, layer = layer)
  request <- c(
    Map(function(column, name) optional(one_column, column, name), columns, names(columns)),
    list(
      nodes = optional(one_count, nodes, "nodes"),
      false_alarm_rate = one_number(false_alarm_rate, "false_alarm_rate"),
      conditions = each_text(where, "where")
    )
  )
  logs <- if (is.object(log) || is.matrix(log) || length(log) == 0) list(log) else as.list(log)
  names(logs) <- if (length(logs) == 1) "log" else paste0("log[[", seq_along(logs), "]]")
  logs <- Map(as_log, logs, names(logs))
  answer <- engine("validate", model = one_model(model), effort = effort(...), request = request, logs = logs)
  new_result(answer, "eg_report")
}

as_log <- function(log, name) {
  if (inherits(log, "eg_ensemble")) log <- log[["log"]] %||% fail("`", name, "` has no log; simulate with `log = TRUE`")
  as_document(log, name)
}
