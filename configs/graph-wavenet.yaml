# Graph WaveNet (Wu et al., 2019) with its defaults written out. Add your data:
#   ./roadcast train configs/graph-wavenet.yaml data.values=speeds.csv graph.file=edges.csv --out runs/city
# Its cost grows with the square of the nodes, so split a large road network with partition.method.
model:
  type: graph-wavenet
  blocks: 4
  layers: 2               # in each block, with dilations 1, 2, 4 and so on
  kernel: 2
  residual: 32            # channels between layers
  gated: 32               # and within one
  skip: 256
  head: 512
  hops: 2                 # along each walk and the learned adjacency
  rank: 10                # of the learned adjacency; 0 for none
  edges: true             # false uses the learned adjacency alone
  dropout: 0.3

training:
  epochs: 20
  batch: 8
  learning_rate: 0.003    # the peak of the cycle
  clip: 5
