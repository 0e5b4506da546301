package roadcast.training.internal.settings;

import java.nio.file.Path;
import roadcast.datasets.internal.support.Require;

/**
 * A benchmark's entry for forecasts that another tool has made.
 *
 * @param predictions their file
 */
public record OutsideModel(Path predictions, Kind kind) {
  static final String PREDICTIONS = "predictions";

  /** The side that the model takes in the verdict. */
  public enum Kind {
    NETWORK,
    STATISTICAL
  }

  static OutsideModel of(SettingsTree entry) {
    OutsideModel defaults = new OutsideModel(Path.of("-"), Kind.NETWORK);
    for (String key : entry.keys()) {
      Require.that(
          key.matches("(predictions|kind)(\\..*)?") || entry.get(key).isNull(),
          entry.locate(key),
          "it has no effect beside predictions, which another tool has made",
          "Remove it; such a model has only predictions and kind");
    }
    return new Binder(entry).pick(OutsideModel.class, defaults);
  }
}
