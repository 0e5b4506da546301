data: {values: readings.csv}
graph: {file: edges.csv}
window: 6
horizon: 3
training: {epochs: 3, batch: 8, min_batches: 1, learning_rate: 0.02, loss: mse}
