# DCRNN (Li, Yu, Shahabi and Liu, 2018) at its best. With model.type=dcrnn alone you get the paper's
# plain neural model, which after a few epochs still loses to ar. Add your data:
#   ./roadcast train configs/dcrnn.yaml data.values=speeds.csv graph.file=edges.csv --out runs/city
model:
  type: dcrnn
  units: [32, 32]         # the layers of the encoder, and of the decoder
  hops: 2                 # powers of the random walk, along the edges and against them
  sampling: 0             # k: training feeds the truth with probability k / (k + exp(step / k))
  time_of_day: true       # as a sine and a cosine
  start: last-reading     # the decoder's first input; the paper has zero
  profile: true           # not in the paper: the decoder is given each node's daily profile

training:
  epochs: 6
  batch: 32
  learning_rate: 0.01     # the peak of the cycle
  clip: 5                 # the largest norm of the gradient
