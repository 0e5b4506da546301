# The joint causal model of Hasanzadeh et al. with a threshold autoregression per graph frequency,
# whose regime follows the subgraph's congestion. See docs/reference/statistical-models.md.
model:
  type: jcm-tar
  order: 6            # lags
  regimes: 3          # or 2
  trim: 0.15          # the least share of the training rows in a regime
  differencing: auto  # where the Dickey-Fuller test calls for it; or always (the paper), or never
  smoothing: 15m      # the profile is averaged this far to either side; 0m leaves it as it is
  weekly: false       # true or auto: a profile by time of week, which data with weekends needs
partition:
  method: scsc
  threshold: 0.9      # the least stationarity ratio of a subgraph
  activity: 1.7       # the travel time index from which a node is congested
  min_component: 5    # bouts of congestion on fewer nodes are ignored
  max_size: 64        # nodes in a subgraph
  lags: 0             # above 0, lagged covariances must pass too: the joint variant
  # parts: 150        # stop merging at so many, as the paper does
