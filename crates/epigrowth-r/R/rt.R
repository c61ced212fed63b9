#' The growth rate and R over time
#'
#' This follows the growth rate of case counts through time, and with a model, R. The counts themselves choose how
#' smooth those are. It allows for overdispersion, weekdays, batches, backlogs and last counts that are incomplete.
#'
#' @inheritParams eg_fit
#' @param model The model whose R is wanted. Its infectivity is set by the counts.
#' @param from,to The first and the last time to use.
#' @param delay The time from an infection to its count, such as `eg_gamma(mean = 8, sd = 4)`. R is then by date of
#'   infection.
#' @param imported The column of those among the counts who were infected elsewhere, or their numbers beside `counts`.
#' @param ahead How many steps to forecast.
#' @param cori If given, the method of EpiEstim is used instead, on windows of this many steps.
#' @param sort The order of the places of `by`: `"file"`, `"growth"`, `"probability"`, `"cases"` or `"name"`.
#' @param plain Whether to fit every count as it stands.
#' @return A [result][eg_results], with the `latest` values, the `rows` and any `forecast`. With `by`, it has a list of
#'   such `series`. `as.data.frame()` gives the rows and then the forecast, and `summary()` the latest values.
#' @examples
#' set.seed(1)
#' dates <- as.Date("2020-03-01") + 0:59
#' counts <- rpois(60, 200 * exp(sin(0:59 / 15)))
#' model <- eg_model(profile = eg_time_varying(eg_gamma(mean = 5, sd = 2)))
#' rt <- eg_rt(dates, counts, model = model, ahead = 7)
#' rt$latest$reproduction_number
#' tail(as.data.frame(rt))
#' @export
eg_rt <- function(dates, counts = NULL, model = NULL, delay = NULL, imported, ahead, cori, draws = NULL, from = NULL,
                  to = NULL, time, count, by, sort, where, counted, date_order, column_unit, time_unit = NULL, level,
                  plain, gaps, draw_count, ...) {
  if (!missing(counts)) some_counts(counts)
  options <- given(c("dates", "counts", "model", "delay", "draws", "from", "to", "time_unit"))
  answer <- about_counts("rt", dates, counts, model, draws, from, to, time_unit, options, effort(...), delay)
  structure(new_result(answer, "eg_rt"), frame = timed_frame(answer$frame))
}

# A table from the library, whose column `time` may have dates.
timed_frame <- function(columns) {
  frame <- as_data_frame(columns)
  if (is.character(frame$time)) frame$time <- as_times(frame$time)
  frame
}

# Dates, unless some have a time of day.
as_times <- function(texts) {
  has_time <- grepl("T", texts, fixed = TRUE)
  if (!any(has_time)) {
    return(as.Date(texts))
  }
  as.POSIXct(paste0(texts, ifelse(has_time, "", "T00:00:00")), format = "%FT%T", tz = "UTC")
}

#' @export
as.data.frame.eg_rt <- function(x, ...) attr(x, "frame")

#' @export
summary.eg_rt <- function(object, ...) by_series(object, function(series) numbers_in(series$latest))
