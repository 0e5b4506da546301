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

  # The recursion of predict(), for all origins at once.
  coefficients <- matrix(coef(fit)[1:(3 * (order + 1))], nrow = 3, byrow = TRUE)
  last <- training:(length(series) - horizon)
  lags <- sapply(seq_len(order), function(lag) series[last - lag + 1])
  first <- c()
  for (step in seq_len(horizon)) {
    regime <- 1 + (lags[, 1] > getTh(fit)[1]) + (lags[, 1] > getTh(fit)[2])
    forecasts <- rowSums(cbind(1, lags) * coefficients[regime, ])
    errors <- c(errors, abs(forecasts - series[last + step]))
    lags <- cbind(forecasts, lags[, -order])
    first <- c(first, forecasts[1])
  }
  stopifnot(max(abs(first - predict(fit, n.ahead = horizon))) < 1e-6)
}
cat(sprintf("tsDyn %s tar: %.4f s a series, MAE %.4f\n", packageVersion("tsDyn"), mean(seconds), mean(errors)))
