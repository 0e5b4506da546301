package roadcast.training.internal.jobs;

import roadcast.models.Compute;
import roadcast.training.internal.devices.Placement;

/**
 * Where jobs run.
 *
 * @param workers jobs at once
 * @param threads for each job
 */
public record Resources(
    Placement placement, int workers, int threads, Compute.KernelKind kernels) {}
