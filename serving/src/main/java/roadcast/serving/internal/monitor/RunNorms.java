package roadcast.serving.internal.monitor;

import java.util.List;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.datasets.internal.support.Words;
import roadcast.training.internal.run.ServiceFacts;
import roadcast.training.internal.run.StoredRun;

/**
 * What a run's training and validation say is normal for its ranked target.
 *
 * @param index null where the target does not show congestion, and for a run of the first release
 */
public record RunNorms(
    List<String> nodes,
    DailyProfile profile,
    @Nullable TravelTimeIndex index,
    ServiceFacts facts,
    double validationMae,
    @Nullable String unit) {
  public static RunNorms of(StoredRun run, @Nullable String unit) {
    return new RunNorms(
        run.plan().nodes(),
        run.layout().profile(),
        run.intervals().index().orElse(null),
        run.serviceFacts(),
        run.metrics().validation().all().mae(),
        unit);
  }

  /** A reading as a message gives it. */
  String amount(double reading) {
    return Words.amount(Words.fixed(reading, 1), unit);
  }
}
