"""Reads and pivots Aarhus's long table with pandas: the yardstick for loading it.

    python pandas_load.py readings-2014-08.csv.gz
"""

import sys

import pandas as pd

keys = ["TIMESTAMP", "REPORT_ID"]
rows = pd.read_csv(sys.argv[1], usecols=[*keys, "avgSpeed"], parse_dates=["TIMESTAMP"])
speeds = rows.drop_duplicates(keys).pivot(index=keys[0], columns=keys[1], values="avgSpeed")
speeds = speeds.asfreq("5min")
print(pd.__version__, speeds.shape, speeds.count().sum(), speeds.sum().sum() / speeds.count().sum())
