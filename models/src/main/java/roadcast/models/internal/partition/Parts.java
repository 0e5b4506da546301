package roadcast.models.internal.partition;

import roadcast.datasets.internal.Require;

/** What the methods with a setting {@code parts} share. */
public final class Parts {
  /** The default number of parts. */
  public static final int DEFAULT = 8;

  private Parts() {}

  /** Refuses more parts than nodes. */
  public static void requireAtMost(int parts, int nodes) {
    Require.that(
        parts <= nodes,
        "partition.parts",
        parts + " parts cannot be made of " + nodes + (nodes == 1 ? " node" : " nodes"),
        "Give " + nodes + " or fewer");
  }
}
