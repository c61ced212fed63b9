# Counts of cases, in the forms that R and its packages have them.

# The `rows` to read, with whatever is already known of their columns.
as_counts <- function(dates, counts, counted) {
  if (inherits(dates, "incidence")) {
    return(c(of_groups(dates$dates, dates$counts), counted = if (isTRUE(dates$cumulative)) "cumulative" else "new"))
  }
  if (is.data.frame(dates) || is_one_path(dates)) {
    if (!is.null(counts)) fail("`dates` is a whole table, so leave `counts` out; name its column with `count`")
    return(list(rows = dates))
  }
  if (length(dates) == 0) fail("`dates` is ", described(dates), "; give the time of each count")
  if (is_duration(dates)) of_durations(dates, counts) else of_times(dates, counts, counted)
}

is_one_path <- function(value) is.character(value) && length(value) == 1

of_durations <- function(times, counts) {
  c(of_times(as.double(times, units = "days"), counts, "rows"), column_unit = "day")
}

of_times <- function(dates, counts, counted) {
  if (is.null(counts)) of_one_vector(dates, counted) else of_vectors(dates, counts)
}

of_one_vector <- function(values, counted) {
  if (is.table(values)) {
    # Unlike xtabs(), table() only counts cases, and leaves out the times that have none.
    c(of_groups(labels_of(values), values), if (!inherits(values, "xtabs")) list(counted = "new", gaps = "zero"))
  } else if (!is.numeric(values) || identical(counted, "rows")) {
    list(rows = data.frame(time = values), time = "time", counted = "rows")
  } else if (inherits(values, c("ts", "zoo"))) {
    of_series(values)
  } else {
    of_groups(labels_of(values) %||% steps(values, counted), values)
  }
}

of_vectors <- function(dates, counts) {
  if (!is.numeric(counts) && !is.character(counts)) fail("`counts` is ", described(counts), "; make it numbers")
  if (length(dates) != length(counts)) {
    fail("`dates` has ", length(dates), " values and `counts` has ", length(counts), "; give one count for each date")
  }
  places <- match(as.character(dates), labels_of(counts))
  if (!anyNA(places) && !anyDuplicated(places)) counts <- counts[places]
  list(rows = data.frame(time = dates, cases = as.vector(counts)), time = "time", count = "cases")
}

# A column of counts for each group. They are added up, unless `by = "group"` asks for each.
of_groups <- function(times, counts) {
  groups <- if (is.matrix(counts)) colnames(counts) %||% seq_len(ncol(counts)) else "all"
  rows <- data.frame(time = rep(times, length(groups)), group = rep(groups, each = length(times)))
  list(rows = cbind(rows, cases = as.vector(counts)), time = "time", count = "cases")
}

# A ts with several counts in each cycle says by their number how long each is.
of_series <- function(series) {
  if (inherits(series, "zoo")) needs("zoo")
  if (inherits(series, "zoo") || stats::frequency(series) <= 1) {
    return(of_groups(c(stats::time(series)), series))
  }
  units <- c("7" = "day", "12" = "month", "24" = "hour", "52" = "week", "365" = "day")
  unit <- unname(units[as.character(round(stats::frequency(series)))])
  if (is.na(unit)) fail("`dates` is a ts whose frequency names no unit of time; give its dates beside its counts")
  c(of_groups(seq_len(NROW(series)), series), column_unit = unit)
}

# Bare counts are one unit of time apart. The times of single cases would have fractions, or mostly repeat.
steps <- function(counts, counted) {
  known <- counts[!is.na(counts)]
  could_be_times <- any(known != round(known)) || 3 * length(unique(known)) < length(known)
  if (is.null(counted) && could_be_times) {
    fail(
      "`dates` could be counts, or the times of single cases; ",
      "say which, with `counted = \"new\"` or `counted = \"rows\"`"
    )
  }
  seq_len(NROW(counts))
}
