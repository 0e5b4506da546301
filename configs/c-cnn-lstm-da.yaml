# The clustered CNN with denoising autoencoders (Asadi and Regan, 2019), with its defaults:
#   ./roadcast train configs/c-cnn-lstm-da.yaml data.values=speeds.csv graph.file=edges.csv --out runs/city
model:
  type: c-cnn-lstm-da
  clusters: {size: 10}    # any key of fuzzy-dtw; size is the mean number of nodes
  filters: [32, 64]       # each cluster's convolutions over time
  kernel: 3
  dense: 64               # each cluster's dense layer
  features: 2             # what that gives each node at each step
  dropout: 0.5            # between those two
  units: [16, 32]         # the ConvLSTM layers
  span: 3                 # nodes that a ConvLSTM reads
  head: 64                # the layer that also reads the daily profile
  outages: 0.02           # the share of training windows that end in a made-up outage
  autoencoders:           # one for each cluster, on its nodes' forecasts
    units: [40, 20, 10, 20, 40]
    dropout: 0.2
    pretrain_epochs: 20

training:
  epochs: 5
  batch: 32
  learning_rate: 0.005    # the peak of the cycle
  clip: 5                 # the largest norm of the gradient
