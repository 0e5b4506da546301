"""Roadcast's networks in plain PyTorch.

Each twin is built from a Design, and has three methods beside its forward pass. `inputs` lays out
some windows as it reads them, `arranged` lays out forecasts [sample][node][step] as it gives them,
and `state` turns the weights that `roadcast export` writes into its own state dict. FORMS names its
switches, which choose among equivalent ways to compute it.
"""

import functools
from dataclasses import dataclass
from typing import ClassVar

import torch
from torch import Tensor, nn
from torch.nn import functional

Weights = dict[str, Tensor]


@dataclass
class Design:
    """A network's sizes, the keys of its `model` section, and its fixed matrices along the nodes."""

    nodes: int
    features: int
    window: int
    horizon: int
    slots: int  # steps in a day
    model: dict
    matrices: dict[str, Tensor]

    def require(self, **plain) -> None:
        for key, value in plain.items():
            if self.model.get(key, value) != value:
                raise SystemExit(f"This twin knows model.{key} only as {value}.")


@dataclass
class Windows:
    """Scaled readings [sample][step][node][feature], and the calendar [sample][step].

    The calendar has one step more, which is the first to be forecast.
    """

    readings: Tensor
    slot: Tensor
    weekday: Tensor


def linear(ours: str, theirs: str, weights: Weights) -> Weights:
    """Roadcast multiplies by [input][output], and PyTorch by its transpose."""
    return {
        f"{ours}.weight": weights[f"{theirs}.weights"].T,
        f"{ours}.bias": weights[f"{theirs}.bias"][0],
    }


def norm(ours: str, theirs: str, weights: Weights) -> Weights:
    return {
        f"{ours}.weight": weights[f"{theirs}.gain"].squeeze(0),
        f"{ours}.bias": weights[f"{theirs}.bias"].squeeze(0),
    }


class SparseTimes(torch.autograd.Function):
    """A x, with the transpose of A kept ready for the way back."""

    @staticmethod
    def forward(ctx, matrix: Tensor, transposed: Tensor, x: Tensor) -> Tensor:
        ctx.transposed = transposed
        return matrix @ x

    @staticmethod
    def backward(ctx, gradient: Tensor) -> tuple[None, None, Tensor]:
        return None, None, ctx.transposed @ gradient


class AlongNodes(nn.Module):
    """Multiplies a tensor by a fixed matrix along its nodes, the first axis or the last but one."""

    def __init__(self, matrix: Tensor, sparse: bool, axis: int = 0):
        super().__init__()
        self.sparse = sparse
        self.axis = axis
        self.register_buffer("matrix", matrix.to_sparse_csr() if sparse else matrix, False)
        self.register_buffer("transposed", matrix.T.contiguous().to_sparse_csr(), False)

    def forward(self, x: Tensor) -> Tensor:
        if not self.sparse:
            return self.matrix @ x if self.axis else (self.matrix @ x.flatten(1)).view(x.shape)
        x = x.movedim(self.axis, 0)
        product = SparseTimes.apply(self.matrix, self.transposed, x.flatten(1))
        return product.reshape(x.shape).movedim(0, self.axis)


class Gate(nn.Module):
    """STGCN's gated convolution over the steps, which are axis 1 or 2 of four."""

    def __init__(self, taps: int, inputs: int, outputs: int, axis: int, convolve: bool):
        super().__init__()
        self.axis = axis
        self.taps = taps
        self.convolve = convolve
        self.both = (
            nn.Conv2d(inputs, 2 * outputs, (taps, 1) if axis == 1 else (1, taps))
            if convolve
            else nn.Linear(taps * inputs, 2 * outputs)
        )
        self.residual = nn.Linear(inputs, outputs) if inputs != outputs else nn.Identity()

    def forward(self, x: Tensor) -> Tensor:
        if self.convolve:
            both = self.both(x.movedim(-1, 1)).movedim(1, -1)
        else:
            both = self.both(x.unfold(self.axis, self.taps, 1).flatten(3))
        value, gate = both.chunk(2, -1)
        newest = x.narrow(self.axis, self.taps - 1, value.shape[self.axis])
        return (value + self.residual(newest)) * gate.sigmoid()

    def state(self, ours: str, theirs: str, weights: Weights) -> Weights:
        state = linear(f"{ours}.both", theirs, weights)
        by_input = state[f"{ours}.both.weight"].unflatten(1, (self.taps, -1)).transpose(1, 2)
        state[f"{ours}.both.weight"] = by_input.reshape(self.both.weight.shape)
        if isinstance(self.residual, nn.Linear):
            state |= linear(f"{ours}.residual", f"{theirs}.projection", weights)
        return state


