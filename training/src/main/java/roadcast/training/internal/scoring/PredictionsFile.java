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
import roadcast.datasets.internal.format.TableSink;
import roadcast.datasets.internal.format.TableSink.Column;
import roadcast.datasets.internal.format.output.OutputFormat;
import roadcast.datasets.internal.support.CsvFields;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.models.Predictions;
import roadcast.training.Scores;

/** Writes forecasts beside the truth: {@code origin,time,node,step,forecast,actual}. */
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

  /** For the named nodes and the steps, counted from 1; an empty list stands for all. */
  public PredictionsFile(Readings readings, int horizon, List<String> names, List<Integer> chosen) {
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
  public Scores write(Path file, Function<Scorer.Observer, Scores> scoring) {
    List<Scores> scores = new ArrayList<>();
    OutputFormat.ofTable(file)
        .write(
            file,
            COLUMNS,
            out ->
                scores.add(scoring.apply((origins, forecasts) -> write(origins, forecasts, out))));
    return scores.get(0);
  }

  private void write(int[] origins, Predictions forecasts, TableSink out) {
    Timeline timeline = readings.timeline();
    try {
      for (int window = 0; window < origins.length; window++) {
        int origin = origins[window];
        LocalDateTime first = timeline.time(origin);
        for (int step : steps) {
          LocalDateTime time = timeline.time((long) origin + step);
          for (int node : nodes) {
            out.time(first);
            out.time(time);
            out.text(readings.nodes().get(node));
            out.whole(step + 1);
            out.number(forecasts.get(node, window, step));
            out.number(readings.value(0, node, origin + step));
            out.endRow();
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
