package roadcast.training.internal.spark.wire;

import java.io.Serializable;
import java.util.List;

/**
 * All that a command sends on a connection. {@link Event}s answer it, and to stop sending is to
 * cancel it.
 *
 * @param atOnce the most errands that Spark is to hold at a time
 */
public record Batch(Needs needs, Program program, List<Errand> errands, int atOnce)
    implements Serializable {}
