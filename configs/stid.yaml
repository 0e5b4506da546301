# STID (Shao et al., 2022), the default model, with its defaults written out. Add your data:
#   ./roadcast train configs/stid.yaml data.values=speeds.csv graph.file=edges.csv --out runs/city
model:
  type: stid
  embedding: 32           # of the history, the node, the time of day and the weekday
  blocks: 3               # residual blocks, four embeddings wide
  dropout: 0
  neighbours: true        # also read the mean history of the graph neighbours,
  correlated: 3           # of the nodes whose changes correlate best with a node's own,
  leading: 3              # and of those whose changes best lead them

training:
  epochs: 3
  batch: 1024             # pairs of a node and an origin, not whole snapshots
  min_batches: 400        # on little data, batches shrink so that an epoch has as many
  learning_rate: 0.003    # the peak of the cycle
