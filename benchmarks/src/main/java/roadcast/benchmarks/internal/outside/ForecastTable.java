package roadcast.benchmarks.internal.outside;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.covariates.NodeLookup;
import roadcast.datasets.internal.format.Records;
import roadcast.datasets.internal.read.rows.NumberParser;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.rows.RowStream;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.time.LocalTimes;
import roadcast.datasets.internal.read.time.TimeConventions;
import roadcast.datasets.internal.read.time.Timestamps;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.CsvFields;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.training.internal.pipeline.PreparedData;

/**
 * Reads a table of {@code origin,node,step,forecast}, with a {@code fold} where there are several.
 */
final class ForecastTable {
  /** The rows of one origin in one fold. Its time is known only once all dates have been seen. */
  private record Key(int fold, int stamp) {}

  private static final class Block {
    private final String place;
    private final float[] forecasts;
    private final BitSet given = new BitSet();

    Block(String place, int width) {
      this.place = place;
      forecasts = new float[width];
      Arrays.fill(forecasts, Float.NaN);
    }
  }

  private final RowStream rows;
  private final PreparedData data;
  private final List<OutsideForecasts> folds;
  private final ReadNotes notes;
  private final NumberParser numbers;
  private final NodeLookup nodes;
  private final DataSettings clock;
  private final Timestamps stamps;
  private final Map<Key, Block> blocks = new LinkedHashMap<>();
  private final Row header;

  ForecastTable(Records records, PreparedData data, List<OutsideForecasts> folds, ReadNotes notes)
      throws IOException {
    this.data = data;
    this.folds = folds;
    this.notes = notes;
    rows = new RowStream(records);
    numbers = new NumberParser(records, null);
    nodes = new NodeLookup(data.dataset().readings().nodes());
    DataSettings own = data.settings().data();
    // Times without a zone are on the roads' clock, as those of the origins' list are.
    clock =
        DataSettings.DEFAULTS.with(
            draft -> {
              draft.timezone = own.timezone();
              draft.dates = own.dates();
            });
    stamps = new Timestamps(clock).besideReadings(false);
    rows.refuseEmpty();
    rows.skip(rows.titles());
    header = requireNonNull(rows.next());
  }

  private int column(String name, boolean needed) {
    int[] found = header.columnsNamed(name::equals).toArray();
    if (found.length > 1 || (needed && found.length == 0)) {
      throw header.error(
          "it has " + (found.length > 1 ? "more than one" : "no") + " column " + Words.quote(name),
          "Give the columns origin,node,step,forecast" + (folds.size() > 1 ? ",fold" : ""));
    }
    return found.length == 0 ? -1 : found[0];
  }

  void read(String name) throws IOException {
    int origin = column("origin", true);
    int node = column("node", true);
    int step = column("step", true);
    int forecast = column("forecast", true);
    int fold = column("fold", folds.size() > 1);
    int target = column("target", false);
    int dataset = name.isEmpty() ? -1 : column("dataset", false);
    List<String> features = data.dataset().readings().features();
    OutsideForecasts any = folds.get(0);
    int most = folds.size() * (any.validation().count() + any.test().count());
    rows.sample().forEach(row -> numbers.learn(row.cell(forecast)));
    stamps.start(header, origin, TimeConventions.NONE);
    // With more origins than there are, one is sure to be refused below.
    for (Row row = rows.next(); row != null && blocks.size() <= most; row = rows.next()) {
      if (row.isEmpty()
          || (target >= 0 && features.indexOf(row.cell(target)) > 0)
          || (dataset >= 0 && !CsvFields.fromText(row.cell(dataset)).equals(name))) {
        continue;
      }
      if (row.width() != header.width() && rows.records().kind() == Records.Kind.TEXT) {
        throw row.misfit(header);
      }
      String time = row.cell(origin);
      int stamp = stamps.known(time);
      Key key =
          new Key(
              fold < 0 ? 0 : index(row, fold, "fold", folds.size()),
              stamp < 0 ? stamps.add(time, time, 0, row, origin) : stamp);
      Block block = blocks.get(key);
      if (block == null) {
        block = new Block(row.place(), any.width());
        blocks.put(key, block);
      }
      int at = index(row, step, "step", any.horizon()) * any.nodes().size() + node(row, node);
      if (block.given.get(at)) {
        throw row.error(
            "the origin "
                + time
                + " is repeated for node "
                + Words.quote(row.cell(node))
                + " and step "
                + row.cell(step),
            "Give each forecast once");
      }
      block.given.set(at);
      block.forecasts[at] = (float) number(row, forecast);
    }
    Require.that(
        !blocks.isEmpty(),
        rows.file(),
        "it has no forecast" + (dataset < 0 ? "" : " for this dataset"),
        "Give a row for each");
    LocalTimes times = new LocalTimes(stamps, clock, rows.file(), notes);
    blocks.forEach(
        (key, block) ->
            folds
                .get(key.fold())
                .put(times.time(times.rank(key.stamp())), block.forecasts, block.place));
  }

  /** The parser's remedies name settings that hold for the readings alone. */
  private double number(Row row, int column) {
    try {
      return numbers.number(row, column);
    } catch (BadInputException e) {
      throw new BadInputException(
          e.place(), e.problem(), "Write plain numbers, such as 1234.5, between commas", e);
    }
  }

  /** A cell that counts from 1, as a place from 0. */
  private int index(Row row, int column, String thing, int most) {
    double value = number(row, column);
    if (!(value >= 1 && value <= most && value == Math.rint(value))) {
      throw row.error(
          column,
          Words.quote(row.cell(column)) + " is no " + thing + " of this benchmark",
          "Count " + thing + "s from 1 to " + most);
    }
    return (int) value - 1;
  }

  private int node(Row row, int column) {
    int node = nodes.node(row.cell(column));
    node = node < 0 ? nodes.node(CsvFields.fromText(row.cell(column))) : node;
    if (node < 0) {
      throw row.error(
          column,
          "the data has no node named " + Words.quote(row.cell(column)),
          "Name nodes as the readings do: " + Words.some(data.dataset().readings().nodes()));
    }
    return node;
  }
}
