package roadcast.training.internal.pipeline;

import java.util.List;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.training.Listener;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.jobs.RemarkRecorder;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.Remarks;
import roadcast.training.internal.settings.Settings;

/**
 * The data of a fit, with its plan, and what reading the data said.
 *
 * @param floors the least value of each target's forecasts, as {@link Intervals#floor(Readings)}
 *     finds it
 */
public record FitInput(PreparedData data, FitPlan plan, Remarks remarks, List<Float> floors) {
  public static FitInput load(Settings settings, ResourceRequest request, Listener listener) {
    return load(settings, false, request, listener);
  }

  /** The same, for settings that may be those of a {@link Fold} before the last. */
  public static FitInput load(
      Settings settings, boolean earlierFold, ResourceRequest request, Listener listener) {
    RemarkRecorder heard = new RemarkRecorder(listener);
    PreparedData data = PreparedData.of(settings, earlierFold, request, heard);
    return of(data, data.plan(), heard.remarks());
  }

  public static FitInput of(PreparedData data, FitPlan plan, Remarks remarks) {
    return new FitInput(
        data,
        plan,
        remarks,
        IntStream.range(0, data.settings().data().targetCount())
            .mapToObj(target -> Intervals.floor(data.training().withTarget(target)))
            .toList());
  }

  public Settings settings() {
    return data.settings();
  }

  /** The same data, under settings that read it in the same way. */
  public FitInput withSettings(Settings other) {
    PreparedData same = data.withSettings(other);
    return new FitInput(same, plan.withSettings(same.identity()), remarks, floors);
  }
}
