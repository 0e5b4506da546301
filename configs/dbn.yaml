# The perceptron with its layers pretrained as autoencoders: Asadi and Regan's DBN. Add your data:
#   ./roadcast train configs/dbn.yaml data.values=speeds.csv graph.file=edges.csv --out runs/city
model:
  type: dbn
  units: [500, 300, 200]  # the hidden layers
  dropout: 0.1            # after each
  pretrain_epochs: 10     # for each of them; the paper has 30

training:
  epochs: 15
  batch: 64
  learning_rate: 0.001    # the peak of the cycle
