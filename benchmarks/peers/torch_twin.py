"""Loads the weights that `roadcast export` wrote into the network's PyTorch twin.

    python3 torch_twin.py forecast city.safetensors readings.csv
    python3 torch_twin.py check city.safetensors readings.csv --out expected.safetensors
    python3 torch_twin.py train city.safetensors readings.csv --seed 0

The readings are a wide table of one feature without gaps, with ISO times in its first column.
`forecast` prints the forecast from their end. `check` writes that forecast, and the mean squared
error of the first windows with its gradient for each weight. `train` starts from new weights, trains
as the run's settings say, and prints the error on validation after each epoch.
"""

import argparse
import csv
import json
import sys
from datetime import datetime, timedelta

import torch
from safetensors import safe_open
from safetensors.torch import load_file, save_file
from torch import Tensor, nn

from twins import TWINS, Design, Windows

CHECKED = 3  # windows


class Twin:
    """An exported network, on some readings [step][node]."""

    def __init__(self, export: str, table: str):
        with safe_open(export, "pt") as file:
            about = file.metadata()
        if about["parts"] != "1" or len(json.loads(about["features"])) != 1:
            raise SystemExit("This script takes a run of one part and one feature.")
        self.settings, self.nodes = json.loads(about["settings"]), json.loads(about["nodes"])
        model = self.settings["model"]
        if model["type"] not in TWINS:
            raise SystemExit(f"{model['type']} has no twin; these have: {', '.join(TWINS)}.")
        arrays = load_file(export, str(torch.get_default_device()))
        self.weights = {name: each for name, each in arrays.items() if "prepared." not in name}
        scaler = json.loads(about["scaler"])
        self.offsets, self.units = torch.tensor(scaler["offsets"]), torch.tensor(scaler["units"])
        self.interval = timedelta(seconds=int(about["interval_seconds"]))
        self.design = Design(
            len(self.nodes),
            1,
            int(about["window"]),
            int(about["horizon"]),
            timedelta(days=1) // self.interval,
            model,
            self.matrices(arrays),
        )
        self.network = TWINS[model["type"]](self.design)
        self.read(table)

    def matrices(self, arrays: dict[str, Tensor]) -> dict[str, Tensor]:
        found = {}
        for name in (key.removesuffix(".rows") for key in arrays if key.endswith(".rows")):
            starts, columns, values = (
                arrays[f"{name}.{part}"] for part in ("rows", "columns", "values")
            )
            matrix = found[name.removeprefix("prepared.")] = torch.zeros(
                len(self.nodes), len(self.nodes)
            )
            matrix[torch.arange(len(self.nodes)).repeat_interleave(starts.diff()), columns] = values
        return found

    def read(self, table: str) -> None:
        with open(table, newline="", encoding="utf-8") as file:
            header, *rows = csv.reader(file)
        columns = [header.index(node) for node in self.nodes]
        self.readings = torch.tensor([[float(row[column]) for column in columns] for row in rows])
        times = [datetime.fromisoformat(row[0]) for row in rows]
        times.append(times[-1] + self.interval)
        self.slot = torch.tensor(
            [(t - t.replace(hour=0, minute=0, second=0)) // self.interval for t in times]
        )
        self.weekday = torch.tensor([time.weekday() for time in times])

    def forecast(self, origins: Tensor, state: dict[str, Tensor] | None = None) -> Tensor:
        """[sample][node][step], in the data's units. An origin is the first step forecast."""
        steps = origins[:, None] + torch.arange(-self.design.window, 1)
        scaled = (self.readings[steps[:, :-1]] - self.offsets) / self.units
        inputs = self.network.inputs(
            Windows(scaled[..., None], self.slot[steps], self.weekday[steps])
        )
        output = torch.func.functional_call(self.network, state or {}, tuple(inputs)).flatten()
        shape = (len(origins), self.design.nodes, self.design.horizon)
        places = self.network.arranged(torch.arange(len(output)).view(shape)).flatten()
        return output[places.argsort()].view(shape) * self.units[:, None] + self.offsets[:, None]

    def errors(self, origins: Tensor, state: dict[str, Tensor] | None = None) -> Tensor:
        truth = self.readings[origins[:, None] + torch.arange(self.design.horizon)]
        return self.forecast(origins, state) - truth.mT

    def next_steps(self) -> Tensor:
        self.network.load_state_dict(self.network.state(self.weights))
        self.network.eval()
        with torch.no_grad():
            return self.forecast(torch.tensor([len(self.readings)]))[0]


def check(twin: Twin, out: str) -> None:
    expected = {"forecast": twin.next_steps()}
    twin.network.train()
    weights = {name: each.clone().requires_grad_() for name, each in twin.weights.items()}
    origins = twin.design.window + torch.arange(CHECKED)
    loss = twin.errors(origins, twin.network.state(weights)).square().mean()
    loss.backward()
    expected |= {name: each.grad for name, each in weights.items() if each.grad is not None}
    save_file(
        {name: each.contiguous() for name, each in expected.items()} | {"loss": loss.detach()}, out
    )


def train(twin: Twin) -> None:
    """With Adam under the absolute error and one cycle of the rate, and embeddings that start at 0."""
    training, design, network = twin.settings["training"], twin.design, twin.network
    for key, value in {
        "optimizer": "adam",
        "loss": "mae",
        "schedule": "one-cycle",
        "weight_decay": 0,
    }.items():
        if training[key] != value:
            raise SystemExit(f"This script knows training.{key} only as {value}.")
    for table in (each for each in network.modules() if isinstance(each, nn.Embedding)):
        nn.init.zeros_(table.weight)
    shares = twin.settings["split"]
    first, second = (int(len(twin.readings) * sum(shares[:n])) for n in (1, 2))
    origins = torch.arange(design.window, first - design.horizon + 1)
    validation = torch.arange(first, second - design.horizon + 1).split(training["batch"])
    adam = torch.optim.Adam(network.parameters(), eps=training["epsilon"], fused=True)
    steps = training["epochs"] * len(origins.split(training["batch"]))
    cycle = torch.optim.lr_scheduler.OneCycleLR(
        adam, training["learning_rate"], steps, pct_start=training["warmup"]
    )
    for epoch in range(1, training["epochs"] + 1):
        network.train()
        for batch in origins[torch.randperm(len(origins))].split(training["batch"]):
            adam.zero_grad()
            twin.errors(batch).abs().mean().backward()
            if training["clip"]:
                nn.utils.clip_grad_norm_(network.parameters(), training["clip"])
            adam.step()
            cycle.step()
        network.eval()
        with torch.no_grad():
            error = torch.cat([twin.errors(batch) for batch in validation]).abs().mean()
        print(json.dumps({"epoch": epoch, "validation_mae": error.item()}), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("action", choices=("forecast", "check", "train"))
    parser.add_argument("export")
    parser.add_argument("readings")
    parser.add_argument("--out", default="expected.safetensors", help="the file that check writes")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--threads", type=int, default=torch.get_num_threads())
    parser.add_argument("--device", choices=("cpu", "cuda"), default="cpu")
    args = parser.parse_args()
    torch.set_default_device(args.device)
    torch.manual_seed(args.seed)
    torch.set_num_threads(args.threads)
    twin = Twin(args.export, args.readings)
    if args.action == "check":
        check(twin, args.out)
    elif args.action == "train":
        train(twin)
    else:
        out = csv.writer(sys.stdout, lineterminator="\n")
        out.writerow(("node", "step", "forecast"))
        for node, values in zip(twin.nodes, twin.next_steps().tolist(), strict=True):
            out.writerows((node, step, value) for step, value in enumerate(values, 1))


if __name__ == "__main__":
    main()
