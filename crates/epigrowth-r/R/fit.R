#' From case counts to R0
#'
#' This fits exponential growth to counts of cases. With a model, it also gives the R0 at which that model grows as they
#' do. Unless `from` or `to` is given, the rate is that at the start of the first wave.
#'
#' @param dates The time of each count: `Date`, `POSIXct`, numbers or text. With no `counts`, each date is one case. It
#'   may instead be the counts themselves, labelled by their times as from `table()` or `tapply()`, or as a `ts`, or one
#'   for each unit of time; or an object from the package incidence, a data frame, or the path of a file.
#' @param counts The cases at each time. An `NA` is no report.
#' @param model A model, whose infectivity is then set by the fit.
#' @param draws,draw_count Draws of the model's keys, as for [solve()][solve.eg_model], whose uncertainty is added. By
#'   default they are from any priors.
#' @param critical,limit A key whose critical value is wanted with its interval, as for [eg_critical()].
#' @param from,to The first and the last time to fit.
#' @param time,count,by The columns of times and of counts, and one whose values are each fitted by themselves.
#' @param where Conditions that rows must meet, such as `"country=France"`.
#' @param counted What the rows stand for: `"new"`, `"cumulative"`, `"rows"` or `"since-last"`.
#' @param date_order `"day-first"` or `"month-first"`, for dates such as 3/4/2020.
#' @param column_unit The unit of times that are plain numbers.
#' @param time_unit The unit of the results, if there is no model to give it.
#' @param sum_over How many units of time to sum the counts over.
#' @param family `"negative-binomial"`, the default, or `"poisson"`.
#' @param weekday Whether each day of the week has its own level, even if the counts show no weekly rhythm.
#' @param plain Whether to fit exactly the counts of the window, with no allowance for weekdays, backlogs or late
#'   reports.
#' @param gaps What a time with no row stands for: `"zero"` or `"missing"`.
#' @param level The chance that an interval covers the truth, which is 0.95 by default.
#' @param ... The settings of [solve()][solve.eg_model].
#' @return A [result][eg_results], with the `growth_rate`, and with a model its `r0`. With `by`, it has a list of such
#'   `series`.
#' @examples
#' set.seed(1)
#' dates <- as.Date("2020-03-01") + 0:29
#' counts <- rpois(30, 5 * exp(0.15 * 0:29))
#' model <- eg_model(profile = eg_time_varying(eg_gamma(mean = 5, sd = 2)))
#' fit <- eg_fit(dates, counts, model = model)
#' fit$homogeneous$r0
#' as.data.frame(fit)
#' @export
eg_fit <- function(dates, counts = NULL, model = NULL, draws = NULL, from = NULL, to = NULL, time, count, by, where,
                   counted, date_order, column_unit, time_unit = NULL, sum_over, family, weekday, level, plain, gaps,
                   critical, limit = NULL, draw_count, ...) {
  if (!missing(counts)) some_counts(counts)
  options <- given(c("dates", "counts", "model", "draws", "from", "to", "time_unit", "limit"))
  options$limit <- as_limit(limit)
  new_result(about_counts("fit", dates, counts, model, draws, from, to, time_unit, options, effort(...)), "eg_fit")
}

some_counts <- function(counts) {
  if (length(counts) == 0) fail("`counts` is ", described(counts), "; give it, or leave it out")
}

# What a command answers about some counts. Its `options` are those that the library checks.
about_counts <- function(command, dates, counts, model, draws, from, to, time_unit, options, effort, delay = NULL) {
  table <- as_counts(unwrapped(dates, "dates"), unwrapped(counts, "counts"), options[["counted"]])
  if (!is.null(counts) && is.numeric(options[["imported"]])) {
    if (length(options$imported) != length(counts)) fail("`imported` must have one number for each of `counts`")
    table$rows$imported <- as.vector(options$imported)
    options$imported <- "imported"
  }
  request <- as_request(options)
  for (known in setdiff(names(table), "rows")) request[[known]] <- request[[known]] %||% table[[known]]
  request <- c(request, list(from = optional(one_time, from, "from"), to = optional(one_time, to, "to")), effort)
  reading <- c("time", "count", "imported", "by", "where", "counted", "date_order", "column_unit")
  request <- nested(request, "reading", reading)
  request$has_model <- !is.null(model)
  model <- optional(one_model, model, "model")
  if (!is.null(time_unit)) model$overrides <- c(model$overrides, list(time_unit = one_text(time_unit, "time_unit")))
  if (!is.null(delay)) model$overrides <- c(model$overrides, list(delay = as_tree(delay, "delay")))
  request$counts <- as_document(table$rows, "dates")
  engine(command, with_drawing(request, draws, model), model)
}

# A midnight, in its own zone, is a date.
one_time <- function(value, name) {
  if (is_duration(unwrapped(value, name))) fail("`", name, "` is a length of time; give it as a date or a plain number")
  if (is.numeric(value)) {
    return(as_plain(value, name))
  }
  has_time <- inherits(value, "POSIXt") && any(format(value, "%T") != "00:00:00", na.rm = TRUE)
  one_text(if (has_time) format(value, "%FT%T%z") else as.character(value), name)
}
