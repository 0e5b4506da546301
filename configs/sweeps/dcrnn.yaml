# DCRNN's optimiser, sizes and scheduled sampling. See docs/reference/sweeps.md. Add your data:
#   ./roadcast sweep configs/sweeps/dcrnn.yaml data.values=speeds.csv graph.file=edges.csv --out runs/search
extends: ../dcrnn.yaml

training: {epochs: 9}

sweep:
  method: tpe
  trials: 27
  halving: true           # a third of the trials go on after epochs 2 and 6
  space:
    training.learning_rate: {min: 0.001, max: 0.03, log: true}
    training.batch: [16, 32, 64]
    model.units: [[32], [32, 32], [64, 64]]
    model.hops: {min: 1, max: 3}
    model.sampling: [0, 30, 100]
