# Graphs in memory, as the contents of files that keep the vertices with no edge.

is_graph <- function(value) inherits(value, c("igraph", "Matrix"))

graph_as_file <- function(graph) {
  lines <- if (inherits(graph, "igraph")) as_graphml(graph) else as_matrix_market(graph)
  charToRaw(paste0(enc2utf8(lines), "\n", collapse = ""))
}

# It has every attribute that could weigh the edges, and numbers the vertices as igraph does.
as_graphml <- function(graph) {
  needs("igraph")
  ends <- igraph::as_edgelist(graph, names = FALSE)
  attributes <- Filter(function(own) !inherits(own, c("units", "rvar")), igraph::edge_attr(graph))
  attributes <- Filter(is.numeric, Map(unwrapped, attributes, names(attributes)))
  keys <- seq_along(attributes)
  escaped <- gsub("'", "&apos;", gsub("<", "&lt;", gsub("&", "&amp;", names(attributes))))
  data <- lapply(keys, function(key) sprintf("<data key='%d'>%.17g</data>", key, as.double(attributes[[key]])))
  c(
    "<graphml>",
    sprintf("<key id='%d' for='edge' attr.name='%s'/>", keys, escaped),
    sprintf("<graph edgedefault='%s'>", if (igraph::is_directed(graph)) "directed" else "undirected"),
    sprintf("<node id='%d'/>", seq_len(igraph::vcount(graph))),
    sprintf("<edge source='%.0f' target='%.0f'>%s</edge>", ends[, 1], ends[, 2], Reduce(paste0, data, "")),
    "</graph></graphml>"
  )
}

# An adjacency matrix from the package Matrix.
as_matrix_market <- function(matrix) {
  needs("Matrix")
  is_symmetric <- Matrix::isSymmetric(matrix)
  sparse <- Matrix::drop0(if (is_symmetric) Matrix::forceSymmetric(matrix) else matrix)
  entries <- Matrix::mat2triplet(sparse)
  values <- as.double(entries[["x"]] %||% rep(1, length(entries$i)))
  field <- if (isTRUE(all(values == 1))) "pattern" else "real"
  c(
    paste("%%MatrixMarket matrix coordinate", field, if (is_symmetric) "symmetric" else "general"),
    sprintf("%d %d %d", nrow(matrix), ncol(matrix), length(values)),
    sprintf("%d %d %.17g", entries$i, entries$j, values)
  )
}
