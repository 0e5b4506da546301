package roadcast.training.internal.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.settings.SplitSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;
import roadcast.training.internal.settings.Settings;

/**
 * One of the rolling origins of a benchmark or a sweep. The last fold has the settings' own split.
 * Each earlier one ends sooner by the length of the part that is scored, so those parts never
 * overlap, and its training part is shorter by as much.
 *
 * @param number from 1, in the order of time
 * @param back how many folds follow it
 */
public record Fold(int number, int back, Split split, Timeline timeline) {
  /** A benchmark's folds, which each have a test part. */
  public static List<Fold> ofTests(int count, PreparedData data) {
    return of(count, data, data.split());
  }

  /** A sweep's folds. Only the last has a test part, and all others end before it. */
  public static List<Fold> ofValidations(int count, PreparedData data) {
    Split split = data.split();
    return of(
        count, data, new Split(split.trainingEnd(), split.validationEnd(), split.validationEnd()));
  }

  private static List<Fold> of(int count, PreparedData data, Split last) {
    int validation = last.validationEnd() - last.trainingEnd();
    int stride = last.hasTest() ? last.testEnd() - last.validationEnd() : validation;
    long left = last.trainingEnd() - (count - 1L) * stride;
    int needed = Math.max(validation / 2, data.settings().window() + data.settings().horizon());
    // Shares that leave the first fold half of the data.
    int share = 50 / (count + 1);
    Require.that(
        count == 1 || left >= needed,
        "folds",
        String.format(
            Locale.ROOT,
            "the first of %d folds would have %s to train on, and needs %,d",
            count,
            Words.count(Math.max(0, left), "step"),
            needed),
        String.format(
            Locale.ROOT,
            "Lower folds, or shorten the other periods, as in 'split=[%.2f, %.2f, %.2f]'",
            1 - share / 50.0,
            share / 100.0,
            share / 100.0));
    Timeline timeline = data.dataset().readings().timeline();
    List<Fold> folds = new ArrayList<>();
    for (int back = count - 1; back > 0; back--) {
      int shift = back * stride;
      Split split =
          new Split(
              last.trainingEnd() - shift, last.validationEnd() - shift, last.testEnd() - shift);
      folds.add(new Fold(count - back, back, split, timeline));
    }
    folds.add(new Fold(count, 0, data.split(), timeline));
    return folds;
  }

  /** Whether other folds follow it. */
  public boolean isEarlier() {
    return back > 0;
  }

  /** The settings of this fold's run, which {@code train} could repeat. */
  public Settings applyTo(Settings settings) {
    return back == 0
        ? settings
        : settings.withSplit(
            new SplitSettings.Lengths(
                TimeSpan.of(split.trainingEnd(), timeline),
                TimeSpan.of(split.validationEnd() - split.trainingEnd(), timeline),
                TimeSpan.of(split.testEnd() - split.validationEnd(), timeline)));
  }

  /** What a folder's name gains for this fold. It stays the same when more folds are added. */
  public String suffix() {
    return back == 0 ? "" : "-back-" + back;
  }

  /** As in " in fold 2", or nothing where there is only one. */
  public String mention() {
    return number == 1 && back == 0 ? "" : " in fold " + number;
  }

  /** Refuses a fold whose validation or test part has no reading. */
  public void requireReadings(Readings readings) {
    requireReadings("validation", readings.slice(split.trainingEnd(), split.validationEnd()));
    if (split.hasTest()) {
      requireReadings("test", readings.slice(split.validationEnd(), split.testEnd()));
    }
  }

  private void requireReadings(String name, Readings part) {
    Require.that(
        PreparedData.hasTarget(part),
        "split",
        "the "
            + name
            + " period has no reading"
            + mention()
            + ", and models are chosen on validation and compared on test",
        "Check data.missing, data.end and split" + (back == 0 ? "" : ", or lower folds"));
  }
}
