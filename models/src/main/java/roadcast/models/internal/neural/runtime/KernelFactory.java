package roadcast.models.internal.neural.runtime;

import org.nd4j.linalg.api.buffer.DataType;
import roadcast.models.Compute;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.cpu.FusedKernels;
import roadcast.models.internal.neural.kernels.nd4j.PortableKernels;
import roadcast.models.internal.neural.layers.StockGraph;

/** Chooses the kernels that networks compute on. */
public final class KernelFactory {
  private KernelFactory() {}

  /** The kernels that a scope's networks share. A scope on a GPU already holds the CUDA ones. */
  public static Kernels of(Compute compute) {
    return compute.shared(
        Kernels.class,
        () ->
            switch (compute.kernels()) {
              case FUSED -> new FusedKernels(compute.threads());
              case PORTABLE -> new PortableKernels(DataType.FLOAT, compute.threads());
            },
        Kernels::close);
  }

  /**
   * Those for one network. Deeplearning4j's own layers need the ones that keep values in ND4J's
   * hands.
   */
  public static Kernels of(LayerGraph graph, Compute compute) {
    return graph.has(StockGraph.class) && compute.kernels() == Compute.KernelKind.FUSED
        ? compute.shared(
            PortableKernels.class,
            () -> new PortableKernels(DataType.FLOAT, compute.threads()),
            Kernels::close)
        : of(compute);
  }
}
