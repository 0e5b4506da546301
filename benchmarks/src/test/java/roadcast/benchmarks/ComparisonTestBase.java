package roadcast.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntBinaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import roadcast.training.Experiment;
import roadcast.training.Listener;

/** A small town, and the results of benchmarks on it. */
abstract class ComparisonTestBase {
  static final String LAST = "models.last.model.type=last-value";
  static final String MEAN = "models.mean.model.type=historical-average";
  static final String AR = "models.ar.model.type=ar";

  /** Of 40 days of hours, the last eight are the test part. */
  static final int STEPS = 960;

  static final LocalDateTime START = LocalDateTime.of(2024, 1, 1, 0, 0);

  @TempDir Path folder;
  Path out;
  Path data;
  final List<String> warnings = new CopyOnWriteArrayList<>();

  @BeforeEach
  void writeTown() throws IOException {
    out = folder.resolve("out");
    data = town("town.csv", ComparisonTestBase::flow);
  }

  static int flow(int node, int step) {
    return 100 * (node + 1) + 3 * (step % 24) + new SplittableRandom(3L * step + node).nextInt(20);
  }

  Path town(String name, IntBinaryOperator reading) throws IOException {
    StringBuilder text = new StringBuilder("time,a,b\n");
    for (int step = 0; step < STEPS; step++) {
      text.append(START.plusHours(step) + "," + reading.applyAsInt(0, step));
      text.append("," + reading.applyAsInt(1, step) + "\n");
    }
    return Files.writeString(folder.resolve(name), text);
  }

  Experiment on(String... settings) {
    Listener listener =
        new Listener() {
          @Override
          public void warning(String message) {
            warnings.add(message);
          }
        };
    return Experiment.of("window=6", "horizon=2", "data.quantity=flow")
        .values(data)
        .with(settings)
        .threads(1)
        .executor("local")
        .listener(listener);
  }

  /** The figures of seed 0, as "model,condition,step,metric,fold,dataset". */
  Map<String, Double> results() throws IOException {
    return Files.readAllLines(out.resolve("results.csv")).stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .collect(
            Collectors.toMap(
                row -> String.join(",", row[0], row[2], row[3], row[4], row[6], row[7]),
                row -> Double.valueOf(row[5])));
  }
}
