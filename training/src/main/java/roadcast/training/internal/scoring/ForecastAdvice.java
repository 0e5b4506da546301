package roadcast.training.internal.scoring;

import java.time.LocalDateTime;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.support.Words;
import roadcast.models.internal.lookback.RecentDays;
import roadcast.training.Listener;
import roadcast.training.internal.run.FitPlan;

/** Tells the user where a stored model cannot do all that is asked of it. */
public final class ForecastAdvice {
  /** The warning for a choice of point forecast where the model has no quantiles. */
  public static final String ONE_POINT =
      "--point has no effect, since this model has only one point forecast. roadnet has both a median and a mean.";

  private ForecastAdvice() {}

  /**
   * Says so if the readings before some of the origins hold none of the recent days, or only some.
   */
  public static void ofHistory(
      StitchedModel model, Timeline timeline, Split.Origins origins, Listener listener) {
    int whole = model.lookback();
    if (whole < RecentDays.lookback(timeline, model.horizon()) || origins.first() >= whole) {
      return;
    }
    int nearest = RecentDays.nearest(timeline, model.horizon());
    String best =
        " The model is at its best with "
            + Words.count(whole, "step")
            + " (about "
            + Words.count(Math.round((float) whole / RecentDays.week(timeline)), "week")
            + ") before an origin.";
    if (origins.first() < nearest) {
      listener.warning(
          "The readings"
              + before(nearest, origins)
              + " are too short to hold any of the recent days, so forecasts are worse than validation's."
              + best);
    } else {
      listener.note(
          "The readings" + before(whole, origins) + " hold only some of the recent days." + best);
    }
  }

  /** Warns if a period that is scored holds steps that the model has learned from. */
  public static void ofOverlap(
      FitPlan plan, LocalDateTime first, LocalDateTime last, Listener listener) {
    LocalDateTime lastSeen = plan.timeline().time(plan.split().validationEnd() - 1L);
    if (!first.isAfter(lastSeen) && !last.isBefore(plan.start())) {
      listener.warning(
          "The scored period overlaps the run's training and validation steps ("
              + plan.start()
              + " to "
              + lastSeen
              + "), so the scores flatter the model. Use --from to start later.");
    }
  }

  /** Names the origins before a step, unless that is all of them. */
  private static String before(int step, Split.Origins origins) {
    return step >= origins.end()
        ? ""
        : " before the first "
            + (step - origins.first())
            + " of "
            + Words.count(origins.count(), "origin");
  }
}
