package roadcast.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Compares today's output with a release's. Today's may have more fields. */
final class Agreement {
  /** Of a number's size. Other CPUs round differently. */
  private static final double TOLERANCE = 1e-4;

  /** The least size of a cell, since a bound near 0 is the difference of two speeds. */
  private static final double CELL = 10;

  private Agreement() {}

  /** The rows of a CSV text without quotes, by their columns' names. */
  static List<Map<String, String>> rows(String csv) {
    List<String[]> lines = csv.lines().map(line -> line.split(",", -1)).toList();
    return lines.stream().skip(1).map(cells -> row(lines.get(0), cells)).toList();
  }

  private static Map<String, String> row(String[] header, String[] cells) {
    assertThat(cells).hasSameSizeAs(header);
    Map<String, String> row = new LinkedHashMap<>();
    IntStream.range(0, header.length).forEach(i -> row.put(header[i], cells[i]));
    return row;
  }

  static void ofCsv(String actual, String expected) {
    List<Map<String, String>> found = rows(actual);
    List<Map<String, String>> wanted = rows(expected);
    assertThat(found).isNotEmpty().hasSameSizeAs(wanted);
    IntStream.range(0, wanted.size()).forEach(i -> ofRow(found.get(i), wanted.get(i)));
  }

  static void ofRow(Map<String, String> actual, Map<String, String> expected) {
    assertThat(actual).as("%s", expected).containsKeys(expected.keySet().toArray(String[]::new));
    expected.forEach(
        (name, cell) -> ofValue(actual.get(name), cell, CELL, name + " in " + expected));
  }

  static void ofJson(JsonNode actual, JsonNode expected, String path) {
    assertThat(expected.isMissingNode()).as("%s is not among the expected", path).isFalse();
    assertThat(actual.getNodeType()).as(path).isEqualTo(expected.getNodeType());
    if (expected.isArray()) {
      assertThat(actual.size()).as(path).isEqualTo(expected.size());
      IntStream.range(0, expected.size())
          .forEach(i -> ofJson(actual.get(i), expected.get(i), path + "/" + i));
    } else if (expected.isObject()) {
      expected
          .fieldNames()
          .forEachRemaining(key -> ofJson(actual.path(key), expected.get(key), path + "/" + key));
    } else {
      ofValue(actual.asText(), expected.asText(), 1, path);
    }
  }

  private static void ofValue(String actual, String expected, double least, String place) {
    if (expected.matches("-?\\d+\\.\\d+(E-?\\d+)?")) {
      double wanted = Double.parseDouble(expected);
      assertThat(Double.parseDouble(actual))
          .as("%s", place)
          .isCloseTo(wanted, within(TOLERANCE * Math.max(least, Math.abs(wanted))));
    } else {
      assertThat(actual).as("%s", place).isEqualTo(expected);
    }
  }
}
