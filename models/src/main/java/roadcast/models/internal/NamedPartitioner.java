package roadcast.models.internal;

import roadcast.models.PartitionerSpec;
import roadcast.models.PartitionerType;

/**
 * A value of {@code partition.method}. Each spec extends it, as the service loader needs a class.
 */
public abstract class NamedPartitioner implements PartitionerType {
  private final String name;
  private final PartitionerSpec defaults;

  protected NamedPartitioner(String name, PartitionerSpec defaults) {
    this.name = name;
    this.defaults = defaults;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final PartitionerSpec defaults() {
    return defaults;
  }
}
