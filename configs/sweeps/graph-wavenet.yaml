# Graph WaveNet's optimiser and sizes. See docs/reference/sweeps.md. Add your data:
#   ./roadcast sweep configs/sweeps/graph-wavenet.yaml data.values=speeds.csv --out runs/search
extends: ../graph-wavenet.yaml

sweep:
  method: tpe
  trials: 27
  halving: true
  space:
    training.learning_rate: {min: 0.0005, max: 0.01, log: true}
    training.batch: [8, 16, 32]
    model.residual: [16, 32, 40]
    model.rank: [5, 10, 20]
    model.dropout: [0, 0.1, 0.3]
