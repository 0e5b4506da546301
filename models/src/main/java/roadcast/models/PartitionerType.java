package roadcast.models;

/** A value of {@code partition.method}, found by {@link java.util.ServiceLoader}. */
public interface PartitionerType {
  /** The name that settings use. */
  String name();

  /** The default settings: a record whose components are the keys of the section. */
  PartitionerSpec defaults();
}
