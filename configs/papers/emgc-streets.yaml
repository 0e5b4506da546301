# The last four rows of Table I of Zhang et al. (EMGC), under their own recipe. Theirs is on licensed
# speeds from Beijing's streets, so this file names no data: give it a city's. All four neural models
# train alike, and read the speeds alone. docs/results.md has a run on Aarhus.
#   ./roadcast benchmark configs/papers/emgc-streets.yaml data.values=city.arrow --out runs/streets
split: [0.6, 0.2, 0.2]
horizon: 9
model: {type: stgcn, convolution: first-order}
training: {epochs: 50, patience: 0, learning_rate: 0.0001, schedule: constant, loss: mse}

models:
  emgc-stgcn:
    partition: {method: emgc, parts: 8}
  metis-stgcn:
    partition: {method: metis, parts: 8}
  random-stgcn:
    partition: {method: random, parts: 8}
  stgcn:
    partition: {method: none}
