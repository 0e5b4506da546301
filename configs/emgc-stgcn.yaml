# One STGCN per subgraph, with cuts that keep the road network's motifs whole (EMGC).
extends: stgcn.yaml

model:
  time_of_day: true       # not in the paper: a subgraph cannot tell the time from the other roads

partition:
  method: emgc            # the paper compares none, random and metis
  parts: 8
  halo: 1                 # also read the nodes one hop outside; the paper has 0
