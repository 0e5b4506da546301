package roadcast.models.internal.communities.estimates;

import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.support.Seeds;
import roadcast.models.EstimateSource;
import roadcast.models.internal.Parallel;
import roadcast.models.internal.communities.CorrelationAnalysis;
import roadcast.models.internal.communities.Grouping;

/** Fits the estimates on the training part, and scores them on other readings. */
public final class Estimation {
  private static final long ROW_STREAM = 1;
  private static final long LINK_STREAM = 2;
  private static final long MONITOR_STREAM = 3;
  private static final long DRAW_STREAM = 4;

  /** An unmonitored link's readings on the test rows, and its estimates there. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Tested(int link, float[] readings, Map<EstimateSource, Estimate> estimates) {
    /** Whether it is in the sample, and so has every source. */
    public boolean compared() {
      return estimates.size() == EstimateSource.values().length;
    }

    /** No errors, for a source that it lacks. */
    public EstimateErrors errors(EstimateSource source) {
      Estimate estimate = estimates.get(source);
      return estimate == null ? EstimateErrors.NONE : EstimateErrors.of(estimate, readings);
    }
  }

  /**
   * The test rows' times, and the unmonitored links that have a reading in them.
   *
   * @param monitors how many monitored links vary, and so how many links a random draw has
   */
  public record Test(List<LocalDateTime> times, List<Tested> links, int monitors) {
    public static final Test NONE = new Test(List.of(), List.of(), 0);

    public List<Tested> sample() {
      return links.stream().filter(Tested::compared).toList();
    }
  }

  private final CorrelationAnalysis analysis;
  private final Grouping grouping;
  private final EstimateSettings settings;
  private final long seed;
  private final int threads;
  private final LinkRows training;
  private final Monitoring monitoring;
  private final Optional<MonitorChoice> choice;
  private final BitSet varying = new BitSet();

  /** The monitored links that vary: a silent or constant one tells nothing of another. */
  private final int[] monitors;

  public Estimation(
      Readings readings,
      Readings validation,
      CorrelationAnalysis analysis,
      Grouping grouping,
      EstimateSettings settings,
      long seed,
      int threads) {
    this.analysis = analysis;
    this.grouping = grouping;
    this.settings = settings;
    this.seed = seed;
    this.threads = threads;
    training = HistoricalProfile.learn(readings, analysis.spec().schedule());
    LinkRows heldOut = rows(validation);
    choice =
        Optional.ofNullable(settings.monitors())
            .map(budget -> new MonitorChoice(training, heldOut, budget));
    monitoring =
        choice.isPresent()
            ? choice.get().monitoring()
            : CommunityMonitoring.fit(
                training, grouping, settings, Seeds.derive(seed, ROW_STREAM), threads);
    IntStream.range(0, training.links()).filter(training::varies).forEach(varying::set);
    monitors = varying.stream().filter(link -> monitoring.monitorOf(link) == link).toArray();
  }

  public Monitoring monitoring() {
    return monitoring;
  }

  private LinkRows rows(Readings readings) {
    return training.profile().rows(readings, analysis.spec().schedule().steps(readings));
  }

  /** The errors on other readings against the number of monitors, if there is a budget. */
  public Optional<BudgetCurve> curve(Readings readings) {
    return choice.map(made -> made.curve(rows(readings), Seeds.derive(seed, DRAW_STREAM), threads));
  }

  /** Estimates the chosen days and hours of other readings of the same links. */
  public Test test(Readings readings) {
    int[] steps = analysis.spec().schedule().steps(readings);
    LinkRows rows = training.profile().rows(readings, steps);
    List<Estimate> monitored = monitoring.estimate(rows, threads);
    int[] links =
        Arrays.stream(shuffled(Seeds.derive(seed, LINK_STREAM)))
            .filter(link -> monitoring.estimates(link) && rows.hasAny(link))
            .toArray();
    List<Tested> tested =
        Parallel.map(
            threads,
            links.length,
            i -> test(links[i], rows, monitored.get(links[i]), i < settings.sample()));
    return new Test(
        Arrays.stream(steps).mapToObj(readings.timeline()::time).toList(),
        tested.stream().sorted(Comparator.comparingInt(Tested::link)).toList(),
        monitors.length);
  }

  private Tested test(int link, LinkRows rows, Estimate monitored, boolean compare) {
    Map<EstimateSource, Estimate> estimates = new EnumMap<>(EstimateSource.class);
    estimates.put(EstimateSource.MONITOR, monitored);
    estimates.put(EstimateSource.HISTORICAL_AVERAGE, rows.historicalAverage(link));
    if (compare) {
      int[] community = grouping.members(grouping.communityOf(link));
      estimates.put(EstimateSource.NETWORK, from(IntStream.range(0, rows.links()), link, rows));
      estimates.put(EstimateSource.COMMUNITY, from(Arrays.stream(community), link, rows));
      estimates.put(EstimateSource.BEST_MONITOR, fromBest(Arrays.stream(monitors), link, rows));
      estimates.put(EstimateSource.RANDOM_MONITORS, fromBest(randomMonitors(link), link, rows));
    }
    return new Tested(link, rows.values()[link], estimates);
  }

  private Estimate from(IntStream inputs, int link, LinkRows rows) {
    int[] sample = training.sample(link, settings.rows(), Seeds.derive(seed, ROW_STREAM));
    int[] others = inputs.filter(other -> other != link).toArray();
    if (others.length == 0) {
      return rows.historicalAverage(link);
    }
    return Regression.fit(training, sample, others, new int[] {link}, settings.departures())
        .map(regression -> regression.estimate(rows).get(0))
        .orElseGet(() -> rows.historicalAverage(link));
  }

  /** Each link has a draw of its own, so that the score is a mean over draws and not one's luck. */
  private IntStream randomMonitors(int link) {
    return Arrays.stream(shuffled(Seeds.derive(seed, MONITOR_STREAM, link)))
        .filter(other -> other != link && varying.get(other))
        .limit(monitors.length);
  }

  /** The one rule for chosen and for random monitors, so that only the choice differs. */
  private Estimate fromBest(IntStream candidates, int link, LinkRows rows) {
    int best =
        candidates
            .boxed()
            .max(Comparator.comparingDouble(other -> analysis.correlations().mutual(link, other)))
            .orElseThrow();
    return from(IntStream.of(best), link, rows);
  }

  private int[] shuffled(long stream) {
    return Seeds.permutation(training.links(), new SplittableRandom(stream));
  }
}
