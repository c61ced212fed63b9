# R's objects as the tree of a model file, which has only lists, numbers, flags, text and data in memory.

# These keys take a list even of one item, and these a table even of none.
list_keys <- c(
  "sizes", "weights", "times", "edges", "rates", "quantiles", "probabilities", "columns", "where", "except", "bands"
)
table_keys <- c("next", "to", "random", "calibrate", "intervention")
# These take a number, numbers by name, or a file.
by_name_keys <- c("strength", "coverage", "probability", "immune")

named_keys <- c(table_keys, "strength", "coverage", "immune", "initial", "imports", "[[ ]]")

# `path` is the value's key, by its names from the outermost in.
as_tree <- function(value, path) {
  key <- last_key(path)
  name <- paste(path, collapse = ".")
  value <- unwrapped(value, name)
  if (is.list(value) && length(value) == 0 && key %in% table_keys) {
    return(stats::setNames(list(), character()))
  }
  if (length(value) == 0) fail("`", name, "` is ", described(value), "; give it a value, or leave it out")
  if (key == "file") {
    return(as_model_file(value, path))
  }
  value <- from_object(value, key)
  if (is_held(value)) value else if (is.list(value)) as_branch(value, path) else as_leaves(value, key, name)
}

# A scenario names its keys by their whole paths.
last_key <- function(path) if (path[1] == "scenarios" && length(path) == 3) sub(".*[.]", "", path[3]) else rev(path)[1]

as_model_file <- function(value, path) {
  name <- paste(path, collapse = ".")
  if (is_held(value)) {
    value
  } else if (any(path %in% c("groups", "contacts", "mixing")) && !is_path(value)) {
    as_labelled_frame(value, name)
  } else if (is_graph(value)) {
    graph_as_file(value)
  } else {
    as_file(value, name)
  }
}

# What stands for another package's object, or for a table, under this key.
from_object <- function(value, key) {
  if (is_held(value)) {
    value
  } else if (key %in% c("network", "degrees", "memberships")) {
    as_network(value)
  } else if (key %in% c("contacts", "mixing", "matrix")) {
    as_contacts(value)
  } else if (key == "groups") {
    as_groups(value)
  } else if (key == "compositions") {
    as_compositions(value)
  } else if (is_file_of_numbers(value, key)) {
    list(file = value)
  } else if (is.data.frame(value)) {
    rows_of(value)
  } else if (is_lone_entry(value, key)) {
    list(value)
  } else if (inherits(value, "formula") || is.call(value)) {
    deparse1(if (inherits(value, "formula")) value[[length(value)]] else value)
  } else {
    value
  }
}

is_file_of_numbers <- function(value, key) key %in% by_name_keys && (is.data.frame(value) || is_path(value))

is_lone_entry <- function(value, key) {
  key %in% c("layers", "stages", "states", "schedule", "outcomes") && inherits(value, "eg_part")
}

as_branch <- function(value, path) {
  if ("sizes" %in% names(value)) value <- paired(value, "sizes")
  keys <- names(value)
  if (is.null(keys) || all(vapply(value, inherits, TRUE, "eg_part")) && path[length(path)] == "layers") {
    return(lapply(unname(value), as_tree, c(path, "[[ ]]")))
  }
  if (anyNA(keys) || any(keys == "") || anyDuplicated(keys)) {
    fail("each entry of `", paste(path, collapse = "."), "` needs a name of its own")
  }
  stats::setNames(Map(function(own, key) as_tree(own, c(path, key)), unclass(value), keys), enc2utf8(keys))
}

as_plain <- function(value, name) {
  value <- unwrapped(value, name)
  if (is_duration(value)) {
    return(as.difftime(as_plain(as.double(value, units = "days"), name), units = "days"))
  }
  if (is.factor(value)) value <- as.character(value)
  if (is_date(value)) value <- as_date_text(value)
  if (!(is.numeric(value) || is.character(value) || is.logical(value))) {
    fail("`", name, "` is ", described(value), "; give it plain numbers or text, with times in the model's unit")
  }
  if (anyNA(value)) fail("`", name, "` ", if (length(value) == 1) "is" else "has an", " NA; give it a value")
  if (is.character(value)) enc2utf8(as.vector(value)) else as.vector(value, if (is.numeric(value)) "double" else "any")
}

as_leaves <- function(value, key, name) {
  plain <- as_plain(value, name)
  leaves <- lapply(seq_along(plain), function(place) plain[place])
  # quantile() names each number by its percentage.
  labels <- sub("(^|[.])[0-9]+([.][0-9]+)?%$", "", names(value))
  if (!key %in% list_keys && is_by_name(labels, key)) {
    stats::setNames(leaves, enc2utf8(labels))
  } else if (key %in% list_keys || length(leaves) > 1) {
    leaves
  } else {
    leaves[[1]]
  }
}

# One number may have a name by chance, as from coef().
is_by_name <- function(labels, key) {
  any(nzchar(labels)) && (length(labels) > 1 || key %in% named_keys)
}

rows_of <- function(frame) lapply(seq_len(nrow(frame)), function(row) lapply(frame, `[[`, row))

# Applies `change` to each `file` in a tree, with the names of the tables that lead to it.
with_files <- function(tree, change, path = character()) {
  for (place in seq_along(tree)) {
    key <- names(tree)[place] %||% c(if (is.list(tree[[place]])) tree[[place]][["name"]], place)[[1]]
    if (grepl("(^|[.])file$", key)) {
      tree[[place]] <- change(tree[[place]], c(path, if (key != "file") sub("[.]file$", "", key)))
    } else if (is.list(tree[[place]])) {
      tree[[place]] <- with_files(tree[[place]], change, c(path, key))
    }
  }
  tree
}
