package roadcast.training.internal.settings;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.Require;
import roadcast.models.ModelSpec;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.ensemble.Ensemble;
import roadcast.training.internal.Registry;

/**
 * Binds {@code model.members}. Each is a {@code model} section, or a type's name alone. A network's
 * own {@code training} lies over the top-level one, which lies over the network's defaults.
 */
final class EnsembleSettings {
  static final String MEMBERS = "model.members";

  /** An ensemble has no keys but its type and its members. */
  record NoKeys() {}

  private EnsembleSettings() {}

  static Ensemble of(SettingsTree written) {
    new Binder(written).bind("model", NoKeys.class, new NoKeys(), List.of("type", "members"));
    JsonNode given = written.get(MEMBERS);
    if (given.isMissingNode() || given.isNull()) {
      return new Ensemble(
          Ensemble.DEFAULTS.members().stream()
              .map(usual -> member(written, usual.type(), usual.spec(), null))
              .toList());
    }
    Require.that(
        given.isArray(),
        written.locate(MEMBERS),
        "it is not a list",
        "List model sections, as in [{type: roadnet}, {type: median-ar}]");
    List<Ensemble.Member> members =
        IntStream.range(0, given.size()).mapToObj(i -> member(written, MEMBERS + "." + i)).toList();
    try {
      return new Ensemble(members);
    } catch (BadInputException e) {
      throw new BadInputException(written.locate(MEMBERS), e.problem(), e.remedy(), e);
    }
  }

  private static Ensemble.Member member(SettingsTree written, String key) {
    JsonNode section = written.get(key);
    JsonNode type = section.isObject() ? section.path("type") : section;
    Require.that(
        type.isTextual(), written.locate(key), "it names no type", "Give one, as in {type: stid}");
    ModelSpec defaults = Registry.models().find(type.asText(), written.locate(key)).defaults();
    Require.that(
        !(defaults instanceof Ensemble),
        written.locate(key),
        "it is an ensemble within an ensemble",
        "List its members among the others");
    if (!section.isObject()) {
      return member(written, type.asText(), defaults, null);
    }
    List<String> others =
        defaults.trainingDefaults().isPresent() ? List.of("type", "training") : List.of("type");
    ModelSpec spec = new Binder(written).bind(key, defaults.getClass(), defaults, others);
    return member(written, type.asText(), spec, key + ".training");
  }

  private static Ensemble.Member member(
      SettingsTree written, String type, ModelSpec spec, @Nullable String ownTraining) {
    Binder binder = new Binder(written);
    TrainingSettings training = spec.trainingDefaults().orElse(null);
    if (training != null) {
      training = binder.bind("training", TrainingSettings.class, training, List.of());
      if (ownTraining != null) {
        training = binder.bind(ownTraining, TrainingSettings.class, training, List.of());
      }
    }
    return new Ensemble.Member(type, spec, training);
  }
}
