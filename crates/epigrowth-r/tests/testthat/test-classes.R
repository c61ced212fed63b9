rate <- function(...) eg_fit(...)$growth_rate$estimate

test_that("counts go by their labels, and bare ones are a day apart", {
  counts <- rising()
  forms <- list(
    tapply(counts$cases, counts$date, sum), rowsum(counts$cases, format(counts$date)), xtabs(cases ~ date, counts),
    rev(stats::setNames(counts$cases, counts$date)), ts(counts$cases, frequency = 7)
  )
  for (form in forms) expect_equal(rate(form), rate(counts))
  by_number <- rate(1:30, counts$cases)
  expect_equal(by_number, 0.15, tolerance = 0.01)
  for (form in list(counts$cases, ts(counts$cases))) expect_equal(rate(form), by_number)
  expect_equal(rate(rev(counts$date), forms[[1]]), rate(counts))
  expect_identical(eg_fit(ts(counts$cases, frequency = 52))$time_unit, "week")
  expect_equal(rate(as.difftime(24 * 1:30, units = "hours"), counts$cases), rate(counts))
  days <- rep(1:30, counts$cases)
  expect_invalid(rate(days), "single cases")
  expect_equal(rate(days, counted = "rows"), by_number)
})

test_that("periods, and a line list with a length of time in it, are read", {
  counts <- rising()
  weeks <- as.Date("2020-03-02") + 7 * 0:29
  expect_equal(rate(paste(weeks, "to", weeks + 6), counts$cases), rate(weeks, counts$cases))
  onset <- rep(counts$date, counts$cases)
  cases <- data.frame(onset, delay = max(onset) - onset)
  expect_equal(rate(cases, counted = "rows"), rate(counts))
})

test_that("a summary by place has the places that failed", {
  counts <- rbind(cbind(rising(), town = "Ely"), transform(rising(), cases = 0, town = "Rye"))
  rows <- summary(eg_fit(counts, by = "town"))
  expect_identical(rows$series[!is.na(rows$error)], "Rye")
  expect_equal(rows$value[which(rows$quantity == "growth_rate")], rate(rising()))
})

test_that("a length of time is converted to the model's unit", {
  skip_if_not_installed("lubridate")
  for (week in list(lubridate::days(7), lubridate::dweeks(1), as.difftime(1, units = "weeks"))) {
    model <- eg_model(profile = eg_sir(eg_exponential(mean = week), rate = 0.5))
    expect_equal(solve(model)$homogeneous$r0, 3.5)
    expect_equal(solve(update(model, time_unit = "week"))$homogeneous$r0, 0.5)
    expect_equal(max(eg_intervals(model, step = 1, until = week)$bins$to), 7)
    values <- list(profile.period.mean = week * 1:2)
    for (rows in list(eg_sweep(model, values), eg_sweep(model, draws = as.data.frame(values)))) {
      expect_equal(rows$profile.period.mean, c(7, 14))
      expect_equal(rows$homogeneous.r0, c(3.5, 7))
    }
  }
})

test_that("integer64 has its values", {
  skip_if_not_installed("bit64")
  long <- bit64::as.integer64
  expect_equal(rate(rising()$date, long(rising()$cases)), rate(rising()))
  expect_equal(rate(transform(rising(), cases = long(cases))), rate(rising()))
  expect_equal(solve(update(markov(), network = eg_table(long(5), long(2))))$network$r0, 4 * 0.6 / 1.6)
  expect_equal(solve(update(markov(), network = eg_survey(long(c(5, 5)))))$network$r0, 4 * 0.6 / 1.6)
  ids <- long("9007199254740992") + 0:3
  expect_equal(eg_graph(data.frame(from = ids[1:3], to = ids[2:4]))$nodes, 4)
})

test_that("a number from quantile() is a number", {
  half <- stats::quantile(0:1, 0.5)
  model <- update(markov(), intervention.vaccination.coverage = half, calibrate = c(r0 = 4 * half))
  expect_equal(solve(model)$intervention$r0, 1)
})

test_that("the names of an edge list are never an edge", {
  expect_equal(eg_graph(data.frame(name = c("a", "b", "c"), partner = c("b", "c", "a")))$nodes, 3)
})

