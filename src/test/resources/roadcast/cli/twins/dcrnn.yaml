extends: common.yaml
model: {type: dcrnn, units: [3, 4]}
