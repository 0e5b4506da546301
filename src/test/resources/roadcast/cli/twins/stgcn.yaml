extends: common.yaml
model: {type: stgcn, channels: [4, 3, 4], kernel: 2, head: 5}
