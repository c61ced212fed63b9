# Networks, groups and sizes, in the forms that R and its packages have them.

as_network <- function(value) {
  if (inherits(value, "eg_graph")) {
    attr(value, "network")
  } else if (is_graph(value)) {
    list(kind = "graph", file = value)
  } else if (is.table(value)) {
    eg_table(value)
  } else {
    value
  }
}

as_groups <- function(value) {
  if (is_socialmixr(value)) value <- socialmixr_groups(value)
  if (is.data.frame(value) && all(names(value) %in% c("name", "susceptibility", "infectivity"))) {
    rows_of(value)
  } else if (is.character(value) || is.data.frame(value) || is.numeric(value) && !is.null(labels_of(value))) {
    list(file = value)
  } else {
    value
  }
}

# A census or a matrix, with its labels.
as_labelled_frame <- function(value, name) {
  if (length(dim(value)) == 2 && !is.data.frame(value)) {
    return(matrix_as_frame(as.matrix(value), name))
  }
  if (is.numeric(value) && !is.null(names(value))) value <- list2DF(list(name = names(value), size = as.vector(value)))
  as_frame(value, name, if (is.data.frame(value) && has_row_labels(value)) rownames(value))
}

# Row names are labels unless a column has those, or they are only the numbers of some rows of a longer table.
has_row_labels <- function(frame) {
  are_words <- is.character(attr(frame, "row.names"))
  is_whole <- ncol(frame) %in% c(1, nrow(frame))
  .row_names_info(frame) > 0 && all(vapply(frame, is.numeric, TRUE)) && (are_words || is_whole)
}

# A table has either a column for each group and one of weights, or a row for each person.
as_compositions <- function(value) {
  if (is.data.frame(value) && "weight" %in% names(value)) {
    rows_of(value)
  } else if (is.data.frame(value) || is.character(value)) {
    list(file = value)
  } else {
    value
  }
}

labels_of <- function(values) if (is.matrix(values)) rownames(values) else names(values)

# Values and their weights. Counts with labels are both, and weights that have labels go by them.
paired <- function(keys, values) {
  given <- unwrapped(keys[[values]], values)
  if (!is.numeric(given) && !is_duration(given) || length(given) == 0) {
    return(keys)
  }
  if (!"weights" %in% names(keys) && !is.null(labels_of(given))) {
    counts <- tallied(given, values)
    given <- as.double(names(counts))
    keys[["weights"]] <- unname(counts)
  } else if (!is.null(labels_of(keys[["weights"]]))) {
    keys[["weights"]] <- in_order_of(given, keys[["weights"]], values)
  }
  keys[[values]] <- as_leaves(given, "weights", values)
  keys
}

# How often each value occurs, from counts whose labels are either those values or the ids of people or households.
tallied <- function(counts, values) {
  name <- c(names(dimnames(counts)), "")[1]
  counts <- stats::setNames(as_plain(counts, values), labels_of(counts))
  request <- list(name = name, labels = as.list(paste(names(counts))), counts = unname(counts))
  if (values != "times" && engine("are_ids", request)) counts <- c(table(counts[counts > 0 | values == "degrees"]))
  if (anyNA(suppressWarnings(as.double(names(counts))))) {
    fail("the table() for `", values, "` must count numbers alone; leave out any NA, and give each band a number")
  }
  counts
}

# Labels such as "3 people" stand for their numbers, and those with no number for nothing.
in_order_of <- function(given, weights, values) {
  if (setequal(names(given), names(weights)) && !anyDuplicated(names(given)) && !is.null(names(given))) {
    return(as_plain(weights[names(given)], "weights"))
  }
  labels <- suppressWarnings(as.double(gsub("^[^0-9]*|[^0-9]*$", "", labels_of(weights))))
  weights <- as_plain(weights, "weights")
  if (all(is.na(labels)) || !is.numeric(given)) {
    return(weights)
  }
  places <- match(as.character(given), as.character(labels))
  if (anyNA(places) || length(places) != length(weights)) {
    fail("`weights` has labels that are not the `", values, "`; label it by them, or unname() it to pair by position")
  }
  weights[places]
}
