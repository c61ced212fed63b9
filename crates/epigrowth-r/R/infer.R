#' Fit a whole epidemic
#'
#' This turns a model's `priors` into a posterior, given counts of its outcomes. Any `draws` argument takes the result,
#' so that `eg_curve(model, draws = posterior)` gives each scenario an interval. Where the posterior cannot be vouched
#' for, there is an error of class `epigrowth_out_of_reach`.
#'
#' @inheritParams eg_fit
#' @param model A model that has [priors][eg_priors].
#' @param counts A data frame or the path of a file, or a list of those. They are read as for [eg_fit()].
#' @param observe The column that counts each outcome, as `c(deaths = "died", admissions.occupancy = "beds")`. A name
#'   may go on with a group, and with `cumulative`. By default, columns are matched by name.
#' @param from,to The first and the last time to use.
#' @param ahead How many steps to forecast.
#' @param family By default, misses may run together in time. `"negative-binomial"` and `"poisson"` take them as
#'   independent.
#' @param time,by The column of times, and the one that names the group of each row.
#' @param ending Whether a weekly count is for the days up to its date, and not for those from it on.
#' @param plain Whether to fit every count as it stands.
#' @param draw_count How many draws to make, which is 1,000 by default.
#' @param x A result of `eg_infer()`.
#' @param file The path of a CSV file.
#' @param force Whether to replace a `file` that is not such a table of draws.
#' @return A [result][eg_results], with the `estimates` of each key, the `diagnostics`, and the `draws` as a data frame,
#'   in which a date is a time since the model's start. `summary()` gives the estimates, `as.data.frame()` the counts
#'   with their predictive intervals, and `posterior::as_draws()` the draws.
#' @examples
#' model <- eg_model(
#'   profile = eg_sir(eg_exponential(mean = 4)), population = 1e6, initial = list(people = 20),
#'   priors = list(calibrate.r0 = eg_lognormal(mean = 2.5, sd = 1))
#' )
#' counts <- data.frame(day = 0:9, infections = c(9, 16, 17, 26, 27, 42, 49, 70, 81, 112))
#' posterior <- eg_infer(model, counts, counted = "new")
#' summary(posterior)
#' eg_curve(model, draws = posterior, draw_count = 100)$median$final_size
#' @export
eg_infer <- function(model, counts, observe = NULL, from = NULL, to = NULL, ahead, family, time, by, where, counted,
                     date_order, column_unit, gaps, ending, plain, draw_count, level, ...) {
  request <- as_request(given(c("model", "counts", "observe", "from", "to")))
  request <- nested(request, "reading", c("time", "by", "where", "counted", "date_order", "column_unit"))
  tables <- if (is.data.frame(counts) || is.matrix(counts)) list(counts) else as.list(counts)
  labels <- if (length(tables) == 1) "counts" else paste0("counts[[", seq_along(tables), "]]")
  request$counts <- unname(Map(as_document, tables, labels))
  if (!is.null(names(observe))) observe <- paste0(names(observe), "=", unlist(observe))
  request$observe <- optional(as_plain, observe, "observe")
  request <- c(request, list(from = optional(one_time, from, "from"), to = optional(one_time, to, "to")), effort(...))
  answer <- engine("infer", request, one_model(model))
  posterior <- new_result(answer, "eg_posterior")
  posterior$draws <- as_data_frame(answer$draws)
  structure(posterior, frame = timed_frame(answer$frame), inputs = as_data_frame(answer$inputs), csv = answer$csv)
}

#' @rdname eg_infer
#' @export
eg_write_draws <- function(x, file, force = FALSE) {
  if (!inherits(x, "eg_posterior")) fail("`x` must be a result of eg_infer(), but it is ", described(x))
  request <- c(list(file = one_path(file, "file"), contents = attr(x, "csv")), as_request(list(force = force)))
  engine("write_draws", request)
  invisible(file)
}

#' @export
as.data.frame.eg_posterior <- function(x, ...) attr(x, "frame")

#' @export
summary.eg_posterior <- function(object, ...) {
  of_key <- function(estimate, key) data.frame(key = key, Filter(is.numeric, estimate))
  stacked(Map(of_key, object$estimates, names(object$estimates)))
}

#' @exportS3Method posterior::as_draws
as_draws.eg_posterior <- function(x, ...) posterior::as_draws_df(x$draws) # nolint: object_name_linter.
