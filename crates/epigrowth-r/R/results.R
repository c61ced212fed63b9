#' Results
#'
#' A result is a list with the names of the command's JSON, so `solve(model)$network$r0` is one number. A value that
#' does not exist is `NA`, and one of the result's `notes` says why.
#'
#' * `print()` shows what the command would, with the notes.
#' * `summary()` gives the main numbers, a row for each. A place that could not be fitted has one, with its `error`.
#' * `as.data.frame()` gives tidy columns, ready for ggplot2: the rows of a curve, the bins of intervals, the runs of a
#'   simulation or the checks of a log. For any other result, it is the summary. With priors or draws, a curve
#'   and intervals also have each column after `median.`, `lower.` and `upper.`.
#' * `plot()` draws the command's figure, on the current device or in a file.
#'
#' @param x,object A result.
#' @param file If given, the figure is written there, as SVG, PNG or PDF by the end of its name.
#' @param title,x_label,y_label What to write in place of the figure's own.
#' @param force Whether to replace a `file` that is not one of epigrowth's plots.
#' @param log_scale Whether the plot of a curve has log scales.
#' @param ... Not used.
#' @return `summary()` and `as.data.frame()` give data frames. The others give `x`, invisibly.
#' @examples
#' solution <- solve(eg_model(eg_poisson(6), eg_sir(eg_gamma(mean = 3, sd = 2), rate = 0.12)))
#' summary(solution)
#' plot(solution, title = "A first model")
#' @name eg_results
NULL

new_result <- function(answer, class) {
  values <- answer$json
  values$notes <- as_notes(values$notes)
  structure(values, text = answer$text, figure = answer$figure, class = c(class, "eg_result"))
}

as_notes <- function(notes) if (length(notes) > 0) notes else data.frame(code = character(), message = character())

print_notes <- function(notes) {
  bullets <- lapply(notes$message, strwrap, width = 80, initial = "- ", prefix = "  ")
  if (length(bullets) > 0) cat("", "Notes", unlist(bullets), sep = "\n")
}

#' @rdname eg_results
#' @export
print.eg_result <- function(x, ...) {
  cat(attr(x, "text"))
  invisible(x)
}

#' @rdname eg_results
#' @export
summary.eg_result <- function(object, ...) numbers_in(unclass(object))

#' @export
summary.eg_fit <- function(object, ...) by_series(object, numbers_in)

# The rows that `summarise` makes of a result, or of each of its places.
by_series <- function(object, summarise) {
  if (is.null(object[["series"]])) {
    return(summarise(unclass(object)))
  }
  of_series <- function(series) {
    data.frame(series = series$name, if (is.null(series[["error"]])) summarise(series) else series["error"])
  }
  rows <- stacked(lapply(object[["series"]], of_series))
  rows[order(names(rows) == "error")]
}

#' @export
summary.eg_report <- function(object, ...) as.data.frame(object)

#' @export
summary.eg_intervals <- function(object, ...) {
  middles <- (object$bins$from + object$bins$to) / 2
  means <- vapply(object$bins[c("contact", "generation")], stats::weighted.mean, 0, x = middles)
  data.frame(interval = names(means), mean_of_bins = unname(means))
}

#' @rdname eg_results
#' @export
as.data.frame.eg_result <- function(x, ...) summary(x)

#' @export
as.data.frame.eg_ensemble <- function(x, ...) x$runs

#' @export
as.data.frame.eg_intervals <- function(x, ...) with_sides(x, interval_rows, c("from", "to", "interval"))

interval_rows <- function(x) {
  of_interval <- function(name) data.frame(x$bins[c("from", "to")], interval = name, probability = x$bins[[name]])
  stacked(lapply(c("contact", "generation"), of_interval))
}

#' @export
as.data.frame.eg_curve <- function(x, ...) with_sides(x, curve_rows, c("scenario", "group", "time", "date"))

# The data frame that `rows_of` makes of a result, with the columns of any median and bounds beside its own. Those
# share its `labels`.
with_sides <- function(result, rows_of, labels) {
  of_side <- function(side) {
    rows <- rows_of(result[[side]])
    rows <- rows[setdiff(names(rows), labels)]
    stats::setNames(rows, paste(side, names(rows), sep = "."))
  }
  do.call(cbind, c(list(rows_of(result)), lapply(intersect(c("median", "lower", "upper"), names(result)), of_side)))
}

curve_rows <- function(x) {
  of_scenario <- function(curve, scenario) {
    rows <- curve$rows
    of_group <- function(group, prefix) {
      own <- function(keys) stats::setNames(rows[sprintf("%s%s", prefix, keys)], keys)
      overall <- grep("^(reproduction_number$|layers[.]|standard_error[.])", names(rows), value = TRUE)
      keys <- intersect(c("date", if (prefix == "") overall), names(rows))
      outcomes <- own(grep("^outcomes[.]", names(rows), value = TRUE))
      shares <- own(c("incidence", "cumulative"))
      list2DF(c(data.frame(scenario = scenario, group = group, time = rows$time), shares, rows[keys], outcomes))
    }
    groups <- names(curve[["groups"]])
    stacked(Map(of_group, c("everyone", groups), c("", sprintf("groups.%s.", groups))))
  }
  curves <- if (is.null(x[["baseline"]])) list(baseline = x) else list(baseline = x[["baseline"]], intervention = x)
  curves <- c(curves, x[["scenarios"]])
  stacked(Map(of_scenario, curves, names(curves)))
}

#' @export
as.data.frame.eg_report <- function(x, ...) {
  of_part <- function(checks, block, part) if (length(checks) > 0) data.frame(block = block, part = part, checks)
  of_block <- function(block) Map(of_part, x[[block]], block, names(x[[block]]))
  stacked(c(list(of_part(x$checks, "", NA_character_)), of_block("layers"), of_block("groups")))
}

#' @rdname eg_results
#' @export
plot.eg_result <- function(x, file = NULL, title = NULL, x_label = NULL, y_label = NULL, force = FALSE,
                           log_scale = FALSE, ...) {
  question <- attr(x, "question")
  figure <- if (inherits(x, "eg_sweep")) about_sweep("plot_sweep", x) else attr(x, "figure")
  figure <- figure %||% engine("solve", question$request, question$model)$figure
  words <- list(title = title, x_label = x_label, y_label = y_label)
  request <- c(list(figure = figure), as_request(words), log_scale = isTRUE(log_scale))
  if (is.null(file)) {
    image <- engine("pixels", request)
    show_image(readBin(image$pixels, "integer", length(image$pixels) / 4, endian = "little"), image$width)
  } else {
    path <- one_path(file, "file")
    contents <- engine("render", list(svg = engine("svg", request), file = path))
    engine("write_plot", c(list(file = path, contents = contents), as_request(list(force = force))))
  }
  invisible(x)
}

#' @export
plot.eg_sweep <- function(x, ...) plot.eg_result(x, ...)

show_image <- function(pixels, width) {
  height <- length(pixels) / width
  margins <- graphics::par(mar = rep(0, 4))
  on.exit(graphics::par(margins))
  graphics::plot.new()
  graphics::plot.window(c(0, width), c(0, height), xaxs = "i", yaxs = "i", asp = 1)
  graphics::rasterImage(structure(pixels, dim = c(height, width), class = "nativeRaster"), 0, 0, width, height)
}
