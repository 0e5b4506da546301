package roadcast.datasets.internal.read.graph;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.read.graph.GraphColumns.Role;
import roadcast.datasets.internal.read.rows.CleanRows;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.support.Words;

/**
 * A table of stations with each one's road, direction and distance along the road, as PeMS's
 * metadata has them. Edges run with the traffic, from a station to the next on its carriageway.
 *
 * @param type the column that tells ramps from the main line
 */
record Carriageways(GraphColumns columns, int road, int direction, int post, OptionalInt type) {
  private static final String ROAD =
      "(fwy|freeway|highway|hwy|motorway|route|road|roadway|corridor)(id|name|no|num|number)?";
  private static final String DIRECTION = "(travel)?(dir|direction)(oftravel)?|bound|carriageway";

  /** In the United States, these grow to the north and to the east. PeMS's own comes first. */
  private static final List<String> MILES =
      List.of("abs(olute)?(pm|postmile)", "postmile|milepost|milemarker|milepoint|mp");

  private static final String OTHER_POSTS = "chainage|kp|pk|km|kilomet(er|re)(post|point)?|kmpost";
  private static final Pattern COMPASS =
      Pattern.compile("([nesw])(?:orth|ast|outh|est)?(?:b|bound)?");

  /** Where a station lies: on the main line, or on a lane that joins it, leaves it or does both. */
  private enum Lane {
    MAIN,
    JOINING,
    LEAVING,
    BESIDE;

    static Lane of(String type) {
      return switch (Words.keyword(type)) {
        case "or", "onramp", "entrance", "entry" -> JOINING;
        case "fr", "offramp", "exit" -> LEAVING;
        case "ff", "cd", "fwyfwy", "colldist", "ramp", "connector" -> BESIDE;
        default -> MAIN;
      };
    }
  }

  private record Way(String road, String direction) {}

  private record Station(int node, double post, Lane lane, Optional<Coordinates> place) {}

