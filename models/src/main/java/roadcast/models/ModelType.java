package roadcast.models;

/** A value of {@code model.type}, found by {@link java.util.ServiceLoader}. */
public interface ModelType {
  /** The name that settings use. */
  String name();

  /** The default settings: a record whose components are the keys of the section. */
  ModelSpec defaults();
}
