"""Trains STID in PyTorch alone, and writes its forecasts for a benchmark's `predictions`.

    python3 torch_predictions.py readings.csv origins.csv stid.csv    # or stid.npz

The readings are a wide table without gaps, with ISO times in its first column, and the origins are
those of `roadcast origins`. Each fold keeps its best epoch on validation. An .npz holds test alone.
"""

import argparse
import copy
import csv
from datetime import datetime, timedelta

import numpy as np
import torch
from torch import Tensor

from twins import Design, Stid, Windows

parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
for name in ("readings", "origins", "out"):
    parser.add_argument(name)
for name, default in {"window": 12, "horizon": 12, "epochs": 8, "seed": 0}.items():
    parser.add_argument(f"--{name}", type=int, default=default)
args = parser.parse_args()
torch.manual_seed(args.seed)

with open(args.readings, newline="", encoding="utf-8") as file:
    (_, *nodes), *rows = csv.reader(file)
times = [datetime.fromisoformat(row[0]) for row in rows]
readings = torch.tensor([[float(cell) for cell in row[1:]] for row in rows])
interval = times[1] - times[0]
slot = torch.tensor([(t - t.replace(hour=0, minute=0)) // interval for t in times])
weekday = torch.tensor([t.weekday() for t in times])

step_of, folds = {time: step for step, time in enumerate(times)}, {}
with open(args.origins, newline="", encoding="utf-8") as file:
    for row in csv.DictReader(file):
        origins = folds.setdefault(row["fold"], {"validation": [], "test": []})[row["part"]]
        origins.append(step_of[datetime.fromisoformat(row["origin"])])


def fit(validation: Tensor):
    """A function from origins to [origin][step][node], trained on the steps before validation."""
    mean, spread = readings[: validation[0]].mean(), readings[: validation[0]].std()
    slots = timedelta(days=1) // interval
    network = Stid(Design(len(nodes), 1, args.window, args.horizon, slots, Stid.DEFAULTS, {}))
    for table in network.tables:
        torch.nn.init.zeros_(table.weight)

    def forecast(origins: Tensor) -> Tensor:
        steps = origins[:, None] + torch.arange(-args.window, 1)
        scaled = (readings[steps[:, :-1], :, None] - mean) / spread
        output = network(*network.inputs(Windows(scaled, slot[steps], weekday[steps])))
        return output.unflatten(0, (len(origins), -1)).mT * spread + mean

    def error(origins: Tensor) -> Tensor:
        truth = readings[origins[:, None] + torch.arange(args.horizon)]
        return (forecast(origins) - truth).abs().mean()

    training = torch.arange(args.window, validation[0] - args.horizon + 1)
    adam, epochs = torch.optim.Adam(network.parameters()), []
    cycle = torch.optim.lr_scheduler.OneCycleLR(adam, 0.003, args.epochs * len(training.split(32)))
    for _ in range(args.epochs):
        for batch in training[torch.randperm(len(training))].split(32):
            adam.zero_grad()
            error(batch).backward()
            adam.step()
            cycle.step()
        with torch.no_grad():
            epochs.append((error(validation).item(), copy.deepcopy(network.state_dict())))
    best, weights = min(epochs, key=lambda epoch: epoch[0])
    print(f"Validation MAE {best:.4f}")
    network.load_state_dict(weights)
    return torch.no_grad()(forecast)


found = []
for fold, parts in folds.items():
    forecast = fit(torch.tensor(parts["validation"]))
    found += [(fold, part, at, forecast(torch.tensor(at)).numpy()) for part, at in parts.items()]

if args.out.endswith(".npz"):
    np.savez(args.out, forecast=np.concatenate([f for _, part, _, f in found if part == "test"]))
else:
    with open(args.out, "w", newline="", encoding="utf-8") as file:
        out = csv.writer(file)
        out.writerow(("origin", "node", "step", "forecast", "fold"))
        for fold, _, origins, forecasts in found:
            for (origin, step, node), value in np.ndenumerate(forecasts):
                out.writerow((times[origins[origin]], nodes[node], step + 1, value, fold))
