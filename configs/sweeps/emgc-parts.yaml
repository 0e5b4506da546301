# The study of Zhang et al.: one STGCN for each of 2, 4, 8 and 16 subgraphs. See docs/reference/sweeps.md. Add your data:
#   ./roadcast sweep configs/sweeps/emgc-parts.yaml data.values=speeds.csv graph.file=edges.csv --out runs/search
extends: ../emgc-stgcn.yaml

sweep:
  method: grid            # without halving, so that trials.csv compares finished trainings
  space:
    partition.parts: [2, 4, 8, 16]
    partition.halo: [1]   # here, since another method would start without it
    # partition.method: [emgc, metis, random]   # the paper's comparison
