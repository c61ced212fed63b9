# One table of a model file, as a function of the package describes it.

# The arguments that the calling function was given. One that is NULL stays, so that it is refused and not defaulted.
given <- function(except = NULL, frame = parent.frame(), caller = sys.function(sys.parent())) {
  arguments <- setdiff(names(formals(caller)), c(except, "..."))
  is_missing <- vapply(arguments, function(name) eval(call("missing", as.name(name)), frame), TRUE)
  mget(arguments[!is_missing], envir = frame)
}

part <- function(kind, keys) {
  tree <- Map(as_tree, keys, as.list(names(keys)))
  structure(c(if (!is.null(kind)) list(kind = kind), tree), class = "eg_part")
}

#' @export
format.eg_part <- function(x, ...) as_code(unclass(x))

#' @export
print.eg_part <- function(x, ...) {
  cat(format(x), "\n", sep = "")
  invisible(x)
}

# A tree as the calls that would make it.
as_code <- function(tree) {
  if (is_held(tree)) {
    return("<a table>")
  }
  if (is_duration(tree)) {
    return(sprintf("as.difftime(%s, units = \"days\")", deparse1(as.double(tree))))
  }
  if (!is.list(tree)) {
    return(deparse1(tree))
  }
  kind <- tree[["kind"]]
  if (!is.null(kind)) tree[["kind"]] <- NULL
  maker <- if (is.null(names(tree)) && !any(vapply(tree, is.list, TRUE))) "c" else "list"
  if (!is.null(kind)) maker <- paste0("eg_", gsub("-", "_", kind))
  arguments <- vapply(tree, as_code, "")
  if (!is.null(names(tree))) arguments <- sprintf("%s = %s", vapply(names(tree), as_name, ""), arguments)
  paste0(maker, "(", paste(arguments, collapse = ", "), ")")
}

as_name <- function(text) deparse1(as.name(text), backtick = TRUE)
