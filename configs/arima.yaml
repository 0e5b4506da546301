# An ARIMA per node, on the series less its daily profile. See docs/reference/statistical-models.md.
model:
  type: arima
  order: [1, 1, 5]  # autoregressive lags, differences, moving-average lags
  history: 24       # steps that a forecast is conditioned on
  smoothing: 15m    # the profile is averaged this far to either side; 0m leaves it as it is
  weekly: false     # true or auto: a profile by time of week, which data with weekends needs
partition:
  method: none      # nodes are fitted one by one, so subgraphs only spread the work
