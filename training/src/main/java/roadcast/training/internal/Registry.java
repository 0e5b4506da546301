package roadcast.training.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.function.Function;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.Suggestions;
import roadcast.datasets.internal.support.Words;
import roadcast.models.ModelType;
import roadcast.models.PartitionerType;

/** The models, the partitioners or the executors on the classpath, by name. */
public final class Registry<T> {
  private final String what;
  private final Map<String, T> byName = new LinkedHashMap<>();

  /** Loads the providers of a service; messages call each a {@code what}. */
  public Registry(Class<T> service, Function<T, String> naming, String what) {
    this.what = what;
    try {
      for (T provider : ServiceLoader.load(service)) {
        T earlier = byName.put(naming.apply(provider), provider);
        if (earlier != null) {
          throw new BadInputException(
              provider.getClass().getName(),
              "it and "
                  + earlier.getClass().getName()
                  + " both name the "
                  + what
                  + " '"
                  + naming.apply(provider)
                  + "'",
              "Rename one, or take its jar out of ROADCAST_PLUGINS");
        }
      }
    } catch (ServiceConfigurationError e) {
      throw new BadInputException(
          "ROADCAST_PLUGINS",
          "a " + what + " cannot be loaded: " + e.getMessage(),
          "Mend or remove its jar",
          e);
    }
  }

  public static Registry<ModelType> models() {
    return new Registry<>(ModelType.class, ModelType::name, "model");
  }

  public static Registry<PartitionerType> partitioners() {
    return new Registry<>(PartitionerType.class, PartitionerType::name, "partitioner");
  }

  public List<String> names() {
    return List.copyOf(byName.keySet());
  }

  /** The one of that name; {@code place} is where the name was given. */
  public T find(String name, String place) {
    T found = byName.get(name);
    if (found == null) {
      throw new BadInputException(
          place,
          "there is no " + what + " named " + Words.quote(name),
          Suggestions.choose(name, names()));
    }
    return found;
  }
}
