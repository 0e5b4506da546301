# The comparison of Asadi and Regan, on PEMS08, under their own recipe: Adam for 400 epochs in
# batches of 512 on the squared error, readings scaled to [0, 1], dropout in the autoencoders alone,
# those in series, and no outages in training. The paper gives no learning rate, so this is Adam's
# usual one. Nor does it say what fills the test's outages: here they read 0.
# clustered-cnn.yaml has Roadcast's recipe.
#   ./roadcast fetch pems08
#   ./roadcast benchmark configs/papers/clustered-cnn-recipe.yaml --out runs/clustered-cnn-recipe
data: {name: pems08, outages: zero}
window: 6
horizon: 12
training:
  {epochs: 400, patience: 0, batch: 512, learning_rate: 0.001, schedule: constant, loss: mse, clip: 0, scaler: min-max}

models:
  last-value:                   # the paper's "current value"
    model: {type: last-value}
  weekday-average:
    model: {type: historical-average, by_weekday: true}
  mlp:
    model: {type: mlp, dropout: 0}
  dbn:
    model: {type: dbn, dropout: 0, pretrain_epochs: 30}
  lstm:
    model: {type: lstm, dropout: 0}
  cnn:
    model: {type: cnn, dropout: 0}
  cnn-lstm:
    model: {type: cnn-lstm, dropout: 0}
  c-cnn-lstm:
    model: {type: c-cnn-lstm, dropout: 0, outages: 0}
  c-cnn-lstm-da:
    model: {type: c-cnn-lstm-da, dropout: 0, outages: 0, autoencoders: {series: true, pretrain_epochs: 60}}
  median-ar:                    # not in the paper: the statistical model to beat
    model: {type: median-ar}
