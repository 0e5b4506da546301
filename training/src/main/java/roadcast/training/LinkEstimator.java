package roadcast.training;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.models.internal.communities.AnalysedHours;
import roadcast.models.internal.communities.estimates.Monitoring;
import roadcast.training.internal.devices.MachineShare;
import roadcast.training.internal.pipeline.NewData;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.StoredCommunities;
import roadcast.training.internal.scoring.Alignment;
import roadcast.training.internal.settings.SettingsTree;

/**
 * Estimates the links that are not monitored from readings of those that are, at the same times. It
 * is immutable, and needs none of the training data.
 *
 * <pre>{@code
 * Estimates now = LinkEstimator.load(Path.of("runs/communities")).estimate(readings);
 * }</pre>
 */
public final class LinkEstimator {
  private static final String OWNER = "estimator";

  private final FitPlan plan;
  private final SettingsTree reading;
  private final AnalysedHours schedule;
  private final Monitoring monitoring;

  private LinkEstimator(Path folder) {
    StoredCommunities stored = StoredCommunities.open(folder);
    plan = stored.plan();
    reading = stored.readingSettings(folder);
    schedule = stored.settings().method().schedule();
    monitoring = Monitoring.load(stored.state(folder));
  }

  /** Loads what the {@code communities} command wrote into a folder. */
  public static LinkEstimator load(Path folder) {
    return new LinkEstimator(folder);
  }

  /** The links to monitor: one of each community, or those of {@code communities.monitors}. */
  public List<String> monitored() {
    return IntStream.range(0, plan.nodes().size())
        .filter(link -> monitoring.monitorOf(link) == link)
        .mapToObj(plan.nodes()::get)
        .toList();
  }

  /** The time between readings. */
  public Duration interval() {
    return plan.interval().duration();
  }

  /** Whether it was fitted to simulated data. */
  public boolean synthetic() {
    return plan.synthetic();
  }

  /**
   * Reads new readings from a file, or from standard input for {@code -}, as the training data was
   * read. The listener hears of links that do not match, and of times outside the fitted hours.
   */
  public Readings read(Path values, Listener listener, String... dataOverrides) {
    NewData data =
        new NewData(
            OWNER,
            plan,
            reading,
            SettingsTree.overrides(List.of(dataOverrides)).withValues(values));
    Readings readings = data.latest(List.of(), listener).readings();
    Alignment aligned = align(readings, data.place());
    Set<String> given = new HashSet<>(readings.nodes());
    List<String> absent = needed().stream().filter(link -> !given.contains(link)).toList();
    new Alignment(readings, aligned.unknown(), absent).warn(listener, OWNER);
    int outside = readings.steps() - schedule.steps(readings).length;
    if (outside > 0) {
      listener.warning(
          "The estimates were fitted to "
              + schedule.describe()
              + ", and may be far off in "
              + Words.count(outside, "step")
              + " at other times.");
    }
    return readings;
  }

  /** The monitored links that stand for others. */
  private List<String> needed() {
    return Arrays.stream(monitoring.inputs()).mapToObj(plan.nodes()::get).toList();
  }

  private Alignment align(Readings readings, String place) {
    List<String> needed = needed();
    Require.that(
        needed.stream().anyMatch(readings.nodes()::contains),
        place,
        "none of its links ("
            + Words.some(readings.nodes())
            + ") is a monitored one that stands for others",
        "Give readings of " + Words.some(needed) + "; members.csv lists them all");
    return Alignment.of(readings, plan, place, OWNER);
  }

  /**
   * Estimates every step of the readings. Links are matched by name, and only monitored ones read.
   */
  public Estimates estimate(Readings readings) {
    Readings aligned = align(readings, "readings").readings();
    return new Estimates(aligned, schedule, monitoring, MachineShare.defaultThreads());
  }
}
