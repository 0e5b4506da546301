"""Writes a year of five-minute flows as year.npy, and as year.h5 in the form that LargeST has.

Usage: make_year.py NODES FOLDER. It needs NumPy, pandas and PyTables, and 8 bytes for each reading.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

STEPS = 365 * 288

nodes, folder = int(sys.argv[1]), Path(sys.argv[2])
random = np.random.default_rng(0)
day = 250 + 150 * np.sin(np.arange(STEPS) * 2 * np.pi / 288)
# Each node reads one long noise from an offset of its own. One reading in 200 is missing.
noise = 15 * random.standard_normal(STEPS + nodes)
noise[random.random(len(noise)) < 0.005] = np.nan
flows = np.lib.stride_tricks.sliding_window_view(noise, nodes)[:STEPS] + day[:, None]

with open(folder / "year.npy", "wb") as file:
    header = {"descr": "<f4", "fortran_order": False, "shape": flows.shape}
    np.lib.format.write_array_header_1_0(file, header)
    for part in np.array_split(flows, 365):
        file.write(part.astype("<f4").tobytes())

times = pd.date_range("2019-01-01", periods=STEPS, freq="5min")
names = [str(300000 + node) for node in range(nodes)]
pd.DataFrame(flows, index=times, columns=names, copy=False).to_hdf(folder / "year.h5", key="t")
