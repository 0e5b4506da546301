"""Fits a model of statsforecast's, and writes its forecasts for a benchmark's `predictions`.

    python3 statsforecast_predictions.py readings.csv origins.csv ets.parquet    # or ets.csv

The readings are a wide table without gaps, with ISO times in its first column, and the origins are
those of `roadcast origins`. Each fold's model is fitted once, on the steps before validation.
"""

import argparse

import pandas as pd
from statsforecast import StatsForecast, models

parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
for name in ("readings", "origins", "out"):
    parser.add_argument(name)
parser.add_argument("--model", default="AutoETS", help="a class of statsforecast.models")
parser.add_argument("--horizon", type=int, default=12)
args = parser.parse_args()

wide = pd.read_csv(args.readings, index_col=0, parse_dates=True)
times = wide.index
# Steps stand for the times, which may skip weekends.
series = wide.reset_index(drop=True).melt(var_name="unique_id", value_name="y", ignore_index=False)
series = series.reset_index(names="ds")
tool = StatsForecast([getattr(models, args.model)(alias="forecast")], freq=1)

tables = []
for fold, listed in pd.read_csv(args.origins, parse_dates=["origin"]).groupby("fold"):
    first, last = times.get_loc(listed.origin.min()), times.get_loc(listed.origin.max())
    known = series[series.ds < last + args.horizon]
    found = tool.cross_validation(args.horizon, known, n_windows=last - first + 1, refit=False)
    # A cutoff is the last step that was read, and an origin is the one after it.
    found = found.assign(origin=times[found.cutoff + 1], step=found.ds - found.cutoff, fold=fold)
    tables.append(found[found.origin.isin(listed.origin)])

table = pd.concat(tables).reset_index().rename(columns={"unique_id": "node"})
table = table[["origin", "node", "step", "forecast", "fold"]]
(table.to_parquet if args.out.endswith(".parquet") else table.to_csv)(args.out, index=False)
