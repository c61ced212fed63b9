# R's stream of random numbers, which moves on only after an answer that drew on it.

draw_seed <- function() as.double(sample.int(.Machine$integer.max, 1))

random_state <- function() {
  if (!exists(".Random.seed", globalenv())) draw_seed()
  get(".Random.seed", globalenv())
}

# The seed that would be drawn next.
next_seed <- function() {
  state <- random_state()
  on.exit(assign(".Random.seed", state, globalenv())) # nolint: object_name_linter.
  structure(draw_seed(), class = "eg_next_seed")
}

# Whether an answer names a seed, or has draws or standard errors, apart from that of a rate fitted to counts.
is_random <- function(answer) {
  if (!is.list(answer)) {
    return(FALSE)
  }
  answer[["growth_rate"]] <- NULL
  any(grepl("^(seed|median|diagnostics)$|standard_error", names(answer))) || any(vapply(answer, is_random, TRUE))
}
