# Every model, as in docs/results.md. It takes about an hour and a half on one fast core for 228 nodes and 34 days.
#   roadcast benchmark configs/all-models.yaml data.values=speeds.csv --out runs/all
seeds: [0, 1, 2]                # one where a fit takes over five minutes on one core

models:
  last-value: {model: {type: last-value}}
  historical-average: {model: {type: historical-average}}
  ar: {model: {type: ar}}
  arima: {model: {type: arima}}
  jcm-ar: {model: {type: jcm-ar}}
  jcm-tar: {model: {type: jcm-tar}}
  ar-weekly: {model: {type: ar, weekly: true}}
  arima-weekly: {model: {type: arima, weekly: true}}
  jcm-ar-weekly: {model: {type: jcm-ar, weekly: true}}
  jcm-tar-weekly: {model: {type: jcm-tar, weekly: true}}
  median-ar: {model: {type: median-ar}}
  roadnet: {model: {type: roadnet}}
  stid: {model: {type: stid}}
  mlp: {model: {type: mlp}}
  dbn: {model: {type: dbn}}
  lstm: {model: {type: lstm}}
  gru: {model: {type: gru}}
  cnn: {model: {type: cnn}}
  cnn-lstm: {model: {type: cnn-lstm}, seeds: [0]}
  c-cnn-lstm: {model: {type: c-cnn-lstm}, seeds: [0]}
  c-cnn-lstm-da: {model: {type: c-cnn-lstm-da}, seeds: [0]}
  stgcn: {model: {type: stgcn}, seeds: [0]}
  graph-wavenet: {model: {type: graph-wavenet}, seeds: [0]}
  # staeformer: {model: {type: staeformer}, seeds: [0]}    # on a GPU; one core takes hours
  dcrnn-profile: {extends: dcrnn.yaml, seeds: [0]}    # it is also given the daily profile
