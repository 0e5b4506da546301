# Writes tsdyn.properties from series.csv.
series <- read.csv("series.csv")$tar
lines <- paste0("# tsDyn ", packageVersion("tsDyn"), ", by tsdyn.R")
for (regimes in 2:3) {
  fit <- tsDyn::setar(series, m = 2, thDelay = 0, nthresh = regimes - 1, trim = 0.15, trace = FALSE)
  write <- function(key, values) {
    paste0(key, regimes, " = ", paste(sprintf("%.7f", values), collapse = " "))
  }
  lines <- c(lines, write("thresholds", tsDyn::getTh(fit)), write("coefficients", coef(fit)[1:(3 * regimes)]))
}
writeLines(lines, "tsdyn.properties")
