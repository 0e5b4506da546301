"""Writes tslearn.txt, beside this file: pairs of random walks, and tslearn's DTW of each pair.

A line holds steps, features, band, the distance, and then both series as [step][feature].
"""

from pathlib import Path

import numpy as np
import tslearn
from tslearn.metrics import dtw_path_from_metric

random = np.random.default_rng(0)
lines = [f"# tslearn {tslearn.__version__}, numpy {np.__version__}; written by tslearn_dtw.py"]
for steps, features, band in [(1, 2, 3), (2, 1, 1), (6, 2, 0), (12, 1, 1), (12, 3, 3), (9, 1, 20)]:
    for _ in range(3):
        x, y = random.normal(size=(2, steps, features)).cumsum(axis=1).round(2)
        _, distance = dtw_path_from_metric(
            x, y, metric="cityblock", global_constraint="sakoe_chiba", sakoe_chiba_radius=band
        )
        row = [steps, features, band, round(distance, 6), *x.ravel(), *y.ravel()]
        lines.append(" ".join(map(str, row)))
Path(__file__).with_name("tslearn.txt").write_text("\n".join(lines) + "\n")
