package roadcast.models.internal;

import roadcast.models.ModelSpec;
import roadcast.models.ModelType;

/** A value of {@code model.type}. Each spec extends it, as the service loader needs a class. */
public abstract class NamedModel implements ModelType {
  private final String name;
  private final ModelSpec defaults;

  protected NamedModel(String name, ModelSpec defaults) {
    this.name = name;
    this.defaults = defaults;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final ModelSpec defaults() {
    return defaults;
  }
}
