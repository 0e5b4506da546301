extends: common.yaml
model: {type: graph-wavenet, blocks: 2, residual: 3, gated: 4, skip: 5, head: 6, rank: 2, dropout: 0}
