package roadcast.datasets.internal.settings;

import java.math.BigDecimal;
import java.util.List;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;

/** The {@code split} setting: three shares of the steps, or three lengths of time. */
public sealed interface SplitSettings {
  SplitSettings DEFAULTS = parse(List.of("0.6", "0.2", "0.2"));

  /** Where the parts end, in readings that have {@code steps} steps. */
  Split cut(Timeline timeline, int steps);

  /** Shares that sum to 1. They are decimal, so that 0.7 + 0.1 is 0.8. */
  record Shares(BigDecimal training, BigDecimal validation, BigDecimal test)
      implements SplitSettings {
    public Shares {
      BigDecimal excess = training.add(validation).add(test).subtract(BigDecimal.ONE);
      Require.that(
          training.signum() > 0
              && validation.signum() > 0
              && test.signum() >= 0
              && Math.abs(excess.doubleValue()) < 1e-6,
          "split",
          "the shares " + List.of(training, validation, test) + " are impossible",
          "Give shares that sum to 1, of which only the last, for test, may be 0");
    }

    @Override
    public Split cut(Timeline timeline, int steps) {
      return cut(steps);
    }

    public Split cut(int steps) {
      BigDecimal all = BigDecimal.valueOf(steps);
      int validationEnd =
          test.signum() == 0 ? steps : training.add(validation).multiply(all).intValue();
      return new Split(training.multiply(all).intValue(), validationEnd, steps);
    }
  }

  /** Lengths, counted from the first step. */
  record Lengths(TimeSpan training, TimeSpan validation, TimeSpan test) implements SplitSettings {
    @Override
    public Split cut(Timeline timeline, int steps) {
      Require.that(
          test.amount() == 0 || test.steps(timeline) > 0,
          "split",
          "its test period, " + test + ", is shorter than a step",
          "Lengthen it, or give 0 for no test period");
      long validationEnd = (long) training.steps(timeline) + validation.steps(timeline);
      long end = validationEnd + test.steps(timeline);
      Require.that(
          end <= steps,
          "split",
          "its lengths come to "
              + Words.count(end, "step")
              + ", and the data has "
              + Words.count(steps, "step"),
          "Shorten them, or give shares such as [0.6, 0.2, 0.2]");
      return new Split(training.steps(timeline), (int) validationEnd, (int) end);
    }
  }

  /** Reads the setting's three entries. */
  static SplitSettings parse(List<String> entries) {
    if (entries.size() == 3) {
      List<TimeSpan> spans =
          entries.stream()
              .flatMap(entry -> TimeSpan.parse(entry.equals("0") ? "0d" : entry).stream())
              .toList();
      if (spans.size() == 3) {
        return new Lengths(spans.get(0), spans.get(1), spans.get(2));
      }
      if (entries.stream().allMatch(entry -> entry.matches("-?\\d*\\.?\\d+([eE]-?\\d{1,2})?"))) {
        List<BigDecimal> shares = entries.stream().map(BigDecimal::new).toList();
        return new Shares(shares.get(0), shares.get(1), shares.get(2));
      }
    }
    throw new BadInputException(
        "split",
        entries + " is neither three shares nor three lengths",
        "Give training, validation and test, as in [0.6, 0.2, 0.2] or [34d, 5d, 5d]");
  }
}
