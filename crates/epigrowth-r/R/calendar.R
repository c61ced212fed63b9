#' Measures on dates, and what follows infection
#'
#' `eg_measure()` is an entry of a model's `schedule`, and `eg_outcome()` is one of its `outcomes`, such as admissions
#' or deaths. [eg_curve()] and [simulate()][simulate.eg_model] follow them.
#'
#' @param name What it is called in results and overrides, as in `schedule.lockdown.from`.
#' @param from,until The measure holds from the first up to but not including the second. Each is a time, or in a model
#'   with a `start`, a `Date`. By default it holds from time 0 for good.
#' @param start Another name for `from`.
#' @param strength What multiplies the hazard: a number, numbers by layer, or a data frame with a column of dates and
#'   one for each layer or for all.
#' @param vaccination A list with the `coverage` and `efficacy` of a vaccine, which is rolled out evenly between the two
#'   times.
#' @param isolation A list with a `delay` and a `coverage`, and perhaps `after` and `except`.
#' @param active `FALSE` leaves the measure out.
#' @param probability The share of cases who have the outcome: a number, numbers by group, or a data frame with a row
#'   for each group or age. It is 1 by default.
#' @param delay,stay The [delay][eg_delays] from infection to the outcome, and how long it then lasts.
#' @param capacity A number of people, at which a plot draws a line.
#' @return A part of a [model][eg_model].
#' @examples
#' model <- eg_model(
#'   profile = eg_sir(eg_gamma(mean = 5, sd = 2), rate = 0.4),
#'   population = 1e6, start = as.Date("2020-02-01"),
#'   schedule = list(eg_measure("lockdown", from = as.Date("2020-02-25"), strength = 0.3)),
#'   outcomes = list(eg_outcome("admissions", 0.03, eg_gamma(mean = 9, sd = 4), stay = eg_exponential(mean = 8)))
#' )
#' eg_curve(model)$outcomes$admissions$peak_occupancy
#' eg_critical(model, "schedule.lockdown.from", limit = c(outcomes.admissions.peak_occupancy.people = 1000))$date
#' @export
eg_measure <- function(name, from, until, strength, vaccination, isolation, active, start) {
  keys <- given()
  if (!missing(start) && !missing(from)) fail("`start` is another name for `from`; give one of them")
  names(keys)[names(keys) == "start"] <- "from"
  part(NULL, keys)
}

#' @rdname eg_measure
#' @export
eg_outcome <- function(name, probability, delay, stay, capacity) {
  keys <- given()
  # Even one number with a name is for that group alone.
  if (!missing(probability) && is.numeric(probability) && !is.null(names(probability))) {
    keys$probability <- as.list(probability)
  }
  part(NULL, keys)
}

is_date <- function(values) inherits(values, c("Date", "POSIXt"))

# Dates as a model file has them, with any time of day.
as_date_text <- function(values) sub(" 00:00:00$", "", format(values, if (inherits(values, "Date")) "%F" else "%F %T"))

# A result in which each date is a Date.
with_dates <- function(values) {
  for (place in seq_along(values)) {
    value <- values[[place]]
    if (is.list(value)) {
      values[[place]] <- with_dates(value)
    } else if (is.character(value) && isTRUE(names(values)[place] %in% c("date", "start"))) {
      values[[place]] <- as.Date(value)
    }
  }
  values
}

# A limit such as c(final_size = 0.1), as the library reads it.
as_limit <- function(limit) {
  if (is.null(limit) || is.null(names(limit))) {
    return(optional(one_text, limit, "limit"))
  }
  if (length(limit) != 1) fail("`limit` is for one result, as in c(outcomes.deaths.total = 20000)")
  paste0(names(limit), "=", as_plain(limit[[1]], "limit"))
}
