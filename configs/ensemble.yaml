# A weighted mean of the best network and the best statistical model. Add your data:
#   ./roadcast train configs/ensemble.yaml data.values=speeds.csv graph.file=edges.csv --out runs/city
model:
  type: ensemble
  members:                # model sections; a network may have its own training section
    - {type: roadnet}
    - {type: median-ar}
