# Convolutions and then an LSTM, as Asadi and Regan's baseline. Add your data:
#   ./roadcast train configs/cnn-lstm.yaml data.values=speeds.csv graph.file=edges.csv --out runs/city
model:
  type: cnn-lstm
  filters: [16, 32]       # each convolution is followed by pooling of the nodes
  kernel: 3               # steps, and nodes in the order of the data
  units: [300, 150]       # the layers of the LSTM
  dropout: 0.1            # on its last state

training:
  epochs: 8
  batch: 64
  learning_rate: 0.002    # the peak of the cycle
  clip: 5                 # the largest norm of the gradient