class NodeNorm(nn.Module):
    """Layer normalisation over the nodes and the channels."""

    def __init__(self, nodes: int, channels: int, axis: int):
        super().__init__()
        self.axis = axis
        self.norm = nn.LayerNorm((nodes, channels))

    def forward(self, x: Tensor) -> Tensor:
        return self.norm(x.movedim(self.axis, 2)).movedim(2, self.axis)


class Chebyshev(nn.Module):
    def __init__(self, laplacian: AlongNodes, channels: int, order: int):
        super().__init__()
        self.laplacian = laplacian
        self.order = order
        self.mix = nn.Linear(order * channels, channels)

    def forward(self, x: Tensor) -> Tensor:
        terms = [x]
        for k in range(1, self.order):
            spread = self.laplacian(terms[-1])
            terms.append(spread if k == 1 else 2 * spread - terms[-2])
        return functional.relu(x + self.mix(torch.cat(terms, -1)))


class Stgcn(nn.Module):
    """On [sample][step][node][channel], or with the nodes first on [node][sample][step][channel]."""

    FORMS = ("sparse", "convolve", "nodes-first")
    DEFAULTS: ClassVar = {
        "blocks": 2,
        "channels": [64, 16, 64],
        "kernel": 3,
        "order": 3,
        "head": 128,
        "dropout": 0,
    }

    def __init__(self, design: Design, sparse=False, convolve=False, nodes_first=False):
        super().__init__()
        design.require(convolution="chebyshev", time_of_day=False)
        model, nodes = design.model, design.nodes
        self.node_axis, step_axis = (0, 2) if nodes_first else (2, 1)
        laplacian = AlongNodes(design.matrices["graph"], sparse, self.node_axis)
        gate = functools.partial(Gate, axis=step_axis, convolve=convolve)
        (wide, narrow, out), taps, head = model["channels"], model["kernel"], model["head"]
        self.blocks = nn.Sequential()
        for block in range(model["blocks"]):
            self.blocks.append(
                nn.Sequential(
                    gate(taps, out if block else design.features, wide),
                    nn.Linear(wide, narrow),
                    Chebyshev(laplacian, narrow, model["order"]),
                    gate(taps, narrow, out),
                    NodeNorm(nodes, out, self.node_axis),
                    nn.Dropout(model["dropout"]),
                )
            )
        consumed = 2 * model["blocks"] * (taps - 1)
        self.padding = max(0, consumed + 1 - design.window)
        self.head = nn.Sequential(
            gate(design.window + self.padding - consumed, out, head),
            NodeNorm(nodes, head, self.node_axis),
            nn.Linear(head, head),
            nn.ReLU(),
            nn.Linear(head, design.horizon),
        )

    def forward(self, x: Tensor) -> Tensor:
        return self.head(self.blocks(x))

    def inputs(self, windows: Windows) -> list[Tensor]:
        padded = functional.pad(windows.readings, (0, 0, 0, 0, self.padding, 0))
        return [padded.movedim(2, self.node_axis)]

    def arranged(self, forecasts: Tensor) -> Tensor:
        return forecasts[:, None].movedim(2, self.node_axis)

    def state(self, weights: Weights) -> Weights:
        state = self.head[0].state("head.0", "head.gate", weights)
        state |= norm("head.1.norm", "head.layer-norm", weights)
        state |= linear("head.2", "head.linear", weights) | linear(
            "head.4", "head.linear-2", weights
        )
        for number, block in enumerate(self.blocks):
            ours, theirs = f"blocks.{number}", f"block{number + 1}"
            state |= block[0].state(f"{ours}.0", f"{theirs}.gate", weights)
            state |= linear(f"{ours}.1", f"{theirs}.gate.bottleneck", weights)
            state |= linear(f"{ours}.2.mix", f"{theirs}.graph-conv", weights)
            state |= block[3].state(f"{ours}.3", f"{theirs}.gate-2", weights)
            state |= norm(f"{ours}.4.norm", f"{theirs}.layer-norm", weights)
        return state


