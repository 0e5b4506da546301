package roadcast.training;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import roadcast.training.internal.pipeline.WeightsExporter;
import roadcast.training.internal.run.Lineage;
import roadcast.training.internal.run.Metrics;
import roadcast.training.internal.run.StoredRun;

/** A trained and scored run, in its folder. */
public final class Run {
  private final Path folder;
  private final StoredRun stored;
  private final Metrics metrics;
  private final @Nullable String unit;

  Run(Path folder, StoredRun stored) {
    this(folder, stored, stored.metrics(), stored.plan().source().settings().unit());
  }

  private Run(Path folder, StoredRun stored, Metrics metrics, @Nullable String unit) {
    this.unit = unit;
    this.folder = folder;
    this.stored = stored;
    this.metrics = metrics;
  }

  /** Opens the folder that a training wrote. */
  public static Run open(Path folder) {
    return new Run(folder, StoredRun.open(folder));
  }

  /** Its folder. */
  public Path folder() {
    return folder;
  }

  /** The errors on the validation period. */
  public Scores validation() {
    return metrics.validation();
  }

  /** The errors on the test period, if it has one. */
  public Optional<Scores> test() {
    return Optional.ofNullable(metrics.test());
  }

  /**
   * How its 90% intervals did on the test period; empty without one, or without enough validation.
   */
  public Optional<IntervalScores> intervals() {
    return Optional.ofNullable(metrics.intervals());
  }

  /** The seconds that partitioning and fitting took on the clock, over all attempts. */
  public double fitSeconds() {
    return metrics.fitSeconds();
  }

  /** The number of fitted values, in all subgraphs. */
  public long parameters() {
    return metrics.parameters();
  }

  /** The number of subgraphs that the road network was split into. */
  public int parts() {
    return metrics.parts();
  }

  /** The unit of its readings and errors, if {@code data.unit} gave one. */
  public Optional<String> unit() {
    return Optional.ofNullable(unit);
  }

  /** Whether it was trained on simulated data. */
  public boolean synthetic() {
    return metrics.synthetic();
  }

  /**
   * The same run with the scores of each of {@code data.targets}, the ranked one first; empty if it
   * has only one.
   */
  public Map<String, Run> targets() {
    Map<String, Run> each = new LinkedHashMap<>();
    metrics
        .targets()
        .forEach(
            (name, own) ->
                each.put(name, new Run(folder, stored, own, each.isEmpty() ? unit : null)));
    return Collections.unmodifiableMap(each);
  }

  /** How it differs from the run that it is an update of; empty if it was trained anew. */
  public Optional<UpdateSummary> update() {
    return stored.lineage().map(Lineage::summary);
  }

  /**
   * Writes its neural model's named weights as safetensors, with its settings and scaler as
   * metadata.
   */
  public void exportTo(Path file) {
    WeightsExporter.write(stored, folder, file);
  }

  /** Starts to set up a scoring of all the run's targets, by default on the test period. */
  public Evaluation evaluation() {
    return new Evaluation(folder, stored);
  }
}
