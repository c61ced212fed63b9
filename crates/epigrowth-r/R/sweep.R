#' Solve a model many times
#'
#' This solves a model at every combination of the values in `vary`, for each row of `draws`. A row that fails has `NA`
#' for its results and says why in the column `error`, and does not stop the others.
#'
#' @param model A model.
#' @param vary A list of values by their keys, such as `list(network.mean = 2:10)`. The last key changes fastest. The
#'   values may be a list of parts, such as networks.
#' @param draws A data frame, draws from the package posterior or coda, a list of rvars, or the path of a file. A column
#'   whose name is a key sets that key, and any other is only copied.
#' @param only The results to find, such as `"network.r0"`. It may name those of a curve, such as `"peak.time"`,
#'   `"final_size"` and `"outcomes.deaths.total"`. After `"baseline."` they are without any measures.
#' @param critical A key whose value at R0 = 1 is wanted in each row.
#' @param initial_share The share of first cases in a curve: by default the model's own, or else 1e-4.
#' @param limit Another result for the critical value to hold, as for [eg_critical()].
#' @param until The time or the date at which a curve ends, if its imports never do.
#' @param ... The settings of [solve()][solve.eg_model].
#' @return A data frame, whose notes are in its attribute `"notes"`. `summary()` gives the mean and the quantiles of
#'   each column, and [plot()][eg_results] draws it.
#' @examples
#' model <- eg_model(eg_poisson(6), eg_sir(eg_gamma(mean = 3, sd = 2)), calibrate = list(doubling_time = 3))
#' eg_sweep(model, list(network.mean = c(3, 6, 12)), only = "network.r0")
#' summary(eg_sweep(model, draws = data.frame(profile.period.mean = runif(200, 2, 4)), only = "network.r0"))
#' @export
eg_sweep <- function(model, vary = list(), draws = NULL, only, critical, initial_share, limit = NULL, until, ...) {
  if (!is.list(vary) || length(vary) > 0 && (is.null(names(vary)) || any(names(vary) == ""))) {
    fail("`vary` must be a list of values by their keys, such as list(network.mean = 2:10)")
  }
  is_drawn <- vapply(vary, inherits, TRUE, "rvar") & is.null(draws)
  if (any(is_drawn)) draws <- vary[is_drawn]
  vary <- vary[!is_drawn]
  if (is.character(draws)) draws <- as_data_frame(engine("read_draws", as_document(draws, "draws")))
  request <- c(as_request(given(c("model", "vary", "draws", "limit"))), limit = as_limit(limit), effort(...))
  request$vary <- axes <- in_unit(Map(as_axis, vary, names(vary)), one_model(model))
  if (!is.null(draws)) {
    draws <- draws_frame(draws, one_model(model))
    parts <- Filter(is.list, as.list(draws))
    request$parts <- Map(as_axis, parts, names(parts))
    request$draws <- as_document(replace(draws, names(parts), ""), "draws")
  }
  found <- engine("sweep", request, one_model(model))
  results <- as_data_frame(found$results)
  inputs <- stats::setNames(input_columns(axes, draws, nrow(results)), found$inputs)
  for (key in names(Filter(is_date, vary))) inputs[[key]] <- as.Date(inputs[[key]])
  structure(list2DF(c(inputs, results)),
    notes = as_notes(found$notes), question = list(model = unclass(model), request = request),
    class = c("eg_sweep", "data.frame")
  )
}

# Numbers, text, or parts with their labels.
as_axis <- function(values, key) {
  values <- unwrapped(values, paste0("vary$", key))
  if (length(values) == 0 || is.atomic(values) && anyNA(values)) {
    fail("`vary$", key, "` is empty or has an NA; give it some values")
  }
  if (!is.list(values)) {
    return(if (is.logical(values)) tolower(values) else as_plain(values, paste0("vary$", key)))
  }
  if (inherits(values, "eg_part")) values <- list(values)
  parts <- lapply(unname(values), as_tree, strsplit(key, ".", fixed = TRUE)[[1]])
  labels <- make.unique(enc2utf8(names(values) %||% vapply(parts, as_code, "")), sep = " #")
  Map(function(value, label) list(label = label, value = value), parts, labels)
}

# Each draw has a row for each point of the grid.
input_columns <- function(axes, draws, rows) {
  repeats <- rev(cumprod(rev(c(lengths(axes), 1))))
  labels <- function(values) if (is.list(values)) vapply(values, `[[`, "", "label") else values
  column <- function(values, each) rep(labels(values), each = each, length.out = rows)
  c(lapply(as.list(draws), rep, each = repeats[1]), Map(column, axes, repeats[-1]))
}

# Asks the library about the rows of a sweep as they stand.
about_sweep <- function(command, sweep) {
  question <- attr(sweep, "question")
  cells <- function(column) if (is.numeric(column)) as.double(column) else as.character(column)
  columns <- lapply(as.data.frame(sweep), cells)
  engine(command, c(question$request, list(columns = columns)), question$model)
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