def diffused(x: Tensor, walks: list, hops: int) -> list[Tensor]:
    """x, and then A x, A A x and so on for each walk A."""
    terms = [x]
    for walk in walks:
        for hop in range(hops):
            terms.append(walk(terms[-1] if hop else x))
    return terms


def both_walks(design: Design, sparse: bool) -> nn.ModuleList:
    ways = (design.matrices["walk.along"], design.matrices["walk.against"])
    return nn.ModuleList(AlongNodes(way, sparse) for way in ways)


class DiffusedGru(nn.Module):
    """A GRU on [node][sample][channel] that sees some hops along each walk."""

    def __init__(self, walks: nn.ModuleList, hops: int, inputs: int, units: int):
        super().__init__()
        self.walks, self.hops, self.widths = walks, hops, (inputs, units)
        self.count = 1 + len(walks) * hops
        self.gates = nn.Linear(self.count * (inputs + units), 2 * units)
        self.candidate = nn.Linear(self.count * (inputs + units), units)

    def terms(self, x: Tensor, state: Tensor) -> Tensor:
        return torch.cat(diffused(torch.cat((x, state), -1), self.walks, self.hops), -1)

    def forward(self, x: Tensor, state: Tensor) -> Tensor:
        reset, keep = self.gates(self.terms(x, state)).sigmoid().chunk(2, -1)
        return torch.lerp(self.candidate(self.terms(x, reset * state)).tanh(), state, keep)

    def state(self, ours: str, theirs: str, weights: Weights) -> Weights:
        """Roadcast has all terms of the input, and then all of the state."""
        state = {}
        for part in ("gates", "candidate"):
            state |= linear(f"{ours}.{part}", f"{theirs}.{part}", weights)
            halves = state[f"{ours}.{part}.weight"].split([self.count * n for n in self.widths], 1)
            by_term = [half.unflatten(1, (self.count, -1)) for half in halves]
            state[f"{ours}.{part}.weight"] = torch.cat(by_term, 2).flatten(1)
        return state


class Dcrnn(nn.Module):
    FORMS = ("sparse",)
    DEFAULTS: ClassVar = {"units": [32, 32], "hops": 2}

    def __init__(self, design: Design, sparse=False):
        super().__init__()
        design.require(sampling=0, time_of_day=False, start="zero", profile=False)
        walks, units = both_walks(design, sparse), design.model["units"]
        self.horizon = design.horizon
        self.encoder, self.decoder = (
            nn.ModuleList(
                DiffusedGru(walks, design.model["hops"], inputs, own)
                for inputs, own in zip([first, *units], units, strict=False)
            )
            for first in (design.features, 1)
        )
        self.readout = nn.Linear(units[-1], 1)

    def forward(self, window: Tensor) -> Tensor:
        states = [window.new_zeros(*window.shape[1:3], cell.widths[1]) for cell in self.encoder]

        def advance(cells: nn.ModuleList, x: Tensor) -> Tensor:
            for layer, cell in enumerate(cells):
                x = states[layer] = cell(x, states[layer])
            return x

        for reading in window:
            advance(self.encoder, reading)
        ahead = [torch.zeros_like(window[0, ..., :1])]
        for _ in range(self.horizon):
            ahead.append(self.readout(advance(self.decoder, ahead[-1])))
        return torch.cat(ahead[1:], -1)

    def inputs(self, windows: Windows) -> list[Tensor]:
        return [windows.readings.movedim(0, 2)]

    def arranged(self, forecasts: Tensor) -> Tensor:
        return forecasts.transpose(0, 1)

    def state(self, weights: Weights) -> Weights:
        state = linear("readout", "encoder-decoder.readout", weights)
        for half in ("encoder", "decoder"):
            for layer, cell in enumerate(getattr(self, half)):
                state |= cell.state(f"{half}.{layer}", f"encoder-decoder.{half}{layer}", weights)
        return state


