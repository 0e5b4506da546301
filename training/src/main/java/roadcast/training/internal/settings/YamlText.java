package roadcast.training.internal.settings;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.Require;

/**
 * A parsed YAML document.
 *
 * @param lines the line of each dotted key
 */
record YamlText(JsonNode tree, Map<String, Integer> lines) {
  private static final YAMLFactory FACTORY =
      YAMLFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER)
          .disable(YAMLGenerator.Feature.SPLIT_LINES)
          .build();
  private static final ObjectMapper MAPPER = new ObjectMapper(FACTORY);

  /** Parses text; {@code place} names a line of it. */
  static YamlText parse(String text, IntFunction<String> place) {
    try {
      Map<String, Integer> lines = scan(text, place);
      return new YamlText(MAPPER.readTree(text), lines);
    } catch (JsonProcessingException e) {
      JsonLocation location = e.getLocation();
      int line = location == null ? 1 : location.getLineNr();
      String problem = e.getOriginalMessage();
      if (e.getCause() instanceof MarkedYAMLException marked && marked.getProblemMark() != null) {
        line = marked.getProblemMark().getLine() + 1;
        problem = marked.getProblem();
      }
      throw new BadInputException(
          place.apply(line),
          "it is not valid YAML (" + problem.lines().findFirst().orElse("") + ")",
          "Check the indentation, brackets and quotes, and that no key is repeated",
          e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Finds each key's line, and refuses what Jackson would misread in silence. */
  private static Map<String, Integer> scan(String text, IntFunction<String> place)
      throws IOException {
    Map<String, Integer> lines = new HashMap<>();
    try (YAMLParser parser = FACTORY.createParser(text)) {
      boolean complete = false;
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        int line = parser.currentTokenLocation().getLineNr();
        Require.that(
            !complete,
            place.apply(line),
            "a second document starts here",
            "Keep one, or use extends");
        Require.that(
            !parser.isCurrentAlias(),
            place.apply(line),
            "YAML aliases are not read",
            "Write the value out, or use extends");
        if (token == JsonToken.FIELD_NAME) {
          String pointer = parser.getParsingContext().pathAsPointer().toString();
          lines.put(pointer.substring(1).replace('/', '.'), line);
        }
        complete = parser.getParsingContext().inRoot();
      }
    }
    return lines;
  }

  static String write(JsonNode tree) {
    try {
      return MAPPER.writeValueAsString(tree);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
