# One STGCN per subgraph, on parts that keep the network's motifs whole (EMGC).
extends: stgcn.yaml

partition:
  method: emgc            # the paper compares none, random and metis
  parts: 8
  halo: 1                 # also read the nodes one hop outside; the paper has 0
