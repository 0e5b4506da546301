"""Writes series.csv and statsmodels.properties. Then run tsdyn.R, also from this folder."""

import numpy as np
import statsmodels
from statsmodels.tsa.ar_model import AutoReg
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.arima_process import arma_generate_sample
from statsmodels.tsa.stattools import adfuller

STEPS = 600
noise = np.random.default_rng(4).standard_normal
arma = arma_generate_sample([1, -0.6, 0.2], [1, 0.4], STEPS, distrvs=noise)
walk = arma_generate_sample([1, -0.5], [1, 0.3, -0.3], STEPS, distrvs=noise).cumsum()
tar = np.zeros(STEPS)
for t in range(2, STEPS):
    last = tar[t - 1]
    c, a, b = (1, 0.6, -0.3) if last <= -0.5 else (-1, -0.5, 0.3) if last <= 0.8 else (0, 0.7, 0.1)
    tar[t] = c + a * last + b * tar[t - 2] + noise()
table = np.column_stack([arma, walk, tar]).round(3)
np.savetxt("series.csv", table, "%.3f", ",", header="arma,walk,tar", comments="")
arma, walk, _ = table.T

ar = AutoReg(arma, 3).fit()
stationary = ARIMA(arma, order=(2, 0, 1), trend="n").fit()
integrated = ARIMA(walk, order=(1, 1, 2), trend="n").fit()
tests = [adfuller(series, maxlag=3, autolag=None) for series in (arma, walk)]
expected = {
    "ar.coefficients": ar.params,
    "ar.forecast": ar.forecast(6),
    "arma.coefficients": stationary.params[:-1],
    "arma.forecast": stationary.forecast(6),
    "walk.coefficients": integrated.params[:-1],
    "walk.forecast": integrated.forecast(6),
    "adf.statistics": [test[0] for test in tests],
    "adf.critical": [tests[0][4]["5%"]],
}
with open("statsmodels.properties", "w") as out:
    print(f"# statsmodels {statsmodels.__version__}, by make.py", file=out)
    for key, values in expected.items():
        print(key, "=", " ".join(f"{value:.7f}" for value in values), file=out)
