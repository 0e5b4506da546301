extends: common.yaml
model: {type: staeformer, embedding: 2, adaptive: 2, layers: 2, heads: 2, feed_forward: 5, dropout: 0}
