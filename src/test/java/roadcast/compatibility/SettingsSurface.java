package roadcast.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.training.PublicDatasets;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.Registry;
import roadcast.training.internal.settings.CommunitySettings;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;
import roadcast.training.internal.settings.SweepSettings;

/** Every key of the settings, with its type or its values. */
final class SettingsSurface {
  private static final String KNOWN_KEYS = "The keys here are ";

  private SettingsSurface() {}

  static List<String> entries(FixtureWorkspace scratch) throws IOException {
    List<String> entries = new ArrayList<>();
    JsonShape.properties(Settings.class)
        .filter(each -> !List.of("model", "partition", "split").contains(each.getName()))
        // The keys window and horizon are held as lengths.
        .flatMap(each -> JsonShape.of(each.getPrimaryType(), each.getName().replace("_length", "")))
        .forEach(entries::add);
    JsonShape.of(SweepSettings.Section.class, "sweep").forEach(entries::add);
    JsonShape.properties(CommunitySettings.class)
        .flatMap(each -> JsonShape.of(each.getPrimaryType(), CommunitySettings.SECTION))
        .forEach(entries::add);
    PublicDatasets.names().forEach(name -> entries.add("data.name = " + name));

    for (String type : Registry.models().names()) {
      Object defaults = Registry.models().find(type, "test").defaults();
      ofChoice("model", "model.type = " + type, defaults).forEach(entries::add);
    }
    for (String method : Registry.partitioners().names()) {
      Object defaults = Registry.partitioners().find(method, "test").defaults();
      ofChoice("partition", "partition.method = " + method, defaults).forEach(entries::add);
    }

    // Keys that no record holds.
    accepted("", Settings::of).forEach(entries::add);
    accepted("partition", Settings::of).forEach(entries::add);
    accepted("sweep", SweepSettings::of).forEach(entries::add);
    accepted("sweep.space.window", SweepSettings::of, "sweep.space.window.min=1")
        .forEach(key -> entries.add(key.replace("window", "*")));
    scratch.write("base.yaml", "seed: 1\n");
    scratch.write("top.yaml", "extends: base.yaml\n");
    if (SettingsTree.read(scratch.path("top.yaml")).keys().contains("seed")) {
      entries.add("extends");
    }
    return entries;
  }

  /** A model's or a method's own keys. A section that its defaults lack is refused for it. */
  private static Stream<String> ofChoice(String section, String choice, Object defaults) {
    JsonNode tree = Mappers.JSON.valueToTree(defaults);
    return Stream.concat(
        Stream.of(choice),
        JsonShape.properties(defaults.getClass())
            .filter(
                each -> !(isSection(each.getPrimaryType()) && tree.path(each.getName()).isNull()))
            .flatMap(each -> JsonShape.of(each.getPrimaryType(), section + "." + each.getName()))
            .map(key -> choice + ", " + key));
  }

  private static boolean isSection(JavaType type) {
    return type.isRecordType() && !type.hasRawClass(TimeSpan.class);
  }

  /** The keys that a section's reader lists when it refuses an unknown one. */
  private static Stream<String> accepted(
      String section, Consumer<SettingsTree> reader, String... more) {
    List<String> overrides = new ArrayList<>(List.of(more));
    overrides.add(JsonShape.join(section, "unheard_of") + "=1");
    String remedy =
        catchThrowableOfType(
                BadInputException.class, () -> reader.accept(SettingsTree.overrides(overrides)))
            .remedy();
    assertThat(remedy).contains(KNOWN_KEYS);
    return Stream.of(
            remedy.substring(remedy.indexOf(KNOWN_KEYS) + KNOWN_KEYS.length()).split(", ", -1))
        .map(key -> JsonShape.join(section, key));
  }
}
