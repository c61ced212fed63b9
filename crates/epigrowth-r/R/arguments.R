# Checks of the single arguments that R itself uses. The library checks the others.

optional <- function(check, value, name, ...) if (!is.null(value)) check(value, name, ...)

one_text <- function(value, name) {
  if (is.factor(value)) value <- as.character(value)
  if (!is.character(value) || length(value) != 1 || is.na(value)) {
    fail("`", name, "` must be one string, but it is ", described(value), "; give it one")
  }
  enc2utf8(unname(value))
}

one_path <- function(value, name) {
  path <- path.expand(one_text(value, name))
  is_absolute <- grepl("^(/|\\\\|[A-Za-z]:)", path)
  if (is_absolute) path else enc2utf8(file.path(getwd(), path))
}

one_model <- function(value, name = "model") {
  if (!inherits(value, "eg_model")) {
    fail("`", name, "` must be a model, but it is ", described(value), "; make one with eg_model() or eg_read_model()")
  }
  unclass(value)
}

described <- function(value) {
  if (is.null(value)) {
    "NULL"
  } else if (is.object(value) || !is.atomic(value)) {
    paste0("of class \"", class(value)[1], "\"")
  } else if (length(value) != 1) {
    paste("of length", length(value))
  } else if (is.na(value)) {
    "NA"
  } else {
    deparse(unname(value))
  }
}

needs <- function(package) {
  if (!requireNamespace(package, quietly = TRUE)) fail("this object needs the package ", package, "; install it")
}
