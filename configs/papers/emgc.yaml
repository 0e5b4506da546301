# Table II of Zhang et al. (EMGC), on PeMSD7(M). Their 15, 30 and 45 minutes are steps 3, 6 and 9.
# The neural models keep Roadcast's defaults, whose departures from the paper are in docs/reference/neural-models.md.
# emgc-recipe.yaml has the paper's own recipe.
#   ./roadcast fetch pemsd7m
#   ./roadcast benchmark configs/papers/emgc.yaml --out runs/emgc
data: {name: pemsd7m}
split: [0.6, 0.2, 0.2]
horizon: 9

models:
  historical-average:
    model: {type: historical-average}
  arima:
    model: {type: arima}
  gru:
    model: {type: gru}
  stgcn:
    model: {type: stgcn}
  random-stgcn:
    model: {type: stgcn}
    partition: {method: random, parts: 8}
  metis-stgcn:
    model: {type: stgcn}
    partition: {method: metis, parts: 8}
  emgc-stgcn:                   # ../emgc-stgcn.yaml adds the time of day and a halo, which the paper lacks
    model: {type: stgcn}
    partition: {method: emgc, parts: 8}
  ar:                           # not in the paper, nor is what follows
    model: {type: ar}
  median-ar:                    # the statistical model to beat
    model: {type: median-ar}
