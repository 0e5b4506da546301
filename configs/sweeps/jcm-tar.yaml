# JCM-TAR's lags and regimes, and its clusters. See docs/reference/sweeps.md. Add your data:
#   ./roadcast sweep configs/sweeps/jcm-tar.yaml data.values=speeds.csv graph.file=edges.csv --out runs/search
extends: ../jcm-tar.yaml

sweep:
  method: tpe
  trials: 40
  space:
    model.order: {min: 2, max: 12}
    model.regimes: [2, 3]
    model.trim: {min: 0.05, max: 0.3}
    model.differencing: [auto, never]
    model.smoothing: [0m, 15m, 30m]
    partition.threshold: [0.85, 0.9, 0.95]   # a list, so that trials share partitions
    partition.max_size: [16, 64]