class Stid(nn.Module):
    """Reads a node's window and means of others', with its node, time of day and weekday."""

    FORMS = ()
    DEFAULTS: ClassVar = {"embedding": 32, "blocks": 3, "dropout": 0}
    MEANS = ("neighbours", "correlated", "leading")

    def __init__(self, design: Design):
        super().__init__()
        design.require(recent_days="false")
        self.means = [design.matrices[name] for name in self.MEANS if name in design.matrices]
        width, self.window = design.model["embedding"], design.window
        self.history = nn.Linear((1 + len(self.means)) * design.features * design.window, width)
        sizes = (design.nodes, design.slots, 7)
        self.tables = nn.ModuleList(nn.Embedding(rows, width) for rows in sizes)
        self.blocks = nn.ModuleList(
            nn.Sequential(
                nn.Linear(4 * width, 4 * width),
                nn.ReLU(),
                nn.Dropout(design.model["dropout"]),
                nn.Linear(4 * width, 4 * width),
            )
            for _ in range(design.model["blocks"])
        )
        self.readout = nn.Linear(4 * width, design.horizon)

    def forward(self, windows: Tensor, *indices: Tensor) -> Tensor:
        embedded = [table(index) for table, index in zip(self.tables, indices, strict=True)]
        x = torch.cat((self.history(windows), *embedded), -1)
        for block in self.blocks:
            x = x + block(x)
        return self.readout(x) + windows[:, self.window - 1, None]

    def inputs(self, windows: Windows) -> list[Tensor]:
        """A row for each sample and node."""
        own = windows.readings
        series = torch.cat([own, *(mean @ own for mean in self.means)], -1)
        samples, _, nodes, _ = own.shape
        calendar = [
            each[:, -1].repeat_interleave(nodes) for each in (windows.slot, windows.weekday)
        ]
        rows = series.permute(0, 2, 3, 1).reshape(samples * nodes, -1)
        return [rows, torch.arange(nodes).repeat(samples), *calendar]

    def arranged(self, forecasts: Tensor) -> Tensor:
        return forecasts.flatten(0, 1)

    def state(self, weights: Weights) -> Weights:
        state = linear("history", "linear", weights) | linear("readout", "head.linear", weights)
        state |= {f"tables.{i}.weight": weights[f"embeddings.table{i}"] for i in range(3)}
        for block in range(len(self.blocks)):
            state |= linear(f"blocks.{block}.0", f"block{block + 1}.linear", weights)
            state |= linear(f"blocks.{block}.3", f"block{block + 1}.linear-2", weights)
        return state


def linear_of_blocks(layer: nn.Linear, blocks: list[Tensor], joined: bool) -> Tensor:
    """A linear layer on some tensors side by side, which are joined first or else not at all."""
    if joined:
        return layer(torch.cat(blocks, -1))
    total = layer.bias
    for block, weight in zip(blocks, layer.weight.chunk(len(blocks), 1), strict=True):
        total = torch.addmm(total, block.flatten(0, -2), weight.T)
    return total.unflatten(0, blocks[0].shape[:-1])


