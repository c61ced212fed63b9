random <- function() {
  eg_model(eg_poisson(5), eg_formula(~ a * t * exp(-t), until = 20, random = list(a = eg_uniform(0.5, 1))))
}

test_that("set.seed() governs a call with no seed", {
  calls <- list(
    function() solve(random(), samples = 2000)$network$r0,
    function() simulate(markov(), nsim = 3, nodes = 1000, initial = 5)$runs
  )
  for (call in calls) {
    set.seed(1)
    first <- call()
    expect_false(identical(call(), first))
    set.seed(1)
    expect_identical(call(), first)
  }
})

test_that("a model and its results survive saveRDS() and a cluster", {
  model <- update(markov(), network = eg_survey(c(2, 2, 2, 10, 7)))
  file <- tempfile()
  saveRDS(list(model, solve(model)), file)
  saved <- readRDS(file)
  expect_identical(solve(saved[[1]])$network, saved[[2]]$network)

  cluster <- parallel::makeCluster(1)
  on.exit(parallel::stopCluster(cluster))
  there <- parallel::clusterCall(cluster, eg_sweep, model, list(profile.rate = 0.6))[[1]]
  expect_identical(there$network.r0, saved[[2]]$network$r0)
})

test_that("long work can be stopped, and R goes on", {
  long <- function() {
    setTimeLimit(elapsed = 0.2, transient = TRUE)
    on.exit(setTimeLimit())
    simulate(markov(), nsim = 1e5, nodes = 1e6, initial = 10)
  }
  expect_error(long(), "time limit")
  expect_equal(solve(markov())$network$growth_rate, 1.4)
})

test_that("nothing but a number is taken for one", {
  for (value in list(NA, NA_real_, NULL, numeric(), factor(5), "5", TRUE, Inf, c(5, 6), Sys.Date())) {
    expect_invalid(eg_model(eg_poisson(mean = value), eg_sir(eg_exponential(mean = 1), rate = 1)), "mean")
    expect_invalid(simulate(markov(), nsim = value, nodes = 100), "nsim")
    expect_invalid(eg_curve(markov(), initial_share = value), "initial_share")
  }
  expect_invalid(eg_fit(1:20, factor(1:20)), "counts")
  expect_invalid(eg_sweep(markov(), list(network.mean = c(2, NA))), "network.mean")
})

test_that("a factor of numbers goes by its labels", {
  rows <- eg_sweep(markov(), draws = data.frame(profile.rate = factor(c(0.6, 0.5))), only = "network.growth_rate")
  expect_equal(rows$network.growth_rate, c(1.4, 1))
})

test_that("errors name R's arguments", {
  expect_invalid(simulate(markov()), "`nodes`")
  expect_invalid(solve(markov(), smaples = 5), "`smaples`")
  expect_invalid(eg_curve(list()), "eg_model")
  expect_invalid(eg_read_model(tempfile()), "file")

  functions <- c(getNamespaceExports("epigrowth"), "solve.eg_model", "simulate.eg_model")
  arguments <- unlist(lapply(mget(functions, asNamespace("epigrowth")), formalArgs))
  known <- c(arguments, functions, "plot", "samples", "precision", "method", "threads")
  expect_identical(setdiff(sub("^`([a-z_]+).*", "\\1", engine("settings")), known), character())
})

test_that("notes are kept with a result, and printed with it", {
  model <- update(markov(), network = eg_moments(5, 8))
  solution <- solve(model)
  expect_true(is.na(solution$network$final_size))
  expect_match(solution$notes$message, "whole degree distribution", all = FALSE)
  expect_output(print(solution), "whole degree distribution")
  expect_output(print(eg_sweep(model, list(profile.rate = 1:2))), "Notes")
})

test_that("every result prints, has a summary and tidy columns, and is drawn", {
  runs <- simulate(markov(), nsim = 2, seed = 1, nodes = 2e4, initial = 10, log = TRUE)
  results <- list(
    solve(markov()), eg_critical(markov(), "intervention.strength"), eg_curve(markov()), eg_intervals(markov()),
    eg_sweep(markov(), list(network.mean = 2:6)), eg_fit(rising(), model = doubling()), runs,
    eg_validate(markov(), runs, nodes = 2e4, seed = 1), eg_graph(cbind(c(1, 1, 2, 3), c(2, 3, 3, 4)))
  )
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  for (result in results) {
    expect_output(print(result), "[0-9]")
    expect_gt(nrow(summary(result)), 0)
    expect_true(all(vapply(as.data.frame(result), is.atomic, TRUE)))
    expect_invisible(plot(result))
    file <- tempfile(fileext = ".svg")
    plot(result, file = file, title = "Cases <5 & more")
    expect_match(readLines(file, warn = FALSE), "Cases &lt;5 &amp; more", all = FALSE)
  }
})

test_that("a curve's tidy columns have each scenario and each group", {
  model <- eg_model(
    groups = c(young = 1, old = 1), layers = eg_casual("all", contacts = 2),
    profile = eg_sir(eg_exponential(mean = 1), rate = 1), intervention = list(strength = 0.8)
  )
  rows <- as.data.frame(eg_curve(model, initial_share = 1e-7))
  ends <- tapply(rows$cumulative, rows[c("scenario", "group")], max)
  final_size <- function(r0) uniroot(function(z) 1 - exp(-r0 * z) - z, c(0.1, 1), tol = 1e-9)$root
  expect_equal(unname(ends["baseline", ]), rep(final_size(2), 3), tolerance = 1e-3)
  expect_equal(unname(ends["intervention", ]), rep(final_size(1.6), 3), tolerance = 1e-3)
})

test_that("only an earlier output is replaced without force", {
  file <- written(markov())
  first <- readLines(file)
  eg_write_model(markov(), file)
  writeLines(c("# mine", first), file)
  expect_error(eg_write_model(markov(), file), "force = TRUE")
  expect_identical(readLines(file), c("# mine", first))
  expect_identical(readLines(eg_write_model(markov(), file, force = TRUE)), first)

  picture <- tempfile(fileext = ".svg")
  writeLines("<svg/>", picture)
  expect_error(plot(solve(markov()), file = picture), "force = TRUE")
  plot(solve(markov()), file = picture, force = TRUE)
  expect_gt(file.size(picture), 1000)
})

test_that("a chosen outbreak size decides which runs take off", {
  runs <- simulate(markov(), nsim = 101, seed = 1, nodes = 300, outbreak_size = 4)
  expect_identical(runs$runs$took_off, runs$runs$infections >= 4)
  expect_equal(runs$summary$size$median, stats::median(runs$runs$infections))
})

test_that("an exact answer leaves R's random numbers alone, and a simulation keeps its seed", {
  set.seed(1)
  state <- .Random.seed
  solve(markov())
  eg_curve(markov())
  eg_sweep(markov(), list(network.mean = 2:3))
  eg_fit(rising(), model = doubling())
  expect_identical(.Random.seed, state)
  expect_identical(attr(simulate(markov(), nodes = 100), "seed"), state)
  expect_equal(c(attr(simulate(markov(), seed = 7, nodes = 100), "seed")), 7)
})