test_that("degrees may be counted by participant", {
  diary <- data.frame(respondent = rep(11:15, c(2, 2, 2, 4, 5)))
  expect_equal(solve(update(markov(), network = table(diary)))$network$mean_degree, 3)
  expect_equal(solve(update(markov(), network = eg_survey(table(id = diary$respondent))))$network$mean_degree, 3)
})

test_that("a graph's weights are those that are named, and each pair counts once", {
  skip_if_not_installed("igraph")
  skip_if_not_installed("Matrix")
  r0 <- function(weight) 3 * 0.6 * weight / (0.6 * weight + 1)
  adjacency <- 2 * (1 - diag(5))
  graph <- igraph::set_edge_attr(igraph::graph_from_adjacency_matrix(adjacency, weighted = TRUE), "R&R", value = 3)
  model <- update(markov(), network = graph)
  expect_equal(solve(update(model, network.weight_column = "R&R"))$network$r0, r0(3))
  expect_equal(eg_sweep(model, list(network.weight_column = c("weight", "R&R")))$network.r0, r0(2:3))
  expect_invalid(update(model, network.weight_column = "hours"), "hours")
  rounded <- replace(adjacency, c(2, 6), c(1.999, 2.001))
  for (matrix in list(Matrix::Matrix(adjacency), Matrix::Matrix(rounded, sparse = TRUE))) {
    expect_equal(solve(update(markov(), network = matrix))$network$r0, r0(1))
    expect_equal(solve(update(markov(), network = eg_graph(matrix, weight_column = "x")))$network$r0, r0(2))
  }
})

test_that("draws may be rvars, or come from coda", {
  skip_if_not_installed("posterior")
  skip_if_not_installed("coda")
  rates <- c(0.4, 0.5, 0.6, 0.7)
  drawn <- list(profile.rate = posterior::rvar(rates))
  chain <- function(rows) coda::mcmc(cbind(profile.rate = rates[rows]))
  for (draws in list(drawn, posterior::as_draws_rvars(drawn), chain(1:4), coda::mcmc.list(chain(1:2), chain(3:4)))) {
    expect_equal(eg_sweep(markov(), draws = draws)$network.growth_rate, 4 * rates - 1)
  }
  expect_equal(eg_sweep(markov(), drawn)$network.growth_rate, 4 * rates - 1)
  expect_invalid(eg_poisson(drawn[[1]]), "draws")
})

test_that("a sweep may be the draws of another", {
  first <- eg_sweep(markov(), list(network.mean = c(4, 8)), only = "network.r0")
  second <- eg_sweep(update(markov(), profile.rate = 1), draws = first, only = "network.r0")
  expect_equal(second$input.network.r0, c(1.5, 3))
  expect_equal(second$network.r0, c(2, 4))
  sampled <- function(...) eg_sweep(markov(), ..., only = "network.r0", method = "monte-carlo", samples = 500, seed = 1)
  again <- sampled(draws = sampled(list(network.mean = 4)))
  expect_equal(again$input.network.standard_error.r0, again$network.standard_error.r0)
})

test_that("a sweep that was sorted or filtered goes by its columns", {
  skip_if_not_installed("dplyr")
  drawing <- function(rows) {
    file <- tempfile(fileext = ".svg")
    plot(rows, file = file)
    readLines(file, warn = FALSE)
  }
  swept <- function(means) {
    eg_sweep(markov(), list(network.mean = means, profile.rate = 1:2), only = "network.r0")
  }
  rows <- swept(2:6)
  expect_identical(drawing(dplyr::arrange(rows, -network.r0)), drawing(rows))
  expect_identical(drawing(dplyr::filter(rows, network.mean > 3)), drawing(swept(4:6)))
  expect_equal(tail(summary(dplyr::slice(rows, 2:8))$mean, 1), mean(rows$network.r0[2:8]))

  networks <- list(network = list(few = eg_regular(3), many = eg_regular(9)))
  rows <- eg_sweep(markov(), networks, data.frame(profile.rate = c(1, 3)), only = "network.r0")
  r0 <- function(rows) subset(summary(rows), column == "network.r0")
  expect_equal(r0(dplyr::arrange(rows, -network.r0))$mean, c(1.25, 5))
  expect_equal(r0(dplyr::filter(rows, network.r0 > 1.2))$mean, c(1.5, 5))
  expect_equal(r0(dplyr::filter(rows, network.r0 > 1.2))$missing, c(0, 0))
})
