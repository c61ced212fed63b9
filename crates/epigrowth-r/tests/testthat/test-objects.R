test_that("a Markov model has its closed forms", {
  solution <- solve(markov())
  expect_equal(solution$network$growth_rate, 0.6 * (5 - 1) - 1)
  expect_equal(solution$network$r0, 5 * 0.6 / 1.6)
})

test_that("a table() of degrees is read by its labels", {
  degrees <- c(2, 2, 2, 10, 7)
  excess <- mean(degrees * (degrees - 1)) / mean(degrees)
  for (network in list(table(degrees), table(factor(degrees)), eg_survey(degrees))) {
    expect_equal(solve(update(markov(), network = network))$network$r0, excess * 0.6 / 1.6)
  }
})

test_that("a contact matrix is matched to the groups by its dimnames, in each of socialmixr's forms", {
  ages <- c("[0,18)", "18+")
  contacts <- matrix(c(8, 1.5, 6, 9), 2, dimnames = list(ages, ages))
  sizes <- stats::setNames(c(1, 4), ages)
  r0 <- 0.15 * max(eigen(contacts)$values)
  expect_equal(by_age(sizes, contacts)$network$r0, r0)
  expect_equal(numbers(by_age(sizes, contacts[2:1, 2:1])), numbers(by_age(sizes, contacts)))

  survey <- list(
    matrix = matrix(contacts, 2, dimnames = list(NULL, contact.age.group = ages)),
    demography = data.frame(age.group = factor(ages), population = c(1, 4), proportion = c(0.2, 0.8), year = 2005)
  )
  expect_equal(numbers(by_age(survey, survey)), numbers(by_age(sizes, contacts)))
  expect_invalid(by_age(c(young = 1, old = 4), contacts), "18")
})

test_that("a data frame is read as its file is, but its names are never a row", {
  edges <- data.frame(V1 = c("a", "b", "c"), V2 = c("b", "c", "a"))
  model <- update(markov(), network = eg_graph(edges))
  expect_equal(solve(model)$graph$edges, 3)
  expect_equal(solve(eg_read_model(written(model)))$graph$edges, 3)

  ages <- c("young", "old")
  contacts <- matrix(c(8, 1.5, 6, 9), 2, dimnames = list(ages, ages))
  groups <- data.frame(age = ages, population = c(1, 4))
  expect_equal(numbers(by_age(groups, data.frame(age = ages, contacts))), numbers(by_age(groups, contacts)))
  expect_invalid(by_age(rbind(groups, list("Total", 6)), contacts), "looks like a total")
})

test_that("an igraph graph keeps its lone vertices and its weights", {
  skip_if_not_installed("igraph")
  graph <- igraph::add_vertices(igraph::make_full_graph(5), 2)
  expect_equal(eg_graph(graph)$nodes, 7)
  expect_equal(solve(update(markov(), network = graph))$network$r0, 3 * 0.6 / 1.6)
  weighted <- eg_graph(igraph::set_edge_attr(graph, "hours", value = 2), weight_column = "hours")
  expect_equal(solve(update(markov(), network = weighted))$network$r0, 3 * 1.2 / 2.2)
})

test_that("dates may come in any of R's forms", {
  skip_if_not_installed("incidence")
  skip_if_not_installed("tibble")
  counts <- rising()
  cases <- rep(counts$date, counts$cases)
  expected <- eg_fit(counts$date, counts$cases)$growth_rate$estimate
  expect_equal(expected, 0.15, tolerance = 0.05)
  fits <- list(
    eg_fit(as.POSIXct(format(counts$date), tz = "Europe/London"), counts$cases),
    eg_fit(factor(format(counts$date)), counts$cases),
    eg_fit(tibble::as_tibble(counts)),
    eg_fit(cases),
    eg_fit(table(cases)),
    eg_fit(incidence::incidence(cases))
  )
  for (fit in fits) expect_equal(fit$growth_rate$estimate, expected)
})

test_that("a missing count is no report, and not a zero", {
  counts <- rising()
  with_gap <- eg_fit(counts$date, replace(counts$cases, 20, NA), counted = "new", from = counts$date[1])
  expect_equal(with_gap$growth_rate, eg_fit(counts[-20, ], counted = "new", from = counts$date[1])$growth_rate)
})

test_that("draws may come from posterior, and their other columns are kept", {
  skip_if_not_installed("posterior")
  draws <- data.frame(lp__ = -(1:4), profile.rate = c(0.4, 0.5, 0.6, 0.7))
  for (form in list(identity, posterior::as_draws_df, posterior::as_draws_array, posterior::as_draws_matrix)) {
    rows <- eg_sweep(markov(), draws = form(draws), only = "network.growth_rate")
    expect_equal(rows$network.growth_rate, 4 * draws$profile.rate - 1)
    expect_equal(rows$lp__, draws$lp__)
    expect_equal(summary(rows)$mean, c(0.55, 1.2))
  }
})

test_that("a row that fails says why, and does not stop the others", {
  rows <- eg_sweep(markov(), draws = data.frame(profile.rate = c(0.6, NA, -1)), only = "network.growth_rate")
  expect_equal(rows$network.growth_rate, c(1.4, NA, NA))
  expect_equal(is.na(rows$error), c(TRUE, FALSE, FALSE))
})

test_that("a sweep may go over whole networks", {
  rows <- eg_sweep(markov(), list(network = list(even = eg_regular(5), uneven = eg_geometric(5))), only = "network.r0")
  expect_identical(rows$network, c("even", "uneven"))
  expect_equal(rows$network.r0[1], 4 * 0.6 / 1.6)
})

test_that("a model that holds a table is written with it, and read back", {
  model <- update(markov(), network = eg_survey(c(2, 2, 2, 10, 7)))
  expect_equal(numbers(solve(eg_read_model(written(model)))), numbers(solve(model)))
})

test_that("a calibrated model grows as it was asked to, and prints as the code that makes it", {
  model <- eg_calibrated(doubling())
  expect_equal(solve(model)$network$doubling_time, 3)
  expect_equal(solve(eval(parse(text = capture.output(model))))$network$doubling_time, 3)
})

test_that("an observed interval keeps its mean, and gives the naive R0", {
  profile <- eg_generation_interval(eg_gamma(mean = 5, sd = 2))
  network <- solve(eg_model(eg_poisson(3), profile, calibrate = list(growth_rate = 0.2)))$network
  expect_equal(network$generation_time, 5)
  expect_equal(network$naive_r0, (1 + 0.8 * 0.2)^6.25)
})
