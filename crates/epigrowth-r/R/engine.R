# Calls to the Rust library, and the errors that come back.

engine <- function(command, request = NULL, model = NULL) {
  value <- run_job(command, in_unit(request, model), in_unit(model, model))
  if (inherits(request[["seed"]], "eg_next_seed") && is_random(value)) draw_seed()
  value
}

# The work goes on in another thread, so R can be interrupted between two waits.
run_job <- function(command, request, model) {
  job <- .Call(c_start_job, command, request, model)
  on.exit(.Call(c_leave_job, job))
  repeat {
    outcome <- .Call(c_wait_for_job, job)
    if (!is.null(outcome)) break
    Sys.sleep(0)
  }
  if (names(outcome) != "value") fail(outcome[[1]], kind = names(outcome))
  outcome[[1]]
}

# Runs a command on a model, as one of the package's results.
answer <- function(command, request, model, class) new_result(engine(command, request, one_model(model)), class)

fail <- function(..., kind = "invalid") {
  stop(errorCondition(paste0(...), class = c(paste0("epigrowth_", kind), "epigrowth_error")))
}

# Arguments as a request. The library has the defaults of any that are left out, and checks the rest.
as_request <- function(arguments) {
  if (length(arguments) > 0 && (is.null(names(arguments)) || any(names(arguments) == ""))) {
    fail("there is no argument without a name; check its spelling")
  }
  for (name in intersect(names(Filter(is.null, arguments)), c("initial", "initial_share"))) {
    fail("`", name, "` is NULL; give it a number, or leave it out")
  }
  Map(function(value, name) optional(as_plain, value, name), arguments, names(arguments))
}

# A request in which some `fields` stand together under one `name`.
nested <- function(request, name, fields) {
  is_inner <- names(request) %in% fields
  c(request[!is_inner], stats::setNames(list(request[is_inner]), name))
}

# How a model is sampled. With no seed, set.seed() governs it.
effort <- function(..., seed = NULL) {
  c(as_request(list(...)), list(seed = optional(as_plain, seed, "seed") %||% next_seed()))
}

# A table from the library, in which a column may be codes for its levels.
as_data_frame <- function(columns) {
  decoded <- function(column) {
    if (!is.list(column) || is.null(names(column))) {
      return(unlist(column))
    }
    codes <- replace(column$codes, column$codes < 0, NA)
    levels <- column$levels
    if (is.null(levels)) {
      return(codes)
    }
    are_ids <- length(levels) > 0 && all(vapply(levels, is.numeric, TRUE))
    (if (are_ids) unlist(levels) else vapply(levels, format, "", scientific = FALSE, justify = "none"))[codes + 1]
  }
  list2DF(lapply(columns, decoded))
}

`%||%` <- function(value, otherwise) if (is.null(value)) otherwise else value
