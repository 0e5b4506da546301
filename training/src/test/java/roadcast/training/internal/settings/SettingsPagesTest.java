package roadcast.training.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.Registry;

/** The manual has every key, and each key in its tables exists and has the default stated there. */
class SettingsPagesTest {
  private static final Pattern CODE = Pattern.compile("`([^`]+)`");
  private static final Pattern VALUE = Pattern.compile("`[^`]+`|[0-9][0-9.e-]*");

  private record Row(String heading, List<String> header, List<String> cells) {
    String key() {
      return cells.get(0).replace("`", "");
    }

    /** A default that is told in words is given as null, which only a known key takes. */
    String stated() {
      String cell = cells.get(header.indexOf("Default"));
      return VALUE.matcher(cell).matches() ? cell.replace("`", "") : "null";
    }
  }

  static Stream<String> methods() {
    return SettingsTest.methods();
  }

  @Test
  void theSettingsPageHasEveryCommonKey() throws IOException {
    List<String> keys = new ArrayList<>(Settings.commonKeys());
    CommunitySettings.keys(SweepSettings.Section.DEFAULTS).forEach(key -> keys.add("sweep." + key));
    String page = page("settings");
    assertThat(keys).allSatisfy(key -> assertThat(page).as(key).contains("`" + key + "`"));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void theManualHasEveryKeyOfEveryMethod(String method) throws IOException {
    boolean model = method.startsWith("model");
    String manual =
        page(model ? "models" : "partitions") + page("neural-models") + page("statistical-models");
    Settings settings = Settings.of(SettingsTree.overrides(List.of(method)));
    assertThat(manual).contains(method.substring(method.indexOf('=') + 1));
    Mappers.JSON
        .valueToTree(model ? settings.model().spec() : settings.partition().spec())
        .fieldNames()
        .forEachRemaining(key -> assertThat(manual).containsPattern("[`.]" + key + "[`:]"));
  }

  @Test
  void theSettingsPageStatesTheDefaults() throws IOException {
    for (Row row : rows("settings", "Key")) {
      String stated = row.key() + "=" + row.stated();
      switch (row.heading()) {
        case "fuzzy-dtw" -> changesNothing(stated, Settings::of, "partition.method=fuzzy-dtw");
        case "training" -> changesNothing(stated, Settings::of, "model.type=stgcn");
        case "sweep" -> {
          if (!row.key().equals("sweep.space")) {
            changesNothing(
                stated, tree -> SweepSettings.of(tree).section(), "sweep.space.window=[1, 2]");
          }
        }
        default -> {
          boolean needsMethod = row.key().equals("partition.parts");
          changesNothing(stated, Settings::of, needsMethod ? "partition.method=metis" : "data={}");
        }
      }
    }
  }

  @Test
  void theCommunitiesPageStatesTheDefaults() throws IOException {
    for (Row row : rows("communities", "Key")) {
      changesNothing(
          "communities." + row.key() + "=" + row.stated(), CommunitySettings::of, "data={}");
    }
  }

  @Test
  void theNetworksPageStatesTheModelsDefaults() throws IOException {
    for (Row row : rows("neural-models", "Key")) {
      String type = row.heading().substring(row.heading().lastIndexOf(' ') + 1);
      changesNothing("model." + row.key() + "=" + row.stated(), Settings::of, "model.type=" + type);
    }
  }

  @Test
  void theNetworksPageStatesEveryNetworksTraining() throws IOException {
    List<String> listed = new ArrayList<>();
    for (Row row : rows("neural-models", "Model")) {
      for (Matcher type = CODE.matcher(row.cells().get(0)); type.find(); ) {
        listed.add(type.group(1));
        for (int column = 1; column < row.cells().size(); column++) {
          String stated = row.header().get(column) + "=" + row.cells().get(column);
          changesNothing(
              "training." + stated.replaceAll("[`,]", ""),
              Settings::of,
              "model.type=" + type.group(1));
        }
      }
    }
    assertThat(Registry.models().names())
        .filteredOn(type -> !type.startsWith("test-"))
        .filteredOn(
            type -> Registry.models().find(type, "test").defaults().trainingDefaults().isPresent())
        .containsExactlyInAnyOrderElementsOf(listed);
  }

  @Test
  void aKeyThatHasGoneIsNoticedEvenAsNull() {
    assertThatThrownBy(() -> changesNothing("data.gone=null", Settings::of, "data={}"))
        .hasMessageContaining("data.gone");
  }

  private static void changesNothing(String stated, Function<SettingsTree, ?> reader, String base) {
    Object with = reader.apply(SettingsTree.overrides(List.of(base, stated)));
    assertThat(with).as(stated).isEqualTo(reader.apply(SettingsTree.overrides(List.of(base))));
  }

  /** The rows of a page's tables whose first column has this title. */
  private static List<Row> rows(String page, String title) throws IOException {
    List<Row> rows = new ArrayList<>();
    String heading = "";
    List<String> header = List.of();
    for (String line : page(page).lines().toList()) {
      if (!line.startsWith("|")) {
        header = List.of();
        heading = line.startsWith("## ") ? line.substring(3) : heading;
      } else if (header.isEmpty()) {
        header = cells(line);
      } else if (header.get(0).equals(title) && !line.startsWith("|-")) {
        rows.add(new Row(heading, header, cells(line)));
      }
    }
    assertThat(rows).isNotEmpty();
    return rows;
  }

  private static List<String> cells(String line) {
    return Arrays.stream(line.substring(1).split("\\|", -1))
        .limit(line.chars().filter(each -> each == '|').count() - 1)
        .map(String::strip)
        .toList();
  }

  private static String page(String name) throws IOException {
    return Files.readString(Path.of("../docs/reference", name + ".md"));
  }
}
