# Roadnet, the recommended model, with its defaults written out. Add your data:
#   ./roadcast train configs/roadnet.yaml data.values=speeds.csv graph.file=edges.csv --out runs/city
# For counts, add the region's holidays, as in covariates.holidays=DE-NW.
model:
  type: roadnet
  width: 128
  blocks: 3               # residual blocks
  dropout: 0
  recent_days: auto       # yesterday and the weeks before, if training has two weeks
  neighbours: true        # the mean history of the graph neighbours,
  correlated: 3           # of the nodes whose changes correlate best with a node's own,
  leading: 3              # and of those whose changes best lead them
  earlier: 8              # the means of the windows before its own
  anomalies: true         # how far it and its neighbours lay from their usual values
  harmonics: 12           # of the time of day
  quantiles: true         # five quantiles, which give its intervals and its mean

training:
  epochs: 1               # on little data, it has up to four passes (model.examples)
  batch: 512              # pairs of a node and an origin, not whole snapshots
  min_batches: 400
  learning_rate: 0.003    # the peak of the cycle
