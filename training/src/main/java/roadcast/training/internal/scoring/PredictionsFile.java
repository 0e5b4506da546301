package roadcast.training.internal.scoring;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.format.TableSink;
import roadcast.datasets.internal.format.TableSink.Column;
import roadcast.datasets.internal.format.output.OutputFormat;
import roadcast.datasets.internal.support.CsvFields;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.models.Predictions;
import roadcast.training.PointForecast;
import roadcast.training.Scores;
import roadcast.training.internal.intervals.Intervals;

/**
 * Writes forecasts beside the truth: {@code origin,time,node,step,forecast,actual}. The bounds of
 * any levels follow, and then the target, if there are several.
 */
public final class PredictionsFile {
  private static final List<Column> COLUMNS =
      List.of(
          new Column("origin", TableSink.Type.TIME),
          new Column("time", TableSink.Type.TIME),
          new Column("node", TableSink.Type.TEXT),
          new Column("step", TableSink.Type.WHOLE),
          new Column("forecast", TableSink.Type.NUMBER),
          new Column("actual", TableSink.Type.NUMBER));

  private final Readings readings;
  private final int[] nodes;
  private final int[] steps;
  private final Content content;

  /**
   * What the rows hold.
   *
   * @param intervals by target
   * @param targets their names; none if there is only one
   */
  public record Content(
      PointForecast point, List<Double> levels, List<Intervals> intervals, List<String> targets) {}

  /** One target's batch, as [forecast, and each level's lower and upper bound]. */
  private record Values(Readings readings, List<Predictions> columns) {}

  /** For the named nodes and the steps, counted from 1; an empty list stands for all. */
  public PredictionsFile(
      Readings readings, int horizon, List<String> names, List<Integer> chosen, Content content) {
    this.content = content;
    content
        .levels()
        .forEach(level -> content.intervals().forEach(each -> each.requireReached(level)));
    this.readings = readings;
    Set<String> wanted = named(names, readings.nodes());
    chosen.forEach(step -> Require.between("--steps", step, 1, horizon));
    nodes =
        IntStream.range(0, readings.nodes().size())
            .filter(node -> names.isEmpty() || wanted.contains(readings.nodes().get(node)))
            .toArray();
    steps =
        IntStream.range(0, horizon)
            .filter(step -> chosen.isEmpty() || chosen.contains(step + 1))
            .toArray();
  }

  /**
   * The nodes that a list names. The command line cuts it at every comma, so pieces that are no
   * nodes are put together again, the longest name first. A name may be written as in CSV.
   */
  private static Set<String> named(List<String> pieces, List<String> nodes) {
    Set<String> known = Set.copyOf(nodes);
    if (known.containsAll(pieces)) {
      return Set.copyOf(pieces);
    }
    int mostPieces =
        1 + nodes.stream().mapToInt(node -> StringUtils.countMatches(node, ',')).max().orElse(0);
    Set<String> found = new HashSet<>();
    int from = 0;
    while (from < pieces.size()) {
      Optional<String> node = Optional.empty();
      int to = Math.min(pieces.size(), from + mostPieces) + 1;
      while (node.isEmpty() && --to > from) {
        String text = String.join(",", pieces.subList(from, to));
        String cell = StringUtils.unwrap(text.strip(), '"').replace("\"\"", "\"");
        node =
            Stream.of(text, text.strip(), cell, CsvFields.fromText(cell))
                .filter(known::contains)
                .findFirst();
      }
      if (node.isEmpty()) {
        throw new BadInputException(
            "--nodes",
            "the run has no node named " + Words.quote(pieces.get(from)),
            "Choose from " + Words.some(nodes));
      }
      found.add(node.get());
      from = to;
    }
    return found;
  }

  /**
   * Writes the file, in the format of its extension, from the batches that the scoring shows to its
   * observer.
   */
  public List<Scores> write(Path file, Function<Scorer.Observer, List<Scores>> scoring) {
    List<Scores> scores = new ArrayList<>();
    OutputFormat.ofTable(file)
        .write(
            file, columns(), out -> scores.addAll(scoring.apply(batches -> write(batches, out))));
    return scores;
  }

  private List<Column> columns() {
    List<Column> columns = new ArrayList<>(COLUMNS);
    for (double level : content.levels()) {
      String suffix = Intervals.suffix(level, content.levels());
      columns.add(new Column("lower" + suffix, TableSink.Type.NUMBER));
      columns.add(new Column("upper" + suffix, TableSink.Type.NUMBER));
    }
    if (!content.targets().isEmpty()) {
      columns.add(new Column("target", TableSink.Type.TEXT));
    }
    return columns;
  }

  private Values values(ForecastBatch batch, Intervals intervals) {
    List<Predictions> columns = new ArrayList<>(List.of(batch.point(content.point())));
    for (double level : content.levels()) {
      Intervals.Bounds bounds = intervals.around(batch.recent(), batch.forecasts(), level);
      columns.addAll(List.of(bounds.lower(), bounds.upper()));
    }
    return new Values(batch.readings(), columns);
  }

  private void write(List<ForecastBatch> batches, TableSink out) {
    List<Values> values =
        IntStream.range(0, batches.size())
            .mapToObj(target -> values(batches.get(target), content.intervals().get(target)))
            .toList();
    Windows origins = batches.get(0).recent();
    try {
      for (int window = 0; window < origins.size(); window++) {
        for (int target = 0; target < values.size(); target++) {
          write(values.get(target), target, window, origins.origin(window), out);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void write(Values values, int target, int window, int origin, TableSink out)
      throws IOException {
    Timeline timeline = readings.timeline();
    LocalDateTime first = timeline.time(origin);
    List<Predictions> columns = values.columns();
    for (int step : steps) {
      LocalDateTime time = timeline.time((long) origin + step);
      for (int node : nodes) {
        out.time(first);
        out.time(time);
        out.text(readings.nodes().get(node));
        out.whole(step + 1);
        out.number(columns.get(0).get(node, window, step));
        out.number(values.readings().value(0, node, origin + step));
        for (int bound = 1; bound < columns.size(); bound++) {
          out.number(columns.get(bound).get(node, window, step));
        }
        if (!content.targets().isEmpty()) {
          out.text(content.targets().get(target));
        }
        out.endRow();
      }
    }
  }
}
