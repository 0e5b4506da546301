# An autoregression per node, on the series less its daily profile. See docs/reference/statistical-models.md.
model:
  type: ar
  order: 6          # lags
  smoothing: 15m    # the profile is averaged this far to either side; 0m leaves it as it is
  weekly: false     # true or auto: a profile by time of week, which data with weekends needs
partition:
  method: none      # nodes are fitted one by one, so subgraphs only spread the work
