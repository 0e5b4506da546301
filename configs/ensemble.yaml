# A weighted mean of the best neural model and the best statistical model. Add your data:
#   ./roadcast train configs/ensemble.yaml data.values=speeds.csv graph.file=edges.csv --out runs/city
model:
  type: ensemble
  members:                # model sections; a neural model may have its own training section
    - {type: roadnet}
    - {type: median-ar}
