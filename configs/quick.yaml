# A first comparison, in about ten minutes on two cores for 228 nodes and 34 days.
#   roadcast benchmark configs/quick.yaml data.values=speeds.csv --out runs/quick
# Models have their defaults. STGCN and DCRNN need longer to be judged fairly: see all-models.yaml.
models:
  last-value: {model: {type: last-value}}
  historical-average: {model: {type: historical-average}}
  ar: {model: {type: ar}}
  arima: {model: {type: arima}}
  jcm-tar: {model: {type: jcm-tar}}       # needs speeds or travel times, or data.congestion
  jcm-tar-weekly: {model: {type: jcm-tar, weekly: true}}
  median-ar: {model: {type: median-ar}}   # the statistical model to beat
  roadnet: {model: {type: roadnet}}
  stid: {model: {type: stid}, seeds: [0, 1, 2]}
  cnn-lstm: {model: {type: cnn-lstm}}
