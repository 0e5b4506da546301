"""Times a training step of one of Roadcast's networks, written in plain PyTorch.

    python3 torch_step.py stgcn --device cuda --mode graph

The networks have Roadcast's default sizes and the same number of parameters, on the ring of
`roadcast speed`. A step is both passes, the masked absolute error and Adam, all in float32. The
peer gets every fair advantage: its batch already lies on the device, its Adam is fused, it waits
for the card only once in ten steps, and it reports the quickest of its equivalent forms.
"""

import argparse
import functools
import itertools
import json
import statistics
import time

import torch
from torch import Tensor, nn
from torch.nn import functional

STEPS = 12  # of the window, and of the horizon
REACH = 8  # of each node, along the ring


def ring(nodes: int) -> Tensor:
    distance = (torch.arange(nodes)[None, :] - torch.arange(nodes)[:, None]) % nodes
    return ((distance >= 1) & (distance <= REACH)).float()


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
        self.register_buffer("matrix", matrix.to_sparse_csr() if sparse else matrix)
        self.register_buffer("transposed", matrix.T.contiguous().to_sparse_csr())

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


class NodeNorm(nn.Module):
    """Layer normalisation over the nodes and the channels."""

    def __init__(self, nodes: int, channels: int, axis: int):
        super().__init__()
        self.axis = axis
        self.norm = nn.LayerNorm((nodes, channels))

    def forward(self, x: Tensor) -> Tensor:
        return self.norm(x.movedim(self.axis, 2)).movedim(2, self.axis)


class Chebyshev(nn.Module):
    def __init__(self, laplacian: AlongNodes, channels: int):
        super().__init__()
        self.laplacian = laplacian
        self.mix = nn.Linear(3 * channels, channels)

    def forward(self, x: Tensor) -> Tensor:
        first = self.laplacian(x)
        second = 2 * self.laplacian(first) - x
        return functional.relu(x + self.mix(torch.cat((x, first, second), -1)))


class Stgcn(nn.Sequential):
    """On [sample][step][node][channel], or with the nodes first on [node][sample][step][channel]."""

    FORMS = ("sparse", "convolve", "nodes-first")

    def __init__(self, nodes: int, sparse: bool, convolve: bool, nodes_first: bool):
        node_axis, step_axis = (0, 2) if nodes_first else (2, 1)
        edges = (ring(nodes) + ring(nodes).T).clamp(max=1)
        plain = torch.eye(nodes) - edges / edges.sum(1, keepdim=True)
        scaled = 2 * plain / torch.linalg.eigvalsh(plain).max() - torch.eye(nodes)
        laplacian = AlongNodes(scaled, sparse, node_axis)
        gate = functools.partial(Gate, axis=step_axis, convolve=convolve)
        layers = []
        for inputs in (1, 64):
            layers += [gate(3, inputs, 64), nn.Linear(64, 16), Chebyshev(laplacian, 16)]
            layers += [gate(3, 16, 64), NodeNorm(nodes, 64, node_axis)]
        layers += [gate(STEPS - 8, 64, 128), NodeNorm(nodes, 128, node_axis)]
        super().__init__(*layers, nn.Linear(128, 128), nn.ReLU(), nn.Linear(128, STEPS))
        self.node_axis = node_axis

    def batch(self, nodes: int, size: int) -> tuple[list[Tensor], Tensor]:
        window, truth = (
            torch.randn(size, steps, nodes, channels).movedim(2, self.node_axis).contiguous()
            for steps, channels in ((STEPS, 1), (1, STEPS))
        )
        return [window], truth


class DiffusedGru(nn.Module):
    """A GRU on [node][sample][channel] that sees two hops along each walk."""

    def __init__(self, walks: nn.ModuleList, inputs: int, units: int):
        super().__init__()
        self.walks = walks
        self.gates = nn.Linear(5 * (inputs + units), 2 * units)
        self.candidate = nn.Linear(5 * (inputs + units), units)

    def terms(self, x: Tensor, state: Tensor) -> Tensor:
        own = torch.cat((x, state), -1)
        near = [walk(own) for walk in self.walks]
        far = [walk(hop) for walk, hop in zip(self.walks, near, strict=True)]
        return torch.cat((own, *near, *far), -1)

    def forward(self, x: Tensor, state: Tensor) -> Tensor:
        reset, keep = self.gates(self.terms(x, state)).sigmoid().chunk(2, -1)
        return torch.lerp(self.candidate(self.terms(x, reset * state)).tanh(), state, keep)


