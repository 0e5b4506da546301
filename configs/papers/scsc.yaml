# The comparison of Hasanzadeh et al. (SCSC and JCM-TAR), on METR-LA. Theirs is on licensed data
# from Dallas, at 10, 14 and 20 minutes; steps 2, 3 and 4 here are 10, 15 and 20. The models'
# departures from the paper are in docs/reference/statistical-models.md and docs/reference/neural-models.md.
# scsc-recipe.yaml has the paper's own recipe.
#   ./roadcast fetch metr-la
#   ./roadcast benchmark configs/papers/scsc.yaml --out runs/scsc
data: {name: metr-la}
split: [0.7, 0.1, 0.2]
horizon: 4

models:
  arima:
    model: {type: arima}
  dcrnn:                        # the paper's plain neural model; ../dcrnn.yaml is a stronger one
    model: {type: dcrnn}
  stgcn:                        # the paper's 64 temporal and 32 Chebyshev filters
    model: {type: stgcn, channels: [64, 32, 64]}
  jcm-ar:
    model: {type: jcm-ar}
  jcm-tar:
    model: {type: jcm-tar}
  ar:                           # not in the paper, nor is what follows
    model: {type: ar}
  ar-weekly:                    # with a profile by time of week
    model: {type: ar, weekly: true}
  arima-weekly:
    model: {type: arima, weekly: true}
  jcm-ar-weekly:
    model: {type: jcm-ar, weekly: true}
  jcm-tar-weekly:
    model: {type: jcm-tar, weekly: true}
  median-ar:                    # the statistical model to beat
    model: {type: median-ar}
