beds <- "outcomes.admissions.peak_occupancy.people"
day <- as.Date("2020-02-25")

town <- function(schedule = eg_measure("lockdown", from = day, strength = 0.3), population = 1e6, ...) {
  eg_model(
    profile = eg_sir(eg_gamma(mean = 5, sd = 2), rate = 0.4), population = population, start = as.Date("2020-02-01"),
    outcomes = eg_outcome("admissions", 0.03, eg_gamma(mean = 9, sd = 4), eg_exponential(mean = 8)),
    schedule = schedule, ...
  )
}

test_that("a curve is that of the command, with dates", {
  model <- town(scenarios = list(earlier = list(schedule.lockdown.from = day - 7)))
  curve <- eg_curve(model, until = as.Date("2020-04-01"))
  expected <- command_json("curve", written(model), "--until", "2020-04-01")
  expect_equal(curve$scenarios$earlier$outcomes$admissions$total, expected$scenarios$earlier$outcomes$admissions$total)
  expect_equal(curve$rows$outcomes.admissions.occupancy, expected$rows$outcomes$admissions$occupancy)
  expect_equal(curve$peak$date, as.Date(expected$peak$date))
  rows <- as.data.frame(curve)
  expect_equal(unique(rows$scenario), c("baseline", "intervention", "earlier"))
  expect_equal(rows$date, as.Date("2020-02-01") + rows$time)
  expect_gt(file.size(local({
    file <- tempfile(fileext = ".svg")
    plot(curve, file, log_scale = TRUE)
    file
  })), 1e4)
})

test_that("a day may be of any type, and strengths a data frame", {
  expected <- eg_curve(town())$final_size
  for (from in list(24, "2020-02-25", as.POSIXct("2020-02-25", tz = "Asia/Tokyo"))) {
    expect_equal(eg_curve(update(town(), schedule.lockdown.from = from))$final_size, expected)
  }
  mobility <- data.frame(date = day - c(24, 0), mobility = c(1, 0.3))
  expect_equal(eg_curve(town(eg_measure("mobility", strength = mobility)))$final_size, expected)
  size <- function(from) eg_curve(update(town(), schedule.lockdown.from = from))$final_size
  expect_equal(size(as.POSIXct("2020-02-25 18:00")), size(24.75))
})

test_that("shares by group may be named numbers or a data frame", {
  for (immune in list(c("20+" = 0.6), data.frame(age = c("0-19", "20+"), immune = c(0, 0.6)))) {
    model <- town(groups = c("0-19" = 1, "20+" = 3), immune = immune)
    expect_equal(solve(model)$homogeneous$r_effective, 2 * (0.25 + 0.75 * 0.4))
  }
})

test_that("a sweep over dates crosses the limit at the critical one", {
  last <- eg_critical(town(), "schedule.lockdown.from", limit = stats::setNames(1000, beds))$date
  rows <- eg_sweep(town(), list(schedule.lockdown.from = last + 0:1), only = beds)
  expect_equal(rows$schedule.lockdown.from, last + 0:1)
  expect_equal(rows[[beds]] > 1000, c(FALSE, TRUE))
  expect_equal(summary(rows)$mean, mean(rows[[beds]]))
})

test_that("a simulation has dates and outcomes", {
  runs <- simulate(town(population = 2e4, initial = list(people = 40)), nsim = 2, seed = 1, step = 1)
  expect_equal(runs$incidence$date[25], day)
  expect_equal(sum(runs$incidence$outcomes.admissions.count), 2 * runs$outcomes$admissions$total)
})

test_that("a curve with households has errors and the share of each layer", {
  layers <- list(
    list(name = "home", kind = "households", sizes = c(1, 4), weights = c(1, 1)),
    list(name = "other", kind = "casual", contacts = 3)
  )
  curve <- eg_curve(eg_model(layers = layers, profile = eg_time_varying(eg_gamma(mean = 5, sd = 2), total = 0.4)))
  expect_gt(curve$standard_error$final_size, 0)
  rows <- as.data.frame(curve)[10:20, ]
  expect_equal(rows$layers.home.share + rows$layers.other.share, rep(1, 11))
})
