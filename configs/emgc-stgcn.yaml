# One STGCN per subgraph, on parts that keep the network's motifs whole (EMGC).
extends: stgcn.yaml

model:
  time_of_day: true       # not in the paper: a part cannot tell the time from the rest of the network

partition:
  method: emgc            # the paper compares none, random and metis
  parts: 8
  halo: 1                 # also read the nodes one hop outside; the paper has 0
