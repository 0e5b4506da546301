# A GRU that reads each node alone, with weights that all nodes share. Add your data:
#   ./roadcast train configs/gru.yaml data.values=speeds.csv graph.file=edges.csv --out runs/city
model:
  type: gru
  units: [64]             # the layers
  time_of_day: true       # as a sine and a cosine

training:
  epochs: 6
  batch: 8
  learning_rate: 0.01     # the peak of the cycle
  clip: 5                 # the largest norm of the gradient
