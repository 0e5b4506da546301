# A fully connected LSTM on all nodes, as Asadi and Regan's baseline. Add your data:
#   ./roadcast train configs/lstm.yaml data.values=speeds.csv graph.file=edges.csv --out runs/city
model:
  type: lstm
  units: [400, 200]       # the layers
  dropout: 0.1            # on the last state

training:
  epochs: 8
  batch: 64
  learning_rate: 0.003    # the peak of the cycle
  clip: 5                 # the largest norm of the gradient
