"""Times statsforecast's ARIMA(1,1,5), and scores it from every origin after the training steps."""

import sys
import time

import numpy as np
import statsforecast
from statsforecast.models import ARIMA
from statsmodels.tsa.statespace.sarimax import SARIMAX

HORIZON = 12
rows, training = np.loadtxt(sys.argv[1], delimiter=",", ndmin=2), int(sys.argv[2])
ARIMA(order=(1, 1, 5)).fit(rows[0, :training])  # One-off costs are not timed.

seconds, errors = [], []
for series in rows:
    start = time.process_time()
    model = ARIMA(order=(1, 1, 5)).fit(series[:training])
    seconds.append(time.process_time() - start)

    # One pass of a Kalman filter with its coefficients gives what `forward` would at each origin.
    coefficients = [*model.model_["coef"].values(), model.model_["sigma2"]]
    filtered = SARIMAX(series, order=(1, 1, 5)).filter(coefficients).filter_results
    origins = np.arange(training, len(series) - HORIZON + 1)
    states, forecasts = filtered.predicted_state[:, origins], []
    for step in range(HORIZON):
        forecasts.append(filtered.design[0, :, 0] @ states)
        errors.append(np.abs(forecasts[-1] - series[origins + step]))
        states = filtered.transition[:, :, 0] @ states
    own = model.forward(series[: origins[-1]], HORIZON)["mean"]
    np.testing.assert_allclose(np.array(forecasts)[:, -1], own, atol=0.01)

print(
    f"statsforecast {statsforecast.__version__} arima:",
    f"{np.mean(seconds):.4f} s a series, MAE {np.mean(errors):.4f}",
)
