package roadcast.training.internal.settings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.ReadFailure;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.training.internal.Mappers;

/**
 * Settings as they were written, merged but not yet typed, with the source of each key. Immutable.
 */
public final class SettingsTree {
  public static final SettingsTree EMPTY =
      new SettingsTree(Mappers.JSON.createObjectNode(), Map.of(), List.of());

  private static final String EXTENDS = "extends";

  /** The keys of the {@code data} section that say where the readings are. */
  private static final List<String> SOURCES = List.of("values", "name", "url");

  private static final Pattern OVERRIDE =
      Pattern.compile("([\\w-]+(?:\\.[\\w-]+)*)=(.*)", Pattern.DOTALL);

  /** Far above any real settings, and below a table of readings given in their place. */
  private static final long LARGEST_FILE = 1 << 20;

  private final ObjectNode tree;
  private final Map<String, SettingSource> sources;
  private final List<Path> files;

  private SettingsTree(ObjectNode tree, Map<String, SettingSource> sources, List<Path> files) {
    this.tree = tree;
    this.sources = sources;
    this.files = files;
  }

  /** Reads a file, over any that it extends. */
  public static SettingsTree read(Path file) {
    return read(file, List.of());
  }

  private static SettingsTree read(Path file, List<Path> extending) {
    try {
      // A pipe, such as a shell's <(...), has no real path.
      Path real = Files.isRegularFile(file) ? file.toRealPath() : file;
      Require.that(
          !extending.contains(real),
          file.toString(),
          "it extends itself",
          "Break the circle of extends");
      if (Files.size(file) > LARGEST_FILE) {
        throw notSettings(file.toString());
      }
      List<Path> chain = Stream.concat(extending.stream(), Stream.of(real)).toList();
      return parse(Files.readString(file), file).overItsBase(chain);
    } catch (CharacterCodingException e) {
      throw new BadInputException(
          file.toString(),
          "it is not UTF-8 text",
          "Save settings as UTF-8; readings go in data.values=FILE",
          e);
    } catch (IOException e) {
      throw ReadFailure.of(file, e);
    }
  }

  /** Parses the text of a file, without following {@code extends}. */
  public static SettingsTree parse(String text, Path file) {
    YamlText yaml = YamlText.parse(text, line -> file + ", line " + line);
    if (yaml.tree().isMissingNode() || yaml.tree().isNull()) {
      return EMPTY;
    }
    if (!(yaml.tree() instanceof ObjectNode root)) {
      throw notSettings(file.toString());
    }
    Path folder = Objects.requireNonNullElse(file.getParent(), Path.of(""));
    Map<String, SettingSource> sources = new HashMap<>();
    yaml.lines()
        .forEach(
            (key, line) -> sources.put(key, new SettingSource(file + ", line " + line, folder)));
    SpaceReader.nest(
        root, key -> sources.getOrDefault(key, SettingSource.commandLine()).locate(key));
    return new SettingsTree(root, sources, List.of(file));
  }

  private static BadInputException notSettings(String place) {
    return new BadInputException(
        place,
        "it does not hold settings",
        "Give a YAML file of keys and values; readings go in data.values=FILE");
  }

  /** Parses {@code key=value} overrides, whose values are YAML. Later ones win. */
  public static SettingsTree overrides(List<String> overrides) {
    ObjectNode root = Mappers.JSON.createObjectNode();
    for (String override : overrides) {
      Matcher form = OVERRIDE.matcher(override);
      Require.that(
          form.matches(),
          // What follows a tracking key may be a login in any form.
          Words.quote(override.replaceFirst("(?s)^(tracking[\\w.]*).*@", "$1 ***@")),
          "it is not an override",
          "Write key=value, as in training.epochs=5");
      String key = form.group(1);
      // A lone dash is standard input, not a list.
      JsonNode value =
          form.group(2).equals("-")
              ? TextNode.valueOf("-")
              : YamlText.parse(form.group(2), line -> key).tree();
      Require.that(
          !value.isMissingNode(), key, "it has no value", "Give one, or null for the default");
      ObjectNode nested = nested(key, value);
      SpaceReader.nest(nested, UnaryOperator.identity());
      merge(root, nested);
    }
    Map<String, SettingSource> sources = new HashMap<>();
    forEachKey(root, "", key -> sources.put(key, SettingSource.commandLine()));
    return new SettingsTree(root, sources, List.of()).overItsBase(List.of());
  }

  /** A tree that holds one dotted key. */
  private static ObjectNode nested(String key, JsonNode value) {
    int dot = key.indexOf('.');
    return dot < 0
        ? Mappers.JSON.createObjectNode().<ObjectNode>set(key, value)
        : nested(key.substring(0, dot), nested(key.substring(dot + 1), value));
  }

  private SettingsTree overItsBase(List<Path> chain) {
    JsonNode base = tree.get(EXTENDS);
    if (base == null) {
      return this;
    }
    Require.that(
        base.isTextual(), locate(EXTENDS), "it is not a file's name", "Name one YAML file");
    Path file = resolve(EXTENDS, base.asText());
    Require.that(
        Files.exists(file),
        locate(EXTENDS),
        "there is no file " + file,
        "Give its path from the folder of the file that names it");
    return read(file, chain).with(without(EXTENDS));
  }

