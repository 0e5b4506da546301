extends: common.yaml
model: {type: stid, embedding: 3, blocks: 2, correlated: 2, leading: 2}
