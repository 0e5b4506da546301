"""Renews metis-cuts.csv, beside this file, from the graphs of `PartitionBenchmark export DIR`.

Usage: python metis_cuts.py DIR
"""

import sys
from pathlib import Path
from statistics import mean

import pymetis

table = Path(__file__).with_name("metis-cuts.csv")
rows = [line for line in table.read_text().splitlines() if not line.startswith("#")][1:]
lines = [
    f"# Edges cut by METIS (pymetis {pymetis.version}), unweighted, mean of seeds 1 to 5.",
    "graph,parts,edges,k_way,recursive",
]
for row in rows:
    name, parts = row.split(",")[:2]
    file = Path(sys.argv[1], name)
    if file.exists():
        graph = [[int(n) for n in line.split()] for line in file.read_text().splitlines()]
        cuts = [
            mean(
                pymetis.part_graph(
                    int(parts), graph, recursive=recursive, options=pymetis.Options(seed=seed)
                )[0]
                for seed in range(1, 6)
            )
            for recursive in (False, True)
        ]
        row = f"{name},{parts},{sum(map(len, graph)) // 2},{cuts[0]:.1f},{cuts[1]:.1f}"
    lines.append(row)
table.write_text("\n".join(lines) + "\n")
