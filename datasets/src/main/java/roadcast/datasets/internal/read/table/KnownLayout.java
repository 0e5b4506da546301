package roadcast.datasets.internal.read.table;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.time.TimeConventions;
import roadcast.datasets.internal.settings.DataSettings.DateOrder;
import roadcast.datasets.internal.support.Words;

/** The field's own layouts, and what each settles that its rows alone would not. */
enum KnownLayout {
  PLAIN(""),
  /** Caltrans' station files: no header, and five more cells for each lane. */
  PEMS("a PeMS station file; data.missing_when={observed: 0} hides the readings that PeMS imputed"),
  NPMRDS("an NPMRDS export"),
  /** The site reports of England's motorways and trunk roads, and the daily reports of its API. */
  WEBTRIS("a WebTRIS report, whose rows are timed by the start of their period"),
  LIBCITY("a LibCity atomic file");

  private static final List<String> PEMS_HEADER =
      List.of(
          "Timestamp",
          "Station",
          "District",
          "Freeway",
          "Direction",
          "Lane Type",
          "Station Length",
          "Samples",
          "% Observed",
          "Total Flow",
          "Avg Occupancy",
          "Avg Speed");
  private static final Pattern PEMS_ROW =
      Pattern.compile("\\d\\d?/\\d\\d?/\\d{4} [\\d:]+,\\d+,\\d+,\\d+,[NSEW],[A-Z]{2}");

  /** NPMRDS's speeds that are not of the row's own time. */
  private static final Set<String> HISTORICAL =
      Set.of("averagespeed", "historicalaveragespeed", "referencespeed");

  private static final int QUARTER = 900;

  private final String description;

  KnownLayout(String description) {
    this.description = description;
  }

  /** Recognises the layout of a table with timestamps. */
  static KnownLayout of(TableHead head) {
    Row header = head.header();
    if (header == null) {
      return head.body().stream().anyMatch(KnownLayout::isPems) ? PEMS : PLAIN;
    }
    List<String> names = header.cells().stream().map(Words::keyword).toList();
    if (names.contains("measurementtstamp")
        && (names.contains("tmccode") || names.contains("xdid"))) {
      return NPMRDS;
    }
    if (names.containsAll(List.of("localdate", "localtime", "daytypeid"))
        || names.containsAll(List.of("reportdate", "timeperiodending"))) {
      return WEBTRIS;
    }
    if (!names.containsAll(List.of("dynaid", "type", "time"))) {
      return PLAIN;
    }
    if (!names.contains("entityid")
        || head.body().get(0).cell(names.indexOf("type")).equals("trajectory")) {
      throw header.error(
          "it is a LibCity file of trajectories, a grid or origins and destinations, which is not read",
          "Give a .dyna file of the type state, with a column entity_id");
    }
    return LIBCITY;
  }

  private static boolean isPems(Row row) {
    return row.width() >= PEMS_HEADER.size()
        && PEMS_ROW.matcher(String.join(",", row.cells().subList(0, 6))).matches();
  }

  Optional<String> description() {
    return this == PLAIN ? Optional.empty() : Optional.of(description);
  }

  /** The names of the columns, for a layout that does not write them. */
  List<String> header() {
    return this == PEMS ? PEMS_HEADER : List.of();
  }

  TimeConventions times() {
    return switch (this) {
      case PLAIN -> TimeConventions.NONE;
      case PEMS -> new TimeConventions(DateOrder.MONTH_FIRST, 1, false);
      // WebTRIS times a row by its period's first minute, or by the last one that had data.
      case WEBTRIS ->
          new TimeConventions(
              DateOrder.DAY_FIRST, QUARTER, false, TimeConventions.Clock.MAY_END, 0);
      case NPMRDS, LIBCITY -> new TimeConventions(null, 1, true);
    };
  }

  /** Whether a column, by its keyword, could be the target without being asked for. */
  boolean offers(String keyword) {
    return switch (this) {
      case NPMRDS -> !HISTORICAL.contains(keyword);
      case LIBCITY -> !keyword.equals("dynaid");
      case PLAIN, PEMS, WEBTRIS -> true;
    };
  }

  /** The site that a report's two lines above the header name, by its legacy id if it has one. */
  Optional<String> site(TableHead head) {
    List<Row> above = head.above().stream().filter(row -> !row.isEmpty()).toList();
    if (this != WEBTRIS || above.size() != 2) {
      return Optional.empty();
    }
    Row names = above.get(0);
    return IntStream.concat(
            names.columnsNamed(keyword -> keyword.startsWith("legacy")), IntStream.of(0))
        .mapToObj(above.get(1)::cell)
        .filter(id -> !id.isEmpty())
        .findFirst();
  }
}
