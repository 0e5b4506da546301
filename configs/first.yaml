# Is a neural model worth it on these roads? This takes a few minutes on two cores for 450 nodes
# and a month. benchmark.yaml has more models and seeds.
#   ./roadcast benchmark configs/first.yaml data.values=speeds.csv --out runs/compare
seeds: [0]
models:
  last-value: {model: {type: last-value}}
  historical-average: {model: {type: historical-average}}
  median-ar: {model: {type: median-ar}}   # the statistical model to beat
  roadnet: {model: {type: roadnet}}
