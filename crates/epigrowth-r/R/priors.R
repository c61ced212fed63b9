#' Priors
#'
#' A model's `priors` give any of its numbers or dates a distribution: one of these, [eg_normal()], or that of a
#' [delay][eg_delays]. [eg_uniform()] and [eg_normal()] also take dates. A key with no value of its own takes its
#' prior's median.
#'
#' @param mean,sd The mean and the standard deviation of a share.
#' @param a,b In their place, the two shapes of the beta distribution.
#' @param min,max The ends of a distribution whose logarithm is uniform.
#' @return A part of a [model][eg_model].
#' @examples
#' model <- eg_model(
#'   profile = eg_time_varying(eg_gamma(shape = 4)), calibrate = list(growth_rate = 0.15),
#'   priors = list(profile.timing.mean = eg_normal(mean = 5, sd = 0.4))
#' )
#' solve(model)$upper$homogeneous$r0
#' @name eg_priors
NULL

#' @rdname eg_priors
#' @export
eg_beta <- function(mean, sd, a, b) part("beta", given())

#' @rdname eg_priors
#' @export
eg_log_uniform <- function(min, max) part("log-uniform", given())

# A request whose settings for draws stand together, with any table of `draws` for a `model`.
with_drawing <- function(request, draws, model) {
  if (!is.null(draws)) {
    request$draws <- as_document(if (is.character(draws)) draws else draws_frame(draws, model), "draws")
  }
  if (any(names(request) %in% drawing_fields)) nested(request, "drawing", drawing_fields) else request
}

drawing_fields <- c("draws", "draw_count", "level")