class Dcrnn(nn.Module):
    FORMS = ("sparse",)
    UNITS = 32

    def __init__(self, nodes: int, sparse: bool):
        super().__init__()
        ways = (ring(nodes), ring(nodes).T.contiguous())
        walks = nn.ModuleList(AlongNodes(way / way.sum(1, keepdim=True), sparse) for way in ways)
        inputs = (1, self.UNITS, 1, self.UNITS)
        self.cells = nn.ModuleList(DiffusedGru(walks, width, self.UNITS) for width in inputs)
        self.readout = nn.Linear(self.UNITS, 1)

    def forward(self, window: Tensor) -> Tensor:
        lower = upper = window.new_zeros(*window.shape[1:3], self.UNITS)
        for reading in window:
            lower = self.cells[0](reading, lower)
            upper = self.cells[1](lower, upper)
        last, ahead = torch.zeros_like(window[0]), []
        for _ in range(STEPS):
            lower = self.cells[2](last, lower)
            upper = self.cells[3](lower, upper)
            last = self.readout(upper)
            ahead.append(last)
        return torch.cat(ahead, -1)

    @staticmethod
    def batch(nodes: int, size: int) -> tuple[list[Tensor], Tensor]:
        return [torch.randn(STEPS, nodes, size, 1)], torch.randn(nodes, size, STEPS)


class Stid(nn.Module):
    """Reads a node's window and three means of others', with its node, time of day and weekday."""

    FORMS = ()

    def __init__(self, nodes: int):
        super().__init__()
        self.history = nn.Linear(4 * STEPS, 32)
        self.tables = nn.ModuleList(nn.Embedding(rows, 32) for rows in (nodes, 288, 7))
        self.blocks = nn.ModuleList(
            nn.Sequential(nn.Linear(128, 128), nn.ReLU(), nn.Linear(128, 128)) for _ in range(3)
        )
        self.readout = nn.Linear(128, STEPS)

    def forward(self, windows: Tensor, *indices: Tensor) -> Tensor:
        embedded = [table(index) for table, index in zip(self.tables, indices, strict=True)]
        x = torch.cat((self.history(windows), *embedded), -1)
        for block in self.blocks:
            x = x + block(x)
        return self.readout(x)

    @staticmethod
    def batch(nodes: int, size: int) -> tuple[list[Tensor], Tensor]:
        indices = [torch.randint(rows, (size,)) for rows in (nodes, 288, 7)]
        return [torch.randn(size, 4 * STEPS), *indices], torch.randn(size, STEPS)


NETWORKS = {"stgcn": Stgcn, "dcrnn": Dcrnn, "stid": Stid}


def step_ms(network: nn.Module, args: argparse.Namespace) -> float:
    on_card = args.device == "cuda"
    network.to(args.device)
    inputs, truth = network.batch(args.nodes, args.batch)
    inputs, truth = [values.to(args.device) for values in inputs], truth.to(args.device)
    share = torch.full_like(truth, 1 / truth.numel())
    adam = torch.optim.Adam(network.parameters(), fused=True, capturable=args.mode == "graph")

    def step() -> None:
        adam.zero_grad()
        ((network(*inputs) - truth).abs() * share).sum().backward()
        adam.step()

    run = step
    if args.mode == "graph":
        # What a capture needs must exist beforehand, and must not belong to the default stream.
        torch.cuda.synchronize()
        with torch.cuda.stream(torch.cuda.Stream()):
            for _ in range(3):
                step()
        torch.cuda.synchronize()
        graph = torch.cuda.CUDAGraph()
        with torch.cuda.graph(graph):
            step()
        run = graph.replay

    together, warm_up, times = (10 if on_card else 1), 3, []
    for _ in range(warm_up + args.steps):
        start = time.perf_counter()
        for _ in range(together):
            run()
        if on_card:
            torch.cuda.synchronize()
        times.append(1000 * (time.perf_counter() - start) / together)
    if not all(weights.isfinite().all() for weights in network.parameters()):
        raise RuntimeError("the network diverged, so its steps were not whole")
    return round(statistics.median(times[warm_up:]), 3)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("model", choices=NETWORKS)
    parser.add_argument("--nodes", type=int, default=228)
    parser.add_argument("--batch", type=int, help="by default 32, or 1024 for stid")
    parser.add_argument("--threads", type=int, default=torch.get_num_threads())
    parser.add_argument("--steps", type=int, default=7, help="timings to take the median of")
    parser.add_argument("--device", choices=("cpu", "cuda"), default="cpu")
    parser.add_argument("--mode", choices=("eager", "graph"), default="eager")
    args = parser.parse_args()
    if args.mode == "graph" and args.device != "cuda":
        parser.error("--mode graph needs --device cuda")
    args.batch = args.batch or (1024 if args.model == "stid" else 32)
    torch.set_num_threads(args.threads)
    torch.backends.cuda.matmul.allow_tf32 = False
    torch.backends.cudnn.allow_tf32 = False
    torch.backends.cudnn.benchmark = True

    kind, forms, failed = NETWORKS[args.model], {}, {}
    for switches in itertools.product((False, True), repeat=len(kind.FORMS)):
        name = "+".join(itertools.compress(kind.FORMS, switches)) or "plain"
        network = kind(args.nodes, *switches)
        try:
            forms[name] = step_ms(network, args)
        except RuntimeError as error:
            failed[name] = str(error).splitlines()[0]
    if not forms:
        raise SystemExit(f"No form of the network ran: {failed}")
    result = vars(args) | {
        "torch": torch.__version__,
        "parameters": sum(weights.numel() for weights in network.parameters()),
        "step_ms": min(forms.values()),
        "forms": forms,
        "failed": failed,
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main()
