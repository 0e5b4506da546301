# Table II of Zhang et al. (EMGC), on PeMSD7(M), under their own recipe: Adam at 1e-4 for 50 epochs
# on the squared error, the first-order convolution, and the speeds as the only input. Every neural model
# trains alike. emgc.yaml has Roadcast's recipe, and emgc-streets.yaml the paper's Table I.
#   ./roadcast fetch pemsd7m
#   ./roadcast benchmark configs/papers/emgc-recipe.yaml --out runs/emgc-recipe
data: {name: pemsd7m}
split: [0.6, 0.2, 0.2]
horizon: 9
training: {epochs: 50, patience: 0, batch: 32, learning_rate: 0.0001, schedule: constant, loss: mse, clip: 0}

models:
  historical-average:
    model: {type: historical-average}
  arima:
    model: {type: arima}
  gru:
    model: {type: gru, time_of_day: false}
  stgcn:
    model: {type: stgcn, convolution: first-order}
  random-stgcn:
    model: {type: stgcn, convolution: first-order}
    partition: {method: random, parts: 8}
  metis-stgcn:
    model: {type: stgcn, convolution: first-order}
    partition: {method: metis, parts: 8}
  emgc-stgcn:
    model: {type: stgcn, convolution: first-order}
    partition: {method: emgc, parts: 8}
  median-ar:                    # not in the paper: the statistical model to beat
    model: {type: median-ar}
