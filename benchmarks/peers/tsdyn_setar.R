# Times tsDyn's setar (six lags, three regimes), and scores it from every origin after training.
suppressMessages(library(tsDyn))
arguments <- commandArgs(trailingOnly = TRUE)
rows <- as.matrix(read.csv(arguments[1], header = FALSE))
training <- as.integer(arguments[2])
order <- 6
horizon <- 12

seconds <- errors <- c()
for (row in seq_len(nrow(rows))) {
  series <- unname(rows[row, ])
  took <- system.time(
    fit <- setar(series[1:training], m = order, thDelay = 0, nthresh = 2, trim = 0.15, trace = FALSE)
  )
  seconds <- c(seconds, took[["user.self"]] + took[["sys.self"]])

  # predict() knows only two regimes, so this iterates the fitted equations itself.
  coefficients <- matrix(coef(fit)[1:(3 * (order + 1))], nrow = 3, byrow = TRUE)
  lags_at <- function(last) sapply(seq_len(order), function(lag) series[last - lag + 1])
  one_step <- function(lags) {
    regime <- 1 + (lags[, 1] > getTh(fit)[1]) + (lags[, 1] > getTh(fit)[2])
    rowSums(cbind(1, lags) * coefficients[regime, ])
  }
  stopifnot(max(abs(one_step(lags_at(order:(training - 1))) - na.omit(fitted(fit)))) < 1e-6)

  last <- training:(length(series) - horizon)
  lags <- lags_at(last)
  for (step in seq_len(horizon)) {
    forecasts <- one_step(lags)
    errors <- c(errors, abs(forecasts - series[last + step]))
    lags <- cbind(forecasts, lags[, -order])
  }
}
cat(sprintf("tsDyn %s tar: %.4f s a series, MAE %.4f\n", packageVersion("tsDyn"), mean(seconds), mean(errors)))