  /** The columns, if a header has them all. */
  static Optional<Carriageways> find(GraphColumns columns) {
    OptionalInt road = columns.named(ROAD);
    OptionalInt direction = columns.named(DIRECTION);
    OptionalInt post =
        Stream.concat(MILES.stream(), Stream.of(OTHER_POSTS))
            .flatMapToInt(names -> columns.named(names).stream())
            .findFirst();
    return road.isEmpty() || direction.isEmpty() || post.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Carriageways(
                columns,
                road.getAsInt(),
                direction.getAsInt(),
                post.getAsInt(),
                columns.named("(lane|station)?type")));
  }

  /** Whether most of the coming rows, below the header, do place their stations on a road. */
  boolean areFilled(CleanRows rows, NodeNames nodes) throws IOException {
    List<Row> sample = rows.peek(nodes.size() + 1).stream().skip(1).toList();
    return 2 * sample.stream().filter(this::isPlaced).count() > sample.size();
  }

  private boolean isPlaced(Row row) {
    return row.isNumber(post) && !row.cell(road).isEmpty() && !row.cell(direction).isEmpty();
  }

  /** Reads the rows below the header. */
  GraphFile.Result read(CleanRows rows, NodeNames nodes, EdgeWeights weights, ReadNotes notes)
      throws IOException {
    Optional<NodeTable.Degrees> degrees =
        columns.has(Role.LATITUDE) && columns.has(Role.LONGITUDE)
            ? Optional.of(
                new NodeTable.Degrees(
                    columns.require(Role.LATITUDE), columns.require(Role.LONGITUDE)))
            : Optional.empty();
    notes.tell(
        rows.file(),
        "it is a table of stations, so edges run along each "
            + Words.quote(heading(road))
            + " and "
            + Words.quote(heading(direction))
            + " in the order of "
            + Words.quote(heading(post))
            + (degrees.isPresent() ? "; graph.kind=coordinates would join the nearest" : ""));
    NodeRows table = new NodeRows(rows.file(), nodes, notes);
    int[] used = {road, direction, post};
    List<Row> own = table.read(rows, NodeTable.names(columns, rows, nodes, used), used);
    List<Optional<Coordinates>> places =
        own.stream().map(row -> degrees.flatMap(pair -> pair.given(row))).toList();
    table.warnOfMissing(
        node -> !isPlaced(own.get(node)), "road, direction or distance", "those get no edges");
    if (degrees.isPresent()) {
      table.warnOfMissing(node -> places.get(node).isEmpty(), "coordinates", "there is no map");
    }
    return GraphFile.Result.of(
        weights.pairs(distances(own, places, notes), GraphSettings.Kind.DISTANCES), places);
  }

  private String heading(int column) {
    return columns.header().cell(column);
  }

  private PairValues distances(
      List<Row> rows, List<Optional<Coordinates>> places, ReadNotes notes) {
    Map<Way, List<Station>> ways = new LinkedHashMap<>();
    for (int node = 0; node < rows.size(); node++) {
      Row row = rows.get(node);
      if (isPlaced(row)) {
        Lane lane = type.isPresent() ? Lane.of(row.cell(type.getAsInt())) : Lane.MAIN;
        Matcher compass = COMPASS.matcher(Words.keyword(row.cell(direction)));
        Way way =
            new Way(row.cell(road), compass.matches() ? compass.group(1) : row.cell(direction));
        ways.computeIfAbsent(way, key -> new ArrayList<>())
            .add(new Station(node, row.number(post), lane, places.get(node)));
      }
    }
    PairValues pairs = new PairValues();
    List<String> undirected = new ArrayList<>();
    ways.forEach(
        (way, stations) -> {
          int sense = sense(way.direction(), stations);
          link(stations, sense == 0 ? 1 : sense, sense == 0, pairs);
          if (sense == 0 && stations.size() > 1) {
            undirected.add(way.road() + " " + way.direction());
          }
        });
    if (!undirected.isEmpty()) {
      notes.tell(
          columns.header().file(),
          "nothing tells which way the traffic runs on "
              + Words.listed(undirected, "carriageway")
              + ", so their edges run both ways");
    }
    return pairs;
  }

  /** 1 if the traffic runs towards larger distances, -1 if towards smaller, and 0 if unknown. */
  private int sense(String compass, List<Station> stations) {
    if (!COMPASS.matcher(compass).matches()) {
      return 0;
    }
    int northOrEast = compass.equals("n") || compass.equals("e") ? 1 : -1;
    if (MILES.stream().anyMatch(Words.keyword(heading(post))::matches)) {
      return northOrEast;
    }
    List<Coordinates> along =
        stations.stream()
            .sorted(Comparator.comparingDouble(Station::post))
            .flatMap(station -> station.place().stream())
            .toList();
    if (along.isEmpty()) {
      return 0;
    }
    ToDoubleFunction<Coordinates> axis =
        compass.equals("n") || compass.equals("s") ? Coordinates::latitude : Coordinates::longitude;
    double gain =
        axis.applyAsDouble(along.get(along.size() - 1)) - axis.applyAsDouble(along.get(0));
    return northOrEast * (int) Math.signum(gain);
  }

  /** Ramps hang on the main line, and do not interrupt it. */
  private static void link(List<Station> stations, int sense, boolean bothWays, PairValues pairs) {
    // Adding 0 turns -0, which a map tells apart, into 0.
    ToDoubleFunction<Station> travelled = station -> sense * station.post() + 0.0;
    NavigableMap<Double, List<Station>> main =
        stations.stream()
            .filter(station -> station.lane() == Lane.MAIN)
            .collect(
                Collectors.groupingBy(travelled::applyAsDouble, TreeMap::new, Collectors.toList()));
    BiConsumer<Station, Station> edge =
        (from, to) -> {
          double distance = Math.abs(to.post() - from.post());
          pairs.add(from.node(), to.node(), distance);
          if (bothWays) {
            pairs.add(to.node(), from.node(), distance);
          }
        };
    for (Station station : stations) {
      double at = travelled.applyAsDouble(station);
      if (station.lane() != Lane.LEAVING) {
        at(station.lane() == Lane.JOINING ? main.ceilingEntry(at) : main.higherEntry(at))
            .forEach(next -> edge.accept(station, next));
      }
      if (station.lane() == Lane.LEAVING || station.lane() == Lane.BESIDE) {
        at(main.floorEntry(at)).forEach(previous -> edge.accept(previous, station));
      }
    }
  }

  private static List<Station> at(Map.@Nullable Entry<Double, List<Station>> section) {
    return section == null ? List.of() : section.getValue();
  }
}
