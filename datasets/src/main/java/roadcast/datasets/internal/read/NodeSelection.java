package roadcast.datasets.internal.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.format.TextLines;
import roadcast.datasets.internal.read.series.NamesFile;
import roadcast.datasets.internal.read.source.InputFile;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.NodeList;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Suggestions;
import roadcast.datasets.internal.support.Words;

/** Finds the nodes that {@code data.nodes} and {@code data.exclude} leave out. */
final class NodeSelection {
  private static final String NODES = "data.nodes";
  private static final String EXCLUDE = "data.exclude";

  /** As a spreadsheet saves a cell of text. */
  private static final Pattern QUOTED = Pattern.compile("=?\"((?:[^\"]|\"\")*+)\"");

  private static final Pattern SEPARATOR = Pattern.compile("\\s*[,;\t|]\\s*");

  /** What a spreadsheet strips from 007, or adds to 7. */
  private static final Pattern PADDING = Pattern.compile("^0+(?=.)|\\.0*$");

  private static final int MOST_SUGGESTIONS = 3;

  private final List<String> nodes;

  /** The nodes, and those that a store was imported without. */
  private final Set<String> known;

  private final ReadNotes notes;

  private NodeSelection(Dataset dataset, ReadNotes notes) {
    this.notes = notes;
    nodes = dataset.readings().nodes();
    known = new HashSet<>(dataset.allNodes());
  }

  /** The nodes to leave out, which are never all. */
  static Set<String> leftOut(Dataset dataset, DataSettings settings, ReadNotes notes) {
    NodeList only = settings.nodes();
    NodeList excluded = settings.exclude();
    Set<String> out = new HashSet<>();
    if (only == null && excluded == null) {
      return out;
    }
    NodeSelection selection = new NodeSelection(dataset, notes);
    List<String> nodes = selection.nodes;
    if (only != null) {
      Set<String> kept = selection.names(NODES, only);
      nodes.stream().filter(node -> !kept.contains(node)).forEach(out::add);
      if (out.size() == nodes.size()) {
        throw new BadInputException(
            NODES,
            "the readings have none of its " + Words.listed(kept, "name"),
            selection.remedy(kept));
      }
      selection.warnOfUnknown(NODES, kept);
      notes.tell(
          settings.place(),
          NODES
              + " keeps "
              + (nodes.size() - out.size())
              + " of "
              + Words.count(nodes.size(), "node"));
    }
    if (excluded != null) {
      Set<String> names = selection.names(EXCLUDE, excluded);
      selection.warnOfUnknown(EXCLUDE, names);
      List<String> found = nodes.stream().filter(names::contains).toList();
      out.addAll(found);
      Require.that(out.size() < nodes.size(), EXCLUDE, "it leaves no node", "Exclude fewer");
      if (!found.isEmpty()) {
        notes.tell(settings.place(), EXCLUDE + " leaves out " + Words.listed(found, "node"));
      }
    }
    return out;
  }

  private Set<String> names(String key, NodeList list) {
    if (list instanceof NodeList.Listed listed) {
      return new LinkedHashSet<>(listed.names());
    }
    Path file = ((NodeList.InFile) list).file();
    Require.that(
        Files.exists(file),
        key,
        "there is no file " + file,
        "Give a file with a name to a line, or names in brackets, as in '"
            + key
            + "=["
            + file.getFileName()
            + "]'");
    Set<String> names = InputFile.read(file, this::lines);
    Require.that(
        !names.isEmpty() || key.equals(EXCLUDE),
        key,
        file + " has no names",
        "Give a name to a line");
    return names;
  }

  private Set<String> lines(InputFile source) throws IOException {
    List<String> names = new ArrayList<>();
    TextLines text = source.lines();
    for (String line = text.next(); line != null; line = text.next()) {
      String name = line.strip();
      if (!known.contains(name)) {
        // A spreadsheet pads a line with separators.
        name = name.startsWith("#") ? "" : StringUtils.stripEnd(name, ",;\t ");
        name = unquoted(name);
      }
      if (!name.isEmpty()) {
        names.add(name);
      }
    }
    List<String> found = names.stream().anyMatch(known::contains) ? names : cells(names);
    boolean headed =
        found.size() > 1 && !known.contains(found.get(0)) && NamesFile.isHeading(found.get(0));
    return new LinkedHashSet<>(found.subList(headed ? 1 : 0, found.size()));
  }

  /** The names of one line, or of the one column of a table that has any of the nodes'. */
  private List<String> cells(List<String> lines) {
    List<List<String>> rows =
        lines.stream()
            .map(line -> SEPARATOR.splitAsStream(line).map(NodeSelection::unquoted).toList())
            .toList();
    if (rows.size() == 1) {
      return rows.get(0).stream().anyMatch(known::contains) ? rows.get(0) : lines;
    }
    List<List<String>> columns =
        IntStream.range(0, rows.stream().mapToInt(List::size).min().orElse(0))
            .mapToObj(column -> rows.stream().map(row -> row.get(column)).toList())
            .filter(column -> column.stream().anyMatch(known::contains))
            .toList();
    return columns.size() == 1 ? columns.get(0) : lines;
  }

  private static String unquoted(String name) {
    Matcher quoted = QUOTED.matcher(name);
    return quoted.matches() ? quoted.group(1).replace("\"\"", "\"") : name;
  }

  private void warnOfUnknown(String key, Set<String> names) {
    List<String> unknown = names.stream().filter(name -> !known.contains(name)).toList();
    if (!unknown.isEmpty()) {
      notes.warn(key, "the readings lack " + Words.listed(unknown, "node"), remedy(unknown));
    }
  }

  private String remedy(Collection<String> unknown) {
    List<String> meant =
        unknown.stream()
            .limit(MOST_SUGGESTIONS)
            .flatMap(name -> meant(name).stream())
            .distinct()
            .toList();
    return (meant.isEmpty() ? "" : "Did you mean " + Words.some(meant) + "? ")
        + "Spell the names as the readings do: "
        + Words.some(nodes);
  }

  private Optional<String> meant(String name) {
    String bare = PADDING.matcher(name).replaceAll("");
    return nodes.stream()
        .filter(node -> PADDING.matcher(node).replaceAll("").equalsIgnoreCase(bare))
        .findFirst()
        .or(() -> Suggestions.of(name, nodes));
  }
}
