# STAEformer (Liu et al., 2023) with its defaults written out. It is meant for a GPU. Add your data:
#   ./roadcast train configs/staeformer.yaml data.values=speeds.csv --out runs/city
# Its cost grows with the square of the nodes, so split a large road network with partition.method.
model:
  type: staeformer
  embedding: 24           # of the input, of the time of day and of the weekday
  adaptive: 80            # learned for each step and node
  layers: 3               # of attention over the steps, and as many over the nodes
  heads: 4                # must divide 3 * embedding + adaptive
  feed_forward: 256
  dropout: 0.1

training:
  epochs: 10
  batch: 16
  learning_rate: 0.001    # the peak of the cycle
  clip: 5
