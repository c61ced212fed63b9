dates <- as.Date("2021-03-01") + 0:49
steady <- function(rate) round(500 * exp(rate * 0:49))
timed <- function() eg_model(profile = eg_time_varying(eg_gamma(mean = 5, sd = 2)))

test_that("steady growth gives its R, a forecast and a data frame", {
  rt <- eg_rt(dates, steady(0.05), model = timed(), delay = eg_gamma(mean = 6, sd = 2), ahead = 14, counted = "new")
  expect_equal(rt$latest$reproduction_number$estimate, 1.04^6.25, tolerance = 0.02)
  expect_true("by-date-of-infection" %in% rt$notes$code)
  rows <- as.data.frame(rt)
  expect_identical(rows$time, dates[1] + 0:63)
  expect_identical(which(!is.na(rows$forecast.estimate)), 51:64)
  expect_identical(rows$reproduction_number.estimate[50], rt$latest$reproduction_number$estimate)
  expect_true("reproduction_number" %in% summary(rt)$quantity)
  expect_output(print(rt), "the epidemic is growing")
})

test_that("imported cases may stand beside the counts, and a delay needs no model", {
  rt <- eg_rt(dates, rep(200, 50), imported = rep(50, 50), model = timed(), counted = "new")
  expect_equal(as.data.frame(rt)$reproduction_number.estimate[30], 0.75, tolerance = 0.01)
  rt <- eg_rt(dates, steady(-0.03), delay = eg_constant(4))
  expect_equal(as.data.frame(rt)$growth_rate.estimate[20], -0.03, tolerance = 0.03)
  expect_error(eg_rt(dates, steady(-0.03), ahead = -1), "`ahead` must be a whole number")
})

test_that("each place has its rows and its summary", {
  place <- function(name, rate) data.frame(date = dates, place = name, new_cases = steady(rate))
  both <- rbind(place("York", -0.04), place("Bath", 0.05))
  rt <- eg_rt(both, by = "place", sort = "growth", counted = "new", model = timed())
  expect_identical(as.data.frame(rt)$place, rep(c("Bath", "York"), each = 50))
  expect_identical(unique(summary(rt)$series), c("Bath", "York"))
})
