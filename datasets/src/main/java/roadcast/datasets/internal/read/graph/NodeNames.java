package roadcast.datasets.internal.read.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.series.NodeNaming;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.support.CsvFields;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** Matches the nodes of a graph's file to those of the readings. */
final class NodeNames {
  /** Stands for a node of a larger network, which the readings lack. */
  static final int LEFT_OUT = -1;

  private static final String SAME_NAMES =
      "Give a graph of the readings' nodes, spelt as in their header";

  private final List<String> names;
  private final ReadNotes notes;
  private final boolean named;
  private final boolean sorted;
  private final boolean selected;
  private final Predicate<String> kept;
  private final Map<String, Integer> numbers = new HashMap<>();

  NodeNames(List<String> names, Predicate<String> kept, NodeNaming naming, ReadNotes notes) {
    this.kept = kept;
    selected = naming == NodeNaming.SELECTED;
    this.notes = notes;
    this.names = names;
    named = !NodeNaming.areNumbered(names);
    sorted = naming == NodeNaming.SORTED;
    names.forEach(name -> numbers.put(name, numbers.size()));
  }

  int size() {
    return names.size();
  }

  String name(int node) {
    return names.get(node);
  }

  /** Whether a node stays once the graph is read, and so is worth a warning. */
  boolean isKept(String name) {
    return kept.test(name);
  }

  boolean areNamed() {
    return named;
  }

  boolean has(String name) {
    return numbers.containsKey(canonical(name));
  }

  /** Whether a text is a node's name to the letter. */
  boolean hasExactly(String text) {
    return numbers.containsKey(text);
  }

  /**
   * An id as the readings spell it. A table of floats has 773869.0 for 773869, and Roadcast's own
   * tables have an apostrophe before a name that looks like a formula.
   */
  String canonical(String id) {
    if (!numbers.containsKey(id) && numbers.containsKey(CsvFields.fromText(id))) {
      return CsvFields.fromText(id);
    }
    if (numbers.containsKey(id) || id.indexOf('.') < 0 || !areNamed()) {
      return id;
    }
    double value = Cells.value(id);
    String whole = String.valueOf((long) value);
    return value % 1 == 0 && Math.abs(value) < 0x1p53 && numbers.containsKey(whole) ? whole : id;
  }

  /** Whether an edge list could mean a node by this text. */
  boolean couldBe(String id) {
    return has(id) || position(id) >= 0;
  }

  /** The node of each entry of a file that lists every node once, without names. */
  int[] inOrder(int count, String file) {
    if (count != size()) {
      throw new BadInputException(
          file,
          "it has " + Words.count(count, "node") + ", but the readings have " + size(),
          "Give the graph of these readings, or check them for a column that is no node");
    }
    tellPositions(file, "its nodes are matched to the readings' columns by position");
    return IntStream.range(0, count).toArray();
  }

  /** A long table gives its nodes no order that a graph could rely on. */
  private void tellPositions(String file, String fact) {
    Require.that(!selected, file, "it does not name its nodes", "Give the graph of all nodes");
    if (sorted && areNamed()) {
      notes.warn(
          file,
          "its nodes have no names, so they are taken to be the long table's, sorted by name ("
              + Words.some(names)
              + ")",
          "Name them in the graph's file if their order is another");
    } else {
      notes.tell(file, fact);
    }
  }

  /** The node of each entry of a file that lists every node once, by these ids. */
  int[] matchAll(List<String> ids, String file) {
    return match(ids, size(), file);
  }

  /** The same, of a file that need only list most nodes. */
  int[] matchMost(List<String> ids, String file) {
    return match(ids, size() / 2 + 1, file);
  }

  /** The entries that {@link #matchAll} or {@link #inOrder} numbered, in the readings' order. */
  <T> List<T> arrange(List<T> entries, int[] nodes) {
    List<T> ordered = new ArrayList<>(entries.subList(0, size()));
    for (int i = 0; i < nodes.length; i++) {
      if (nodes[i] != LEFT_OUT) {
        ordered.set(nodes[i], entries.get(i));
      }
    }
    return ordered;
  }

