# STGCN (Yu, Yin and Zhu, 2018) with its defaults written out. Add your data:
#   ./roadcast train configs/stgcn.yaml data.values=speeds.csv graph.file=edges.csv --out runs/city
window: 12                # steps of history
horizon: 12               # steps forecast, all at once

model:
  type: stgcn
  blocks: 2
  channels: [64, 16, 64]  # a block's temporal, graph and temporal convolutions
  kernel: 3               # steps that a temporal convolution reads
  convolution: chebyshev  # or first-order
  order: 3                # Chebyshev polynomials; they reach order - 1 hops
  head: 128               # width of the output layers
  dropout: 0
  time_of_day: false      # true adds it as a sine and a cosine

training:
  epochs: 15
  batch: 32
  learning_rate: 0.003    # the peak of the cycle
  schedule: one-cycle     # or step, constant
  loss: mae               # or mse, huber
  patience: 10            # epochs without a better validation MAE before it stops
