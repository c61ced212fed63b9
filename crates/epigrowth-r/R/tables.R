# Data in memory, as the Rust library reads it.

# What stands for a `file`: its path, or a data frame as typed columns.
as_file <- function(value, name) {
  if (is.character(value) && !is.matrix(value)) one_path(value, name) else as_frame(value, name)
}

# A file that is an argument of a command, with the name that errors give it.
as_document <- function(value, name) {
  file <- as_file(value, name)
  if (is_held(file)) list(name = paste0("<", name, ">"), frame = file$frame) else list(name = file)
}

is_held <- function(value) is.raw(value) || inherits(value, "eg_frame")

as_frame <- function(value, name, row_names = NULL) {
  if (is.matrix(value)) value <- as.data.frame(value)
  if (!is.data.frame(value)) {
    fail("`", name, "` must be a data frame or the path of a file, but it is ", described(value))
  }
  columns <- unname(Map(as_column, as.list(value), names(value), name))
  index <- if (!is.null(row_names)) list(c(as_column(row_names, "", name), is_index = TRUE))
  structure(list(frame = c(index, columns)), class = "eg_frame")
}

as_column <- function(values, header, owner) {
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
  } else if (inherits(values, "difftime")) {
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

# Pajek's format keeps the vertices that have no edge, and numbers them as igraph does.
igraph_as_pajek <- function(graph, weight_column) {
  needs("igraph")
  ends <- igraph::as_edgelist(graph, names = FALSE)
  edges <- sprintf("%.0f %.0f", ends[, 1], ends[, 2])
  attribute <- if (is.null(weight_column)) "weight" else one_text(weight_column, "weight_column")
  weights <- igraph::edge_attr(graph, attribute)
  are_numbers <- is.numeric(weights) && all(is.finite(weights) & weights >= 0)
  if (!is.null(weight_column) && !are_numbers) {
    fail("`weight_column` is \"", attribute, "\"; give every edge a finite number, 0 or more, under that name")
  }
  if (are_numbers) edges <- sprintf("%s %.17g", edges, as.double(weights))
  heading <- if (igraph::is_directed(graph)) "*Arcs" else "*Edges"
  charToRaw(paste0(c(sprintf("*Vertices %.0f", igraph::vcount(graph)), heading, edges), "\n", collapse = ""))
}

# Those of the package posterior keep their chains and iterations as further columns.
as_draws <- function(draws) {
  if (inherits(draws, "draws")) {
    needs("posterior")
    if (!is.null(stats::weights(draws))) fail("`draws` has weights; even them out with posterior::resample_draws()")
    draws <- posterior::as_draws_df(draws)
  }
  if (is.list(draws) && length(unique(lengths(draws))) > 1) fail("the columns of `draws` must be of one length")
  if (is.matrix(draws)) draws <- as.data.frame(draws)
  if (!is.list(draws) || is.null(names(draws))) {
    fail("`draws` must be a data frame, draws from posterior or the path of a file, but it is ", described(draws))
  }
  list2DF(as.list(unclass(draws))[seq_along(draws)])
}