class GraphWaveNet(nn.Module):
    """On [node][step][sample][channel]. Like Roadcast's, it leaves out what no output reads."""

    FORMS = ("sparse", "joined")
    DEFAULTS: ClassVar = {
        "blocks": 4,
        "layers": 2,
        "kernel": 2,
        "residual": 32,
        "gated": 32,
        "skip": 256,
        "head": 512,
        "hops": 2,
        "rank": 10,
        "dropout": 0.3,
    }

    def __init__(self, design: Design, sparse=False, joined=False):
        super().__init__()
        design.require(edges=True)
        model, self.joined = design.model, joined
        if model["rank"] == 0:
            raise SystemExit("This twin needs a model.rank above 0.")
        self.taps, self.hops, self.slots = model["kernel"], model["hops"], design.slots
        self.dilations = [1 << layer for layer in range(model["layers"])] * model["blocks"]
        self.padding = max(0, 1 + (self.taps - 1) * sum(self.dilations) - design.window)
        residual, gated, count = model["residual"], model["gated"], len(self.dilations)
        self.walks = both_walks(design, sparse)
        self.sources = nn.Parameter(torch.randn(design.nodes, model["rank"]))
        self.targets = nn.Parameter(torch.randn(design.nodes, model["rank"]))
        self.start = nn.Linear(design.features + 1, residual)
        self.gates = nn.ModuleList(nn.Linear(self.taps * residual, 2 * gated) for _ in range(count))
        self.skips = nn.ModuleList(nn.Linear(gated, model["skip"]) for _ in range(count))
        terms = (1 + 3 * self.hops) * gated
        self.mixes = nn.ModuleList(nn.Linear(terms, residual) for _ in range(count - 1))
        self.norms = nn.ModuleList(nn.BatchNorm1d(residual) for _ in range(count - 1))
        self.dropout = nn.Dropout(model["dropout"])
        self.hidden = nn.Linear(model["skip"], model["head"])
        self.readout = nn.Linear(model["head"], design.horizon)

    def forward(self, x: Tensor) -> Tensor:
        adjacency = (self.sources @ self.targets.T).relu().softmax(1)
        walks = [*self.walks, lambda h: (adjacency @ h.flatten(1)).view(h.shape)]
        x, skip = self.start(x), 0
        for layer, dilation in enumerate(self.dilations):
            steps = x.shape[1] - (self.taps - 1) * dilation
            taps = [x.narrow(1, tap * dilation, steps) for tap in range(self.taps)]
            value, gate = self.gates[layer](torch.cat(taps, -1)).chunk(2, -1)
            h = value.tanh() * gate.sigmoid()
            skip = skip + self.skips[layer](h[:, -1])
            if layer < len(self.mixes):
                terms = diffused(h, walks, self.hops)
                x = self.dropout(linear_of_blocks(self.mixes[layer], terms, self.joined)) + taps[-1]
                x = self.norms[layer](x.flatten(0, 2)).view(x.shape)
        return self.readout(self.hidden(skip.relu()).relu())

    def inputs(self, windows: Windows) -> list[Tensor]:
        x = with_calendar(windows.readings, windows.slot[:, :-1] / self.slots)
        return [functional.pad(x, (0, 0, 0, 0, self.padding, 0)).transpose(0, 2)]

    def arranged(self, forecasts: Tensor) -> Tensor:
        return forecasts.transpose(0, 1)

    def state(self, weights: Weights) -> Weights:
        state = {
            "sources": weights["adjacency.parameter.values"],
            "targets": weights["adjacency.parameter-2.values"],
        }
        state |= linear("start", "start.linear", weights) | linear("hidden", "head.linear", weights)
        state |= linear("readout", "head.linear-2", weights)
        for layer in range(len(self.gates)):
            theirs = f"layer{layer + 1}"
            state |= linear(f"gates.{layer}", f"{theirs}.gated-conv", weights)
            state |= linear(f"skips.{layer}", f"{theirs}.linear", weights)
            if layer < len(self.mixes):
                ours = f"norms.{layer}"
                state |= linear(f"mixes.{layer}", f"{theirs}.linear-2", weights)
                state |= norm(ours, f"{theirs}.batch-norm", weights)
                state[f"{ours}.running_mean"] = weights[f"{theirs}.batch-norm.mean"][0].detach()
                state[f"{ours}.running_var"] = weights[f"{theirs}.batch-norm.variance"][0].detach()
                state[f"{ours}.num_batches_tracked"] = torch.tensor(0)
        return state


def with_calendar(readings: Tensor, *columns: Tensor) -> Tensor:
    """Some values [sample][step] as further channels at every node."""
    spread = [each[:, :, None, None].expand(*readings.shape[:3], 1) for each in columns]
    return torch.cat([readings, *spread], -1)


