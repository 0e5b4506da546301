"""Writes scikit-learn.properties: Gaussian processes fitted by marginal likelihood."""
import numpy as np
import sklearn
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, ConstantKernel, WhiteKernel

random = np.random.default_rng(1)

with open("scikit-learn.properties", "w") as out:
    print(f"# scikit-learn {sklearn.__version__}, by make.py", file=out)
    for name, width, gaps in [("one", 1, 0), ("three", 3, 0), ("gaps", 2, 0.35), ("one-gaps", 1, 0.35)]:
        x = random.normal(size=(80, width)).round(3)
        y = (np.sin(2 * x[:, 0]) + 0.5 * x[:, -1] + 0.3 * random.normal(size=80)).round(3)
        y[random.random(80) < gaps] = np.nan
        queries = (1.5 * random.normal(size=(8, width))).round(3)
        seen = ~np.isnan(y)
        process = GaussianProcessRegressor(
            ConstantKernel() * RBF() + WhiteKernel(), alpha=0, n_restarts_optimizer=3, random_state=0
        ).fit(x[seen], y[seen])
        scale, length, noise = np.exp(process.kernel_.theta)
        mean, deviation = process.predict(queries, return_std=True)
        for key, values in dict(inputs=x, targets=y, queries=queries, kernel=[length, noise / scale],
                                likelihood=process.log_marginal_likelihood_value_,
                                mean=mean, deviation=deviation).items():
            text = " ".join(str(float(value)) for value in np.ravel(values))
            print(f"{name}.{key}={text.replace('nan', 'NaN')}", file=out)