  /**
   * These settings with others on top. A new model type or partition method starts afresh, and
   * {@code data.values}, {@code data.name} and {@code data.url} replace each other.
   */
  public SettingsTree with(SettingsTree top) {
    ObjectNode merged = tree.deepCopy();
    for (String selector : List.of("/model/type", "/partition/method")) {
      JsonNode before = tree.at(selector);
      JsonNode after = top.tree.at(selector);
      if (!before.isMissingNode() && !after.isMissingNode() && !before.equals(after)) {
        merged.remove(selector.substring(1, selector.lastIndexOf('/')));
      }
    }
    if (merged.get("data") instanceof ObjectNode data && top.namesReadings()) {
      boolean maps = data.path("values").isObject() && top.get("data.values").isObject();
      data.remove(SOURCES.stream().filter(key -> !(maps && key.equals("values"))).toList());
      if (!top.get("data").hasNonNull("url")) {
        data.remove("query");
      }
    }
    merge(merged, top.tree);
    Map<String, SettingSource> all = new HashMap<>(sources);
    all.putAll(top.sources);
    return new SettingsTree(
        merged, all, Stream.concat(files.stream(), top.files.stream()).toList());
  }

  /** Whether these settings say where the readings are. */
  public boolean namesReadings() {
    return SOURCES.stream().anyMatch(get("data")::hasNonNull);
  }

  /** These settings with {@code data.values} naming a file, whatever characters its name has. */
  public SettingsTree withValues(Path file) {
    return with(overrides(List.of("data.values=" + TextNode.valueOf(file.toString()))));
  }

  /** A trial's settings: these less the sweep, under values that are placed where its space is. */
  SettingsTree withSwept(Map<String, JsonNode> values) {
    ObjectNode top = Mappers.JSON.createObjectNode();
    Map<String, SettingSource> origins = new HashMap<>();
    values.forEach(
        (key, value) -> {
          ObjectNode nested = nested(key, value);
          SettingSource source =
              sources.getOrDefault(SweepSettings.SPACE + "." + key, SettingSource.commandLine());
          forEachKey(nested, "", inner -> origins.put(inner, source));
          merge(top, nested);
        });
    return without(SweepSettings.SWEEP, BenchmarkSettings.FOLDS)
        .with(new SettingsTree(top, origins, List.of()));
  }

  private static void merge(ObjectNode into, JsonNode top) {
    top.properties().forEach(entry -> merge(into, entry.getKey(), entry.getValue()));
  }

  private static void merge(ObjectNode into, String name, JsonNode value) {
    if (into.get(name) instanceof ObjectNode section && value.isObject()) {
      merge(section, value);
    } else {
      into.set(name, value.deepCopy());
    }
  }

  /** These settings less some dotted keys. */
  public SettingsTree without(String... keys) {
    ObjectNode rest = tree.deepCopy();
    for (String key : keys) {
      int dot = key.lastIndexOf('.');
      if ((dot < 0 ? rest : at(rest, key.substring(0, dot))) instanceof ObjectNode section) {
        section.remove(key.substring(dot + 1));
      }
    }
    return new SettingsTree(rest, sources, files);
  }

  /** The settings under a label in a section, over any that they extend. Keys keep their lines. */
  SettingsTree entry(String section, String label) {
    String prefix = key(section, label) + ".";
    Map<String, SettingSource> own = new HashMap<>();
    sources.forEach(
        (key, source) -> {
          if (key.startsWith(prefix)) {
            own.put(key.substring(prefix.length()), source);
          }
        });
    return new SettingsTree((ObjectNode) get(section).get(label), own, files)
        .overItsBase(List.of());
  }

  /** The dotted key of a label, which may be any text, as {@link YamlText#key} spells it. */
  static String key(String section, String label) {
    return section + "." + label.replace("~", "~0").replace("/", "~1");
  }

  /** Whether a key was given as {@code key=value}, and not in a file. */
  boolean isOverride(String key) {
    return SettingSource.commandLine().equals(sources.get(key));
  }

  /** The files that these settings were read from. */
  public List<Path> files() {
    return files;
  }

  /** Every dotted key, sections included. */
  public List<String> keys() {
    List<String> keys = new ArrayList<>();
    forEachKey(tree, "", keys::add);
    return keys;
  }

  static void forEachKey(JsonNode node, String prefix, Consumer<String> visitor) {
    for (Map.Entry<String, JsonNode> entry : node.properties()) {
      visitor.accept(prefix + entry.getKey());
      forEachKey(entry.getValue(), prefix + entry.getKey() + ".", visitor);
    }
  }

  /** The value of a dotted key, or the whole tree for an empty key. Not to be changed. */
  JsonNode get(String key) {
    return at(tree, key);
  }

  static JsonNode at(JsonNode root, String key) {
    return key.isEmpty() ? root : root.at("/" + key.replace('.', '/'));
  }

  /** A key's place in a message: with its file and line, if it has them. */
  String locate(String key) {
    return sources.getOrDefault(key, SettingSource.commandLine()).locate(key);
  }

  /** A path that a key names, as seen from the working folder. */
  Path resolve(String key, String path) {
    try {
      if (path.startsWith("~/")) {
        return Path.of(System.getProperty("user.home"), path.substring(2));
      }
      SettingSource source = sources.getOrDefault(key, SettingSource.commandLine());
      return path.equals("-") ? Path.of(path) : source.folder().resolve(path);
    } catch (InvalidPathException e) {
      throw new BadInputException(
          locate(key), "it is not a path: " + e.getReason(), "Name a file", e);
    }
  }
}
