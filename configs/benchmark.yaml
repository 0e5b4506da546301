# Is a neural model worth it on these roads? See docs/reference/benchmark.md.
#   ./roadcast benchmark configs/benchmark.yaml data.values=speeds.csv --out runs/comparison

# A model that draws no random numbers is fitted once, however many seeds there are.
seeds: [0, 1, 2]

# Each label holds the settings that differ from the top level. Data, split, horizon and peak
# are the same for all. Add a label and run again: only that model is fitted.
models:
  last-value:
    model: {type: last-value}
  historical-average:
    model: {type: historical-average}
  ar:
    model: {type: ar}
  arima:
    model: {type: arima}
  jcm-tar:                      # needs speeds or travel times, or data.congestion
    model: {type: jcm-tar}
  jcm-tar-weekly:               # with a profile by time of week
    model: {type: jcm-tar, weekly: true}
  median-ar:                    # the statistical model to beat
    model: {type: median-ar}
  roadnet:
    model: {type: roadnet}
  stid:
    model: {type: stid}
  stgcn:
    model: {type: stgcn}
  # STGCN on 8 subgraphs:       # a label is any text
  #   extends: emgc-stgcn.yaml  # and may start from a file
  #   partition: {parts: 8}
