package roadcast.datasets.internal.read;

import roadcast.datasets.internal.DataSettings;
import roadcast.datasets.internal.GraphSettings;
import roadcast.datasets.internal.Require;

/** Turns {@code data.name} into the files and settings that it stands for. */
final class NamedDatasets {
  private NamedDatasets() {}

  /**
   * Settings that name files. The caller loads them as if they had been written out, with their
   * missing values, period and resampling, and does not look at {@code data.name} again.
   */
  record Effective(DataSettings data, GraphSettings graph) {}

  /** Asked before every load; settings that need nothing added come back as they are. */
  static Effective resolve(DataSettings data, GraphSettings graph) {
    Require.that(
        data.name() == null, "data.name", "no dataset has this name", "Give data.values instead");
    return new Effective(data, graph);
  }
}
