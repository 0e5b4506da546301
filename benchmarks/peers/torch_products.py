"""Counts the dense matrix arithmetic in a training step, and measures the rate of a large product.

    python3 torch_products.py stgcn 32

A step's count over its time, as a share of that rate, says how much of the machine it uses.
"""

import argparse
import json
import timeit

import torch
from torch.utils.flop_counter import FlopCounterMode

from torch_step import random_batch, ring_design
from twins import TWINS

SIDE = 3000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("model", choices=TWINS)
    parser.add_argument("batch", type=int)
    parser.add_argument("--nodes", type=int, default=228)
    args = parser.parse_args()
    kind = TWINS[args.model]
    network = kind(
        ring_design(args.nodes, kind.DEFAULTS), *(form == "sparse" for form in kind.FORMS)
    )
    inputs, _ = random_batch(network, args)
    # It takes a sparse product for a dense one, so the fixed matrices are passed over.
    for module in network.modules():
        if getattr(module, "sparse", False):
            module.forward = lambda x: x
    with FlopCounterMode(display=False) as counter:
        network(*inputs).sum().backward()
    square = torch.randn(SIDE, SIDE)
    seconds = min(timeit.repeat(lambda: square @ square, number=1, repeat=5))
    rate = 2 * SIDE**3 / seconds
    print(json.dumps({"gflop": counter.get_total_flops() / 1e9, "gflop_per_s": rate / 1e9}))


if __name__ == "__main__":
    main()
