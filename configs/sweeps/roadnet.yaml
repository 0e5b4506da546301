# Roadnet's optimiser, sizes and inputs. See docs/reference/sweeps.md. Add your data:
#   ./roadcast sweep configs/sweeps/roadnet.yaml data.values=speeds.csv graph.file=edges.csv --out runs/search
extends: ../roadnet.yaml

sweep:
  method: tpe
  trials: 16
  space:
    training.learning_rate: {min: 0.0007, max: 0.006, log: true}
    training.epochs: [1, 2]
    model.width: [64, 128, 192]
    model.blocks: {min: 2, max: 4}
    model.correlated: {min: 2, max: 8}
    model.earlier: {min: 2, max: 16}
