"""Writes infomap.txt: directed graphs, with the infomap package's modules and code lengths."""
import random

import infomap

draw = random.Random(1)


def edges(nodes, chance):
    return [(i, j, draw.randint(1, 9)) for i in range(nodes) for j in range(nodes)
            if i != j and draw.random() < chance(i, j)]


GRAPHS = {
    "clear-groups": edges(60, lambda i, j: 0.4 if i // 10 == j // 10 else 0.01),
    "blurred-groups": edges(120, lambda i, j: 0.2 if i // 15 == j // 15 else 0.02),
    "uneven-groups": edges(100, lambda i, j: 0.3 if int(i**0.5) == int(j**0.5) else 0.01),
    "one-way-ring": edges(150, lambda i, j: 0.7 if 0 < (j - i) % 150 < 5 else 0),
    "grid": edges(144, lambda i, j: 0.7 if abs(i // 12 - j // 12) + abs(i % 12 - j % 12) == 1 else 0),
    "sources-and-sinks": edges(100, lambda i, j: 0.3 if 0 < j - i < 8 else 0),
    "sparse-random": edges(200, lambda i, j: 0.012),
    "dense-random": edges(30, lambda i, j: 0.4),
}

with open("infomap.txt", "w") as out:
    print(f"# infomap {infomap.__version__}, by make.py. Name; code length; modules; from to weight ...", file=out)
    for name, graph in GRAPHS.items():
        nodes = 1 + max(max(i, j) for i, j, _ in graph)
        search = infomap.Infomap("--two-level --directed --num-trials 20 --seed 1 --silent")
        search.add_nodes(range(nodes))
        search.add_links(graph)
        search.run()
        modules = search.get_modules()
        print(name, search.codelength, " ".join(str(modules[i] - 1) for i in range(nodes)),
              " ".join(f"{i} {j} {w}" for i, j, w in graph), sep=";", file=out)
