package roadcast.training.internal.pipeline;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import roadcast.datasets.internal.format.TableSink;
import roadcast.datasets.internal.format.TableSink.Column;
import roadcast.datasets.internal.format.output.OutputFormat;
import roadcast.datasets.internal.prepare.Split;
import roadcast.training.internal.settings.BenchmarkSettings;

/** Lists the origins that a benchmark scores, so that another tool can forecast from them. */
public final class OriginsWriter {
  private OriginsWriter() {}

  /**
   * Writes {@code origin,part,fold}, and a dataset's name if there are several. Counts the rows.
   */
  public static int write(ExperimentSpec spec, Path file) {
    Map<String, BenchmarkSettings> named = BenchmarkSettings.byDataset(spec.written());
    List<Column> columns =
        new ArrayList<>(
            List.of(
                new Column("origin", TableSink.Type.TIME),
                new Column("part", TableSink.Type.TEXT),
                new Column("fold", TableSink.Type.WHOLE)));
    if (!named.isEmpty()) {
      columns.add(new Column("dataset", TableSink.Type.TEXT));
    }
    OutputFormat format = OutputFormat.ofTable(file);
    OutputGuard.requireApart(file, spec.written().files());
    List<Origin> origins = new ArrayList<>();
    (named.isEmpty() ? Map.of("", BenchmarkSettings.ofAnyModels(spec.written())) : named)
        .forEach(
            (name, settings) -> {
              OutputGuard.requireApart(file, settings.files());
              PreparedData data =
                  PreparedData.of(settings.common(), spec.request(), spec.listener());
              int horizon = data.settings().horizon();
              for (Fold fold : Fold.ofTests(settings.folds(), data)) {
                add(origins, fold.split().validation(horizon), "validation", fold, name);
                add(origins, fold.split().test(horizon), "test", fold, name);
              }
            });
    format.write(
        file,
        columns,
        out -> {
          for (Origin origin : origins) {
            out.time(origin.time());
            out.text(origin.part());
            out.whole(origin.fold());
            if (!named.isEmpty()) {
              out.text(origin.dataset());
            }
            out.endRow();
          }
        });
    return origins.size();
  }

  private record Origin(LocalDateTime time, String part, int fold, String dataset) {}

  private static void add(
      List<Origin> origins, Split.Origins range, String part, Fold fold, String dataset) {
    for (int step = range.first(); step < range.end(); step++) {
      origins.add(new Origin(fold.timeline().time(step), part, fold.number(), dataset));
    }
  }
}
