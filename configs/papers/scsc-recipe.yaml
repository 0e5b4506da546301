# The comparison of Hasanzadeh et al. (SCSC and JCM-TAR), on METR-LA, under their own recipe: every
# series less its unsmoothed daily profile, and differenced. They ran the code of DCRNN's and STGCN's
# authors, so the neural models have that code's training. scsc.yaml has Roadcast's recipe.
#   ./roadcast fetch metr-la
#   ./roadcast benchmark configs/papers/scsc-recipe.yaml --out runs/scsc-recipe
data: {name: metr-la}
split: [0.7, 0.1, 0.2]
horizon: 4

models:
  arima:
    model: {type: arima, order: [1, 1, 5], smoothing: 0m}
  dcrnn:
    model: {type: dcrnn, time_of_day: true, sampling: 2000}
    training:
      {epochs: 100, patience: 50, batch: 64, learning_rate: 0.01, epsilon: 0.001, clip: 5, loss: mae,
       schedule: step, decay_after: [20, 30, 40, 50], decay_factor: 0.1}
  stgcn:                        # with Adam, which that code offers beside its default, RMSProp
    model: {type: stgcn, channels: [64, 32, 64]}
    training:
      {epochs: 50, patience: 0, batch: 50, learning_rate: 0.001, loss: mse,
       schedule: step, decay_every: 5, decay_factor: 0.7}
  jcm-ar:
    model: {type: jcm-ar, smoothing: 0m, differencing: always}
  jcm-tar:
    model: {type: jcm-tar, smoothing: 0m, differencing: always}
  median-ar:                    # not in the paper: the statistical model to beat
    model: {type: median-ar}
