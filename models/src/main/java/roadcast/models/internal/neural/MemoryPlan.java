package roadcast.models.internal.neural;

import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import roadcast.datasets.internal.Require;
import roadcast.models.Compute;
import roadcast.models.Trainable;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Workspace;
import roadcast.models.internal.neural.layers.Layer;

/** Refuses, before training starts, a network that would not fit in memory. */
final class MemoryPlan {
  /** The rest is for the readings, the JVM and the system. */
  private static final double USABLE_SHARE = 0.85;

  /** The parameters, their gradient and two moments; and on the heap, a checkpoint and its file. */
  private static final int COPIES = 12;

  /** Both moments are one array, and Java addresses at most 2 GB through one buffer. */
  private static final long MOST_PARAMETERS = 250_000_000;

  private static final String SPLIT = "split the network with partition.method and partition.parts";

  private final Workspace workspace;

  /** The bytes that are left for activations. */
  private final long room;

  private MemoryPlan(Workspace workspace, long room) {
    this.workspace = workspace;
    this.room = room;
  }

  /** Checks the parameters, before any is allocated. */
  static MemoryPlan of(List<Layer> layers, Compute compute) {
    long parameters =
        layers.stream()
            .flatMap(layer -> layer.parameters().stream())
            .mapToLong(parameter -> (long) parameter.rows() * parameter.columns())
            .sum();
    long usable = (long) (USABLE_SHARE * compute.memoryBytes());
    long most = Math.min(MOST_PARAMETERS, usable / (COPIES * Float.BYTES));
    Require.that(
        parameters <= most,
        "model",
        String.format(
            Locale.ROOT,
            "the network has %,d parameters, and there is memory to train %,d",
            parameters,
            most),
        "Make its layers narrower, shorten window or horizon, or " + SPLIT);
    return new MemoryPlan(
        Kernels.of(compute).workspace(), usable - parameters * COPIES * Float.BYTES);
  }

  long room() {
    return room;
  }

  /**
   * Finds the gradient of one example and of two, from which a batch's needs follow.
   *
   * @param atOnce the most examples of a batch whose activations are held together
   */
  void rehearse(Trainable task, int batch, int atOnce) {
    workspace.limitTo(room);
    int whole = Math.min(batch, task.examples());
    int size = Math.min(whole, atOnce);
    if (size <= 2) {
      return;
    }
    long one = bytes(task, 1);
    long each = Math.max(1, bytes(task, 2) - one);
    long needed = one + (size - 1) * each;
    Require.that(
        needed <= room,
        "training.batch",
        String.format(
            Locale.ROOT,
            "a batch of %,d needs about %,d MB, and %,d MB of memory are left for it",
            whole,
            needed >> 20,
            room >> 20),
        "Lower training.batch to " + (1 + (room - one) / each) + " or less, or " + SPLIT);
  }

  private long bytes(Trainable task, int examples) {
    workspace.close();
    task.gradient(0, new int[examples], new SplittableRandom(0));
    long bytes = workspace.bytes();
    workspace.close();
    return bytes;
  }
}
