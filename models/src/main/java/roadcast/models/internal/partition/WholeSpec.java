package roadcast.models.internal.partition;

import roadcast.models.Partition;
import roadcast.models.PartitionContext;
import roadcast.models.PartitionerSpec;
import roadcast.models.internal.NamedPartitioner;

/** The method {@code none}: the whole network as one part. */
public record WholeSpec() implements PartitionerSpec {
  @Override
  public Partition split(PartitionContext context) {
    return Partition.of(new int[context.training().nodes().size()]);
  }

  @Override
  public boolean needsGraph() {
    return false;
  }

  /** Registers the method. */
  public static final class Type extends NamedPartitioner {
    public Type() {
      super("none", new WholeSpec());
    }
  }
}
