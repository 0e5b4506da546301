package roadcast.datasets.internal.checkup;

import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.support.Words;

/** Settings that hide a fault, as a shell takes them. Each keeps what its key already hides. */
final class Masks {
  private static final int MOST_NAMES = 50;
  private static final Pattern PLAIN = Pattern.compile("(?!(?i)null$)\\w[\\w.+/-]*");

  private Masks() {}

  /** Ends a sentence such as "Leave them out with". */
  static String exclude(Dataset dataset, Collection<String> nodes) {
    Set<String> names = new LinkedHashSet<>(dataset.sourceNodes());
    dataset.readings().nodes().forEach(names::remove);
    if (names.size() + nodes.size() > MOST_NAMES) {
      return "data.exclude, which also takes a file; inspect --json lists all their names";
    }
    names.addAll(nodes);
    return setting("exclude", names.stream().map(Masks::yaml));
  }

  static String range(Dataset dataset, double greatest) {
    List<Double> given = dataset.source().range();
    double least = given == null || given.get(0) >= greatest ? 0 : given.get(0);
    return setting("range", Stream.of(least, greatest).map(Words::number));
  }

  static String missing(Dataset dataset, Collection<Float> values) {
    Stream<String> numbers =
        Stream.concat(dataset.missing().stream(), values.stream())
            .map(value -> new BigDecimal(value.toString()).stripTrailingZeros().toPlainString());
    List<String> words = Objects.requireNonNullElse(dataset.source().missingWords(), List.of());
    return setting("missing", Stream.concat(numbers, words.stream().map(Masks::yaml)));
  }

  static String whenZero(String column) {
    return quoted("missing_when", "{" + yaml(column) + ": 0}");
  }

  private static String yaml(String text) {
    return PLAIN.matcher(text).matches() ? text : TextNode.valueOf(text).toString();
  }

  private static String setting(String key, Stream<String> entries) {
    return quoted(key, entries.collect(Collectors.joining(", ", "[", "]")));
  }

  private static String quoted(String key, String value) {
    return "'data." + key + "=" + value.replace("'", "'\\''") + "'";
  }
}
