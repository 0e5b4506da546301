package roadcast.training.internal.jobs;

import java.util.stream.Collectors;
import roadcast.models.Compute;
import roadcast.training.internal.devices.Gpu;
import roadcast.training.internal.devices.Placement;
import roadcast.training.internal.store.Provenance;

/**
 * Where jobs run.
 *
 * @param workers jobs at once
 * @param threads for each job
 */
public record Resources(Placement placement, int workers, int threads, Compute.KernelKind kernels) {
  /** For a run's provenance. */
  public Provenance.Fitted describe() {
    String device =
        placement instanceof Placement.Cuda cuda
            ? cuda.gpus().stream().map(Gpu::label).collect(Collectors.joining(", "))
            : "cpu";
    if (placement instanceof Placement.Cluster cluster) {
      device = cluster.gpus() ? "cuda, on a cluster" : "cpu, on a cluster";
    }
    return new Provenance.Fitted(device, workers, threads, kernels);
  }
}
