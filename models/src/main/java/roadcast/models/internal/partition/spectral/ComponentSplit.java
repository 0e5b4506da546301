package roadcast.models.internal.partition.spectral;

import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import roadcast.datasets.RoadGraph;
import roadcast.models.Partition;
import roadcast.models.PartitionContext;
import roadcast.models.internal.partition.Parts;

/**
 * Runs a spectral method on each connected component, with parts in proportion to its size. On the
 * whole graph, every stray node would take a part, and the main network might stay in one piece.
 */
final class ComponentSplit {
  private ComponentSplit() {}

  /** Labels the nodes of a connected graph, given one eigenvector for each part. */
  @FunctionalInterface
  interface Method {
    /** The rows are [node][eigenvector], and may be overwritten. */
    int[] label(Affinity affinity, double[][] rows, int parts, SplittableRandom random);
  }

  static Partition split(PartitionContext context, int parts, boolean weighted, Method method) {
    RoadGraph graph = Parts.undirected(context.graph(), weighted);
    Parts.requireAtMost(parts, graph.nodes());
    SplittableRandom random = new SplittableRandom(context.seed());
    List<int[]> components = Parts.components(graph);
    int[] shares = Parts.apportion(parts, components);
    int[] labels = new int[graph.nodes()];
    int[] sizes = new int[parts];
    int used = 0;
    for (int i = 0; i < shares.length; i++) {
      int[] nodes = components.get(i);
      int[] inner = new int[nodes.length];
      if (shares[i] > 1) {
        Affinity affinity = new Affinity(graph.select(nodes));
        inner =
            method.label(affinity, rows(affinity, shares[i], random, context), shares[i], random);
      }
      // Larger components come first, so all parts exist before one without a share is placed.
      int first = shares[i] > 0 ? used : smallest(sizes);
      for (int place = 0; place < nodes.length; place++) {
        labels[nodes[place]] = first + inner[place];
        sizes[first + inner[place]]++;
      }
      used += shares[i];
    }
    return Partition.of(labels);
  }

  private static double[][] rows(
      Affinity affinity, int count, SplittableRandom random, PartitionContext context) {
    Eigenvectors vectors = new Eigenvectors(affinity, count, random);
    double residual = vectors.residual();
    if (residual > Eigenvectors.TOLERANCE) {
      context.note(
          String.format(
              Locale.ROOT,
              "A component of %d nodes has eigenvalues too close to tell apart, so it is split by"
                  + " approximate eigenvectors (residual %.1e).",
              affinity.nodes(),
              residual));
    }
    return vectors.rows();
  }

  private static int smallest(int[] sizes) {
    return IntStream.range(0, sizes.length)
        .reduce((a, b) -> sizes[b] < sizes[a] ? b : a)
        .orElseThrow();
  }
}
