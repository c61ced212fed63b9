# Networks, matrices and groups, in the forms that R and its packages have them.

as_network <- function(value) {
  if (inherits(value, "eg_graph")) {
    attr(value, "network")
  } else if (inherits(value, "igraph")) {
    list(kind = "graph", file = igraph_as_pajek(value, NULL))
  } else if (is.table(value)) {
    eg_table(value)
  } else {
    value
  }
}

# socialmixr gives a list with the matrix in it, whose rows may have no names.
as_contacts <- function(value, name) {
  if (is.list(value) && is.matrix(value[["matrix"]])) value <- value[["matrix"]]
  if (is.character(value) && !is.matrix(value)) {
    return(list(file = value))
  }
  if (is.data.frame(value)) of_matrix_frame(value, name) else if (is.matrix(value)) of_matrix(value, name) else value
}

# Its row names are labels, unless they only count or a column has the labels.
of_matrix_frame <- function(value, name) {
  as_frame(value, name, if (.row_names_info(value) > 0 && is.numeric(value[[1]])) rownames(value))
}

# A matrix with no dimnames is a list of its rows.
of_matrix <- function(value, name) {
  if (is.null(unlist(dimnames(value)))) {
    return(lapply(asplit(value, 1), as.list))
  }
  columns <- stats::setNames(lapply(asplit(unclass(value), 2), as.vector), colnames(value) %||% rownames(value))
  as_frame(list2DF(columns), name, rownames(value))
}

# socialmixr keeps the sizes of its groups under `demography`.
as_groups <- function(value, name) {
  if (is.list(value) && is.data.frame(value[["demography"]])) value <- value[["demography"]]
  if (is.character(value)) {
    list(file = value)
  } else if (is.data.frame(value)) {
    if (all(names(value) %in% c("name", "susceptibility", "infectivity"))) rows_of(value) else as_frame(value, name)
  } else if (is.numeric(value) && !is.null(names(value))) {
    rows_of(list2DF(list(name = names(value), size = as.vector(value))))
  } else {
    value
  }
}

# Values and their weights. A table() is both, and weights that are named by the values go by those names.
paired <- function(keys, values) {
  if (is.table(keys[[values]]) && !"weights" %in% names(keys)) {
    labels <- suppressWarnings(as.double(names(keys[[values]])))
    if (length(labels) == 0 || anyNA(labels)) {
      fail("the table() for `", values, "` must count numbers alone; leave out any NA, and give each band a number")
    }
    keys[["weights"]] <- as.vector(keys[[values]])
    keys[[values]] <- labels
  } else if (is.numeric(keys[[values]]) && !is.null(names(keys[["weights"]]))) {
    places <- match(keys[[values]], suppressWarnings(as.double(names(keys[["weights"]]))))
    is_matched <- !anyNA(places) && length(places) == length(keys[["weights"]])
    if (is_matched) keys[["weights"]] <- keys[["weights"]][places]
  }
  if (is.atomic(keys[[values]]) && length(keys[[values]]) > 0) keys[[values]] <- as.list(unname(keys[[values]]))
  keys
}
