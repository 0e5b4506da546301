# The statistical model to beat: a regression by least absolute deviations for each node and step,
# on the series less its median profile. See docs/reference/statistical-models.md.
model:
  type: median-ar
  order: 6            # lags
  smoothing: 30m      # the profile is averaged this far to either side; 0m leaves it as it is
  weekly: auto        # a profile by time of week, where the training period has such a pattern
  recent_days: auto   # yesterday, the last ten days and like weekdays, given two weeks of training
partition:
  method: none        # the nodes of a subgraph learn from one another
# covariates: {holidays: DE-NW}
