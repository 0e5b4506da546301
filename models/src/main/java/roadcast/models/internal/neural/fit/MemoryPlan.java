package roadcast.models.internal.neural.fit;

import java.util.Locale;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.RefusalKind;
import roadcast.models.Compute;
import roadcast.models.Trainable;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Workspace;
import roadcast.models.internal.neural.runtime.KernelFactory;

/** Refuses, before training starts, a network that would not fit in memory. */
final class MemoryPlan {
  /** The rest is for the readings, the JVM and the system. */
  private static final double USABLE_SHARE = 0.85;

  /** The parameters, their gradient and two moments; and on the heap, a checkpoint and its file. */
  private static final int COPIES = 12;

  /** A card holds the parameters, their gradient and two moments, and nothing of the host's. */
  private static final int CARD_COPIES = 4;

  /** The rest is for graphs and for what the driver rounds up. */
  private static final double CARD_SHARE = 0.92;

  /** Both moments are one array, and Java addresses at most 2 GB through one buffer. */
  private static final long MOST_PARAMETERS = 250_000_000;

  private static final String SPLIT =
      "split the road network with partition.method and partition.parts";

  private static final String SHARING = "; or let fewer --workers or other programs share the card";

  private static final String SHARING_HOST = "; or let fewer --workers share the memory";
  private static final String SMALLER =
      "Make its layers narrower, shorten window or horizon, or " + SPLIT;

  private final Workspace workspace;

  /** The bytes that are left for activations. */
  private final long room;

  private final boolean onCard;

  private MemoryPlan(Workspace workspace, long room, boolean onCard) {
    this.onCard = onCard;
    this.workspace = workspace;
    this.room = room;
  }

  /** Checks the parameters, before any is allocated. */
  static MemoryPlan of(LayerGraph graph, Compute compute) {
    long parameters = graph.trained();
    long usable = (long) (USABLE_SHARE * compute.memoryBytes());
    long most = Math.min(MOST_PARAMETERS, usable / (COPIES * Float.BYTES));
    Kernels kernels = KernelFactory.of(graph, compute);
    OptionalLong card = kernels.cardMemory();
    int copies = card.isPresent() ? CARD_COPIES : COPIES;
    if (card.isPresent()) {
      usable = (long) (CARD_SHARE * card.getAsLong());
      most = Math.min(most, usable / ((long) copies * Float.BYTES));
    }
    RefusalKind.OUT_OF_MEMORY.unless(
        parameters <= most,
        "model",
        String.format(
            Locale.ROOT,
            "the neural model has %,d parameters, and there is memory to train %,d",
            parameters,
            most),
        SMALLER + (card.isPresent() ? SHARING : SHARING_HOST));
    return new MemoryPlan(
        kernels.workspace(), usable - parameters * copies * Float.BYTES, card.isPresent());
  }

  /**
   * A task's activations, as found from the gradient of one example and of two.
   *
   * @param one the bytes of one example
   * @param each what each further one adds
   * @param room the bytes that they may take
   */
  record Needs(long one, long each, long room) {
    /** The same, with the room divided by {@code shares}. */
    Needs shared(int shares) {
      RefusalKind.OUT_OF_MEMORY.unless(
          one <= room / shares,
          "--threads",
          String.format(
              Locale.ROOT,
              "each thread needs about %,d MB, and %,d MB of memory are left for all",
              one >> 20,
              room >> 20),
          "Use fewer threads. " + SMALLER);
      return new Needs(one, each, room / shares);
    }

    /** The most examples that fit at once. */
    int most() {
      return (int) Math.min(Integer.MAX_VALUE, 1 + (room - one) / each);
    }
  }

  /**
   * Refuses a batch that does not fit, and names one that does. A card's needs do not grow evenly
   * with the batch, but a step there takes no time, so its batches are tried.
   */
  void require(Needs needs, Trainable task, int batch) {
    int most = Math.min(batch, needs.most());
    if (onCard) {
      most = (int) Math.min(batch, 2L * most);
      while (most > 1 && bytes(task, most).isEmpty()) {
        most = most * 9 / 10;
      }
    } else if (most < batch) {
      // Small batches reuse more storage, and can understate what an example adds by a seventh.
      most = Math.max(1, most * 4 / 5);
    }
    RefusalKind.OUT_OF_MEMORY.unless(
        batch <= most,
        "training.batch",
        String.format(
            Locale.ROOT,
            "a batch of %,d needs about %,d MB, and %,d MB of %s are left for it",
            batch,
            Math.max(needs.one() + (batch - 1) * needs.each(), room + (1 << 20)) >> 20,
            room >> 20,
            kind()),
        "Lower training.batch to " + most + " or less, or " + SPLIT + sharing());
  }

  private String sharing() {
    return onCard ? SHARING : SHARING_HOST;
  }

  private String kind() {
    return onCard ? "GPU memory" : "memory";
  }

  Needs measure(Trainable task) {
    workspace.limitTo(room);
    OptionalLong one = bytes(task, 1);
    RefusalKind.OUT_OF_MEMORY.unless(
        one.isPresent(),
        "model",
        String.format(
            Locale.ROOT,
            "one example needs more than the %,d MB of %s that are left",
            room >> 20,
            kind()),
        SMALLER + sharing());
    long first = one.getAsLong();
    OptionalLong two = bytes(task, 2);
    return new Needs(first, two.isEmpty() ? room : Math.max(1, two.getAsLong() - first), room);
  }

  /** Empty if the workspace refuses them. */
  private OptionalLong bytes(Trainable task, int examples) {
    workspace.close();
    try {
      task.gradient(0, new int[examples], new SplittableRandom(0));
      return OptionalLong.of(workspace.bytes());
    } catch (BadInputException tooLarge) {
      return OptionalLong.empty();
    } finally {
      workspace.close();
    }
  }
}