  private int[] match(List<String> written, int needed, String file) {
    List<String> ids = written.stream().map(this::canonical).toList();
    Set<String> seen = new HashSet<>();
    for (String id : ids) {
      if (!seen.add(id)) {
        throw new BadInputException(
            file, "it lists node " + Words.quote(id) + " twice", "List each node once");
      }
    }
    if (seen.equals(numbers.keySet())) {
      notes.tell(file, "its nodes are matched to the readings by name");
      return ids.stream().mapToInt(this::number).toArray();
    }
    if (!named && areShuffledFromOne(ids)) {
      throw new BadInputException(
          file,
          "its nodes are numbered from 1 but out of order ("
              + Words.some(ids)
              + "), and the readings' columns have no names to match",
          "Name the readings' nodes, in a header or with data.names, or number these from 0");
    }
    if (!named || (NodeNaming.areNumbered(ids) && !seen.containsAll(names))) {
      return inOrder(ids.size(), file);
    }
    List<String> unknown = ids.stream().filter(id -> !has(id)).toList();
    List<String> absent = names.stream().filter(name -> !seen.contains(name)).toList();
    if (size() - absent.size() >= needed) {
      notes.tell(file, "its nodes are matched to the readings by name");
      leaveOut(unknown, file);
      List<String> lacking = absent.stream().filter(this::isKept).toList();
      if (!lacking.isEmpty()) {
        notes.warn(
            file,
            "it lacks "
                + Words.count(lacking.size(), "node")
                + " of the readings ("
                + Words.some(lacking)
                + ")",
            "They get no edges until it lists them, spelt as in the readings");
      }
      return ids.stream().mapToInt(this::number).toArray();
    }
    StringJoiner problem = new StringJoiner(", and ", "its nodes do not match the readings': ", "");
    if (!unknown.isEmpty()) {
      problem.add("the readings lack " + Words.some(unknown));
    }
    if (!absent.isEmpty()) {
      problem.add("the graph lacks " + Words.some(absent));
    }
    throw new BadInputException(file, problem.toString(), SAME_NAMES);
  }

  /**
   * The node of each id of an edge list, which need not mention every node.
   *
   * @param places where each id first stands
   */
  Map<String, Integer> matchSome(Map<String, String> places, String file) {
    Set<String> ids = places.keySet();
    boolean byPosition =
        !named
            || (ids.stream().noneMatch(this::has)
                && ids.stream().allMatch(id -> position(id) >= 0));
    List<String> unknown =
        ids.stream().filter(id -> byPosition ? position(id) < 0 : !has(id)).toList();
    if (!unknown.isEmpty() && (byPosition || !ids.containsAll(names))) {
      throw new BadInputException(
          requireNonNull(places.get(unknown.get(0))),
          "the readings have no node " + Words.some(unknown) + "; theirs are " + Words.some(names),
          byPosition
              ? "Number the nodes from 0 to "
                  + (size() - 1)
                  + ", or name the readings' nodes, in a header or with data.names"
              : SAME_NAMES);
    }
    if (byPosition) {
      tellPositions(file, "its nodes are the readings' columns, numbered from 0");
    } else {
      notes.tell(file, "its nodes are matched to the readings by name");
    }
    leaveOut(unknown, file);
    return ids.stream()
        .collect(Collectors.toMap(id -> id, id -> byPosition ? position(id) : number(id)));
  }

  private void leaveOut(Collection<String> unknown, String file) {
    if (!unknown.isEmpty()) {
      notes.warn(
          file,
          "the graph leaves out "
              + Words.count(unknown.size(), "node")
              + " without readings ("
              + Words.some(unknown)
              + ")",
          "If there should be some, check data.values");
    }
  }

  private int number(String name) {
    return numbers.getOrDefault(name, LEFT_OUT);
  }

  /** The column that an id counts, from 0, or -1. NumPy writes 3 as 3.000000e+00. */
  private int position(String id) {
    double value = Cells.value(id);
    return value >= 0 && value < size() && value == Math.rint(value) ? (int) value : -1;
  }

  /** Such ids could mean the columns by their numbers or by their order, and the two differ. */
  private static boolean areShuffledFromOne(List<String> ids) {
    List<String> fromOne = NodeNaming.numbered(ids.size() + 1).subList(1, ids.size() + 1);
    return !ids.equals(fromOne) && Set.copyOf(ids).equals(Set.copyOf(fromOne));
  }
}
