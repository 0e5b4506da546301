# A perceptron on the windows of all nodes, as Asadi and Regan's baseline. Add your data:
#   ./roadcast train configs/mlp.yaml data.values=speeds.csv graph.file=edges.csv --out runs/city
model:
  type: mlp
  units: [500, 300, 200]  # the hidden layers
  dropout: 0.1            # after each

training:
  epochs: 15
  batch: 64
  learning_rate: 0.001    # the peak of the cycle
