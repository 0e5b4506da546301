# The joint causal model of Hasanzadeh et al.: an autoregression per graph frequency of each
# stationary subgraph. See docs/reference/statistical-models.md, and jcm-tar.yaml for the other settings of scsc.
model:
  type: jcm-ar
  order: 6            # lags
  differencing: auto  # where the Dickey-Fuller test calls for it; or always (the paper), or never
  smoothing: 15m      # the profile is averaged this far to either side; 0m leaves it as it is
  weekly: false       # true or auto: a profile by time of week, which data with weekends needs
partition:
  method: scsc
