package roadcast.datasets.internal.read.graph;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.read.graph.GraphColumns.Role;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.rows.CleanRows;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.source.InputFile;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.settings.GraphSettings.Kind;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/**
 * The atomic files of <a href="https://doi.org/10.1145/3474717.3483923">LibCity</a>: .rel lists
 * edges, .geo places nodes, and config.json describes both.
 */
record LibCityGraph(Path file, NodeNames nodes, ReadNotes notes) {
  private static final int LONGEST_CONFIG = 1 << 20;
  private static final String GEO_ID = "geoid";
  private static final String GEOMETRY = "coordinates?";
  private static final Pattern PUNCTUATION = Pattern.compile("[\\[\\]()\\s,]+");

  static boolean isRel(GraphColumns columns) {
    return columns.named("relid").isPresent() && columns.named("originid").isPresent();
  }

  static boolean isGeo(GraphColumns columns) {
    return columns.named(GEO_ID).isPresent() && columns.named(GEOMETRY).isPresent();
  }

  /** Reads the rows of a .rel below its header, with the coordinates of a .geo beside it. */
  GraphFile.Result rel(GraphColumns columns, CleanRows rows, GraphSettings given)
      throws IOException {
    boolean asConfigured =
        given.kind() == null && given.sigma() == null && given.columns().value() == null;
    JsonNode info = asConfigured ? info() : MissingNode.getInstance();
    GraphSettings settings = given;
    EdgeList list;
    if (info.path("set_weight_link_or_dist").asText().equalsIgnoreCase("link")) {
      notes.tell(rows.file(), "config.json says that its rows are plain links");
      list =
          new EdgeList(
              columns.require(Role.FROM), columns.require(Role.TO), OptionalInt.empty(), null);
    } else {
      if (info.path("calculate_weight_adj").asBoolean()) {
        notes.tell(rows.file(), "config.json says that its values are distances");
        JsonNode epsilon = info.path("weight_adj_epsilon");
        boolean usable = epsilon.isNumber() && epsilon.asDouble() >= 0 && epsilon.asDouble() <= 1;
        settings = given.orElse(null, Kind.DISTANCES, null, usable ? epsilon.asDouble() : null);
      }
      list = EdgeList.of(withValue(columns, info.path("weight_col")), rows, settings, notes);
    }
    return new GraphFile.Result(list.graph(rows, nodes, settings, notes), geoBeside());
  }

  /** The column may be named alone, or in a list. */
  private static GraphColumns withValue(GraphColumns columns, JsonNode named) {
    String value = named.isArray() ? named.path(0).asText() : named.asText("");
    GraphSettings.Columns stated = columns.stated();
    return value.isEmpty()
        ? columns
        : new GraphColumns(
            columns.header(),
            new GraphSettings.Columns(null, stated.from(), stated.to(), value, null, null));
  }

  private JsonNode info() throws IOException {
    Path config = file.resolveSibling("config.json");
    if (!Files.isRegularFile(config) || Files.size(config) > LONGEST_CONFIG) {
      return MissingNode.getInstance();
    }
    try {
      return new JsonMapper().readTree(Files.readAllBytes(config)).path("info");
    } catch (JsonProcessingException e) {
      throw new BadInputException(
          config.toString(),
          "it should say what the graph's values are, but it is not JSON",
          "Correct it, or set graph.kind",
          e);
    }
  }

  /** The graph stands without them, so a fault there is only a warning. */
  private List<Coordinates> geoBeside() {
    String name = String.valueOf(file.getFileName());
    Path geo = file.resolveSibling(name.replaceFirst("\\.rel(\\.gz)?$", ".geo$1"));
    if (geo.equals(file) || !Files.isRegularFile(geo)) {
      return List.of();
    }
    try {
      return InputFile.read(
          geo,
          source -> {
            CleanRows rows = new CleanRows(source, nodes::hasExactly);
            GraphColumns columns = new GraphColumns(rows.first(), GraphSettings.DEFAULTS.columns());
            Require.that(
                isGeo(columns),
                rows.file(),
                "it lacks geo_id or coordinates",
                "Correct its header");
            rows.next();
            return geo(columns, rows);
          });
    } catch (BadInputException e) {
      notes.warn(e.place(), e.problem() + ", so there is no map", e.remedy());
      return List.of();
    }
  }

  /** Reads the rows of a .geo below its header. It gives nothing if no row has coordinates. */
  List<Coordinates> geo(GraphColumns columns, CleanRows rows) throws IOException {
    int id = columns.named(GEO_ID).orElseThrow();
    int geometry = columns.named(GEOMETRY).orElseThrow();
    List<Coordinates> listed = new ArrayList<>();
    if (rows.peek(nodes.size()).stream().anyMatch(row -> numbers(row, geometry).length > 0)) {
      for (Row row :
          new NodeRows(rows.file(), nodes, notes).read(rows, OptionalInt.of(id), geometry)) {
        double[] numbers = numbers(row, geometry);
        if (numbers.length == 0) {
          throw row.error("some nodes have coordinates, and some have none", "Fill them all in");
        }
        listed.add(centre(numbers, row, geometry));
      }
    }
    if (listed.isEmpty()) {
      notes.tell(rows.file(), "it holds no coordinates");
      return List.of();
    }
    notes.tell(rows.file(), "it gives the nodes' coordinates, longitude first");
    return listed;
  }

  private static double[] numbers(Row row, int geometry) {
    return PUNCTUATION
        .splitAsStream(row.cell(geometry))
        .filter(piece -> !piece.isEmpty())
        .mapToDouble(Cells::value)
        .toArray();
  }

  /** The mean of the points of a GeoJSON point, line or polygon. */
  private static Coordinates centre(double[] numbers, Row row, int column) {
    double longitudes = 0;
    double latitudes = 0;
    for (int at = 0; at < numbers.length; at += 2) {
      if (at + 1 == numbers.length
          || !(Math.abs(numbers[at]) <= 180 && Math.abs(numbers[at + 1]) <= 90)) {
        throw row.error(
            column,
            Words.quote(row.cell(column)) + " is not made of [longitude, latitude]",
            "Give degrees, in that order");
      }
      longitudes += numbers[at];
      latitudes += numbers[at + 1];
    }
    return new Coordinates(2 * latitudes / numbers.length, 2 * longitudes / numbers.length);
  }
}
