# STAEformer's optimiser and sizes. See docs/reference/sweeps.md. Add your data:
#   ./roadcast sweep configs/sweeps/staeformer.yaml data.values=speeds.csv --out runs/search
extends: ../staeformer.yaml

sweep:
  method: tpe
  trials: 27
  halving: true
  space:
    training.learning_rate: {min: 0.0002, max: 0.003, log: true}
    model.adaptive: [24, 48, 80]
    model.layers: {min: 1, max: 3}
    model.feed_forward: [128, 256]
    model.dropout: [0, 0.1, 0.2]
