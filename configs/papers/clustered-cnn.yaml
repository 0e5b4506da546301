# The comparison of Asadi and Regan, on PEMS08: flow, from half an hour of flow, occupancy and
# speed. Their 15, 30, 45 and 60 minutes are steps 3, 6, 9 and 12. The report's peak, off-peak and
# outage conditions are their sections 5.7 and 5.8. The neural models keep Roadcast's defaults, whose
# departures from the paper, such as far fewer epochs, are in docs/reference/neural-models.md.
# clustered-cnn-recipe.yaml has the paper's own recipe.
#   ./roadcast fetch pems08
#   ./roadcast benchmark configs/papers/clustered-cnn.yaml --out runs/clustered-cnn
data: {name: pems08}
window: 6
horizon: 12

models:
  last-value:                   # the paper's "current value"
    model: {type: last-value}
  weekday-average:
    model: {type: historical-average, by_weekday: true}
  mlp:
    model: {type: mlp}
  dbn:
    model: {type: dbn}
  lstm:
    model: {type: lstm}
  cnn:
    model: {type: cnn}
  cnn-lstm:
    model: {type: cnn-lstm}
  c-cnn-lstm:
    model: {type: c-cnn-lstm}
  c-cnn-lstm-da:
    model: {type: c-cnn-lstm-da}
  ar:                           # not in the paper, nor is what follows
    model: {type: ar}
  median-ar:                    # the statistical model to beat
    model: {type: median-ar}
