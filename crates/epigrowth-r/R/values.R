# Numbers that other packages keep in classes of their own, and lengths of time.

# A vector that base R understands, in which any length of time is a difftime.
unwrapped <- function(values, name) {
  if (inherits(values, "integer64")) {
    needs("bit64")
    digits <- as.character(values)
    numbers <- stats::setNames(as.double(digits), names(values))
    # A double cannot hold every id.
    if (all(abs(numbers) < 2^53, na.rm = TRUE)) numbers else digits
  } else if (inherits(values, c("Period", "Duration", "Interval"))) {
    needs("lubridate")
    as.difftime(lubridate::time_length(values, "day"), units = "days")
  } else if (inherits(values, "units")) {
    fail("`", name, "` has units; give it plain numbers, with times in the model's unit")
  } else if (inherits(values, "rvar")) {
    fail("`", name, "` is an rvar; give it to eg_sweep() or eg_fit() by its key, as in draws = list(calibrate.r0 = x)")
  } else {
    values
  }
}

is_duration <- function(values) inherits(values, "difftime")

# A list in which each difftime has become a number, in the unit of the model.
in_unit <- function(values, model) {
  delayedAssign("unit", run_job("days_in_unit", NULL, model))
  converted <- function(value) {
    if (is_duration(value)) {
      return(as.double(value, units = "days") / unit)
    }
    if (is.list(value)) value[] <- lapply(value, converted)
    value
  }
  converted(values)
}
