package roadcast.training.internal.settings;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import roadcast.datasets.internal.settings.CovariateSettings;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.ContentHash;
import roadcast.models.internal.ensemble.Ensemble;
import roadcast.training.internal.Mappers;

/** Settings written out in full, so that later defaults and the working folder change nothing. */
public final class ResolvedSettings {
  private static final ObjectMapper WITH_PATHS = writing(ResolvedSettings::absolute);
  private static final ObjectMapper WITH_CONTENTS = writing(ResolvedSettings::digest);

  private ResolvedSettings() {}

  /** As a YAML file that trains the same run. */
  public static String yaml(Settings settings) {
    return YamlText.write(tree(settings));
  }

  static JsonNode tree(Settings settings) {
    return tree(settings, WITH_PATHS);
  }

  /**
   * The same as one line of JSON, without the data's and the graph's sections, which tell of this
   * machine.
   */
  public static String json(Settings settings) {
    return tree(settings, WITH_CONTENTS)
        .remove(List.of("data", "graph", CovariateSettings.SECTION))
        .toString();
  }

  /**
   * Each dotted key's value, for telling whether two runs are the same. The data's and the graph's
   * files and the covariates are left out, as their content is compared instead; any other file
   * stands as its digest.
   */
  public static SortedMap<String, String> identity(Settings settings) {
    ObjectNode tree = tree(settings, WITH_CONTENTS);
    tree.withObjectProperty("data").remove(List.of("values", "ignore"));
    tree.withObjectProperty("graph").remove("file");
    tree.remove(CovariateSettings.SECTION);
    SortedMap<String, String> values = new TreeMap<>();
    SettingsTree.forEachKey(
        tree,
        "",
        key -> {
          JsonNode value = SettingsTree.at(tree, key);
          if (!value.isObject()) {
            values.put(key, value.isTextual() ? value.asText() : value.toString());
          }
        });
    return values;
  }

  /** Every file that the settings have read. */
  public static List<Path> files(Settings settings) {
    List<Path> files = new ArrayList<>();
    writing(
            path -> {
              files.add(path);
              return "";
            })
        .valueToTree(Arrays.asList(settings, settings.data().featureFiles()));
    // An ignored file stays if another key names it too.
    settings.data().ignored().forEach(files::remove);
    return files;
  }

  /** It keeps any "..", which after a symbolic link does not undo the name before it. */
  private static String absolute(Path path) {
    return path.toString().equals("-") ? "-" : path.toAbsolutePath().toString();
  }

  private static ObjectNode tree(Settings settings, ObjectMapper methods) {
    ObjectNode root = WITH_PATHS.createObjectNode();
    root.set("data", data(settings.data(), methods));
    root.set("graph", WITH_PATHS.valueToTree(settings.graph()));
    root.set(CovariateSettings.SECTION, WITH_PATHS.valueToTree(settings.covariates()));
    root.set("window", WITH_PATHS.valueToTree(settings.windowLength()));
    root.set("horizon", WITH_PATHS.valueToTree(settings.horizonLength()));
    ArrayNode split = root.putArray("split");
    WITH_PATHS
        .valueToTree(settings.split())
        .forEach(
            entry -> split.add(entry.isNumber() ? split.numberNode(entry.doubleValue()) : entry));
    root.set("peak", WITH_PATHS.valueToTree(settings.peak()));
    root.put("seed", settings.seed());
    root.putObject("partition")
        .put("method", settings.partition().method())
        .put("halo", settings.partition().halo())
        .setAll(methods.<ObjectNode>valueToTree(settings.partition().spec()));
    root.putObject("model")
        .put("type", settings.model().type())
        .setAll(methods.<ObjectNode>valueToTree(settings.model().spec()));
    if (!(settings.model().spec() instanceof Ensemble)) {
      root.set("training", WITH_PATHS.valueToTree(settings.training()));
    }
    prune(root);
    return root;
  }

  private static ObjectNode data(DataSettings data, ObjectMapper methods) {
    ObjectNode section = WITH_PATHS.valueToTree(data);
    if (data.featureFiles() != null) {
      section.set("values", WITH_PATHS.valueToTree(data.featureFiles()));
    }
    section.set("nodes", methods.valueToTree(data.nodes()));
    section.set("exclude", methods.valueToTree(data.exclude()));
    return section;
  }

  private static void prune(JsonNode node) {
    if (node instanceof ObjectNode section) {
      section.forEach(ResolvedSettings::prune);
      section.removeIf(value -> value.isNull() || (value.isObject() && value.isEmpty()));
    } else {
      node.forEach(ResolvedSettings::prune);
    }
  }

  static String digest(Path file) {
    try {
      return "a file with digest " + ContentHash.of(Files.readAllBytes(file)).substring(0, 16);
    } catch (IOException e) {
      // Whatever reads the file says what is wrong with it.
      return "an unreadable file";
    }
  }

  private static ObjectMapper writing(Function<Path, String> paths) {
    JsonSerializer<Path> serializer =
        new JsonSerializer<>() {
          @Override
          public void serialize(Path path, JsonGenerator out, SerializerProvider provider)
              throws IOException {
            out.writeString(paths.apply(path));
          }
        };
    return Mappers.JSON
        .copy()
        .registerModule(new SimpleModule("paths").addSerializer(Path.class, serializer));
  }
}
