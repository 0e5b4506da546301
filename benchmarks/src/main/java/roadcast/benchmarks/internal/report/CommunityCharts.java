package roadcast.benchmarks.internal.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.communities.CommunityResults;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.Dataset;
import roadcast.models.internal.communities.AnalysedHours;
import roadcast.models.internal.communities.Correlations;
import roadcast.models.internal.communities.DayParts;
import roadcast.models.internal.communities.Detrending;
import roadcast.models.internal.communities.Grouping;
import roadcast.models.internal.communities.Residuals;
import roadcast.models.internal.communities.estimates.BudgetCurve;
import roadcast.models.internal.communities.estimates.Estimate;
import roadcast.models.internal.communities.estimates.Estimation;

/** What communities.js draws, bounded in size. Links are known by their positions. */
record CommunityCharts(
    List<Link> links,
    List<List<Integer>> joins,
    Matrix matrix,
    Days days,
    Traces traces,
    Budgets budgets,
    Lags lags) {
  private static final int MOST_IN_MATRIX = 500;
  private static final int MOST_CURVES = 40;
  private static final int ALL_PARTNERS = 40_000;
  private static final int FEWEST_PARTNERS = 8;

  /**
   * A link.
   *
   * @param central whether it is the most influential of its community
   * @param partners its strongest pairs, as [link, correlation, minutes by which that link is
   *     later]
   */
  record Link(
      String name,
      int community,
      int monitor,
      boolean central,
      @Nullable Coordinates place,
      List<List<Number>> partners) {}

  /** Signed bytes in Base64, as [leader][follower]: hundredths of correlation, and steps of lag. */
  record Matrix(List<Integer> links, String correlations, String lags, long seconds, int longest) {}

  /** Some links' decompositions on one day. */
  record Days(
      String date,
      String weekday,
      List<String> times,
      boolean multiplicative,
      boolean detrended,
      List<Day> links) {}

  record Day(
      int link,
      List<@Nullable BigDecimal> readings,
      List<@Nullable BigDecimal> trend,
      List<@Nullable BigDecimal> periodic,
      List<@Nullable BigDecimal> residual,
      List<@Nullable BigDecimal> average) {}

  /** Some links' estimates on one test day. */
  record Traces(String date, List<String> times, List<Trace> links) {}

  record Trace(int link, List<@Nullable BigDecimal> readings, List<Band> sources) {}

  record Band(
      String name,
      List<@Nullable BigDecimal> mean,
      List<@Nullable BigDecimal> lower,
      List<@Nullable BigDecimal> upper) {}

  /** For 1, 2 and more monitors, of which {@code kept} are; 0 without a budget. */
  record Budgets(
      int kept,
      List<@Nullable BigDecimal> rmse,
      List<@Nullable BigDecimal> historical,
      List<@Nullable BigDecimal> gain,
      List<@Nullable BigDecimal> random,
      List<@Nullable BigDecimal> validation) {}

  /** Percentiles 0 to 99 of the pairs' strengths, at lag 0 and at the best lag. */
  record Lags(List<@Nullable BigDecimal> zero, List<@Nullable BigDecimal> best) {}

  static CommunityCharts of(CommunityResults results) {
    Dataset dataset = results.data().dataset();
    return new CommunityCharts(
        IntStream.range(0, results.names().size()).mapToObj(link -> link(results, link)).toList(),
        RoadCharts.joins(dataset, IntStream.range(0, dataset.coordinates().size()).toArray()),
        matrix(results),
        days(results),
        traces(results),
        budgets(results),
        new Lags(percentiles(results.lags().atZero()), percentiles(results.lags().atBest())));
  }

  private static Budgets budgets(CommunityResults results) {
    List<BudgetCurve.Point> points = results.curve().map(BudgetCurve::points).orElse(List.of());
    int[] all = IntStream.range(0, points.size()).toArray();
    return new Budgets(
        results.curve().map(BudgetCurve::budget).orElse(0),
        curve(all, at -> points.get(at).test().rmse()),
        curve(all, at -> points.get(at).test().historicalRmse()),
        curve(all, at -> points.get(at).test().gain()),
        curve(all, at -> points.get(at).random().gain()),
        curve(all, at -> points.get(at).validation().gain()));
  }

  private static List<@Nullable BigDecimal> percentiles(double[] sorted) {
    return curve(
        IntStream.range(0, sorted.length == 0 ? 0 : 100).toArray(),
        percent -> sorted[percent * sorted.length / 100]);
  }

  static int partners(int links) {
    return Math.max(FEWEST_PARTNERS, ALL_PARTNERS / links);
  }

  private static Link link(CommunityResults results, int link) {
    Correlations all = results.analysis().correlations();
    float threshold = results.analysis().pairs().threshold();
    Grouping grouping = results.grouping();
    List<Coordinates> places = results.data().dataset().coordinates();
    return new Link(
        results.name(link),
        grouping.communityOf(link),
        results.monitorOf(link),
        grouping.monitorOf(link) == link,
        places.isEmpty() ? null : places.get(link),
        IntStream.range(0, all.links())
            .filter(
                other ->
                    all.mutual(link, other) >= threshold
                        && results.analysis().pairs().joins(link, other))
            .boxed()
            .sorted(Comparator.comparingDouble(other -> -all.mutual(link, other)))
            .limit(partners(all.links()))
            .map(other -> partner(results, link, other))
            .toList());
  }

  private static List<Number> partner(CommunityResults results, int link, int other) {
    Correlations all = results.analysis().correlations();
    boolean leads = all.strength(link, other) >= all.strength(other, link);
    return List.of(
        other,
        Math.round(100 * (leads ? all.value(link, other) : all.value(other, link))) / 100.0,
        leads ? results.lagMinutes(link, other) : 0 - results.lagMinutes(other, link));
  }

  private static Matrix matrix(CommunityResults results) {
    Grouping grouping = results.grouping();
    Correlations all = results.analysis().correlations();
    int[] ordered =
        IntStream.range(0, grouping.communities())
            .flatMap(c -> Arrays.stream(grouping.members(c)))
            .toArray();
    int size = Math.min(MOST_IN_MATRIX, ordered.length);
    List<Integer> links =
        IntStream.range(0, size).mapToObj(i -> ordered[i * ordered.length / size]).toList();
    byte[] values = new byte[size * size];
    byte[] lags = new byte[size * size];
    for (int at = 0; at < values.length; at++) {
      values[at] = (byte) Math.round(100 * all.value(links.get(at / size), links.get(at % size)));
      lags[at] = (byte) all.lag(links.get(at / size), links.get(at % size));
    }
    Base64.Encoder text = Base64.getEncoder();
    Residuals residuals = results.analysis().residuals();
    return new Matrix(
        links,
        text.encodeToString(values),
        text.encodeToString(lags),
        residuals.seconds(),
        residuals.lags());
  }

  /** The last training day, of the monitored links and then of others. */
  private static Days days(CommunityResults results) {
    Grouping grouping = results.grouping();
    Residuals residuals = results.analysis().residuals();
    List<LocalDate> dates = results.analysis().detrender().dates();
    LocalDate date = dates.get(dates.size() - 1);
    float[][] averages = residuals.values()[residuals.weekdays().indexOf(date.getDayOfWeek())];
    IntStream monitors =
        IntStream.range(0, grouping.communities() - grouping.alone())
            .map(c -> grouping.monitorOf(grouping.members(c)[0]));
    int[] steps = IntStream.range(0, residuals.steps()).toArray();
    List<Day> days =
        IntStream.concat(monitors, IntStream.range(0, averages.length))
            .distinct()
            .limit(MOST_CURVES)
            .mapToObj(
                link -> {
                  DayParts parts = results.analysis().detrender().parts(link, date);
                  return new Day(
                      link,
                      curve(steps, t -> parts.readings()[t]),
                      curve(steps, t -> parts.trend()[t]),
                      curve(steps, t -> parts.periodic()[t]),
                      curve(steps, t -> parts.residual()[t]),
                      curve(steps, t -> averages[link][t]));
                })
            .toList();
    Detrending form = results.settings().method().detrend();
    return new Days(
        date.toString(),
        AnalysedHours.name(date.getDayOfWeek()),
        Arrays.stream(steps).mapToObj(residuals::clock).toList(),
        form == Detrending.MULTIPLICATIVE,
        form != Detrending.NONE,
        days);
  }

  /** The day of the middle test row. */
  private static Traces traces(CommunityResults results) {
    Estimation.Test test = results.test();
    List<LocalDateTime> times = test.times();
    if (times.isEmpty()) {
      return new Traces("", List.of(), List.of());
    }
    LocalDate date = times.get(times.size() / 2).toLocalDate();
    int[] rows =
        IntStream.range(0, times.size())
            .filter(row -> times.get(row).toLocalDate().equals(date))
            .toArray();
    return new Traces(
        date.toString(),
        Arrays.stream(rows).mapToObj(row -> times.get(row).toLocalTime().toString()).toList(),
        test.sample().stream()
            .limit(MOST_CURVES)
            .map(
                link ->
                    new Trace(
                        link.link(),
                        curve(rows, row -> link.readings()[row]),
                        link.estimates().entrySet().stream()
                            .map(each -> band(results.title(each.getKey()), each.getValue(), rows))
                            .toList()))
            .toList());
  }

  private static Band band(String name, Estimate estimate, int[] rows) {
    double reach = estimate.reach().at(90);
    return new Band(
        name,
        curve(rows, row -> estimate.at(row, 0)),
        curve(rows, row -> estimate.at(row, -reach)),
        curve(rows, row -> estimate.at(row, reach)));
  }

  private static List<@Nullable BigDecimal> curve(int[] rows, IntToDoubleFunction value) {
    @Nullable BigDecimal[] points = new BigDecimal[rows.length];
    for (int i = 0; i < rows.length; i++) {
      double exact = value.applyAsDouble(rows[i]);
      points[i] = Double.isFinite(exact) ? new BigDecimal(exact, new MathContext(4)) : null;
    }
    return Arrays.asList(points);
  }
}
