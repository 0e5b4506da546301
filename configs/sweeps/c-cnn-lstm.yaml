# The clustered CNN's optimiser, clusters and sizes. See docs/reference/sweeps.md. Add your data:
#   ./roadcast sweep configs/sweeps/c-cnn-lstm.yaml data.values=speeds.csv graph.file=edges.csv --out runs/search
extends: ../c-cnn-lstm.yaml

sweep:
  method: tpe
  trials: 27
  halving: true           # a third of the trials go on after epochs 1 and 3
  space:
    training.learning_rate: {min: 0.0005, max: 0.02, log: true}
    model.clusters.size: [5, 10, 20]
    model.filters: [[16, 32], [32, 64]]
    model.units: [[8, 16], [16, 32]]
    model.dense: {min: 16, max: 128, log: true}
    model.dropout: {min: 0, max: 0.6}
