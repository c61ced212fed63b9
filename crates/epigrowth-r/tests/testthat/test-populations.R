ages <- c("[0,18)", "[18,65)", "65+")
people <- c(14, 41, 12) * 1e6
asked <- c(310, 520, 170)
totals <- matrix(c(110.3, 71.9, 8.7, 71.9, 380.1, 45.3, 8.7, 45.3, 26.9), 3) * 1e6
means <- structure(totals / people, dimnames = list(age.group = ages, contact.age.group = ages))
sizes <- stats::setNames(people, ages)
survey <- list(
  matrix = means,
  demography = data.frame(age.group = ages, population = people, proportion = people / sum(people), year = 2005),
  participants = data.frame(age.group = ages, participants = asked, proportion = asked / sum(asked))
)

final_size <- by_age(sizes, unname(means))$network$final_size

expect_same_epidemic <- function(groups, contacts, tolerance = 1e-9) {
  network <- by_age(groups, contacts)$network # nolint: object_usage_linter.
  testthat::expect_equal(network$r0, 0.15 * max(eigen(means)$values), tolerance = tolerance)
  testthat::expect_equal(network$final_size, final_size, tolerance = tolerance)
}

test_that("each of socialmixr's results gives the mean contacts", {
  radius <- max(eigen(means)$values)
  average <- stats::weighted.mean(rowSums(means), people)
  split <- modifyList(survey, list(
    matrix = means / outer(rowSums(means), people / sum(people)),
    mean.contacts = average, normalisation = radius / average, contacts = unname(rowSums(means)) / radius
  ))
  expect_same_epidemic(split, split)
  expect_same_epidemic(sizes, split[names(split) != "demography"])
  expect_same_epidemic(survey, c(survey, list(matrix.per.capita = t(t(means) / people))))
  expect_same_epidemic(survey, modifyList(survey, list(matrix = means * asked)))
  expect_same_epidemic(survey, modifyList(survey, list(matrix = round(means * asked))), tolerance = 1e-3)
  expect_same_epidemic(survey, t(means))
  expect_same_epidemic(data.frame(lower.age.limit = c(0, 18, 65), population = people), survey[-2])
  expect_warning(solution <- by_age(survey[-2], survey[-2]), "sizes of its participants")
  expect_equal(solution$network, by_age(stats::setNames(asked, ages), means)$network)
})

test_that("a matrix that does not say what it holds is refused until it does", {
  finalsize <- t(means) / people
  expect_invalid(by_age(sizes, finalsize), "per-capita")
  expect_same_epidemic(sizes, eg_matrix(finalsize, values = "per-capita"))
  expect_same_epidemic(sizes, eg_matrix(totals, values = "totals", bands = c(0, 18, 65)))
  expect_invalid(by_age(sizes, unname(t(means))), "participants")
  expect_same_epidemic(sizes, list(matrix = unname(t(means)), participants = "columns"))
  expect_same_epidemic(sizes, list(matrix = matrix(t(means), 3, dimnames = list(ages, ages)), participants = "columns"))
})

test_that("a matrix keeps its labels in any form", {
  expect_same_epidemic(sizes, list(file = means[3:1, ]))
  expect_same_epidemic(sizes, as.data.frame(means)[3:1, ])
  expect_same_epidemic(sizes, as.data.frame(as.table(means)))
  skip_if_not_installed("Matrix")
  expect_same_epidemic(sizes, Matrix::Matrix(means[3:1, ]))
})

test_that("groups in memory go through the reader of files", {
  census <- data.frame(age = c("0-9", "10-17", "18-64", "65+", "Total"), n = c(8, 6, 41, 12, 67) * 1e6, place = "here")
  expect_same_epidemic(eg_census(rbind(census, transform(census, place = "far")), where = "place=here"), means)
  expect_same_epidemic(stats::setNames(census$n, census$age), means)
  expect_same_epidemic(data.frame(size = people, row.names = ages), means)
  expect_match(by_age(census, means)$notes$message, "\"Total\" was left out", all = FALSE)
  expect_named(by_age(eg_census(census, bands = c(0, 18)), means)$groups, c("0-17", "18+"))
  expect_invalid(by_age(data.frame(age = ages, people, rel_susceptibility = 1:3), means), "rel_susceptibility")
})

test_that("a model with tables in memory is written, printed and calibrated", {
  model <- eg_model(
    groups = survey, layers = eg_casual("daily", contacts = t(means)), profile = eg_sir(eg_constant(1), rate = 0.15),
    intervention = list(layers = list(daily = list(contacts = means / 2)))
  )
  r0 <- 0.15 * max(eigen(means)$values)
  for (copy in list(eg_read_model(written(model)), eval(parse(text = capture.output(model))), eg_calibrated(model))) {
    expect_equal(c(solve(copy)$network$r0, solve(copy)$intervention$r0), c(r0, r0 / 2))
  }
})

at_home <- function(..., groups = c(child = 1, adult = 1)) {
  layers <- list(eg_households("home", ...), eg_casual("street", contacts = 3))
  solve(eg_model(groups = groups, layers = layers, profile = eg_sir(eg_exponential(mean = 4), rate = 0.1)))$network$r0
}

test_that("households go by their labels, which may be ids", {
  weights <- c(29, 35, 16, 14)
  expected <- at_home(sizes = 1:4, weights = weights)
  members <- data.frame(dwelling = rep(seq_len(94), rep(1:4, weights)))
  expect_equal(at_home(sizes = table(members)), expected)
  expect_equal(at_home(sizes = table(hh_id = members$dwelling)), expected)
  expect_equal(at_home(sizes = table(paste0("H", members$dwelling))), expected)
  expect_invalid(at_home(sizes = table(members$dwelling)), "could be ids")
  expect_equal(at_home(file = members, household = "dwelling"), expected)
  expect_equal(at_home(file = data.frame(size = 1:4, n = 1:4 * weights), counts = "people"), expected)
  expect_equal(at_home(sizes = 4:1, weights = stats::setNames(weights, c(1:3, "4+"))), expected)
  expect_invalid(at_home(sizes = 2:5, weights = stats::setNames(weights, 1:4)), "labels")
})

test_that("who lives with whom comes from people, or from a matrix", {
  expected <- at_home(compositions = data.frame(adult = 1, child = 1, weight = 1))
  members <- data.frame(flat = c(1, 1, 2, 2), group = c("adult", "child"))
  expect_equal(at_home(compositions = members, household = "flat"), expected)
  expect_equal(at_home(sizes = 2, weights = 1, contacts = 1 - diag(2)), expected, tolerance = 1e-3)
})
