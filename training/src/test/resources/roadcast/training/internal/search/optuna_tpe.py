"""Writes optuna.txt: the least value that Optuna's TPE finds in 60 trials, for each of 20 seeds.

python optuna_tpe.py > optuna.txt
"""

from math import cos, e, exp, log10, pi, sqrt

import optuna

A = [[10, 3, 17, 3.5, 1.7, 8], [0.05, 10, 17, 0.1, 8, 14], [3, 3.5, 1.7, 10, 17, 8], [17, 8, 0.05, 10, 0.1, 14]]
P = [
    [1312, 1696, 5569, 124, 8283, 5886],
    [2329, 4135, 8307, 3736, 1004, 9991],
    [2348, 1451, 3522, 2883, 3047, 6650],
    [4047, 8828, 8732, 5743, 1091, 381],
]


def box(trial, axes, low, high):
    return [trial.suggest_float(f"x{i}", low, high) for i in range(axes)]


def branin(trial):
    x, y = trial.suggest_float("x", -5, 10), trial.suggest_float("y", 0, 15)
    return (y - 5.1 / (4 * pi**2) * x**2 + 5 / pi * x - 6) ** 2 + 10 * (1 - 1 / (8 * pi)) * cos(x) + 10


def hartmann(trial):
    x = box(trial, 6, 0, 1)
    return -sum(
        weight * exp(-sum(a[j] * (x[j] - p[j] / 1e4) ** 2 for j in range(6)))
        for weight, a, p in zip([1, 1.2, 3, 3.2], A, P)
    )


def rosenbrock(trial):
    x = box(trial, 4, -5, 10)
    return sum(100 * (b - a * a) ** 2 + (1 - a) ** 2 for a, b in zip(x, x[1:]))


def ackley(trial):
    x = box(trial, 5, -20, 30)
    return -20 * exp(-0.2 * sqrt(sum(v * v for v in x) / 5)) - exp(sum(cos(2 * pi * v) for v in x) / 5) + 20 + e


def styblinski_tang(trial):
    return sum(v**4 - 16 * v * v + 5 * v for v in box(trial, 4, -5, 5)) / 2


def mixed(trial):
    rate = trial.suggest_float("rate", 1e-5, 1, log=True)
    width = trial.suggest_int("width", 1, 20)
    a = trial.suggest_categorical("a", range(4))
    b = trial.suggest_categorical("b", range(3))
    return (log10(rate) + 3 - a / 2) ** 2 + ((width - 13) / 5) ** 2 + [1, 0.5, 0, 2][a] + [0.6, 0, 0.3][b]


optuna.logging.set_verbosity(optuna.logging.ERROR)
print(f"# Optuna {optuna.__version__}, by optuna_tpe.py")
for function in branin, hartmann, rosenbrock, ackley, styblinski_tang, mixed:
    for name, options in ("default", {}), ("multivariate", {"multivariate": True}):
        least = []
        for seed in range(20):
            study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed, **options))
            study.optimize(function, n_trials=60)
            least.append(f"{study.best_value:.6g}")
        print(function.__name__, name, *least, flush=True)
