# STID's optimiser, sizes and inputs. See docs/reference/sweeps.md. Add your data:
#   ./roadcast sweep configs/sweeps/stid.yaml data.values=speeds.csv graph.file=edges.csv --out runs/search
extends: ../stid.yaml

sweep:
  method: tpe
  trials: 18
  halving: true           # a third of the trials go on after the first of three epochs
  space:
    training.learning_rate: {min: 0.001, max: 0.01, log: true}
    training.batch: [512, 1024, 2048]
    model.embedding: [16, 24, 32]
    model.blocks: {min: 2, max: 4}
    model.correlated: {min: 2, max: 8}
    model.leading: {min: 2, max: 8}
