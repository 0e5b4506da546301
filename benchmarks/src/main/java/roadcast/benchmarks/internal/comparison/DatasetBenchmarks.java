package roadcast.benchmarks.internal.comparison;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Listener;
import roadcast.training.internal.pipeline.ExperimentSpec;
import roadcast.training.internal.settings.BenchmarkSettings;
import roadcast.training.internal.tracking.TrackedRun;

/** A whole benchmark on each of the {@code datasets}, in a folder of its own. */
public final class DatasetBenchmarks {
  /** Hears of each dataset's result as soon as it is complete. */
  @FunctionalInterface
  public interface Publisher {
    void publish(String dataset, Comparison comparison, Path folder, TrackedRun tracked);
  }

  private record Checked(
      String name, BenchmarkRunner runner, BenchmarkFolder folder, Set<Path> stale) {}

  private final Map<String, BenchmarkRunner> runners = new LinkedHashMap<>();
  private final Listener listener;

  /** Reads every dataset, and writes nothing. */
  public DatasetBenchmarks(ExperimentSpec spec) {
    listener = spec.listener();
    BenchmarkSettings.byDataset(spec.written())
        .forEach(
            (name, settings) -> {
              try {
                runners.put(name, new BenchmarkRunner(spec, name, settings));
              } catch (BadInputException e) {
                throw BenchmarkSettings.within("dataset", name, e);
              }
            });
  }

  /** Whether the settings have no {@code datasets}. */
  public boolean isEmpty() {
    return runners.isEmpty();
  }

  /** All folders are checked before any fit. */
  public DatasetRanking run(BenchmarkFolder locked, TrackedRun tracked, Publisher publisher) {
    List<Checked> checked = new ArrayList<>();
    runners.forEach(
        (name, runner) -> {
          BenchmarkFolder own = locked.lockDataset(name);
          checked.add(new Checked(name, runner, own, runner.stale(own)));
        });
    locked.claim(runners.values().stream().allMatch(BenchmarkRunner::isSynthetic));
    Map<String, Comparison> comparisons = new LinkedHashMap<>();
    for (Checked each : checked) {
      listener.note("On the dataset " + Words.quote(each.name()) + ":");
      TrackedRun own =
          tracked.isOn() ? tracked.child(each.name(), each.runner().params()) : tracked;
      Comparison comparison = each.runner().run(each.folder(), each.stale(), own);
      comparisons.put(each.name(), comparison);
      publisher.publish(each.name(), comparison, each.folder().path(), own);
    }
    return new DatasetRanking(comparisons);
  }
}
