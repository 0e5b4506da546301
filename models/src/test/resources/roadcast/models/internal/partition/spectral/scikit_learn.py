"""Writes scikit-learn.txt, beside this file: a random graph, and what scikit-learn makes of it."""

from pathlib import Path

import numpy as np
import sklearn
from sklearn.cluster import KMeans, spectral_clustering
from sklearn.manifold import spectral_embedding
from sklearn.neighbors import kneighbors_graph
from sklearn.preprocessing import normalize

PARTS = 5
points = np.random.default_rng(0).uniform(size=(120, 2))
near = kneighbors_graph(points, 6, mode="distance").toarray()
near = np.maximum(near, near.T)
w = np.where(near > 0, np.exp(-((near / 0.15) ** 2)), 0).round(3)

degrees = w.sum(axis=1)
values = np.linalg.eigvalsh(w / np.sqrt(np.outer(degrees, degrees)))[::-1][:PARTS]
rows = spectral_embedding(w, n_components=PARTS, drop_first=False, random_state=0)
unit_rows = KMeans(PARTS, n_init=100, random_state=0).fit_predict(normalize(rows))
ncut = spectral_clustering(w, n_clusters=PARTS, n_init=100, random_state=0)

lines = {
    "tool": ["scikit-learn", sklearn.__version__, "numpy", np.__version__],
    "eigenvalues": values,
    "spectral": unit_rows,
    "normalized-cut": ncut,
    "edges": [x for i, j in zip(*np.nonzero(np.triu(w))) for x in (i, j, w[i, j])],
}
Path(__file__).with_name("scikit-learn.txt").write_text(
    "".join(f"{key} {' '.join(map(str, row))}\n" for key, row in lines.items())
)
