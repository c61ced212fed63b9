#' A model
#'
#' A model is an infection, and the way that people mix. The arguments are the tables of a model file, and all but
#' `profile` may be left out. With no `network` and no `layers`, every contact is with a new person.
#'
#' A model is a plain list, so it can be saved with [saveRDS()] or sent to a cluster. It holds any data frame that it
#' was given, and the path of any file.
#'
#' @param network A [distribution of degrees][eg_networks], a `table()` of degrees, or a graph.
#' @param profile A [profile of infectivity][eg_profiles].
#' @param groups A list of [eg_group()], their sizes by name, a data frame with a name and a size in each row, what
#'   `socialmixr::contact_matrix()` returns, the path of a file, or an [eg_census()].
#' @param layers A list of [layers][eg_layers].
#' @param calibrate What was observed, which the profile is scaled to meet: one of `r0`, `growth_rate`, `doubling_time`
#'   and `transmissibility`, and perhaps `generation_time`.
#' @param intervention What acts on the calibrated model: a list that may have a `strength`, a `vaccination` with its
#'   `coverage` and `efficacy`, an `isolation` with its `delay` and `coverage`, or any table of a model.
#' @param name A heading for its results.
#' @param time_unit `"hour"`, `"day"` (the default), `"week"`, `"month"` or `"year"`. It only labels plain numbers,
#'   and a `difftime` or a length of time from lubridate is converted to it.
#' @param time_step If given, each contact's time since infection is rounded up to a multiple of it.
#' @param population,start The number of people, and the `Date` of time 0. Results are then in people and on dates.
#' @param immune The share who cannot be infected: a number, numbers by group, or a data frame.
#' @param initial Who is infected at time 0, as `list(people = 10)` or `list(share = 1e-5)`.
#' @param imports A list with the `rate` of people who are infected from outside, and perhaps `from` and `until`.
#' @param schedule,outcomes Lists of [eg_measure()] and of [eg_outcome()].
#' @param scenarios Lists of new values by their names, as `list(earlier = list(schedule.lockdown.from = 20))`.
#' @param priors [Priors][eg_priors] by their keys, as `list(calibrate.r0 = eg_lognormal(mean = 3, sd = 1))`.
#' @param object,model A model.
#' @param ... For `eg_model()`, any other key of a model file. For `update()`, new values by their keys, such as
#'   `network.mean = 8`, which apply before calibration. For `eg_calibrated()`, the settings of
#'   [solve()][solve.eg_model].
#' @return A model. That of `eg_calibrated()` has no targets, and numbers that meet them.
#' @examples
#' model <- eg_model(
#'   network = eg_poisson(mean = 6),
#'   profile = eg_sir(period = eg_gamma(mean = 3, sd = 2)),
#'   calibrate = list(doubling_time = 3)
#' )
#' eg_calibrated(model)
#' solve(update(model, intervention.vaccination.coverage = 0.3))$intervention$r0
#' @export
eg_model <- function(network, profile, groups, layers, calibrate, intervention, name, time_unit, time_step, ...,
                     population, start, immune, initial, imports, schedule, outcomes, scenarios, priors) {
  keys <- c(given(), list(...))
  if (length(keys) == 0) fail("a model needs a `profile`, such as eg_sir(period = eg_exponential(mean = 3), rate = 1)")
  new_model(unclass(part(NULL, keys)))
}

new_model <- function(tree, overrides = list()) {
  model <- list(tree = tree, overrides = overrides)
  engine("check", model = model)
  structure(model, class = "eg_model")
}

#' @rdname eg_model
#' @export
update.eg_model <- function(object, ...) {
  values <- list(...)
  if (length(values) > 0 && (is.null(names(values)) || any(names(values) == ""))) {
    fail("each new value needs its key as a name, as in update(model, network.mean = 8)")
  }
  labelled <- names(Filter(function(own) is.atomic(own) && !is.null(labels_of(own)), values))
  for (key in grep("[.](sizes|weights|times)$", labelled, value = TRUE)) {
    fail("`", key, "` has labels, which only its whole part can pair; set that, or unname() it to go by position")
  }
  overrides <- Map(as_tree, values, strsplit(as.character(names(values)), ".", fixed = TRUE))
  new_model(object$tree, c(object$overrides, overrides))
}

#' @rdname eg_model
#' @export
eg_calibrated <- function(model, ...) new_model(tree_from("calibrated", effort(...), one_model(model)))

# The tree that a command makes of a model, with the model's own tables in place of the names that they go by.
tree_from <- function(command, request, model) {
  tables <- new.env()
  with_files(model, function(file, keys) tables[[paste0("<", paste(keys[-1], collapse = "."), ">")]] <- file)
  with_files(engine(command, request, model), function(file, keys) tables[[file]] %||% file)
}

#' @export
print.eg_model <- function(x, ...) {
  tree <- engine("written_out", model = unclass(x))
  cat("eg_model(\n", paste0("  ", names(tree), " = ", vapply(tree, as_code, ""), collapse = ",\n"), "\n)\n", sep = "")
  invisible(x)
}

#' Model files
#'
#' These read and write the files that the command and the Python package use: TOML, or JSON if the name ends in
#' `.json`. Groups and matrices that the model holds in memory are written into the file, and any other table beside it,
#' under a name that starts as its own does.
#'
#' @param file The path of the file.
#' @param model A model.
#' @param force Whether to replace a file that was written or edited by hand, or a table beside it that differs.
#' @return `eg_read_model()` gives the model, and `eg_write_model()` gives `file`, invisibly.
#' @examples
#' file <- tempfile(fileext = ".toml")
#' eg_write_model(eg_model(eg_poisson(6), eg_sir(eg_exponential(mean = 3), rate = 0.1)), file)
#' writeLines(readLines(file))
#' eg_read_model(file)
#' @export
eg_read_model <- function(file) {
  path <- one_path(file, "file")
  beside <- function(own, keys) if (grepl("^(/|\\\\|[A-Za-z]:)", own)) own else file.path(dirname(path), own)
  # The file is checked as it stands, so that an error can give its line.
  engine("check", model = list(path = path))
  new_model(with_files(engine("tidied", model = list(path = path)), beside))
}

#' @rdname eg_read_model
#' @export
eg_write_model <- function(model, file, force = FALSE) {
  path <- one_path(file, "file")
  if (!dir.exists(dirname(path))) fail("`file` is in a folder that does not exist; make ", dirname(path), " first")
  tables <- new.env()
  written <- function(own, keys) {
    if (!is_held(own)) {
      return(own)
    }
    if (!is.raw(own)) own <- engine("csv", unclass(own))
    beside <- paste0(paste(c(sub("[.][^./]*$", "", path), gsub("/", "%2F", keys)), collapse = "-"), ".txt")
    if (!isTRUE(force) && file.exists(beside) && !identical(readBin(beside, "raw", file.size(beside)), own)) {
      fail("the model's table would be written over ", beside, "; choose another `file`, or set `force = TRUE`")
    }
    tables[[beside]] <- own
    basename(beside)
  }
  tree <- with_files(tree_from("written_out", NULL, one_model(model)), written)
  engine("write_model", as_request(list(file = path, force = force)), list(tree = tree))
  for (beside in names(tables)) writeBin(tables[[beside]], beside)
  invisible(file)
}
