package roadcast.models.internal.partition;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.models.Partition;
import roadcast.models.PartitionContext;
import roadcast.models.PartitionerSpec;
import roadcast.models.internal.NamedPartitioner;

/**
 * The method {@code file}: a partition made elsewhere.
 *
 * @param file our CSV, or the output of gpmetis; null only in the defaults
 */
public record FileSpec(@Nullable Path file) implements PartitionerSpec {
  @Override
  public Partition split(PartitionContext context) {
    if (file == null) {
      throw new BadInputException(
          "partition.file", "the method 'file' has no file to read", "Give the partition's file");
    }
    return PartitionReader.read(file, context.training().nodes());
  }

  @Override
  public boolean needsGraph() {
    return false;
  }

  /** Registers the method. */
  public static final class Type extends NamedPartitioner {
    public Type() {
      super("file", new FileSpec(null));
    }
  }
}
