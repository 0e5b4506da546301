"""Times a training step of one of Roadcast's networks, written in plain PyTorch.

    python3 torch_step.py stgcn --device cuda --mode graph

The networks have Roadcast's default sizes and the same number of parameters, on the ring of
`roadcast speed`. A step is both passes, the masked absolute error and Adam, all in float32. The
peer gets every fair advantage: its batch already lies on the device, its Adam is fused, it waits
for the card only once in ten steps, and it reports the quickest of its equivalent forms.
"""

import argparse
import itertools
import json
import resource
import statistics
import time

import torch
from torch import Tensor, nn

from twins import TWINS, Design, Stid, Windows

STEPS = 12  # of the window, and of the horizon
SLOTS = 288
REACH = 8  # of each node, along the ring


def ring_design(nodes: int, model: dict) -> Design:
    distance = (torch.arange(nodes)[None, :] - torch.arange(nodes)[:, None]) % nodes
    ring = ((distance >= 1) & (distance <= REACH)).float()
    along, against, both = (
        way / way.sum(1, keepdim=True)
        for way in (ring, ring.T.contiguous(), (ring + ring.T).clamp(max=1))
    )
    plain = torch.eye(nodes) - both
    scaled = 2 * plain / torch.linalg.eigvalsh(plain).max() - torch.eye(nodes)
    matrices = {"graph": scaled, "walk.along": along, "walk.against": against}
    return Design(nodes, 1, STEPS, STEPS, SLOTS, model, matrices | dict.fromkeys(Stid.MEANS, both))


def random_batch(network: nn.Module, args: argparse.Namespace) -> tuple[list[Tensor], Tensor]:
    """An example of STID is one node of a window."""
    by_node = isinstance(network, Stid)
    size = -(-args.batch // args.nodes) if by_node else args.batch
    calendar = (torch.randint(count, (size, STEPS + 1)) for count in (SLOTS, 7))
    inputs = network.inputs(Windows(torch.randn(size, STEPS, args.nodes, 1), *calendar))
    truth = network.arranged(torch.randn(size, args.nodes, STEPS))
    *inputs, truth = (
        (each[: args.batch] if by_node else each).contiguous() for each in (*inputs, truth)
    )
    return inputs, truth


def step_ms(network: nn.Module, args: argparse.Namespace) -> float:
    on_card = args.device == "cuda"
    network.to(args.device)
    inputs, truth = random_batch(network, args)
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
    parser.add_argument("model", choices=TWINS)
    parser.add_argument("--nodes", type=int, default=228)
    parser.add_argument("--batch", type=int, help="by default 32, or 1024 for stid")
    parser.add_argument("--threads", type=int, default=torch.get_num_threads())
    parser.add_argument("--steps", type=int, default=7, help="timings to take the median of")
    parser.add_argument("--device", choices=("cpu", "cuda"), default="cpu")
    parser.add_argument("--mode", choices=("eager", "graph"), default="eager")
    parser.add_argument("--form", help="time only the form of this name")
    args = parser.parse_args()
    if args.mode == "graph" and args.device != "cuda":
        parser.error("--mode graph needs --device cuda")
    args.batch = args.batch or (1024 if args.model == "stid" else 32)
    torch.set_num_threads(args.threads)
    torch.backends.cuda.matmul.allow_tf32 = False
    torch.backends.cudnn.allow_tf32 = False
    torch.backends.cudnn.benchmark = True

    kind, forms, failed = TWINS[args.model], {}, {}
    for switches in itertools.product((False, True), repeat=len(kind.FORMS)):
        name = "+".join(itertools.compress(kind.FORMS, switches)) or "plain"
        if args.form not in (None, name):
            continue
        network = kind(ring_design(args.nodes, kind.DEFAULTS), *switches)
        try:
            forms[name] = step_ms(network, args)
        except RuntimeError as error:
            failed[name] = str(error).splitlines()[0]
    if not forms:
        raise SystemExit(f"No form of the network ran: {failed}")
    result = vars(args) | {
        "torch": torch.__version__,
        "parameters": sum(weights.numel() for weights in network.parameters()),
        "peak_mb": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10,
        "step_ms": min(forms.values()),
        "forms": forms,
        "failed": failed,
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main()
