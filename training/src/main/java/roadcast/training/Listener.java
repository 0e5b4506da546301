package roadcast.training;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hears how work is going. Subgraphs that train side by side call it from their own threads. */
public interface Listener {
  /** Hears nothing. */
  Listener SILENT = new Listener() {};

  /**
   * How far a subgraph is within an epoch.
   *
   * @param epoch from 1 to {@code epochs}, as is {@code batch} to {@code batches}
   * @param loss the mean of the epoch so far
   * @param pretraining what is being pretrained; null once the neural model itself trains
   */
  record Step(
      int part,
      int epoch,
      int epochs,
      int batch,
      int batches,
      double loss,
      double samplesPerSecond,
      @Nullable String pretraining) {}

  /**
   * A finished epoch.
   *
   * @param validationMae NaN if no target was observed there
   * @param learningRate that of its last step
   */
  record Epoch(
      int part,
      int epoch,
      double loss,
      double validationMae,
      double learningRate,
      double seconds) {}

  /** Something was decided or done. */
  default void note(String message) {}

  /** Something looks wrong, and work goes on. */
  default void warning(String message) {}

  /** The first {@code bytes} of a file have been downloaded. The total is -1 if it is not known. */
  default void downloading(String file, long bytes, long total) {}

  /** Fitting starts, on subgraphs of these sizes. */
  default void fitting(List<Integer> nodesPerPart) {}

  /** A subgraph has trained on a batch. Not every batch is reported. */
  default void step(Step step) {}

  /** A subgraph has finished an epoch, and saved its checkpoint. */
  default void epoch(Epoch epoch) {}

  /** A subgraph is fitted, now or by an earlier attempt. */
  default void fitted(int part) {}

  /** A sweep has started or settled trials, or one of them has finished an epoch. */
  default void standings(Leaderboard board) {}
}
