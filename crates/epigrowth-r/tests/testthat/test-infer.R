uncertain <- function() {
  eg_model(
    profile = eg_sir(eg_exponential(mean = 4)), calibrate = list(r0 = 2), population = 1e6,
    start = as.Date("2020-02-01"), initial = list(people = 100),
    schedule = list(eg_measure("lockdown", from = as.Date("2020-02-25"), strength = 0.3)),
    outcomes = list(eg_outcome("deaths", 0.03, eg_gamma(mean = 9, sd = 4))),
    priors = list(
      calibrate.r0 = eg_log_uniform(1, 6), schedule.lockdown.strength = eg_beta(mean = 0.4, sd = 0.2),
      schedule.lockdown.from = eg_normal(mean = as.Date("2020-02-27"), sd = 3)
    )
  )
}

deaths <- function(model) {
  rows <- eg_curve(model, step = 1, until = 60, draw_count = 0)$rows
  data.frame(date = head(rows$date, -1), died = round(diff(rows$outcomes.deaths.cumulative)))
}

test_that("a posterior is the command's, and goes into posterior and into every draws", {
  model <- uncertain()
  counts <- deaths(model)
  found <- eg_infer(model, counts, observe = c(deaths = "died"), ahead = 5, draw_count = 400, seed = 3)
  expect_equal(found$estimates$calibrate.r0$median, 2, tolerance = 0.02)
  expect_identical(summary(found)$key, names(found$draws))
  expect_identical(as.data.frame(found)$time, as.Date("2020-02-01") + 0:64)
  expect_equal(posterior::summarise_draws(found, "mean")$mean, summary(found)$mean, ignore_attr = TRUE)

  curve <- eg_curve(model, draws = found, step = 1, until = 40)
  sizes <- eg_sweep(model, draws = found, only = "final_size")$final_size
  expect_equal(curve$upper$final_size, unname(quantile(sizes, 0.975)), tolerance = 1e-6)
  rows <- as.data.frame(curve)
  expect_true(all(rows$lower.outcomes.deaths.incidence <= rows$upper.outcomes.deaths.incidence))

  files <- replicate(3, tempfile(fileext = ".csv"))
  eg_write_draws(found, files[1])
  expect_identical(posterior::ndraws(posterior::as_draws_df(read.csv(files[1])[1:3])), 400L)
  write.csv(counts, files[2], row.names = FALSE)
  flags <- c("--observe", "deaths=died", "--ahead", 5, "--draw-count", 400, "--seed", 3, "--write-draws", files[3])
  command("infer", written(model), files[2], flags)
  expect_identical(readLines(files[1]), readLines(files[3]))
})

test_that("priors widen a solution, intervals and a fit", {
  model <- eg_model(
    profile = eg_time_varying(eg_exponential()), calibrate = list(growth_rate = 0.2),
    priors = list(profile.timing.mean = eg_uniform(4, 6))
  )
  expect_equal(solve(model, level = 0.5, seed = 1)$upper$homogeneous$r0, 2.1, tolerance = 1e-3)
  expect_null(solve(model, draw_count = 0)[["upper"]])
  bins <- as.data.frame(eg_intervals(model, until = 3, seed = 1))
  expect_equal(bins$median.probability[1], 1 - exp(-0.2), tolerance = 1e-3)
  cases <- round(1e7 * exp(0.2 * 0:11))
  fit <- eg_fit(as.Date("2020-03-01") + 0:11, cases, model,
    counted = "new", plain = TRUE, critical = "intervention.strength", seed = 1
  )
  expect_equal(fit$critical$value$lower, 1 / 2.19, tolerance = 3e-3)
})

test_that("bad input and a hopeless model each have their class of error", {
  model <- uncertain()
  expect_invalid(eg_infer(model, deaths(model)), "`observe = c\\(OUTCOME = \"COLUMN\"\\)`")
  small <- update(model, population = 2000)
  expect_error(eg_infer(small, deaths(model), observe = "deaths=died"), class = "epigrowth_out_of_reach")
})
