# Matrices of contacts, with whatever they say of themselves.

as_contacts <- function(value) {
  if (is_socialmixr(value)) value <- socialmixr_contacts(value)
  if (inherits(value, "Matrix")) value <- as.matrix(value)
  if (is.matrix(value) && is.null(unlist(dimnames(value)))) {
    lapply(asplit(value, 1), as.list)
  } else if (is.character(value) || is.data.frame(value) || is.matrix(value)) {
    list(file = value)
  } else {
    value
  }
}

# The names of its dimensions may say which has the participants, as the corner of a file does.
matrix_as_frame <- function(value, name) {
  axes <- names(dimnames(value))
  is_met <- grepl("^contact[._ ]", axes)
  if (sum(is_met) == 1) axes[!is_met] <- "participant"
  headers <- colnames(value) %||% if (ncol(value) == nrow(value)) rownames(value) else seq_len(ncol(value))
  columns <- stats::setNames(lapply(asplit(unclass(value), 2), as.vector), headers %||% seq_len(ncol(value)))
  labels <- rownames(value) %||% if (ncol(value) == nrow(value)) colnames(value)
  as_frame(list2DF(columns), name, labels, paste(axes, collapse = "\\"))
}

is_socialmixr <- function(value) {
  is.list(value) && is.array(value[["matrix"]]) &&
    (is.data.frame(value[["participants"]]) || is.data.frame(value[["demography"]]))
}

socialmixr_groups <- function(survey) {
  if (!is.null(survey[["demography"]])) {
    return(survey[["demography"]])
  }
  warning(
    "this survey has no `demography`, so the groups have the sizes of its participants, not of the population; ",
    "give a census as `groups`, or ask socialmixr for the demography",
    call. = FALSE
  )
  stats::setNames(survey$participants$participants, survey$participants[[1]])
}

# The mean contacts of a participant, from a matrix that may have been split into factors or left as counts.
socialmixr_contacts <- function(survey) {
  matrix <- survey$matrix
  if (!is.matrix(matrix)) fail("this survey has several groupings; give socialmixr::flatten() of it")
  is_turned <- grepl("^contact[._ ]", c(names(dimnames(matrix)), "")[1])
  if (is_turned) matrix <- t(matrix)
  asked <- survey[["participants"]][["participants"]]
  if (!is.null(survey[["mean.contacts"]])) {
    # Each row of the assortativity averages 1 over the population.
    people <- survey[["demography"]][["population"]] %||% solve(matrix, rep(1, nrow(matrix)))
    matrix * outer(survey$mean.contacts * survey$normalisation * survey$contacts, people / sum(people))
  } else if (length(asked) == nrow(matrix) && are_counts(matrix, asked)) {
    matrix / asked
  } else {
    matrix
  }
}

# Counts outnumber those who were asked. They are whole, or if they were weighted, more than anyone could report.
are_counts <- function(matrix, asked) {
  isTRUE(sum(matrix) > sum(asked) && (all(matrix == round(matrix)) || mean(rowSums(matrix)) > 100))
}
