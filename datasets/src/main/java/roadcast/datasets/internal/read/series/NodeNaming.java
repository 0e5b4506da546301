package roadcast.datasets.internal.read.series;

import java.util.List;
import java.util.stream.IntStream;

/** Where the nodes' names and their order come from. */
public enum NodeNaming {
  /** The columns have no names. */
  NUMBERED,
  /** Named columns, in the file's order. */
  COLUMNS,
  /** A long table's names, sorted, so that the order of its rows makes no difference. */
  SORTED,
  /** Some of a file's nodes, whose positions say nothing. */
  SELECTED;

  public static NodeNaming of(boolean named) {
    return named ? COLUMNS : NUMBERED;
  }

  /** The names that {@code count} unnamed nodes get: 0, 1, 2 and so on. */
  public static List<String> numbered(int count) {
    return IntStream.range(0, count).mapToObj(String::valueOf).toList();
  }

  public static boolean areNumbered(List<String> names) {
    return names.equals(numbered(names.size()));
  }
}
