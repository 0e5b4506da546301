# A CNN on the image of steps by nodes, as Asadi and Regan's baseline. Add your data:
#   ./roadcast train configs/cnn.yaml data.values=speeds.csv graph.file=edges.csv --out runs/city
model:
  type: cnn
  filters: [16, 32, 64, 128]  # each convolution is followed by pooling and normalisation
  kernel: 5               # steps, and nodes in the order of the data
  units: [500, 300]       # the dense layers
  dropout: 0.1            # after each of those

training:
  epochs: 8
  batch: 32
  learning_rate: 0.001    # the peak of the cycle
