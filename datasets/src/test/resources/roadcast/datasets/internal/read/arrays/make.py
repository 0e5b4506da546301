"""Writes the files beside it, as NumPy, pandas and PyTables do. Made with pandas 3.0 and NumPy 2.5."""
import pickle

import numpy as np
import pandas as pd
import scipy.sparse

# Node n reads 10 n + step + 0.5, and the first reading of the second node is missing.
values = 10.0 * np.arange(3) + np.arange(4)[:, None] + 0.5
values[0, 1] = np.nan
np.save("plain.npy", values)
np.save("fortran.npy", np.asfortranarray(values.astype(">f4")))
np.save("half.npy", values.astype("f2"))
np.savez_compressed("features.npz", data=np.stack([values, 2 * values], axis=-1), other=values[:2])
np.save("objects.npy", np.array([{}], dtype=object))

times = pd.date_range("2024-01-01", periods=4, freq="5min")
frame = pd.DataFrame(values, index=times, columns=["007", "Århus", "c"])


def save(name, what, **options):
    what.to_hdf(name + ".h5", key="df", mode="w", **options)


save("fixed", frame)
save("blocks", frame.astype({"Århus": "float32"}).iloc[::-1], complevel=5, complib="zlib")
save("table", frame, format="table", complevel=5, complib="zlib")
save("zoned", frame.tz_localize("Europe/Copenhagen"))
save("nanoseconds", frame.set_axis(times.as_unit("ns")).set_axis([773869, 5, 6], axis=1))
save("untimed", frame.reset_index(drop=True))
save("later", frame.shift(20, freq="min").set_axis(["c", "007", "d"], axis=1))
save("series", frame["c"])
save("blosc", pd.concat([frame] * 50).set_axis(range(200)), complevel=5, complib="blosc")

# Edges lead from a to b, with weight 0.5, and from b to c, with weight 1.
ids = ["c", "a", "b"]
matrix = np.array([[1, 0, 0], [0, 1, 0.5], [1, 0, 1]], dtype="f4")
for protocol in range(6):
    with open(f"adj_mx_{protocol}.pkl", "wb") as file:
        pickle.dump([ids, {id: row for row, id in enumerate(ids)}, matrix], file, protocol)
with open("bare.pkl", "wb") as file:
    pickle.dump(matrix[[1, 2, 0]][:, [1, 2, 0]].astype("f8"), file)

chain = scipy.sparse.coo_array(np.diag([0.5, 0.7, 0.9], 1))
for form in "csr", "csc", "coo", "dia":
    scipy.sparse.save_npz(form, chain.asformat(form))
scipy.sparse.save_npz("bsr", chain.tobsr(blocksize=(2, 2)))
