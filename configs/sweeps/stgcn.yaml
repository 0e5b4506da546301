# STGCN's optimiser and sizes. See docs/reference/sweeps.md. Add your data:
#   ./roadcast sweep configs/sweeps/stgcn.yaml data.values=speeds.csv graph.file=edges.csv --out runs/search
extends: ../stgcn.yaml

sweep:
  method: tpe
  trials: 27
  halving: true           # a third of the trials go on after epochs 3 and 9, of 15
  space:
    training.learning_rate: {min: 0.0003, max: 0.03, log: true}
    training.batch: [16, 32, 64]
    model.channels: [[32, 8, 32], [64, 16, 64]]
    model.order: {min: 2, max: 4}
    model.dropout: [0, 0.1, 0.3]
    model.time_of_day: [false, true]
