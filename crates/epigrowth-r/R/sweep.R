#' Solve a model many times
#'
#' This solves a model at every combination of the values in `vary`, for each row of `draws`. A row that fails has `NA`
#' for its results and says why in the column `error`, and does not stop the others.
#'
#' @param model A model.
#' @param vary A list of values by their keys, such as `list(network.mean = 2:10)`. The last key changes fastest. The
#'   values may be a list of parts, such as networks.
#' @param draws A data frame, draws from the package posterior, or the path of a file. A column whose name is a key sets
#'   that key, and any other is only copied.
#' @param only The results to find, such as `"network.r0"`. It may name `"peak.time"` and `"peak.incidence"`,
#'   which are with any intervention, and `"baseline.peak.time"` and `"baseline.peak.incidence"`, which are without.
#' @param critical A key whose value at R0 = 1 is wanted in each row.
#' @param initial_share The share of first cases, for the results of a peak.
#' @param ... The settings of [solve()][solve.eg_model].
#' @return A data frame, whose notes are in its attribute `"notes"`. `summary()` gives the mean and the quantiles of
#'   each column, and [plot()][eg_results] draws it.
#' @examples
#' model <- eg_model(eg_poisson(6), eg_sir(eg_gamma(mean = 3, sd = 2)), calibrate = list(doubling_time = 3))
#' eg_sweep(model, list(network.mean = c(3, 6, 12)), only = "network.r0")
#' summary(eg_sweep(model, draws = data.frame(profile.period.mean = runif(200, 2, 4)), only = "network.r0"))
#' @export
eg_sweep <- function(model, vary = list(), draws = NULL, only = character(), critical = NULL, initial_share = 1e-4,
                     ...) {
  if (!is.list(vary) || length(vary) > 0 && (is.null(names(vary)) || any(names(vary) == ""))) {
    fail("`vary` must be a list of values by their keys, such as list(network.mean = 2:10)")
  }
  if (is.character(draws)) draws <- engine("read_draws", file = one_path(draws, "draws"))
  if (!is.null(draws)) draws <- as_draws(draws)
  request <- list(
    vary = Map(as_axis, vary, names(vary)),
    draws = Map(as_inputs, as.list(draws), names(draws)),
    only = each_text(only, "only"),
    critical = optional(one_text, critical, "critical"),
    initial_share = one_number(initial_share, "initial_share")
  )
  question <- list(model = one_model(model), effort = effort(...), request = request)
  found <- engine("sweep", model = question$model, effort = question$effort, request = request)

  rows <- length(found$results[[1]])
  error <- replace(rep(NA_character_, rows), found$failed, found$errors)
  columns <- c(input_columns(request$vary, draws, rows), found$results, list(error = error))
  question$columns <- c(found$inputs, found$outputs)
  structure(list2DF(columns), notes = as_notes(found$notes), question = question, class = c("eg_sweep", "data.frame"))
}

as_axis <- function(values, key) {
  if (length(values) == 0 || is.atomic(values) && anyNA(values)) {
    fail("`vary$", key, "` is empty or has an NA; give it some values")
  }
  as_inputs(if (inherits(values, "eg_part")) list(values) else values, key)
}

# Numbers, text, or parts by their labels.
as_inputs <- function(values, key) {
  if (is.numeric(values)) {
    return(as.double(values))
  }
  if (!is.list(values)) {
    return(enc2utf8(if (is.logical(values)) tolower(values) else as_text(values)))
  }
  parts <- lapply(unname(values), as_tree, strsplit(key, ".", fixed = TRUE)[[1]])
  stats::setNames(parts, enc2utf8(names(values) %||% vapply(parts, as_code, "")))
}

# Each draw has a row for each point of the grid.
input_columns <- function(axes, draws, rows) {
  repeats <- rev(cumprod(rev(c(lengths(axes), 1))))
  column <- function(values, each) rep(if (is.list(values)) names(values) else values, each = each, length.out = rows)
  c(lapply(as.list(draws), rep, each = repeats[1]), Map(column, axes, repeats[-1]))
}

# Asks the library about the rows of a sweep as they stand.
about_sweep <- function(command, sweep) {
  question <- attr(sweep, "question")
  numbers <- function(column) if (is.numeric(column)) as.double(column) else rep(NA_real_, length(column))
  columns <- lapply(unname(as.list(sweep)[question$columns]), numbers)
  engine(command, model = question$model, effort = question$effort, request = question$request, columns = columns)
}

#' @export
`[.eg_sweep` <- function(x, ...) as.data.frame(x)[...]

#' @export
as.data.frame.eg_sweep <- function(x, ...) list2DF(as.list(unclass(x))[seq_along(x)])

#' @export
print.eg_sweep <- function(x, ...) {
  shown <- as.data.frame(x)
  print(if (all(is.na(shown[["error"]]))) shown[names(shown) != "error"] else shown, ...)
  print_notes(attr(x, "notes"))
  invisible(x)
}

#' @export
summary.eg_sweep <- function(object, ...) about_sweep("summarise_sweep", object)$json$columns
