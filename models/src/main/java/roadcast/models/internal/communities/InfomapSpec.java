package roadcast.models.internal.communities;

import java.time.DayOfWeek;
import java.util.EnumSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;
import roadcast.models.Partition;
import roadcast.models.PartitionContext;
import roadcast.models.PartitionerSpec;
import roadcast.models.internal.NamedPartitioner;

/**
 * How link communities are found, for the command and for the partition method {@code infomap}.
 *
 * @param hours one span of the day, without its end
 * @param trend the window of the centred moving average
 * @param periodic whether to remove what repeats with the period of that window
 * @param lag the longest that is tried
 * @param percentile pairs above it are strong, unless there is a threshold
 * @param threshold the least strength of a strong pair
 * @param significance under a percentile, how often an unrelated link may keep its pairs
 * @param trials Infomap's searches, of which the best is kept
 */
public record InfomapSpec(
    List<DayOfWeek> days,
    String hours,
    Detrending detrend,
    TimeSpan trend,
    boolean periodic,
    TimeSpan lag,
    double percentile,
    @Nullable Double threshold,
    double significance,
    int trials)
    implements PartitionerSpec {
  private static final String SECTION = "partition";

  public static final InfomapSpec DEFAULTS =
      new InfomapSpec(
          List.copyOf(EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.FRIDAY)),
          "06:00-20:00",
          Detrending.MULTIPLICATIVE,
          new TimeSpan(2, TimeSpan.Unit.HOURS),
          true,
          new TimeSpan(15, TimeSpan.Unit.MINUTES),
          90,
          null,
          0.01,
          10);

  public InfomapSpec {
    days = AnalysedHours.parse(days, hours).days();
    requirePercentile("percentile", percentile);
    if (threshold != null) {
      requireShare("threshold", threshold);
    }
    requireShare("significance", significance);
    Require.between("trials", trials, 1, 1_000);
  }

  static void requirePercentile(String key, double value) {
    Require.that(
        value >= 1 && value < 100,
        key,
        Words.number(value) + (value >= 100 ? " leaves no pair" : " is out of range"),
        "Give 1 or more, and below 100; 90 keeps the strongest tenth of the pairs");
  }

  private static void requireShare(String key, double value) {
    Require.that(
        value > 0 && value <= 1,
        key,
        Words.number(value) + " is out of range",
        "Give a number above 0, and up to 1");
  }

  public AnalysedHours schedule() {
    return AnalysedHours.parse(days, hours);
  }

  /** With other strong pairs: those of these lags that pass this threshold, or the percentile. */
  InfomapSpec withPairs(TimeSpan longest, double above, @Nullable Double least) {
    return new InfomapSpec(
        days, hours, detrend, trend, periodic, longest, above, least, significance, trials);
  }

  /** Whether a pair must also be stronger than chance. */
  boolean testsChance() {
    // Undetrended series persist for hours, which leaves the test no count to go by.
    return threshold == null && significance < 1 && detrend != Detrending.NONE;
  }

  /** The setting of {@code section} to change where no pair is strong. */
  public String remedyForNoPair(String section) {
    if (threshold != null) {
      return "Lower " + section + ".threshold";
    }
    return testsChance()
        ? "Give more days, or set "
            + section
            + ".significance=1 to keep pairs that chance could give"
        : "Choose " + section + ".days and " + section + ".hours in which the readings vary";
  }

  @Override
  public Partition split(PartitionContext context) {
    int threads = context.threads();
    CorrelationAnalysis analysis =
        CorrelationAnalysis.of(context.training(), this, SECTION, threads, context::note);
    if (threshold != null) {
      analysis.requirePairs(SECTION);
    }
    Grouping grouping = analysis.group(context.seed(), threads);
    context.note(
        "infomap made "
            + Words.count(grouping.communities(), "subgraph")
            + " from "
            + Words.count(analysis.pairs().graph().edges(), "strong pair")
            + ", and left "
            + Words.count(grouping.alone(), "node")
            + " alone.");
    if (analysis.pairs().graph().edges() == 0) {
      context.note("No pair is strong. " + remedyForNoPair(SECTION) + ".");
    }
    return Partition.of(grouping.labels());
  }

  @Override
  public boolean needsGraph() {
    return false;
  }

  /** Registers the method. */
  public static final class Type extends NamedPartitioner {
    public Type() {
      super("infomap", DEFAULTS);
    }
  }
}
