"""Prints pytorch.txt: PyTorch's rates and parameters on the problem that DescentTest poses.

A line holds a case's training settings and then, after a bar each, its steps: the learning rate,
Adam's first beta, and the parameters after the step.
"""
import torch
from torch.optim import Adam, AdamW, lr_scheduler

EPOCHS, STEPS, RATE = 5, 4, 0.1


def case(settings, optimizer, schedule, per_step, clip=0, **options):
    p = torch.tensor([1.0, -2.0, 0.5], dtype=torch.float64, requires_grad=True)
    descent = optimizer([p], lr=RATE, **options)
    scheduler = schedule(descent)
    steps = []
    for step in range(EPOCHS * STEPS):
        descent.zero_grad()
        centre = torch.sin(step + torch.arange(3, dtype=torch.float64))
        (torch.tensor([1.0, 2.0, 3.0]) * (p - centre) ** 2).sum().backward()
        if clip:
            torch.nn.utils.clip_grad_norm_([p], clip)
        descent.step()
        group = descent.param_groups[0]
        steps.append(" ".join(f"{x:.8g}" for x in [group["lr"], group["betas"][0], *p.tolist()]))
        if per_step or step % STEPS == STEPS - 1:
            scheduler.step()
    print("|".join([f"epochs: {EPOCHS}, learning_rate: {RATE}, {settings}", *steps]))


def cycle(warmup):
    return lambda o: lr_scheduler.OneCycleLR(o, RATE, EPOCHS * STEPS, pct_start=warmup)


print("# PyTorch", torch.__version__, "by pytorch.py")
case("schedule: one-cycle, warmup: 0.3", Adam, cycle(0.3), True)
case("schedule: one-cycle, warmup: 0.13, optimizer: adamw, weight_decay: 0.2, clip: 9",
     AdamW, cycle(0.13), True, clip=9, weight_decay=0.2)
case("schedule: step, decay_every: 2, decay_factor: 0.7, weight_decay: 0.5, clip: 9",
     Adam, lambda o: lr_scheduler.StepLR(o, 2, 0.7), False, clip=9, weight_decay=0.5)
case("schedule: step, decay_after: [1, 4], decay_factor: 0.1, epsilon: 0.5",
     Adam, lambda o: lr_scheduler.MultiStepLR(o, [1, 4], 0.1), False, eps=0.5)
case("schedule: constant", Adam, lambda o: lr_scheduler.StepLR(o, 1, 1), False)
