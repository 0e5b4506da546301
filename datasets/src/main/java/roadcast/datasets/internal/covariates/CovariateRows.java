package roadcast.datasets.internal.covariates;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A table of covariates as its files have it, before anything is made of its rows. Times are
 * seconds since 1970 on the roads' clock.
 *
 * @param ends empty without a column of them; {@link #FOREVER} where a cell has none
 * @param nodes each row's node in the network, or {@link #EVERYWHERE} or {@link #UNKNOWN}
 * @param nodeColumn the name of the column of nodes; empty without one
 * @param strangers the names in that column that the network lacks
 * @param days whether every time is a date alone
 * @param periods whether the times say that they begin periods
 */
@SuppressWarnings("ArrayRecordComponent")
record CovariateRows(
    String place,
    long[] starts,
    long[] ends,
    int[] nodes,
    String nodeColumn,
    List<String> strangers,
    List<CovariateColumn> columns,
    boolean days,
    boolean periods) {
  static final long DAY = 86_400;

  /** Later than any time, and still one that a timeline can count up to. */
  static final long FOREVER = 1L << 40;

  static final int EVERYWHERE = -1;
  static final int UNKNOWN = -2;

  static CovariateRows none(String place) {
    return new CovariateRows(
        place, new long[0], new long[0], new int[0], "", List.of(), List.of(), false, false);
  }

  static long seconds(LocalDateTime time) {
    return time.toEpochSecond(ZoneOffset.UTC);
  }

  static LocalDateTime time(long seconds) {
    return LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC);
  }

  int size() {
    return starts.length;
  }

  boolean hasEnds() {
    return ends.length > 0;
  }

  IntStream all() {
    return IntStream.range(0, size());
  }

  /** Whether any row is of one of the network's nodes. */
  boolean namesNodes() {
    return IntStream.of(nodes).anyMatch(node -> node >= 0);
  }

  /** The same rows, all of the whole network. */
  CovariateRows everywhere() {
    int[] all = all().map(row -> EVERYWHERE).toArray();
    return new CovariateRows(place, starts, ends, all, "", List.of(), columns, days, periods);
  }

  Optional<CovariateColumn> column(String name) {
    return columns.stream()
        .filter(column -> column.name().equals(name))
        .findFirst()
        .or(() -> columns.stream().filter(column -> column.isCalled(name)).findFirst());
  }

  /** Some rows by their node, each node's in the order of time. Unknown nodes are left out. */
  Map<Integer, int[]> byNode(IntStream some) {
    return some.filter(row -> nodes[row] != UNKNOWN)
        .boxed()
        .sorted(Comparator.comparingLong(row -> starts[row]))
        .collect(
            Collectors.groupingBy(
                row -> nodes[row],
                TreeMap::new,
                Collectors.collectingAndThen(
                    Collectors.toList(), own -> own.stream().mapToInt(row -> row).toArray())));
  }
}