class EncoderLayer(nn.Module):
    """A transformer's layer, which attends along the last axis but one."""

    def __init__(self, width: int, model: dict, fused: bool):
        super().__init__()
        self.heads, self.fused = model["heads"], fused
        sizes = [(width, width)] * 4 + [
            (width, model["feed_forward"]),
            (model["feed_forward"], width),
        ]
        self.linears = nn.ModuleList(nn.Linear(*size) for size in sizes)
        self.norms = nn.ModuleList(nn.LayerNorm(width) for _ in range(2))
        self.dropout = nn.Dropout(model["dropout"])

    def forward(self, x: Tensor) -> Tensor:
        q, k, v = (
            layer(x).unflatten(-1, (self.heads, -1)).transpose(1, 2) for layer in self.linears[:3]
        )
        if self.fused:
            mixed = functional.scaled_dot_product_attention(q, k, v)
        else:
            mixed = (q * q.shape[-1] ** -0.5 @ k.mT).softmax(-1) @ v
        x = self.norms[0](x + self.dropout(self.linears[3](mixed.transpose(1, 2).flatten(2))))
        return self.norms[1](x + self.dropout(self.linears[5](self.linears[4](x).relu())))

    def state(self, ours: str, theirs: str, weights: Weights) -> Weights:
        state = {}
        for number, suffix in enumerate(["", "-2", "-3", "-4", "-5", "-6"]):
            state |= linear(f"{ours}.linears.{number}", f"{theirs}.linear{suffix}", weights)
            if number < 2:
                state |= norm(f"{ours}.norms.{number}", f"{theirs}.layer-norm{suffix}", weights)
        return state


class Staeformer(nn.Module):
    FORMS = ("fused",)
    DEFAULTS: ClassVar = {
        "embedding": 24,
        "adaptive": 80,
        "layers": 3,
        "heads": 4,
        "feed_forward": 256,
        "dropout": 0.1,
    }

    def __init__(self, design: Design, fused=False):
        super().__init__()
        model, self.slots = design.model, design.slots
        width = 3 * model["embedding"] + model["adaptive"]
        self.projection = nn.Linear(design.features + 2, model["embedding"])
        self.times = nn.Embedding(design.slots, model["embedding"])
        self.days = nn.Embedding(7, model["embedding"])
        self.adaptive = nn.Parameter(torch.empty(design.window, design.nodes, model["adaptive"]))
        nn.init.xavier_uniform_(self.adaptive)
        self.temporal, self.spatial = (
            nn.Sequential(*(EncoderLayer(width, model, fused) for _ in range(model["layers"])))
            for _ in range(2)
        )
        self.readout = nn.Linear(design.window * width, design.horizon)

    def forward(self, x: Tensor, slot: Tensor, weekday: Tensor) -> Tensor:
        samples, steps, nodes, _ = x.shape
        learned = (self.times(slot)[:, :, None], self.days(weekday)[:, :, None], self.adaptive)
        spread = [each.expand(samples, steps, nodes, -1) for each in learned]
        x = torch.cat([self.projection(x), *spread], -1)
        x = self.temporal(x.transpose(1, 2).flatten(0, 1)).unflatten(0, (samples, nodes))
        x = self.spatial(x.transpose(1, 2).flatten(0, 1)).unflatten(0, (samples, steps))
        return self.readout(x.transpose(1, 2).flatten(2))

    def inputs(self, windows: Windows) -> list[Tensor]:
        slot, weekday = windows.slot[:, :-1], windows.weekday[:, :-1]
        return [with_calendar(windows.readings, slot / self.slots, weekday.float()), slot, weekday]

    def arranged(self, forecasts: Tensor) -> Tensor:
        return forecasts

    def state(self, weights: Weights) -> Weights:
        state = {
            "times.weight": weights["embedding.time-of-day.table"],
            "days.weight": weights["embedding.weekday.table"],
            "adaptive": weights["embedding.parameter.values"].view(self.adaptive.shape),
        }
        state |= linear("projection", "embedding.linear", weights)
        state |= linear("readout", "head.linear", weights)
        for axis in ("temporal", "spatial"):
            for number, layer in enumerate(getattr(self, axis)):
                state |= layer.state(f"{axis}.{number}", f"{axis}{number + 1}", weights)
        return state


TWINS = {
    "stgcn": Stgcn,
    "dcrnn": Dcrnn,
    "stid": Stid,
    "graph-wavenet": GraphWaveNet,
    "staeformer": Staeformer,
}
