package roadcast.datasets.internal.read.source;

import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.fetch.Catalogue;
import roadcast.datasets.internal.fetch.PublicDataset;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.support.CacheFolder;
import roadcast.datasets.internal.support.Require;

/**
 * Turns {@code data.name} into the cache's files. The dataset's other defaults are bound with the
 * settings, so that a run records them, and no path into this machine's cache.
 */
public final class NamedDatasets {
  private NamedDatasets() {}

  /**
   * Settings that name files. The caller loads them as if they had been written out, with their
   * missing values, period and resampling, and does not look at {@code data.name} again.
   */
  public record Effective(DataSettings data, GraphSettings graph) {}

  /** Resolves {@code data.name}. Settings without one are returned unchanged. */
  public static Effective resolve(DataSettings data, GraphSettings graph) {
    String name = data.name();
    if (name == null) {
      return new Effective(data, graph);
    }
    PublicDataset dataset = Catalogue.find(name, "data.name");
    Require.that(
        data.readingsPaths().isEmpty(),
        "data.name",
        "data.values is set too",
        "Leave one of the two out");
    if (dataset.usual().data().start() != null) {
      requireOwn("data.start", DataSettings::start, data, dataset);
      requireOwn("data.interval", DataSettings::interval, data, dataset);
      requireOwn("data.days", DataSettings::days, data, dataset);
      requireOwn("data.features", DataSettings::features, data, dataset);
    }
    Path cache = CacheFolder.folder();
    DataSettings located = data.with(draft -> draft.values = dataset.readings(cache));
    if (graph.file() != null || graph.kind() == GraphSettings.Kind.CORRELATION) {
      return new Effective(located, graph);
    }
    GraphSettings usual = dataset.usual().graph();
    return new Effective(
        located,
        graph.orElse(dataset.graph(cache), usual.kind(), usual.sigma(), usual.threshold()));
  }

  /** For a file without timestamps or names, another value would only mislabel what it holds. */
  private static void requireOwn(
      String key,
      Function<DataSettings, @Nullable Object> setting,
      DataSettings data,
      PublicDataset dataset) {
    Require.that(
        Objects.equals(setting.apply(data), setting.apply(dataset.usual().data())),
        key,
        dataset.name() + " has its own, which cannot be changed",
        "Leave it out; data.from, data.end and data.last choose a period, and data.target a feature");
  }
}
