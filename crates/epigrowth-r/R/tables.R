# Data in memory, as the Rust library reads it.

# What stands for a `file`: its path, or a data frame as typed columns.
as_file <- function(value, name) if (is_path(value)) one_path(value, name) else as_frame(value, name)

is_path <- function(value) is.character(value) && !is.matrix(value)

# A file that is an argument of a command, with the name that errors give it.
as_document <- function(value, name) {
  file <- as_file(value, name)
  if (is_held(file)) list(name = paste0("<", name, ">"), frame = file$frame) else list(name = file)
}

is_held <- function(value) is.raw(value) || inherits(value, "eg_frame")

as_frame <- function(value, name, row_names = NULL, corner = "") {
  if (is.matrix(value)) value <- as.data.frame(value)
  if (!is.data.frame(value)) {
    fail("`", name, "` must be a data frame or the path of a file, but it is ", described(value))
  }
  columns <- unname(Map(as_column, as.list(value), names(value), name))
  index <- if (!is.null(row_names)) list(c(as_column(row_names, corner, name), is_index = TRUE))
  structure(list(frame = c(index, columns)), class = "eg_frame")
}

as_column <- function(values, header, owner) {
  values <- unwrapped(values, paste0(owner, "$", header))
  if (is.list(values) && !inherits(values, "POSIXlt") || is.matrix(values)) {
    fail("`", owner, "$", header, "` is ", described(values), "; make it plain numbers, dates or text, or drop it")
  }
  column <- list(name = enc2utf8(header))
  if (inherits(values, "POSIXt")) {
    # Each time stays on its own clock, since UTC may have another day.
    local <- as.double(as.POSIXct(format(values, "%F %T"), format = "%F %T", tz = "UTC"))
    offsets <- local - floor(as.double(as.POSIXct(values)))
    return(c(column, list(cells = list(dates = local), offsets = replace(offsets, is.na(offsets), 0))))
  }
  cells <- if (inherits(values, "Date")) {
    list(dates = 86400 * floor(as.double(values)))
  } else if (is_duration(values)) {
    list(durations = as.double(values, units = "days"))
  } else if (is.numeric(values)) {
    list(numbers = as.double(values))
  } else if (is.logical(values)) {
    list(booleans = as.vector(values))
  } else {
    list(text = enc2utf8(as.character(values)))
  }
  c(column, list(cells = cells))
}

# Those of the package posterior keep their chains and iterations as further columns.
draws_frame <- function(draws, model) {
  if (inherits(draws, "eg_posterior")) {
    draws <- attr(draws, "inputs")
  } else if (inherits(draws, "draws")) {
    needs("posterior")
    if (!is.null(stats::weights(draws))) fail("`draws` has weights; even them out with posterior::resample_draws()")
    draws <- posterior::as_draws_df(draws)
  } else if (inherits(draws, c("mcmc", "mcmc.list"))) {
    needs("coda")
    draws <- as.matrix(draws)
  } else if (inherits(draws, "rvar")) {
    needs("posterior")
    draws <- as.list(draws)
  }
  if (is.matrix(draws)) draws <- as.data.frame(draws)
  if (!is.list(draws) || is.null(names(draws))) {
    fail(
      "`draws` must be a data frame, draws from posterior or coda, or the path of a file, with keys for names; ",
      "it is ", described(draws)
    )
  }
  columns <- Map(as_drawn, as.list(unclass(draws))[seq_along(draws)], paste0("draws$", names(draws)))
  if (length(unique(lengths(columns))) > 1) fail("the columns of `draws` must be of one length")
  list2DF(in_unit(columns, model))
}

as_drawn <- function(values, name) {
  if (!inherits(values, "rvar")) {
    return(unwrapped(values, name))
  }
  needs("posterior")
  if (length(values) != 1) fail("`", name, "` is an rvar of several variables; give each its own key")
  as.vector(posterior::draws_of(values))
}
